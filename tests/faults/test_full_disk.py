"""A command that runs out of disk names the cause, and leaves its folder as it was."""

import resource
import shutil
import subprocess

import pytest

VALUES = "--values 1,1,6,1,2,2"
COMMANDS = [
    "map hedley.json",
    "basis quadratic-Lagrange --nodes 0,0.25,1",
    f"convert hedley.json --to monomial {VALUES}",
    f"eval hedley.json points.csv {VALUES}",
    f"ex hedley.json {VALUES}",
    f"plot hedley.json {VALUES} --show field,sparsity",
    "fit spline.json heights.csv --smoothing 1",
    "poisson l_shape.json --source 1 --dirichlet 0",
    "info hanging.exf",
]


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def limited_to(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


@pytest.fixture(params=COMMANDS, ids=lambda line: line.split()[0])
def arguments(request, cli):
    cli.write("points.csv", "1.5\n3\n6\n")
    for word in request.param.split():
        if (cli.examples / word).is_file():
            shutil.copy(cli.examples / word, cli.folder)
    return request.param.split()


def test_a_disk_that_fills_in_any_file_leaves_the_old_files(cli, arguments):
    out = cli.folder / "out"
    cli.report(*arguments, "--out", "out")
    sizes = {len(content) for content in contents(out).values()}
    for path in out.iterdir():
        path.write_text("old")
    before = contents(out)
    # Half of each size, because a report's length varies with the times that it gives.
    for limit in sorted({0} | {size // 2 for size in sizes}):
        message = cli.refusal(*arguments, "--out", "out", **limited_to(limit))
        assert 'cannot write "out/' in message
        assert "File too large" in message
        assert contents(out) == before
    cli.refusal(*arguments, "--out", "new/folder", **limited_to(0))
    assert not (cli.folder / "new").exists()


def test_a_full_standard_output_is_a_failure(cli):
    with open("/dev/full", "wb") as full:
        command = [cli.program, "map", cli.examples / "hedley.json"]
        done = subprocess.run(command, cwd=cli.folder, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1
    assert "No space left on device" in done.stderr

"""The Fortran layers, and the old solvers and other languages of the docs."""

import difflib
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
BUILD = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build")).resolve()
OLD = ROOT / "docs/examples/old-solvers"
LINK = [f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib", "-lensmap", "-lm"]
TRAPS = "-ffpe-trap=invalid,zero,overflow"
INTEGERS = {
    "default": [f"-I{BUILD}/modules/default", "-lensmap_fortran"],
    "i8": ["-fdefault-integer-8", f"-I{BUILD}/modules/i8", "-lensmap_fortran_i8"],
}
either_integer = pytest.mark.parametrize("integers", INTEGERS)


def run(folder, *command, **options):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300, **options)


def build(folder, compiler, *arguments):
    done = run(folder, compiler, *arguments)
    assert done.returncode == 0, done.stdout + done.stderr


def build_fortran(folder, source, integers, *more):
    if not (BUILD / "lib/libensmap_fortran.a").exists():
        pytest.skip("the Fortran libraries were not built")
    options = ["-Wall", "-Wextra", "-Werror", "-fcheck=all", TRAPS]
    build(folder, "gfortran", *options, source, *more, *INTEGERS[integers], *LINK)


def assert_silent(done):
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@either_integer
def test_the_module_works_silently_and_stops_only_when_no_status_is_taken(tmp_path, integers):
    build_fortran(tmp_path, HERE / "module.f90", integers, "-std=f2008", "-fno-check-array-temporaries")
    assert_silent(run(tmp_path, "./a.out"))
    stopped = run(tmp_path, "./a.out", "fail")
    assert stopped.returncode == 1 and "ensmap_mesh_finish: the mesh is NULL" in stopped.stderr


@either_integer
def test_the_fortran_77_layer_works_silently(tmp_path, integers):
    build_fortran(tmp_path, HERE / "layer77.f", integers, "-std=legacy", "-Wno-unused-parameter")
    assert_silent(run(tmp_path, "./a.out"))


def test_a_host_with_traps_threads_eigen_and_a_decimal_comma_is_left_as_it_was(tmp_path):
    (tmp_path / "model.json").write_text(
        """{"ensmap": 1, "mesh": {"grid": {"cells": [1], "max": [1.5]}}, "bases": [{"use": "cubic-Bezier"}],
        "constraints": [{"terms": [{"element": 1, "at": [0], "derivative": [1]}], "equals": 0.25}]}"""
    )
    build(tmp_path, "localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    eigen = run(tmp_path, "pkg-config", "--cflags", "eigen3").stdout.split()
    build(tmp_path, "g++", "-c", *eigen, HERE / "host.cc")
    for integers in INTEGERS:
        build_fortran(tmp_path, HERE / "host.f90", integers, "-fopenmp", "-rdynamic", "host.o", "-lstdc++")
        assert_silent(run(tmp_path, "./a.out", env=dict(os.environ, LOCPATH=str(tmp_path), LC_ALL="de_DE")))
        assert "0.125" in (tmp_path / "map0-offset.mtx").read_text()


def rates(folder, ratio, phase):
    """The factor by which the error falls each time that the elements are halved."""
    outputs = [run(folder, "./a.out", input=f"{n} {ratio} {phase}\n").stdout for n in (4, 8, 16)]
    errors = [float(output.split()[-1]) for output in outputs]
    return [coarse / fine for coarse, fine in zip(errors, errors[1:])]


def build_solver(folder, name, integers="default"):
    if name.endswith(".f"):
        build_fortran(folder, OLD / name, integers, "-O1", "-std=legacy", "-Wno-unused-parameter")
    else:
        strict = ["-std=c89", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O1"]
        build(folder, "cc", *strict, f"-I{ROOT}/include", OLD / name, *LINK)


@pytest.mark.parametrize("name", ["band.f", "csr.c"])
def test_an_old_solver_alone_converges_only_without_hanging_nodes_and_periodicity(tmp_path, name):
    build_solver(tmp_path, name)
    assert rates(tmp_path, 1, 0) == pytest.approx([4, 4], rel=0.05)
    assert max(rates(tmp_path, 2, 1)) < 1.2


@pytest.mark.parametrize(
    "name, integers", [("band_ensmap.f", "default"), ("band_ensmap.f", "i8"), ("csr_ensmap.c", None)]
)
def test_an_old_solver_with_the_map_converges_at_second_order(tmp_path, name, integers):
    build_solver(tmp_path, name, integers)
    assert rates(tmp_path, 2, 1) == pytest.approx([4, 4], rel=0.05)
    # The left half keeps all its 5 by 9 nodes. The two outer columns of the right half hang on those.
    assert int(run(tmp_path, "./a.out", input="4 3 1\n").stdout.split()[0]) == 5 * 9 + 11 * 25


@pytest.mark.parametrize(
    "page, old, new", [("fortran", "band.f", "band_ensmap.f"), ("c", "csr.c", "csr_ensmap.c")]
)
def test_the_docs_show_the_whole_change_to_an_old_solver(page, old, new):
    before, after = ((OLD / name).read_text().splitlines() for name in (old, new))
    changes = [line for line in difflib.unified_diff(before, after, n=0) if re.match(r"[-+][^-+]", line)]
    [shown] = re.findall(r"(?s)```diff\n(.*?)```", (ROOT / f"docs/{page}.md").read_text())
    assert [line for line in shown.splitlines() if line.startswith(("+", "-"))] == changes


@pytest.mark.skipif(not shutil.which("fpc"), reason="Free Pascal is not installed")
def test_pascal_needs_nothing_but_the_shared_library(tmp_path):
    build(
        tmp_path,
        "fpc",
        f"-Fl{BUILD}/lib",
        f"-k-rpath={BUILD}/lib",
        f"-FE{tmp_path}",
        ROOT / "docs/examples/periodic.pas",
    )
    done = run(tmp_path, "./periodic")
    assert (done.returncode, done.stdout) == (0, "9 element parameters from 6\nthe ends differ by 0.0\n")

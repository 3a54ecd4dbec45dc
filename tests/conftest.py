"""Fixtures for the tests that start the command or use the Python package."""

import importlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


class Command:
    """Runs `ensmap` in a scratch folder."""

    program = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build")).resolve() / "bin/ensmap"
    examples = ROOT / "docs/examples"

    def __init__(self, folder):
        self.folder = folder

    def run(self, *arguments, **options):
        command = [self.program, *map(str, arguments)]
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=300, **options
        )

    def report(self, *arguments):
        done = self.run(*arguments, "--json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def refusal(self, *arguments, status=1, **options):
        done = self.run(*arguments, **options)
        assert (done.returncode, done.stdout) == (status, ""), done.stderr
        return done.stderr

    def write(self, name, content):
        """Saves text, bytes, or anything else as JSON."""
        content = content if isinstance(content, (str, bytes)) else json.dumps(content)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def matrices(self, *arguments):
        """The dense map and offset that `ensmap map` writes."""
        import scipy.io

        self.report("map", *arguments, "--out", "out")
        nu, offset = (scipy.io.mmread(self.folder / "out" / name) for name in ("map.mtx", "offset.mtx"))
        return nu.toarray(), offset.ravel()


@pytest.fixture
def cli(tmp_path):
    return Command(tmp_path)


@pytest.fixture
def shared_data():
    """Real files from other projects, which are kept beside the checkout and not in it."""
    folder = ROOT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip(f"{folder} is absent")
    return folder


@pytest.fixture(scope="session")
def ensmap():
    """The Python package of this tree, on the library of this build."""
    os.environ["ENSMAP_LIBRARY"] = str(Command.program.parents[1] / "lib/libensmap.so.1")
    sys.path.insert(0, str(ROOT / "bindings/python"))
    return importlib.import_module("ensmap")

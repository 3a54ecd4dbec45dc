"""Every function that the library exports can be called from Fortran and from Python."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LIB = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build")).resolve() / "lib"
CURE = "run bindings/generator/generate.py"


def symbols(*arguments):
    listing = subprocess.run(["nm", "--defined-only", *arguments], capture_output=True, text=True, check=True)
    return set(re.findall(r"(?m)^\w+ [B-Zu] (\w+)", listing.stdout))


@pytest.fixture(scope="module")
def functions():
    exported = symbols("-D", LIB / "libensmap.so")
    assert len(exported) > 100 and all(name.startswith("ensmap_") for name in exported)
    return {name.removeprefix("ensmap_") for name in exported}


def test_the_generated_files_are_current():
    done = subprocess.run(
        [sys.executable, ROOT / "bindings/generator/generate.py", "--check"], capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()


def test_the_library_exports_what_the_headers_declare(functions):
    headers = "".join(path.read_text() for path in ROOT.glob("include/ensmap/*.h"))
    assert functions == set(re.findall(r"ENSMAP_API [^;(#]*ensmap_(\w+)\(", headers)) - {"plugin_entry"}


def test_fortran_has_every_function(functions, tmp_path):
    if not (LIB / "libensmap_fortran.a").exists():
        pytest.skip("the Fortran libraries were not built")
    assert {f"ens_{name}_" for name in functions} - symbols(LIB / "libensmap_fortran.a") == set(), CURE
    (tmp_path / "all.f90").write_text(
        "".join(f"use ensmap, only: ensmap_{name}\n" for name in functions) + "end\n"
    )
    command = ["gfortran", "-fsyntax-only", f"-I{LIB.parent}/modules/default", "all.f90"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, f"{done.stderr}: {CURE}"


def test_python_has_every_function(functions, ensmap):
    assert {name for name in functions if not callable(getattr(ensmap.capi, name, None))} == set(), CURE


def test_the_python_classes_reach_every_function(functions):
    package = "".join(path.read_text() for path in ROOT.glob("bindings/python/ensmap/*.py"))
    needless = r"\w+_destroy|\w+32|error_message|vector_target"
    missing = {name for name in functions if not re.fullmatch(needless, name)} - set(
        re.findall(r"capi\.(\w+)", package)
    )
    assert missing == set(), "give each a method in bindings/python/ensmap"

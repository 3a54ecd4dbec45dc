"""Runs clang-tidy on every C and C++ file of the project, with the flags of a configured build.

usage: tidy.py BUILD [PATTERN]

The library is checked in the units that it is compiled in. A file that the build does not compile, such as
a benchmark or an example, is checked against the public headers. The peers' drivers need those peers,
and are not.
"""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def output_of(*command: str) -> str:
    return subprocess.check_output(command, text=True, cwd=ROOT).strip()


def plain_flags() -> list[str]:
    others = [
        word[2:] for word in output_of("pkg-config", "--cflags-only-I", "PETSc", "mpi", "eigen3").split()
    ]
    ours = [f"-I{ROOT / folder}" for folder in ("include", "src", "tests", "bindings/petsc")]
    return ours + [f"-isystem{folder}" for folder in [*others, "/usr/include/suitesparse"]]


def units_of(build: Path) -> dict[Path, list[str]]:
    """Each translation unit, with the flags that decide what it means."""
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        path = Path(entry["file"])
        if path.suffix in (".c", ".cc", ".cpp", ".cxx"):
            words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
            units[path] = [
                word for word in words if word.startswith(("-I", "-D", "-isystem", "-std", "-fopenmp"))
            ]
    flags = plain_flags()
    patterns = ("*.c", "*.cc", "*.cpp", ":!src", ":!plugins/support", ":!*/dealii_*", ":!*/mfem_*")
    for name in output_of("git", "ls-files", *patterns).splitlines():
        units.setdefault(ROOT / name, flags)
    return units


def findings_in(unit: Path, flags: list[str]) -> str:
    compiler_headers = output_of("g++", "-print-file-name=include")  # For omp.h, which clang-tidy lacks.
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit), "--", *flags]
    done = subprocess.run([*command, "-w", f"-idirafter{compiler_headers}"], capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else ""


def main() -> int:
    pattern = sys.argv[2] if len(sys.argv) > 2 else ""
    units = {
        unit: flags for unit, flags in units_of(Path(sys.argv[1])).items() if re.search(pattern, str(unit))
    }
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        findings = [text for text in pool.map(findings_in, units, units.values()) if text]
    print("".join(findings), end="")
    print(f"clang-tidy: {len(units)} units, {len(findings)} with findings")
    return 1 if findings or not units else 0


if __name__ == "__main__":
    sys.exit(main())

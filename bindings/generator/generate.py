"""Derives the mechanical parts of the Fortran and Python bindings from include/ensmap.

usage: generate.py [--check]
  --check  write nothing, and fail if a file is out of date
"""

import sys
from pathlib import Path

from api import read_api
from to_fortran import fortran_files
from to_python import python_files

BINDINGS = Path(__file__).resolve().parents[1]


def main() -> None:
    api = read_api()
    files = {
        BINDINGS / name: text.encode() for name, text in {**fortran_files(api), **python_files(api)}.items()
    }
    stale = [path for path, text in files.items() if not path.exists() or path.read_bytes() != text]
    if stale and "--check" in sys.argv:
        sys.exit(f"Out of date: {', '.join(path.name for path in stale)}. Run python3 {__file__}")
    for path in stale:
        path.write_bytes(files[path])


if __name__ == "__main__":
    main()

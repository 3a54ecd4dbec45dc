"""Runs the benchmarks beside their peers, checks that they agree, and rewrites the tables in the docs."""

import argparse
import os
import sys
import tempfile
import time
from pathlib import Path

from harness import BUILD, ROOT, Bench, Place, Unavailable, line, table

# These must be set before NumPy and ensmap are loaded.
os.environ.update(OPENBLAS_NUM_THREADS="1", ENSMAP_LIBRARY=str(BUILD / "lib/libensmap.so.1"))
os.environ.pop("BENCH_CPU", None)
sys.path.insert(0, str(ROOT / "bindings/python"))

from assemble import assembly, element_matrix
from building import building
from evaluate import evaluation, polynomials
from files import files
from fit import fitting
from generate import equations, hanging, matching, smooth
from growth import growth
from machine import machine
from ranks import ranks
from zinc_integral import zinc

SECTIONS = {
    section.__name__: section
    for section in (
        *(machine, matching, hanging, smooth, equations, evaluation),
        *(assembly, fitting, ranks, files, growth, zinc, element_matrix, polynomials, building),
    )
}
HEADLINES = ["matching", "hanging", "evaluation", "assembly", "fitting"]


def write_headlines(bench: Bench) -> None:
    place = Place("headlines")
    old = place.read().splitlines(keepends=True)[2:]
    rows = (
        line(bench.headlines[key]) if key in bench.headlines else old[k] for k, key in enumerate(HEADLINES)
    )
    place.write(table(["work, on one thread", "speed"], [], words=2) + "".join(rows))


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/bench/run", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use tiny sizes, and write nothing")
    parser.add_argument("--large", action="store_true", help="measure the slowest cases of growth too")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"only these of {', '.join(SECTIONS)}")
    arguments = parser.parse_args()
    for name in set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {name}; choose from {', '.join(SECTIONS)}")
    return arguments


def main() -> None:
    arguments = parse()
    places = {name: Place(name) for name in arguments.sections or SECTIONS}
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), arguments.quick, arguments.large)
        writes = not bench.quick
        if writes and "machine" not in places and machine(bench) != Place("machine").read():
            print("The docs describe another machine. Nothing is written without the section machine.")
            writes = False
        for name, place in places.items():
            start = time.monotonic()
            try:
                text = SECTIONS[name](bench)
            except Unavailable as reason:
                print(f"\n== {name}: skipped, because {reason}")
                continue
            print(f"\n== {name} ({time.monotonic() - start:.0f} s)\n{text}", end="", flush=True)
            if writes:
                place.write(text)
                write_headlines(bench)


if __name__ == "__main__":
    main()

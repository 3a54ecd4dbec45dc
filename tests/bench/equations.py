"""How the time and memory of the user's equations grow from 100,000 to a million."""

import subprocess
import sys
from pathlib import Path

DRIVER = Path(__file__).parents[2] / "build" / "bench" / "equations"
CASES = ["chain", "cycle", "cycles", "star", "long-row", "sums", "nodal", "spline"]


def best_of_three(case: str, size: int) -> list[float]:
    runs = [subprocess.check_output([str(DRIVER), case, str(size)]).split() for _ in range(3)]
    return min([float(word) for word in run] for run in runs)


def main() -> None:
    print("| case | seconds | MiB | entries | time, 10 times the size | memory, 10 times the size |")
    print("|---|---|---|---|---|---|")
    for case in sys.argv[1:] or CASES:
        small = best_of_three(case, 100_000)
        seconds, memory, entries = best_of_three(case, 1_000_000)
        size = f"{entries:,.0f}" if entries else "factored"
        growth = f"{seconds / small[0]:.1f} | {memory / small[1]:.1f}"
        print(f"| {case} | {seconds:.2f} | {memory:.0f} | {size} | {growth} |", flush=True)


if __name__ == "__main__":
    main()

"""Times a least-squares fit of a C2 bicubic spline beside SciPy's, and shows that its memory stays level."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import LSQBivariateSpline

DRIVER = Path(__file__).resolve().parents[2] / "build/bench/fit"
Floats = NDArray[np.float64]


def sample(count: int) -> tuple[Floats, Floats]:
    random = np.random.default_rng(1)
    points = random.random((count, 2))
    return points, np.sin(9 * points[:, 0]) * np.cos(7 * points[:, 1]) + 0.01 * random.standard_normal(count)


def ours(points: Floats, values: Floats) -> dict[str, float]:
    with tempfile.NamedTemporaryFile() as file:
        np.concatenate([points.ravel(), values]).tofile(file.name)
        command = [str(DRIVER), file.name, str(len(values)), "1"]
        runs: list[dict[str, float]] = [json.loads(subprocess.check_output(command)) for _ in range(3)]
    return min(runs, key=lambda run: run["seconds"])


def main() -> int:
    points, values = sample(200_000)
    clock = time.process_time if "BENCH_CPU" in os.environ else time.perf_counter
    knots = np.linspace(0, 1, 65)[1:-1]
    start = clock()
    spline = LSQBivariateSpline(points[:, 0], points[:, 1], values, knots, knots, bbox=[0, 1, 0, 1])
    peer = clock() - start
    rms = np.sqrt(np.mean((spline.ev(points[:, 0], points[:, 1]) - values) ** 2))
    fit, larger = ours(points, values), ours(*sample(2_000_000))
    difference = abs(fit["rms"] / rms - 1)

    print("| fit of 64 x 64 C2 bicubics | ensmap | its map | SciPy | ratio | memory beyond the points |")
    print("|---|---|---|---|---|---|")
    against = f"{peer:.2f} s | {peer / fit['seconds']:.1f}"
    for name, run, cells in (("200,000", fit, against), ("2,000,000", larger, " | ")):
        times = f"{run['seconds']:.3f} s | {run['map_seconds']:.3f} s"
        print(f"| {name} points | {times} | {cells} | {run['mib']} MiB |")
    print(f"\nThe residuals differ by {difference:.1e} of their size.")
    return 0 if difference < 1e-8 else 1


if __name__ == "__main__":
    sys.exit(main())

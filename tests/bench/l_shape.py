"""Plots the convergence of adaptive h and hp refinement on the L-shaped domain: docs/pictures/hp.svg."""

import json
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
ANGLE = "(0.75*pi + atan2(-x-y, y-x))"
EXACT = f"(x^2+y^2)^(1/3) * sin(2/3*{ANGLE})"
GRADIENT = ", ".join(f"2/3 * (x^2+y^2)^(-1/6) * {turn}({ANGLE}/3)" for turn in ("(-1)*sin", "cos"))


def solve(strategy: str, size: int) -> tuple[int, float]:
    command = [str(ROOT / "build/bin/ensmap"), "poisson", str(ROOT / "docs/examples/l_shape.json"), "--json"]
    command += ["--dirichlet", EXACT, "--exact", EXACT, "--exact-gradient", GRADIENT]
    report = json.loads(
        subprocess.check_output([*command, "--adapt", strategy, "--max-parameters", str(size)])
    )
    print(strategy, report["ensemble_parameters"], report["h1_error"], report["error_estimate"])
    return report["ensemble_parameters"], report["h1_error"]


def main() -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "hp"})
    figure, axes = plt.subplots(figsize=(6, 3.8), layout="constrained")
    roots = range(2, 23, 2)
    for strategy, name in (("h", "adaptive h, degree 2"), ("hp", "adaptive hp")):
        sizes, errors = zip(*(solve(strategy, root**3) for root in roots))
        axes.semilogy(np.cbrt(sizes), errors, "o-", markersize=4, label=name)
    axes.set_xticks(roots[1::2], [f"{root**3:,}" for root in roots[1::2]])
    axes.set(xlabel="ensemble parameters N, spaced as ∛N", ylabel="L2 error of the gradient")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(ROOT / "docs/pictures/hp.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()

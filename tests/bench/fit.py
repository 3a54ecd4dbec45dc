"""A least-squares fit of a C2 bicubic spline beside SciPy's."""

import numpy as np
from generate import SCALING
from harness import Bench, agree, cost, digits, gain, growth, memory_of, table, timed
from scipy.interpolate import LSQBivariateSpline


def fitting(bench: Bench) -> str:
    file, count = bench.scratch / "points", bench.size(200_000, 20_000)

    def sample(count: int):
        random = np.random.default_rng(1)
        x, y = (points := random.random((count, 2))).T
        values = np.sin(9 * x) * np.cos(7 * y) + 0.01 * random.standard_normal(count)
        np.concatenate([points.ravel(), values]).tofile(file)
        return x, y, values

    x, y, values = sample(count)
    one, two = ({**bench.drive("fit", file, count, threads), "points": count} for threads in (1, 2))
    knots, results = np.linspace(0, 1, 65)[1:-1], []
    mib = memory_of(
        lambda: results.extend(timed(lambda: LSQBivariateSpline(x, y, values, knots, knots, bbox=[0, 1] * 2)))
    )
    seconds, spline = results
    rms = np.sqrt(np.mean((spline.ev(x, y) - values) ** 2))
    for ours in one, two:
        agree("the residual of the fit", ours["rms"], rms, 1e-8 * rms)
    sample(10 * count)
    large = {**bench.drive("fit", file, 10 * count, 1), "points": 10 * count}
    peer = {"seconds": seconds, "mib": mib}
    bench.headline("fitting", f"fitting a C2 surface to {count:,} points", SciPy=seconds / one["seconds"])
    scaling = [f"{digits(two['seconds'])} s", gain(one, two), *growth(one, large, "points")]
    row = [count, cost(one), cost(peer), gain(peer, one), *scaling]
    return table(["points", "ensmap", "SciPy", "ratio", *SCALING], [row], words=0)

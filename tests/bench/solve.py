"""Assembly beside deal.II, the two ways to an element matrix, and fitting beside SciPy."""

import numpy as np
from generate import SCALING
from harness import Bench, agree, cost, digits, gain, growth, memory_of, run, table, timed
from meshes import Mesh, tenfold
from scipy.interpolate import LSQBivariateSpline


def assembly(bench: Bench) -> str:
    beside, scaling, file = [], [], bench.scratch / "mesh"
    for title, recipe in (
        ("boxes with hanging faces", bench.size((7, 1, 3, 0), (3, 0, 2, 0))),
        ("distorted, no element affine", bench.size((32, 0, 0, 0.01), (6, 0, 0, 0.01))),
    ):
        peer = bench.drive("dealii_assemble", *recipe, file)
        one, two = (bench.drive("assemble", file, threads) for threads in (1, 2))
        agree(title, one["squares"], peer["squares"], 1e-9 * peer["squares"])
        agree(f"{title}, two threads", one["squares"], two["squares"])
        large = bench.drive("assemble", tenfold(Mesh.read(file)).write(file), 1)
        ratios = gain(peer, one), gain(peer, one, "again_seconds")
        beside.append([title, one["elements"], cost(one), cost(peer), *ratios])
        scaling.append([title, f"{digits(two['seconds'])} s", gain(one, two), *growth(one, large)])
        if len(beside) == 1:
            ratio = peer["seconds"] / one["seconds"]
            bench.headline("assembly", "the Laplace matrix with hanging faces", **{"deal.II": ratio})
    first = table(["mesh", "elements", "ensmap", "deal.II", "ratio", "ratio on reassembly"], beside)
    return first + "\n" + table(["mesh", *SCALING], scaling)


def element_matrix(bench: Bench) -> str:
    rows = []
    for row in run("element_matrix", bench.size(2e7, 1)):
        times = (f"{digits(row[name])} µs" for name in ("factors", "moments", "alone"))
        rows.append([row["degree"], *times, f"{row['difference']:.0e}"])
    return table(
        ["degree", "sum factorisation", "moments", "without the change of basis", "difference"], rows
    )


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

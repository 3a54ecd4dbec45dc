"""Evaluation beside deal.II, SciPy, Basix and the processor's peak, and the algorithms for polynomials."""

import ctypes
from collections.abc import Callable
from typing import Any

import basix
import ensmap
import numpy as np
from harness import BUILD, Bench, agree, digits, gain, memory_of, run, table, times
from scipy import interpolate, sparse

RANDOM = np.random.default_rng(1)
TOLERANCE = 1e-10
Row = list[object]


def tricubic(bench: Bench, calls: str) -> Row:
    (side, larger), rounds = bench.size((10, 22), (2, 4)), bench.size(15, 1)
    one, two = (run("evaluate", side, rounds, calls, threads) for threads in (1, 2))
    large = run("evaluate", larger, bench.size(3, 1), calls, 1)
    for figures in one, two, large:
        agree(f"tricubic, {calls}, beside the polynomial", figures["error"], 0, TOLERANCE)
    beside = ["", "", ""]
    if calls == "cells":
        peer = run("dealii_evaluate", side, bench.size(5, 1))
        agree("deal.II, beside the polynomial", peer["error"], 0, TOLERANCE)
        beside = ["deal.II `FEPointEvaluation`", digits(peer["ns"]), gain(peer, one, "ns")]
        bench.headline("evaluation", "tricubic values and gradients", **{"deal.II": peer["ns"] / one["ns"]})
    scaling = [gain(one, two, "ns"), f"{one['mib']:.0f}", times(10 * large["ns"] / one["ns"])]
    return [digits(one["ns"]), *beside, *scaling]


def uneven(cells: int) -> Any:
    line = np.cumsum(np.r_[0, RANDOM.uniform(0.5, 1.5, cells)])
    return line / line[-1]


def cubic_nodes(line: Any) -> Any:
    return (line[:-1, None] + np.diff(line)[:, None] * np.arange(4) / 3).ravel()


def cubic_field(vertices: Any, elements: dict[str, Any], nodal: Any) -> ensmap.Field:
    """Cubic Lagrange elements, with nodal values element by element."""
    space = ensmap.Space(ensmap.Mesh(vertices, elements, context=ensmap.Context()), "cubic-Lagrange")
    return ensmap.Field(
        ensmap.Map.from_matrix(space, sparse.identity(nodal.size, format="csr")), nodal.ravel()
    )


def at_positions(
    bench: Bench, field: ensmap.Field, sample: Callable[[int], Any], name: str, peer: Callable[..., Any]
) -> Row:
    """Both make the array for their results."""
    count = bench.size(1_000_000, 10_000)
    points = sample(count)
    columns = points.T.copy()
    agree(name, np.abs(field(points) - peer(*columns)).max(), 0, TOLERANCE)
    one, theirs = bench.seconds(lambda: field(points), lambda: peer(*columns), most=15)
    mib = memory_of(lambda: field(points))
    more = sample(10 * count)
    (large,) = bench.seconds(lambda: field(more), most=3)
    field.context.threads = 2
    (two,) = bench.seconds(lambda: field(points), most=15)
    beside = [name, digits(1e9 * theirs / count), times(theirs / one)]
    return [digits(1e9 * one / count), *beside, times(one / two), f"{mib:.0f}", times(large / one)]


def bicubic(bench: Bench, cells: int) -> Row:
    x, y = uneven(cells), uneven(cells)
    spline = interpolate.RectBivariateSpline(x, y, RANDOM.random((cells + 1, cells + 1)))
    nodal = spline.ev(*np.meshgrid(cubic_nodes(x), cubic_nodes(y)))
    first = np.add.outer((cells + 1) * np.arange(cells), np.arange(cells)).ravel()
    field = cubic_field(
        np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2),
        {"quadrilateral": np.add.outer(first, [0, 1, cells + 2, cells + 1])},
        nodal.reshape(cells, 4, cells, 4).transpose(0, 2, 1, 3),
    )
    return at_positions(
        bench, field, lambda n: RANDOM.random((n, 2)), "SciPy `RectBivariateSpline.ev`", spline.ev
    )


def cubic(bench: Bench, cells: int) -> Row:
    x = uneven(cells)
    spline = interpolate.CubicSpline(x, RANDOM.random(cells + 1))
    field = cubic_field(x[:, None], {"line": np.add.outer(np.arange(cells), [0, 1])}, spline(cubic_nodes(x)))
    return at_positions(bench, field, lambda n: uneven(n - 1)[:, None], "SciPy `PPoly`", spline)


def tabulation(bench: Bench) -> Row:
    element = basix.create_element(
        basix.ElementFamily.P, basix.CellType.hexahedron, 3, basix.LagrangeVariant.equispaced
    )
    basis, points, calls = ensmap.Basis("cubic-Lagrange", "hexahedron"), RANDOM.random((100, 3)), 50
    # A call takes so little time that the checks of the Python layer would show.
    function = ctypes.CDLL(str(BUILD / "lib/libensmap.so.1")).ensmap_basis_tabulate
    handle = basis._address
    function.argtypes = [ctypes.c_void_p] + [ctypes.c_int64, ctypes.c_void_p] * 4

    def address(array: Any) -> int:
        return ctypes.addressof(ctypes.c_char.from_buffer(array))

    def tabulate() -> tuple[Any, Any]:
        values, gradients = np.empty((100, 64)), np.empty((100, 3, 64))
        if function(handle, 300, address(points), 6400, address(values), 19200, address(gradients), 0, None):
            raise SystemExit("ensmap_basis_tabulate failed.")
        return values, gradients

    def repeated(work: Callable[[], Any]) -> Callable[[], None]:
        def again() -> None:
            for _ in range(calls):
                work()

        return again

    order = np.rint(3 * element.points).astype(int) @ [1, 4, 16]
    values, gradients = tabulate()
    ours = np.concatenate([values[None], gradients.transpose(1, 0, 2)])[:, :, order]
    agree("Basix", np.abs(ours - element.tabulate(1, points)[..., 0]).max(), 0, TOLERANCE)
    one, peer = bench.seconds(repeated(tabulate), repeated(lambda: element.tabulate(1, points)), most=15)
    return [digits(1e7 * one / calls), "Basix", digits(1e7 * peer / calls), times(peer / one), "", "", ""]


def evaluation(bench: Bench) -> str:
    rows = [
        ["tricubic value and global gradient, a call for each element", *tricubic(bench, "cells")],
        ["the same in one call", *tricubic(bench, "grouped")],
        ["the same, elements in random order", *tricubic(bench, "scattered")],
        *(
            [f"bicubic at scattered positions, {n} × {n} elements", *bicubic(bench, n)]
            for n in bench.size((64, 300), (8,))
        ),
        *([f"cubic at sorted positions, {n:,} elements", *cubic(bench, n)] for n in (100, 10_000)),
        ["all 64 tricubic functions and gradients, 100 points a call", *tabulation(bench)],
    ]
    heading = [
        "work",
        "ensmap, ns",
        "peer",
        "ns",
        "ratio",
        "gain from two threads",
        "MiB",
        "time, 10 × the points",
    ]
    peak = run("evaluate", 2, bench.size(15, 1), "cached", 1)
    return (
        f"{table(heading, rows)}\n"
        f"With its data in cache the tricubic call takes {digits(peak['ns'])} ns a point,\n"
        f"which is {peak['of_peak']:.0%} of the measured peak of {peak['peak_gflops']} GFLOP/s.\n"
    )


def polynomials(bench: Bench) -> str:
    rows = [
        [name, *(f"{ns:.1f}" if ns else "" for ns in row["ns"]), *(f"{error:.0e}" for error in row["errors"])]
        for name, row in run("polynomials", bench.size(1000, 2)).items()
    ]
    speeds = ["ns, degree 3", "ns, 12", "ns, 20", "ns, 12 with all derivatives"]
    return table(["algorithm", *speeds, "error, 3", "error, 12", "error, 20"], rows)

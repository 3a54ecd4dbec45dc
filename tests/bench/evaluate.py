"""Evaluation beside deal.II, SciPy, Basix and the processor's peak. Name some rows to run only those.

The ratios of two threads to one need a quiet machine, and mean nothing with BENCH_CPU set.
"""

import ctypes
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy import interpolate

BUILD = Path(os.environ.get("ENSMAP_BUILD", Path(__file__).resolve().parents[2] / "build"))
LIBRARY = ctypes.CDLL(str(BUILD / "lib" / "libensmap.so"))
LIBRARY.ensmap_error_message.restype = ctypes.c_char_p
CLOCK = time.process_time if os.environ.get("BENCH_CPU") else time.perf_counter
RANDOM = np.random.default_rng(1)
POINTS = 1_000_000
HEXAHEDRON = 5


def call(name: str, *arguments: Any) -> None:
    """Calls ensmap_NAME, with integers as int64_t and arrays as pointers."""
    plain = {int: ctypes.c_int64, float: ctypes.c_double, np.ndarray: lambda array: array.ctypes}
    if getattr(LIBRARY, "ensmap_" + name)(*(plain.get(type(a), lambda same: same)(a) for a in arguments)):
        raise RuntimeError(LIBRARY.ensmap_error_message().decode())


def create(name: str, *arguments: Any) -> ctypes.c_void_p:
    handle = ctypes.c_void_p()
    call(name, *arguments, ctypes.byref(handle))
    return handle


CONTEXT = create("context_create")


def best(*works: Callable[[], Any], rounds: int = 7) -> list[float]:
    """The least time of each piece of work. They take turns."""
    times = np.empty((rounds, len(works)))
    for turn, k in np.ndindex(times.shape):
        start = CLOCK()
        works[k]()
        times[turn, k] = CLOCK() - start
    return list(times.min(axis=0))


def show(work: str, peer: str, ours: float, theirs: float, target: float, difference: float) -> None:
    if not difference < 1e-10:
        sys.exit(f"{work}: the results differ from {peer}'s by {difference}")
    print(
        f"{work:52} {ours:7.2f} ns  {peer:20} {theirs:7.1f} ns  {theirs / ours:5.1f} times (target {target})"
    )


def grid_field(lines: list[Any], nodal: Any) -> ctypes.c_void_p:
    """The field of cubic Lagrange elements between grid lines, with nodal values element by element."""
    corners = np.stack(np.meshgrid(*lines), axis=-1).ravel()
    mesh = create("mesh_create", CONTEXT, len(lines), corners.size // len(lines), corners)
    n = len(lines[0])
    first = (
        np.arange(n - 1)
        if len(lines) == 1
        else np.add.outer(n * np.arange(len(lines[1]) - 1), np.arange(n - 1))
    )
    vertices = np.add.outer(first.ravel(), [0, 1] if len(lines) == 1 else [0, 1, n + 1, n])
    call("mesh_add_elements", mesh, 1 if len(lines) == 1 else 3, vertices.size, vertices)
    space = create("space_create", mesh, b"cubic-Lagrange", 1)
    rows = nodal.size
    starts = np.arange(rows + 1)
    identity = create("map_create_from_matrix", space, rows, rows, starts, rows, starts, np.ones(rows), None)
    return create("field_create", identity, 1, rows, np.ascontiguousarray(nodal))


def cubic_nodes(line: Any) -> Any:
    return (line[:-1, None] + np.diff(line)[:, None] * np.arange(4) / 3).ravel()


def values_at(field: ctypes.c_void_p, positions: Any) -> Any:
    """Like the peers, it makes the array for its results."""
    values = np.empty(len(positions))
    outside = np.zeros(1, np.int64)
    call(
        "field_evaluate_at",
        field,
        0.0,
        positions.size,
        positions,
        values.size,
        values,
        *[0, None] * 3,
        outside,
    )
    return values


def uneven(cells: int) -> Any:
    line = np.cumsum(np.r_[0, RANDOM.uniform(0.5, 1.5, cells)])
    return line / line[-1]


def bicubic(cells: int) -> None:
    x, y = uneven(cells), uneven(cells)
    spline = interpolate.RectBivariateSpline(x, y, RANDOM.random((cells + 1, cells + 1)))
    nodal = spline.ev(*np.meshgrid(cubic_nodes(x), cubic_nodes(y)))
    field = grid_field([x, y], nodal.reshape(cells, 4, cells, 4).transpose(0, 2, 1, 3))
    points = RANDOM.random((POINTS, 2))
    xs, ys = points.T.copy()
    times = best(lambda: values_at(field, points), lambda: spline.ev(xs, ys), rounds=4)
    difference = np.abs(values_at(field, points) - spline.ev(xs, ys)).max()
    ours, theirs = (1e9 * t / POINTS for t in times)
    show(
        f"bicubic, {cells} x {cells} cells, scattered global points",
        "RectBivariateSpline",
        ours,
        theirs,
        3,
        difference,
    )
    call("context_set_threads", CONTEXT, 2)
    print(f"  two threads: {times[0] / best(lambda: values_at(field, points))[0]:.2f} times one (target 1.7)")
    call("context_set_threads", CONTEXT, 1)


def cubic(cells: int) -> None:
    x = uneven(cells)
    spline = interpolate.CubicSpline(x, RANDOM.random(cells + 1))
    field = grid_field([x], spline(cubic_nodes(x)))
    points = np.sort(RANDOM.random(POINTS))
    ours, theirs = (
        1e9 * t / POINTS for t in best(lambda: values_at(field, points), lambda: spline(points), rounds=15)
    )
    difference = np.abs(values_at(field, points) - spline(points)).max()
    show(f"cubic, {cells} cells, sorted global points", "PPoly", ours, theirs, 3, difference)


def tabulation() -> None:
    import basix

    element = basix.create_element(
        basix.ElementFamily.P, basix.CellType.hexahedron, 3, basix.LagrangeVariant.equispaced
    )
    basis = create("basis_create", CONTEXT, b"cubic-Lagrange", HEXAHEDRON)
    points = RANDOM.random((100, 3))
    calls = 50
    # A call takes so little time that the conversions of call() would show.
    function = LIBRARY.ensmap_basis_tabulate
    function.argtypes = [ctypes.c_void_p] + [ctypes.c_int64, ctypes.c_void_p] * 4

    def address(array: Any) -> int:
        return ctypes.addressof(ctypes.c_char.from_buffer(array))

    def tabulate() -> tuple[Any, Any]:
        values, gradients = np.empty((100, 64)), np.empty((100, 3, 64))
        if function(
            basis, points.size, address(points), 6400, address(values), 19200, address(gradients), 0, None
        ):
            raise RuntimeError(LIBRARY.ensmap_error_message().decode())
        return values, gradients

    def repeated(work: Callable[[], Any]) -> Callable[[], None]:
        def run() -> None:
            for _ in range(calls):
                work()

        return run

    times = best(repeated(tabulate), repeated(lambda: element.tabulate(1, points)), rounds=15)
    order = np.rint(3 * element.points).astype(int) @ [1, 4, 16]
    values, gradients = tabulate()
    table = np.concatenate([values[None], gradients.transpose(1, 0, 2)])[:, :, order]
    difference = np.abs(table - element.tabulate(1, points)[..., 0]).max()
    ours, theirs = (1e9 * t / calls / 100 for t in times)
    show(
        "64 tricubic functions and gradients, 100 a call",
        f"Basix {basix.__version__}",
        ours,
        theirs,
        5,
        difference,
    )


def driver(name: str) -> Any:
    return json.loads(subprocess.run([BUILD / "bench" / name], check=True, capture_output=True).stdout)


def dealii() -> None:
    row = driver("dealii_evaluate")
    show(
        "tricubic value and global gradient, 1,000 a cell",
        "deal.II",
        row["ensmap_ns"],
        row["peer_ns"],
        12,
        row["difference"],
    )


def peak() -> None:
    row = driver("evaluate")
    print(
        f"tricubic value and global gradient, in cache: {row['cached_ns']} ns, {row['of_peak']:.0%} of the "
        f"{row['target']} peak of {row['peak_gflops']} GFLOP/s (target 40%)"
    )
    for order in ("grouped", "scattered"):
        one, two = row[f"{order}_1_ns"], row[f"{order}_2_ns"]
        print(f"  a million points, {order}: {one} ns; two threads {one / two:.2f} times one (target 1.7)")


ROWS: dict[str, Callable[[], Any]] = {
    "dealii": dealii,
    "peak": peak,
    "bicubic": lambda: (bicubic(64), bicubic(300)),
    "cubic": lambda: (cubic(100), cubic(1000), cubic(10_000)),
    "tabulation": tabulation,
}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or ROWS:
        ROWS[chosen]()

"""Times map generation beside deal.II and CHOLMOD, and prints the tables of docs/performance.md.

usage: generate.py [--bench FOLDER] [--repeats N] [matching | hanging | smooth | growth ...]
"""

import argparse
import itertools
import json
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Figures = dict[str, float]
SHAPES = {(2, 3): 2, (2, 4): 3, (3, 4): 4, (3, 8): 5}


@dataclass
class Mesh:
    vertices: NDArray[np.float64]
    corners: NDArray[np.int64]

    def write(self, path: Path, degree: int) -> None:
        (n_vertices, dimension), (n_elements, corners) = self.vertices.shape, self.corners.shape
        header = np.array([dimension, SHAPES[dimension, corners], n_vertices, n_elements, corners, 0])
        arrays = (header, self.vertices, self.corners, np.full(n_elements, degree))
        path.write_bytes(b"".join(array.tobytes() for array in arrays))


def boxes(dimension: int, n: int) -> Mesh:
    nodes = np.indices((n + 1,) * dimension).reshape(dimension, -1)[::-1].T
    first = np.flatnonzero((nodes < n).all(axis=1))
    square = np.array([0, 1, n + 2, n + 1])
    return Mesh(
        nodes / n, first[:, None] + (square if dimension == 2 else np.r_[square, square + (n + 1) ** 2])
    )


def tetrahedra(n: int) -> Mesh:
    mesh, corner = boxes(3, n), [0, 1, 3, 2, 4, 5, 7, 6]
    paths = [[0, corner[a], corner[a + b], 6] for a, b, _ in itertools.permutations((1, 2, 4))]
    return replace(mesh, corners=mesh.corners[:, paths].reshape(-1, 4))


def irregular_triangles(n: int) -> Mesh:
    mesh, random = boxes(2, n), np.random.default_rng(1)
    rising = random.random((n * n, 1)) < 0.5
    halves = np.where(rising, mesh.corners[:, [0, 1, 2, 0, 2, 3]], mesh.corners[:, [0, 1, 3, 1, 2, 3]])
    return Mesh(mesh.vertices + random.uniform(-0.2, 0.2, mesh.vertices.shape) / n, halves.reshape(-1, 3))


def graded_grid(n: int) -> Mesh:
    mesh = boxes(2, n)
    return replace(mesh, vertices=np.expm1(mesh.vertices * [3, 2]))


def shuffled(mesh: Mesh) -> Mesh:
    random = np.random.default_rng(2)
    order = random.permutation(len(mesh.vertices))
    return Mesh(mesh.vertices[order], random.permutation(np.argsort(order)[mesh.corners]))


@dataclass
class Runner:
    bench: Path
    repeats: int
    file: Path

    def best(self, program: str, *arguments: object) -> Figures:
        command = [str(self.bench / program), *map(str, arguments)]
        runs = [json.loads(subprocess.check_output(command)) for _ in range(self.repeats)]
        return {name: min(run[name] for run in runs) for name in runs[0]}

    def ours(self, mesh: Mesh, family: str, degree: int, order: int, *extra: str) -> Figures:
        mesh.write(self.file, degree)
        return self.best("generate", self.file, family, order, 1, *extra)

    def beside_dealii(self, title: str, *arguments: int) -> Figures:
        peer = self.best("dealii_generate", *arguments, self.file)
        compare(title, self.best("generate", self.file, "Lagrange", 0, 1), peer)
        return peer


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def sizes(figures: Figures) -> tuple[str, str]:
    return f"{figures['elements']:,.0f}", f"{figures['ensemble_parameters']:,.0f}"


def cost(figures: Figures) -> str:
    return f"{figures['seconds']:.3f} s, {figures['mib']:.0f} MiB"


def compare(title: str, ours: Figures, peer: Figures) -> None:
    if ours["ensemble_parameters"] != peer["ensemble_parameters"]:
        raise SystemExit(f"{title}: the counts differ: {ours} and {peer}")
    row(title, *sizes(ours), cost(ours), cost(peer), f"{peer['seconds'] / ours['seconds']:.1f}")


def matching(runner: Runner) -> None:
    heading("degree 2", "elements", "parameters", "ensmap", "deal.II", "ratio")
    peer = runner.beside_dealii("hexahedra", 3, 64, 0, 0, 2)
    compare("hexahedra, ours shuffled", runner.ours(shuffled(boxes(3, 64)), "Lagrange", 2, 0), peer)
    for title, mesh in ("tetrahedra", tetrahedra(56)), ("tetrahedra, shuffled", shuffled(tetrahedra(56))):
        ours = runner.ours(mesh, "Lagrange", 2, 0)
        row(title, *sizes(ours), cost(ours), "", "")


def hanging(runner: Runner) -> None:
    heading("hanging faces", "elements", "parameters", "ensmap", "deal.II", "ratio")
    runner.beside_dealii("2-D, degree 2", 2, 1, 7, 8, 2)
    runner.beside_dealii("3-D, degree 2", 3, 1, 4, 4, 2)
    runner.beside_dealii("3-D, degrees 1 to 4", 3, 1, 4, 4, 0)


def smooth(runner: Runner) -> None:
    heading("smooth space", "elements", "parameters", "ensmap", "CHOLMOD", "ratio")
    for title, mesh, degree, order in (
        ("C1 quintics, irregular triangles", irregular_triangles(224), 5, 1),
        ("C2 bicubics, graded grid", graded_grid(300), 3, 2),
    ):
        ours = runner.ours(mesh, "Bezier", degree, order, "cholmod")
        peer = ours["cholmod_seconds"]
        row(title, *sizes(ours), cost(ours), f"{peer:.3f} s", f"{peer / ours['seconds']:.1f}")


def growth(runner: Runner) -> None:
    heading("space", "elements grow", "time grows", "memory grows", "largest support")
    cases: list[tuple[str, Callable[[int], Mesh], tuple[int, int], str, int, int]] = [
        ("degree 2, hexahedra", lambda n: boxes(3, n), (64, 138), "Lagrange", 2, 0),
        ("degree 2, tetrahedra", tetrahedra, (56, 121), "Lagrange", 2, 0),
        ("C1 quintics, irregular triangles", irregular_triangles, (224, 708), "Bezier", 5, 1),
        ("C2 bicubics, graded grid", graded_grid, (300, 949), "Bezier", 3, 2),
    ]
    for title, make, both, family, degree, order in cases:
        small, large = (runner.ours(make(n), family, degree, order) for n in both)
        ratios = (f"{large[name] / small[name]:.1f}" for name in ("elements", "seconds", "mib"))
        row(title, *ratios, f"{small['max_support']:.0f}, {large['max_support']:.0f}")


def main() -> None:
    tables = {table.__name__: table for table in (matching, hanging, smooth, growth)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bench", type=Path, default=Path("build/bench"))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("tables", nargs="*", default=list(tables))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.tables:
            tables[name](Runner(arguments.bench, arguments.repeats, Path(scratch, "mesh")))


if __name__ == "__main__":
    main()

"""Map generation beside deal.II, MFEM and CHOLMOD, and from the user's equations."""

from dataclasses import replace

import numpy as np
from harness import Bench, Figures, agree, cost, digits, gain, growth, table
from meshes import (
    Mesh,
    boxes,
    graded_grid,
    irregular_triangles,
    noisy,
    shuffled,
    tenfold,
    tetrahedra,
    unshared,
)

SCALING = ["two threads", "gain", "time, 10 × the size", "memory, 10 × the size"]


class Lagrange:
    """The two tables of some C0 spaces: beside the peers, and with more threads or elements."""

    def __init__(self, bench: Bench) -> None:
        self.bench, self.file = bench, bench.scratch / "mesh"
        self.beside: list[list[object]] = []
        self.scaling: list[list[object]] = []
        self.notes = ""

    def peers(self, dealii: Figures | None = None) -> dict[str, Figures]:
        return {
            "deal.II": dealii or self.bench.drive("dealii_generate", self.file, least=2),
            "MFEM": self.bench.drive("mfem_generate", self.file, least=2),
        }

    def add(
        self,
        title: str,
        peers: dict[str, Figures],
        larger: Mesh | None,
        headline: tuple[str, str] | None = None,
    ) -> None:
        """Measures the mesh that is in the file."""
        command = ("generate", self.file, "Lagrange", 0)
        one, two = self.bench.in_turns((*command, 1), (*command, 2), rounds=5)
        count = one["ensemble_parameters"]
        for name, other in {**peers, "two threads": two}.items():
            theirs = other["ensemble_parameters"]
            # MFEM lowers a whole coarse face to the least degree of the edges in it, so it loses functions.
            if name == "MFEM" and np.ptp(Mesh.read(self.file).degrees) > 0 and 0.9 * count < theirs < count:
                self.notes += f"\nWith unequal degrees, MFEM's space has {theirs:,} parameters.\n"
            else:
                agree(f"{title}, {name}", count, theirs)
        if larger:
            larger.write(self.file)
        large = self.bench.drive(*command, 1, least=4) if larger else one
        agree(f"{title}, the number of warnings", one["warnings"] + large["warnings"], 0)
        factors = growth(one, large) if larger else ["", ""]
        cells = [cell for peer in peers.values() for cell in (cost(peer), gain(peer, one))]
        self.beside.append([title, one["elements"], count, cost(one), *cells])
        self.scaling.append([title, f"{digits(two['seconds'])} s", gain(one, two), *factors])
        if headline:
            ratios = {name: peer["seconds"] / one["seconds"] for name, peer in peers.items()}
            self.bench.headline(headline[0], headline[1].format(**one), **ratios)

    def tables(self) -> str:
        heading = ["mesh", "elements", "parameters", "ensmap", "deal.II", "ratio", "MFEM", "ratio"]
        return table(heading, self.beside) + self.notes + "\n" + table(["mesh", *SCALING], self.scaling)


def matching(bench: Bench) -> str:
    rows = Lagrange(bench)
    headline = ("matching", "the map of {elements:,} quadratic hexahedra")
    for title, make, sides in (
        ("hexahedra", lambda n: boxes(3, n), bench.size((64, 138), (8, 17))),
        ("tetrahedra", tetrahedra, bench.size((56, 121), (6, 13))),
    ):
        mesh, larger = map(make, sides)
        mesh.write(rows.file)
        rows.add(title, rows.peers(), larger, headline if title == "hexahedra" else None)
        shuffled(mesh).write(rows.file)
        rows.add(
            f"{title}, shuffled",
            rows.peers(),
            shuffled(larger) if bench.large or title == "hexahedra" else None,
        )
    return rows.tables()


def hanging(bench: Bench) -> str:
    rows = Lagrange(bench)

    def add(title: str, dimension: int, levels: tuple[int, int], degree: int, headline=None):
        peers = rows.peers(bench.drive("dealii_generate", dimension, 1, *levels, degree, rows.file, least=2))
        mesh = Mesh.read(rows.file)
        rows.add(title, peers, tenfold(mesh), headline)
        return mesh, peers

    levels = bench.size((4, 4), (2, 2))
    add("2-D, degree 2", 2, bench.size((7, 8), (3, 4)), 2)
    mesh, peers = add(
        "3-D, degree 2", 3, levels, 2, ("hanging", "the same for {elements:,} with hanging faces")
    )
    add("3-D, degrees 1 to 4", 3, levels, 0)
    for title, spoil in ("no vertex shared", unshared), ("noisy coordinates", noisy):
        spoil(mesh).write(rows.file)
        rows.add(f"3-D, degree 2, ours with {title}", peers, spoil(tenfold(mesh)) if bench.large else None)
    return rows.tables()


def smooth(bench: Bench) -> str:
    beside, scaling, file = [], [], bench.scratch / "mesh"
    for title, make, side, degree, order in (
        ("C1 quintics, irregular triangles", irregular_triangles, bench.size(224, 16), 5, 1),
        ("C2 bicubics, graded grid", graded_grid, bench.size(300, 22), 3, 2),
    ):
        command = ("generate", file, "Bezier", order)
        replace(make(side), degrees=degree).write(file)
        peer = bench.drive(*command, 1, "cholmod")["cholmod_seconds"]
        one, two = bench.in_turns((*command, 1), (*command, 2), rounds=2)
        agree(f"{title}, two threads", one["ensemble_parameters"], two["ensemble_parameters"])
        if make is graded_grid:
            agree(f"{title}, beside the count of B-splines", one["ensemble_parameters"], (side + 3) ** 2)
        replace(make(round(side * 10 ** (0.5 if bench.large else -0.5))), degrees=degree).write(file)
        small, large = sorted([one, bench.drive(*command, 1)], key=lambda figures: figures["elements"])
        sizes = [one["elements"], one["ensemble_parameters"]]
        beside.append([title, *sizes, cost(one), f"{digits(peer)} s", f"{peer / one['seconds']:.1f}"])
        spans = [f"{small[name]:,} to {large[name]:,}" for name in ("elements", "max_support")]
        scaling.append([title, f"{digits(two['seconds'])} s", gain(one, two), *growth(small, large), *spans])
    first = table(["space", "elements", "parameters", "ensmap", "CHOLMOD", "ratio"], beside)
    return first + "\n" + table(["space", *SCALING, "elements", "largest support"], scaling)


def equations(bench: Bench) -> str:
    rows = []
    for case, title in {
        "chain": "without a mesh: one chain",
        "cycle": "one cycle",
        "cycles": "many cycles",
        "star": "a star",
        "long-row": "with one row as long as the system",
        "sums": "running sums",
        "nodal": "on a line: nodal values as parameters",
        "spline": "a natural spline, built and applied",
    }.items():
        size = bench.size(1_000_000, 10_000)
        small, large = ({**bench.drive("equations", case, n), "size": n} for n in (size // 10, size))
        rows.append([title, size, cost(large), *growth(small, large, "size")])
    return table(["case", "rows or points", "ensmap", "time, from a tenth", "memory, from a tenth"], rows)

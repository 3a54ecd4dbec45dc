"""Seeded random meshes with random degrees and families, and running `ensmap map` on them."""

import itertools
import json
import os
import subprocess
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import scipy.io
from oracle import FACTORS

PROGRAM = Path(os.environ.get("ENSMAP_BUILD", Path(__file__).parents[2] / "build"), "bin", "ensmap")
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
CORNERS = {1: [(0,), (1,)], 2: SQUARE, 3: [(*corner, z) for z in (0, 1) for corner in SQUARE]}
BOXES = {1: "line", 2: "quadrilateral", 3: "hexahedron"}


@dataclass
class Case:
    vertices: np.ndarray
    elements: list
    uses: list = field(default_factory=list)
    order: int = 0
    periods: list = field(default_factory=list)
    samples: int = 0
    lowest_degree: int = 0

    def generate(self, folder):
        """The map as a dense matrix, and its report."""
        report = self.report(folder, "--out", folder)
        return scipy.io.mmread(folder / "map.mtx").toarray(), report

    def report(self, folder, *options):
        mesh = {
            "vertices": self.vertices.tolist(),
            "elements": [
                {"shape": shape, "vertices": [[int(v) + 1 for v in ids]]} for shape, ids in self.elements
            ],
            "join": "touching",
            "periodic": [{"translation": list(period)} for period in self.periods],
        }
        bases = [{"use": use, "elements": [e + 1]} for e, use in enumerate(self.uses)]
        model = {"ensmap": 1, "mesh": mesh, "bases": bases, "continuity": [{"order": self.order}]}
        (folder / "model.json").write_text(json.dumps(model))
        run = subprocess.run(
            [PROGRAM, "map", folder / "model.json", *options, "--json"],
            capture_output=True,
            text=True,
            check=False,
        )
        assert run.returncode == 0, run.stderr
        report = json.loads(run.stdout)
        # Every case asks for touching, whether or not its faces hang.
        report["warnings"] = [text for text in report["warnings"] if "that joins nothing" not in text]
        return report

    def renumbered(self, random):
        """With vertices and elements in another order; also returns the old number of each element."""
        vertex_order, order = random.permutation(len(self.vertices)), random.permutation(len(self.elements))
        new = np.argsort(vertex_order)
        elements = [(self.elements[e][0], new[list(self.elements[e][1])]) for e in order]
        return replace(
            self, vertices=self.vertices[vertex_order], elements=elements, uses=[self.uses[e] for e in order]
        ), order

    def rescaled(self, scale):
        return replace(
            self, vertices=self.vertices * scale, periods=[scale * np.array(t) for t in self.periods]
        )


def cells(random, dimension, n, refinements):
    """The boxes of an uneven grid, some of them split again and again, at uneven places."""
    lines = [
        np.r_[0, (np.arange(1, n) + random.uniform(-0.25, 0.25, n - 1)) / n, 1] for _ in range(dimension)
    ]
    boxes = [
        [line[i : i + 2] for line, i in zip(lines, index)]
        for index in itertools.product(range(n), repeat=dimension)
    ]
    for _ in range(refinements):
        box = boxes.pop(random.integers(len(boxes)))
        ratio = random.choice([1 / 2, 1 / 2, 1 / 3, 0.4321])
        cuts = [(low, low + ratio * (high - low), high) for low, high in box]
        boxes += [
            [cut[i : i + 2] for cut, i in zip(cuts, index)]
            for index in itertools.product((0, 1), repeat=dimension)
        ]
    return boxes


def pieces(random, dimension, kind):
    """A box as elements, each a list of the box's corners."""
    if kind == "mixed":
        kind = random.choice(["boxes", "simplices" if dimension == 2 else "wedges"])
    if kind == "boxes":
        return [(BOXES[dimension], list(range(2**dimension)))]
    halves = [[0, 1, 2], [0, 2, 3]] if dimension == 3 or random.random() < 0.5 else [[0, 1, 3], [1, 2, 3]]
    if dimension == 2:
        return [("triangle", half) for half in halves]
    if kind == "wedges":
        return [("wedge", half + [v + 4 for v in half]) for half in halves]
    return [("tetrahedron", [0, a, b, 6]) for a, b in [(1, 2), (1, 5), (3, 2), (3, 7), (4, 5), (4, 7)]]


def reoriented(random, shape, ids):
    """The same element under a random symmetry of its shape."""
    if shape in ("triangle", "tetrahedron"):
        return list(random.permutation(ids))
    if shape == "wedge":
        return list(np.reshape(ids, (2, 3))[random.permutation(2)][:, random.permutation(3)].ravel())
    corners = CORNERS[len(FACTORS[shape])]
    axes, flips = random.permutation(len(corners[0])), random.integers(2, size=len(corners[0]))
    return [ids[corners.index(tuple(np.array(corner)[axes] ^ flips))] for corner in corners]


def random_use(random, shape, degrees, families):
    def one(dimension):
        n = random.choice(degrees) + 1
        allowed = [f for f in families if dimension == 1 or f in ("monomial", "Lagrange", "Bezier")]
        return f"{random.choice([f for f in allowed if f != 'Hermite' or n % 2 == 0])}-{n}"

    return ",".join(one(dimension) for dimension in FACTORS[shape])


def random_case(
    seed, *, dimension, n, kind, degrees, order=0, refinements=0, jitter=0.0, periodic=False, families=None
):
    random, numbers, elements = np.random.default_rng(seed), {}, []
    for box in cells(random, dimension, n, refinements):
        points = [tuple(side[k] for side, k in zip(box, corner)) for corner in CORNERS[dimension]]
        ids = [numbers.setdefault(point, len(numbers)) for point in points]
        elements += [
            (shape, reoriented(random, shape, [ids[k] for k in part]))
            for shape, part in pieces(random, dimension, kind)
        ]
    vertices = np.array(list(numbers))
    vertices += random.uniform(-jitter, jitter, vertices.shape) / n
    # A shear keeps hanging faces in place, and takes every edge off the axes.
    shear = np.eye(dimension) + random.uniform(-0.2, 0.2, (dimension, dimension))
    families = families or ["monomial", "Lagrange", "Bezier", "Hermite", "Legendre", "Chebyshev"]
    uses = [random_use(random, shape, degrees, families) for shape, _ in elements]
    samples = (
        max(degrees)
        + 1
        + (4 * order if jitter else 0)
        + (max(degrees) if dimension == 3 and kind != "boxes" else 0)
    )
    samples *= 6 if refinements and dimension == 2 else 2 if refinements else 1
    return Case(
        vertices @ shear, elements, uses, order, list(shear) if periodic else [], samples, min(degrees)
    )

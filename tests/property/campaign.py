"""Seeded hard models beside an exact count of their dimension. It prints the table of docs/maps.md.

usage: campaign.py [MODELS]      after tests/run, with the exact count in ../shared/conformance
"""

import collections
import importlib.util
import itertools
import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from random_cases import BOXES, CORNERS

ROOT = Path(__file__).resolve().parents[2]
EXACT = ROOT.parent / "shared/conformance/exact_dimension.py"


def block(cells, low=0.0, size=None):
    """The vertices of a grid, and its boxes with vertices counted from 1."""
    index = [k[::-1] for k in itertools.product(*(range(n + 1) for n in cells[::-1]))]
    number = {k: i + 1 for i, k in enumerate(index)}
    corners = CORNERS[len(cells)]
    boxes = [[number[tuple(np.add(k, c))] for c in corners] for k in index if all(np.less(k, cells))]
    return low + np.array(index, float) * (1 if size is None else np.divide(size, cells)), boxes


def model_of(mesh, degree, order, **keys):
    bases = [{"use": f"Bezier-{degree + 1}"}]
    return {"ensmap": 1, "mesh": mesh, "bases": bases, "continuity": [{"order": order}], **keys}


def shaken(random, sizes, degree, order, triangles=False):
    """Every coordinate of a grid, or every one that leaves its box alone, is moved by up to 0.02 to 0.2."""
    cells = sizes[random.integers(len(sizes))]
    vertices, boxes = block(cells)
    moves = random.uniform(-1, 1, vertices.shape) * 10 ** random.uniform(-1.7, -0.7)
    if random.random() < 0.5:
        moves *= (vertices > 0) & (vertices < cells)
    shape = "triangle" if triangles else BOXES[len(cells)]
    if triangles:
        turned = (np.roll(box, random.integers(2)).tolist() for box in boxes)
        boxes = [half for a, b, c, d in turned for half in ([a, b, c], [a, c, d])]
    vertices = np.round(vertices + moves, random.integers(2, 5)).tolist()
    return model_of({"vertices": vertices, "elements": [{"shape": shape, "vertices": boxes}]}, degree, order)


def clamped_hanging(random):
    side = int(random.integers(2, 5))
    count, refine = side * side, []
    for _ in range(random.integers(1, 3)):
        marked = 1 + random.choice(count, random.integers(1, min(count, 7) + 1), replace=False)
        refine.append({"elements": sorted(marked.tolist())})
        count += 3 * len(marked)
    degree, order = [(2, 1), (3, 1), (3, 2), (3, 2)][random.integers(4)]
    mesh = {"grid": {"cells": [side, side]}, "refine": refine}
    return model_of(mesh, degree, order, constraints=[{"boundary": "all", "order": 1}])


def meshed_apart(random):
    left, right = random.choice([2, 4, 5, 8, 10, 16, 20, 25], 2, replace=False).tolist()
    (x, a), (y, b) = block([1, left], size=[0.5, 1]), block([1, right], [0.5, 0], [0.5, 1])
    elements = [{"shape": "quadrilateral", "vertices": a + (np.array(b) + len(x)).tolist()}]
    mesh = {"vertices": np.round(np.r_[x, y], 6).tolist(), "elements": elements, "join": "touching"}
    return model_of(mesh, int(random.integers(1, 3)), 0)


def spread_constants(random):
    """Values at some vertices of a grid, from 1e-10 to 1e10. The last is asked twice, alike or not."""
    side, order = int(random.integers(3, 7)), int(random.integers(3))
    spots = random.choice((side + 1) ** 2, random.integers(2, 7), replace=False)
    values = random.choice([-1, 1], len(spots)) * 10 ** random.uniform(-10, 10, len(spots))
    # Where values share parameters, a double cannot hold more than so many decades of difference.
    if order == 2:
        values[-1] = np.copysign(max(abs(values[-1]), 1e-9 * abs(values).max()), values[-1])
    spots, values = np.r_[spots, spots[-1]], np.r_[values, values[-1] * random.choice([1, 1, 0, 2])]
    at = np.c_[spots % (side + 1), spots // (side + 1)] / side
    constraints = [{"terms": [{"position": x}], "equals": c} for x, c in zip(at.tolist(), values.tolist())]
    return model_of({"grid": {"cells": [side, side]}}, order + 1, order, constraints=constraints)


QUADRILATERALS = [(2, 2), (3, 2), (3, 3), (4, 2), (4, 3)]
HEXAHEDRA = [(2, 2, 1), (2, 2, 1), (3, 2, 1), (2, 2, 2)]
# Each kind, with its share of every 25 models.
KINDS = {
    "C2 quartics on shaken quadrilaterals": (5, lambda random: shaken(random, QUADRILATERALS, 4, 2)),
    "C2 quintics on shaken quadrilaterals": (4, lambda random: shaken(random, QUADRILATERALS, 5, 2)),
    "C1 cubics on shaken hexahedra": (2, lambda random: shaken(random, HEXAHEDRA, 3, 1)),
    "C2 quintics on shaken triangles": (2, lambda random: shaken(random, QUADRILATERALS, 5, 2, True)),
    "clamped C1 and C2 on hanging grids": (4, clamped_hanging),
    "C0 on blocks meshed apart": (2, meshed_apart),
    "constants over 20 decades": (6, spread_constants),
}
TURNS = [kind for kind, (share, _) in KINDS.items() for _ in range(share)]
VERDICTS = ["exact", "larger", "conflict missed", "lost, and said so", "lost silently"]


def exact_counter():
    spec = importlib.util.spec_from_file_location("exact_dimension", EXACT)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return lambda path, prime: module.dimension(module.load(path), module.PRIMES[prime])


def holds_linear_fields(nu, model):
    """The Bezier coefficients of a coordinate are its values at equally spaced points."""
    degree, (elements,) = int(model["bases"][0]["use"].split("-")[1]) - 1, model["mesh"]["elements"]
    vertices = np.array(model["mesh"]["vertices"])
    lattice = np.array([k[::-1] for k in np.ndindex(*[degree + 1] * vertices.shape[1])]) / degree
    if elements["shape"] == "triangle":
        lattice = lattice[lattice.sum(1) < 1 + 0.5 / degree]
        weights = np.c_[1 - lattice.sum(1), lattice]
    else:
        corners = np.array(CORNERS[vertices.shape[1]])
        weights = np.where(corners, lattice[:, None], 1 - lattice[:, None]).prod(2)
    fields = np.vstack([weights @ vertices[np.array(ids) - 1] for ids in elements["vertices"]])
    fields = np.c_[np.ones(len(fields)), fields / abs(fields).max()]
    q = np.linalg.qr(nu.matrix().toarray())[0]
    return abs(fields - q @ (q.T @ fields)).max() <= 1e-8


def judge_constants(ensmap, path, model):
    """Values at distinct vertices are independent on splines of degree 3 or less."""
    *_, first, again = (constraint["equals"] for constraint in model["constraints"])
    try:
        nu = ensmap.Map.from_model(path)
    except ensmap.Error as error:
        return "exact" if first != again and "inconsistent" in str(error) else "lost, and said so"
    order, side = model["continuity"][0]["order"], model["mesh"]["grid"]["cells"][0]
    at = [constraint["terms"][0]["position"] for constraint in model["constraints"]]
    wanted = np.array([constraint["equals"] for constraint in model["constraints"]])
    found = ensmap.Field(nu, np.zeros(nu.shape[1]))(at).ravel()
    # Evaluation rounds at the size of the element's largest coefficient.
    is_met = (abs(found - wanted) <= 1e-9 * abs(wanted) + 1e-13 * abs(wanted).max()).all()
    if is_met and nu.shape[1] == (side + order + 1) ** 2 - (len(at) - 1):
        if first == again:
            return "exact"
        shares_parameters = abs(np.subtract(at, at[-1])).max(1) * side < order + 0.5
        if abs(first - again) <= 1e-13 * abs(wanted[shares_parameters]).max():
            return "conflict missed"
    return "lost, and said so" if nu.warnings else "lost silently"


def judge(ensmap, count, seed, path):
    """The kind of one model, its verdict, and whether it had a warning."""
    kind = TURNS[seed % len(TURNS)]
    model = KINDS[kind][1](np.random.default_rng(seed))
    path.write_text(json.dumps(model))
    if KINDS[kind][1] is spread_constants:
        return kind, judge_constants(ensmap, path, model), False
    try:
        nu = ensmap.Map.from_model(path)
    except ensmap.Error:
        return kind, "lost, and said so", True
    exact = count(path, 0)
    if nu.shape[1] < exact:  # A count modulo a prime may be too large by accident.
        exact = min(exact, count(path, 1))
    if nu.shape[1] < exact or not ("constraints" in model or holds_linear_fields(nu, model)):
        return kind, "lost, and said so" if nu.warnings else "lost silently", bool(nu.warnings)
    return kind, "exact" if nu.shape[1] == exact else "larger", bool(nu.warnings)


def main():
    build = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build"))
    os.environ["ENSMAP_LIBRARY"] = str(build / "lib/libensmap.so.1")
    sys.path.insert(0, str(ROOT / "bindings/python"))
    ensmap, count, tally = importlib.import_module("ensmap"), exact_counter(), collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(sys.argv[1]) if len(sys.argv) > 1 else 5000):
            kind, verdict, warned = judge(ensmap, count, seed, Path(folder, "model.json"))
            tally.update([(kind, "models"), (kind, verdict), *[(kind, "with a warning")] * warned])
            if verdict.startswith("lost"):
                print(f"seed {seed}, {kind}: {verdict}", file=sys.stderr)
    columns = ["models", *VERDICTS, "with a warning"]
    print("| kind |", " | ".join(columns), "|\n|---" + "|---:" * len(columns) + "|")
    for kind in KINDS:
        print(f"| {kind} |", " | ".join(str(tally[kind, column]) for column in columns), "|")
    return any(tally[kind, "lost silently"] for kind in KINDS)


if __name__ == "__main__":
    sys.exit(main())

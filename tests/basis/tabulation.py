"""The reference elements, and the library's values of a basis on them."""

import itertools
import os
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build")).resolve()
FACTORS = {
    "line": [1],
    "triangle": [2],
    "quadrilateral": [1, 1],
    "tetrahedron": [3],
    "hexahedron": [1, 1, 1],
    "wedge": [2, 1],
}


def lattice(shape, degree):
    """The exponents of a degree on each factor, with that of x varying fastest."""
    tuples = (e[::-1] for e in itertools.product(range(degree + 1), repeat=sum(FACTORS[shape])))
    return np.array([e for e in tuples if sum(e[: FACTORS[shape][0]]) <= degree])


def corners(shape):
    vertices = lattice(shape, 1)
    if shape in ("quadrilateral", "hexahedron"):
        vertices = vertices[[0, 1, 3, 2, 4, 5, 7, 6][: len(vertices)]]
    return vertices.astype(float)


def random_points(shape, count):
    generator = np.random.default_rng(1)
    return np.hstack([generator.dirichlet(np.ones(d + 1), count)[:, :d] for d in FACTORS[shape]])


def tabulate(use, shape, points):
    """An array over the points; the value, then each derivative; and the functions."""
    points = np.ascontiguousarray(points, dtype=float).reshape(-1, sum(FACTORS[shape]))
    command = [BUILD / "tests/basis_tabulator", use, str(list(FACTORS).index(shape) + 1)]
    done = subprocess.run(command, input=points.tobytes(), capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    results = np.frombuffer(done.stdout).reshape(points.shape[1] + 1, -1)
    values, gradients = results[0].reshape(len(points), 1, -1), results[1:].reshape(*points.shape, -1)
    return np.concatenate([values, gradients], axis=1)


def assert_nodal(use, shape, nodes):
    np.testing.assert_allclose(tabulate(use, shape, nodes)[:, 0], np.eye(len(nodes)), atol=1e-11)

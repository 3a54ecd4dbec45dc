"""Near a special position a map is sound or warns, and a million to one grading changes no dimension.

With ENSMAP_SEEDS set, every space is tried at every distance, in that many directions.
"""

import itertools
import os
from math import comb

import numpy as np
import pytest
import scipy.linalg
from oracle import Oracle
from random_cases import BOXES, CORNERS, Case

SEEDS = int(os.environ.get("ENSMAP_SEEDS", "0"))
MESHES = {
    "crossing edges": ([[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0.5]], "014 124 234 304"),
    "Morgan-Scott": (
        [[0, 0], [1, 0], [0, 1], [0.4, 0.4], [0.2, 0.4], [0.4, 0.2]],
        "345 054 135 243 015 123 204",
    ),
}
SPACES = [
    (f"{family}-{degree + 1}", degree, order)
    for family in ("Bezier", "Lagrange", "monomial")
    for degree, order in [(2, 1), (3, 1), (4, 1), (5, 1), (3, 2), (4, 2), (5, 2)]
]


def near_misses():
    for mesh, power in itertools.product(MESHES, range(2, 16)):
        spaces = SPACES if SEEDS else [SPACES[5 * power % len(SPACES)]]
        for space, seed in itertools.product(spaces, range(SEEDS or 1)):
            yield pytest.param(mesh, power, space, seed, id=f"{mesh}, 1e-{power}, {space}, {seed}")


@pytest.mark.parametrize(("mesh", "power", "space", "seed"), list(near_misses()))
def test_near_a_special_position_the_map_is_sound_or_warns(mesh, power, space, seed, tmp_path):
    (use, degree, order), random = space, np.random.default_rng([seed, power])
    vertices, angle = np.array(MESHES[mesh][0], float), random.uniform(0, 2 * np.pi)
    vertices[random.integers(len(vertices))] += 10.0**-power * np.array([np.cos(angle), np.sin(angle)])
    elements = [("triangle", [int(digit) for digit in word]) for word in MESHES[mesh][1].split()]
    case = Case(vertices, elements, [use] * len(elements), order, samples=degree + 1)
    nu, report = case.generate(tmp_path)
    jumps = Oracle(case).jumps()
    nu /= abs(nu).max(axis=0)
    if report["warnings"]:
        assert any("margin is thin" in text and "between elements" in text for text in report["warnings"])
        assert 2 < power < 13, "there is no doubt so far from the position, or so near it"
        assert abs(jumps @ nu).max() < 1e-6
        return
    # The library warns past 3e-9, in its own scaling of the equations.
    assert abs(jumps @ nu).max() < 1e-8, "a basis function is not continuous"
    # The monomials of one element are themselves ill conditioned.
    assert np.linalg.cond(nu) < (1e7 if "monomial" in use else 1e5)
    singular = scipy.linalg.svdvals(jumps)
    assert np.sum(singular > 1e-9) <= len(nu) - nu.shape[1] <= np.sum(singular > 1e-14)


def boxes_as_mesh(boxes, turned=True):
    """Each box is a list of intervals. Turning the mesh off the axes rounds its coordinates."""
    dimension, numbers = len(boxes[0]), {}
    corners = [[tuple(side[k] for side, k in zip(box, at)) for at in CORNERS[dimension]] for box in boxes]
    elements = [(BOXES[dimension], [numbers.setdefault(p, len(numbers)) for p in box]) for box in corners]
    turn = np.linalg.qr(np.random.default_rng(1).normal(size=(dimension, dimension)))[0]
    return np.array(list(numbers)) @ (turn if turned else np.eye(dimension)), elements


def dimension_of(folder, vertices, elements, use, order, may_warn=False):
    report = Case(vertices, elements, [use] * len(elements), order).report(folder)
    assert may_warn or report["warnings"] == []
    assert report["residual"] < 1e-9
    return report["ensemble_parameters"]


GRADED = list(itertools.product([1, 2, 3], [0, 1, 2]))


@pytest.mark.parametrize(("dimension", "order"), GRADED)
@pytest.mark.parametrize("turned", [True, False][: 1 + bool(SEEDS)])
def test_a_graded_grid_has_the_splines_of_a_grid(turned, dimension, order, tmp_path):
    cells, degree = {1: 40, 2: 9, 3: 7}[dimension], order + 1
    knots = np.r_[0, np.cumsum(np.geomspace(1e-6, 1, cells))]
    mesh = boxes_as_mesh(list(itertools.product(itertools.pairwise(knots), repeat=dimension)), turned)
    found = dimension_of(
        tmp_path, *mesh, f"Bezier-{degree + 1}", order, may_warn=(dimension, order) == (3, 2)
    )
    assert found == (cells + degree) ** dimension


# C2 in three dimensions takes seconds.
@pytest.mark.parametrize(("dimension", "order"), GRADED[: 9 if SEEDS else 8])
def test_twenty_halvings_toward_a_corner_leave_hermite_freedoms_at_each_free_vertex(
    dimension, order, tmp_path
):
    levels, boxes = 21, []
    for size in 0.5 ** np.arange(levels):
        halves = list(itertools.product([(0, size / 2), (size / 2, size)], repeat=dimension))
        boxes = halves + boxes[1:]
    free_vertices = 3**dimension + (levels - 1) * (2**dimension - 1)
    found = dimension_of(tmp_path, *boxes_as_mesh(boxes), f"Hermite-{2 * order + 2}", order)
    assert found == free_vertices * (order + 1) ** dimension


@pytest.mark.parametrize(("degree", "order"), [(2, 0), (4, 1), (5, 1), (8, 2)])
def test_rings_of_triangles_that_shrink_a_million_times_have_schumakers_dimension(degree, order, tmp_path):
    sides, rings = 5, 21
    turns = np.arange(sides) + np.random.default_rng(2).uniform(-0.1, 0.1, (rings, sides))
    points = 0.5 ** np.arange(rings)[:, None] * np.exp(2j * np.pi * (turns + 0.5 * np.c_[:rings]) / sides)
    vertices = np.r_[np.c_[points.real.ravel(), points.imag.ravel()], [[0, 0]]]
    triangles = []
    for ring, k in itertools.product(range(rings), range(sides)):
        a, b = ring * sides + k, ring * sides + (k + 1) % sides
        triangles += (
            [[a, b, a + sides], [b, b + sides, a + sides]] if ring + 1 < rings else [[a, b, rings * sides]]
        )
    # Exact from degree 3 order + 2 (Hong), and for C1 quartics; no inner vertex has fewer than four slopes.
    inner_edges, inner_vertices = (3 * len(triangles) - sides) // 2, len(vertices) - sides
    whole = comb(degree + 2, 2)
    expected = (
        whole + comb(degree - order + 1, 2) * inner_edges - (whole - comb(order + 2, 2)) * inner_vertices
    )
    elements = [("triangle", triangle) for triangle in triangles]
    assert dimension_of(tmp_path, vertices, elements, f"Bezier-{degree + 1}", order) == expected

"""Smooth spaces keep their known dimensions on rounded, thin and steeply graded meshes."""

import itertools

import numpy as np
import pytest
from random_cases import SQUARE, Case

TURN = np.array([[np.cos(0.7), np.sin(0.7)], [-np.sin(0.7), np.cos(0.7)]])
N = 8


def knots(seed):
    return np.cumsum(np.random.default_rng(seed).uniform(0.5, 1.5, N + 1)) / N


def grid(xs, ys):
    cells = itertools.product(range(len(xs) - 1), range(len(ys) - 1))
    elements = [("quadrilateral", [(i + a) * len(ys) + j + b for a, b in SQUARE]) for i, j in cells]
    return np.array(list(itertools.product(xs, ys))), elements


def generate(folder, vertices, elements, use, order):
    return Case(vertices, elements, [use] * len(elements), order).generate(folder)


@pytest.mark.parametrize("decimals", [9, 10, 11, 12])
@pytest.mark.parametrize(
    ("use", "order", "dimension"), [("Bezier-4", 2, (N + 3) ** 2), ("Hermite-4", 1, 4 * (N + 1) ** 2)]
)
def test_a_turned_grid_with_few_digits_has_the_splines_of_a_grid(use, order, dimension, decimals, tmp_path):
    vertices, elements = grid(knots(1), knots(2))
    nu, report = generate(tmp_path, np.round(vertices @ TURN, decimals), elements, use, order)
    assert nu.shape[1] == dimension
    assert report["residual"] < 3e-9 or report["warnings"]


def test_noise_adds_no_entries_to_a_hermite_map(tmp_path):
    vertices, elements = grid(knots(1), knots(2))
    nu, _ = generate(tmp_path, np.round(vertices @ TURN, 12), elements, "Hermite-6", 2)
    assert np.count_nonzero(nu) == len(nu)


@pytest.mark.parametrize("aspect", [1e4, 1e5, 1e6])
def test_flattening_a_mesh_changes_no_dimension(aspect, tmp_path):
    vertices, boxes = grid(knots(1), knots(2))
    flatten = np.diag([1, 1 / aspect]) @ TURN
    nu, _ = generate(tmp_path, vertices @ flatten, boxes, "Bezier-4", 2)
    assert nu.shape[1] == (N + 3) ** 2

    # C1 quartics on a triangulation without singular vertices (Alfeld, Piper and Schumaker).
    vertices += np.random.default_rng(3).uniform(-0.1, 0.1, vertices.shape) / N
    triangles = [("triangle", [ids[0], ids[k], ids[k + 1]]) for _, ids in boxes for k in (1, 2)]
    nu, _ = generate(tmp_path, vertices @ flatten, triangles, "Bezier-5", 1)
    assert nu.shape[1] == 6 * len(vertices) - 3


def test_a_step_in_size_past_the_tolerance_is_named(tmp_path):
    steps = np.cumsum([0, 1, 1e-5, 1])
    _, report = generate(tmp_path, *grid(steps, steps), "Hermite-6", 2)
    assert any("differ so much in size" in warning for warning in report["warnings"])

"""As its weight grows, a smoothed fit tends to the least-squares fit among the fields that it leaves free."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

WEIGHTS = [1e13, 1e20, 1e300]


@pytest.fixture
def make(ensmap, tmp_path):
    def nu(mesh, use="cubic-Bezier", order=2, **keys):
        mesh = mesh if isinstance(mesh, dict) else {"grid": {"cells": mesh}}
        model = {"ensmap": 1, "mesh": mesh, "bases": [{"use": use}], "continuity": [{"order": order}], **keys}
        (tmp_path / "model.json").write_text(json.dumps(model))
        return ensmap.Map.from_model(tmp_path / "model.json")

    return nu


def samples(dimension, count=400):
    x = np.random.default_rng(1).random((count, dimension))
    return x, np.sin(5 * x[:, 0]) + x[:, -1] ** 2


def best(functions, y):
    return functions @ np.linalg.lstsq(functions, y, rcond=None)[0]


def linear(x):
    return np.c_[np.ones(len(x)), x]


def fitted(ensmap, nu, x, y, **weights):
    return ensmap.Fit(nu, **weights).solve_values(x, y)[0](x).reshape(y.shape)


@pytest.mark.parametrize("weight", WEIGHTS)
@pytest.mark.parametrize("cells", [[40], [3000], [12, 9], [3, 3, 2]])
def test_the_limits_are_the_mean_and_the_plane(ensmap, make, cells, weight):
    nu, (x, y) = make(cells), samples(len(cells))
    assert_allclose(fitted(ensmap, nu, x, y, second=weight), best(linear(x), y), rtol=0, atol=1e-9)
    for second in 0, weight:
        assert_allclose(fitted(ensmap, nu, x, y, first=weight, second=second), y.mean(), rtol=0, atol=1e-9)


@pytest.mark.parametrize("weight", [1e3, 1e5, 1e7, 1e9])
def test_the_distance_from_the_line_falls_as_the_weight_rises(ensmap, make, weight):
    """u = line + v / W + O(1 / W²)."""
    nu, (x, y) = make([200]), samples(1)
    gaps = [(fitted(ensmap, nu, x, y, second=w) - best(linear(x), y)) * w for w in (1e4, weight)]
    assert_allclose(gaps[1], gaps[0], rtol=0, atol=2e-3 * abs(gaps[0]).max())


def test_a_very_fine_curve_tends_to_its_line(ensmap, make):
    x, y = samples(1)
    assert_allclose(fitted(ensmap, make([7000]), x, y, second=1e20), best(linear(x), y), rtol=0, atol=1e-7)


def graded(least):
    vertices = np.r_[0, np.geomspace(least, 1, 30)]
    return {
        "vertices": vertices[:, None].tolist(),
        "elements": [{"shape": "line", "vertices": [[k, k + 1] for k in range(1, 31)]}],
    }


@pytest.mark.parametrize("least", [1e-4, 1e-7])
def test_a_graded_curve_tends_to_its_line(ensmap, make, least):
    x, y = samples(1)
    assert_allclose(
        fitted(ensmap, make(graded(least)), x, y, second=1e20), best(linear(x), y), rtol=0, atol=1e-8
    )


def test_light_first_derivatives_act_beside_heavy_second_ones(ensmap, make):
    """Among lines that is ridge regression on the slope."""
    x, y = samples(1)
    a = linear(x)
    expected = a @ np.linalg.solve(a.T @ a + np.diag([0, 30]), a.T @ y)
    assert_allclose(fitted(ensmap, make([40]), x, y, first=30, second=1e25), expected, rtol=0, atol=1e-10)


@pytest.mark.parametrize("weight", WEIGHTS)
def test_a_continuous_space_tends_to_the_best_broken_line(ensmap, make, weight):
    x, y = samples(1)
    hats = np.maximum(0, 1 - abs(10 * x - np.arange(11)))
    assert_allclose(
        fitted(ensmap, make([10], order=0), x, y, second=weight), best(hats, y), rtol=0, atol=1e-9
    )


@pytest.mark.parametrize("weight", WEIGHTS)
def test_a_fixed_end_holds_in_the_limit(ensmap, make, weight):
    nu, (x, y) = make([40], constraints=[{"boundary": "xmin", "equals": 2}]), samples(1)
    assert_allclose(fitted(ensmap, nu, x, y, second=weight), 2 + best(x, y - 2), rtol=0, atol=1e-9)


@pytest.mark.parametrize("weight", WEIGHTS)
def test_each_component_tends_to_its_plane_on_bent_quadrilaterals(ensmap, make, weight):
    vertices = [[i / 2, j / 2] for j in range(3) for i in range(3)]
    vertices[4] = [0.6, 0.43]
    elements = [{"shape": "quadrilateral", "vertices": [[k, k + 1, k + 4, k + 3] for k in (1, 2, 4, 5)]}]
    nu = make({"vertices": vertices, "elements": elements}, "quintic-Bezier", 1, components=2)
    x, y = samples(2)
    y = np.c_[y, y**2]
    assert_allclose(fitted(ensmap, nu, x, y, second=weight), best(linear(x), y), rtol=0, atol=1e-8)


@pytest.mark.parametrize("weight", [1e-3, 1, 1e7, *WEIGHTS])
def test_three_points_fix_a_plane_unless_they_are_in_line(ensmap, make, weight):
    nu, y = make([6, 6]), np.array([1.0, 2, 4])
    x = np.array([[0.1, 0.1], [0.5, 0.5], [0.9, 0.2]])
    assert_allclose(fitted(ensmap, nu, x, y, second=weight), y, rtol=0, atol=1e-9)
    x[2, 1] = 0.9
    with pytest.raises(ensmap.Error, match="underdetermined"):
        fitted(ensmap, nu, x, y, second=weight)

"""Solves through maps with a few long rows agree with dense algebra on the assembled νᵀ K ν."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

CELLS = 18
POINTS = np.random.default_rng(2).random((4000, 2))
SPACES = [("linear-Lagrange", 0), ("cubic-Hermite", 1), ("cubic-Bezier", 2)]


def moment(weight=lambda x, y: 1, cells=CELLS, first=1, **keys):
    """The terms of Σ weight u over the centres of a grid's elements."""
    centres = [((e % cells + 0.5) / cells, (e // cells + 0.5) / cells) for e in range(cells**2)]
    return [
        {"element": e, "at": [0.5, 0.5], "weight": weight(*x), **keys} for e, x in enumerate(centres, first)
    ]


@pytest.fixture
def make(ensmap, tmp_path):
    def constraints(use="linear-Lagrange", order=0, mesh=None, **keys):
        model = {"ensmap": 1, "mesh": mesh or {"grid": {"cells": [CELLS] * 2}}, "bases": [{"use": use}]}
        (tmp_path / "model.json").write_text(json.dumps({**model, "continuity": [{"order": order}], **keys}))
        return ensmap.Constraints.read(tmp_path / "model.json")

    return constraints


def wave(x):
    return np.cos(np.pi * x[:, 0]) + x[:, 1] ** 2


def check_solution(ensmap, form, constraints):
    nu = ensmap.Map(constraints)
    matrix, load = form.assemble(nu)
    assert np.diff(matrix.indptr).max() > 300, "the map should have a long row"
    expected = nu.apply(np.linalg.solve(matrix.toarray(), load))
    assert_allclose(form.solve(nu).element_parameters(), expected, rtol=0, atol=1e-8 * abs(expected).max())


@pytest.mark.parametrize(("use", "order"), SPACES)
@pytest.mark.parametrize("mass", [0, 3, -5])
def test_a_given_mean_holds_a_neumann_problem(ensmap, make, use, order, mass):
    """With a mass of -5 the matrix is definite only where the mean is fixed."""
    form = ensmap.Form().add("stiffness").add("mass", mass).add("source", wave)
    check_solution(ensmap, form, make(use, order, constraints=[{"terms": moment(), "equals": 7}]))


@pytest.mark.parametrize(("use", "order"), SPACES[1:])
def test_three_moments_hold_a_free_plate_and_two_do_not(ensmap, make, use, order):
    rows = [{"terms": moment(weight)} for weight in (lambda x, y: 1, lambda x, y: x, lambda x, y: y)]
    form = ensmap.Form().add("bending").add("source", wave)
    check_solution(ensmap, form, make(use, order, constraints=rows))
    with pytest.raises(ensmap.Error, match="singular or not positive definite"):
        form.solve(ensmap.Map(make(use, order, constraints=rows[:2])))


def test_a_mass_below_the_least_eigenvalue_is_refused(ensmap, make):
    form = ensmap.Form().add("stiffness").add("mass", -12).add("source", wave)  # That eigenvalue is π².
    with pytest.raises(ensmap.Error, match="singular or not positive definite"):
        form.solve(ensmap.Map(make(constraints=[{"terms": moment()}])))


@pytest.mark.parametrize("weights", [(1, -3), (3, -1)])
@pytest.mark.parametrize("held", [1, 2])
def test_a_row_carries_the_level_of_one_component_to_another(ensmap, make, weights, held):
    """The eliminated parameter is of the component with the larger weight, which may be the held one."""
    tie = [term for c, w in enumerate(weights, 1) for term in moment(lambda x, y, w=w: w, component=c)]
    rows = [{"terms": tie}, {"boundary": "xmin", "component": held, "equals": 2}]
    form = ensmap.Form().add("stiffness").add("source", [1, -2])
    check_solution(ensmap, form, make(components=2, constraints=rows))


@pytest.mark.parametrize("stiffness", [1e-12, 1, 1e12])
def test_a_mean_may_be_an_ensemble_parameter(ensmap, make, stiffness):
    constraints = make(
        parameters=[{"terms": moment(lambda x, y: CELLS**-2)}],
        constraints=[{"boundary": "xmin"}],
        solve={"underdetermined": "add-parameters"},
    )
    model = ensmap.Form().add("stiffness", stiffness).add("source", wave)
    check_solution(ensmap, model, constraints)


def test_a_long_row_that_admits_constants_leaves_the_mean_at_zero(ensmap, make):
    """cos(πx) has no moment in y, so that row costs it nothing."""
    nu = ensmap.Map(make("quadratic-Lagrange", constraints=[{"terms": moment(lambda x, y: y - 0.5)}]))
    field = (
        ensmap.Form().add("stiffness").add("source", lambda x: np.pi**2 * np.cos(np.pi * x[:, 0])).solve(nu)
    )
    assert field.max_error(lambda x: np.cos(np.pi * x[:, 0])) < 1e-4


@pytest.mark.parametrize(("use", "order"), SPACES)
@pytest.mark.parametrize("first", [0, 0.01])
def test_a_fit_with_a_given_mean_solves_its_normal_equations(ensmap, make, use, order, first):
    nu = ensmap.Map(make(use, order, constraints=[{"terms": moment()}]))
    points = np.concatenate([POINTS, np.mgrid[0:1:40j, 0:1:40j].reshape(2, -1).T])
    design = np.hstack([ensmap.Field(nu, part)(points) for part in np.array_split(np.eye(nu.shape[1]), 2, 1)])
    matrix = design.T @ design + first * ensmap.Form().add("stiffness").assemble(nu)[0].toarray()
    expected = design @ np.linalg.solve(matrix, design.T @ wave(points))
    assert_allclose(
        ensmap.Fit(nu, first=first).solve_values(points, wave(points))[0](points).ravel(), expected, atol=1e-8
    )


def test_heavy_smoothing_under_a_zero_mean_gives_the_best_plane_through_the_centre(ensmap, make):
    nu = ensmap.Map(make("cubic-Bezier", 2, constraints=[{"terms": moment()}]))
    expected = (POINTS - 0.5) @ np.linalg.lstsq(POINTS - 0.5, wave(POINTS), rcond=None)[0]
    assert_allclose(
        ensmap.Fit(nu, second=1e30).solve_values(POINTS, wave(POINTS))[0](POINTS).ravel(), expected, atol=1e-9
    )


@pytest.mark.parametrize(("use", "order"), SPACES[::2])
def test_a_field_is_carried_to_a_refined_space_with_the_same_mean(ensmap, make, use, order):
    coarse = make(use, order, constraints=[{"terms": moment(), "equals": 1}])
    field = ensmap.Form().add("stiffness").add("source", wave).solve(ensmap.Map(coarse))
    adaptation = ensmap.Adaptation(coarse.space, split=list(range(2 * CELLS)))
    moved, mismatch = adaptation.transfer_field(field, ensmap.Map(adaptation.transfer_constraints(coarse)))
    assert mismatch < 1e-10
    assert_allclose(moved(POINTS), field(POINTS), atol=1e-10)

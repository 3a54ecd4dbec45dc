"""Values and derivatives as parameters, judged by calculus and by SciPy."""

import itertools

import constraints_api as api
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline


def natural_spline(knots):
    constraints = api.Constraints(api.make_space(api.make_line(knots), "cubic-Bezier", 2))
    constraints.positions(api.PARAMETER, knots)
    constraints.positions(api.CONSTRAINT, knots[[0, -1]], [2])
    return constraints


def bezier_points(knots, spline):
    third, values, slopes = np.diff(knots) / 3, spline(knots), spline(knots, 1)
    return np.c_[
        values[:-1],
        values[:-1] + third * slopes[:-1],
        values[1:] - third * slopes[1:],
        values[1:],
    ].ravel()


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e9])
@pytest.mark.parametrize("method", range(5))
def test_every_method_gives_the_natural_spline_at_any_scale(method, scale):
    rng = np.random.default_rng(1)
    knots, values = np.cumsum(rng.uniform(0.2, 2, 40)), rng.normal(size=40)
    made = natural_spline(knots * scale).map(method)
    assert_allclose(
        made.apply(values),
        bezier_points(knots, CubicSpline(knots, values, bc_type="natural")),
        atol=1e-11,
    )
    assert made.warnings == ""
    assert made.figure("residual") < 1e-12


def test_a_long_spline_stays_factored_and_its_transpose_and_expansion_agree():
    rng = np.random.default_rng(2)
    knots, values = np.cumsum(rng.uniform(0.2, 2, 8000)), rng.normal(size=8000)
    made = natural_spline(knots).map()
    assert made.figure("factored") == 1
    expected = bezier_points(knots, CubicSpline(knots, values, bc_type="natural"))
    assert_allclose(made.apply(values), expected, atol=1e-9)
    loads, gathered, nu = (
        rng.normal(size=made.shape[0]),
        np.empty(made.shape[1]),
        made.sparse,
    )
    made("apply_transpose", *api.sized(loads), *api.sized(gathered))
    assert_allclose(nu @ values, expected, atol=1e-9)
    assert_allclose(nu.T @ loads, gathered, atol=1e-10)


@pytest.mark.parametrize("underdetermined", [api.ADD_PARAMETERS, api.MINIMUM_NORM])
def test_a_long_spline_without_end_conditions_stays_bounded(underdetermined):
    knots, rng = np.arange(3000.0), np.random.default_rng(3)
    constraints = api.Constraints(api.make_space(api.make_line(knots), "cubic-Bezier", 2))
    constraints.positions(api.PARAMETER, knots)
    made = constraints.map(api.AUTO, underdetermined)
    ensemble = rng.uniform(-1, 1, made.shape[1])
    assert abs(made.apply(ensemble)).max() < 30
    assert_allclose(made.apply(ensemble)[::4], ensemble[:2999], atol=1e-12)


def test_a_spline_with_both_conditions_at_one_end_is_never_passed_in_silence():
    def marching(count):
        constraints = api.Constraints(api.make_space(api.make_grid(count), "cubic-Bezier", 2))
        constraints.positions(api.PARAMETER, np.linspace(0, 1, count + 1))
        constraints.positions(api.CONSTRAINT, [0, 0], [1, 2])
        return constraints.map()

    assert "thin margin" in marching(13).warnings
    for count in (60, 2000):
        with pytest.raises(api.Refusal, match="inconsistent"):
            marching(count)


def test_nodal_values_at_positions_give_a_boolean_map():
    ticks = np.linspace(0, 1, 3 * 20 + 1)
    constraints = api.Constraints(api.make_space(api.make_grid(20, 20), "cubic-Lagrange"))
    constraints.positions(
        api.PARAMETER,
        np.random.default_rng(4).permutation(list(itertools.product(ticks, ticks))),
    )
    nu = constraints.map().sparse
    assert nu.nnz == nu.shape[0]
    assert (nu.data == 1).all()


def test_hermite_parameters_of_bezier_elements_give_no_noise_entries():
    knots = np.cumsum(np.random.default_rng(5).uniform(0.2, 2, 500))
    constraints = api.Constraints(api.make_space(api.make_line(knots), "cubic-Bezier", 1))
    constraints.positions(api.PARAMETER, np.repeat(knots, 2), [0, 1] * len(knots))
    assert constraints.map().sparse.nnz == (1 + 2 + 2 + 1) * (len(knots) - 1)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("method", [api.AUTO, api.NORMAL, api.QR, api.SVD])
def test_least_squares_of_values_and_of_slopes_do_not_disturb_each_other(method, scale):
    constraints = api.Constraints(api.make_space(api.make_line([0, scale]), "Legendre-4"))
    constraints.at(api.PARAMETER, [0] * 6, [0.3, 0.3, 0.3, 0.3, 0.9, 0.9], [0, 0, 1, 1, 0, 1])
    made = constraints.map(method, 0, api.LEAST_SQUARES)
    series = np.polynomial.Legendre(made.apply([1, 3, 4 / scale, 6 / scale, 7, 8 / scale]), [0, 1])
    assert_allclose(
        [*series(np.array([0.3, 0.9])), *series.deriv()(np.array([0.3, 0.9]))],
        [2, 7, 5, 8],
        atol=1e-10,
    )


def measured(space, at, orders, element_parameters):
    """What a term makes of given element parameters: the parameter that they leave it no choice but to be."""
    constraints, size = api.Constraints(space), len(element_parameters)
    constraints.at(api.PARAMETER, [0], at, orders)
    direction = constraints.map(api.AUTO, api.MINIMUM_NORM).dense[:size, 0]
    return direction @ element_parameters / (direction @ direction)


def test_global_derivatives_on_a_curved_element_follow_the_chain_rule():
    def geometry(s, t):
        return s + 0.2 * s * t + 0.1 * t * t, t + 0.3 * s * s

    def nodes(n):
        return [geometry(s, t) for t in np.linspace(0, 1, n) for s in np.linspace(0, 1, n)]

    mesh = api.make_mesh(nodes(2), api.QUADRILATERAL, [0, 1, 3, 2])
    api.curve(mesh, api.QUADRILATERAL, "Lagrange-3", [nodes(3)])
    space, (x, y) = api.make_space(mesh, "Lagrange-5"), geometry(0.4, 0.7)
    u = np.array([a * a + 3 * a * b - 2 * b * b for a, b in nodes(5)])
    expected = {
        (1, 0): 2 * x + 3 * y,
        (0, 1): 3 * x - 4 * y,
        (2, 0): 2,
        (1, 1): 3,
        (0, 2): -4,
    }
    for orders, value in expected.items():
        assert measured(space, [0.4, 0.7], orders, u) == pytest.approx(value, abs=1e-10)
    with pytest.raises(api.Refusal, match="element 0 is not affine"):
        measured(space, [0.4, 0.7], [2, 1], u)


def test_derivatives_along_a_curve_are_by_arc_length():
    t = np.linspace(0, 1, 3)
    mesh = api.make_line([[0, 0, 0], [1, 0, 1]])
    api.curve(mesh, api.LINE, "Lagrange-3", [np.c_[t, 0 * t, t * t]])
    space, speed = api.make_space(mesh, "Lagrange-3"), np.hypot(1, 2 * 0.4)
    assert measured(space, [0.4], [1], t) == pytest.approx(1 / speed)
    assert measured(space, [0.4], [2], t) == pytest.approx(-4 * 0.4 / speed**4)


def test_the_gradient_on_a_surface_lies_within_it():
    corners, gradient = (
        np.array([[0, 0, 0], [2, 0, 1], [0, 1, 2.0]]),
        np.array([1, 2, 3.0]),
    )
    normal = np.cross(corners[1], corners[2])
    tangential = gradient - normal * (normal @ gradient) / (normal @ normal)
    space = api.make_space(api.make_mesh(corners, api.TRIANGLE, [0, 1, 2]), "linear-Lagrange")
    found = [measured(space, [0.2, 0.3], orders, corners @ gradient) for orders in np.eye(3, dtype=int)]
    assert_allclose(found, tangential, atol=1e-12)


def test_an_affine_element_has_global_derivatives_of_any_order():
    corners = np.array([[0, 0], [2, 1], [-1, 3.0]])
    x, y = np.array([(i * corners[1] + j * corners[2]) / 3 for j in range(4) for i in range(4 - j)]).T
    space = api.make_space(api.make_mesh(corners, api.TRIANGLE, [0, 1, 2]), "cubic-Lagrange")
    assert measured(space, [0.2, 0.3], [2, 1], 5 * x * x * y + y**3) == pytest.approx(10)


def test_least_squares_takes_a_penalty_weight_and_warns_only_if_heavy_rows_conflict():
    constraints = api.Constraints(api.make_space(api.make_grid(1), "Lagrange-2"))
    constraints.positions(api.PARAMETER, [0, 1, 0.5], weights=[1, 1, 1e12])
    made = constraints.map(api.AUTO, 0, api.LEAST_SQUARES)
    assert_allclose(made.apply([1, 5, 4e12]), [2, 6], atol=1e-13)
    assert made.warnings == ""
    with pytest.raises(api.Refusal, match='apart. Use "auto"'):
        constraints.map(api.QR, 0, api.LEAST_SQUARES)
    constraints.positions(api.PARAMETER, [0.5], weights=[3e12])
    assert "rounding may decide" in constraints.map(api.AUTO, 0, api.LEAST_SQUARES).warnings


def test_a_large_weighted_fit_agrees_with_dense_least_squares():
    rng = np.random.default_rng(6)
    points, weights, data = rng.uniform(0, 0.8, 1500), rng.uniform(0.5, 3, 1500), rng.normal(size=1500)
    hats = np.maximum(0, 1 - abs(20 * points[:, None] - np.arange(21)))
    constraints = api.Constraints(api.make_space(api.make_grid(20), "Lagrange-2"))
    constraints.positions(api.PARAMETER, points[:1000], weights=weights[:1000])
    constraints.positions(api.CONSTRAINT, points[1000:], weights=weights[1000:])
    constraints.equal(data[1000:])
    made = constraints.map(api.AUTO, api.MINIMUM_NORM, api.LEAST_SQUARES)
    nodal = np.linalg.lstsq(weights[:, None] * hats, data, None)[0]
    assert_allclose(made.apply(data[:1000]), np.repeat(nodal, 2)[1:-1], atol=1e-12)


def test_the_least_norm_is_accurate_in_an_ill_conditioned_basis():
    degree, powers = 7, np.arange(8)
    constraints = api.Constraints(api.make_space(api.make_grid(2), f"monomial-{degree + 1}"))
    constraints.at(api.PARAMETER, [0, 1], [0.3, 0.6])
    rows = np.block([[0.3**powers, 0 * powers], [0 * powers, 0.6**powers], [1**powers, -(0**powers)]])
    assert_allclose(
        constraints.map(api.AUTO, api.MINIMUM_NORM).dense, np.linalg.pinv(rows)[:, :2], atol=1e-10
    )


def test_a_mean_over_a_long_spline_keeps_the_map_linear_in_size():
    count = 3000
    constraints = api.Constraints(api.make_space(api.make_grid(count), "cubic-Bezier", 2))
    constraints.at(api.CONSTRAINT, np.arange(count), np.full(count, 0.5), equations=np.zeros(count))
    constraints.equal([count])
    made = constraints.map()
    assert made.shape[1] == count + 2
    assert made.figure("entries") < 40 * count
    u = made.apply(np.random.default_rng(7).normal(size=count + 2))
    assert np.mean(u.reshape(-1, 4) @ [1, 3, 3, 1]) / 8 == pytest.approx(1)


def test_rounding_does_not_pass_for_rank_when_many_points_lie_on_one_line():
    constraints = api.Constraints(api.make_space(api.make_grid(2, 2), "Legendre-7"))
    constraints.positions(api.PARAMETER, np.c_[np.linspace(0, 1, 200), np.full(200, 0.4)])
    with pytest.raises(api.Refusal, match=f"leave {13 * 13 - 13} of {13 * 13} freedoms"):
        constraints.map(inconsistent=api.LEAST_SQUARES)

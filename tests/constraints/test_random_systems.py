"""Seeded random equations, judged by dense linear algebra."""

import itertools
import re

import constraints_api as api
import numpy as np
import pytest
import scipy.linalg as la
import scipy.sparse as sp
from numpy.testing import assert_allclose

ELEMENTS, FUNCTIONS = 5, 4


def bezier_spline(rng, order):
    """A cubic space on uneven lines, and an orthonormal basis of it from the Bezier conditions."""
    widths = rng.uniform(0.5, 2, ELEMENTS)
    rows = [np.zeros(ELEMENTS * FUNCTIONS)]
    for e, k in itertools.product(range(ELEMENTS - 1), range(order + 1)):
        difference, row, joint = (
            np.diff(np.eye(k + 1), k, axis=0)[0],
            rows[0].copy(),
            FUNCTIONS * (e + 1),
        )
        row[joint - k - 1 : joint] = difference / widths[e] ** k
        row[joint : joint + k + 1] = -difference / widths[e + 1] ** k
        rows.append(row)
    space = api.make_space(api.make_line(np.r_[0, np.cumsum(widths)]), "cubic-Bezier", order)
    return space, la.null_space(np.array(rows))


def random_rows(rng, count, size, dependent):
    """Sparse rows, of which some are combinations of others."""
    rows = np.zeros((count, size))
    for row in rows:
        places = rng.choice(size, rng.integers(1, min(4, size) + 1), replace=False)
        row[places] = rng.uniform(0.5, 2, len(places)) * rng.choice([-1, 1], len(places))
    for _ in range(dependent if count > 2 else 0):
        i, j, k = rng.choice(count, 3, replace=False)
        rows[i] = rng.uniform(0.5, 2) * rows[j] + rng.choice([0, 1]) * rows[k]
    return rows


def stated(space, rows, parameters, constants):
    constraints = api.Constraints(space)
    constraints.rows(api.PARAMETER, rows[:parameters], FUNCTIONS)
    constraints.rows(api.CONSTRAINT, rows[parameters:], FUNCTIONS)
    constraints.equal(constants)
    return constraints


def is_clear(matrix):
    """Whether no singular value is so small that the judge's own rank or accuracy is in doubt."""
    values = la.svdvals(matrix)
    return not ((values > 1e-13) & (values < 1e-3)).any()


def cases(seeds):
    for seed in range(seeds):
        rng = np.random.default_rng(seed)
        space, z = bezier_spline(rng, seed % 4 - 1)
        rows = random_rows(rng, rng.integers(2, 2 * z.shape[1]), len(z), seed % 3)
        if is_clear(rows @ z):
            yield rng, space, z, rows


@pytest.mark.parametrize("method", [api.AUTO, api.QR, api.SVD])
def test_minimum_norm_with_least_squares_is_the_pseudoinverse(method):
    for rng, space, z, rows in cases(100):
        rows *= 10 ** rng.uniform(-1, 1, (len(rows), 1))
        m = rng.integers(1, len(rows) + 1)
        constants = rng.normal(size=len(rows) - m)
        inverse = z @ np.linalg.pinv(rows @ z, 1e-11)
        made = stated(space, rows, m, constants).map(method, api.MINIMUM_NORM, api.LEAST_SQUARES)
        tolerance = 1e-9 * max(1, abs(inverse).max())
        assert_allclose(made.dense, inverse[:, :m], rtol=0, atol=tolerance)
        assert_allclose(made.offset, inverse[:, m:] @ constants, rtol=0, atol=tolerance)


@pytest.mark.parametrize("method", [api.AUTO, api.QR, api.SVD])
def test_added_parameters_complete_the_least_squares_solution(method):
    for rng, space, z, rows in cases(40):
        m = rng.integers(1, len(rows) + 1)
        made = stated(space, rows, m, np.zeros(len(rows) - m)).map(
            method, api.ADD_PARAMETERS, api.LEAST_SQUARES
        )
        nu, a = made.dense, rows @ z
        added = z.shape[1] - np.linalg.matrix_rank(a, 1e-11)
        assert nu.shape[1] == m + added
        assert_allclose(z @ z.T @ nu, nu, atol=1e-9)
        assert_allclose(rows @ nu[:, :m], (a @ np.linalg.pinv(a, 1e-11))[:, :m], atol=1e-9)
        assert_allclose(rows @ nu[:, m:], 0, atol=1e-9)
        assert added == 0 or np.linalg.matrix_rank(nu[:, m:], 1e-6) == added


def test_the_verdict_and_the_map_do_not_depend_on_the_scale_of_the_rows():
    verdicts = set()
    for rng, space, z, rows in cases(120):
        m, a = rng.integers(1, min(len(rows), 4)), rows @ z
        constants = rows[m:] @ z @ rng.normal(size=z.shape[1])
        scales = 10.0 ** rng.choice([-12, 0, 12], len(rows))
        constraints = stated(space, rows * scales[:, None], m, constants * scales[m:])
        rank = np.linalg.matrix_rank(a, 1e-11)
        independent = rank == m + np.linalg.matrix_rank(a[m:], 1e-11)
        verdicts.add((independent, rank == z.shape[1]))
        if not independent:
            with pytest.raises(api.Refusal, match="inconsistent"):
                constraints.map(api.AUTO, api.MINIMUM_NORM)
            continue
        if rank < z.shape[1]:
            with pytest.raises(api.Refusal, match=f"underdetermined.* leave {z.shape[1] - rank} of"):
                constraints.map()
        made, inverse = (
            constraints.map(api.AUTO, api.MINIMUM_NORM),
            z @ np.linalg.pinv(a, 1e-11),
        )
        assert_allclose(made.dense * scales[:m], inverse[:, :m], atol=1e-8)
        assert_allclose(made.offset, inverse[:, m:] @ constants, atol=1e-8)
        assert made.warnings == ""
    assert len(verdicts) >= 3


def test_conflicting_constraints_without_parameters_are_met_by_least_squares():
    for rng, space, z, rows in cases(80):
        constants, a = rng.normal(size=len(rows)), rows @ z
        made = stated(space, rows, 0, constants).map(inconsistent=api.LEAST_SQUARES)
        assert made.shape[1] == z.shape[1] - np.linalg.matrix_rank(a, 1e-11)
        assert_allclose(rows @ made.offset, a @ np.linalg.pinv(a, 1e-11) @ constants, atol=1e-8)
        assert_allclose(rows @ made.dense, 0, atol=1e-9)
        assert_allclose(z @ z.T @ made.offset, made.offset, atol=1e-8)


def test_rows_without_a_mesh_give_their_null_space_in_any_order_and_scale():
    for seed in range(120):
        rng = np.random.default_rng(seed)
        size = rng.integers(2, 60)
        rows = random_rows(rng, rng.integers(1, 1.3 * size), size, seed % 8)
        if not is_clear(rows):
            continue
        constants, rank = (
            rows @ rng.normal(size=size),
            np.linalg.matrix_rank(rows, 1e-11),
        )
        scales = 10.0 ** rng.choice([-12, 0, 12], len(rows))
        made = api.map_from_rows(rows * scales[:, None], constants * scales)
        assert made.shape == (size, size - rank)
        assert made.figure("redundant_equations") == len(rows) - rank
        assert_allclose(rows @ made.dense, 0, atol=1e-10)
        assert_allclose(rows @ made.offset, constants, atol=1e-10)
        free = np.empty(size - rank, np.int64)
        made("get_free_unknowns", *api.sized(free))
        assert (made.dense[free] == np.eye(size - rank)).all()
        order = rng.permutation(len(rows))
        shuffled = api.map_from_rows((rows * scales[:, None])[order], (constants * scales)[order])
        assert (shuffled.dense == made.dense).all()
        assert (shuffled.offset == made.offset).all()


def test_the_conflict_that_is_named_is_a_smallest_one():
    def conflict(chosen):
        chosen = list(chosen)
        return np.linalg.matrix_rank(np.c_[rows, constants][chosen]) > np.linalg.matrix_rank(rows[chosen])

    for seed in range(40):
        rng = np.random.default_rng(seed)
        rows, constants = random_rows(rng, 9, 6, 0), rng.normal(size=9)
        with pytest.raises(api.Refusal, match="inconsistent") as refusal:
            api.map_from_rows(rows, constants)
        named = {int(number) for number in re.findall(r"constraint (\d+)", str(refusal.value))}
        assert conflict(named)
        assert not any(map(conflict, itertools.combinations(range(9), len(named) - 1))) or len(named) == 1


@pytest.mark.parametrize("stencil", [[1, -2, 1], [1, 4, 1], [1, 1, -1], [1, -0.9, -0.9], [2, -1]])
def test_a_long_recurrence_is_solved_in_its_stable_direction(stencil):
    size = 3000
    rows = sp.diags(stencil, range(len(stencil)), (size - len(stencil) + 1, size))
    nu = api.map_from_rows(rows).dense
    assert nu.shape[1] == len(stencil) - 1
    assert abs(nu).max() < 1e4
    assert abs(rows @ nu).max() < 1e-9


def test_rows_that_the_pattern_shows_to_be_independent_are_kept_however_they_cancel():
    size = 3000
    made = api.map_from_rows(sp.diags([1, -4, 6, -4, 1], range(5), (size - 4, size)))
    assert made.shape[1] == 4
    assert abs(made.dense).max() < 1e4 or "ill conditioned" in made.warnings


def test_rounding_does_not_pass_for_rank_among_many_nearly_parallel_rows():
    samples = np.vander(np.linspace(-1, 1, 300), 9)
    made = api.map_from_rows(samples @ np.random.default_rng(0).normal(size=(9, 20)))
    assert made.shape[1] == 20 - 9
    assert made.warnings == ""


@pytest.mark.parametrize("points", [4, 6])
def test_least_norm_keeps_its_digits_in_a_large_system_of_monomials(points):
    """The elements are apart, so each has the pseudoinverse of its own Vandermonde matrix."""
    elements, rng = 1100 // points, np.random.default_rng(0)
    local = (np.arange(points) + rng.uniform(0.3, 0.7, (elements, points))) / points
    values = rng.normal(size=local.shape)
    constraints = api.Constraints(api.make_space(api.make_line(np.arange(elements + 1)), "monomial-8", -1))
    constraints.at(api.PARAMETER, np.repeat(np.arange(elements), points), local)
    made = constraints.map(api.AUTO, api.MINIMUM_NORM)
    expected = (np.linalg.pinv(local[..., None] ** np.arange(8)) @ values[..., None]).ravel()
    for found in (made.apply(values.ravel()), made.sparse @ values.ravel()):
        assert_allclose(found, expected, rtol=0, atol=1e-10 * abs(expected).max())

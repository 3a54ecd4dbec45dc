"""Each shipped family against its definition, in extended precision where digits are at stake."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.interpolate import BSpline
from tabulation import FACTORS, assert_nodal, corners, lattice, random_points, tabulate

mpmath.mp.dps = 40
SAMPLES = [0, 1, 0.5, 0.003, 0.137, 0.61, 0.998]


def nodes_of(family, n):
    if family == "Lagrange":
        return [mpmath.mpf(k) / (n - 1) for k in range(n)]
    if family == "Chebyshev-Lagrange":
        return [(1 - mpmath.cospi(mpmath.mpf(2 * k + 1) / (2 * n))) / 2 for k in range(n)]
    if family == "Chebyshev-Lobatto-Lagrange":
        return [(1 - mpmath.cospi(mpmath.mpf(k) / (n - 1))) / 2 for k in range(n)]
    if family == "Gauss-Lagrange":
        guesses = np.polynomial.Legendre.basis(n).roots()
        return [
            (1 + mpmath.findroot(lambda t: mpmath.legendre(n, t), (guess, guess + 1e-9))) / 2
            for guess in guesses
        ]
    guesses = [-1, *np.polynomial.Legendre.basis(n - 1).deriv().roots(), 1]

    def lobatto(t):
        return mpmath.legendre(n, t) - mpmath.legendre(n - 2, t)

    return [(1 + mpmath.findroot(lobatto, (guess + 1e-9, guess + 2e-9))) / 2 for guess in guesses]


def exact_values(family, n, samples):
    """A row of the n functions for each sample, to 40 digits."""
    samples = [mpmath.mpf(x) for x in samples]
    if family == "Bezier":
        return [[math.comb(n - 1, k) * x**k * (1 - x) ** (n - 1 - k) for k in range(n)] for x in samples]
    if family in ("Legendre", "Chebyshev"):
        function = mpmath.legendre if family == "Legendre" else lambda k, t: mpmath.cos(k * mpmath.acos(t))
        return [[function(k, 2 * x - 1) for k in range(n)] for x in samples]
    nodes = nodes_of(family, n)
    return [[mpmath.fprod((x - b) / (a - b) for b in nodes if b is not a) for a in nodes] for x in samples]


@pytest.mark.parametrize("family", ["Lobatto-Lagrange", "Bezier", "Legendre"])
def test_high_degrees_are_good_to_1e_12_in_one_to_three_dimensions(family):
    for n in range(2, 14):
        expected = np.array(exact_values(family, n, SAMPLES), dtype=float)
        np.testing.assert_allclose(
            tabulate(f"{family}-{n}", "line", SAMPLES)[:, 0], expected, atol=1e-12, rtol=0
        )
    product = np.kron(expected[6], np.kron(expected[5], expected[4]))
    np.testing.assert_allclose(
        tabulate(f"{family}-13", "hexahedron", SAMPLES[4:])[0, 0], product, atol=1e-12, rtol=0
    )


@pytest.mark.parametrize(
    "family",
    [
        "Lagrange",
        "Lobatto-Lagrange",
        "Gauss-Lagrange",
        "Chebyshev-Lagrange",
        "Chebyshev-Lobatto-Lagrange",
        "Chebyshev",
        "Legendre",
    ],
)
@pytest.mark.parametrize(("n", "tolerance"), [(2, 1e-15), (13, 1e-12), (21, 1e-10)])
def test_line_families_match_their_definitions_up_to_the_highest_degree(family, n, tolerance):
    expected = np.array(exact_values(family, n, SAMPLES), dtype=float)
    np.testing.assert_allclose(
        tabulate(f"{family}-{n}", "line", SAMPLES)[:, 0], expected, atol=tolerance, rtol=0
    )


@pytest.mark.parametrize("shape", ["triangle", "tetrahedron"])
def test_bezier_of_degree_12_on_a_simplex_is_exact(shape):
    point = [Fraction(3, 16), Fraction(5, 16), Fraction(1, 8)][: FACTORS[shape][0]]
    expected = [
        math.factorial(12)
        * math.prod(x**k / math.factorial(k) for x, k in zip([*point, 1 - sum(point)], [*e, 12 - sum(e)]))
        for e in lattice(shape, 12).tolist()
    ]
    np.testing.assert_allclose(
        tabulate("Bezier-13", shape, point)[0, 0], np.array(expected, dtype=float), rtol=1e-13
    )


@pytest.mark.parametrize("family", ["Lobatto-Lagrange", "Bezier", "Legendre"])
def test_degree_12_maps_to_the_whole_continuous_space(family, cli):
    model = {"ensmap": 1, "mesh": {"grid": {"cells": [2, 2]}}, "bases": [{"use": f"{family}-13"}]}
    nu, _ = cli.matrices(cli.write("model.json", model))
    assert nu.shape[1] == np.linalg.matrix_rank(nu) == 25**2
    along = np.linspace(0, 1, 13)
    values = np.array(exact_values(family, 13, along), dtype=float)
    # Every ensemble function on a grid of points in each element, with the axes: element y, element x, y, x.
    fields = np.einsum("bj,ai,yxjic->yxbac", values, values, nu.reshape(2, 2, 13, 13, -1), optimize=True)
    fields /= np.abs(fields).max(axis=(0, 1, 2, 3))
    np.testing.assert_allclose(fields[:, 0, :, -1], fields[:, 1, :, 0], atol=1e-11)
    np.testing.assert_allclose(fields[0, :, -1], fields[1, :, 0], atol=1e-11)


@pytest.mark.parametrize("n", [1, 3, 4, 9])
def test_the_spline_segment_is_that_of_scipy(n):
    expected = BSpline(np.arange(1.0 - n, n + 1), np.eye(n), n - 1)(SAMPLES)
    np.testing.assert_allclose(tabulate(f"B-spline-{n}", "line", SAMPLES)[:, 0], expected, atol=1e-14)


def test_hierarchical_functions_are_integrals_of_legendre_polynomials():
    ours = tabulate("hierarchical-13", "line", SAMPLES)[:, 0]
    t = 2 * np.array(SAMPLES) - 1
    expected = [
        (1 - t) / 2,
        (1 + t) / 2,
        *(np.polynomial.Legendre.basis(k).integ(lbnd=-1)(t) for k in range(1, 12)),
    ]
    np.testing.assert_allclose(ours, np.transpose(expected), atol=1e-14)


@pytest.mark.parametrize(("shape", "parts"), [("triangle", [3, 15, 0, 10]), ("tetrahedron", [4, 30, 40, 10])])
def test_hierarchical_functions_on_simplices_are_nested_and_each_has_a_home(shape, parts, cli):
    points = random_points(shape, 5)
    lower, higher = (tabulate(f"hierarchical-{n}", shape, points) for n in (5, 7))
    np.testing.assert_allclose(higher[:, :, : lower.shape[2]], lower, atol=1e-13)
    homes = [home["part"] for home in cli.report("basis", "hierarchical-7", "--shape", shape)["homes"]]
    assert [homes.count(part) for part in ("vertex", "edge", "face", "interior")] == parts


@pytest.mark.parametrize(
    ("use", "shape"),
    [
        ("Hermite-serendipity", "quadrilateral"),
        ("Hermite-serendipity", "hexahedron"),
        ("Hermite-triangle", "triangle"),
        ("Hermite-tetrahedron", "tetrahedron"),
    ],
)
def test_hermite_parameters_are_values_and_gradients_and_hold_every_cubic(use, shape):
    centres = {"triangle": [[1, 1]], "tetrahedron": [[0, 1, 1], [1, 0, 1], [1, 1, 0], [1, 1, 1]]}.get(shape)
    rows = np.vstack(tabulate(use, shape, lattice(shape, 1)))
    if centres:
        rows = np.vstack([rows, tabulate(use, shape, np.array(centres) / 3)[:, 0]])
    np.testing.assert_allclose(rows, np.eye(len(rows)), atol=1e-14)
    points = random_points(shape, 100)
    simplex = "triangle" if points.shape[1] == 2 else "tetrahedron"
    cubics = np.prod(points[:, None] ** lattice(simplex, 3), axis=2)
    values = tabulate(use, shape, points)[:, 0]
    np.testing.assert_allclose(values @ np.linalg.lstsq(values, cubics, rcond=None)[0], cubics, atol=1e-12)


def test_hermite_of_degree_9_has_the_derivatives_of_its_definition(cli):
    table = np.array(cli.report("basis", "Hermite-10")["monomial_coefficients"])
    derivatives = [
        [np.polynomial.Polynomial(row).deriv(k)(x) for row in table] for x in (0, 1) for k in range(5)
    ]
    np.testing.assert_allclose(derivatives, np.eye(10), atol=1e-9)


@pytest.mark.parametrize("shape", ["quadrilateral", "hexahedron", "wedge"])
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_serendipity_has_the_lagrange_nodes_of_the_edges(shape, degree):
    nodes = lattice(shape, degree) / degree
    linear = tabulate("Lagrange-2", shape, nodes)[:, 0]
    on_edges = nodes[(linear > 1e-9).sum(axis=1) <= 2]
    values = tabulate(f"serendipity-{degree + 1}", shape, on_edges)[:, 0]
    np.testing.assert_allclose(values, np.eye(*values.shape), atol=1e-14)
    assert_nodal("Gmsh-serendipity-2", shape, corners(shape))


def test_every_shipped_family_is_independent_on_every_shape(cli):
    """The library spares its own tables this test when it loads them."""
    for family in cli.report("basis")["families"][1:]:
        for offer in family["tables"].split("; "):
            shapes, orders = offer.split(": n = ")
            low, _, high = orders.partition(" to ")
            n = min(int(high), 4) if high else int(low.split(", ")[-1])
            for shape in shapes.split(", "):
                table = np.array(
                    cli.report("basis", f"{family['name']}-{min(n, 8)}", "--shape", shape)[
                        "monomial_coefficients"
                    ]
                )
                assert np.linalg.matrix_rank(table / np.abs(table).max(axis=1, keepdims=True)) == len(
                    table
                ), (family, shape)

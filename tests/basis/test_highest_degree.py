"""Every family at its highest degree on every shape."""

import math
import os

import pytest
from tabulation import FACTORS

PRODUCTS = ["line", "quadrilateral", "hexahedron"]
# The second element is numbered from another corner, so the two see their face turned.
PAIRS = {
    "line": [[0, 1], [2, 1]],
    "triangle": [[0, 1, 2], [3, 2, 1]],
    "quadrilateral": [[0, 1, 2, 3], [5, 2, 1, 4]],
    "tetrahedron": [[0, 1, 2, 3], [3, 2, 4, 1]],
    "hexahedron": [[0, 1, 2, 3, 4, 5, 6, 7], [6, 7, 4, 5, 10, 11, 8, 9]],
    "wedge": [[0, 1, 2, 3, 4, 5], [4, 5, 7, 1, 2, 6]],
}
FACES = {
    "line": [],
    "triangle": [1],
    "quadrilateral": [1],
    "tetrahedron": [2],
    "hexahedron": [1, 1],
    "wedge": [1, 1],
}


def complete(factors, degree):
    return math.prod(math.comb(degree + d, d) for d in factors)


def on_edges(factors, degree):
    """Nodes at the vertices and along the edges."""
    vertices = complete(factors, 1)
    return vertices + vertices * sum(factors) // 2 * (degree - 1)


def serendipity(factors, degree):
    """Those, and on each face and inside, the multiples of its bubble up to the degree."""
    parts = {
        (1,): [],
        (1, 1): [(1, 2, 4)],
        (1, 1, 1): [(6, 2, 4), (1, 3, 6)],
        (2, 1): [(2, 2, 3), (3, 2, 4), (1, 3, 5)],
    }
    if len(factors) < 2:
        return complete(factors, degree)
    bubbles = (count * math.comb(degree - least + d, d) for count, d, least in parts[tuple(factors)])
    return on_edges(factors, degree) + sum(bubbles)


def everywhere(n, **others):
    return dict.fromkeys(FACTORS, n) | others


FAMILIES = {
    **dict.fromkeys(["monomial", "Lagrange", "Bezier", "hierarchical"], (complete, everywhere(21))),
    **dict.fromkeys(
        ["Lobatto-Lagrange", "Gauss-Lagrange", "Chebyshev-Lagrange", "Chebyshev-Lobatto-Lagrange"],
        (complete, everywhere(21, tetrahedron=13)),
    ),
    **dict.fromkeys(["B-spline", "Legendre", "Chebyshev"], (complete, dict.fromkeys(PRODUCTS, 21))),
    **dict.fromkeys(["Timmer", "FieldML-Hermite"], (complete, dict.fromkeys(PRODUCTS, 4))),
    **dict.fromkeys(["Gmsh-Lagrange", "VTK-Lagrange"], (complete, everywhere(11))),
    "Hermite": (complete, dict.fromkeys(PRODUCTS, 20)),
    "Hermite-serendipity": (on_edges, dict.fromkeys(PRODUCTS, 4)),
    "Hermite-triangle": (complete, {"triangle": 4}),
    "Hermite-tetrahedron": (complete, {"tetrahedron": 4}),
    "serendipity": (serendipity, everywhere(21, hexahedron=13, wedge=13)),
    "Gmsh-serendipity": (on_edges, everywhere(11)),
    "VTK-serendipity": (on_edges, everywhere(3)),
}


# These have dense maps, which on a solid take minutes and gigabytes at their highest degree. They are
# converted to Bezier or Lobatto-Lagrange factor by factor, and both steps are tried here at that degree.
CONVERTED = [
    "monomial",
    "Gauss-Lagrange",
    "Chebyshev-Lagrange",
    "B-spline",
    "Legendre",
    "Chebyshev",
    "Hermite",
]
# Single tables that take seconds to make. On a tetrahedron, Bezier stands for them.
LARGE_TABLES = {
    "tetrahedron": [
        "Lagrange",
        "hierarchical",
        "serendipity",
        "Lobatto-Lagrange",
        "Chebyshev-Lobatto-Lagrange",
    ],
    "hexahedron": ["VTK-Lagrange"],
    "wedge": ["Lobatto-Lagrange", "Chebyshev-Lobatto-Lagrange"],
}


def order_to_try(family, shape, highest):
    """The highest, but for the slow cases; with ENSMAP_SLOW=1, for those too."""
    is_slow = shape in LARGE_TABLES and family in CONVERTED + LARGE_TABLES[shape]
    if is_slow and not os.environ.get("ENSMAP_SLOW"):
        return 8
    return 17 if family == "B-spline" else highest


def two_elements(ensmap, shape):
    return ensmap.Mesh(max(PAIRS[shape][1]) + 1, {shape: PAIRS[shape]})


def test_no_family_is_left_out(ensmap):
    assert {family.name for family in ensmap.Context().families} == set(FAMILIES)


@pytest.mark.parametrize(
    ("family", "shape"), [(family, shape) for family, (_, orders) in FAMILIES.items() for shape in orders]
)
def test_two_elements_share_the_polynomials_of_their_face(ensmap, family, shape):
    size, orders = FAMILIES[family]
    if (family, orders[shape]) == ("serendipity", 13):  # Past its own tables, a solid takes its factors'.
        assert len(ensmap.Basis("serendipity-14", shape)) == complete(FACTORS[shape], 13)
    else:
        with pytest.raises(ensmap.Error):
            ensmap.Basis(f"{family}-{orders[shape] + 1}", shape)
    n = order_to_try(family, shape, orders[shape])
    nu = ensmap.Map(ensmap.Space(two_elements(ensmap, shape), f"{family}-{n}"))
    each = size(FACTORS[shape], n - 1)
    assert nu.shape == (2 * each, 2 * each - size(FACES[shape], n - 1))


@pytest.mark.parametrize("shape", PRODUCTS)
def test_pieces_of_b_splines_of_the_highest_degree_are_refused_as_nearly_dependent(ensmap, shape):
    with pytest.raises(ensmap.Error, match="too nearly dependent to be joined"):
        ensmap.Map(ensmap.Space(two_elements(ensmap, shape), "B-spline-21"))


@pytest.mark.parametrize("shape", ["hexahedron", "wedge"])
def test_bezier_functions_of_high_degree_are_identified_one_to_one(ensmap, shape):
    """Some of them have nearly proportional values at any few points."""
    nu = ensmap.Map(ensmap.Space(two_elements(ensmap, shape), "Bezier-18")).matrix()
    assert set(nu.data) == {1}
    assert set(nu.getnnz(axis=1)) == {1}
    assert list(nu.getnnz(axis=0)).count(2) == 18 * 18


def test_equal_traces_are_identified_though_one_basis_has_a_higher_degree(ensmap):
    """A linear triangle with a cubic bubble has the edges of a linear one."""
    context = ensmap.Context()
    table = [[1, -1, -1, 0, 0, 0], [0, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0], [0, 0, 0, 1, -1, -1]]
    context.define_basis("mini", table, [[0, 0], [1, 0], [0, 1], [1, 1], [2, 1], [1, 2]])
    space = ensmap.Space(ensmap.Mesh(4, {"triangle": PAIRS["triangle"]}, context=context), "linear-Lagrange")
    space.set_bases("mini", [1])
    nu = ensmap.Map(space).matrix()
    assert nu.shape == (7, 5)
    assert list(nu.data) == [1] * 7

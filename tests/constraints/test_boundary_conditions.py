"""Boundary conditions, judged by evaluating the fields that they leave."""

import constraints_api as api
import numpy as np
import pytest
from numpy.testing import assert_allclose

T = np.linspace(0.013, 0.987, 23)
SIDES = [np.c_[0 * T, T], np.c_[0 * T + 1, T], np.c_[T, 0 * T], np.c_[T, 0 * T + 1]]
RIM = np.vstack(SIDES)
NORMALS = np.repeat([[-1, 0], [1, 0], [0, -1], [0, 1]], len(T), axis=0)


def square(shape=api.QUADRILATERAL, n=3):
    """The unit square, with its inner vertices moved."""
    points = np.array([(x, y) for y in np.linspace(0, 1, n + 1) for x in np.linspace(0, 1, n + 1)])
    points += np.random.default_rng(0).uniform(-0.2, 0.2, points.shape) / n * (points % 1 != 0)
    cells = np.array([j * (n + 1) + i for j in range(n) for i in range(n)])[:, None] + [
        0,
        1,
        n + 2,
        n + 1,
    ]
    return api.make_mesh(
        points,
        shape,
        cells if shape == api.QUADRILATERAL else cells[:, [0, 1, 2, 0, 2, 3]],
    )


def hanging_cube():
    """A cube whose one half is split in four, so that nodes hang on the boundary."""
    boxes = [([0, 0, 0], [0.5, 1, 1])] + [([0.5, y, z], [0.5, 0.5, 0.5]) for y in (0, 0.5) for z in (0, 0.5)]
    unit = np.array([(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]])
    points = np.vstack([np.add(low, unit * size) for low, size in boxes])
    return api.make_mesh(points, api.HEXAHEDRON, np.arange(len(points)), touching=True)


def any_field(made, positions, components=1):
    return made.evaluate(np.random.default_rng(1).uniform(-1, 1, made.shape[1]), positions, components)


def polynomial(points):
    x, y = points.T[:2]
    return 1 + x - 2 * y + 3 * x * x - x * y + y * y


def slope(points, normals):
    x, y = points.T
    return (1 + 6 * x - y) * normals[:, 0] + (2 * y - x - 2) * normals[:, 1]


@pytest.mark.parametrize("use", ["Lagrange-4", "Bezier-4", "monomial-4", "Legendre-4", "cubic-Hermite"])
def test_a_constant_holds_exactly_in_any_basis(use):
    constraints = api.Constraints(api.make_space(square(), use))
    constraints.value(value=2.5)
    made = constraints.map()
    assert made.shape[1] == 8 * 8
    assert_allclose(any_field(made, RIM)[0], 2.5, atol=1e-11)


@pytest.mark.parametrize(
    ("use", "continuity", "order"),
    [("Bezier-4", 1, 1), ("Bezier-4", 2, 2), ("Lagrange-4", 0, 1)],
)
def test_derivatives_vanish_up_to_the_order(use, continuity, order):
    constraints = api.Constraints(api.make_space(api.make_grid(6, 6), use, continuity))
    constraints.value(value=-1.0, order=order)
    made = constraints.map()
    assert made.shape[1] == (4 + 5 * (3 - continuity) - 2 * (order + 1)) ** 2
    values, *derivatives = any_field(made, RIM)
    assert_allclose(values, -1, atol=1e-11)
    for derivative in derivatives[:order]:
        assert_allclose(derivative, 0, atol=1e-8)


SPACES = [
    (api.QUADRILATERAL, "Lagrange-3", 0),
    (api.QUADRILATERAL, "Legendre-4", 0),
    (api.TRIANGLE, "monomial-4", 0),
    (api.TRIANGLE, "Bezier-6", 1),
    (api.QUADRILATERAL, "Bezier-6", 1),
]


@pytest.mark.parametrize(("shape", "use", "continuity"), SPACES)
@pytest.mark.parametrize(("with_value", "with_slope"), [(True, False), (False, True), (True, True)])
def test_polynomial_data_are_reproduced(shape, use, continuity, with_value, with_slope):
    constraints = api.Constraints(api.make_space(square(shape), use, continuity))
    if with_value:
        constraints.data(constraints.value(), 2, lambda points, _: polynomial(points))
    if with_slope:
        constraints.data(constraints.derivative(), 2, slope)
    made = constraints.map()
    values, gradients, _ = any_field(made, RIM)
    assert made.warnings == ""
    if with_value:
        assert_allclose(values[:, 0], polynomial(RIM), atol=1e-9)
    if with_slope:
        assert_allclose((gradients[:, 0] * NORMALS).sum(1), slope(RIM, NORMALS), atol=1e-8)


def test_a_clamped_edge_with_data_has_no_normal_slope_on_skew_elements():
    constraints = api.Constraints(api.make_space(square(api.TRIANGLE), "Bezier-4"))
    constraints.data(constraints.value(order=1), 2, lambda p, _: 3 * p[:, 0] ** 2 - 2 * p[:, 0] ** 3)
    values, gradients, _ = any_field(constraints.map(), RIM)
    assert_allclose(values[:, 0], 3 * RIM[:, 0] ** 2 - 2 * RIM[:, 0] ** 3, atol=1e-11)
    assert_allclose((gradients[:, 0] * NORMALS).sum(1), 0, atol=1e-10)


def test_matching_lagrange_elements_interpolate_at_their_nodes():
    def data(points, _=None):
        return np.sin(5 * points[:, 0] + 3 * points[:, 1])

    constraints = api.Constraints(api.make_space(api.make_grid(2, 2), "cubic-Lagrange"))
    constraints.data(constraints.value(), 2, data)
    made = constraints.map()
    nodes = np.array([(3 * (e % 2) + f % 4, 3 * (e // 2) + f // 4) for e in range(4) for f in range(16)]) / 6
    on_rim = (nodes % 1 == 0).any(1)
    assert_allclose(made.offset, data(nodes) * on_rim, atol=1e-15)
    assert (made.sparse.data == 1).all()
    assert made.sparse.nnz == (~on_rim).sum()


def test_data_never_break_continuity_at_hanging_faces_of_unequal_degree():
    space = api.make_space(hanging_cube(), "Lagrange-3")
    space("set_bases", "Lagrange-4", *api.sized(api.ints([1, 4])))
    on_top, step = np.c_[0 * T + 0.5, T, 0 * T + 1], [1e-8, 0, 0]
    constraints = api.Constraints(space)
    condition = constraints.value()
    constraints.data(condition, 3, lambda points, _: polynomial(points))
    assert_allclose(
        any_field(constraints.map(), on_top + step)[0][:, 0],
        polynomial(on_top + step),
        atol=1e-11,
    )
    constraints.data(condition, 3, lambda points, _: np.sin(4 * points.sum(1)))
    made = constraints.map()
    assert_allclose(any_field(made, on_top - step)[0], any_field(made, on_top + step)[0], atol=1e-6)


def test_a_constant_outranks_data_at_a_corner():
    constraints = api.Constraints(api.make_space(api.make_grid(2, 2), "Lagrange-3"))
    constraints.data(constraints.value("ymax"), 2, lambda points, _: np.ones(len(points)))
    constraints.value("xmin")
    made = constraints.map()
    assert_allclose(any_field(made, [[0, 1], [0.25, 1], [1, 1]])[0].ravel(), [0, 1, 1], atol=1e-14)
    assert made.warnings == ""


def test_a_condition_that_is_left_no_freedom_earns_a_warning():
    constraints = api.Constraints(api.make_space(api.make_grid(2, 2), "Lagrange-4"))
    constraints.value(order=1)
    constraints.derivative("xmax", 1.0)
    assert 'boundary condition 1 on "xmax" is missed' in constraints.map().warnings


def test_a_combination_holds_and_leaves_the_other_free():
    constraints = api.Constraints(api.make_space(api.make_grid(2, 2), "Lagrange-3", components=2))
    constraints.boundary("combination", "xmin", *api.sized(api.reals([2, -1])), 3.0)
    made = constraints.map()
    assert made.shape[1] == 2 * 25 - 5
    assert_allclose(any_field(made, SIDES[0], 2)[0] @ [2, -1], 3, atol=1e-13)


def sliding(space, group=None, angle=40.0):
    constraints = api.Constraints(space)
    constraints("add_sliding_wall", None, group, angle)
    return constraints.map()


@pytest.mark.parametrize(
    ("use", "continuity", "along"),
    [("Lagrange-3", 0, 7), ("Legendre-3", 0, 7), ("Bezier-4", 1, 8)],
)
def test_a_sliding_wall_is_exact_on_flat_sides_and_stops_at_corners(use, continuity, along):
    made = sliding(api.make_space(api.make_grid(3, 3), use, continuity, 2))
    assert made.shape[1] == 2 * along * along - 4 * along
    assert_allclose((any_field(made, RIM, 2)[0] * NORMALS).sum(1), 0, atol=1e-12)


def fan(angles, closed):
    ring, count = np.c_[np.cos(angles), np.sin(angles)], len(angles)
    cells = [(count, k, (k + 1) % count) for k in range(count if closed else count - 1)]
    return ring, api.make_mesh(np.vstack([ring, [0, 0]]), api.TRIANGLE, cells)


def test_a_field_slides_along_a_faceted_circle_unless_its_vertices_count_as_corners():
    ring, mesh = fan(np.arange(16) * np.pi / 8, closed=True)
    space = api.make_space(mesh, "Lagrange-2", components=2)
    made = sliding(space)
    assert made.shape[1] == 2 + 16
    assert_allclose((any_field(made, ring, 2)[0] * ring).sum(1), 0, atol=1e-12)
    assert sliding(space, angle=20.0).shape[1] == 2


def test_a_sliding_wall_is_smooth_across_a_rotational_period():
    _, mesh = fan(np.linspace(0, np.pi / 2, 5), closed=False)
    mesh(
        "add_periodicity",
        *api.sized(np.zeros(2)),
        *api.sized(api.reals([0, -1, 1, 0])),
        1,
    )
    assert sliding(api.make_space(mesh, "Lagrange-2", components=2)).shape[1] == 4


def test_a_field_slides_along_the_edges_of_a_box_with_hanging_faces():
    made = sliding(api.make_space(hanging_cube(), "Lagrange-3", components=3))
    along_edge = any_field(made, np.c_[T, 0 * T, 0 * T], 3)[0]
    assert_allclose(along_edge[:, 1:], 0, atol=1e-12)
    assert abs(along_edge[:, 0]).max() > 0.1
    assert_allclose(any_field(made, np.c_[T, T[::-1], 0 * T + 1], 3)[0][:, 2], 0, atol=1e-12)


def test_a_pyramid_takes_a_normal_derivative_although_its_apex_is_flat():
    corners = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0.5, 0.5, 1]]
    constraints = api.Constraints(api.make_space(api.make_mesh(corners, api.PYRAMID, range(5)), "Lagrange-3"))
    constraints.data(constraints.value(), 3, lambda points, _: points @ [1, 2, 3])
    constraints.data(constraints.derivative(), 3, lambda _, normals: normals @ [1, 2, 3])
    assert_allclose(any_field(constraints.map(), [[0.5, 0.4, 0.3]])[0], 2.2, atol=1e-10)


def test_a_partly_joined_face_is_left_out_with_a_warning():
    points = [[0, 0], [1, 0], [1, 2], [0, 2], [1, 0], [2, 0], [2, 1], [1, 1]]
    constraints = api.Constraints(
        api.make_space(api.make_mesh(points, api.QUADRILATERAL, range(8), True), "Lagrange-3")
    )
    constraints.value()
    assert "partly joined: face 1 of element 0" in constraints.map().warnings

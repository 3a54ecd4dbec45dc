"""Inverted elements, cracks and short periods are named; sound meshes that resemble them are not."""

import itertools

import numpy as np
import pytest

# The corners of the unit box that each element of a box has, as binary numbers zyx.
PATTERNS = {
    "line": ["01"],
    "triangle": ["013", "023"],
    "quadrilateral": ["0132"],
    "tetrahedron": ["0137", "0157", "0237", "0267", "0457", "0467"],
    "hexahedron": ["01324576"],
    "wedge": ["013457", "023467"],
}
MIRRORED = {
    "line": [1, 0],
    "triangle": [0, 2, 1],
    "quadrilateral": [2, 1, 0, 3],
    "tetrahedron": [0, 2, 1, 3],
    "hexahedron": [0, 4, 5, 1, 3, 7, 6, 2],
    "wedge": [3, 4, 5, 0, 1, 2],
    "pyramid": [2, 1, 0, 3, 4],
}
DIMENSION = {"line": 1, "triangle": 2, "quadrilateral": 2, "tetrahedron": 3, "hexahedron": 3, "wedge": 3}
SHAPES = list(PATTERNS)
PLACES = [(1, 0), (1e-9, 0), (1e9, 3), (1, 1e6)]


def block(shape, cells, low=0.0, high=1.0):
    """The shape of a box's elements, and the positions of each one's corners."""
    d = DIMENSION[shape]
    cells = np.broadcast_to(cells, d)
    local = np.array([[[int(c) >> i & 1 for i in range(d)] for c in pattern] for pattern in PATTERNS[shape]])
    boxes = np.array(list(np.ndindex(*cells)))
    x = (boxes[:, None, None] + local).reshape(-1, *local.shape[1:]) / cells
    return shape, low + x * np.subtract(high, low)


def moved(part, function):
    return part[0], function(part[1].copy())


def with_vertex_moved(part, old, new):
    return moved(part, lambda x: np.where(np.isclose(x, old).all(-1, keepdims=True), new, x))


def lifted(x):
    return np.concatenate([x, np.zeros((*x.shape[:-1], 3 - x.shape[-1]))], axis=-1)


def on_a_sphere(x):
    x = lifted(x - 0.5)
    x[..., 2] = 2
    return x / np.linalg.norm(x, axis=-1, keepdims=True)


def turn(angle, d):
    matrix = np.eye(d)
    matrix[:2, :2] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
    return matrix


def polar(x):
    x = x.copy()
    x[..., 0], x[..., 1] = x[..., 0] * np.cos(x[..., 1]), x[..., 0] * np.sin(x[..., 1])
    return x


@pytest.fixture
def weld(ensmap):
    """Makes a mesh of parts, with its vertices shuffled and half its elements mirrored. With a `place`,
    a scale and an offset, it is turned too."""

    def make(*parts, place=None, **options):
        random = np.random.default_rng(1)
        every = np.vstack([x.reshape(-1, x.shape[-1]) for _, x in parts])
        _, first, index = np.unique(every.round(10) + 0.0, axis=0, return_index=True, return_inverse=True)
        order = random.permutation(len(first))
        points, index = every[first[order]], np.argsort(order)[index.ravel()]
        if place:
            rotation = np.linalg.qr(random.normal(size=(points.shape[1],) * 2))[0]
            points = place[0] * (points @ rotation + place[1])
        elements = []
        for shape, x in parts:
            own, index = np.split(index, [x.shape[0] * x.shape[1]])
            own = own.reshape(x.shape[:2])
            elements.append(
                (shape, np.where(random.random((len(own), 1)) < 0.5, own, own[:, MIRRORED[shape]]))
            )
        return ensmap.Mesh(points, elements, **options)

    return make


def curved(ensmap, mesh, shape, function, n=3):
    """Gives every element the Lagrange interpolant of a function of its straight positions."""
    d = DIMENSION[shape]
    simplex = {"triangle": 2, "wedge": 2, "tetrahedron": 3}.get(shape, 1)
    nodes = np.array([e[::-1] for e in np.ndindex(*[n] * d) if sum(e[::-1][:simplex]) < n]) / (n - 1)
    count = mesh.n_elements
    x = mesh.positions(np.repeat(range(count), len(nodes)), np.tile(nodes, (count, 1)))
    result = ensmap.Mesh(function(mesh.vertices().copy()), mesh.elements())
    result.set_geometry(ensmap.Basis(f"Lagrange-{n}", shape), range(count), function(x))
    return result


def only_warning(mesh):
    (warning,) = mesh.warnings
    return warning


# ---- Inverted and overlapping elements ----


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("shape", SHAPES)
def test_numbering_either_way_round_is_sound(weld, shape, place):
    part = moved(block(shape, 4), lambda x: x + 0.04 * np.sin(40 * x + 70 * np.roll(x, 1, -1)))
    assert weld(part, place=place).warnings == []
    assert weld(moved(part, lifted), place=place).warnings == []


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_vertex_that_is_moved_past_its_neighbours_is_noticed(weld, shape, place):
    part = with_vertex_moved(block(shape, 4), 0.5, [0.85, 0.55, 0.52][: DIMENSION[shape]])
    for each in part, moved(part, lifted):
        assert any("inverted" in w or "twisted" in w for w in weld(each, place=place).warnings)


@pytest.mark.parametrize("widths", [[1e-7, 1, 1], [1e-5, 1e-5, 1], [1e-4, 1e-4, 1], [1e-3, 1e-6, 1]])
@pytest.mark.parametrize("shape", SHAPES[3:])
def test_solids_that_are_too_thin_for_single_precision_are_judged_alike(weld, shape, widths):
    part = block(shape, 4)
    for each, is_sound in (part, True), (with_vertex_moved(part, 0.5, [0.85, 0.55, 0.52]), False):
        warnings = weld(moved(each, lambda x: x * widths), place=(1, 0)).warnings
        assert any("inverted" in w or "twisted" in w for w in warnings) != is_sound


@pytest.mark.parametrize("shape", SHAPES)
def test_a_layer_that_is_folded_back_overlaps_its_neighbours(ensmap, weld, shape):
    """No Jacobian changes sign here."""

    def fold(x):
        x[..., 0] = np.interp(x[..., 0], [0, 1 / 3, 2 / 3, 1], [0, 0.6, 0.4, 1])
        return x

    straight = weld(moved(block(shape, 3), fold), place=(1, 0))
    for mesh in straight, curved(ensmap, straight, shape, lambda x: x + 0.02 * np.roll(x, 1, -1) ** 2):
        assert "both lie on one side of face" in only_warning(mesh)


def test_the_inverted_element_is_named_first_on_any_number_of_threads(ensmap):
    grid = ensmap.Mesh.grid([200, 200])
    ((_, squares),) = grid.elements()
    triangles = squares[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    points = grid.vertices().copy()
    points[triangles[40100, 1]] += [-0.6 / 200, 0.6 / 200]  # Just across the diagonal.
    for threads in 1, 2:
        mesh = ensmap.Mesh(points, {"triangle": triangles}, context=ensmap.Context(threads=threads))
        assert only_warning(mesh).startswith("element 40100 overlaps element ")


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_an_element_that_is_listed_twice_overlaps_itself(weld, shape):
    part = block(shape, 3)
    assert "listed twice" in only_warning(weld(part, (shape, part[1][[len(part[1]) // 2]])))


def test_a_triangle_that_is_turned_over_on_a_sphere_is_noticed(weld):
    part = block("triangle", 4)
    assert weld(moved(part, on_a_sphere)).warnings == []
    assert "overlaps" in only_warning(weld(moved(with_vertex_moved(part, 0.5, [0.65, 0.35]), on_a_sphere)))


def test_a_quadrilateral_must_be_convex_but_may_have_a_straight_corner(ensmap):
    def warnings(corner):
        return ensmap.Mesh([[0, 0], [1, 0], corner, [0, 1]], {"quadrilateral": [[0, 1, 2, 3]]}).warnings

    assert warnings([0.333333, 0.666666]) == []
    assert (
        "element 0 is partly inverted: its Jacobian changes sign near (0.4, 0.4)" in warnings([0.4, 0.4])[0]
    )


def test_a_hexahedron_may_invert_between_sound_corners(ensmap):
    """Its section at height z is the base times diag(1 - a z, 1 - b z), so J < 0 between 1 / a and 1 / b."""
    base = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])
    for a, b in (1.5, 3), (2.3, 3.5):
        mesh = ensmap.Mesh([*base, *(base * [1 - a, 1 - b, 0] + [0, 0, 1])], {"hexahedron": [range(8)]})
        assert "partly inverted" in only_warning(mesh)
    assert ensmap.Mesh([*base, *(base @ turn(2, 3) + [0, 0, 1])], {"hexahedron": [range(8)]}).warnings == []


@pytest.mark.parametrize("n", [3, 5])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_curved_element_inverts_when_its_middle_node_passes_the_quarter_point(ensmap, weld, shape, n):
    """x + a x (1 - x) has the slope 1 - a at x = 1."""

    def warp(a):
        def function(x):
            x[:, 0] += a * x[:, 0] * (1 - x[:, 0])
            return x

        return function

    mesh = weld(block(shape, 1))
    for embed in np.array, lifted:
        for a in 0.5, 1:
            assert curved(ensmap, mesh, shape, lambda x, a=a, f=embed: f(warp(a)(x)), n).warnings == []
        bad = curved(ensmap, mesh, shape, lambda x, f=embed: f(warp(1.1)(x)), n)
        assert "partly inverted" in only_warning(bad)


def test_collapsed_and_mixed_shapes_are_sound(weld):
    _, cube = block("hexahedron", 1)
    faces = [[0, 3, 7, 4], [1, 2, 6, 5], [0, 1, 5, 4], [3, 2, 6, 7], [0, 1, 2, 3], [4, 5, 6, 7]]
    pyramids = np.array([[*cube[0, face], [0.5, 0.5, 0.5]] for face in faces])
    halves = pyramids[0][[[0, 1, 2, 4], [0, 2, 3, 4]]]
    parts = ("pyramid", pyramids[1:]), ("tetrahedron", halves), ("hexahedron", cube + np.array([1, 0, 0]))
    for place in PLACES:
        assert weld(*parts, place=place).warnings == []
    for shape in "quadrilateral", "hexahedron":
        d = DIMENSION[shape]
        disc = moved(block(shape, [2, 8, 2][:d], 0, [1, 2 * np.pi, 1][:d]), polar)
        assert weld(disc, place=(1, 0)).warnings == []


@pytest.mark.parametrize("system", ["cylindrical", "spherical", "prolate", "oblate"])
def test_a_system_of_coordinates_neither_makes_a_fold_nor_hides_one(weld, system):
    part = block("hexahedron", 4, 0.2, 1.2)
    for new, is_sound in ([0.75, 0.72, 0.7], True), ([1.1, 0.72, 0.7], False):
        mesh = weld(with_vertex_moved(part, 0.7, new))
        mesh.set_coordinate_system(system)
        assert (mesh.warnings == []) == is_sound


def test_surfaces_and_curves_may_turn_sharply_branch_and_close(ensmap, weld):
    sheet = block("quadrilateral", 3)

    def leaf(angle):
        return moved(sheet, lambda x: lifted(x)[..., [0, 2, 1]] @ turn(angle, 3))

    assert weld(leaf(0), leaf(0.02), place=(1, 0)).warnings == []
    assert weld(leaf(0), leaf(2), leaf(4), place=(1, 0)).warnings == []
    flat_tetrahedron = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0.3, 0.3, 0.02]]
    assert (
        ensmap.Mesh(flat_tetrahedron, {"triangle": list(itertools.combinations(range(4), 3))}).warnings == []
    )
    assert ensmap.Mesh([[0, 0], [1, 0], [0, 0.01]], {"line": [[0, 1], [1, 2], [2, 0]]}).warnings == []
    assert ensmap.Mesh([0.0, 1, 2, 3], {"line": [[0, 1], [1, 2], [1, 3]]}).warnings == []
    for shape in "line", "quadrilateral":

        def rolled(x):
            return np.c_[np.cos(4 * x[:, 0]), np.sin(4 * x[:, 0]), x[:, 1:]]

        assert curved(ensmap, weld(block(shape, 1)), shape, rolled, 6).warnings == []


# ---- Cracks ----


def rings(inner, outer, shapes, embed=polar):
    """Two layers of a sector, with so many elements round the circle where they meet."""
    d = DIMENSION[shapes[0]]
    return [
        moved(block(shape, [1, cells, 1][:d], [r, 0, 0][:d], [r + 1, 1.5, 1][:d]), embed)
        for shape, cells, r in zip(shapes, (inner, outer), (1, 2), strict=True)
    ]


@pytest.mark.parametrize("join", ["shared", "touching"])
@pytest.mark.parametrize("counts", [(4, 8), (8, 4), (3, 12), (4, 6), (6, 4), (7, 5)])
@pytest.mark.parametrize(
    "shapes",
    [("quadrilateral",) * 2, ("triangle", "quadrilateral"), ("hexahedron",) * 2, ("tetrahedron", "wedge")],
)
def test_two_meshes_of_one_curve_or_surface_leave_a_crack(weld, shapes, counts, join):
    for place in PLACES:
        assert "lie along one" in only_warning(weld(*rings(*counts, shapes), join=join, place=place))


@pytest.mark.parametrize("counts", [(2, 4), (2, 3)])
@pytest.mark.parametrize("shape", ["triangle", "hexahedron"])
def test_curved_elements_that_only_approximate_one_circle_leave_a_crack(ensmap, weld, shape, counts):
    mesh = curved(ensmap, weld(*rings(*counts, [shape] * 2, np.array)), shape, polar)
    assert any(words in only_warning(mesh) for words in ("lie along one", "touch but share no"))


@pytest.mark.parametrize("counts", [(4, 8), (8, 4)])
def test_a_crack_may_be_wider_than_the_layers_beside_it(weld, counts):
    layers = rings(*counts, ["quadrilateral"] * 2, lambda x: polar(x * [0.01, 1] + [0.98, 0]))
    assert "lie along one curve" in only_warning(weld(*layers))


def test_vertices_that_hang_on_a_surface_in_space_leave_a_crack(weld):
    parts = block("quadrilateral", [1, 2], 0, [0.5, 1]), block("quadrilateral", [2, 4], [0.5, 0], 1)
    assert "lie along one curve" in only_warning(weld(*(moved(part, on_a_sphere) for part in parts)))


@pytest.mark.parametrize("shape", ["hexahedron", "tetrahedron"])
def test_triangles_against_a_warped_face_leave_a_crack(weld, shape):
    """The tetrahedra of the two sides cut the face along different diagonals."""
    left = moved(block(shape, 1), lambda x: x * [1, -1, 1] + [0, 1, 0])
    parts = [
        with_vertex_moved(p, 1, [1.2, 1, 1]) for p in (left, block("tetrahedron", 1, [1, 0, 0], [2, 1, 1]))
    ]
    assert "lie along one surface" in only_warning(weld(*parts, place=(1, 0)))


@pytest.mark.parametrize("shape", SHAPES[1:])
@pytest.mark.parametrize("counts", [(4, 4), (4, 7)])
def test_notches_cusps_and_thin_gaps_are_sound(weld, shape, counts):
    d = DIMENSION[shape]

    def lip(cells, side, opening):
        def function(x):
            x[..., 1] = side * (x[..., 1] + opening(x[..., 0]))
            return x

        return moved(block(shape, [cells, 2, 2][:d]), function)

    for opening in lambda t: 0.02 * t, lambda t: 0.1 * t * t, lambda t: 0.1 * t * (1 - t), lambda t: 0.002:
        assert weld(lip(counts[0], 1, opening), lip(counts[1], -1, opening), place=(1, 0)).warnings == []


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_thin_bodies_and_boxes_that_meet_at_their_corners_are_sound(weld, shape):
    d = DIMENSION[shape]
    board = [block(shape, 1, k, np.add(k, 1)) for k in np.ndindex(*[3] * d) if sum(k) % 2 == 0]
    assert weld(*(moved(part, lambda x: x * [1, 0.1, 1][:d]) for part in board), place=(1, 0)).warnings == []
    lens = [
        [[0, 0], [1, 0], [0.5, 0.02]],
        [[0, 0], [0.5, 0.02], [0.5, 0.05]],
        [[1, 0], [0.5, 0.05], [0.5, 0.02]],
    ]
    assert weld(("triangle", np.array(lens))).warnings == []


@pytest.mark.parametrize("shape", SHAPES)
def test_touching_that_joins_nothing_is_noticed(weld, shape):
    mesh = weld(
        block(shape, 2), moved(block(shape, 2), lambda x: x + np.eye(x.shape[-1])[0] * 1.05), join="touching"
    )
    assert "joins nothing" in only_warning(mesh)
    assert mesh.refine().warnings == []


# ---- Periods ----


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_a_periodic_side_that_matches_in_part_is_noticed(weld, shape):
    d = DIMENSION[shape]
    dented = with_vertex_moved(block(shape, 4), [1, 0.5, 0.5][:d], [0.97, 0.5, 0.5][:d])
    for part in dented, moved(dented, lifted):
        mesh = weld(part)
        mesh.add_periodicity(np.eye(mesh.dimension)[0])
        assert "a periodic side matches only in part" in only_warning(mesh)


def test_two_motions_may_share_a_side(ensmap):
    bricks = ensmap.Mesh.grid([4, 4])
    for translation in [1, 0], [0.5, 1], [-0.5, 1]:
        bricks.add_periodicity(translation)
    assert bricks.warnings == []
    assert len(bricks.boundary()) == 0


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("period", [0.5, 0.3])
def test_a_translation_that_is_too_short_is_refused(ensmap, weld, shape, period):
    for part in block(shape, 4), moved(block(shape, 4), lifted):
        mesh = weld(part)
        mesh.add_periodicity(period * np.eye(mesh.dimension)[0])
        with pytest.raises(ensmap.Error, match="too short"):
            mesh.finish()


def test_ends_of_lines_that_point_the_same_way_are_refused(ensmap):
    mesh = ensmap.Mesh([0, 0.5, 1, 1.5], {"line": [[0, 1], [2, 3]]})
    mesh.add_periodicity([1])
    with pytest.raises(ensmap.Error, match="points the same way"):
        mesh.finish()


@pytest.mark.parametrize("shape", SHAPES[1:])
def test_a_rotation_that_is_too_short_is_refused(ensmap, weld, shape):
    d = DIMENSION[shape]
    sector = moved(block(shape, [2, 4, 1][:d], [1, 0, 0][:d], [2, 1, 1][:d]), polar)
    sound, short = weld(sector), weld(sector)
    sound.add_periodicity(rotation=turn(1, d))
    assert sound.warnings == []
    short.add_periodicity(rotation=turn(0.5, d))
    with pytest.raises(ensmap.Error, match="points the same way, so the period is too short"):
        short.finish()


def test_a_mirror_may_lay_a_mesh_on_itself(ensmap):
    mesh = ensmap.Mesh.grid([2, 2])
    mesh.add_periodicity([1, 0], [[-1, 0], [0, 1]])
    assert ensmap.Map(ensmap.Space(mesh, "linear-Lagrange")).shape[1] == 9 - 3

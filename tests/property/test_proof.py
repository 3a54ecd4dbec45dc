"""A map holds the fields that its rules admit, and says so where its space is of little use."""

import itertools
import json

import campaign
import numpy as np
import pytest
from campaign import block, model_of


@pytest.fixture
def make(ensmap, tmp_path):
    def generate(model, data=None):
        (tmp_path / "model.json").write_text(json.dumps(model))
        if data is None:
            return ensmap.Map.from_model(tmp_path / "model.json")
        constraints = ensmap.Constraints.read(tmp_path / "model.json")
        for group, function in data.items():
            constraints.set_boundary_data(constraints.add_boundary_value(group), function)
        return ensmap.Map(constraints)

    return generate


def at(position, value, component=1):
    return {"terms": [{"position": position, "component": component}], "equals": value}


def listed(vertices, shape, elements, **keys):
    return {
        "vertices": np.asarray(vertices).tolist(),
        "elements": [{"shape": shape, "vertices": elements}],
        **keys,
    }


def fan(count):
    """So many quadrilaterals round vertex 1."""
    angles = np.pi * np.arange(2 * count) / count
    rim = np.c_[np.cos(angles), np.sin(angles)] * np.c_[1 + 0.4 * (np.arange(2 * count) % 2)]
    quadrilaterals = [[1, 2 + 2 * k, 3 + 2 * k, 2 + (2 * k + 2) % (2 * count)] for k in range(count)]
    return listed(np.r_[[[0, 0]], rim], "quadrilateral", quadrilaterals)


def polygon(sides, height=None):
    """Triangles round the centre of a regular polygon, which may be raised to a cone."""
    angles = 2 * np.pi * np.arange(sides) / sides
    vertices = np.r_[[[0, 0]], np.c_[np.cos(angles), np.sin(angles)]]
    if height is not None:
        vertices = np.c_[vertices, np.r_[height, np.zeros(sides)]]
    return listed(vertices, "triangle", [[1, 2 + k, 2 + (k + 1) % sides] for k in range(sides)])


@pytest.mark.parametrize("order", [0, 1, 2])
@pytest.mark.parametrize("large", [at([0, 0], 1e10, 2), at([0, 0], 1e10), at([0.7, 0.6], 1e10)])
def test_a_large_constant_hides_no_conflict(ensmap, make, order, large):
    def model(second):
        constraints = [large, at([0.8, 0.9], 0), at([0.8, 0.9], second)]
        return model_of({"grid": {"cells": [3, 3]}}, order + 1, order, components=2, constraints=constraints)

    with pytest.raises(ensmap.InconsistentError, match=r"constraint 1 and constraint 2 conflict"):
        make(model(5))
    assert make(model(0)).shape[1] == 2 * (4 + order) ** 2 - 2


@pytest.mark.parametrize("order", [0, 1])
def test_a_tiny_constant_survives_beside_a_large_one(ensmap, make, order):
    constraints = [at([0, 0], 1e10), at([1, 1], 1e-10)]
    nu = make(model_of({"grid": {"cells": [4, 4]}}, order + 1, order, constraints=constraints))
    found = ensmap.Field(nu, np.zeros(nu.shape[1]))([[0, 0], [1, 1]]).ravel()
    np.testing.assert_allclose(found, [1e10, 1e-10], rtol=1e-12)


@pytest.mark.parametrize(("cells", "degree", "order"), [((5, 4), 4, 2), ((4, 4), 5, 2), ((3, 2, 2), 3, 1)])
def test_a_smooth_space_on_a_shaken_grid_holds_linear_fields(make, cells, degree, order):
    model = campaign.shaken(np.random.default_rng(3), [cells], degree, order)
    nu = make(model)
    assert campaign.holds_linear_fields(nu, model)
    assert nu.figure("reproduction_error") < 1e-8


@pytest.mark.parametrize(("left", "right"), [(31, 32), (40, 41), (17, 64)])
def test_a_locked_interface_keeps_one_line(make, left, right):
    (x, a), (y, b) = block([1, left], size=[0.5, 1]), block([1, right], [0.5, 0], [0.5, 1])
    mesh = listed(np.r_[x, y], "quadrilateral", a + (np.array(b) + len(x)).tolist(), join="touching")
    nu = make(model := model_of(mesh, 1, 0))
    assert nu.shape[1] == (left + 1) + (right + 1) + 2
    assert campaign.holds_linear_fields(nu, model)


def test_a_coordinate_that_a_period_forbids_is_left_out_quietly(make):
    mesh = {"grid": {"cells": [5, 4]}, "periodic": [{"translation": [1, 0]}]}
    nu = make(model_of(mesh, 3, 2))
    assert (nu.shape[1], nu.warnings) == (5 * 7, [])
    assert nu.figure("reproduction_error") < 1e-12


@pytest.mark.parametrize(("cells", "degree", "order"), [((3, 3), 5, 1), ((6, 6), 5, 2), ((7, 7), 3, 1)])
def test_the_condition_is_near_that_of_an_svd(make, cells, degree, order):
    nu = make(campaign.shaken(np.random.default_rng(5), [cells], degree, order, triangles=True))
    matrix = nu.matrix().toarray()
    exact = np.linalg.cond(matrix / np.linalg.norm(matrix, axis=0))
    assert exact / 10 < nu.figure("condition") < 3 * exact
    assert any("nearly dependent" in text for text in nu.warnings) == (nu.figure("condition") > 1e5)


@pytest.mark.parametrize(("degree", "locks"), [(1, True), (2, False)])
def test_tetrahedra_lock_a_hexahedron_unless_they_have_twice_its_degree(make, degree, locks):
    vertices, (cube,) = block([1, 1, 1])
    tetrahedra = [[10, 11, 12, 9], [10, 12, 13, 9]]
    mesh = listed(
        np.r_[vertices, [[0.5, 0.5, 2]], vertices[[4, 5, 7, 6]]], "hexahedron", [cube], join="touching"
    )
    mesh["elements"].append({"shape": "tetrahedron", "vertices": tetrahedra})
    bases = [{"use": "Bezier-2"}, {"use": f"Bezier-{degree + 1}", "elements": [2, 3]}]
    nu = make({"ensmap": 1, "mesh": mesh, "bases": bases})
    # The square keeps 3 freedoms, or all 4; the tetrahedra add their apex, and then 4 edges.
    assert nu.shape[1] == (7 + 1 if locks else 8 + 5)
    assert ["an interface locks: face 5 of element 0" in text for text in nu.warnings] == [True] * locks


@pytest.mark.parametrize("count", [3, 4, 5, 6])
def test_slopes_lock_at_an_extraordinary_vertex_in_element_coordinates(make, count):
    model = model_of(fan(count), 3, 1)
    assert not any("slopes lock" in text for text in make(model).warnings)
    model["continuity"][0]["coordinates"] = "element"
    assert ["slopes lock" in text and "vertex 0 " in text for text in make(model).warnings] == [True] * (
        count != 4
    )


@pytest.mark.parametrize("height", [0, 0.3])
def test_slopes_lock_at_the_tip_of_a_faceted_cone(make, height):
    warnings = make(model_of(polygon(5, height), 5, 1)).warnings
    assert ["slopes lock" in text and "vertex 0 " in text for text in warnings] == [True] * (height > 0)


@pytest.mark.parametrize(("sides", "order"), itertools.product([6, 16], [0, 1]))
def test_a_supported_rim_of_slight_corners_is_said_to_act_as_clamped(make, sides, order):
    nu = make(model_of(polygon(sides), 5, 1, constraints=[{"boundary": "all", "order": order}]))
    assert ["acts as a clamped one" in text for text in nu.warnings] == [True] * (sides == 16 and order == 0)


@pytest.mark.parametrize(("degree", "order"), [(1, 0), (3, 0), (3, 1)])
def test_data_that_contradict_a_period_or_each_other_are_named(make, degree, order):
    square = model_of({"grid": {"cells": [4, 3]}}, degree, order)
    ring = model_of({"grid": {"cells": [4, 3]}, "periodic": [{"translation": [1, 0]}]}, degree, order)
    (text,) = make(ring, {"ymin": lambda x: x[:, 0]}).warnings
    assert '"ymin" is missed' in text and "periodic motion 0" in text
    (text,) = make(square, {"ymin": lambda x: x[:, 0], "xmin": lambda x: 1 + x[:, 1]}).warnings
    assert '"ymin"' in text and '"xmin"' in text and "contradicts" in text
    assert make(ring, {"ymin": lambda x: np.sin(2 * np.pi * x[:, 0])}).warnings == []


@pytest.mark.parametrize(("degree", "order"), [(1, 0), (2, 0), (3, 1), (3, 2)])
def test_data_that_are_only_approximated_earn_no_warning(make, degree, order):
    model = model_of({"grid": {"cells": [2, 2, 1]}, "refine": [{"elements": [1]}]}, degree, order)
    assert (
        make(model, {"all": lambda x: np.sin(3 * x[:, 0]) * np.exp(x[:, 1]) + abs(x[:, 2] - 0.3)}).warnings
        == []
    )


def test_a_tolerance_that_is_set_to_the_default_is_not_raised(make):
    vertices, boxes = block([6, 6])
    vertices += 1e-8 * np.random.default_rng(1).uniform(-1, 1, vertices.shape)
    model = model_of(listed(vertices, "quadrilateral", boxes), 3, 1)
    assert any("coordinates are noisy" in text for text in make(model).warnings)
    assert not any(
        "coordinates are noisy" in text for text in make(model | {"solve": {"tolerance": 1e-9}}).warnings
    )


def test_the_proof_is_saved_with_the_map(ensmap, make, tmp_path):
    nu = make(campaign.shaken(np.random.default_rng(1), [(3, 3)], 5, 1, triangles=True))
    nu.save(tmp_path / "map.ensmap")
    again = ensmap.Map.load(tmp_path / "map.ensmap")
    assert again.figure("condition") == nu.figure("condition") > 1
    assert again.figure("reproduction_error") == nu.figure("reproduction_error")

"""The model file: what each key means, and what is said when it is wrong."""

import json

import numpy as np
import pytest


def model(mesh=None, use="linear-Lagrange", **keys):
    return {"ensmap": 1, "mesh": mesh or {"grid": {"cells": [2, 2]}}, "bases": [{"use": use}], **keys}


def parameters(cli, content):
    return cli.report("map", cli.write("m.json", content))["ensemble_parameters"]


def value(element, at, **keys):
    return {"terms": [{"element": element, "at": at, **keys}]}


LINE = {"vertices": [[0], [1], [4]], "elements": [{"shape": "line", "vertices": [[1, 2], [2, 3]]}]}
# The nodes of linear-Lagrange on the default mesh, row by row of the map.
NODES = np.array([(i + a, j + b) for j in (0, 1) for i in (0, 1) for b in (0, 1) for a in (0, 1)]) / 2
ON_BOUNDARY = (NODES != 0.5).any(axis=1)


def test_hedleys_example_gives_his_map(cli):
    nu, offset = cli.matrices(cli.examples / "hedley.json")
    assert nu.shape == (9, 6)
    assert nu @ [1, 1, 6, 1, 2, 2] + offset == pytest.approx([1, 3, 3, 5, -1, 1, 1, 20, -20])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_model_may_be_saved_as_people_save_it(cli, encoding):
    text = """// A comment with a " in it.
    {"ensmap": 1, "mesh": {"grid": {"cells": [2], "min": [-.5], "max": [+2.5D+00]},
     "groups": {"1.D0 €é": {"elements": [1]}}},
     "bases": [{"use": " LINEAR-lagrange "}], "solve": {"method": "Auto"}}"""
    report = cli.report("info", cli.write("my model.json", text.replace("\n", "\r\n").encode(encoding)))
    assert report["measure"] == pytest.approx(3)
    assert report["groups"][-1]["name"] == "1.D0 €é"
    assert cli.report("map", "my model.json")["ensemble_parameters"] == 3


def test_paths_are_relative_to_the_model(cli):
    assert (
        cli.report("map", cli.examples / "bracket.json")["elements"]
        == cli.report("info", cli.examples / "bracket.msh")["elements"]
    )


def test_a_table_may_hold_fractions(cli):
    thirds = {"name": "thirds", "monomial_coefficients": [["1/3", "-1/3"], [0, "1/3"]]}
    content = model(
        {"grid": {"cells": [1]}}, "thirds", define_bases=[thirds], parameters=[value(1, [0]), value(1, [1])]
    )
    assert cli.matrices(cli.write("m.json", content))[0] == pytest.approx(3 * np.eye(2))


def test_bases_may_come_from_a_fieldml_document(cli):
    cli.write("b.xml", "<element-bases><use-bases>quadratic-Lagrange</use-bases></element-bases>")
    assert parameters(cli, model(LINE, bases={"fieldml": "b.xml"})) == 5


def test_later_rules_for_bases_outrank_earlier_ones_and_the_rest(cli):
    mesh = {"grid": {"cells": [3]}, "groups": {"g": {"elements": [1, 2]}}}
    bases = [
        {"group": "g", "use": "Lagrange-3"},
        {"use": "Lagrange-2"},
        {"elements": [2], "use": "Lagrange-6"},
    ]
    assert cli.report("map", cli.write("m.json", model(mesh, bases=bases)))["element_parameters"] == 3 + 6 + 2


@pytest.mark.parametrize(
    ("rule", "ratio"),
    [
        ({}, 3),
        ({"coordinates": "element"}, 1),
        ({"coordinates": "element", "bias": 2}, 2),
        ({"coordinates": "arc-length"}, 3),
    ],
)
def test_continuity_coordinates_set_the_ratio_of_slopes(cli, rule, ratio):
    nu, _ = cli.matrices(cli.write("m.json", model(LINE, continuity=[{"order": 1, **rule}])))
    assert nu.shape == (4, 2)
    assert nu[3] - nu[2] == pytest.approx(ratio * (nu[1] - nu[0]))


def test_declared_interfaces_join_a_mesh_without_coordinates(cli):
    mesh = {
        "vertices": 8,
        "elements": [{"shape": "quadrilateral", "vertices": [[1, 2, 3, 4], [5, 6, 7, 8]]}],
        "interfaces": [{"a": [1, 2], "b": [2, 1], "origin": [1], "axes": [[-0.5]]}],
    }
    nu, _ = cli.matrices(cli.write("m.json", model(mesh)))
    assert nu.shape == (8, 6)
    assert nu[4] == pytest.approx(nu[3])
    assert nu[6] == pytest.approx((nu[1] + nu[3]) / 2)


def test_geometry_curves_an_element(cli):
    points = [[0, 0], [0.5, 0], [1, 0], [0, 1], [0.5, 2], [1, 1]]
    mesh = {
        "grid": {"cells": [1, 1]},
        "geometry": [{"use": "Lagrange-3,Lagrange-2", "coefficients": [points]}],
    }
    assert cli.report("info", cli.write("m.json", model(mesh)))["measure"] == pytest.approx(1 + 2 / 3)


def test_a_coordinate_system_makes_a_grid_a_ring(cli):
    mesh = {"grid": {"cells": [1, 4], "min": [1, 0], "max": [2, 3]}, "coordinate_system": "cylindrical"}
    assert cli.report("info", cli.write("m.json", model(mesh)), "--gauss", 4)["measure"] == pytest.approx(4.5)


def test_refining_one_element_leaves_two_hanging_nodes(cli):
    assert parameters(cli, model({"grid": {"cells": [1, 1]}, "refine": [{}, {"elements": [1]}]})) == 9 + 5 - 2


def test_a_rotation_makes_a_sector_periodic(cli):
    mesh = {"grid": {"cells": [2, 2]}, "periodic": [{"rotation": [[0, -1], [1, 0]], "vector": True}]}
    assert parameters(cli, model(mesh, components=2)) == 2 * 6  # The vector at the centre must vanish.


@pytest.mark.parametrize("group", [{"faces": [[1, 2]]}, {"element_faces": [[1, 3]]}])
def test_faces_are_named_by_vertices_or_by_element(cli, group):
    content = model(
        {"grid": {"cells": [2, 2]}, "groups": {"g": group}}, constraints=[{"boundary": "g", "equals": 5}]
    )
    nu, offset = cli.matrices(cli.write("m.json", content))
    assert nu.shape[1] == 7
    assert offset[:2] == pytest.approx([5, 5])


def test_boundary_data_may_be_a_polynomial(cli):
    data = {"monomials": [[0, 0], [1, 1]], "coefficients": [[1, 2], [0, -1]]}
    _, offset = cli.matrices(
        cli.write("m.json", model(components=2, constraints=[{"boundary": "all", "equals": data}]))
    )
    xy = NODES.prod(axis=1)
    assert offset.reshape(-1, 2)[ON_BOUNDARY] == pytest.approx(
        np.stack([1 + 2 * xy, -xy], axis=1)[ON_BOUNDARY]
    )


def test_boundary_data_may_be_values(cli):
    content = model(LINE, constraints=[{"boundary": "all", "equals": {"values": [7, 9]}}])
    assert cli.matrices(cli.write("m.json", content))[1][[0, 3]] == pytest.approx([7, 9])


def test_each_component_may_have_its_own_constant(cli):
    content = model(components=3, constraints=[{"boundary": "all", "component": [3, 1], "equals": [4, 2]}])
    nu, offset = cli.matrices(cli.write("m.json", content))
    assert nu.shape[1] == 9 + 2
    assert offset[[0, 2]] == pytest.approx([2, 4])


def test_a_normal_derivative_points_outwards(cli):
    content = model(
        {"grid": {"cells": [1], "max": [2]}},
        constraints=[{"boundary": "xmin", "kind": "normal-derivative", "equals": 3}],
    )
    nu, offset = cli.matrices(cli.write("m.json", content))
    assert (offset[0] - offset[1], nu[0, 0] - nu[1, 0]) == pytest.approx((6, 0))


@pytest.mark.parametrize(
    "condition", [{"kind": "sliding", "corner_angle": 30}, {"kind": "combination", "weights": [0, 2]}]
)
def test_a_wall_holds_one_direction(cli, condition):
    nu, _ = cli.matrices(
        cli.write("m.json", model(components=2, constraints=[{"boundary": "ymin", **condition}]))
    )
    assert nu.shape[1] == 18 - 3
    assert abs(nu[1::2][NODES[:, 1] == 0]).max() < 1e-14


FAULTS = [
    (model(contnuity=[]), 'unknown key "contnuity". Did you mean "continuity"?'),
    (model(ensmap=2, novelty=1), "ensmap: the model has version 2"),
    ({"mesh": {}}, '"ensmap" is missing'),
    ([1], "expected an object"),
    (model({"grid": {"cells": [2]}, "file": "a.msh"}), "mesh: give only one of"),
    (model({"file": "absent.msh"}), 'mesh.file: cannot read "absent.msh"'),
    (model({"file": "m.json"}), "mesh.file: m.json is not a mesh file"),
    (model({"grid": {"cells": [2.5]}}), "mesh.grid.cells[1]: expected a whole number"),
    (model({"grid": {"cells": [1000, 1000, 1000]}}), "mesh.grid: there would be more"),
    (model({"grid": {"cells": [2, 2]}, "refine": [{}] * 20}), "mesh.refine[13]: there would be more"),
    (model({"grid": {"cells": [2]}, "periodic": "file"}), "mesh.periodic: "),
    (
        model({**LINE, "vertices": [[0], [1, 2], [4]]}),
        "mesh.vertices[2]: the number of coordinates must be 1",
    ),
    (model({**LINE, "vertices": [[0], [1]]}), "mesh.elements[1].vertices[2][2]: there is no vertex 3"),
    (model({**LINE, "elements": [{"shape": "lien", "vertices": []}]}), 'Did you mean "line"?'),
    (model(bases=[{"use": "Lagrange-2", "elements": [0]}]), "counts from 1"),
    (model(bases=[{"use": "Lagrange-2", "elements": [1, 2, 4]}]), "bases: element 3"),
    (model(bases=[{"use": "Lagrange-2"}, {"use": "Lagrange-3"}]), "bases[2]: only one rule"),
    (model(bases=[{"use": "Lagrange-2", "group": "xmin"}]), "is a group of faces"),
    (
        model(continuity=[{"order": 3}]),
        "continuity[1].order: expected a whole number from -1 to 2, but found 3",
    ),
    (model(continuity=[{"order": 1, "bias": 2}]), "continuity[1]: bias and tension"),
    (
        model(constraints=[{"boundary": "xmn"}]),
        'constraints[1].boundary: the mesh has no group "xmn". Did you mean "xmin"?',
    ),
    (
        model(constraints=[{"boundary": "all", "weights": [1]}]),
        "constraints[1].weights: this key does not go",
    ),
    (model(constraints=[{"terms": []}]), "constraints[1].terms: the list is empty"),
    (
        model(parameters=[value(1, [0, 0]), value(1, [0])]),
        "parameters[2].terms[1].at: the number of coordinates must be 2",
    ),
    (model(parameters=[value(1, [0, 0], component=2)]), "there is no component 2"),
    (model(parameters=[value(1, [0, 0], weight="2")]), 'expected a number, but found the text "2"'),
    (model(parameters=[{"terms": [{"element": 1, "parameter": 5}]}]), "there is no element parameter 5"),
    (
        model(parameters=[{"terms": [{"position": [x, 0]}]} for x in (0, 1, 7, 0.5)]),
        "parameters[3].terms[1].position: ",
    ),
    (model(solve={"tolerance": 1}), "solve.tolerance: expected a number from"),
    ('{"ensmap": 1, "ensmap": 1}', "is given twice"),
    ('{"ensmap": 1,\n"mesh": {"grid": {"cells": [2,]}}}', "line 2: this is not valid JSON"),
    ('{"ensmap": 1e999}', "line 1: this is not valid JSON"),
    ('{"ensmap": [1,05]}', "not valid JSON"),
    ('{"a": ' + "[" * 100000, "nested more than 32 deep"),
    ("", "not valid JSON"),
    (b'{"a"\0\0\0', "not a text file"),
]


@pytest.mark.parametrize(("content", "words"), FAULTS, ids=[words for _, words in FAULTS])
def test_a_fault_is_named_with_its_place(cli, content, words):
    message = cli.refusal("map", cli.write("m.json", content))
    assert message.startswith("ensmap: m.json")
    assert words in message


def test_a_conflict_names_constraints_by_their_place_in_the_list(cli):
    content = model(constraints=[{"boundary": "xmin"}, {**value(4, [1, 1]), "equals": 1}, value(4, [1, 1])])
    message = cli.refusal("map", cli.write("m.json", content))
    assert "constraints[2]" in message and "constraints[3]" in message


@pytest.mark.parametrize(
    "value",
    ["[[1],[2]]", "[1,[2,[3]],4]", '[1,"0,",2,"[0"]', "[[],[1],{},null]", "[[1],]", "[,1]", "[1,,2]", "[1 2]"]
    + [
        "[[1][2]]",
        "[1[2]]",
        "[1:2]",
        "[[1},2]",
        '{"a":1,2}',
        '{"a":[1],[2]}',
        "{[1]}",
        "[tr ue]",
        "[-[1]]",
        "[1]} / /",
        "1,2",
    ],
)
def test_lists_of_numbers_are_held_to_the_grammar_of_json(cli, value):
    """The reader shortens them before the grammar is checked. Python's parser is the judge."""
    text = f'{{"ensmap": 1, "mesh": {value}}}'
    try:
        is_valid = bool(json.loads(text))
    except json.JSONDecodeError:
        is_valid = False
    assert ("not valid JSON" not in cli.refusal("map", cli.write("m.json", text))) == is_valid


def test_a_model_cut_anywhere_is_refused(cli):
    text = json.dumps(json.loads((cli.examples / "hedley.json").read_text()))
    for size in range(1, len(text), 71):
        assert "not valid JSON" in cli.refusal("map", cli.write("m.json", text[:size]))

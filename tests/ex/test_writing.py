"""Zinc reads the maps that we generate, and finds the same fields in them."""

import math
import subprocess

import numpy as np
import pytest


def elements_of(shape, vertices, elements, **more):
    return {"vertices": vertices, "elements": [{"shape": shape, "vertices": elements}], **more}


def model(mesh, use, order=0, **more):
    return {"ensmap": 1, "mesh": mesh, "bases": [{"use": use}], "continuity": [{"order": order}], **more}


HANGING = {"grid": {"cells": [3, 2]}, "refine": [{"elements": [2]}, {"elements": [3]}]}
RIM = [[math.cos(k * math.pi / 3), math.sin(k * math.pi / 3), 1] for k in range(6)]
CONE = elements_of("quadrilateral", [[0, 0, 0], *RIM], [[1, 1, (k + 1) % 6 + 2, k + 2] for k in range(6)])
TRIANGLES = elements_of("triangle", [[0, 0], [1, 0], [0, 1], [1.2, 1.1]], [[1, 2, 3], [2, 4, 3]])
SOLID = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]]
TETRAHEDRA = elements_of("tetrahedron", SOLID, [[1, 2, 3, 4], [2, 3, 4, 5], [3, 4, 5, 6]])
QUARTER = elements_of(
    "quadrilateral",
    [[1, 0], [2, 0], [1.5, 1.5], [0.7, 0.7], [0, 2], [0, 1]],
    [[1, 2, 3, 4], [4, 3, 5, 6]],
    periodic=[{"translation": [0, 0], "rotation": [[0, -1], [1, 0]], "vector": True}],
)
SQUARE = {"grid": {"cells": [2, 2]}}
MODELS = {
    "C1 hanging Hermite": model(HANGING, "cubic-Hermite", 1, components=3),
    "C1 hanging Bezier": model(HANGING, "cubic-Bezier", 1),
    "C0 hanging solids": model(
        {"grid": {"cells": [2, 1, 1]}, "refine": [{"elements": [1]}]}, "quadratic-Lagrange"
    ),
    "C2 spline": model({"grid": {"cells": [4, 3]}}, "cubic-monomial", 2),
    "apex": model(CONE, "cubic-Hermite"),
    "mixed directions": model(SQUARE, "cubic-Timmer, quadratic-Legendre"),
    "serendipity": model(SQUARE, "serendipity-3"),
    "Hermite serendipity": model(SQUARE, "cubic-Hermite-serendipity"),
    "discontinuous": model(TRIANGLES, "constant-monomial", -1),
    "cubic triangles": model(TRIANGLES, "cubic-Bezier", 1),
    "cubic tetrahedra": model(TETRAHEDRA, "cubic-Lagrange"),
    "wedge": model(elements_of("wedge", SOLID, [[1, 2, 3, 4, 5, 6]]), "quadratic-Bezier, cubic-Hermite"),
    "boundary value": model(SQUARE, "cubic-Lagrange", constraints=[{"boundary": "xmin", "equals": 2.5}]),
    "zero in an element": model(
        {"grid": {"cells": [3]}},
        "linear-Lagrange",
        constraints=[{"terms": [{"element": 1, "parameter": k}]} for k in (1, 2)],
    ),
    "turned components": model(QUARTER, "quadratic-Lagrange", components=2),
    "one component held": model(
        SQUARE, "linear-Lagrange", components=2, constraints=[{"boundary": "xmin", "component": 1}]
    ),
}


def written(ours, zinc, field, path, name="u", role=0):
    """Writes a field, and checks that Zinc and our own reader both find it in the file."""
    document, dimension = ours.new("ex_create", ours.context), np.zeros(1, int)
    ours.ex_add_field(document, name, field, role, 0, 0.0)
    ours.ex_write(document, path)
    ours.field_get_sizes(field, None, None, dimension, None, None)
    judge = zinc(path)
    assert judge.difference(ours, field, name, judge.elements(int(dimension[0]))) < 1e-12
    assert judge.check_document(ours, ours.read(path)) > 0
    return judge, document


def map_of(ours, cli, name):
    return ours.map_of_model(cli.folder / cli.write("model.json", MODELS[name]))


@pytest.mark.parametrize("name", MODELS)
def test_zinc_evaluates_our_fields(ours, zinc, cli, name):
    written(ours, zinc, ours.random_field(map_of(ours, cli, name)), cli.folder / "u.exf")


@pytest.mark.parametrize(
    "name", ["C1 hanging Hermite", "C1 hanging Bezier", "C0 hanging solids", "C2 spline", "apex"]
)
def test_the_map_itself_survives(ours, zinc, cli, name):
    nu = map_of(ours, cli, name)
    judge, _ = written(ours, zinc, ours.random_field(nu), cli.folder / "u.exf")
    assert judge.module.defineAllFaces() == 1
    before, after = (
        ours.new("audit_create", nu, 0),
        ours.new("audit_create_from_ex", ours.read(cli.folder / "u.exf"), "u", 1, 2),
    )
    for figure in ("parameters", "interfaces", "dependent_parameters"):
        assert ours.figure(after, figure) == ours.figure(before, figure), figure
    for figure in ("value_jump", "slope_jump", "curvature_jump")[
        : MODELS[name]["continuity"][0]["order"] + 1
    ]:
        assert ours.figure(after, figure) < 1e-11, figure


@pytest.mark.parametrize("seed", range(8))
def test_a_smooth_surface_with_hanging_faces_is_a_geometry(ours, zinc, cli, seed):
    """Random parameters crumple it, so that its edges curl."""
    nu = ours.map_of_model(cli.folder / cli.write("model.json", model(HANGING, "cubic-Hermite", 1)))
    written(
        ours, zinc, ours.random_field(nu, columns=3, seed=seed), cli.folder / "s.exf", "coordinates", role=1
    )
    values, structure = cli.report("info", "s.exf")["audits"]
    assert values["interfaces"] == ours.figure(ours.new("audit_create", nu, 0), "interfaces")
    assert values["value_jump"] < 1e-12 and values["slope_jump"] < 1e-9
    assert structure["parameters"] == 3 * ours.parameters(nu)


def test_hermite_parameters_sit_at_their_nodes_under_their_labels(ours, zinc, cli):
    nu = ours.map_of_model(cli.folder / cli.write("model.json", model(SQUARE, "cubic-Hermite", 1)))
    written(ours, zinc, ours.random_field(nu), cli.folder / "u.exf")
    text = (cli.folder / "u.exf").read_text()
    assert text.count("Node: ") == 9 and "#Values=4 (value,d/ds1,d/ds2,d2/ds1ds2)" in text


def test_groups_and_the_constant_term_reach_zinc(ours, zinc, cli):
    judge, _ = written(
        ours, zinc, ours.random_field(map_of(ours, cli, "boundary value")), cli.folder / "u.exf"
    )
    lines, nodes = judge.module.findMeshByDimension(1), judge.module.findNodesetByName("nodes")
    side = list(
        judge.each(
            judge.module.findFieldByName("xmin").castGroup().getMeshGroup(lines).createElementiterator()
        )
    )
    assert len(side) == 2
    for line in side:
        assert judge.evaluate("u", line, [[0.3]]) == pytest.approx(2.5)
    assert judge.module.findFieldByName("constant term").castGroup().getNodesetGroup(nodes).getSize() == 1
    assert {"name": "xmin", "faces": 2} in cli.report("info", "u.exf")["groups"]


def test_coupled_components_earn_a_warning(ours, zinc, cli):
    field = ours.random_field(map_of(ours, cli, "turned components"))
    _, document = written(ours, zinc, field, cli.folder / "u.exf")
    assert "act on several components" in ours.lines("ex_get_warnings", document)[0]


def test_the_fitted_ventricle(ours, zinc, cli):
    program = cli.program.parents[1] / "tests/example_ventricle"
    if not program.exists():
        pytest.skip("the examples are not built")
    subprocess.run([program, cli.examples / "guide_points.txt"], cwd=cli.folder, check=True)
    for surface in ("endocardium", "epicardium"):
        saved = cli.folder / f"ventricle_{surface}.ensmap"
        cli.report("ex", saved, "--field", "coordinates", "--out", surface)
        judge, field = zinc(cli.folder / surface / "model.exf"), ours.new("field_load", ours.context, saved)
        assert judge.difference(ours, field, "coordinates", judge.elements(2)) < 1e-12
        report = cli.report("info", f"{surface}/model.exf")
        assert report["boundary_faces"] == 4  # The rim alone: the apex is closed.
        assert report["audits"][0]["value_jump"] < 1e-10
        assert report["audits"][1]["parameters"] == ours.parameters(ours.new("field_get_map", field))


def test_ex_adds_a_map_to_the_file_that_gave_its_mesh(cli, zinc, files):
    cli.report(
        "ex", files / "strip.exnode", "--basis", "linear-Lagrange", "--values", "3,3,3,3,3,3", "--out", "out"
    )
    judge = zinc(cli.folder / "out/model.exf")
    assert [element.getIdentifier() for element in judge.elements(2)] == [7, 9]
    assert judge.module.findNodesetByName("nodes").getSize() == 6
    for name, value in (("u", 3), ("temperature", 27.5)):
        assert judge.evaluate(name, judge.elements(2)[1], np.array([[0.5, 0.2]])) == pytest.approx(value)

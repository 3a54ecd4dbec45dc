"""`ensmap eval`, on Hedley's example and on a grid."""

import math

import pytest

HEDLEY = ["--values", "1,1,6,1,2,2"]
# u = x y², by its values at the nodes of one biquadratic element on [0, 2] x [0, 1].
BOX = {
    "ensmap": 1,
    "mesh": {"grid": {"cells": [1, 1], "max": [2, 1]}},
    "bases": [{"use": "quadratic-Lagrange"}],
    "parameters": [{"terms": [{"position": [i, j / 2]}]} for j in range(3) for i in range(3)],
}
NODAL = [i * (j / 2) ** 2 for j in range(3) for i in range(3)]


@pytest.fixture
def box(cli):
    cli.write("U.csv", "".join(f"{value}\n" for value in NODAL))
    return lambda *more: ["eval", cli.write("box.json", BOX), *more, "--ensemble", "U.csv"]


def test_hedleys_parameters_are_the_values_and_slopes_that_he_chose(cli):
    points = cli.write("z.txt", "1\n5\n6\n7\n2\n")
    report = cli.report("eval", cli.examples / "hedley.json", points, *HEDLEY, "--gradient")
    assert [row[0] for row in report["values"]] == pytest.approx([1, 1, 6, 1, 3])
    assert report["gradients"][4] == pytest.approx([2])


def test_the_table_has_values_derivatives_and_distances(cli, box):
    done = cli.run(*box(cli.write("p.csv", "id;Y;X\n7;0,5;1,5\n"), "--gradient", "--hessian"))
    header, row = done.stdout.splitlines()
    assert header == "x,y,u,u_x,u_y,u_x_x,u_x_y,u_y_x,u_y_y,distance"
    assert [float(cell) for cell in row.split(",")] == pytest.approx(
        [1.5, 0.5, 0.375, 0.25, 1.5, 0, 1, 1, 3, 0], abs=1e-13
    )


def test_local_points_and_derivatives(cli, box):
    report = cli.report(*box(cli.write("p.txt", "1 0.75 0.5\n"), "--local", "--gradient", "--wrt", "element"))
    assert report["gradients"][0] == pytest.approx([0.5, 1.5])
    assert "line 2: the element is 1.5" in cli.refusal(
        *box(cli.write("p.txt", "1 0 0\n1.5 0 0\n"), "--local")
    )
    assert "no element 2" in cli.refusal(*box(cli.write("p.txt", "2 0 0\n"), "--local"))
    assert "outside element 1" in cli.refusal(*box(cli.write("p.txt", "1 0 1.5\n"), "--local"))


def test_a_point_outside_gets_its_distance_and_no_value(cli, box):
    points = cli.write("p.csv", "x,y\n1,1\n5,5\n2.1,1\n")
    report = cli.report(*box(points))
    assert report["values"] == [[pytest.approx(1)], [None], [None]]
    assert report["distances"] == pytest.approx([0, 5, 0.1])
    assert "2 of 3 points are outside" in report["warnings"][0]
    assert "line 3" in report["warnings"][0]
    assert cli.report(*box(points, "--reach", "0.5", "--out", "out"))["outside"] == 1
    values = [
        float(row.split(",")[2]) for row in (cli.folder / "out/values.csv").read_text().splitlines()[1:]
    ]
    assert values == pytest.approx([1, math.nan, 2], nan_ok=True)


def test_a_saved_map_serves_in_place_of_its_model(cli):
    cli.report("map", cli.examples / "hedley.json", "--save", "--out", "out")
    points = cli.write("z.txt", "6\n")
    assert cli.report("eval", "out/map.ensmap", points, *HEDLEY)["values"] == [[pytest.approx(6)]]
    assert "holds no values" in cli.refusal("eval", "out/map.ensmap", points, status=2)
    cli.write("cut.ensmap", (cli.folder / "out/map.ensmap").read_bytes()[:-9])
    assert "cut short" in cli.refusal("eval", "cut.ensmap", points, *HEDLEY)


def test_a_saved_field_needs_nothing_else(cli):
    saved = cli.examples.parents[1] / "tests/abi/version1/field.ensmap"
    report = cli.report("eval", saved, cli.write("p.txt", "1.5 0.3\n"))
    assert report["values"] == [pytest.approx([1.5, 2.25])]


def test_what_does_not_fit_is_named(cli, box):
    points = cli.write("p.txt", "1 0.5 3\n")
    assert "--columns" in cli.refusal(*box(points))
    assert cli.report(*box(points, "--columns", "1-2"))["values"] == [[pytest.approx(0.25)]]
    assert "has 2 numbers, but the map has 9" in cli.refusal("eval", "box.json", points, "--values", "1,2")
    assert "POINTS" in cli.refusal(*box(), status=2)
    assert "--out" in cli.refusal(*box("--vtu"), status=2)
    cli.refusal(*box(points, "--vtu", "--out", "out"))
    assert not (cli.folder / "out").exists()

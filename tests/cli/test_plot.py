"""`ensmap plot`: the shapes in its SVG are measured against the mathematics."""

import math
from xml.etree import ElementTree

import pytest

SVG = "{http://www.w3.org/2000/svg}"


def picture(cli, *arguments):
    cli.report("plot", *arguments, "--out", "out")
    return ElementTree.parse(cli.folder / "out/plot.svg").getroot()


def texts(root):
    return [text.text for text in root.iter(SVG + "text")]


def lines(path):
    """The points of each part of a path; none for the boxes of bars and backgrounds."""
    parts = [] if "h" in path.get("d") else path.get("d").replace("z", "").split("M")[1:]
    numbers = [[float(word) for word in part.split()] for part in parts]
    return [list(zip(part[::2], part[1::2], strict=True)) for part in numbers]


def areas(root):
    """Of each filled outline, in the order of painting."""

    def area(loop):
        return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(loop, loop[1:] + loop[:1], strict=True)) / 2

    filled = [lines(path) for path in root.iter(SVG + "path") if path.get("fill")]
    return [abs(sum(map(area, loops))) for loops in filled if loops]


def model(cli, cells, use, **more):
    return cli.write(
        "model.json", {"ensmap": 1, "mesh": {"grid": {"cells": cells}}, "bases": [{"use": use}], **more}
    )


def test_contours_of_a_paraboloid_enclose_the_areas_of_its_circles(cli):
    nodes = [(i / 2, j / 2) for j in range(3) for i in range(3)]
    source = model(
        cli, [1, 1], "quadratic-Lagrange", parameters=[{"terms": [{"position": x}]} for x in nodes]
    )
    values = ",".join(str((x - 0.5) ** 2 + (y - 0.5) ** 2) for x, y in nodes)
    square, *above = areas(picture(cli, source, "--values", values))
    assert len(above) == 9  # The levels 0.05 to 0.45, of which the first five are whole circles.
    for k, area in enumerate(above[:5], start=1):
        assert area / square == pytest.approx(1 - math.pi * 0.05 * k, abs=2e-3)


def test_the_graph_of_hedleys_field_passes_through_his_values(cli):
    root = picture(cli, cli.examples / "hedley.json", "--values", "1,1,6,1,2,2")
    ((curve,),) = [lines(path) for path in root.iter(SVG + "path") if path.get("stroke-width") == "2.2"]
    (left, one), (right, last) = curve[0], curve[-1]
    peak = min(curve, key=lambda point: point[1])
    assert last == one
    assert 1 + 6 * (peak[0] - left) / (right - left) == pytest.approx(6, abs=0.03)
    for x, y in curve:
        s = (1 + 6 * (x - left) / (right - left) - 5) / 2
        if s > 0:
            assert 1 + 5 * (one - y) / (one - peak[1]) == pytest.approx(1 + 20 * s - 20 * s * s, abs=0.01)


def test_each_basis_function_has_a_curve_and_a_jump_breaks_a_graph(cli):
    def curves(root):
        return [lines(path) for path in root.iter(SVG + "path") if path.get("stroke-width") == "2.2"]

    assert len(curves(picture(cli, cli.examples / "hedley.json", "--show", "functions"))) == 6
    steps = model(cli, [3], "constant-Lagrange", continuity=[{"order": -1}])
    assert len(curves(picture(cli, steps, "--values", "1,2,3"))[0]) == 3


def test_elements_outside_a_support_are_grey(cli):
    source = model(
        cli,
        [3, 3],
        "linear-Lagrange",
        parameters=[{"name": "hat", "terms": [{"position": [1 / 3, 1 / 3]}]}],
        solve={"underdetermined": "minimum-norm"},
    )
    root = picture(cli, source, "--functions", "1")
    assert sum(path.get("fill") == "#e9ebef" for path in root.iter(SVG + "path")) == 5
    assert "hat" in texts(root)


def test_in_a_large_mesh_a_function_is_shown_with_two_layers_around_it(cli):
    hat = {"name": "hat", "terms": [{"position": [0.5, 0.5]}]}
    source = model(
        cli, [20, 20], "linear-Lagrange", parameters=[hat], solve={"underdetermined": "minimum-norm"}
    )
    root = picture(cli, source, "--functions", "1")
    assert sum(path.get("fill") == "#e9ebef" for path in root.iter(SVG + "path")) == 6 * 6 - 4
    assert "hat (detail)" in texts(root)


def test_a_cube_seen_along_its_diagonal_is_a_hexagon_of_three_equal_faces(cli):
    elevation = math.degrees(math.atan(math.sqrt(0.5)))
    root = picture(
        cli, model(cli, [2, 2, 2], "linear-Lagrange"), "--show", "mesh", "--view", f"45,{elevation}"
    )
    points = [
        point
        for path in root.iter(SVG + "path")
        if path.get("fill")
        for loop in lines(path)
        for point in loop
    ]
    side = (max(y for _, y in points) - min(y for _, y in points)) / 2
    assert sum(areas(root)) == pytest.approx(1.5 * math.sqrt(3) * side**2, rel=1e-3)


def test_a_small_map_shows_its_entries_and_a_title_stays_text(cli):
    title = "<script>alert('&')</script>"
    root = picture(cli, cli.examples / "hedley.json", "--show", "sparsity", "--title", title)
    assert {title, "9 element parameters", "6 ensemble parameters", "−3", "−4"} <= set(texts(root))


def test_a_constant_field_and_marked_points_are_drawn(cli):
    points = cli.write("p.csv", "x,y\n0.5,0.5\n2,2\n")
    root = picture(cli, model(cli, [1, 1], "linear-Lagrange"), "--values", "0,0,0,0", "--points", points)
    assert len(areas(root)) == 1
    assert all(0 < float(dot.get("cx")) < float(root.get("width")) for dot in root.iter(SVG + "circle"))
    assert len(list(root.iter(SVG + "circle"))) == 2


def test_wrong_requests_are_named(cli):
    source = model(cli, [9, 9], "linear-Lagrange")
    assert "--out" in cli.refusal("plot", source, status=2)
    for options, status, words in [
        (["--show", "fields"], 2, '"fields"'),
        (["--show", "field"], 2, "--values"),
        (["--show", "functions"], 2, "100 basis functions"),
        (["--functions", "101"], 1, "no ensemble parameter 101"),
        (["--view", "3"], 2, "two angles"),
    ]:
        assert words in cli.refusal("plot", source, *options, "--out", "out", status=status)
    assert not (cli.folder / "out").exists()

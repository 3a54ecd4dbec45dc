"""What is left out of an EX file is named, and does not stop the rest."""

import pytest

LINEAR = "l.Lagrange, no modify, standard node based.\n #Nodes=2\n" + "".join(
    f" {k}. #Values=1\n  Value labels: value\n" for k in (1, 2)
)
VALUE = " x. #Values=1 (value)\n"


def declaration(name, number=1):
    role = "coordinate" if name.endswith("coordinates") else "field"
    return f"{number}) {name}, {role}, rectangular cartesian, real, #Components=1\n"


def nodes(name, values, first=1):
    header = f"!#nodeset nodes\nShape. Dimension=0\n#Fields=1\n{declaration(name)}{VALUE}"
    return header + "".join(f"Node: {k}\n {value}\n" for k, value in enumerate(values, first))


def elements(maps):
    """Two lines, under one header with a map for each field."""
    header = "!#mesh mesh1d, dimension=1\nShape. Dimension=1, line\n#Scale factor sets=0\n#Nodes=2\n"
    header += f"#Fields={len(maps)}\n"
    header += "".join(f"{declaration(name, k)} x. {text}" for k, (name, text) in enumerate(maps.items(), 1))
    return header + "Element: 1\n Nodes: 1 2\nElement: 2\n Nodes: 2 3\n"


START = "EX Version: 2\nRegion: /\n" + nodes("coordinates", [0, 1, 3])
SOUND = {"coordinates": LINEAR, "u": LINEAR}
FAULTS = {
    "a derivative that nodes lack": (nodes("t", [1, 2, 3]), LINEAR.replace(": value", ": d/ds1")),
    "a node without the field": (nodes("t", [1, 2]), LINEAR),
    "a value that is no number": (nodes("t", [1, "NaN", "********"]), LINEAR),
    "an unknown basis": (nodes("t", [1, 2, 3]), LINEAR.replace("l.Lagrange", "Fourier")),
    "a node that elements lack": (nodes("t", [1, 2, 3]), LINEAR.replace(" 2. #", " 7. #")),
    "two declarations": (nodes("t", [1, 2, 3]).replace("real", "integer"), LINEAR),
}


@pytest.mark.parametrize("last", [False, True])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_broken_field_is_named_and_the_others_are_read_and_written(cli, fault, last):
    at_nodes, its_map = FAULTS[fault]
    maps = {**SOUND, "t": its_map} if last else {"t": its_map, **SOUND}
    path = cli.write("a.exf", START + at_nodes + nodes("u", [5, 6, 8]) + elements(maps))
    for report in cli.report("info", path), cli.report("ex", path, "--out", "out"):
        (warning,) = report["warnings"]
        assert "a.exf, line " in warning and 'the field "t" is left out' in warning
    point = cli.write("point.txt", "2\n")
    for source in path, "out/model.exf":
        assert cli.report("info", source)["measure"] == pytest.approx(3)
        assert cli.report("eval", source, point, "--field", "u")["values"] == [[pytest.approx(7)]]
    assert "a.exf, line " in cli.refusal("eval", path, point, "--field", "t")


@pytest.mark.parametrize("fault", FAULTS)
def test_broken_coordinates_are_refused(cli, fault):
    at_nodes, its_map = FAULTS[fault]
    text = "EX Version: 2\nRegion: /\n" + at_nodes.replace("t, field", "coordinates, coordinate")
    assert "a.exf, line " in cli.refusal(
        "info", cli.write("a.exf", text + elements({"coordinates": its_map}))
    )


def test_groups_and_regions_that_the_mesh_lacks_are_named(cli):
    text = START + nodes("u", [5, 6, 8, 9]) + elements(SOUND)
    for name, members in ("end", "1"), ("apart", "4"), ("empty", ""):
        text += f"Group name: {name}\n!#nodeset nodes\nNode group:\n{members}\n"
    path = cli.write("a.exf", text + "Region: /other\n" + nodes("v", [1]))
    report = cli.report("info", path)
    groups, regions = report["warnings"]
    assert report["groups"] == [{"name": "end", "faces": 1}]
    assert groups.endswith(': "apart", "empty".') and regions.endswith(': "/other".')
    assert cli.report("info", path, "--region", "/")["warnings"] == [groups]


def test_each_of_many_unsupported_fields_is_named(cli):
    timed = (
        nodes(f"t{k}", [1]).replace("#Components=1", "#Components=1, time sequence=s") for k in range(150)
    )
    text = START + "Time sequence: s, size=1\n0\n" + "".join(timed) + elements({"coordinates": LINEAR})
    warnings = cli.report("info", cli.write("a.exf", text))["warnings"]
    assert all(f'"t{k}"' in warning for k, warning in zip(range(150), warnings, strict=True))


@pytest.mark.parametrize("together", [False, True])
def test_the_latest_of_many_appearances_counts(cli, together):
    names = [f"f{k}" for k in range(30)]
    text = START + "".join(nodes(name, [k, k, k]) for k, name in enumerate(names))
    text += nodes("f2", [100], 3) + nodes("f20", [200], 3)
    maps = dict.fromkeys(["coordinates", *names], LINEAR)
    text += elements(maps) if together else "".join(elements({name: LINEAR}) for name in maps)
    path, points = cli.write("a.exf", text), cli.write("points.txt", "0\n3\n")
    for k, at_end in (0, 0), (2, 100), (7, 7), (20, 200), (29, 29):
        assert cli.report("eval", path, points, "--field", f"f{k}")["values"] == [[k], [at_end]]

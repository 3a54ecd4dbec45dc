"""Gmsh files of every version and encoding, through the command line."""

import itertools
import shutil
import struct
import subprocess

import meshio
import numpy as np
import pytest

# The unit square as two triangles. The second is listed again for a second group, and the tags have gaps.
SQUARE = """$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
1 7 "côté gauche"
2 1 "plate"
2 2 "upper half"
$EndPhysicalNames
$Nodes
4
30 1 1 0
10 0 0 0
20 1.0D+00 0 0
4000 0 1 0
$EndNodes
$Elements
4
1 1 2 7 1 10 4000
2 2 2 1 1 10 20 30
3 2 2 1 1 10 30 4000
4 2 2 2 1 10 30 4000
$EndElements
"""
GROUPS = [
    {"name": "côté gauche", "faces": 1},
    {"name": "plate", "elements": 2},
    {"name": "upper half", "elements": 1},
]

PLATE = """
Point(1) = {0, 0, 0, 0.4}; Point(2) = {2, 0, 0, 0.4}; Point(3) = {2, 1, 0, 0.4}; Point(4) = {0, 1, 0, 0.4};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
Transfinite Curve{2, 4} = 4;
Periodic Curve{2} = {4} Translate{2, 0, 0};
Physical Surface("plate") = {1}; Physical Surface("again") = {1}; Physical Curve("ends") = {2, 4};
Mesh 2;
"""
FORMS = [
    (version, binary, parametric) for version in (2.2, 4.1) for binary in (0, 1) for parametric in (0, 1)
]


@pytest.fixture(scope="module")
def plates(tmp_path_factory):
    if not shutil.which("gmsh"):
        pytest.skip("needs gmsh")
    folder = tmp_path_factory.mktemp("plates")
    save = 'Mesh.MshFileVersion = {}; Mesh.Binary = {}; Mesh.SaveParametric = {}; Save "{}.msh";\n'
    script = PLATE + "".join(save.format(*form, "-".join(map(str, form))) for form in FORMS)
    script += save.format(4.0, 0, 0, "old") + "PartitionMesh 3;\n"
    script += "".join(save.format(4.1, binary, 0, f"parts-{binary}") for binary in (0, 1))
    (folder / "plate.geo").write_text(script)
    subprocess.run(["gmsh", "plate.geo", "-parse_and_exit"], cwd=folder, check=True, capture_output=True)
    return folder


def test_repeated_elements_count_once_and_physical_names_become_groups(cli):
    report = cli.report("info", cli.write("square.msh", SQUARE))
    assert (report["dimension"], report["elements"], report["groups"]) == (2, 2, GROUPS)
    assert report["measure"] == pytest.approx(1)


@pytest.mark.parametrize("order", "<>")
def test_binary_files_have_either_byte_order(cli, order):
    nodes = b"".join(struct.pack(order + "i3d", *node) for node in [(1, 0, 0, 0), (2, 3, 0, 0), (3, 0, 2, 0)])
    content = (
        b"$MeshFormat\n2.2 1 8\n" + struct.pack(order + "i", 1) + b"\n$EndMeshFormat\n$Nodes\n3\n" + nodes
    )
    content += (
        b"\n$EndNodes\n$Elements\n1\n" + struct.pack(order + "7i", 2, 1, 0, 1, 1, 2, 3) + b"\n$EndElements\n"
    )
    assert cli.report("info", cli.write("t.msh", content))["measure"] == pytest.approx(3)


@pytest.mark.parametrize("name", ["-".join(map(str, form)) for form in FORMS] + ["parts-0", "parts-1"])
def test_every_form_that_gmsh_writes_gives_the_same_mesh(cli, plates, name):
    peer = meshio.read(plates / "4.1-0-0.msh", "gmsh")
    count = len(peer.cells_dict["triangle"])
    report = cli.report("info", plates / f"{name}.msh")
    groups = {group["name"]: group.get("elements", group.get("faces")) for group in report["groups"]}
    assert (report["elements"], groups) == (count, {"plate": count, "again": count, "ends": 6})
    assert report["measure"] == pytest.approx(2)
    if "parts" not in name:
        assert (
            cli.report("map", plates / f"{name}.msh", "--periodic")["ensemble_parameters"]
            == len(peer.points) - 4
        )


def test_version_4_0_is_refused_with_the_cure(cli, plates):
    assert "-format msh41" in cli.refusal("info", plates / "old.msh")


@pytest.mark.parametrize("name", ["2.2-0-0", "2.2-1-0", "4.1-0-0", "4.1-1-0"])
def test_a_file_cut_anywhere_is_refused(cli, plates, name):
    content = (plates / f"{name}.msh").read_bytes()
    for size in np.linspace(0, content.index(b"$EndElements") + 5, 12, dtype=int):
        assert "cut.msh" in cli.refusal("info", cli.write("cut.msh", content[:size]))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("$Nodes\n4", "$Nodes\n1000000000", "line 11: the file announces 1000000000 nodes"),
        ("$Nodes\n4", "$Nodes\n3", 'line 15: expected "$EndNodes", but found "4000"'),
        ("$Elements\n4", "$Elements\n-4", "announces -4 elements"),
        ("30 1 1 0", "30 nan 1 0", 'line 12: expected a coordinate, but found "nan"'),
        ("30 1 1 0", "30 1,0 1 0", 'line 12: expected a coordinate, but found "1,0"'),
        ("30 1 1 0", "10 1 1 0", "node 10 is defined twice"),
        ("10 20 30", "10 20 31", "node 31, which the file does not define"),
        ("10 20 30", "10 20", "has 3 nodes"),
        ("2 2 2 1 1", "2 34 2 1 1", "line 20: elements of type 34"),
        ("2.2 0 8", "3.0 0 8", "version 3"),
        ("$EndElements", "$EndElements\n$NodeData\n1", 'has no "$EndNodeData"'),
    ],
)
def test_a_malformed_file_is_refused_with_its_cause(cli, old, new, words):
    assert words in cli.refusal("info", cli.write("bad.msh", SQUARE.replace(old, new)))


def test_a_name_for_both_elements_and_faces_means_what_its_place_needs(cli):
    cli.write("square.msh", SQUARE.replace("côté gauche", "plate"))
    model = {"ensmap": 1, "mesh": {"file": "square.msh"}, "bases": [{"group": "plate", "use": "Lagrange-2"}]}
    held = {**model, "constraints": [{"boundary": "plate"}]}
    assert cli.report("map", cli.write("m.json", held))["ensemble_parameters"] == 2
    smooth = {**model, "continuity": [{"group": "plate", "order": 1}]}
    assert "plate (faces)" in cli.refusal("map", cli.write("m.json", smooth))


# For each shape: its vertex count, edges and faces. A pyramid is a collapsed hexahedron.
PARTS = {
    "triangle": (3, "01 12 20", ""),
    "quad": (4, "01 12 23 30", ""),
    "tetra": (4, "01 02 03 12 13 23", "012 013 023 123"),
    "hexahedron": (8, "01 12 23 30 45 56 67 74 04 15 26 37", "0123 4567 0154 1265 2376 3047"),
    "wedge": (6, "01 12 20 34 45 53 03 14 25", "012 345 0143 1254 2035"),
}


def lagrange_dimensions(path):
    """Of the C0 spaces of degree 1 to 4, from the vertices, edges, faces and cells that meshio finds."""
    cells = meshio.read(path, "gmsh").cells
    top = max(block.dim for block in cells)
    parts = {name: set() for name in ["vertex", "edge", *PARTS]}
    for block in (block for block in cells if block.dim == top):
        shape = block.type.rstrip("0123456789")
        corners, edges, faces = PARTS[shape]
        for element in block.data[:, :corners].tolist():
            parts["vertex"].update(element)
            parts[shape].add(frozenset(element))
            for part in (edges + " " + faces).split():
                parts[{2: "edge", 3: "triangle", 4: "quad"}[len(part)]].add(
                    frozenset(element[int(c)] for c in part)
                )
    for n in range(4):
        triangle = n * (n - 1) // 2
        inside = [1, n, triangle, n**2, triangle * (n - 2) // 3, n**3, triangle * n]
        yield sum(count * len(found) for count, found in zip(inside, parts.values()))


def test_the_example_mesh_has_the_dimensions_that_its_parts_give(cli):
    path = cli.examples / "bracket.msh"
    for degree, expected in enumerate(lagrange_dimensions(path), 1):
        assert cli.report("map", path, "--basis", f"Lagrange-{degree + 1}")["ensemble_parameters"] == expected


def test_real_meshes_map_with_degree_1_to_4(cli, shared_data):
    paths = sorted(shared_data.glob("gmsh/*.msh"))
    counted = 0
    for path in paths:
        reports = [cli.report("map", path, "--basis", f"Lagrange-{n}") for n in range(2, 6)]
        found = [report["ensemble_parameters"] for report in reports]
        assert max(report["residual"] for report in reports) < 1e-10, path
        try:
            expected = list(lagrange_dimensions(path))
        except (KeyError, ValueError, SystemExit):  # Pyramids, or a file that meshio cannot read.
            assert all(a < b for a, b in itertools.pairwise(found)), path
            continue
        assert found == expected, path
        counted += 1
    assert counted > len(paths) // 2


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("mfem_periodic-square", 16),
        ("mfem_periodic-cube", 64),
        ("petsc_square_periodic_bin", 90),
        ("mfem_periodic-torus-sector", 51),
    ],
)
def test_periodic_sections_join_the_sides(cli, shared_data, name, parameters):
    mesh = {"file": str(shared_data / f"gmsh/{name}.msh"), "periodic": "file"}
    model = cli.write("m.json", {"ensmap": 1, "mesh": mesh, "bases": [{"use": "linear-Lagrange"}]})
    assert cli.report("map", model)["ensemble_parameters"] == parameters


def test_two_arcs_between_the_same_vertices_are_two_elements(cli):
    nodes = "4\n1 1 0 0\n2 -1 0 0\n3 0 1 0\n4 0 -1 0"
    elements = "2\n1 8 2 1 1 1 2 3\n2 8 2 2 2 2 1 4"
    text = SQUARE.split("$Physical")[0] + f"$Nodes\n{nodes}\n$EndNodes\n$Elements\n{elements}\n$EndElements\n"
    assert cli.report("info", cli.write("ring.msh", text))["elements"] == 2


def test_every_group_and_field_that_is_left_out_is_named(cli):
    points = "".join(f"{k} 15 2 {k} 1 10\n" for k in range(20, 40))
    text = SQUARE.replace("$Elements\n4\n", "$Elements\n24\n" + points)
    text = text.replace("$PhysicalNames\n3\n", '$PhysicalNames\n5\n0 20 "plate"\n3 1 "solid"\n')
    for section, name in ("NodeData", "pressure"), ("NodeData", "pressure"), ("ElementData", "von Mises"):
        text += f'${section}\n1\n"{name}"\n0\n3\n0\n1\n0\n$End{section}\n'
    report = cli.report("info", cli.write("square.msh", text))
    lower, empty, fields = report["warnings"]
    assert report["groups"] == GROUPS
    assert all(f'"{name}" (points)' in lower for name in ["plate", *range(21, 40)])
    assert empty.endswith('"solid" (volumes).') and fields.endswith(': "pressure", "von Mises".')


@pytest.mark.parametrize(
    ("name", "text", "format"),
    [
        ("a.msh", '(0 "GAMBIT to Fluent File")\n(2 3)\n', "ANSYS Fluent"),
        ("a.msh", "(2 2)\n(10 (0 1 4 0 2))\n", "ANSYS Fluent"),
        (
            "a.fieldml",
            '<?xml version="1.0"?>\n<Fieldml version="0.5.0"><Region name="a"/></Fieldml>',
            "FieldML 0.5",
        ),
    ],
)
def test_formats_that_look_like_ours_are_refused_by_name(cli, name, text, format):
    cli.write(name, text)
    model = cli.write("model.json", {"ensmap": 1, "mesh": {"file": name}, "bases": [{"use": "Lagrange-2"}]})
    commands = [("info", name), ("map", name), ("map", name, "--basis", "Lagrange-2"), ("map", model)]
    if format.startswith("FieldML"):
        bases = {"ensmap": 1, "mesh": {"grid": {"cells": [1]}}, "bases": {"fieldml": name}}
        commands += [("map", cli.write("bases.json", bases)), ("map", model, "--plugin", name)]
    for command in commands:
        assert f"is in the {format} format, which is not read" in cli.refusal(*command), command

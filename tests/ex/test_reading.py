"""Files of our own making, read by us and by Zinc."""

import itertools
import math

import numpy as np
import pytest

LINES = {
    "constant": 1,
    "l.Lagrange": 2,
    "q.Lagrange": 3,
    "c.Lagrange": 4,
    "c.Hermite": 4,
    "LagrangeHermite": 3,
    "HermiteLagrange": 3,
}
SERENDIPITY = "c.HermiteSerendipity"
BASES = {
    "line": list(LINES.items()),
    "line*line": [(f"{a}*{b}", LINES[a] * LINES[b]) for a, b in itertools.product(LINES, repeat=2)]
    + [(f"{SERENDIPITY}(2)*{SERENDIPITY}", 12)],
    "simplex(2)*simplex": [
        ("l.simplex(2)*l.simplex", 3),
        ("constant*constant", 1),
        ("q.simplex(2)*q.simplex", 6),
        ("c.Lagrange*c.Lagrange", 16),
    ],
    "simplex(2;3)*simplex*simplex": [
        (f"{m}.simplex(2;3)*{m}.simplex*{m}.simplex", n) for m, n in (("l", 4), ("q", 10))
    ],
    "simplex(2)*simplex*line": [
        ("q.simplex(2)*q.simplex*c.Hermite", 24),
        ("l.simplex(2)*l.simplex*q.Lagrange", 9),
    ],
    "simplex(3)*line*simplex": [
        ("q.simplex(3)*c.Hermite*q.simplex", 24),
        ("l.simplex(3)*q.Lagrange*l.simplex", 9),
    ],
    "line*simplex(3)*simplex": [
        ("c.Hermite*q.simplex(3)*q.simplex", 24),
        ("q.Lagrange*l.simplex(3)*l.simplex", 9),
    ],
    "line*line*line": [
        ("c.Hermite*q.Lagrange*HermiteLagrange", 36),
        ("l.Lagrange*c.Hermite*c.Lagrange", 32),
        (f"{SERENDIPITY}(2;3)*{SERENDIPITY}*{SERENDIPITY}", 32),
        (f"{SERENDIPITY}(2)*{SERENDIPITY}*l.Lagrange", 24),
    ],
}


def document(shape, components, values, elements, declaration="f, field, rectangular cartesian"):
    """Components are (basis, functions, rule). Function k takes the value of an element's node k."""
    dimension, most = shape.count("*") + 1, max(size for _, size, _ in components)
    head = f"#Fields=1\n1) {declaration}, real, #Components={len(components)}\n"
    text = "EX Version: 2\nRegion: /\n!#nodeset nodes\nShape. Dimension=0\n" + head
    text += "".join(f" c{c}. #Values=1 (value)\n" for c in range(len(components)))
    text += "".join(
        f"Node: {k + 1}\n {' '.join(repr(float(x)) for x in row)}\n" for k, row in enumerate(values)
    )
    text += f"!#mesh mesh{dimension}d, dimension={dimension}, nodeset=nodes\n"
    text += f"Shape. Dimension={dimension}, {shape}\n"
    text += f"#Scale factor sets=0\n#Nodes={most}\n{head}"
    for c, (basis, size, rule) in enumerate(components):
        text += f" c{c}. {basis}, {rule}, standard node based.\n  #Nodes={size}\n"
        text += "".join(f"  {k + 1}. #Values=1\n   Value labels: value\n" for k in range(size))
    for k, nodes in enumerate(elements):
        text += f"Element: {k + 1}\n Nodes:\n {' '.join(map(str, nodes))}\n"
    return text


def check_both_ways(ours, zinc, path):
    judge, read = zinc(path), ours.read(path)
    assert judge.check_document(ours, read) > 0
    ours.ex_write(read, path.with_name("copy.exf"))
    assert zinc(path.with_name("copy.exf")).check_document(ours, read) > 0


@pytest.mark.parametrize("shape", BASES)
def test_every_basis_alone_and_beside_another_equals_zincs(ours, zinc, tmp_path, shape):
    random, bases = np.random.default_rng(2), [(name, size, "no modify") for name, size in BASES[shape]]
    for components in [[basis] for basis in bases] + [[a, b] for a, b in zip(bases, bases[-1:] + bases)]:
        nodes = range(1, max(size for _, size, _ in components) + 1)
        values = random.uniform(-1, 1, (len(nodes), len(components)))
        (tmp_path / "a.exf").write_text(document(shape, components, values, [nodes]))
        check_both_ways(ours, zinc, tmp_path / "a.exf")


@pytest.mark.parametrize("rule", ["increasing", "non-decreasing", "decreasing", "non-increasing", "closest"])
@pytest.mark.parametrize(
    "shape, basis, size",
    [
        ("line", "c.Lagrange", 4),
        ("line*line", "c.Hermite*l.Lagrange", 8),
        ("line*line", "q.Lagrange*q.Lagrange", 9),
        ("line*line*line", "l.Lagrange*l.Lagrange*l.Lagrange", 8),
        ("line*line*line", "q.Lagrange*c.Hermite*q.Lagrange", 36),
    ],
)
def test_angle_rules_equal_zincs(ours, zinc, tmp_path, rule, shape, basis, size):
    random, count = np.random.default_rng(3), 60
    values = random.choice([0, 0, 0, 0.5, 1, 2, 4, 5.5, 6], (count, size))
    values[:10, : size // 2] = values[10:20, size // 2 :] = 0
    nodes = np.arange(1, values.size + 1).reshape(count, size)
    text = document(shape, [(basis, size, rule + " in xi1")], values.reshape(-1, 1), nodes)
    (tmp_path / "a.exf").write_text(text)
    check_both_ways(ours, zinc, tmp_path / "a.exf")


@pytest.mark.parametrize("system", ["cylindrical polar", "spherical polar", "prolate spheroidal, focus=2.5"])
def test_curvilinear_positions_equal_zincs(ours, zinc, tmp_path, system):
    """Zinc does not evaluate oblate coordinates."""
    corners = [(0.5 + 0.4 * (k & 1), 0.2 + 0.3 * (k & 2), 0.1 + 0.2 * (k & 4)) for k in range(8)]
    components = [("l.Lagrange*l.Lagrange*l.Lagrange", 8, "no modify")] * 3
    path = tmp_path / "a.exf"
    path.write_text(
        document("line*line*line", components, corners, [range(1, 9)], "f, coordinate, " + system)
    )
    judge, xi, position = zinc(path), np.array([0.3, 0.6, 0.8]), np.zeros(3)
    judge.cache.setMeshLocation(judge.elements(3)[0], xi.tolist())
    expected = judge.value(
        judge.module.createFieldCoordinateTransformation(judge.module.findFieldByName("f"))
    )
    mesh = ours.new("ex_get_mesh", ours.read(path))
    ours.mesh_evaluate(mesh, 1, np.zeros(1, int), 3, xi, 3, position, *[0, None] * 3)
    assert position == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize("around", [1, 2, 3])
def test_a_tube_closes_with_any_number_of_elements_around(cli, around):
    """The upper ring of elements runs the other way round."""
    nodes = [(2.0, 2 * math.pi * i / around, z) for z in (0.0, 1.0, 3.0) for i in range(around)]
    ring = [(i + 1, (i + 1) % around + 1) for i in range(around)]
    texts = []
    for rule, elements in (
        ("increasing", [(a, b, a + around, b + around) for a, b in ring]),
        ("decreasing", [(b + around, a + around, b + 2 * around, a + 2 * around) for a, b in ring]),
    ):
        components = [("l.Lagrange*l.Lagrange", 4, r) for r in ("no modify", rule + " in xi1", "no modify")]
        texts.append(
            document("line*line", components, nodes, elements, "coordinates, coordinate, cylindrical polar")
        )
    cli.write("tube.exf", texts[0] + texts[1][texts[1].index("!#mesh") :].replace("Element: ", "Element: 1"))
    report = cli.report("info", "tube.exf")
    assert report["measure"] == pytest.approx(12 * math.pi)
    assert report["audits"][0]["interfaces"] == 3 * around
    assert report["audits"][0]["value_jump"] < 1e-12 and report["audits"][0]["slope_jump"] < 1e-12
    assert cli.report("map", "tube.exf", "--basis", "cubic-Lagrange")["ensemble_parameters"] == 3 * around * 7


def test_a_version_1_pair_with_data_points(ours, zinc, files, tmp_path):
    (tmp_path / "n.exnode").write_text((files / "strip.exnode").read_text().replace("D+00", ""))
    read = ours.read(files / "strip.exelem")
    assert zinc(tmp_path / "n.exnode", files / "strip.exelem").check_document(ours, read) == 2
    ours.ex_merge(read, files / "strip.exdata")
    ours.ex_write(read, tmp_path / "all.exf")
    judge = zinc(tmp_path / "all.exf")
    assert judge.check_document(ours, read) == 2
    judge.cache.setNode(judge.module.findNodesetByName("datapoints").findNodeByIdentifier(1))
    assert (
        judge.module.findFieldByName("label").evaluateString(judge.cache) == 'left "probe", near\tthe inlet'
    )
    assert judge.value(judge.module.findFieldByName("channel")) == [-3]
    element, xi = judge.module.findFieldByName("host").evaluateMeshLocation(judge.cache, 2)
    assert (element.getIdentifier(), xi) == (7, [0.5, 0.25])


def test_constant_and_element_based_fields_in_a_region(ours, zinc, files, tmp_path):
    read = ours.read(files / "kinds.exf")
    assert zinc(files / "kinds.exf", region="/rod").check_document(ours, read, "/rod") == 4
    ours.ex_write(read, tmp_path / "copy.exf")
    assert zinc(tmp_path / "copy.exf", region="/rod").check_document(ours, read, "/rod") == 4


def test_shared_scale_factors_that_disagree_follow_zinc_with_a_warning(ours, zinc, cli):
    text = (cli.examples / "hanging.exf").read_text().replace("element_general(0,0)", "global_general(1,2)")
    path = cli.folder / cli.write("a.exf", text)
    check_both_ways(ours, zinc, path)
    assert "the last one counts" in ours.lines("ex_get_warnings", ours.read(path))[0]


def test_components_with_maps_of_one_form_follow_zinc_with_a_warning(ours, zinc, tmp_path):
    text = document(
        "line", [("l.Lagrange", 2, "no modify")] * 2, [(k, k * k) for k in range(4)], [range(1, 5)]
    )
    first, second = text.replace("#Nodes=2\n#Fields", "#Nodes=4\n#Fields").rsplit(" c1.", 1)
    (tmp_path / "a.exf").write_text(first + " c1." + second.replace("  1.", "  3.").replace("  2.", "  4."))
    check_both_ways(ours, zinc, tmp_path / "a.exf")
    assert "As in Zinc" in ours.lines("ex_get_warnings", ours.read(tmp_path / "a.exf"))[0]


def test_a_header_lasts_into_the_next_group(ours, zinc, files, tmp_path):
    text = (files / "strip.exnode").read_text().replace("D+00", "")
    (tmp_path / "a.exnode").write_text(text.replace(" Node:           13", " Group name: rest\n Node: 13"))
    read = ours.read(tmp_path / "a.exnode")
    ours.ex_merge(read, files / "strip.exelem")
    assert zinc(tmp_path / "a.exnode", files / "strip.exelem").check_document(ours, read) == 2
    assert ours.identifiers("ex_get_members", read, 0, "rest", None) == [13, 21, 22, 23]

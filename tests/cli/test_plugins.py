"""Plugins built outside the tree: how they load, how they fail, and a new family in a C1 space."""

import itertools
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.polynomial import polynomial

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "docs/examples/plugins"
BALL = (EXAMPLES / "ball.c").read_text()
BALL_TABLE = [[1, -2, 1, 0], [0, 2, -4, 2], [0, 0, 2, -2], [0, 0, 1, 0]]


def compile_plugin(folder, name, source):
    """Builds with no more of the project than the plugin's header and the one that it includes."""
    (folder / "include/ensmap").mkdir(parents=True, exist_ok=True)
    for header in ("plugin.h", "types.h"):
        shutil.copy(ROOT / "include/ensmap" / header, folder / "include/ensmap")
    (folder / f"{name}.c").write_text(source)
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-Iinclude"]
    subprocess.run(["cc", *flags, f"{name}.c", "-o", f"{name}.so"], cwd=folder, check=True)
    return f"{name}.so"


def with_path(value):
    return {**os.environ, "ENSMAP_PLUGIN_PATH": value}


def test_the_c_example_loads_by_a_bare_file_name_and_is_described(cli):
    report = cli.report("basis", "cubic-Ball", "--plugin", compile_plugin(cli.folder, "ball", BALL))
    assert report["monomial_coefficients"] == BALL_TABLE
    assert report["sums_to_one"] is True
    assert [(home["part"], home["vertices"]) for home in report["homes"]] == [
        ("vertex", [1]),
        ("interior", [1, 2]),
        ("interior", [1, 2]),
        ("vertex", [2]),
    ]
    assert "ball.so" in cli.refusal("basis", "Ball", "--shape", "triangle", "--plugin", "ball.so")


def test_the_fortran_example_has_the_derivatives_at_the_centre(cli):
    if not shutil.which("gfortran"):
        pytest.skip("gfortran is absent")
    flags = ["-std=f2008", "-Wall", "-Wextra", "-Werror", "-Wno-unused-dummy-argument", "-shared", "-fPIC"]
    subprocess.run(
        ["gfortran", *flags, EXAMPLES / "taylor.f90", "-o", "taylor.so"], cwd=cli.folder, check=True
    )
    table = np.array(cli.report("basis", "Taylor-7", "--plugin", "taylor.so")["monomial_coefficients"])
    derivatives = [polynomial.polyval(0.5, polynomial.polyder(table.T, k)) for k in range(7)]
    np.testing.assert_allclose(derivatives, np.eye(7), atol=1e-14)


def test_the_table_example_interpolates_its_two_middle_points(cli):
    table = np.array(
        cli.report("basis", "Catmull-Rom", "--plugin", EXAMPLES / "catmull-rom.json")["monomial_coefficients"]
    )
    assert (table[:, 0].tolist(), table.sum(axis=1).tolist()) == ([0, 1, 0, 0], [0, 0, 1, 0])


def test_a_folder_and_the_environment_load_code_and_tables_and_nothing_else(cli):
    folder = cli.folder / "mine"
    compile_plugin(folder, "ball", BALL)
    shutil.copy(EXAMPLES / "catmull-rom.json", folder)
    shipped = len(cli.report("basis")["families"])
    by_option = cli.report("basis", "--plugin", "mine", "--plugin", "mine/ball.so")["families"]
    assert [(entry["name"], entry["file"]) for entry in by_option[shipped:]] == [
        ("Ball", "mine/ball.so"),
        ("Catmull-Rom", "mine/catmull-rom.json"),
    ]
    for value in ("mine", ":mine/ball.so::mine/catmull-rom.json:"):
        assert json.loads(cli.run("basis", "--json", env=with_path(value)).stdout)["families"] == by_option
    assert "ENSMAP_PLUGIN_PATH: plugin elsewhere is missing" in cli.refusal(
        "basis", env=with_path("mine:elsewhere")
    )


def test_a_moved_library_finds_the_plugins_beside_it(cli):
    shutil.copytree(
        cli.program.parents[1] / "lib",
        cli.folder / "moved",
        symlinks=True,
        ignore=shutil.ignore_patterns("*.a"),
    )
    environment = {**os.environ, "LD_LIBRARY_PATH": "moved"}
    files = {
        entry["file"]
        for entry in json.loads(cli.run("basis", "--json", env=environment).stdout)["families"][1:]
    }
    assert {os.path.dirname(file) for file in files} == {str(cli.folder.resolve() / "moved/ensmap/plugins")}
    shutil.rmtree(cli.folder / "moved/ensmap")
    assert "moved/ensmap/plugins are missing" in cli.refusal("basis", "cubic-Lagrange", env=environment)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("*ensmap_plugin_entry", "*another_entry", "has no entry point"),
        ("return &plugin;", "return plugin.size ? NULL : &plugin;", "returned NULL"),
        ("ENSMAP_PLUGIN_ABI_VERSION,", "ENSMAP_PLUGIN_ABI_VERSION + 1,", "needs a newer ABI"),
        ('"Ball",', '"BEZIER",', 'the name "BEZIER" is taken by the family "Bezier"'),
        ("*degree = 3", "*degree = 2", "has the wrong shape"),
        ("{1, -2, 1, 0}", "{1, -2, 0.0 / 0.0, 0}", "coefficient 3 of function 1 is NaN"),
        ("{0, 0, 1, 0}", "{0, 2, -2, 0}", "are dependent: function 4"),
        ("(void)data;", "extern void absent(void *); absent(data);", "undefined symbol: absent"),
    ],
)
def test_a_faulty_plugin_is_named_with_its_cause(old, new, cause, cli):
    assert old in BALL
    message = cli.refusal("basis", "--plugin", compile_plugin(cli.folder, "faulty", BALL.replace(old, new)))
    assert "faulty.so" in message
    assert cause in message


def test_a_file_that_is_no_plugin_is_named_with_its_cause(cli):
    whole = (cli.folder / compile_plugin(cli.folder, "ball", BALL)).read_bytes()
    table = {"define_bases": [{"name": "twice", "monomial_coefficients": [[1, 1], [2, 2]]}]}
    for name, cause in [
        ("absent.so", "is missing"),
        (cli.write("text.so", "Not compiled.\n" * 20), "is not a shared library"),
        (cli.write("empty.so", ""), "is not a shared library"),
        (cli.write("cut.so", whole[:2000]), "is cut short"),
        (cli.write("code.json", whole), "not a text file"),
        (cli.write("twice.json", table), "are dependent"),
        (cli.write("other.json", {"ensmap": 1}), "define_bases"),
    ]:
        message = cli.refusal("basis", "--plugin", name)
        assert name in message
        assert cause in message


# No function of this family is zero at either end, and they have no symmetry.
STRANGER = [[2, -1, 3, 1], [1, 4, 0, -2], [-3, 1, 1, 2], [1, 1, -5, 7]]
TABLES = {
    "cubic-Stranger": STRANGER,
    "cubic-Hermite": [[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]],
    "cubic-Lagrange": np.linalg.inv(np.vander(np.linspace(0, 1, 4), increasing=True)).T,
    "quadratic-Bezier": [[1, -2, 1], [0, 2, -2], [0, 0, 1]],
    "cubic-monomial": np.eye(4),
}


def box_rows(box, name, points, axis=None):
    """The values of an element's functions at points in space, or their derivatives along an axis."""
    low, high = np.array(box, dtype=float)
    rows = np.ones((len(points), 1))
    for k, local in enumerate(((points - low) / (high - low)).T):
        table = polynomial.polyder(np.transpose(TABLES[name]), int(k == axis), 1 / (high[k] - low[k]))
        rows = (polynomial.polyval(local, table).T[:, :, None] * rows[:, None]).reshape(len(points), -1)
    return rows


def c1_equations(boxes, names):
    """Equal values, and across faces equal normal derivatives, at enough points wherever two boxes touch."""
    starts = np.cumsum([0] + [len(TABLES[name]) ** len(boxes[0][0]) for name in names])
    blocks = []
    for a, b in itertools.combinations(range(len(boxes)), 2):
        low, high = np.maximum(boxes[a][0], boxes[b][0]), np.minimum(boxes[a][1], boxes[b][1])
        if (low > high).any():
            continue
        points = np.array(
            list(itertools.product(*(np.unique(np.linspace(*ends, 4)) for ends in zip(low, high))))
        )
        across = np.flatnonzero(low == high)
        for axis in [None, *across] if len(across) == 1 else [None]:
            block = np.zeros((len(points), starts[-1]))
            block[:, starts[a] : starts[a + 1]] = box_rows(boxes[a], names[a], points, axis)
            block[:, starts[b] : starts[b + 1]] = -box_rows(boxes[b], names[b], points, axis)
            blocks.append(block)
    return np.vstack(blocks)


@pytest.mark.parametrize("dimension", [2, 3])
def test_an_unknown_family_joins_c1_to_the_shipped_ones_across_hanging_faces(dimension, cli):
    source = BALL.replace('"Ball",', '"Stranger",').replace(
        str(BALL_TABLE).replace("[", "{").replace("]", "}"), str(STRANGER).replace("[", "{").replace("]", "}")
    )
    # The stranger is the coarse side of some hanging faces and the fine side of others.
    layout = [
        ((0, 0), (2, 2), "cubic-Stranger"),
        ((2, 0), (3, 1), "cubic-Hermite"),
        ((2, 1), (3, 2), "quadratic-Bezier"),
        ((3, 0), (5, 2), "cubic-Lagrange"),
        ((5, 0), (6, 0.75), "cubic-Stranger"),
        ((5, 0.75), (6, 2), "cubic-monomial"),
        ((0, 2), (3, 3), "cubic-Stranger"),
    ]
    boxes, names = [(low, high) for low, high, _ in layout], [name for *_, name in layout]
    if dimension == 3:
        boxes = [((*low, 0), (*high, 1 if k in (0, 3) else 0.5)) for k, (low, high) in enumerate(boxes)]
        boxes, names = [*boxes, ((2, 0, 0.5), (3, 2, 1))], [*names, "cubic-Stranger"]
    order = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)][
        : 2**dimension
    ]
    places = [[tuple(box[end[k]][k] for k in range(dimension)) for end in order] for box in boxes]
    vertices = sorted({place for element in places for place in element})
    block = {
        "shape": "quadrilateral" if dimension == 2 else "hexahedron",
        "vertices": [[vertices.index(place) + 1 for place in element] for element in places],
    }
    model = {
        "ensmap": 1,
        "mesh": {"vertices": vertices, "elements": [block], "join": "touching"},
        "bases": [{"use": name, "elements": [k + 1]} for k, name in enumerate(names)],
        "continuity": [{"order": 1}],
    }
    nu, _ = cli.matrices(
        cli.write("model.json", model), "--plugin", compile_plugin(cli.folder, "stranger", source)
    )

    equations = c1_equations(boxes, names)
    nu /= np.abs(nu).max(axis=0)
    assert np.abs(equations @ nu).max() < 1e-9
    whole_space = equations.shape[1] - np.linalg.matrix_rank(equations, tol=1e-9)
    assert nu.shape[1] == np.linalg.matrix_rank(nu) == whole_space > 4**dimension

"""Files that are large enough to be read in pieces, on one thread and on several."""

import json
import struct
import zlib

import meshio
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

COUNT = 20_000
RANDOM = np.random.default_rng(1)
# A chain of lines, whose vertices are numbered at random.
ORDER = RANDOM.permutation(COUNT + 1)
LINES = np.column_stack([ORDER[:-1], ORDER[1:]])
X = np.empty(COUNT + 1)
X[ORDER] = np.cumsum(RANDOM.uniform(0.5, 1, COUNT + 1))

pytestmark = pytest.mark.parametrize("threads", [1, 3])


def gmsh_2(first_tag=1):
    nodes = "".join(f"{k + first_tag} {x!r} 0 0\n" for k, x in enumerate(X.tolist()))
    lines = "".join(
        f"{k + 1} 1 2 {1 + k // 7000} 1 {a + first_tag} {b + first_tag}\n"
        for k, (a, b) in enumerate(LINES.tolist())
    )
    start = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    return f"{start}$Nodes\n{len(X)}\n{nodes}$EndNodes\n$Elements\n{COUNT}\n{lines}$EndElements\n"


def model(**options):
    mesh = {
        "vertices": X[:, None].tolist(),
        "elements": [{"shape": "line", "vertices": (LINES + 1).tolist()}],
    }
    return json.dumps({"ensmap": 1, "mesh": mesh, "bases": [{"use": "Lagrange-2"}]}, **options)


def check_chain(cli, name, threads):
    """The cells of a VTU file are the lines, in order."""
    ones = cli.write("u.txt", "1\n" * len(X))
    cli.report("eval", name, "--ensemble", ones, "--vtu", "--out", "out", "--threads", threads)
    grid = meshio.read(cli.folder / "out/field.vtu")
    assert len(grid.points) == len(X)
    assert np.allclose(grid.points[grid.cells_dict["line"], 0], X[LINES], rtol=1e-14, atol=0)


@pytest.mark.parametrize(("version", "binary"), [("2.2", True), ("4.1", False), ("4.1", True)])
def test_gmsh_files_of_a_peer(cli, threads, version, binary):
    mesh = meshio.Mesh(np.outer(X, [1, 0, 0]), [("line", LINES)])
    meshio.gmsh.write(cli.folder / "m.msh", mesh, version, binary)
    check_chain(cli, "m.msh", threads)


@pytest.mark.parametrize("first_tag", [1, 99_990_000, 2**31 - 10_000])
def test_tags_of_any_width(cli, threads, first_tag):
    check_chain(cli, cli.write("m.msh", gmsh_2(first_tag)), threads)
    assert [group["elements"] for group in cli.report("info", "m.msh")["groups"]] == [7000, 7000, 6000]


def test_empty_lines_do_not_shift_the_pieces(cli, threads):
    check_chain(cli, cli.write("m.msh", gmsh_2().replace("\n777", "\n\n777")), threads)


def test_the_first_fault_is_named_with_its_line(cli, threads):
    text = gmsh_2().replace("\n15000 1 2", "\n15000 1 x").replace("\n19000 1 2", "\n19000 1 y")
    line = text[: text.index("15000 1 x")].count("\n") + 1
    message = cli.refusal("info", cli.write("m.msh", text), "--threads", threads)
    assert f'line {line}: expected a count, but found "x"' in message


@pytest.mark.parametrize("options", [{}, {"indent": 1}, {"separators": (",", ":")}])
def test_models(cli, threads, options):
    check_chain(cli, cli.write("m.json", model(**options)), threads)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("[1, 2, 3]", "vertices[15001]: the number of vertices must be 2"),
        ("[1, 2.5]", "vertices[15001][2]: expected the number of one vertex"),
        ("[1, 0]", "vertices[15001][2]: there is no vertex 0"),
        ("[1, [2]]", "vertices[15001][2]: expected a number"),
        ("[1, 02]", "not valid JSON"),
        ("[1 2]", "not valid JSON"),
        ("[1, 2,]", "not valid JSON"),
        ("[1, 2] [1, 2]", "not valid JSON"),
    ],
)
def test_a_fault_deep_in_a_model_is_named(cli, threads, row, words):
    text = model().replace(str((LINES[15000] + 1).tolist()), row)
    assert words in cli.refusal("map", cli.write("m.json", text), "--threads", threads)


def test_a_comment_deep_in_a_model_is_passed_over(cli, threads):
    row = str((LINES[15000] + 1).tolist())
    check_chain(cli, cli.write("m.json", model().replace(row, "/* [1, 2], */ " + row)), threads)


def test_constraint_rows(cli, threads):
    rows = sp.coo_matrix((np.tile([1.0, -1.0], COUNT), (np.arange(2 * COUNT) // 2, LINES.ravel())))
    scipy.io.mmwrite(cli.folder / "a.mtx", rows)
    scipy.io.mmwrite(cli.folder / "c.mtx", (rows @ X)[:, None])
    nu, offset = cli.matrices("a.mtx", "--constants", "c.mtx", "--threads", threads)
    assert np.array_equal(nu, np.ones((len(X), 1)))
    assert np.ptp(offset - X) < 1e-7


def test_a_table_with_its_only_decimal_comma_at_the_end(cli, threads):
    points = np.arange(60_000) % 4
    text = "x\tnote\n" + "".join(f"{x}\t{'words' * 8}\n" for x in points) + "2,5\tlast\n"
    line = {"ensmap": 1, "mesh": {"grid": {"cells": [1], "max": [4]}}, "bases": [{"use": "Lagrange-2"}]}
    arguments = [
        cli.write("m.json", line),
        cli.write("t.txt", text),
        "--ensemble",
        cli.write("u.txt", "0\n4\n"),
    ]
    values = cli.report("eval", *arguments, "--threads", threads)["values"]
    assert np.allclose(np.ravel(values), [*points, 2.5])


def test_a_saved_map_has_the_checksum_of_zlib(cli, threads):
    grid = {"ensmap": 1, "mesh": {"grid": {"cells": [400, 300]}}, "bases": [{"use": "Lagrange-4"}]}
    cli.report("map", cli.write("m.json", grid), "--save", "--out", ".", "--threads", threads)
    content = (cli.folder / "map.ensmap").read_bytes()
    assert struct.pack("<I", zlib.crc32(content[:-4])) == content[-4:]
    assert cli.report("info", "map.ensmap", "--no-audit", "--threads", threads)["elements"] == 400 * 300

"""Every reader of text against every form in which people save text."""

import os
import subprocess

import pytest

# Each sample holds NAME, and 2.5 somewhere that its result depends on.
NAME = "côté à"
GMSH_2 = f"""$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 1 "{NAME}"
$EndPhysicalNames
$Nodes
2
1 0 0 0
2 2.5 0 0
$EndNodes
$Elements
1
1 1 2 1 1 1 2
$EndElements
"""
GMSH_4 = f"""$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
1
1 1 "{NAME}"
$EndPhysicalNames
$Entities
0 1 0 0
1 0 0 0 2.5 0 0 1 1 0
$EndEntities
$Nodes
1 2 1 2
1 1 0 2
1
2
0 0 0
2.5 0 0
$EndNodes
$Elements
1 1 1 1
1 1 1 1
1 1 2
$EndElements
"""
EX = f"""Group name: {NAME}
#Fields=1
1) coordinates, coordinate, rectangular cartesian, #Components=1
 x. Value index=1, #Derivatives=0
Node: 1
 0
Node: 2
 2.5
Shape. Dimension=1
#Scale factor sets=0
#Nodes=2
#Fields=1
1) coordinates, coordinate, rectangular cartesian, #Components=1
 x. l.Lagrange, no modify, standard node based.
 #Nodes=2
 1. #Values=1
  Value indices: 1
  Scale factor indices: 0
 2. #Values=1
  Value indices: 1
  Scale factor indices: 0
Element: 1 0 0
 Nodes:
 1 2
"""
MODEL = f"""{{"ensmap": 1, // One line.
"mesh": {{"vertices": [[0],
[2.5]],
"elements": [{{"shape": "line", "vertices": [[1, 2]]}}], "groups": {{"{NAME}": {{"elements": [1]}}}}}},
"bases": [{{"use": "Lagrange-2"}}]}}
"""
MATRIX = f"%%MatrixMarket matrix coordinate real general\n% {NAME}\n1 2 2\n1 1 1\n1 2 -2.5\n"
ARRAY = f"%%MatrixMarket matrix array real general\n% {NAME}\n1 1\n2.5\n"
TABLE = f"other,{NAME}\n1,2.5\n"
PLUGIN = f'{{"ensmap": 1,\n"define_bases": [{{"name": "{NAME}",\n"monomial_coefficients": [[2.5]]}}]}}\n'
FIELDML = f"""<?xml version="1.0"?>
<element-bases>
<define-bases><name>{NAME}</name>
<monomial-coefficients><matrix><matrixrow><cn>2.5
</cn></matrixrow></matrix></monomial-coefficients>
</define-bases>
</element-bases>
"""


def length_of_mesh(cli, path):
    report = cli.report("info", path)
    assert NAME in [group["name"] for group in report["groups"]]
    return report["measure"]


def length_through_a_model(cli, path):
    return length_of_mesh(cli, cli.write("model.json", {"ensmap": 1, "mesh": {"file": path}}))


def ratio_of_unknowns(cli, path):
    nu, _ = cli.matrices(path)
    return nu[0, 0] / nu[1, 0]


def constant(cli, path):
    rows = cli.write("a.mtx", "%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 1\n")
    return cli.matrices(rows, "--constants", path)[1][0]


def value_of_x(cli, path):
    model = {"ensmap": 1, "mesh": {"grid": {"cells": [1], "max": [4]}}, "bases": [{"use": "Lagrange-2"}]}
    arguments = [cli.write("model.json", model), path, "--ensemble", cli.write("u.txt", "0\n4\n")]
    return cli.report("eval", *arguments, "--columns", NAME)["values"][0][0]


def coefficient(cli, path):
    return cli.report("basis", NAME, "--plugin", path)["monomial_coefficients"][0][0]


READERS = {
    "Gmsh 2": (GMSH_2, length_through_a_model),
    "Gmsh 4": (GMSH_4, length_of_mesh),
    "EX": (EX, length_of_mesh),
    "model": (MODEL, length_of_mesh),
    "matrix": (MATRIX, ratio_of_unknowns),
    "vector": (ARRAY, constant),
    "table": (TABLE, value_of_x),
    "plugin": (PLUGIN, coefficient),
    "FieldML": (FIELDML, coefficient),
}
FORMS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with mark and CRLF": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "UTF-16 BE with mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 LE": lambda text: text.encode("utf-16-le"),
    "UTF-16 BE": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32-be"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "Fortran": lambda text: text.replace("2.5", "0.25D+01").encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t \n").encode(),
    "empty lines": lambda text: ("\n" + text).replace("\n", "\n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "end mark of DOS": lambda text: (text + "\x1a").encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("reader", READERS)
def test_the_form_of_a_file_changes_nothing(cli, reader, form):
    text, result = READERS[reader]
    (cli.folder / "mes données").mkdir()
    path = cli.write("mes données/Größe 2.txt", FORMS[form](text))
    assert result(cli, path) == pytest.approx(2.5, rel=1e-14)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_mark_may_start_with_any_letters(cli, encoding):
    assert value_of_x(cli, cli.write("t.csv", ("Измерения\n" + TABLE).encode(encoding))) == pytest.approx(2.5)


def test_a_latin_1_name_may_come_late_in_a_large_file(cli):
    text = GMSH_2.replace("$PhysicalNames", "$Comments\n" + "x\n" * 400_000 + "$EndComments\n$PhysicalNames")
    assert length_of_mesh(cli, cli.write("m.msh", text.encode("latin-1"))) == pytest.approx(2.5)


@pytest.mark.parametrize("text", [GMSH_4, EX, MODEL])
def test_a_file_may_be_a_pipe(cli, text):
    done = cli.run("info", "/dev/stdin", "--json", input=text + " " * 100_000)
    assert '"measure": 2.5' in done.stdout, done.stderr


def test_the_writer_of_a_named_pipe_may_come_late_and_pause(cli):
    os.mkfifo(cli.folder / "pipe")
    script = 'sleep 0.3; { sleep 2.2; printf %s "$0"; } > pipe'
    with subprocess.Popen(["sh", "-c", script, MODEL], cwd=cli.folder):
        assert length_of_mesh(cli, "pipe") == pytest.approx(2.5)

"""Input past a limit of docs/limits.md is refused by name, under caps on memory and processor time."""

import os
import resource
import struct
import subprocess
import zlib

import pytest

BILLION = 1_000_000_000
LINE = {"ensmap": 1, "mesh": {"grid": {"cells": [2]}}, "bases": [{"use": "Lagrange-2"}]}


def capped(megabytes=600):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    # Each thread of ours or of the BLAS reserves addresses.
    return {"preexec_fn": limit, "env": {**os.environ, "OPENBLAS_NUM_THREADS": "1"}}


def refusal(cli, *arguments, megabytes=600, **options):
    return cli.refusal(*arguments, "--threads", 1, **capped(megabytes), **options)


def gmsh(version, binary, body):
    one = struct.pack("<i", 1) + b"\n" if binary else b""
    body = body if binary else body.encode()
    return f"$MeshFormat\n{version} {binary} 8\n".encode() + one + b"$EndMeshFormat\n" + body + b"\n" * 100


GROUPS = " ".join(map(str, range(1, 2001)))
GMSH = {
    "nodes 2": gmsh(2.2, 0, f"$Nodes\n{BILLION}\n1 0 0 0"),
    "nodes 2 binary": gmsh(2.2, 1, b"$Nodes\n%d\n" % BILLION),
    "elements 2": gmsh(2.2, 0, f"$Elements\n{BILLION}\n1 1 0 1 2"),
    "tags 2": gmsh(2.2, 0, f"$Elements\n1\n1 1 {BILLION} 1 2"),
    "names": gmsh(2.2, 0, f"$PhysicalNames\n{BILLION}"),
    "links": gmsh(2.2, 0, f"$Periodic\n{BILLION}"),
    "pairs": gmsh(2.2, 0, f"$Periodic\n1\n1 1 2\n{BILLION}"),
    "entities": gmsh(4.1, 0, f"$Entities\n0 {BILLION} 0 0"),
    "physical tags": gmsh(4.1, 0, f"$Entities\n1 0 0 0\n1 0 0 0 {BILLION}"),
    "blocks": gmsh(4.1, 0, f"$Nodes\n{BILLION} 1 1 1"),
    "nodes 4": gmsh(4.1, 0, f"$Nodes\n1 {BILLION} 1 1"),
    "nodes in a block": gmsh(4.1, 0, f"$Nodes\n1 1 1 1\n1 1 0 {BILLION}"),
    "nodes 4 binary": gmsh(4.1, 1, b"$Nodes\n" + struct.pack("<4q", 1, 2**62, 1, 1)),
    "elements in a block": gmsh(4.1, 0, f"$Elements\n1 1 1 1\n3 1 98 {BILLION}"),
    "memberships": gmsh(
        4.1,
        0,
        f"$Entities\n0 1 0 0\n1 0 0 0 1 0 0 2000 {GROUPS} 0\n$EndEntities\n"
        + "$Elements\n1 90000 1 1\n1 1 1 90000\n"
        + "1 1 2\n" * 90000,
    ),
}

FIELD = "1) u, field, real, #Components={}\n"
ELEMENT = "Shape. Dimension=1\n#Scale factor sets={}\n"
EX = {
    "fields": f"#Fields={BILLION}\n",
    "fields within the limit": "#Fields=16000000\n",
    "components": "#Fields=1\n" + FIELD.format(BILLION),
    "versions": "#Fields=1\n" + FIELD.format(1) + f"1. Value index=1, #Derivatives=0, #Versions={BILLION}\n",
    "times": f"EX Version: 3\nTime sequence: t, size={BILLION}\n",
    "sets": ELEMENT.format(BILLION),
    "scale factors": ELEMENT.format(1) + f"l.Lagrange, #Scale factors={BILLION}\n",
    "nodes": ELEMENT.format(0) + f"#Nodes={BILLION}\n",
}

BANNER = "%%MatrixMarket matrix {} real general\n"
MATRICES = {
    "rows": BANNER.format("coordinate") + f"{BILLION} 1 1\n1 1 1\n",
    "columns": BANNER.format("coordinate") + f"1 {BILLION} 1\n1 1 1\n",
    "entries": BANNER.format("coordinate") + f"2 2 {BILLION}\n1 1 1\n",
    "array": BANNER.format("array") + "100000 10000\n1\n",
}


def grid(cells, use="Lagrange-2", components=1, **more):
    mesh = {"grid": {"cells": cells}, **more}
    return {"ensmap": 1, "mesh": mesh, "bases": [{"use": use}], "components": components}


def defining(**table):
    return {**LINE, "define_bases": [{"name": "mine", **table}]}


MODELS = {
    "cells": (grid([10 * BILLION]), "limit of 2147483646"),
    "grid": (grid([1000] * 3), "100000000 elements, the limit"),
    "overflowing grid": (grid([2 * BILLION] * 3), "100000000 elements, the limit"),
    "vertices": ({**LINE, "mesh": {"vertices": BILLION, "elements": []}}, "limit of 100000000"),
    "refinement": (grid([2, 2], refine=[{}] * 20), "100000000 elements, the limit"),
    "refinement of a large grid": (grid([9000, 9000], refine=[{}]), "100000000 elements, the limit"),
    "refinement of a group": (
        grid([2, 2], groups={"a": {"elements": [1]}}, refine=[{"group": "a"}] * 20),
        "100000000 elements, the limit",
    ),
    "rounds": (grid([2], refine=[{"elements": [1]}] * 1001), "limit is 1000"),
    "parameters": (grid([400] * 3, "Lagrange-4"), "limit is 2147483646"),
    "parameters by components": (grid([9000, 9000], components=1000), "limit is 2147483646"),
    "components": (grid([2], components=BILLION), "limit of 1024"),
    "degree": (grid([2], f"Lagrange-{BILLION}"), "21"),
    "degree of a table": (defining(monomial_coefficients=[[1] * 22]), "limit is 20"),
    "exponent": (defining(monomial_coefficients=[[1]], monomials=[[BILLION]]), "limit"),
    "tiny function": (
        {**defining(monomial_coefficients=[[1e-320, -1e-320], [0, 1]]), "bases": [{"use": "mine"}]},
        "limits of 1e-120",
    ),
    "lists": ('{"mesh": ' + "[" * 1_000_000, "32 deep, which is the limit"),
    "objects": ('{"a": ' * 1_000_000, "32 deep, which is the limit"),
}

LAUGHS = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(9))
USE = "<element-bases><use-bases{}>{}</use-bases></element-bases>"
FIELDML = {
    "nesting": ("<a>" * 200_000 + "</a>" * 200_000, "256 deep, which is the limit"),
    "entities": (f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]>' + USE.format("", "&e9;"), "entities"),
    "external entity": ('<!DOCTYPE a [<!ENTITY e SYSTEM "b.xml">]>' + USE.format("", "&e;"), "entities"),
    "range": (USE.format(f' elements="1-{BILLION}"', "Lagrange-2"), "the mesh has 2"),
}


@pytest.mark.parametrize("case", GMSH)
def test_gmsh(cli, case):
    assert "limit" in refusal(cli, "info", cli.write("m.msh", GMSH[case]))


@pytest.mark.parametrize("case", EX)
def test_ex(cli, case):
    assert "limit" in refusal(cli, "info", cli.write("m.exf", EX[case]))


@pytest.mark.parametrize("case", MATRICES)
def test_matrix_market(cli, case):
    assert "limit" in refusal(cli, "map", cli.write("a.mtx", MATRICES[case]))


@pytest.mark.parametrize("case", MODELS)
def test_model(cli, case):
    content, words = MODELS[case]
    assert words in refusal(cli, "map", cli.write("m.json", content))


@pytest.mark.parametrize("case", FIELDML)
def test_fieldml(cli, case):
    content, words = FIELDML[case]
    model = {**LINE, "bases": {"fieldml": cli.write("b.xml", content)}}
    assert words in refusal(cli, "map", cli.write("m.json", model))


@pytest.mark.parametrize(
    "content",
    ["1," * 200_000 + "1\n", BANNER.format("coordinate") + "100000 10000 1\n1 1 1\n"],
    ids=["columns", "sparse"],
)
def test_table(cli, content):
    assert "limit" in refusal(cli, "fit", cli.write("m.json", LINE), cli.write("t.txt", content))


@pytest.mark.parametrize(
    "content",
    [struct.pack("<?q", True, BILLION), struct.pack("<?2q", False, 1, BILLION)],
    ids=["vertices", "rows"],
)
def test_saved_map(cli, content):
    start = b"\x89ENSMAP\n" + struct.pack("<2q", 1, len(content)) + content
    name = cli.write("m.ensmap", start + struct.pack("<I", zlib.crc32(start)))
    assert "limit" in refusal(cli, "info", name)


@pytest.mark.parametrize(
    ("formula", "words"),
    [("(" * 2000 + "x" + ")" * 2000, "limit of 100"), ("x+" * 50_000 + "x", "limit of 5000")],
    ids=["nesting", "length"],
)
def test_formula(cli, formula, words):
    message = refusal(cli, "poisson", cli.write("m.json", LINE), "--source", formula, "--dirichlet", 0)
    assert words in message and len(message) < 400


READERS = {
    "model": lambda cli, path: ["map", path],
    "mesh": lambda cli, path: ["map", cli.write("m.json", {**LINE, "mesh": {"file": path}})],
    "FieldML": lambda cli, path: ["map", cli.write("m.json", {**LINE, "bases": {"fieldml": path}})],
    "table": lambda cli, path: ["fit", cli.write("m.json", LINE), path],
    "vector": lambda cli, path: [
        "map",
        cli.write("a.mtx", BANNER.format("array") + "1 1\n1\n"),
        "--constants",
        path,
    ],
    "EX": lambda cli, path: ["ex", cli.write("m.json", LINE), "--into", path, "--out", "out"],
}


def holes(path, size):
    with open(path, "wb") as file:
        file.truncate(size)
    return str(path)


@pytest.mark.parametrize("reader", READERS)
def test_what_is_no_ordinary_file(cli, reader):
    (cli.folder / "loop").symlink_to("loop")
    cases = {
        "/dev/zero": "a device",
        ".": "Is a directory",
        "loop": "symbolic links",
        holes(cli.folder / "zeros", 2**35): "zero bytes",
        holes(cli.folder / "huge", 2**37): "limit of 64 GiB",
        cli.write("line", "x" * 5_000_000): "line",
    }
    for path, words in cases.items():
        message = refusal(cli, *READERS[reader](cli, path))
        assert words in message and len(message) < 500


@pytest.mark.parametrize("key", [{"mesh": {"file": "m.json"}}, {"bases": {"fieldml": "m.json"}}])
def test_a_model_cannot_include_itself(cli, key):
    assert "m.json" in refusal(cli, "map", cli.write("m.json", {**LINE, **key}))


def test_a_folder_of_plugins_that_holds_itself_is_read_once(cli):
    (cli.folder / "again.json").symlink_to(".")
    assert cli.run("basis", "Lagrange-2", "--plugin", ".", "--threads", 1, **capped()).returncode == 0


def test_a_pipe_without_a_writer(cli):
    os.mkfifo(cli.folder / "pipe")
    assert "limit of 2 s" in refusal(cli, "map", "pipe")
    assert "neither a file nor a folder" in refusal(cli, "basis", "Lagrange-2", "--plugin", "pipe")


@pytest.mark.parametrize(
    ("source", "words"), [(["yes"], "limit for a pipe"), (["cat", "/dev/zero"], "zero bytes")]
)
def test_an_endless_pipe(cli, source, words):
    with subprocess.Popen(source, stdout=subprocess.PIPE) as writer:
        assert words in refusal(cli, "map", "/dev/stdin", megabytes=1800, stdin=writer.stdout)

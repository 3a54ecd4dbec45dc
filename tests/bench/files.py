"""The reading and writing of `ensmap map`, beside meshio, Python's json and SciPy on the same files."""

import itertools
import json
import subprocess

import ensmap
import meshio
import numpy as np
import scipy.io
from harness import BUILD, Bench, agree, digits, table, timed, times
from meshes import tetrahedra


def best_run(bench, *arguments):
    """The report of `ensmap map`, with the least time of each stage."""
    command = [BUILD / "bin/ensmap", "map", *arguments, "--json", "--threads", "1"]
    reports = bench.repeat(lambda: json.loads(subprocess.check_output(command)), 3)
    return {
        **reports[0],
        **{stage: min(r["seconds"][stage] for r in reports) for stage in reports[0]["seconds"]},
    }


def row(work, report, stage, peer, seconds):
    rest = report["topology"] + report["map"]
    figures = (f"{digits(figure)} s" for figure in (rest, report[stage], seconds))
    return [work, peer, *figures, times(seconds / report[stage])]


def files(bench: Bench) -> str:
    cube, rows = tetrahedra(bench.size(55, 8)), []
    path = bench.scratch / "cube.msh"
    tags = {name: [np.ones(len(cube.corners), int)] for name in ("gmsh:physical", "gmsh:geometrical")}
    mesh = meshio.Mesh(cube.vertices, [("tetra", cube.corners)], cell_data=tags)
    for version, binary in itertools.product(("2.2", "4.1"), (False, True)):
        work = f"read Gmsh {version}, {'binary' if binary else 'text'}"
        meshio.gmsh.write(path, mesh, version, binary)
        ours = best_run(bench, path, "--basis", "quadratic-Lagrange")
        seconds, theirs = timed(lambda: meshio.read(path, "gmsh"))
        agree(work, ours["elements"], len(theirs.cells[0].data))
        rows.append(row(work, ours, "read", "meshio", seconds))

    block = {"shape": "tetrahedron", "vertices": (cube.corners + 1).tolist()}
    mesh = {"vertices": cube.vertices.tolist(), "elements": [block]}
    path = bench.scratch / "cube.json"
    path.write_text(json.dumps({"ensmap": 1, "mesh": mesh, "bases": [{"use": "quadratic-Lagrange"}]}))
    counted, ours = ours["ensemble_parameters"], best_run(bench, path, "--out", bench.scratch)
    agree("the model file, beside the Gmsh file", ours["ensemble_parameters"], counted)
    rows.append(
        row(
            "read a model file",
            ours,
            "read",
            "Python's `json`",
            timed(lambda: json.loads(path.read_text()))[0],
        )
    )

    # SciPy reads such a file slowly, so it is given the entries.
    nu = ensmap.Map(
        ensmap.Space(ensmap.Mesh(cube.vertices, {"tetrahedron": cube.corners}), "quadratic-Lagrange")
    )
    matrix = nu.matrix().tocoo()
    agree("the entries of map.mtx", scipy.io.mminfo(bench.scratch / "map.mtx")[2], matrix.nnz)
    seconds, _ = timed(lambda: scipy.io.mmwrite(bench.scratch / "peer.mtx", matrix))
    rows.append(row("write Matrix Market", ours, "write", "SciPy", seconds))
    heading = [
        f"on {len(cube.corners):,} tetrahedra",
        "peer",
        "topology and map",
        "ensmap",
        "peer's time",
        "ratio",
    ]
    return table(heading, rows, words=2)

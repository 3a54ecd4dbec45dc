"""Times the reading and writing of `ensmap map`, beside meshio, Python's json and SciPy on the same files.

usage: files.py ENSMAP [CELLS]

The mesh is a cube of 6 CELLS³ tetrahedra (default 55: a million), with quadratic elements. `copy` is the time
that the system alone takes to store as many bytes as are written.
"""

import itertools
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import meshio
import numpy as np
import scipy.io
import scipy.sparse as sp


def cube(cells):
    side = cells + 1
    points = np.indices((side,) * 3).reshape(3, -1).T / cells
    first = np.arange(side**3).reshape((side,) * 3)[:-1, :-1, :-1].ravel()
    paths = np.array([np.cumsum([0, *steps]) for steps in itertools.permutations([1, side, side**2])])
    return points, (first[:, None, None] + paths).reshape(-1, 4)


def seconds(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def best_run(program, *arguments):
    command = [program, "map", *arguments, "--json", "--threads", "1"]
    runs = [json.loads(subprocess.check_output(command))["seconds"] for _ in range(3)]
    return {stage: min(run[stage] for run in runs) for stage in runs[0]}


def main(program, cells=55):
    points, tetrahedra = cube(int(cells))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        print(len(tetrahedra), "tetrahedra")
        print(f"{'file':16}", *(f"{title:>8}" for title in ("read", "topology", "map", "peer", "ratio")))

        def show(name, ours, peer):
            figures = (ours["read"], ours["topology"], ours["map"], peer, peer / ours["read"])
            print(f"{name:16}", *(f"{figure:8.3f}" for figure in figures))

        path = folder / "cube.msh"
        tags = {name: [np.ones(len(tetrahedra), int)] for name in ("gmsh:physical", "gmsh:geometrical")}
        mesh = meshio.Mesh(points, [("tetra", tetrahedra)], cell_data=tags)
        for version, binary in itertools.product(("2.2", "4.1"), (False, True)):
            meshio.gmsh.write(path, mesh, version, binary)
            ours = best_run(program, path, "--basis", "quadratic-Lagrange")
            show(f"Gmsh {version} {'binary' if binary else 'text'}", ours, seconds(meshio.read, path, "gmsh"))

        block = {"shape": "tetrahedron", "vertices": (tetrahedra + 1).tolist()}
        model = {
            "ensmap": 1,
            "mesh": {"vertices": points.tolist(), "elements": [block]},
            "bases": [{"use": "Lagrange-3"}],
        }
        path = folder / "cube.json"
        path.write_text(json.dumps(model))
        ours = best_run(program, path, "--out", folder)
        show("model", ours, seconds(lambda: json.loads(path.read_text())))

        content = (folder / "map.mtx").read_bytes() + (folder / "offset.mtx").read_bytes()
        copy = seconds((folder / "copy").write_bytes, content)
        nu = sp.coo_matrix(scipy.io.mmread(folder / "map.mtx"))
        peer = seconds(scipy.io.mmwrite, folder / "peer.mtx", nu)
        print(f"write {len(content) / 1e6:.0f} MB: {ours['write']:.3f} s, copy {copy:.3f} s,", end=" ")
        print(f"SciPy {peer:.3f} s, ratio {peer / ours['write']:.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The reading and writing of `ensmap map`, beside meshio, Python's json and SciPy on the same files."""

import json
import shutil
import struct
import subprocess

import meshio
import numpy as np
import scipy.io
from harness import BUILD, Bench, agree, digits, table, timed, times
from meshes import tetrahedra


def text(form, *columns):
    rows = np.column_stack(columns)
    return ((form * len(rows)) % tuple(rows.ravel().tolist())).encode()


def gmsh(cube, version, binary):
    """meshio would take longer to write these than all else here takes."""
    points, corners = cube.vertices, cube.corners + 1
    n, e = len(points), len(corners)
    tags, numbers = np.arange(1, n + 1), np.arange(1, e + 1)
    if version == "2.2" and binary:
        nodes = b"%d\n" % n + np.rec.fromarrays([tags, *points.T], formats="<i4,<f8,<f8,<f8").tobytes()
        rows = np.column_stack([numbers, np.ones((e, 2), int), corners]).astype("<i4")
        elements = b"%d\n" % e + struct.pack("<3i", 4, e, 2) + rows.tobytes()
    elif version == "2.2":
        nodes = b"%d\n" % n + text("%d %.16g %.16g %.16g\n", tags, points)
        elements = b"%d\n" % e + text("%d 4 2 1 1 %d %d %d %d\n", numbers, corners)
    elif binary:
        nodes = struct.pack("<4q3iq", 1, n, 1, n, 3, 1, 0, n) + tags.tobytes() + points.tobytes()
        elements = (
            struct.pack("<4q3iq", 1, e, 1, e, 3, 1, 4, e) + np.column_stack([numbers, corners]).tobytes()
        )
    else:
        nodes = (
            f"1 {n} 1 {n}\n3 1 0 {n}\n".encode() + text("%d\n", tags) + text("%.16g %.16g %.16g\n", points)
        )
        elements = f"1 {e} 1 {e}\n3 1 4 {e}\n".encode() + text("%d %d %d %d %d\n", numbers, corners)
    start = f"$MeshFormat\n{version} {int(binary)} 8\n".encode() + (b"\1\0\0\0\n" if binary else b"")
    end = b"\n" if binary else b""
    sections = (start, nodes + end, elements + end)
    return b"%s$EndMeshFormat\n$Nodes\n%s$EndNodes\n$Elements\n%s$EndElements\n" % sections


def model(cube):
    return (
        b'{"ensmap": 1, "bases": [{"use": "quadratic-Lagrange"}], "mesh": {"vertices": [%s], '
        b'"elements": [{"shape": "tetrahedron", "vertices": [%s]}]}}'
    ) % (text("[%r, %r, %r], ", cube.vertices)[:-2], text("[%d, %d, %d, %d], ", cube.corners + 1)[:-2])


def best_run(bench, content, threads, options, most):
    """The report of `ensmap map`, with the least time of each stage."""
    (bench.scratch / "cube").write_bytes(content)
    command = [BUILD / "bin/ensmap", "map", "cube", *options, "--json", "--threads", str(threads)]

    def once():
        shutil.rmtree(bench.scratch / "out", ignore_errors=True)
        return json.loads(subprocess.check_output(command, cwd=bench.scratch))

    reports = bench.repeat(once, most)
    reports[0]["seconds"] = {
        stage: min(r["seconds"][stage] for r in reports) for stage in reports[0]["seconds"]
    }
    return reports[0]


def costs(reports, stage):
    """For each number of threads, the time of a stage and its share of the run."""
    runs = [report["seconds"] for report in reports]
    return [f"{digits(run[stage])} s, {run[stage] / sum(run.values()):.0%}" for run in runs]


def files(bench: Bench) -> str:
    large, small, rows = tetrahedra(bench.size(55, 8)), tetrahedra(bench.size(20, 4)), []
    path = bench.scratch / "cube"

    def runs(make, *options):
        """On the large mesh, then on the small one, whose files stay for the peer."""
        content = make(large)
        reports = [best_run(bench, content, threads, options, 2) for threads in (1, 2)]
        agree("the parameters", reports[0]["ensemble_parameters"], (2 * bench.size(55, 8) + 1) ** 3)
        return reports, best_run(bench, make(small), 1, options, 2)

    def add(work, stage, reports, peer, seconds):
        rows.append([work, peer, *costs(reports[0], stage), times(seconds / reports[1]["seconds"][stage])])

    for version, binary in (("2.2", False), ("2.2", True), ("4.1", False), ("4.1", True)):
        work = f"read Gmsh {version}, {'binary' if binary else 'text'}"
        reports = runs(
            lambda cube, form=(version, binary): gmsh(cube, *form), "--basis", "quadratic-Lagrange"
        )
        seconds, theirs = timed(lambda: meshio.read(path, "gmsh"))
        agree(work, reports[1]["elements"], len(theirs.cells[0].data))
        add(work, "read", reports, "meshio", seconds)

    reports = runs(model, "--out", "out")
    add(
        "read a model file",
        "read",
        reports,
        "Python's `json`",
        timed(lambda: json.loads(path.read_text()))[0],
    )
    matrix = scipy.io.mmread(bench.scratch / "out/map.mtx")
    seconds, _ = timed(lambda: scipy.io.mmwrite(bench.scratch / "peer.mtx", matrix))
    add("write Matrix Market, in the same run", "write", reports, "SciPy", seconds)
    heading = [
        f"on {len(large.corners):,} tetrahedra",
        "peer",
        "one thread: time, share of the run",
        "two threads",
        f"ratio on {len(small.corners):,}",
    ]
    return table(heading, rows, words=2)

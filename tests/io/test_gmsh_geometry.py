"""Curved elements of every type and order, with Gmsh itself placing and ordering the nodes."""

import ctypes
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

KINDS = [(order, incomplete) for order in (2, 3, 4, 5) for incomplete in (0, 1)]


@pytest.fixture(scope="module")
def meshes(tmp_path_factory):
    if not shutil.which("gmsh"):
        pytest.skip("needs gmsh")
    folder = tmp_path_factory.mktemp("gmsh")
    script = [Path(__file__).with_name("mixed.geo").read_text()]
    for dimension in (2, 3):
        script += [f"Delete Meshes; Mesh {dimension}; Mesh.MshFileVersion = 2.2; Save '{dimension}-1-0.msh';"]
        for order, incomplete in KINDS:
            script += [f"Mesh.SecondOrderIncomplete = {incomplete}; SetOrder {order};"]
            script += [f"Save '{dimension}-{order}-{incomplete}.msh';"]
    (folder / "all.geo").write_text("\n".join(script).replace("'", '"') + "\n")
    subprocess.run(["gmsh", "all.geo", "-parse_and_exit"], cwd=folder, check=True, capture_output=True)
    return folder


def bend(points):
    x, y, z = points.T
    return points + 0.05 * np.stack([y * z + x * x, x * z - y * y, x * y + 2 * z * z + y * y], axis=1)


def bent(text):
    lines = text.splitlines()
    first, end = lines.index("$Nodes") + 2, lines.index("$EndNodes")
    nodes = np.array([line.split() for line in lines[first:end]], float)
    lines[first:end] = [
        f"{int(n)} {x!r} {y!r} {z!r}" for n, (x, y, z) in zip(nodes[:, 0], bend(nodes[:, 1:]).tolist())
    ]
    return "\n".join(lines)


def positions(library, path, dimension):
    """Of some points inside every element of a mesh file."""
    size = ctypes.c_int64
    context, mesh, count = ctypes.c_void_p(), ctypes.c_void_p(), size()

    def call(name, *arguments):
        arguments = [item.ctypes if isinstance(item, np.ndarray) else item for item in arguments]
        assert getattr(library, "ensmap_" + name)(*arguments) == 0, library.ensmap_error_message()

    library.ensmap_error_message.restype = ctypes.c_char_p
    call("context_create", ctypes.byref(context))
    call("mesh_read", context, bytes(path), size(0), ctypes.byref(mesh))
    call("mesh_get_sizes", mesh, None, None, None, ctypes.byref(count), None)
    elements = np.repeat(np.arange(count.value, dtype=np.int64), 10)
    local = np.random.default_rng(1).dirichlet(np.ones(dimension + 1), len(elements))[:, :dimension].copy()
    result = np.zeros((len(elements), 3))
    call(
        "mesh_evaluate",
        mesh,
        size(len(elements)),
        elements,
        size(local.size),
        local,
        size(result.size),
        result,
        *[size(0), None] * 3,
    )
    call("mesh_destroy", mesh)
    call("context_destroy", context)
    return result


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize(("order", "incomplete"), KINDS)
def test_a_quadratic_bend_of_the_nodes_bends_every_point(cli, meshes, dimension, order, incomplete):
    path = cli.program.parents[1] / "lib/libensmap.so"
    if b"__asan_init" in path.read_bytes():
        pytest.skip("Python cannot load an instrumented library")
    library = ctypes.CDLL(str(path))
    curved = cli.folder / cli.write(
        "bent.msh", bent((meshes / f"{dimension}-{order}-{incomplete}.msh").read_text())
    )
    straight = positions(library, meshes / f"{dimension}-1-0.msh", dimension)
    assert abs(positions(library, curved, dimension) - bend(straight)).max() < 1e-9


@pytest.mark.parametrize(("order", "incomplete"), KINDS)
def test_bent_cubes_have_the_volume_that_their_jacobian_gives(cli, meshes, order, incomplete):
    nodes, weights = np.polynomial.legendre.leggauss(3)
    unit = np.stack(np.meshgrid(*[(nodes + 1) / 2] * 3), axis=-1).reshape(-1, 3)
    points = np.concatenate([unit + corner for corner in ([0, 0, 0], [0, 1, 0], [0, 0, 1])])
    jacobians = np.stack([(bend(points + step) - bend(points - step)) / 2 for step in np.eye(3)], axis=-1)
    volume = np.linalg.det(jacobians) @ np.tile(np.einsum("i,j,k", *[weights / 2] * 3).ravel(), 3)
    text = bent((meshes / f"3-{order}-{incomplete}.msh").read_text())
    report = cli.report("info", cli.write("bent.msh", text), "--gauss", 5)
    assert report["measure"] == pytest.approx(volume, rel=1e-10)
    assert set(report["shapes"]) == {"tetrahedron", "hexahedron", "wedge"}
    assert report["shapes"]["hexahedron"] > 4, "the mesh should have pyramids too"


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize("groups", [["$"], ["-$"], ["$", "-$"], ["-$", "$"], ["$, -$"]], ids=" ".join)
def test_an_element_listed_again_in_reverse_counts_once(cli, dimension, groups):
    if not shutil.which("gmsh"):
        pytest.skip("needs gmsh")
    kind = ["Curve", "Surface", "Volume"][dimension - 1]
    script = [Path(__file__).with_name("mixed.geo").read_text(), f"all[] = {kind}{{:}}; Mesh {dimension};"]
    script += [
        f"Physical {kind}({k}) = {{{text.replace('$', 'all[]')}}};" for k, text in enumerate(groups, 1)
    ]
    script += ['Mesh.MshFileVersion = 4.1; Save "once.msh";']
    kinds = [(1, 0), *KINDS[:6]]
    for order, incomplete in kinds:
        script += [f"Mesh.SecondOrderIncomplete = {incomplete}; SetOrder {order};"]
        script += [f'Mesh.MshFileVersion = 2.2; Save "{order}-{incomplete}.msh";']
    geometry = cli.write("all.geo", "\n".join(script) + "\n")
    subprocess.run(["gmsh", geometry, "-parse_and_exit"], cwd=cli.folder, check=True, capture_output=True)
    count = int((cli.folder / "once.msh").read_text().split("$Elements")[1].split()[1])
    for order, incomplete in kinds:
        report = cli.report("info", f"{order}-{incomplete}.msh", "--gauss", 2)
        assert [report["elements"], *(g["elements"] for g in report["groups"])] == [count] * (len(groups) + 1)
        assert report["measure"] == pytest.approx([28, 16, 3][dimension - 1]), (order, incomplete)

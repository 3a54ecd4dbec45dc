"""Values against Basix, and node orders against Gmsh and VTK."""

import shutil
import subprocess

import numpy as np
import pytest
from tabulation import FACTORS, assert_nodal, corners, lattice, random_points, tabulate


def in_our_order(nodes):
    return np.lexsort(np.round(nodes, 9).T)


@pytest.mark.parametrize("shape", FACTORS)
@pytest.mark.parametrize("degree", [1, 2, 3, 6])
def test_lagrange_values_and_gradients_are_those_of_basix(shape, degree):
    basix = pytest.importorskip("basix")
    cell = basix.CellType[{"line": "interval", "wedge": "prism"}.get(shape, shape)]
    points = random_points(shape, 10)
    # Basix numbers the nodes of all its variants alike.
    order = in_our_order(
        basix.create_element(basix.ElementFamily.P, cell, degree, basix.LagrangeVariant.equispaced).points
    )
    variants = {"Lagrange": basix.LagrangeVariant.equispaced}
    if shape != "wedge":
        variants["Lobatto-Lagrange"] = basix.LagrangeVariant.gll_isaac
    for family, variant in variants.items():
        element = basix.create_element(basix.ElementFamily.P, cell, degree, variant)
        ours = tabulate(f"{family}-{degree + 1}", shape, points)
        expected = element.tabulate(1, points)[:, :, order, 0].swapaxes(0, 1)
        np.testing.assert_allclose(ours, expected, atol=1e-11)


@pytest.mark.parametrize(
    ("shape", "counts"),
    [
        ("triangle", {"vertex": 3, "edge": 3 * 11, "interior": 55}),
        ("tetrahedron", {"vertex": 4, "edge": 6 * 11, "face": 4 * 55, "interior": 165}),
    ],
)
def test_lobatto_of_degree_12_on_a_simplex_is_nodal_and_has_exact_zeros(ensmap, shape, counts):
    basix = pytest.importorskip("basix")
    equal, lobatto = (
        basix.create_lattice(basix.CellType[shape], 12, kind, True, basix.LatticeSimplexMethod.isaac)
        for kind in (basix.LatticeType.equispaced, basix.LatticeType.gll)
    )
    basis = ensmap.Basis("Lobatto-Lagrange-13", shape)
    np.testing.assert_allclose(basis.tabulate(lobatto[in_our_order(equal)]), np.eye(len(equal)), atol=1e-12)
    assert np.bincount(basis.homes()[0]).tolist() == list(counts.values())


@pytest.mark.parametrize("shape", ["quadrilateral", "hexahedron"])
@pytest.mark.parametrize("degree", [2, 4, 6])
def test_serendipity_spans_the_space_of_basix(shape, degree):
    basix = pytest.importorskip("basix")
    element = basix.create_element(
        basix.ElementFamily.serendipity,
        basix.CellType[shape],
        degree,
        basix.LagrangeVariant.legendre,
        basix.DPCVariant.legendre,
    )
    points = random_points(shape, 2 * element.dim)
    ours, theirs = (
        tabulate(f"serendipity-{degree + 1}", shape, points)[:, 0],
        element.tabulate(0, points)[0, :, :, 0],
    )
    assert ours.shape == theirs.shape
    np.testing.assert_allclose(ours @ np.linalg.lstsq(ours, theirs, rcond=None)[0], theirs, atol=1e-9)


@pytest.mark.parametrize("shape", FACTORS)
def test_gmsh_raises_the_order_of_an_element_to_our_nodes(shape, tmp_path):
    if not shutil.which("gmsh"):
        pytest.skip("gmsh is absent")
    vertices = np.pad(corners(shape), ((0, 0), (0, 3 - sum(FACTORS[shape]))))
    rows = "".join(f"{k} {x} {y} {z}\n" for k, (x, y, z) in enumerate(vertices, 1))
    element = f"1 {list(FACTORS).index(shape) + 1} 2 1 1 " + " ".join(
        str(k + 1) for k in range(len(vertices))
    )
    (tmp_path / "one.msh").write_text(
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(vertices)}\n{rows}$EndNodes\n"
        f"$Elements\n1\n{element}\n$EndElements\n"
    )
    highest = 5 if sum(FACTORS[shape]) == 3 else 7  # Gmsh is slow at high orders in three dimensions.
    cases = [("Lagrange", order) for order in (2, 3, highest)] + [("serendipity", order) for order in (2, 3)]
    script = "Mesh.MshFileVersion = 2.2; Mesh.SecondOrderLinear = 1;\n" + "".join(
        f'Delete Model; Merge "one.msh"; Mesh.SecondOrderIncomplete = {int(family != "Lagrange")}; '
        f'SetOrder {order}; Save "{family}{order}.msh";\n'
        for family, order in cases
    )
    (tmp_path / "raise.geo").write_text(script)
    subprocess.run(["gmsh", "raise.geo", "-"], cwd=tmp_path, check=True, capture_output=True)
    for family, order in cases:
        text = (tmp_path / f"{family}{order}.msh").read_text()
        table = np.array(text.split("$Nodes")[1].split("$End")[0].split()[1:], dtype=float).reshape(-1, 4)
        places = {int(row[0]): row[1 : 1 + sum(FACTORS[shape])] for row in table}
        numbers = text.split("$Elements")[1].split("$End")[0].splitlines()[-1].split()[5:]
        assert_nodal(f"Gmsh-{family}-{order + 1}", shape, [places[int(number)] for number in numbers])


def vtk_values(cell, points, count):
    values = np.zeros((len(points), count))
    for point, row in zip(points, values):
        cell.InterpolateFunctions([*point, 0, 0][:3], row)
    return values


@pytest.mark.parametrize("shape", FACTORS)
def test_vtk_cells_have_our_functions_in_our_order(shape):
    model = pytest.importorskip("vtkmodules.vtkCommonDataModel")
    points = random_points(shape, 5)
    name = {"line": "Curve", "tetrahedron": "Tetra"}.get(shape, shape.title())
    for degree in (1, 2, 3, 4, 7 if shape != "hexahedron" else 5):
        count = len(lattice(shape, degree))
        cell = getattr(model, f"vtkLagrange{name}")()
        cell.GetPointIds().SetNumberOfIds(count)
        cell.GetPoints().SetNumberOfPoints(count)
        if len(FACTORS[shape]) > 1:
            cell.SetUniformOrderFromNumPoints(count)
        cell.Initialize()
        ours = tabulate(f"VTK-Lagrange-{degree + 1}", shape, points)[:, 0]
        np.testing.assert_allclose(ours, vtk_values(cell, points, count), atol=1e-11)
    cell = getattr(model, "vtkQuadratic" + {"line": "Edge", "quadrilateral": "Quad"}.get(shape, name))()
    expected = vtk_values(cell, points, cell.GetNumberOfPoints())
    np.testing.assert_allclose(tabulate("VTK-serendipity-3", shape, points)[:, 0], expected, atol=1e-14)

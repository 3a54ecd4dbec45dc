"""VTK itself reads our VTU files, and what it interpolates agrees with what we evaluate."""

import meshio
import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

RANDOM = np.random.default_rng(5)
CORNERS = {
    "line": "0 1",
    "triangle": "00 10 01",
    "quadrilateral": "00 10 11 01",
    "tetrahedron": "000 100 010 001",
    "hexahedron": "000 100 110 010 001 101 111 011",
    "wedge": "000 100 010 001 101 011",
}


def write_and_read(cli, *source, columns=1, name="u"):
    """Gives the source random parameters. Returns the arguments of that field, and VTK's reading of it."""
    count = cli.report("map", *source)["ensemble_parameters"]
    np.savetxt(cli.folder / "U.txt", RANDOM.uniform(-1, 1, (count, columns)))
    field = ["--ensemble", "U.txt", *source[1:]]
    cli.report("eval", source[0], *field, "--vtu", "--field", name, "--out", "out")
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(cli.folder / "out/field.vtu"))
    reader.Update()
    return field, reader.GetOutput()


def interpolate(grid, cell_number, xi):
    cell = grid.GetCell(cell_number)
    position, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), [*xi, 0, 0][:3], position, weights)
    values = vtk_to_numpy(grid.GetPointData().GetArray(0))
    return position, np.atleast_1d(weights @ values[[cell.GetPointId(k) for k in range(len(weights))]])


def compare(cli, source, field, grid, dimension, space):
    """VTK's value is ours, both at the same local coordinates and at VTK's position."""
    cells = RANDOM.integers(grid.GetNumberOfCells(), size=25)
    local = RANDOM.uniform(0.01, 0.33, (25, dimension))
    positions, values = zip(
        *(interpolate(grid, int(c), xi) for c, xi in zip(cells, local, strict=True)), strict=True
    )
    np.savetxt(cli.folder / "local.txt", np.c_[cells + 1, local])
    np.savetxt(cli.folder / "global.txt", np.array(positions)[:, :space])
    for points in (["local.txt", "--local"], ["global.txt"]):
        np.testing.assert_allclose(
            cli.report("eval", source, *points, *field)["values"], values, rtol=0, atol=1e-10
        )


@pytest.mark.parametrize("degree", [1, 2, 3, 7])
@pytest.mark.parametrize("shape", CORNERS)
def test_every_shape_and_degree(cli, shape, degree):
    corners = np.array([[float(digit) for digit in corner] for corner in CORNERS[shape].split()])
    mesh = {
        "vertices": (corners + RANDOM.uniform(-0.1, 0.1, corners.shape)).tolist(),
        "elements": [{"shape": shape, "vertices": [list(range(1, len(corners) + 1))]}],
    }
    model = cli.write("model.json", {"ensmap": 1, "mesh": mesh, "bases": [{"use": f"Lagrange-{degree + 1}"}]})
    field, grid = write_and_read(cli, model)
    assert (grid.GetCellType(0) >= 68) == (degree > 1 or shape == "wedge")
    compare(cli, model, field, grid, corners.shape[1], corners.shape[1])


@pytest.mark.parametrize(("shape", "volume"), [("tetrahedron", 1 / 6), ("wedge", 1 / 2), ("hexahedron", 1)])
def test_linear_solids_have_their_volume(cli, shape, volume):
    corners = [[int(digit) for digit in corner] for corner in CORNERS[shape].split()]
    mesh = {
        "vertices": corners,
        "elements": [{"shape": shape, "vertices": [list(range(1, len(corners) + 1))]}],
    }
    model = cli.write("model.json", {"ensmap": 1, "mesh": mesh, "bases": [{"use": "Lagrange-2"}]})
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(write_and_read(cli, model)[1])
    sizes.Update()
    assert sizes.GetOutput().GetCellData().GetArray("Volume").GetValue(0) == pytest.approx(volume)


def grid_model(cli, bases, order=0):
    model = {
        "ensmap": 1,
        "mesh": {"grid": {"cells": [3, 2, 2]}},
        "bases": bases,
        "continuity": [{"order": order}],
    }
    return cli.write("model.json", model)


def test_unequal_degrees_and_several_components(cli):
    model = grid_model(
        cli, [{"use": "quadratic-Bezier"}, {"use": "Legendre-5,Bezier-2,Hermite-4", "elements": [2, 9]}]
    )
    field, grid = write_and_read(cli, model, columns=3)
    assert grid.GetPointData().GetVectors().GetName() == "u"
    assert list(vtk_to_numpy(grid.GetCellData().GetArray("element"))) == list(range(1, 13))
    assert list(vtk_to_numpy(grid.GetCellData().GetArray("degree"))) == [2, 4, 2, 2, 2, 2, 2, 2, 4, 2, 2, 2]
    compare(cli, model, field, grid, 3, 3)


@pytest.mark.parametrize(("order", "points"), [(0, 10 * 7 * 7), (-1, 12 * 64)])
def test_cells_share_points_only_where_the_field_is_continuous(cli, order, points):
    _, grid = write_and_read(cli, grid_model(cli, [{"use": "cubic-Lagrange"}], order))
    assert grid.GetNumberOfPoints() == points
    assert len(meshio.read(cli.folder / "out/field.vtu").points) == points


def test_a_name_stays_text(cli):
    name = "\"/><b> & 'é'"
    _, grid = write_and_read(cli, cli.examples / "hedley.json", name=name)
    assert grid.GetPointData().GetArrayName(0) == name


@pytest.mark.parametrize(("file", "dimension"), [("nutils_mesh3d_p2_v4", 3), ("nutils_mesh3dmani_p2_v4", 2)])
def test_curved_elements(cli, shared_data, file, dimension):
    mesh = shared_data / "gmsh" / f"{file}.msh"
    field, grid = write_and_read(cli, mesh, "--basis", "linear-Lagrange")
    compare(cli, mesh, field, grid, dimension, 3)

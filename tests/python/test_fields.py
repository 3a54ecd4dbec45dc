"""Fields, solving, fitting and other packages' meshes and matrices, through the Python package."""

import runpy
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.polynomial import legendre, polynomial
from numpy.testing import assert_allclose
from scipy.sparse.linalg import spsolve

EXAMPLES = Path(__file__).resolve().parents[2] / "docs/examples"
POINTS = np.random.default_rng(1).random((200, 2))


def saddle(x):
    return x[:, 0] ** 2 - x[:, 1] ** 2


def dirichlet(ensmap, base=0):
    mesh = ensmap.Mesh.grid([3, 3], context=ensmap.Context(index_base=base)).refine([4])
    space = ensmap.Space(mesh, "quadratic-Lagrange")
    space.set_bases("cubic-Lagrange", [1, 2])
    constraints = ensmap.Constraints(space)
    constraints.set_boundary_data(constraints.add_boundary_value(), lambda x: saddle(x))
    return constraints


@pytest.mark.parametrize("base", [0, 1])
def test_every_way_of_assembling_solves_laplace_exactly(ensmap, base):
    nu = ensmap.Map(dirichlet(ensmap, base))
    form = ensmap.Form(context=nu.context).add("stiffness", lambda x: 2.0)
    matrices, loads = form.integrate(nu.space)
    assembler, starts = ensmap.Assembler(nu), nu.space.starts()
    listed = ensmap.Assembler(nu, [np.arange(*pair) for pair in zip(starts, starts[1:])])
    dense, gathered = np.zeros((nu.shape[1],) * 2), np.zeros(nu.shape[1])
    for element, block in enumerate(matrices, base):
        indices, share, load = assembler.condense(element, block)
        dense[np.ix_(indices - base, indices - base)] += share
        gathered[indices - base] += load
    for matrix, load in (form.assemble(nu), assembler.assemble(matrices, loads), listed.assemble(matrices)):
        ensemble = spsolve(matrix, load)
        assert_allclose(ensmap.Field(nu, ensemble)(POINTS), saddle(POINTS), atol=1e-12)
    for operator in (dense, form.operator(nu), assembler.operator(matrices)):
        assert_allclose(operator @ ensemble, gathered, atol=1e-11)
    assert assembler.bandwidth == (np.arange(nu.shape[1]) + base - assembler.skyline()).max()


def test_results_are_indexed_by_point_component_and_direction(ensmap):
    field = ensmap.Form().add("stiffness").solve(ensmap.Map(dirichlet(ensmap)))
    assert_allclose(field(POINTS, 1), POINTS * [2, -2], atol=1e-11)
    assert_allclose(
        field.evaluate(0, [[0.5, 0.5]], 2, coordinates="element"), [np.diag([2, -2]) / 9], atol=1e-11
    )
    assert field.evaluate_in_each([[0, 0], [1, 1], [0, 1]], 1).shape == (12, 3, 2)
    assert np.isnan(field([2, 0])[0]) and field([2, 0], reach=1.5)[0] == pytest.approx(1)
    assert max(field.l2_error(saddle), field.max_error(saddle), field.h1_error(lambda x: x * [2, -2])) < 1e-11
    with pytest.raises(ensmap.Error, match="gave the shape"):
        field.h1_error(lambda x: x.T)
    nu = ensmap.Map(ensmap.Space(ensmap.Mesh.grid([1, 1]), "linear-Lagrange"))
    pair = ensmap.Field(nu, [[1, 2]] * 4)
    assert_allclose(pair(POINTS[:3]), [[1, 2]] * 3)
    assert_allclose(pair.integrate(), [1, 2])
    assert (pair(POINTS[:3], 2).shape, pair.ensemble().shape) == ((3, 2, 2, 2), (4, 2))


def test_refinement_carries_fields_and_python_boundary_data(ensmap):
    coarse, form = dirichlet(ensmap), ensmap.Form().add("stiffness")
    field = form.solve(ensmap.Map(coarse))
    assert form.estimate_error(field)[1] < 1e-9 and form.solve_adaptively(coarse, 1e-6).steps == 0
    adaptation = ensmap.Adaptation(coarse.space, split=[0], raise_degree=[3])
    fine = adaptation.transfer_constraints(coarse)
    del coarse
    moved, mismatch = adaptation.transfer_field(field, ensmap.Map(fine))
    assert (
        mismatch < 1e-10
        and moved.l2_error(saddle) < 1e-11
        and list(adaptation.parents()[:5]) == [0] * 4 + [1]
    )


def test_a_fit_reproduces_what_its_space_holds_and_survives_files(ensmap, tmp_path):
    fit = ensmap.Fit(ensmap.Map(ensmap.Space(ensmap.Mesh.grid([2, 2]), "cubic-Hermite", continuity=1)))
    field, residuals = fit.solve_values(POINTS, saddle(POINTS))
    assert abs(residuals).max() < 1e-10 and fit.figure("points") == len(POINTS)
    assert_allclose(field.element_parameters(), field.map.apply(field.ensemble()))
    field.save(tmp_path / "u.ensmap")
    document = ensmap.Ex()
    document.add_field("u", field)
    document.write(tmp_path / "u.exf")
    document = ensmap.Ex(tmp_path / "u.exf")
    assert "u" in document.field_names and list(document.elements()) == [1, 2, 3, 4]
    assert document.field_properties("coordinates").components == document.values("coordinates").shape[1]
    for again in (ensmap.Field.load(tmp_path / "u.ensmap"), document.field("u"), field.convert("Bezier")[0]):
        assert_allclose(again.evaluate(3, [0.5, 0]), [0.75**2 - 0.5**2], atol=1e-10)
    plot = ensmap.Plot()
    plot.add_field(field, title="a < b")
    plot.add_points(POINTS)
    plot.write_svg(tmp_path / "u.svg")
    assert "a < b" in "".join(ElementTree.parse(tmp_path / "u.svg").getroot().itertext())


def test_polynomials_agree_with_numpy(ensmap):
    ours, c, x = ensmap.polynomial, [1, -2, 0.5, 3, 2], POINTS[:5]
    for values in (ours.horner(c, x), ours.shaw_traub(c, x), ours.preprocessed(ours.preprocess(c), x)):
        assert_allclose(values, polynomial.polyval(x, c))
    assert_allclose(ours.clenshaw("legendre", c, x, 1)[..., 1], legendre.legval(x, legendre.legder(c)))
    assert_allclose(ours.root_product(2, [1, 3], x), 2 * (x - 1) * (x - 3))
    assert_allclose(ours.forward_differences(c, 1, 0.5, 3), polynomial.polyval([1, 1.5, 2], c))
    table = np.arange(6).reshape(2, 3)
    assert_allclose(ours.nested(table, x), polynomial.polyval2d(*x.T, table))
    assert_allclose(ours.value_condition("monomial", [1, -2], [1]), [3])


GEOMETRIES = {
    "disk": "Disk(1) = {0, 0, 0, 1}; Physical Surface('body') = {1}; Physical Curve('skin') = {1};",
    "ball": "Sphere(1) = {0, 0, 0, 1}; Physical Volume('body') = {1}; Physical Surface('skin') = {1};",
}


@pytest.mark.skipif(not shutil.which("gmsh"), reason="Gmsh is not installed")
@pytest.mark.parametrize(
    "body, options, version, cell",
    [
        ("disk", "ElementOrder = 1", "msh22", "triangle"),
        ("disk", "ElementOrder = 2", "msh41", "triangle6"),
        ("disk", "SubdivisionAlgorithm = 1; Mesh.ElementOrder = 2", "msh41", "quad9"),
        (
            "disk",
            "SubdivisionAlgorithm = 1; Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1",
            "msh22",
            "quad8",
        ),
        ("ball", "ElementOrder = 2", "msh41", "tetra10"),
        ("ball", "SubdivisionAlgorithm = 2; Mesh.ElementOrder = 2", "msh41", "hexahedron27"),
        (
            "ball",
            "SubdivisionAlgorithm = 2; Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1",
            "msh41",
            "hexahedron20",
        ),
    ],
)
def test_a_mesh_from_meshio_is_the_one_that_the_library_reads(ensmap, tmp_path, body, options, version, cell):
    meshio = pytest.importorskip("meshio")
    script = f"SetFactory('OpenCASCADE'); {GEOMETRIES[body]} Mesh.MeshSizeMin = 0.9; Mesh.{options};\n"
    (tmp_path / "a.geo").write_text(script.replace("'", '"'))
    subprocess.run(["gmsh", "-3", "-format", version, "a.geo"], cwd=tmp_path, check=True, capture_output=True)
    source = meshio.read(tmp_path / "a.msh", "gmsh")
    assert cell in source.cells_dict
    theirs, ours = ensmap.Mesh.from_meshio(source), ensmap.Mesh.read(tmp_path / "a.msh")
    where = np.arange(ours.n_elements), [[0.1, 0.2, 0.4][: ours.dimension]] * ours.n_elements
    assert_allclose(theirs.positions(*where), ours.positions(*where), atol=1e-12)
    for group in ("body", "skin"):
        assert theirs.group(group).tolist() == ours.group(group).tolist()


def test_cells_that_meshio_orders_ambiguously_are_refused(ensmap):
    meshio = pytest.importorskip("meshio")
    with pytest.raises(ensmap.Error, match="triangle10"):
        ensmap.Mesh.from_meshio(meshio.Mesh(POINTS, [("triangle10", np.arange(10)[None])]))


def test_scikit_fem_converges_at_third_order_across_hanging_nodes(ensmap):
    pytest.importorskip("skfem")
    solve = runpy.run_path(str(EXAMPLES / "scikit_fem_hanging.py"))["solve"]
    assert solve(8)[1] / solve(16)[1] == pytest.approx(8, rel=0.05)

"""Meshes, spaces and maps through the Python package."""

import copy
import gc
from fractions import Fraction
from math import comb, factorial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse


def mixed_bases(ensmap, base=0):
    """Linear, cubic Bezier and quadratic monomial elements on [0, 3], joined C1 and then C0."""
    lines = np.array([[0, 1], [1, 2], [2, 3]]) + base
    mesh = ensmap.Mesh([0, 1, 2, 3], {"line": lines}, context=ensmap.Context(index_base=base))
    space = ensmap.Space(mesh, "linear-Lagrange")
    space.set_bases("cubic-Bezier", [1 + base])
    space.set_bases(ensmap.Basis("quadratic-monomial", "line"), [2 + base])
    space.set_continuity(1, [base, 1 + base])
    constraints = ensmap.Constraints(space)
    constraints.add_element_terms(
        "parameter", np.add([0, 0, 1, 1, 2, 2], base), np.add([0, 1, 2, 3, 1, 2], base)
    )
    constraints.set_name("parameter", base, "début")
    return ensmap.Map(constraints)


@pytest.mark.parametrize("base", [0, 1])
def test_mixed_bases_join_in_either_numbering(ensmap, base):
    nu = mixed_bases(ensmap, base)
    gc.collect()
    ensemble, by_hand = np.array([1, 4, 7, 2, 8, 9]), [1, 4, 4, 5, 7, 2, 2, 8, 9]
    for element in (nu.apply(ensemble), nu.matrix() @ ensemble, nu.operator() @ ensemble):
        assert_allclose(element, by_hand)
    assert_allclose(nu.operator() @ (1j * ensemble), 1j * np.array(by_hand))
    assert_allclose(nu.operator().T @ np.eye(9), nu.matrix().T.toarray())
    block = nu.block(1 + base)
    assert_allclose(block.matrix @ ensemble[block.columns - base] + block.offset, by_hand[2:6])
    assert_array_equal(nu.support(base) - base, [0, 1])
    assert (nu.parameter_name(base), nu.max_block, nu.warnings) == ("début", (4, 4), [])
    assert nu.space.orders == (0, 1)
    matrix, load = nu.condense(sparse.eye(9), by_hand)
    assert_allclose(matrix @ ensemble, load)
    assert_allclose(
        ensmap.Map.from_matrix(nu.space, nu.matrix(), np.ones(9)).apply(ensemble), np.add(by_hand, 1)
    )


def test_rows_without_a_mesh_give_all_their_solutions(ensmap):
    rows = np.array([[1, -1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0]])
    nu = ensmap.Map.from_rows(sparse.coo_matrix(rows), [1, 5, 6])
    u = nu.apply([3, 4])
    assert_allclose(rows @ u, [1, 5, 6])
    assert_allclose(u[nu.free_unknowns()], [3, 4])
    with pytest.raises(ensmap.InconsistentError, match="inconsistent") as caught:
        ensmap.Map.from_rows(rows, [1, 5, 7])
    assert caught.value.status == ensmap.Status.ERROR_INCONSISTENT


def test_a_spline_through_values_is_that_of_scipy(ensmap):
    from scipy.interpolate import CubicSpline

    knots, values = np.linspace(0, 1, 6), [1, 3, 2, 5, 4, 0]
    constraints = ensmap.Constraints(ensmap.Space(ensmap.Mesh.grid([5]), "cubic-Bezier", continuity=2))
    constraints.add_terms("parameter", knots)
    with pytest.raises(ensmap.UnderdeterminedError):
        ensmap.Map(constraints)
    constraints.add_terms("constraint", [0, 1], elements=[0, 4], derivatives=[1])
    constraints.set_constants([2, -3])
    field, x = ensmap.Field(ensmap.Map(constraints), values), np.linspace(0, 1, 17)
    theirs = CubicSpline(knots, values, bc_type=((1, 2), (1, -3)))
    for derivative in range(3):
        assert_allclose(field(x, derivative).ravel(), theirs(x, derivative), atol=1e-9)


def test_arrays_are_never_reinterpreted(ensmap):
    points = [[0, 0], [1, 0], [0, 1], [1, 1]]
    mesh = ensmap.Mesh(np.asfortranarray(points, dtype=">f4"))
    for bad, kind, words in [
        ([[0, 1, 2.5]], TypeError, "integers, not float64"),
        ([[True, False, True]], TypeError, "not bool"),
        ([[0, 1], [1, 3], [2, 2]], ensmap.Error, "needs 3 in each row"),
        ([[0, 1, 4]], ensmap.Error, "ensmap_mesh_add_elements: .*vertex 4"),
        (np.array([[0, 1, 2**63]], np.uint64), OverflowError, "does not fit"),
    ]:
        with pytest.raises(kind, match=words):
            mesh.add_elements("triangle", bad)
    mesh.add_elements(ensmap.Shape.TRIANGLE, np.array([[0, 1], [1, 3], [2, 2]], np.uint8).T)
    assert_array_equal(mesh.vertices(), points)
    assert_array_equal(mesh.elements()[0][1], [[0, 1, 2], [1, 3, 2]])
    for call, kind, words in [
        (lambda: mesh.set_join("glued"), ensmap.Error, "shared, touching"),
        (lambda: mesh.set_join(ensmap.Shape.LINE), ensmap.Error, "is no Join"),
        (lambda: mesh.add_element_group("a\0b", [0]), ensmap.Error, "NUL"),
        (lambda: ensmap.Mesh([1j, 2]), TypeError, "real numbers"),
        (lambda: ensmap.Mesh.grid([2, 2], low=[0]), ensmap.Error, "low has 1 numbers"),
        (lambda: ensmap.Space(mesh, "linear-Lagrange", components=2**64 + 1), OverflowError, "64 bits"),
        (lambda: ensmap.Map(mesh), TypeError, "expected an ensmap space"),
        (lambda: ensmap.capi.mesh_get_vertices(mesh, np.empty(16)[::2]), TypeError, "contiguous"),
        (lambda: copy.copy(mesh), TypeError, "cannot be copied"),
    ]:
        with pytest.raises(kind, match=words):
            call()


def test_a_mesh_answers_in_arrays_of_natural_shape(ensmap):
    coarse = ensmap.Mesh.grid([2, 1], high=[4, 1])
    coarse.add_element_group("right", [1])
    mesh = coarse.refine([0])
    assert (mesh.n_elements, mesh.measure("right"), len(mesh.boundary())) == (5, pytest.approx(2), 9)
    assert_array_equal(mesh.group("xmax"), [[4, 1]])
    assert_array_equal(mesh.parents()[0], [0, 0, 0, 0, 1])
    assert [part.shape for part in mesh.interfaces()] == [(2, 4), (2, 2)]
    found = mesh.find_points([[3, 0.25], [9, 0]])
    assert_array_equal(found.elements, [4, -1])
    assert_allclose(mesh.positions(4, found.local[0]), [[3, 0.25]])
    assert_allclose(mesh.find_nearest([9, 0]).distances, [5])
    assert_allclose(mesh.evaluate(4, [0.5, 0.5]).jacobians, [[[2, 0], [0, 1]]], atol=1e-14)


def bernstein(shape, n):
    if shape.name != "LINE":
        return None
    p = n - 1
    return [[(-1) ** (k + i) * comb(p, k) * comb(k, i) for k in range(n)] for i in range(n)]


def test_a_family_in_python_serves_like_a_shipped_one(ensmap):
    context = ensmap.Context()
    context.add_family("Mine", bernstein, "Bernstein's polynomials")
    assert context.families[-1][:2] == ("Mine", "Bernstein's polynomials")
    mesh = ensmap.Mesh.grid([2, 2], context=context)
    del context
    gc.collect()
    assert ensmap.Map(ensmap.Space(mesh, "Mine-9", continuity=1)).shape == (4 * 81, 16 * 16)
    matrix, error = ensmap.Basis("Mine-9", "line", context=mesh.context).conversion(
        ensmap.Basis("Bezier-9", "line")
    )
    assert error == 0
    assert_allclose(matrix, np.eye(9), atol=1e-14)


def test_a_family_may_give_fractions_by_exponents(ensmap):
    def taylor(shape, n):
        powers = [(i, j) for j in range(n) for i in range(n - j)]
        table = [{(i, j): Fraction(1, factorial(i) * factorial(j))} for i, j in powers]
        return table if shape == ensmap.Shape.TRIANGLE and n < 6 else None

    context = ensmap.Context()
    context.add_family("Taylor", taylor)
    basis = ensmap.Basis("quadratic-Taylor", "triangle", context=context)
    assert_allclose(basis.tabulate([2, 3]), [[1, 2, 2, 3, 6, 4.5]])
    assert_allclose(basis.tabulate([2, 3], 1)[0, 1], [0, 0, 0, 1, 2, 3], atol=1e-13)


def test_an_exception_in_a_callback_reaches_the_caller(ensmap, capfd):
    context = ensmap.Context()
    with pytest.raises(ZeroDivisionError):
        context.add_family("Broken", lambda shape, n: 1 / 0)
    assert "Broken" not in [family.name for family in context.families]

    def interrupt(stage, fraction):
        raise KeyboardInterrupt

    heard = []
    context.set_log(heard.append)
    space = ensmap.Space(
        ensmap.Mesh([0, 1, 1, 2], {"line": [[0, 1], [2, 3]]}, context=context), "linear-Lagrange"
    )
    assert len(heard) == 1 and "touching" in heard[0]
    context.set_progress(interrupt)
    with pytest.raises(KeyboardInterrupt):
        ensmap.Map(space)
    context.set_progress(None)
    assert ensmap.Map(space).shape == (4, 4)
    assert capfd.readouterr() == ("", "")


def test_bases_describe_themselves(ensmap):
    context = ensmap.Context()
    context.define_basis("hat", [[2, -2], [0, 2]], denominators=2)
    hat = ensmap.Basis("hat", "line", context=context)
    assert (len(hat), hat.degree, hat.sums_to_one, hat.condition) == (
        2,
        1,
        True,
        pytest.approx(3**0.5, rel=1e-3),
    )
    assert_allclose(hat.table()[0], [[1, -1], [0, 1]])
    assert_array_equal(hat.homes()[1], [1, 2])
    assert_allclose(hat.dual().table()[0], [[4, -6], [-2, 6]])
    assert_allclose(hat.nodal([0, 0], [0, 1]).table()[0], np.eye(2), atol=1e-14)


def test_an_audit_finds_a_broken_map(ensmap):
    nu = mixed_bases(ensmap)
    assert ensmap.Audit(nu).figure("violation") < 1e-12
    broken = nu.matrix().toarray()
    broken[6, 3] = 0.5
    audit = ensmap.Audit(ensmap.Map.from_matrix(nu.space, np.hstack([broken, broken[:, :1]])))
    assert sorted(audit.places(count=1).elements[0]) == [1, 2]
    assert list(audit.dependent()) in ([0], [6])


def test_maps_survive_files(ensmap, tmp_path):
    nu = mixed_bases(ensmap)
    nu.save(tmp_path / "ν.ensmap")
    nu.write_matrix(tmp_path / "nu.mtx")
    assert ensmap.file_format(tmp_path / "nu.mtx").name == "MATRIX_MARKET"
    for again in (
        ensmap.Map.load(tmp_path / "ν.ensmap"),
        ensmap.Map.read_matrix(nu.space, tmp_path / "nu.mtx"),
    ):
        assert_array_equal(again.matrix().toarray(), nu.matrix().toarray())
    ensmap.write_array(tmp_path / "a.mtx", [[1, 2], [3, 4], [5, 6]])
    assert_array_equal(ensmap.Table(tmp_path / "a.mtx").select("2-").values("2"), [[4], [6]])

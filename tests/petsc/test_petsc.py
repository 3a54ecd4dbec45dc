"""The distributed map spans exactly the serial one, and Poisson's equation gives the serial solution."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

PROGRAMS = Path(os.environ.get("ENSMAP_BUILD", Path(__file__).parents[2] / "build")).resolve() / "tests"
pytestmark = pytest.mark.skipif(not (PROGRAMS / "petsc_parts").exists(), reason="PETSc's part was not built")

# Open MPI's names for: root may run it, ranks may outnumber cores, and they talk through memory alone.
MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
}


def mpirun(ranks, program, *arguments, succeeds=True):
    command = ["mpirun", "-n", str(ranks), PROGRAMS / program, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, env={**MPI, **os.environ})
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    return done.stdout + done.stderr


def read_map(path):
    """A matrix and a vector in PETSc's binary format."""
    with open(path, "rb") as file:
        _, rows, columns, entries = np.fromfile(file, ">i4", 4)
        counts, indices = np.fromfile(file, ">i4", rows), np.fromfile(file, ">i4", entries)
        values = np.fromfile(file, ">f8", entries).astype(float)
        offset = np.fromfile(file, ">f8", offset=8).astype(float)
    return sparse.csr_matrix((values, indices.astype(int), np.cumsum([0, *counts])), (rows, columns)), offset


class Case:
    """Elements of one shape, each with a basis, in the order of their ranks."""

    def __init__(self, ensmap, mesh, bases, owners, *, join="touching", components=1, base=0, periodic=False):
        [(self.shape, elements)], order = mesh.elements(), np.argsort(owners, kind="stable")
        self.ensmap, self.join, self.components, self.base = ensmap, join, components, base
        self.points, self.elements, self.owners = mesh.vertices(), elements[order], np.asarray(owners)[order]
        self.bases = np.random.default_rng(2).choice(bases, len(order))
        walls = np.zeros((len(order), 6), bool)
        walls[tuple(mesh.group("wall" if "wall" in mesh.group_names else "xmin").T)] = True
        self.walls, self.periodic = walls[order], periodic
        images = self.points % [2, 1] if periodic else self.points
        self.numbers = np.unique(images.round(9), axis=0, return_inverse=True)[1].ravel() * 2**33 - 5
        if join == "touching":
            self.numbers = np.arange(len(self.points))

    def map(self, chosen, value=1.5):
        ensmap = self.ensmap
        vertices, local = np.unique(self.elements[chosen], return_inverse=True)
        mesh = ensmap.Mesh(
            self.points[vertices], {self.shape: local.reshape(chosen.sum(), -1)}, join=self.join
        )
        if self.periodic and chosen.all():
            mesh.add_periodicity([0, 1])
        if self.walls[chosen].any():
            mesh.add_face_group("wall", np.argwhere(self.walls[chosen]))
        space = ensmap.Space(mesh, components=self.components)
        for name in np.unique(self.bases[chosen]):
            space.set_bases(str(name), np.flatnonzero(self.bases[chosen] == name))
        constraints = ensmap.Constraints(space)
        if self.walls[chosen].any():
            constraints.add_boundary_value("wall", value)
        return ensmap.Map(constraints), vertices

    def write(self, folder, ranks, values=None):
        folder.mkdir()
        for rank in range(ranks):
            vertices = np.array([], int)
            if (self.owners == rank).any():
                own, vertices = self.map(self.owners == rank, values[rank] if values else 1.5)
                own.save(folder / f"{rank}.ensmap")
            head = [self.base, int(self.join == "touching"), len(vertices)]
            np.savetxt(folder / f"{rank}.txt", [*head, *self.numbers[vertices]], "%d")
        return folder


def refined(mesh, rng, times):
    for _ in range(times):
        mesh = mesh.refine(np.flatnonzero(rng.random(mesh.n_elements) < 0.25))
    return mesh


def simplices(ensmap, dimension):
    from scipy.spatial import Delaunay

    triangulation = Delaunay(np.random.default_rng(3).random((14, dimension)))
    mesh = ensmap.Mesh(
        triangulation.points, {["triangle", "tetrahedron"][dimension - 2]: triangulation.simplices}
    )
    mesh.add_face_group_by_vertices("wall", triangulation.convex_hull[:3])
    return mesh


def rounded_blocks(ensmap):
    """A coarse block beside an unevenly fine one, turned, with coordinates of nine digits."""
    coarse, fine = ensmap.Mesh.grid([1, 2, 2]), ensmap.Mesh.grid([1, 4, 4], [1, 0, 0], [2, 1, 1])
    points = np.vstack([coarse.vertices(), fine.vertices()])
    points[:, 1:] += 0.031 * np.sin(2 * np.pi * points[:, 1:]) ** 2
    turn = np.linalg.qr(np.random.default_rng(2).normal(size=(3, 3)))[0]
    elements = np.vstack([coarse.elements()[0][1], fine.elements()[0][1] + coarse.n_vertices])
    mesh = ensmap.Mesh((points @ turn).round(9), {"hexahedron": elements}, join="touching")
    mesh.add_face_group("wall", coarse.group("xmin"))
    return mesh


def cases(ensmap, ranks):
    rng, grid = np.random.default_rng(ranks), ensmap.Mesh.grid
    lagrange = ["linear-Lagrange", "quadratic-Lagrange", "cubic-Lagrange"]
    others = ["cubic-Bezier", "quadratic-Legendre", "cubic-Hermite", "linear-Lagrange,quartic-monomial"]
    for name, mesh, bases, options in [
        ("conforming", grid([3, 3, 2]), lagrange[1:2], {"join": "shared"}),
        ("periodic", grid([4, 4]), lagrange, {"join": "shared", "periodic": True}),
        ("lines", grid([9]), lagrange, {"base": 1}),
        ("hanging", refined(grid([4, 4]), rng, 3), lagrange, {}),
        ("families", refined(grid([3, 3]), rng, 2), others, {"components": 2, "base": 1}),
        ("hexahedra", refined(grid([2, 2, 2]), rng, 2), lagrange, {}),
        ("rounded", rounded_blocks(ensmap), lagrange[1:], {}),
        ("triangles", refined(simplices(ensmap, 2), rng, 2), [*lagrange, "Lagrange-7"], {}),
        ("tetrahedra", refined(simplices(ensmap, 3), rng, 1), lagrange, {}),
    ]:
        n = mesh.n_elements
        yield f"{name}-scattered", Case(ensmap, mesh, bases, rng.integers(0, ranks, n), **options)
        # In runs, and with a rank that has nothing.
        yield f"{name}-runs", Case(ensmap, mesh, bases, 1 + np.arange(n) * (ranks - 1) // n, **options)
    if ranks == 4:
        # Large enough that rounding leaves entries of 1e-17 in ν, which must not bind a parameter.
        mesh = refined(grid([8, 8, 8]), np.random.default_rng(0), 2)
        yield "large", Case(ensmap, mesh, lagrange, np.arange(mesh.n_elements) * 4 // mesh.n_elements)


def distance_from_span(basis, vectors):
    return abs(basis @ splu((basis.T @ basis).tocsc()).solve(basis.T @ vectors) - vectors).max()


@pytest.mark.parametrize("ranks", [3, 4])
def test_joined_maps_span_the_serial_space(ensmap, tmp_path, ranks):
    named = dict(cases(ensmap, ranks))
    mpirun(ranks, "petsc_parts", *(case.write(tmp_path / name, ranks) for name, case in named.items()))
    for name, case in named.items():
        (nu, offset), (serial, _) = read_map(tmp_path / name / "nu.bin"), case.map(case.owners >= 0)
        assert nu.shape == serial.shape, name
        if name == "large":
            assert ensmap.Audit(ensmap.Map.from_matrix(serial.space, nu, offset)).figure("violation") < 1e-10
            continue
        tolerance = 1e-6 if name.startswith("rounded") else 1e-9
        mixtures = np.random.default_rng(4).normal(size=(nu.shape[1], 3))
        ours = np.column_stack([nu @ mixtures, offset - serial.offset()])
        assert distance_from_span(serial.matrix(), ours) < tolerance, name
        assert distance_from_span(nu, serial.matrix() @ mixtures) < tolerance, name
        if name.startswith("conforming"):
            assert set(nu.data) == {1} and nu.getnnz(axis=1).max() == 1


def test_a_map_of_any_kind_is_dealt_out_by_elements(ensmap, tmp_path):
    constraints = ensmap.Constraints(ensmap.Space(ensmap.Mesh.grid([3, 2]), "cubic-Bezier", continuity=1))
    constraints.add_boundary_value("xmin", 2.0)
    whole, shares = ensmap.Map(constraints), [[5, 0], [], [1, 4, 2, 3]]
    whole.save(tmp_path / "0.ensmap")
    for rank, share in enumerate(shares):
        np.savetxt(tmp_path / f"{rank}.txt", [1, -1, len(share), *np.add(share, 1)], "%d")
    mpirun(3, "petsc_parts", tmp_path)
    nu, offset = read_map(tmp_path / "nu.bin")
    rows = np.arange(6 * 16).reshape(6, 16)[sum(shares, [])].ravel()
    assert (nu != whole.matrix()[rows]).nnz == 0 and (offset == whole.offset()[rows]).all()


def test_what_cannot_be_joined_is_refused(ensmap, tmp_path):
    def refusal(folder):
        return " ".join(mpirun(2, "petsc_parts", folder, succeeds=False).split())

    case = Case(ensmap, ensmap.Mesh.grid([1, 2]), ["quadratic-Lagrange"], [0, 1])
    assert "conflict where their elements meet" in refusal(case.write(tmp_path / "data", 2, values=[1, 2]))

    folder = case.write(tmp_path / "smooth", 2)
    ensmap.Map(ensmap.Space(ensmap.Mesh.grid([1, 1], high=[1, 0.5]), "cubic-Hermite", continuity=1)).save(
        folder / "0.ensmap"
    )
    assert "continuity other than C0" in refusal(folder)

    mesh = ensmap.Mesh.grid([1, 1], high=[1, 0.5])
    nodes = [[x, y + 0.1 * (x == 0.5)] for y in (0, 0.25, 0.5) for x in (0, 0.5, 1)]
    mesh.set_geometry(ensmap.Basis("quadratic-Lagrange", "quadrilateral"), [0], nodes)
    ensmap.Map(ensmap.Space(mesh, "linear-Lagrange")).save(folder / "0.ensmap")
    assert "is curved" in refusal(folder)


def serial_poisson(ensmap, cells):
    """The example's problem, with the library's own solver."""
    corners, width = [], 2 * cells + 1
    for j in [j for j in range(2 * cells) if j % 4 != 1]:
        h = 1 if j // 2 % 2 else 2
        corners += [(i, j, h) for i in range(0, 2 * cells, h)]
    i, j, h = np.transpose(corners)
    quadrilaterals = (j * width + i)[:, None] + h[:, None] * [0, 1, width + 1, width]
    points = np.column_stack(np.divmod(np.arange(width**2), width)[::-1]) / (2 * cells)
    space = ensmap.Space(
        ensmap.Mesh(points, {"quadrilateral": quadrilaterals}, join="touching"), "quadratic-Lagrange"
    )
    space.set_bases("cubic-Lagrange", np.flatnonzero((i + j) % 3 == 0))
    constraints = ensmap.Constraints(space)
    constraints.set_boundary_data(constraints.add_boundary_value(), lambda x: x[:, 0])
    form = (
        ensmap.Form().add("stiffness").add("source", lambda x: 2 * np.pi**2 * np.sin(np.pi * x).prod(axis=1))
    )
    nu = ensmap.Map(constraints)
    return nu.apply(form.solve(nu).ensemble())


@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_poisson_gives_the_serial_solution_and_no_rank_gathers_more_than_a_cut(ensmap, tmp_path, ranks):
    cells, serial = 32, serial_poisson(ensmap, 32)
    view = f"binary:{tmp_path}/u.bin"
    output = mpirun(
        ranks, "petsc_poisson", "-cells", cells, "-element_view", view, "-info", f"{tmp_path}/log:sys"
    )
    assert abs(np.fromfile(tmp_path / "u.bin", ">f8", offset=8) - serial).max() < 1e-10
    assert len(re.findall(r"rank \d: peak MB", output)) == ranks
    logs = "".join(path.read_text() for path in tmp_path.glob("log*"))
    seams = [int(size) for size in re.findall(r"a seam of ([1-9]\d*) elements", logs)]
    # Of the 80 * cells elements, 3 * cells touch a cut, and 10 * cells lie within two rows of cells of it.
    assert len(seams) == ranks - 1 and all(3 * cells <= size <= 10 * cells for size in seams)

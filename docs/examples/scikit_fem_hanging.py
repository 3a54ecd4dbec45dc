"""scikit-fem supplies the element matrices, and the map gives it hanging nodes on quadrilaterals.

It solves -Δu = f on the unit square, refined twice towards a corner, with u = 0 on the boundary.
"""

from typing import Any

import ensmap
import numpy as np
import skfem
from scipy.sparse.linalg import spsolve
from skfem.models.poisson import laplace


def exact(x: np.ndarray) -> np.ndarray:
    return np.sin(np.pi * x[0]) * np.sin(np.pi * x[1])


@skfem.LinearForm
def source(v: Any, w: Any) -> Any:
    return 2 * np.pi**2 * exact(w.x) * v


@skfem.Functional
def squared_error(w: Any) -> Any:
    return (w.u - exact(w.x)) ** 2


def solve(cells: int) -> tuple[int, float]:
    mesh = ensmap.Mesh.grid([cells, cells])
    for size in (0.5, 0.25):
        centres = mesh.evaluate(np.arange(mesh.n_elements), [[0.5, 0.5]] * mesh.n_elements).positions
        mesh = mesh.refine(np.flatnonzero(centres.max(axis=1) < size))

    # scikit-fem sees the elements as separate, and ensmap learns the order of their nodes.
    element = skfem.ElementQuad2()
    [(_, quadrilaterals)] = mesh.elements()
    theirs = skfem.Basis(skfem.MeshQuad(mesh.vertices().T, quadrilaterals.T), skfem.ElementDG(element))
    space = ensmap.Space(mesh)
    space.set_bases(ensmap.Basis("quadratic-Lagrange", "quadrilateral").nodal(element.doflocs))
    constraints = ensmap.Constraints(space)
    constraints.add_boundary_value("all", 0.0)
    nu = ensmap.Map(constraints)

    rows = theirs.element_dofs.T.ravel()
    matrix, load = nu.condense(laplace.assemble(theirs)[rows][:, rows], source.assemble(theirs)[rows])
    u = theirs.zeros()
    u[rows] = nu.apply(spsolve(matrix, load))
    return len(load), np.sqrt(squared_error.assemble(theirs, u=theirs.interpolate(u)))


if __name__ == "__main__":
    for cells in (4, 8, 16):
        print("{:5d} unknowns, error {:.2e}".format(*solve(cells)))

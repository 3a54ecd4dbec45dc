"""A slow judge of maps that shares nothing with the library.

Bases come from their definitions, neighbours from looking for each sample point of a face in every other
element, and the dimension of a space from the singular values of the sampled jumps.
"""

import itertools
from functools import cache
from math import comb, factorial, perm, prod

import numpy as np
from numpy.polynomial import chebyshev, legendre

FACTORS = {
    "line": (1,),
    "triangle": (2,),
    "quadrilateral": (1, 1),
    "tetrahedron": (3,),
    "hexahedron": (1, 1, 1),
    "wedge": (2, 1),
}
# Where each vertex of a shape stands among its linear Lagrange functions.
NODE_OF_VERTEX = {"quadrilateral": [0, 1, 3, 2], "hexahedron": [0, 1, 3, 2, 4, 5, 7, 6]}


def indices(dimension, n):
    return [k[::-1] for k in itertools.product(range(n), repeat=dimension) if sum(k) < n]


def powers(exponents, points, derivative):
    """One derivative of each monomial in 2x - 1, whose tables are far better conditioned than those in x."""
    columns = [
        prod(perm(k, d) * 2**d * (2 * x - 1) ** max(k - d, 0) for k, d, x in zip(ks, derivative, points.T))
        for ks in exponents
    ]
    return np.stack(columns, axis=1)


@cache
def factor_table(name, dimension):
    """The exponents, and a column of coefficients for each function."""
    family, n = name.split("-")[0], int(name.split("-")[1])
    exponents = indices(dimension, n)
    nodes = np.array(exponents, float) / max(n - 1, 1)
    if family == "Hermite":
        ends = [powers(exponents, np.array([[x]]), (d,))[0] for x in (0.0, 1.0) for d in range(n // 2)]
        return exponents, np.linalg.inv(ends)
    x, rest = nodes[:, 0], 1 - nodes.sum(axis=1)
    at_nodes = {
        "Lagrange": lambda: np.eye(len(nodes)),
        "monomial": lambda: np.stack([(nodes**k).prod(axis=1) for k in exponents], axis=1),
        "Legendre": lambda: legendre.legvander(2 * x - 1, n - 1),
        "Chebyshev": lambda: chebyshev.chebvander(2 * x - 1, n - 1),
        "Bezier": lambda: np.stack(
            [
                comb(n - 1, sum(k)) * factorial(sum(k)) / prod(map(factorial, k))
                * (nodes**k).prod(axis=1) * rest ** (n - 1 - sum(k))
                for k in exponents
            ],
            axis=1,
        ),
    }[family]()  # fmt: skip
    return exponents, np.linalg.solve(powers(exponents, nodes, (0,) * dimension), at_nodes)


def tabulate(shape, use, points, derivative):
    names = use.split(",") if "," in use else [use] * len(FACTORS[shape])
    values, axis = np.ones((len(points), 1)), 0
    for name, dimension in zip(names, FACTORS[shape]):
        exponents, table = factor_table(name, dimension)
        part = slice(axis, axis + dimension)
        factor = powers(exponents, points[:, part], derivative[part]) @ table
        values, axis = (factor[:, :, None] * values[:, None, :]).reshape(len(points), -1), axis + dimension
    return values


def barycentric(shape, points):
    """One column for each face: 0 on it, and positive inside."""
    parts = np.split(points, np.cumsum(FACTORS[shape])[:-1], axis=1)
    return np.hstack([np.c_[part, 1 - part.sum(axis=1)] for part in parts])


@cache
def face_samples(shape, n):
    """For each face, n points a direction inside it, in no symmetric pattern."""
    dimension = sum(FACTORS[shape])
    nodes = [np.array(indices(d, 2), float) for d in FACTORS[shape]]
    corners = np.array([np.concatenate(c[::-1]) for c in itertools.product(*nodes[::-1])])
    line = (1 - np.cos(np.pi * (np.arange(n) + 0.4) / n)) / 2
    grid = np.array(list(itertools.product(line, repeat=dimension - 1)), float)
    faces = []
    for distance in barycentric(shape, corners).T:
        on = corners[distance == 0]
        s = np.c_[grid[:, 0] * (1 - grid[:, 1]), grid[:, 1]] if len(on) == 3 else grid
        faces.append(on[0] + s @ (on[1:dimension] - on[0]))
    return faces


class Element:
    def __init__(self, shape, corners, use):
        self.shape, self.use, self.dimension = shape, use, sum(FACTORS[shape])
        self.nodes = corners[NODE_OF_VERTEX.get(shape, slice(None))]
        self.affine = (corners[0], corners[1:] - corners[0]) if len(FACTORS[shape]) == 1 else None
        self.size = self.local(np.zeros((1, self.dimension)), 0).shape[-1]

    def local(self, points, order, use=None):
        """Local derivatives of one order: points, then an axis for each differentiation, then functions."""
        axes = itertools.product(range(self.dimension), repeat=order)
        counts = [tuple(chosen.count(a) for a in range(self.dimension)) for chosen in axes]
        tables = [tabulate(self.shape, use or self.use, points, count) for count in counts]
        return np.stack(tables, axis=1).reshape(len(points), *[self.dimension] * order, -1)

    def position(self, points, order=0):
        if self.affine is None or order > 1:
            return self.local(points, order, "Lagrange-2") @ self.nodes
        origin, tangents = self.affine
        return (
            origin + points @ tangents
            if order == 0
            else np.broadcast_to(tangents, (len(points), *tangents.shape))
        )

    def derivatives(self, points, order):
        """Global derivatives of one order: a row for each point and direction."""
        if order == 0:
            return self.local(points, 0)
        inverse = np.linalg.inv(self.position(points, 1))
        gradient = inverse @ self.local(points, 1)
        if order == 1:
            return gradient.reshape(-1, self.size)
        flat = self.local(points, 2) - np.einsum("pabi,pif->pabf", self.position(points, 2), gradient)
        return np.einsum("pia,pjb,pabf->pijf", inverse, inverse, flat).reshape(-1, self.size)

    def locate(self, positions):
        """Which positions lie in the element, and their local coordinates."""
        slack = 1e-9 * np.ptp(self.nodes)
        near = np.flatnonzero(
            ((positions > self.nodes.min(0) - slack) & (positions < self.nodes.max(0) + slack)).all(1)
        )
        points = np.full((len(near), self.dimension), 0.3)
        for _ in range(8 if len(near) else 0):
            miss = positions[near] - self.position(points)
            if abs(miss).max() < 1e-6 * slack:
                break
            points += np.linalg.solve(self.position(points, 1).swapaxes(1, 2), miss[..., None])[..., 0]
        inside = (barycentric(self.shape, points) > -1e-9).all(axis=1)
        return near[inside], points[inside]


class Oracle:
    def __init__(self, case):
        self.case = case
        self.elements = [
            Element(shape, case.vertices[list(ids)], use)
            for (shape, ids), use in zip(case.elements, case.uses)
        ]
        self.start = np.r_[0, np.cumsum([element.size for element in self.elements])]

    def jumps(self):
        """Rows, each with a largest entry of 1, that vanish on just the fields with the wanted continuity."""
        blocks = [np.zeros((0, self.start[-1]))]
        boxes = np.array([[element.nodes.min(0), element.nodes.max(0)] for element in self.elements])
        shifts = [0 * self.case.vertices[0]] + [s * np.array(t) for t in self.case.periods for s in (1, -1)]
        for a, first in enumerate(self.elements):
            for points, shift in itertools.product(face_samples(first.shape, self.case.samples), shifts):
                positions = first.position(points) + shift
                meets = (boxes[:, 0] < positions.max(0) + 1e-9) & (boxes[:, 1] > positions.min(0) - 1e-9)
                for b in np.flatnonzero(meets.all(axis=1)):
                    if a == b and not shift.any():
                        continue
                    second = self.elements[b]
                    found, theirs = second.locate(positions)
                    for order in range(self.case.order + 1 if len(found) else 0):
                        mine, other = (
                            first.derivatives(points[found], order),
                            second.derivatives(theirs, order),
                        )
                        rows = np.zeros((len(mine), self.start[-1]))
                        rows[:, self.start[a] : self.start[a + 1]] += mine
                        rows[:, self.start[b] : self.start[b + 1]] -= other
                        blocks.append(rows / max(abs(mine).max(), abs(other).max(), 1e-3))
        return np.vstack(blocks)

    def interpolate(self, function):
        """The element parameters of a function that every element can represent."""
        random, parameters = np.random.default_rng(0), []
        for element in self.elements:
            points = random.random((4 * element.size, element.dimension))
            points /= np.repeat(FACTORS[element.shape], FACTORS[element.shape])
            values = function(element.position(points))
            parameters.append(np.linalg.lstsq(element.local(points, 0), values, rcond=None)[0])
        return np.concatenate(parameters)

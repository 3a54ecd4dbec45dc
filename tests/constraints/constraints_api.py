"""Just enough of the C interface, through ctypes, for NumPy to judge the user's equations."""

import ctypes
import os
from pathlib import Path

import numpy as np
import scipy.sparse as sp

BUILD = Path(os.environ.get("ENSMAP_BUILD", Path(__file__).parents[2] / "build"))
LIBRARY = ctypes.CDLL(str(BUILD / "lib" / "libensmap.so"))
LIBRARY.ensmap_error_message.restype = ctypes.c_char_p

PARAMETER, CONSTRAINT = 0, 1
GLOBAL, ELEMENT = 0, 1
AUTO, LU, NORMAL, QR, SVD = range(5)
MINIMUM_NORM, ADD_PARAMETERS = 1, 2
LEAST_SQUARES = 1
LINE, TRIANGLE, QUADRILATERAL, TETRAHEDRON, HEXAHEDRON, WEDGE, PYRAMID = range(1, 8)


class Refusal(Exception):
    pass


def ints(values):
    return None if values is None else np.ascontiguousarray(values, np.int64)


def reals(values):
    return None if values is None else np.ascontiguousarray(values, float)


def sized(array):
    return 0 if array is None else array.size, array


def converted(value):
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    if isinstance(value, str):
        return value.encode()
    if isinstance(value, float):
        return ctypes.c_double(value)
    return ctypes.c_int64(value) if isinstance(value, (int, np.integer)) else value


def call(name, *arguments):
    if getattr(LIBRARY, "ensmap_" + name)(*map(converted, arguments)):
        raise Refusal(LIBRARY.ensmap_error_message().decode())


class Handle:
    def __init__(self, name, *arguments):
        self.kind, self._as_parameter_ = name.split("_")[0], ctypes.c_void_p()
        call(name, *arguments, ctypes.byref(self._as_parameter_))

    def __call__(self, name, *arguments):
        call(f"{self.kind}_{name}", self, *arguments)

    def __del__(self):
        self("destroy")


CONTEXT = Handle("context_create")


def make_mesh(vertices, shape, elements, touching=False):
    vertices = reals(vertices).reshape(len(vertices), -1)
    mesh = Handle("mesh_create", CONTEXT, vertices.shape[1], len(vertices), vertices)
    mesh("add_elements", shape, *sized(ints(elements)))
    mesh("set_join", int(touching))
    return mesh


def make_line(vertices):
    return make_mesh(vertices, LINE, np.arange(len(vertices) - 1)[:, None] + [0, 1])


def make_grid(*cells):
    return Handle("mesh_create_grid", CONTEXT, *sized(ints(cells)), None, None)


def curve(mesh, shape, use, coefficients):
    basis = Handle("basis_create", CONTEXT, use, shape)
    mesh(
        "set_geometry",
        basis,
        *sized(np.arange(len(coefficients))),
        *sized(reals(coefficients)),
    )


def make_space(mesh, use, order=0, components=1):
    space = Handle("space_create", mesh, use, components)
    space("set_continuity", None, order, GLOBAL, 0.0, 0.0)
    return space


class Map(Handle):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.shape = (
            int(self.figure("element_parameters")),
            int(self.figure("ensemble_parameters")),
        )
        self.offset = np.empty(self.shape[0])
        self("get_offset", *sized(self.offset))

    def figure(self, name):
        value = np.empty(1)
        self("get_figure", name, value)
        return value[0]

    @property
    def warnings(self):
        text = ctypes.create_string_buffer(10000)
        self("get_warnings", len(text), text, None)
        return text.value.decode()

    @property
    def sparse(self):
        count = int(self.figure("entries"))
        starts, columns, values = (
            np.empty(self.shape[0] + 1, np.int64),
            np.empty(count, np.int64),
            np.empty(count),
        )
        self("export", 0, *sized(starts), *sized(columns), *sized(values))
        return sp.csr_matrix((values, columns, starts), self.shape)

    @property
    def dense(self):
        return self.sparse.toarray()

    def apply(self, ensemble):
        element = np.empty(self.shape[0])
        self("apply", *sized(reals(ensemble)), *sized(element))
        return element

    def evaluate(self, ensemble, positions, components=1):
        """Values, gradients and Hessians at global positions."""
        field, positions = (
            Handle("field_create", self, 1, *sized(reals(ensemble))),
            reals(positions),
        )
        count, d = positions.shape
        results = [np.empty((count, components, *[d] * order)) for order in range(3)]
        arrays = [part for result in results for part in sized(result)]
        field(
            "evaluate_at",
            1e-9,
            *sized(positions),
            *arrays,
            0,
            None,
            np.empty(1, np.int64),
        )
        return results


def map_from_rows(matrix, constants=None):
    a = sp.csr_matrix(matrix)
    rows = ints(a.indptr), a.nnz, ints(a.indices), reals(a.data)
    return Map("map_create_from_rows", CONTEXT, a.shape[1], a.shape[0], *rows, reals(constants))


class Constraints(Handle):
    def __init__(self, space):
        super().__init__("constraints_create", space)
        self.space = space

    def at(
        self,
        role,
        elements,
        local,
        orders=None,
        wrt=GLOBAL,
        equations=None,
        weights=None,
    ):
        shared = len(elements), ints(equations), ints(elements), None, reals(weights)
        self(
            "add_local_terms",
            role,
            *shared,
            *sized(reals(local)),
            *sized(ints(orders)),
            wrt,
        )

    def positions(self, role, positions, orders=None, weights=None):
        shared = len(positions), None, None, reals(weights)
        self(
            "add_position_terms",
            role,
            *shared,
            *sized(reals(positions)),
            *sized(ints(orders)),
            GLOBAL,
        )

    def rows(self, role, matrix, functions):
        """Equations on the element parameters of elements with so many functions each."""
        rows, columns = map(ints, np.nonzero(matrix))
        terms = (
            rows,
            columns // functions,
            None,
            matrix[rows, columns],
            columns % functions,
        )
        self("add_element_terms", role, len(rows), *terms)

    def equal(self, constants):
        self("set_constants", 0, *sized(reals(constants)))

    def boundary(self, kind, group, *arguments):
        condition = np.empty(1, np.int64)
        self("add_boundary_" + kind, None, group, *arguments, condition)
        return condition[0]

    def value(self, group=None, value=0.0, order=0, components=None):
        return self.boundary("value", group, *sized(ints(components)), order, value)

    def derivative(self, group=None, value=0.0):
        return self.boundary("derivative", group, 0, None, value)

    def data(self, condition, dimension, function):
        """Gives a condition the values of function(points, normals)."""
        count = np.empty(1, np.int64)
        self("get_boundary_points", condition, 0, None, None, count)
        points, normals = np.empty((2, count[0], dimension))
        self("get_boundary_points", condition, points.size, points, normals, None)
        self("set_boundary_values", condition, *sized(reals(function(points, normals))))

    def map(self, method=AUTO, underdetermined=0, inconsistent=0):
        self("set_solve", method, underdetermined, inconsistent, 0.0)
        return Map("map_create", self.space, self)

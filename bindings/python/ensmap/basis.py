"""The functions of one element."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import capi
from .context import Context, Object, default_context
from .enums import Shape, Status

VERTEX_COUNTS = dict(zip(Shape, [2, 3, 4, 4, 8, 6, 5]))


def room_for_derivative(
    order: int, before: tuple[int, ...], dimension: int, after: tuple[int, ...] = ()
) -> tuple[ffi.Reals, list[ffi.Reals | None]]:
    """An array for one derivative, and the arguments values, gradients and hessians that fill it alone."""
    if order not in (0, 1, 2):
        raise ffi.Error(f"the derivative must be 0, 1 or 2, not {order!r}.", Status.ERROR_VALUE)
    result = np.empty((*before, *[dimension] * order, *after))
    return result, [result if slot == order else None for slot in range(3)]


class Basis(Object):
    """A basis by name, such as `Basis("cubic-Hermite", "line")`. It never changes."""

    noun = "basis"

    def __init__(self, use: str, shape: ffi.Choice, *, context: Context | None = None) -> None:
        context = context or default_context()
        super().__init__(capi.basis_create(context, use, shape), context)

    def __len__(self) -> int:
        return capi.basis_get_sizes(self)[2]

    def __repr__(self) -> str:
        return f"<ensmap.Basis {self.name} on a {self.shape.name.lower()}>"

    @property
    def name(self) -> str:
        return capi.basis_get_name(self)

    @property
    def shape(self) -> Shape:
        return Shape(capi.basis_get_sizes(self)[0])

    @property
    def dimension(self) -> int:
        return capi.basis_get_sizes(self)[1]

    @property
    def degree(self) -> int:
        """The highest total degree on any one factor of the shape."""
        return capi.basis_get_sizes(self)[4]

    @property
    def sums_to_one(self) -> bool:
        return bool(capi.basis_get_properties(self, without=["condition"])[0])

    @property
    def condition(self) -> float:
        """The square root of the mass matrix's condition number."""
        return capi.basis_get_properties(self)[1]

    def table(self) -> tuple[ffi.Reals, ffi.Indices]:
        """The coefficients, a row for each function, and the exponents of each column's monomial."""
        _, dimension, functions, monomials, _ = capi.basis_get_sizes(self)
        coefficients, exponents = (
            np.empty((functions, monomials)),
            np.empty((monomials, dimension), ffi.INDEX),
        )
        capi.basis_get_table(self, exponents, coefficients)
        return coefficients, exponents

    def homes(self) -> tuple[ffi.Indices, ffi.Indices]:
        """For each function, the dimension of the part that it lives on, and that part's vertices as bits."""
        dimensions, vertices = np.empty((2, len(self)), ffi.INDEX)
        capi.basis_get_homes(self, dimensions, vertices)
        return dimensions, vertices

    def tabulate(self, local: ArrayLike, derivative: int = 0) -> ffi.Reals:
        """Indexed by point, a direction for each derivative, and function."""
        points = ffi.rows(local, self.dimension, "local")
        result, outputs = room_for_derivative(derivative, (len(points),), self.dimension, (len(self),))
        capi.basis_tabulate(self, points, *outputs)
        return result

    def nodal(self, points: ArrayLike, derivatives: ArrayLike | None = None) -> Basis:
        """The basis of the same polynomials whose parameters are values or derivatives at these points."""
        if derivatives is not None:
            derivatives = ffi.rows(derivatives, self.dimension, "derivatives")
        points = ffi.rows(points, self.dimension, "points")
        return Basis._adopt(capi.basis_create_nodal(self, points, derivatives), self.context)

    def dual(self, inner_product: ffi.Choice = "l2") -> Basis:
        return Basis._adopt(capi.basis_create_dual(self, inner_product), self.context)

    def conversion(self, target: Basis, inner_product: ffi.Choice = "l2") -> tuple[ffi.Reals, float]:
        """The matrix from these parameters to the target's, and its error, which is 0 if it is exact."""
        matrix = np.empty((len(target), len(self)))
        return matrix, capi.basis_get_conversion(self, target, inner_product, matrix)

    def write_fieldml(self, path: ffi.Text) -> None:
        capi.basis_write_fieldml(self, path)

"""Assembly through a map, the library's own forms, and refinement."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from . import _ffi as ffi
from . import capi
from .context import Context, Object, default_context
from .enums import Status
from .field import Field
from .map import Map
from .space import Constraints, Space


def packed(blocks: ArrayLike | Sequence[ArrayLike] | None) -> ffi.Array | None:
    """One after another, whether or not their sizes differ."""
    if isinstance(blocks, (list, tuple)) and blocks:
        return np.concatenate([np.ravel(block) for block in blocks])
    return None if blocks is None else np.asarray(blocks)


class Assembler(Object):
    """Turns element matrices K and loads f into A = νᵀ K ν and F = νᵀ (f - K u_c).

    `unknowns` lists each element's rows of ν, for a map without a mesh or for another order of functions.
    """

    noun = "assembler"

    def __init__(self, map: Map, unknowns: Sequence[ArrayLike] | ffi.Array | None = None) -> None:
        if unknowns is None:
            super().__init__(capi.assembler_create(map, "rows", "csr"), map.context)
            self._orders = np.diff(map.space.starts())
        else:
            self._orders = np.array([np.size(listed) for listed in unknowns], ffi.INDEX)
            starts, listed = np.cumsum([map.context.index_base, *self._orders]), packed(unknowns)
            assert listed is not None
            super().__init__(
                capi.assembler_create_from_unknowns(map, "rows", "csr", starts, listed), map.context
            )
        self._size = map.shape[1]

    @property
    def bandwidth(self) -> int:
        return capi.assembler_get_sizes(self, without=["n_entries"])[2]

    def skyline(self) -> ffi.Indices:
        """The first column of each row of A."""
        first = np.empty(self._size, ffi.INDEX)
        capi.assembler_get_skyline(self, first)
        return first

    def pattern(self) -> sparse.csr_matrix:
        """A, with a stored zero for each entry."""
        n, entries, base = self._size, capi.assembler_get_sizes(self)[1], self.context.index_base
        starts, indices = np.empty(n + 1, ffi.INDEX), np.empty(entries, ffi.INDEX)
        capi.assembler_get_pattern(self, starts, indices)
        return sparse.csr_matrix((np.zeros(entries), indices - base, starts - base), shape=(n, n))

    def assemble(
        self, matrices: ArrayLike | Sequence[ArrayLike], loads: ArrayLike | Sequence[ArrayLike] | None = None
    ) -> tuple[sparse.csr_matrix, ffi.Reals]:
        """A and F, from the matrix and load of every element."""
        matrix, load, first = self.pattern(), np.zeros(self._size), self.context.index_base
        capi.assembler_add_elements(
            self, first, len(self._orders), packed(matrices), packed(loads), matrix.data, load
        )
        return matrix, load

    def operator(self, matrices: ArrayLike | Sequence[ArrayLike]) -> LinearOperator:
        """A, without forming it."""
        numbers = ffi.array(packed(matrices), ffi.REAL, "matrices")
        assert numbers is not None

        def multiply(x: ffi.Reals) -> ffi.Reals:
            product = np.empty(self._size)
            capi.assembler_multiply(self, numbers, x, product)
            return product

        return LinearOperator((self._size, self._size), multiply, dtype=ffi.REAL)

    def condense(
        self, element: int, matrix: ArrayLike, load: ArrayLike | None = None
    ) -> tuple[ffi.Indices, ffi.Reals, ffi.Reals]:
        """One element's ensemble parameters, and its share of A and F in them."""
        place = element - self.context.index_base
        if not 0 <= place < len(self._orders):
            raise ffi.Error(f"there is no element {element}.", Status.ERROR_INDEX)
        n, room = int(self._orders[place]), capi.assembler_get_sizes(self, without=["n_entries"])[3]
        given, forces = ffi.array(matrix, ffi.REAL, "matrix"), ffi.array(load, ffi.REAL, "load")
        ffi.require_size(given, n * n, "matrix", False)
        ffi.require_size(forces, n, "load", True)
        indices, square, vector = np.empty(room, ffi.INDEX), np.zeros((room, room)), np.zeros(room)
        square[:n, :n], vector[:n] = np.reshape(matrix, (n, n)), 0 if forces is None else forces
        count = capi.assembler_condense(self, element, square, vector, indices)
        return indices[:count], square[:count, :count], vector[:count]


class AdaptiveSolution(NamedTuple):
    field: Field
    estimate: float
    steps: int


class Form(Object):
    """A linear equation in weak form. `gauss` sets the points along each direction."""

    noun = "form"

    def __init__(self, *, gauss: int = 0, context: Context | None = None) -> None:
        context = context or default_context()
        super().__init__(capi.form_create(context), context)
        capi.form_set_quadrature(self, gauss)

    def add(
        self,
        integral: ffi.Choice,
        coefficient: ArrayLike | ffi.PositionFunction = 1.0,
        group: str | None = None,
        *,
        width: int = 1,
    ) -> Form:
        """Adds a term, such as "stiffness" or "source". A function gives `width` numbers at each point."""
        if callable(coefficient):
            capi.form_add_function(self, integral, group, width, self._keep(coefficient))
        else:
            capi.form_add_constant(self, integral, group, coefficient)
        return self

    def integrate(self, space: Space) -> tuple[list[ffi.Reals], list[ffi.Reals]]:
        """The matrix and the load of each element."""
        orders = np.diff(space.starts())
        matrices, loads = np.empty((orders**2).sum()), np.empty(orders.sum())
        capi.form_integrate(self, space, self.context.index_base, len(orders), matrices, loads)
        blocks = np.split(matrices, np.cumsum(orders**2)[:-1])
        return [block.reshape(n, n) for block, n in zip(blocks, orders)], np.split(
            loads, np.cumsum(orders)[:-1]
        )

    def assemble(self, map: Map) -> tuple[sparse.csr_matrix, ffi.Reals]:
        """A and F."""
        assembler = Assembler(map)
        matrix, load = assembler.pattern(), np.zeros(map.shape[1])
        capi.form_assemble(self, assembler, matrix.data, load)
        return matrix, load

    def operator(self, map: Map) -> LinearOperator:
        """A, without storing any matrix."""
        n = map.shape[1]

        def multiply(x: ffi.Reals) -> ffi.Reals:
            product = np.empty(n)
            capi.form_multiply(self, map, x, product)
            return product

        return LinearOperator((n, n), multiply, dtype=ffi.REAL)

    def solve(self, map: Map) -> Field:
        return Field._adopt(capi.form_solve(self, map), map.context)

    def estimate_error(self, field: Field) -> tuple[ffi.Reals, float]:
        """An indicator for each element, and the root of the sum of their squares."""
        indicators = np.empty(field.map.space.mesh.n_elements)
        return indicators, capi.form_estimate_error(self, field, indicators)

    def solve_adaptively(
        self,
        constraints: Constraints,
        tolerance: float,
        *,
        strategy: ffi.Choice = "hp",
        max_parameters: int = 100_000,
    ) -> AdaptiveSolution:
        """Refines until the estimate is below the tolerance, or the space large enough."""
        field, estimate, steps = capi.form_solve_adaptively(
            self, constraints, strategy, tolerance, max_parameters
        )
        return AdaptiveSolution(Field._adopt(field, constraints.context), estimate, steps)


class Adaptation(Object):
    """A finer space, in which some elements are split and some have their degree raised."""

    noun = "adaptation"

    def __init__(self, space: Space, split: ArrayLike = (), raise_degree: ArrayLike = ()) -> None:
        super().__init__(capi.adaptation_create(space, split, raise_degree), space.context)

    @classmethod
    def from_indicators(
        cls, field: Field, indicators: ArrayLike, fraction: float = 0.5, strategy: ffi.Choice = "hp"
    ) -> Adaptation:
        """Refines the fewest elements whose squared indicators make up a fraction of the sum."""
        return cls._adopt(
            capi.adaptation_create_from_indicators(field, indicators, fraction, strategy), field.context
        )

    @property
    def space(self) -> Space:
        return Space._adopt(capi.adaptation_get_space(self), self.context)

    def parents(self) -> ffi.Indices:
        parents = np.empty(self.space.mesh.n_elements, ffi.INDEX)
        capi.adaptation_get_parents(self, parents)
        return parents

    def transfer_constraints(self, coarse: Constraints) -> Constraints:
        fine = Constraints._adopt(capi.adaptation_transfer_constraints(self, coarse), self.context)
        fine.space, fine._callbacks = self.space, list(coarse._callbacks)
        return fine

    def transfer_field(self, coarse: Field, map: Map) -> tuple[Field, float]:
        """The field on a map of the fine space, and the largest relative change of an element parameter."""
        fine, mismatch = capi.adaptation_transfer_field(self, coarse, map)
        return Field._adopt(fine, map.context), mismatch

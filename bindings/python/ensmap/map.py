"""The ensemble to element parameter map, u = ν U + u_c."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from . import _ffi as ffi
from . import capi
from .context import Context, Object, default_context
from .enums import Status
from .space import Constraints, Space


class Block(NamedTuple):
    """One element's part of a map: u = matrix @ U[columns] + offset."""

    columns: ffi.Indices
    matrix: ffi.Reals
    offset: ffi.Reals


def compressed(matrix: Any, base: int) -> tuple[tuple[int, int], ffi.Indices, ffi.Indices, ffi.Reals]:
    """The shape, starts, columns and values of anything that SciPy takes for a matrix."""
    rows = sparse.csr_matrix(matrix)
    return rows.shape, rows.indptr.astype(ffi.INDEX) + base, rows.indices.astype(ffi.INDEX) + base, rows.data


class Map(Object):
    """The map of a space, or of constraints on one. It never changes."""

    noun = "map"

    def __init__(self, source: Space | Constraints) -> None:
        space, constraints = (source.space, source) if isinstance(source, Constraints) else (source, None)
        super().__init__(capi.map_create(space, constraints), space.context)

    @classmethod
    def from_model(cls, path: ffi.Text, *, context: Context | None = None) -> Map:
        return cls(Constraints.read(path, context=context))

    @classmethod
    def from_rows(
        cls, matrix: Any, constants: ArrayLike | None = None, *, context: Context | None = None
    ) -> Map:
        """Without a mesh: all the solutions of `matrix @ u = constants`, for a sparse or dense matrix."""
        context = context or default_context()
        shape, *arrays = compressed(matrix, context.index_base)
        starts, unknowns, values = arrays
        return cls._adopt(
            capi.map_create_from_rows(context, shape[1], starts, unknowns, values, constants), context
        )

    @classmethod
    def from_matrix(cls, space: Space, matrix: Any, offset: ArrayLike | None = None) -> Map:
        """A map that was made elsewhere, as it is."""
        shape, starts, columns, values = compressed(matrix, space.context.index_base)
        return cls._adopt(
            capi.map_create_from_matrix(space, shape[1], starts, columns, values, offset), space.context
        )

    @classmethod
    def read_rows(
        cls, matrix_path: ffi.Text, constants_path: ffi.Text | None = None, *, context: Context | None = None
    ) -> Map:
        """As `from_rows`, with Matrix Market files."""
        context = context or default_context()
        return cls._adopt(capi.map_read_rows(context, matrix_path, constants_path), context)

    @classmethod
    def read_matrix(cls, space: Space, matrix_path: ffi.Text, offset_path: ffi.Text | None = None) -> Map:
        """As `from_matrix`, with Matrix Market files."""
        return cls._adopt(capi.map_read_matrix(space, matrix_path, offset_path), space.context)

    @classmethod
    def load(cls, path: ffi.Text, *, context: Context | None = None) -> Map:
        context = context or default_context()
        return cls._adopt(capi.map_load(context, path), context)

    def save(self, path: ffi.Text) -> None:
        capi.map_save(self, path)

    def write_matrix(self, matrix_path: ffi.Text | None, offset_path: ffi.Text | None = None) -> None:
        """Writes ν and u_c as Matrix Market files."""
        capi.map_write_matrix(self, matrix_path, offset_path)

    def __repr__(self) -> str:
        return "<ensmap.Map to {} element parameters from {} ensemble parameters>".format(*self.shape)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of element parameters and of ensemble parameters."""
        return capi.map_get_sizes(self, without=["n_entries"])[:2]

    @property
    def space(self) -> Space:
        return Space._adopt(capi.map_get_space(self), self.context)

    @property
    def warnings(self) -> list[str]:
        return capi.map_get_warnings(self).splitlines()

    def figure(self, name: str) -> float:
        """One figure of the report, such as "residual" or "rank_margin"."""
        return capi.map_get_figure(self, name)

    def parameter_name(self, parameter: int) -> str:
        return capi.map_get_parameter_name(self, parameter)

    def matrix(self) -> sparse.csr_matrix:
        """ν. A factored map is expanded."""
        rows, columns, entries = capi.map_get_sizes(self)
        narrow = max(rows, columns, entries) < 2**31 - 1
        export, index = (capi.map_export32, ffi.INDEX32) if narrow else (capi.map_export, ffi.INDEX)
        starts: ffi.Array = np.empty(rows + 1, index)
        indices: ffi.Array = np.empty(entries, index)
        values = np.empty(entries)
        export(self, "csr", starts, indices, values)
        if base := self.context.index_base:
            starts, indices = starts - base, indices - base
        return sparse.csr_matrix((values, indices, starts), shape=(rows, columns))

    def offset(self) -> ffi.Reals:
        """u_c."""
        offset = np.empty(self.shape[0])
        capi.map_get_offset(self, offset)
        return offset

    def operator(self) -> LinearOperator:
        """ν without u_c, on real or complex vectors. A factored map stays factored."""

        def on_parts(apply: Callable[[ArrayLike], ffi.Reals]) -> Callable[[ffi.Array], ffi.Array]:
            return lambda x: apply(x.real) + 1j * apply(x.imag) if np.iscomplexobj(x) else apply(x)

        return LinearOperator(
            self.shape, on_parts(self.apply_linear), on_parts(self.apply_transpose), dtype=ffi.REAL
        )

    def apply(self, ensemble: ArrayLike) -> ffi.Reals:
        """u = ν U + u_c."""
        element = np.empty(self.shape[0])
        capi.map_apply(self, ensemble, element)
        return element

    def apply_linear(self, ensemble: ArrayLike) -> ffi.Reals:
        """u = ν U."""
        element = np.empty(self.shape[0])
        capi.map_apply_linear(self, ensemble, element)
        return element

    def apply_transpose(self, element: ArrayLike) -> ffi.Reals:
        """F = νᵀ f."""
        ensemble = np.empty(self.shape[1])
        capi.map_apply_transpose(self, element, ensemble)
        return ensemble

    @property
    def max_block(self) -> tuple[int, int]:
        """The most rows and columns of any element's block."""
        return capi.map_get_max_block(self)

    def block(self, element: int) -> Block:
        rows, columns = capi.map_get_block(self, element)
        block = Block(np.empty(columns, ffi.INDEX), np.empty((rows, columns)), np.empty(rows))
        capi.map_get_block(self, element, *block)
        return block

    def support(self, parameter: int) -> ffi.Indices:
        """The elements in which an ensemble basis function is not zero."""
        elements = np.empty(capi.map_get_support(self, parameter), ffi.INDEX)
        capi.map_get_support(self, parameter, elements)
        return elements

    def free_unknowns(self) -> ffi.Indices:
        """For a map from rows, which unknown each ensemble parameter is."""
        unknowns = np.empty(self.shape[1], ffi.INDEX)
        capi.map_get_free_unknowns(self, unknowns)
        return unknowns

    def condense(self, matrix: Any, load: ArrayLike | None = None) -> tuple[sparse.csr_matrix, ffi.Reals]:
        """A = νᵀ K ν and F = νᵀ (f - K u_c), for a matrix K over the element parameters."""
        (rows, n), base = self.shape, self.context.index_base
        shape, starts, columns, values = compressed(matrix, base)
        if shape != (rows, rows):
            raise ffi.Error(f"the matrix has the shape {shape}, but needs {(rows, rows)}.", Status.ERROR_SIZE)
        entries = capi.map_condense(self, starts, columns, values, load, n)
        pointers, indices = np.empty(n + 1, ffi.INDEX), np.empty(entries, ffi.INDEX)
        data, condensed_load = np.empty(entries), np.empty(n)
        capi.map_condense(self, starts, columns, values, load, n, pointers, indices, data, condensed_load)
        return sparse.csr_matrix((data, indices - base, pointers - base), shape=(n, n)), condensed_load

    def banded(self) -> Map:
        """The same map with its ensemble parameters in reverse Cuthill-McKee order."""
        return Map._adopt(capi.map_create_banded(self), self.context)

    def convert(self, use: str, inner_product: ffi.Choice = "l2") -> tuple[Map, float]:
        """The map to other bases, such as "Bezier", and its error, which is 0 if the change is exact."""
        converted, error = capi.map_convert(self, use, inner_product)
        return Map._adopt(converted, self.context), error

"""Tables, arrays and pictures as files."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import capi
from .context import Context, Object, default_context
from .enums import Format
from .field import Field
from .map import Map
from .space import Space


def file_format(path: ffi.Text) -> Format:
    return Format(capi.file_get_format(default_context(), path))


def write_array(path: ffi.Text, values: ArrayLike) -> None:
    """Writes a vector or a dense matrix as a Matrix Market file."""
    capi.array_write(default_context(), path, np.shape(values)[1] if np.ndim(values) > 1 else 1, values)


class Table(Object):
    """A table of points and values. Columns are chosen by text such as "x,y,z" or "1-3,weight"."""

    noun = "table"

    def __init__(
        self,
        path: ffi.Text,
        *,
        separator: str | None = None,
        decimal: str | None = None,
        context: Context | None = None,
    ) -> None:
        context = context or default_context()
        super().__init__(capi.table_read(context, path, separator, decimal), context)

    def __len__(self) -> int:
        return capi.table_get_sizes(self)[0]

    def select(self, rows: str | None = None, where: str | None = None) -> Table:
        """The rows in some ranges, such as "1-100", that meet a condition, such as "kind=wall"."""
        return Table._adopt(capi.table_select(self, rows, where), self.context)

    def values(self, columns: str | None = None) -> ffi.Reals:
        values = np.empty(capi.table_get_sizes(self, columns))
        capi.table_get_values(self, columns, values)
        return values

    def names(self, columns: str | None = None) -> list[str]:
        return capi.table_get_names(self, columns).splitlines()

    def lines(self) -> ffi.Indices:
        """The line of the file that each row came from."""
        lines = np.empty(len(self), ffi.INDEX)
        capi.table_get_lines(self, lines)
        return lines


class Plot(Object):
    """A page of panels, written as SVG."""

    noun = "plot"

    def __init__(self, *, context: Context | None = None) -> None:
        context = context or default_context()
        super().__init__(capi.plot_create(context), context)

    def set_view(self, azimuth: float, elevation: float) -> None:
        capi.plot_set_view(self, azimuth, elevation)

    def add_field(self, field: Field, component: int | None = None, title: str | None = None) -> None:
        capi.plot_add_field(self, field, self.context.index_base if component is None else component, title)

    def add_shape(self, field: Field, title: str | None = None) -> None:
        """The curve, surface or solid whose coordinates are the field's components."""
        capi.plot_add_shape(self, field, title)

    def add_space(self, space: Space, title: str | None = None) -> None:
        capi.plot_add_space(self, space, title)

    def add_basis_functions(self, map: Map, parameters: ArrayLike, title: str | None = None) -> None:
        capi.plot_add_basis_functions(self, map, parameters, title)

    def add_sparsity(self, map: Map, title: str | None = None) -> None:
        capi.plot_add_sparsity(self, map, title)

    def add_points(self, positions: ArrayLike) -> None:
        """Marks points in the last panel."""
        points = np.atleast_2d(positions)
        capi.plot_add_points(self, points.shape[1], points)

    def write_svg(self, path: ffi.Text) -> None:
        capi.plot_write_svg(self, path)

"""Fields, and fitting them to data."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import capi
from .basis import room_for_derivative
from .context import Context, Object, default_context
from .enums import Coordinates
from .map import Map


class Field(Object):
    """A map with values of its ensemble parameters. Each column of a matrix U makes further components.

    Results are indexed by point, by component if there are several, and by a direction for each derivative.
    """

    noun = "field"

    def __init__(self, map: Map, ensemble: ArrayLike) -> None:
        columns = np.shape(ensemble)[1] if np.ndim(ensemble) > 1 else 1
        super().__init__(capi.field_create(map, columns, ensemble), map.context)

    @classmethod
    def basis_function(cls, map: Map, parameter: int) -> Field:
        """The field of one column of ν."""
        return cls._adopt(capi.field_create_basis_function(map, parameter), map.context)

    @classmethod
    def load(cls, path: ffi.Text, *, context: Context | None = None) -> Field:
        context = context or default_context()
        return cls._adopt(capi.field_load(context, path), context)

    def save(self, path: ffi.Text) -> None:
        capi.field_save(self, path)

    def write_vtu(self, path: ffi.Text, name: str = "u") -> None:
        capi.field_write_vtu(self, path, name)

    @property
    def map(self) -> Map:
        return Map._adopt(capi.field_get_map(self), self.context)

    @property
    def components(self) -> int:
        return capi.field_get_sizes(self)[0]

    def ensemble(self) -> ffi.Reals:
        """U."""
        *_, columns, length = capi.field_get_sizes(self)
        ensemble = np.empty(length)
        capi.field_get_ensemble(self, ensemble)
        return ensemble.reshape(-1, columns) if columns > 1 else ensemble

    def element_parameters(self) -> ffi.Reals:
        """u, with a column for each of U's."""
        columns = capi.field_get_sizes(self)[3]
        element = np.empty((self.map.shape[0], columns))
        capi.field_get_element_parameters(self, element)
        return element if columns > 1 else element.ravel()

    def _room(
        self, points: tuple[int, ...], derivative: int, coordinates: ffi.Choice
    ) -> tuple[ffi.Reals, list[ffi.Reals | None]]:
        components, spatial, local, *_ = capi.field_get_sizes(self)
        in_space = ffi.choice(Coordinates, coordinates).value == Coordinates.GLOBAL
        before = (*points, components) if components > 1 else points
        return room_for_derivative(derivative, before, (spatial or local) if in_space else local)

    def __call__(self, positions: ArrayLike, derivative: int = 0, *, reach: float = 0.0) -> ffi.Reals:
        """At points in space. One outside the mesh gets NaN or, within `reach`, its nearest point's."""
        points = ffi.rows(positions, capi.field_get_sizes(self)[1], "positions")
        result, outputs = self._room((len(points),), derivative, "global")
        capi.field_evaluate_at(self, reach, points, *outputs)
        return result

    def evaluate(
        self,
        elements: ArrayLike,
        local: ArrayLike,
        derivative: int = 0,
        *,
        coordinates: ffi.Choice = "global",
    ) -> ffi.Reals:
        """At local points of one element, or of one each."""
        points = ffi.rows(local, capi.field_get_sizes(self)[2], "local")
        result, outputs = self._room((len(points),), derivative, coordinates)
        capi.field_evaluate(self, coordinates, elements, points, *outputs)
        return result

    def evaluate_in_each(
        self,
        local: ArrayLike,
        derivative: int = 0,
        *,
        elements: ArrayLike | None = None,
        coordinates: ffi.Choice = "global",
    ) -> ffi.Reals:
        """At the same local points of some elements, or of all. The element is the first index."""
        points = ffi.rows(local, capi.field_get_sizes(self)[2], "local")
        count = self.map.space.mesh.n_elements if elements is None else np.size(elements)
        result, outputs = self._room((count, len(points)), derivative, coordinates)
        capi.field_evaluate_in_each(self, coordinates, count, elements, points, *outputs)
        return result

    def integrate(self, group: str | None = None, gauss: int = 0) -> ffi.Reals:
        """The integral of each component."""
        integrals = np.empty(self.components)
        capi.field_integrate(self, group, gauss, integrals)
        return integrals

    def l2_error(self, exact: ffi.PositionFunction) -> float:
        return capi.field_measure_error(self, ffi.position_function(exact), without=["h1"])[0]

    def max_error(self, exact: ffi.PositionFunction) -> float:
        """The largest difference at a Gauss point."""
        return capi.field_measure_error(self, ffi.position_function(exact), without=["h1"])[2]

    def h1_error(self, gradient: ffi.PositionFunction) -> float:
        """The L2 norm of the difference of the gradients."""
        return capi.field_measure_error(self, None, ffi.position_function(gradient))[1]

    def convert(self, use: str, inner_product: ffi.Choice = "l2") -> tuple[Field, float]:
        """The field in other bases, and the error of the change, which is 0 if it is exact."""
        converted, error = capi.field_convert(self, use, inner_product)
        return Field._adopt(converted, self.context), error


class Fit(Object):
    """Least squares among the fields of a map, with smoothing of the first and second derivatives.

    With `folds`, cross-validation scales the smoothing. A point within `reach` of the mesh counts as its
    nearest point. Each fit returns the field and its residuals.
    """

    noun = "fit"

    def __init__(
        self,
        map: Map,
        *,
        first: float = 0.0,
        second: float = 0.0,
        coordinates: ffi.Choice = "global",
        folds: int = 0,
        reach: float = 0.0,
    ) -> None:
        super().__init__(capi.fit_create(map), map.context)
        self._space = map.space
        capi.fit_set_smoothing(self, first, second, coordinates)
        capi.fit_set_cross_validation(self, folds)
        capi.fit_set_reach(self, reach)

    def solve_values(
        self,
        points: ArrayLike,
        values: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        elements: ArrayLike | None = None,
    ) -> tuple[Field, ffi.Reals]:
        """Fits values at positions in space or, with `elements`, at local coordinates."""
        mesh, residuals = self._space.mesh, np.empty(np.shape(values))
        points = ffi.rows(points, mesh.dimension if elements is None else mesh.element_dimension, "points")
        if residuals.ndim > 1:
            ffi.rows(values, residuals.size // max(len(points), 1), "values")
        if elements is None:
            field = capi.fit_solve_values(self, points, values, weights, residuals)
        else:
            field = capi.fit_solve_local_values(self, elements, points, values, weights, residuals)
        return Field._adopt(field, self.context), residuals

    def solve_cloud(
        self,
        points: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        start: Field | None = None,
        max_iterations: int = 20,
        tolerance: float = 1e-4,
    ) -> tuple[Field, ffi.Reals]:
        """Fits a curve or surface to points, starting from a field or from the mesh itself."""
        points = ffi.rows(points, self._space.mesh.dimension if start is None else start.components, "points")
        residuals = np.empty(points.shape)
        field = capi.fit_solve_cloud(self, start, points, weights, max_iterations, tolerance, residuals)
        return Field._adopt(field, self.context), residuals

    def figure(self, name: str) -> float:
        """One figure of the last fit, such as "rms_residual"."""
        return capi.fit_get_figure(self, name)

"""The space, and the caller's own equations on it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import capi
from .basis import Basis
from .context import Context, Object, default_context
from .enums import Status
from .mesh import Mesh


class Space(Object):
    """A basis for each element of a mesh, and the continuity between them. It can be changed until used."""

    noun = "space"

    def __init__(
        self, mesh: Mesh, use: str | None = None, *, components: int = 1, continuity: int = 0
    ) -> None:
        super().__init__(capi.space_create(mesh, use, components), mesh.context)
        if continuity != 0:
            self.set_continuity(continuity)

    def set_bases(self, use: str | Basis, where: str | ArrayLike | None = None) -> None:
        """Gives a basis to a named group, to some elements, or to all."""
        if isinstance(use, str) and isinstance(where, str):
            return capi.space_set_group_bases(self, use, where)
        if where is None:
            where = np.arange(self.mesh.n_elements) + self.context.index_base
        elif isinstance(where, str):
            where = self.mesh.group(where)
        if np.ndim(where) > 1:
            raise ffi.Error("bases belong to a flat list of elements, not to faces.", Status.ERROR_VALUE)
        if isinstance(use, str):
            return capi.space_set_bases(self, use, where)
        return capi.space_set_bases_by_handle(self, use, where)

    def set_continuity(
        self,
        order: int,
        where: str | ArrayLike | None = None,
        *,
        coordinates: ffi.Choice = "global",
        bias: float = 0.0,
        tension: float = 0.0,
    ) -> None:
        """Sets the order, -1 to 2, in a named group, between pairs of elements, or everywhere else."""
        if where is None or isinstance(where, str):
            capi.space_set_continuity(self, where, order, coordinates, bias, tension)
        else:
            pairs = ffi.rows(where, 2, "where")
            capi.space_set_continuity_between(self, pairs, order, coordinates, bias, tension)

    def read_fieldml(self, path: ffi.Text) -> None:
        capi.space_read_fieldml(self, path)

    def write_fieldml(self, path: ffi.Text) -> None:
        capi.space_write_fieldml(self, path)

    def finish(self) -> None:
        capi.space_finish(self)

    @property
    def mesh(self) -> Mesh:
        return Mesh._adopt(capi.space_get_mesh(self), self.context)

    @property
    def components(self) -> int:
        return capi.space_get_sizes(self)[1]

    @property
    def n_element_parameters(self) -> int:
        return capi.space_get_sizes(self)[2]

    @property
    def orders(self) -> tuple[int, int]:
        """The least and the greatest order of continuity that the space asks for."""
        return capi.space_get_orders(self)

    def starts(self) -> ffi.Indices:
        """The first row of each element, then one past the last row."""
        starts = np.empty(capi.space_get_sizes(self)[0] + 1, ffi.INDEX)
        capi.space_get_starts(self, starts)
        return starts

    def basis(self, element: int) -> Basis:
        return Basis._adopt(capi.space_get_basis(self, element), self.context)


def each(values: ArrayLike | None, count: int) -> ArrayLike | None:
    """One number stands for itself in every term."""
    return np.full(count, values) if values is not None and np.ndim(values) == 0 else values


class Constraints(Object):
    """Ensemble parameters, constraints and boundary conditions on a space.

    The methods that add terms take the role "parameter" or "constraint". Each term makes a new equation,
    unless `equations` says which it belongs to. `derivatives` counts those along each direction.
    """

    noun = "constraints"

    def __init__(self, space: Space) -> None:
        super().__init__(capi.constraints_create(space), space.context)
        self.space = space

    @classmethod
    def read(cls, path: ffi.Text, *, context: Context | None = None) -> Constraints:
        """The constraints of a model file. Its space is their `space`."""
        context = context or default_context()
        _, space, constraints = capi.model_read(context, path, without=["mesh"])
        adopted = cls._adopt(constraints, context)
        adopted.space = Space._adopt(space, context)
        return adopted

    def add_terms(
        self,
        role: ffi.Choice,
        points: ArrayLike,
        *,
        elements: ArrayLike | None = None,
        derivatives: ArrayLike | None = None,
        coordinates: ffi.Choice = "global",
        equations: ArrayLike | None = None,
        components: ArrayLike | None = None,
        weights: ArrayLike | None = None,
    ) -> None:
        """Adds values or derivatives at positions in space or, with `elements`, at local coordinates."""
        mesh = self.space.mesh
        points = ffi.rows(points, mesh.dimension if elements is None else mesh.element_dimension, "points")
        n = len(points)
        equations, components, weights = (each(given, n) for given in (equations, components, weights))
        if (elements := each(elements, n)) is None:
            capi.constraints_add_position_terms(
                self, role, n, equations, components, weights, points, derivatives, coordinates
            )
        else:
            capi.constraints_add_local_terms(
                self, role, equations, elements, components, weights, points, derivatives, coordinates
            )

    def add_element_terms(
        self,
        role: ffi.Choice,
        elements: ArrayLike,
        functions: ArrayLike,
        *,
        equations: ArrayLike | None = None,
        components: ArrayLike | None = None,
        weights: ArrayLike | None = None,
    ) -> None:
        """Adds terms that are single element parameters."""
        elements, functions = np.broadcast_arrays(elements, functions)
        equations, components, weights = (
            each(given, elements.size) for given in (equations, components, weights)
        )
        capi.constraints_add_element_terms(self, role, equations, elements, components, weights, functions)

    def set_constants(self, constants: ArrayLike, first: int | None = None) -> None:
        """Sets what consecutive constraints equal; by default, those that were added last."""
        if first is None:
            first = self.context.index_base + self.n_constraints - np.size(constants)
        capi.constraints_set_constants(self, first, constants)

    def set_name(self, role: ffi.Choice, equation: int, name: str) -> None:
        capi.constraints_set_name(self, role, equation, name)

    def set_solve(
        self,
        method: ffi.Choice = "auto",
        underdetermined: ffi.Choice = "error",
        inconsistent: ffi.Choice = "error",
        tolerance: float = 0.0,
    ) -> None:
        capi.constraints_set_solve(self, method, underdetermined, inconsistent, tolerance)

    @property
    def n_parameters(self) -> int:
        return capi.constraints_get_sizes(self)[0]

    @property
    def n_constraints(self) -> int:
        return capi.constraints_get_sizes(self)[1]

    def add_boundary_value(
        self,
        group: str = "all",
        value: float = 0.0,
        *,
        order: int = 0,
        components: ArrayLike | None = None,
        name: str | None = None,
    ) -> int:
        """Holds u = value, and normal derivatives up to `order` at 0. Returns the condition's number."""
        return capi.constraints_add_boundary_value(self, name, group, components, order, value)

    def add_boundary_derivative(
        self,
        group: str = "all",
        value: float = 0.0,
        *,
        components: ArrayLike | None = None,
        name: str | None = None,
    ) -> int:
        """Holds ∂u/∂n = value. Returns the condition's number."""
        return capi.constraints_add_boundary_derivative(self, name, group, components, value)

    def add_boundary_combination(
        self, group: str, weights: ArrayLike, value: float = 0.0, *, name: str | None = None
    ) -> int:
        """Holds Σ weights[i] u_i = value. Returns the condition's number."""
        return capi.constraints_add_boundary_combination(self, name, group, weights, value)

    def add_sliding_wall(
        self, group: str = "all", corner_angle: float = 40.0, *, name: str | None = None
    ) -> None:
        """Holds u·n = 0."""
        capi.constraints_add_sliding_wall(self, name, group, corner_angle)

    def boundary_points(self, condition: int) -> tuple[ffi.Reals, ffi.Reals]:
        """The points at which a condition takes its data, and the outward normals there."""
        count = capi.constraints_get_boundary_points(self, condition)
        points, normals = np.empty((2, count, self.space.mesh.dimension))
        capi.constraints_get_boundary_points(self, condition, points, normals)
        return points, normals

    def set_boundary_data(self, condition: int, data: ArrayLike | ffi.PositionFunction) -> None:
        """Replaces a condition's constant by a function of position, or by values at its points."""
        if callable(data):
            capi.constraints_set_boundary_function(self, condition, self._keep(data))
        else:
            if np.ndim(data) > 1 and np.shape(data)[0] != capi.constraints_get_boundary_points(
                self, condition
            ):
                raise ffi.Error("data needs a row for each boundary point.", Status.ERROR_SIZE)
            capi.constraints_set_boundary_values(self, condition, data)

"""Documents in the EX format of Zinc and OpenCMISS."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import capi
from .audit import Audit
from .context import Context, Object, default_context
from .enums import ExRole, ExType, System
from .field import Field
from .mesh import Mesh


class ExField(NamedTuple):
    role: ExRole
    type: ExType
    components: int
    system: System
    focus: float


class Ex(Object):
    """The content of an EX file, or an empty document. Identifiers are the file's own numbers."""

    noun = "ex"

    def __init__(self, path: ffi.Text | None = None, *, context: Context | None = None) -> None:
        context = context or default_context()
        super().__init__(capi.ex_create(context) if path is None else capi.ex_read(context, path), context)

    def merge(self, path: ffi.Text) -> None:
        capi.ex_merge(self, path)

    def write(self, path: ffi.Text) -> None:
        capi.ex_write(self, path)

    def select(self, region: str | None = None, dimension: int = 0, coordinates: str | None = None) -> None:
        """Chooses what later calls act on."""
        capi.ex_select(self, region, dimension, coordinates)

    @property
    def region_names(self) -> list[str]:
        return capi.ex_get_region_names(self).splitlines()

    @property
    def field_names(self) -> list[str]:
        return capi.ex_get_field_names(self).splitlines()

    @property
    def group_names(self) -> list[str]:
        return capi.ex_get_group_names(self).splitlines()

    @property
    def warnings(self) -> list[str]:
        return capi.ex_get_warnings(self).splitlines()

    def mesh(self) -> Mesh:
        return Mesh._adopt(capi.ex_get_mesh(self), self.context)

    def field_properties(self, name: str) -> ExField:
        role, kind, components, system, focus = capi.ex_get_field_properties(self, name)
        return ExField(ExRole(role), ExType(kind), components, System(system), focus)

    def field(self, name: str, component: str | None = None) -> Field:
        """A field over the elements, with the file's map."""
        return Field._adopt(capi.ex_get_field(self, name, component), self.context)

    def audit(self, name: str, order: int = 0, *, of_map: bool = False) -> Audit:
        return Audit._adopt(capi.audit_create_from_ex(self, name, of_map, order), self.context)

    def members(
        self, set: ffi.Choice = "nodes", group: str | None = None, field: str | None = None
    ) -> ffi.Indices:
        """The identifiers in a set; only those in a group, or that define a field, if one is named."""
        identifiers = np.empty(capi.ex_get_members(self, set, group, field), ffi.INDEX)
        capi.ex_get_members(self, set, group, field, identifiers)
        return identifiers

    def elements(self, field: str | None = None) -> ffi.Indices:
        """The identifier of each element of the mesh, or of the mesh of one field."""
        identifiers = np.empty(capi.ex_get_elements(self, field), ffi.INDEX)
        capi.ex_get_elements(self, field, identifiers)
        return identifiers

    def values(
        self,
        field: str,
        identifiers: ArrayLike | None = None,
        *,
        set: ffi.Choice = "nodes",
        label: str | None = None,
    ) -> ffi.Reals:
        """A row for each of some nodes or data points, or of all that define the field."""
        if identifiers is None:
            identifiers = self.members(set, field=field)
        values = np.empty((np.size(identifiers), self.field_properties(field).components))
        capi.ex_get_values(self, set, field, label, identifiers, values)
        return values

    def text(self, field: str, identifier: int, *, set: ffi.Choice = "nodes") -> str:
        return capi.ex_get_text(self, set, field, identifier)

    def add_mesh(self, mesh: Mesh) -> None:
        capi.ex_add_mesh(self, mesh)

    def add_field(
        self,
        name: str,
        field: Field,
        role: ffi.Choice = "field",
        system: ffi.Choice = "cartesian",
        focus: float = 1.0,
    ) -> None:
        capi.ex_add_field(self, name, field, role, system, focus)

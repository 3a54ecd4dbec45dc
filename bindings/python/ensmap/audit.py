"""How far the fields of a map jump between elements, and whether its parameters are independent."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import _ffi as ffi
from . import capi
from .context import Object
from .field import Field
from .map import Map


class Places(NamedTuple):
    """For each place its jump, `Contact`, two elements, worst point in each, and worst parameter."""

    jumps: ffi.Reals
    contacts: ffi.Indices
    elements: ffi.Indices
    local: ffi.Reals
    parameters: ffi.Indices


class Audit(Object):
    """Compares derivatives up to `order` across every face, for all the fields of a map or for one."""

    noun = "audit"

    def __init__(self, subject: Map | Field, order: int = 0) -> None:
        create = capi.audit_create_from_field if isinstance(subject, Field) else capi.audit_create
        super().__init__(create(subject, order), subject.context)

    def figure(self, name: str) -> float:
        """Such as "violation", "slope_jump" or "dependent_parameters"."""
        return capi.audit_get_figure(self, name)

    def places(self, derivative: int = 0, count: int = 10) -> Places:
        """The places with the largest jumps, worst first."""
        n = min(count, int(self.figure("places")))
        contacts, parameters = np.empty((2, n), ffi.INDEX)
        places = Places(np.empty(n), contacts, np.empty((n, 2), ffi.INDEX), np.empty((n, 2, 3)), parameters)
        capi.audit_get_places(self, derivative, n, *places)
        return places

    def dependent(self) -> ffi.Indices:
        """The ensemble parameters whose functions are combinations of the others."""
        parameters = np.empty(int(self.figure("dependent_parameters")), ffi.INDEX)
        capi.audit_get_dependent(self, parameters)
        return parameters

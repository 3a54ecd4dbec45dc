"""The context, which holds settings and basis families, and what all other objects have in common."""

from __future__ import annotations

import functools
from collections.abc import Callable
from ctypes import c_void_p
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import capi
from .enums import FamilyItem
from .family import Family, callbacks_of

T = TypeVar("T", bound="Object")


class FamilyInfo(NamedTuple):
    name: str
    description: str
    file: str
    tables: str


class Context(ffi.Handle):
    """Settings and plugins. With `threads=0` calls use every processor."""

    noun = "context"

    def __init__(self, *, index_base: int = 0, threads: int = 1, tolerance: float | None = None) -> None:
        super().__init__(capi.context_create())
        self._callbacks: list[ffi.Callback] = []
        self.index_base = index_base
        self.threads = threads
        if tolerance is not None:
            self.tolerance = tolerance

    @property
    def index_base(self) -> int:
        """0 or 1, for indices in arguments, results and messages. SciPy matrices always count from 0."""
        return capi.context_get_settings(self)[0]

    @index_base.setter
    def index_base(self, base: int) -> None:
        capi.context_set_index_base(self, base)

    @property
    def threads(self) -> int:
        """The most threads that one call may use."""
        return capi.context_get_settings(self)[1]

    @threads.setter
    def threads(self, threads: int) -> None:
        capi.context_set_threads(self, threads)

    @property
    def tolerance(self) -> float:
        """The size below which a scaled equation counts as zero."""
        return capi.context_get_settings(self)[2]

    @tolerance.setter
    def tolerance(self, tolerance: float) -> None:
        capi.context_set_tolerance(self, tolerance)

    def set_log(self, log: Callable[[str], object] | None) -> None:
        """Has each warning passed to a function, such as `warnings.warn`."""

        def receive(message: bytes) -> None:
            if log is not None:
                log(message.decode(errors="replace"))

        self._log = ffi.callback(ffi.LOG, receive) if log else None
        capi.context_set_log(self, self._log)

    def set_progress(self, progress: Callable[[str, float], object] | None) -> None:
        """Has long calls report their stage and fraction. An exception that it raises cancels the call."""

        def receive(stage: bytes, fraction: float) -> None:
            if progress is not None:
                progress(stage.decode(errors="replace"), fraction)

        self._progress = ffi.callback(ffi.PROGRESS, receive) if progress else None
        capi.context_set_progress(self, self._progress)

    def load_plugin(self, path: ffi.Text) -> None:
        """Loads a compiled plugin, tables in JSON or FieldML, or a folder of those."""
        capi.context_load_plugin(self, path)

    def add_family(self, name: str, family: Family, description: str = "") -> None:
        """Adds a basis family. `family(shape, n)` gives its functions, or None where it has none.

        Each function is a list of the coefficients of 1, x, x², ..., or a dictionary from exponents to
        coefficients. Integers and fractions are kept exact.
        """
        measure, fill = callbacks_of(family)
        self._callbacks += [measure, fill]
        capi.context_add_plugin(self, name, description, measure, fill)

    def define_basis(
        self,
        name: str,
        coefficients: ArrayLike,
        exponents: ArrayLike | None = None,
        denominators: ArrayLike | None = None,
    ) -> None:
        """Names one table, with a row for each function and a column for each row of `exponents`."""
        table = np.atleast_2d(coefficients)
        variables = 1 if exponents is None or np.ndim(exponents) < 2 else np.shape(exponents)[1]
        if denominators is not None:
            denominators = np.broadcast_to(denominators, table.shape)
        capi.context_define_basis(self, name, variables, len(table), exponents, table, denominators)

    def name_basis(self, name: str, basis: Object) -> None:
        """Names the table of a `Basis`, without rounding it."""
        capi.context_name_basis(self, name, basis)

    @property
    def families(self) -> list[FamilyInfo]:
        """The families and defined tables, in order of loading."""
        numbers = range(self.index_base, self.index_base + capi.context_get_family_count(self))
        items = [FamilyItem[field.upper()] for field in FamilyInfo._fields]
        return [FamilyInfo(*(capi.context_get_family(self, i, item) for item in items)) for i in numbers]


@functools.cache
def default_context() -> Context:
    """The context of objects that are not given one."""
    return Context()


class Object(ffi.Handle):
    """Anything that is made from a context. It keeps that context, and so its callbacks, alive."""

    def __init__(self, address: c_void_p, context: Context) -> None:
        super().__init__(address)
        self.context = context
        self._callbacks: list[ffi.Callback] = []

    @classmethod
    def _adopt(cls: type[T], address: c_void_p, context: Context) -> T:
        adopted = cls.__new__(cls)
        Object.__init__(adopted, address, context)
        return adopted

    def _keep(self, function: ffi.PositionFunction) -> ffi.Callback:
        self._callbacks.append(ffi.position_function(function))
        return self._callbacks[-1]

"""Finds the shared library, and carries arguments, callbacks and failures across the C interface."""

from __future__ import annotations

import ctypes
import functools
import operator
import os
import threading
from collections.abc import Callable
from enum import IntEnum
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .enums import Status

REAL, INDEX, INDEX32 = np.float64, np.int64, np.int32
Array = NDArray[Any]
Reals = NDArray[np.float64]
Indices = NDArray[np.int64]
Choice = Union[int, str]
Text = Union[str, "os.PathLike[str]"]
Callback = Any

_raised = threading.local()


class Error(Exception):
    """A call failed and changed nothing. The message names the cause, and `status` its kind."""

    def __init__(self, message: str, status: Status) -> None:
        super().__init__(message, status)
        self.status = status

    def __str__(self) -> str:
        return str(self.args[0])


class UnderdeterminedError(Error):
    """The equations leave freedoms that nothing determines."""


class InconsistentError(Error):
    """The equations conflict."""


_ERRORS = {Status.ERROR_UNDERDETERMINED: UnderdeterminedError, Status.ERROR_INCONSISTENT: InconsistentError}


@functools.cache
def library() -> ctypes.CDLL:
    """The one named by ENSMAP_LIBRARY, or else the package's own, or else the system's."""
    own = Path(__file__).parent / "lib/libensmap.so.1"
    path = os.environ.get("ENSMAP_LIBRARY") or (str(own) if own.exists() else own.name)
    try:
        loaded = ctypes.CDLL(path)
    except OSError as fault:
        cure = "Install what it needs, or set ENSMAP_LIBRARY to the path of libensmap.so.1."
        raise ImportError(f"the ensmap library cannot be loaded: {fault}. {cure}") from fault
    loaded.ensmap_error_message.restype = ctypes.c_char_p
    return loaded


def error_message() -> str:
    """The message of this thread's last failed call."""
    return str(library().ensmap_error_message().decode(errors="replace"))


def call(name: str, *arguments: Any) -> None:
    code = getattr(library(), name)(*arguments)
    raised = vars(_raised).pop("exception", None)
    if raised is not None:
        raise raised
    if code != Status.OK:
        # A later library may have statuses that this package has no name for.
        status = Status(code) if code in set(Status) else Status.ERROR_INTERNAL
        raise _ERRORS.get(status, Error)(error_message(), status)


def call_for_text(name: str, *arguments: Any) -> str:
    length = ctypes.c_int64()
    call(name, *arguments, integer(0), None, ctypes.byref(length))
    text = ctypes.create_string_buffer(length.value + 1)
    call(name, *arguments, integer(len(text)), text, None)
    return text.value.decode(errors="surrogateescape")


def callback(signature: Any, function: Callable[..., Any]) -> Callback:
    """A C function that returns 1 if `function` raises. The library call under way then raises the same."""

    def guarded(_data: Any, *arguments: Any) -> int:
        try:
            return 1 if "exception" in vars(_raised) else int(function(*arguments) or 0)
        except BaseException as exception:
            _raised.exception = exception
            return 1

    return signature(guarded)


def view(address: int, dtype: type, *shape: int) -> Array:
    """The library's own memory, for the length of a callback."""
    memory = (ctypes.c_char * (int(np.prod(shape)) * np.dtype(dtype).itemsize)).from_address(address or 0)
    return np.ndarray(shape, dtype, memoryview(memory))


class Handle:
    """Owns one C object."""

    noun = ""

    def __init__(self, address: ctypes.c_void_p) -> None:
        self._address = address
        # Looked up now, because an object may outlive this module's names.
        self._destroy = getattr(library(), f"ensmap_{self.noun}_destroy")

    def __del__(self) -> None:
        if hasattr(self, "_destroy"):
            self._destroy(self._address)

    def __reduce__(self) -> Any:
        raise TypeError(
            f"a {self.noun} cannot be copied or pickled. Maps and fields can be saved and loaded."
        )


def pointer(handle: Handle | None, noun: str) -> ctypes.c_void_p | None:
    if handle is None:
        return None
    if not isinstance(handle, Handle) or handle.noun != noun:
        raise TypeError(f"expected an ensmap {noun}, not {type(handle).__name__}.")
    return handle._address


def integer(number: int) -> ctypes.c_int64:
    converted = ctypes.c_int64(operator.index(number))
    if converted.value != number:
        raise OverflowError(f"{number} does not fit in 64 bits.")
    return converted


def choice(options: type[IntEnum], chosen: Choice) -> ctypes.c_int32:
    """A member, its number, or its name in any case and with hyphens or spaces."""
    if isinstance(chosen, str):
        member = options.__members__.get(chosen.strip().upper().replace("-", "_").replace(" ", "_"))
    else:
        foreign = isinstance(chosen, IntEnum) and not isinstance(chosen, options)
        member = None if foreign else next((member for member in options if member == chosen), None)
    if member is None:
        names = ", ".join(member.name.lower() for member in options)
        raise Error(f"{chosen!r} is no {options.__name__}. Choose from: {names}.", Status.ERROR_VALUE)
    return ctypes.c_int32(member)


def string(text: Text | None) -> bytes | None:
    if text is None:
        return None
    encoded = text.encode(errors="surrogateescape") if isinstance(text, str) else os.fsencode(text)
    if b"\0" in encoded:
        raise Error(f"{text!r} holds a NUL character.", Status.ERROR_VALUE)
    return encoded


def array(values: ArrayLike | None, dtype: type, name: str) -> Array | None:
    """Never rounds a real to an index, takes a mask for indices, or drops an imaginary part."""
    if values is None:
        return None
    given = np.asarray(values)
    if given.size and given.dtype.kind not in ("fiub" if dtype is REAL else "iu"):
        raise TypeError(
            f"{name} must hold {'real numbers' if dtype is REAL else 'integers'}, not {given.dtype}."
        )
    converted: Array = np.ascontiguousarray(given, dtype)
    if dtype is not REAL and not np.can_cast(given.dtype, dtype) and not (converted == given).all():
        raise OverflowError(f"{name} does not fit in {converted.dtype}.")
    return converted


def output(values: Array | None, dtype: type, name: str) -> Array | None:
    if values is not None and not (
        isinstance(values, np.ndarray) and values.dtype == dtype and values.flags.carray
    ):
        raise TypeError(f"{name} must be a writable, C-contiguous array of {np.dtype(dtype)}.")
    return values


def address(values: Array | None) -> ctypes.c_void_p | None:
    return None if values is None else ctypes.c_void_p(values.ctypes.data)


def size(*arrays: Array | None) -> int:
    """That of the first which is given."""
    return next((values.size for values in arrays if values is not None), 0)


def require_size(values: Array | None, expected: int, name: str, optional: bool) -> None:
    if size(values) != expected and not (optional and values is None):
        message = f"{name} has {size(values)} numbers, but the other arguments call for {expected}."
        raise Error(message, Status.ERROR_SIZE)


def rows(values: ArrayLike, width: int, name: str) -> Array:
    """As a matrix with a row for each item. A flat array may hold one item, or many of one number each."""
    given = np.asarray(values)
    if given.size == 0 or given.ndim < 2 and (width == 1 or given.size == width):
        return given.reshape(-1, max(width, 1))
    if given.ndim != 2 or given.shape[1] != width:
        raise Error(f"{name} has the shape {given.shape}, but needs {width} in each row.", Status.ERROR_SIZE)
    return given


_I64, _P = ctypes.c_int64, ctypes.c_void_p
FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int32, _P, _I64, _I64, _P, _I64, _P)
LOG = ctypes.CFUNCTYPE(None, _P, ctypes.c_char_p)
PROGRESS = ctypes.CFUNCTYPE(ctypes.c_int32, _P, ctypes.c_char_p, ctypes.c_double)
MEASURE = ctypes.CFUNCTYPE(
    ctypes.c_int32, _P, ctypes.c_int32, _I64, ctypes.POINTER(_I64), ctypes.POINTER(_I64)
)
FILL = ctypes.CFUNCTYPE(ctypes.c_int32, _P, ctypes.c_int32, _I64, _I64, _I64, _P, _P, _P, _P)

PositionFunction = Callable[[Reals], ArrayLike]


def position_function(function: PositionFunction) -> Callback:
    """`function` takes a row for each point, and gives a number or a row for each, or one number for all."""

    def fill(n_points: int, dimension: int, points: int, width: int, values: int) -> None:
        result = array(
            np.asarray(function(view(points, REAL, n_points, dimension).copy())), REAL, "the result"
        )
        assert result is not None
        if result.size != 1 and (len(result), result.size) != (n_points, n_points * width):
            message = f"a function gave the shape {result.shape} for {n_points} points of {width} values."
            raise Error(message, Status.ERROR_SIZE)
        view(values, REAL, n_points * width)[:] = result.ravel()

    return callback(FUNCTION, fill)


class _Family(ctypes.Structure):
    _fields_ = [
        ("size", _I64),
        ("name", ctypes.c_char_p),
        ("description", ctypes.c_char_p),
        ("measure", MEASURE),
        ("fill", FILL),
        ("data", _P),
    ]


class _Plugin(ctypes.Structure):
    _fields_ = [
        ("size", _I64),
        ("abi_version", _I64),
        ("n_families", _I64),
        ("families", ctypes.POINTER(_Family)),
    ]


def context_add_plugin(
    context: Handle, name: str, description: str, measure: Callback, fill: Callback
) -> None:
    """Adds a plugin of one family. The callbacks must outlive the context and all that is made from it."""
    family = _Family(ctypes.sizeof(_Family), string(name), string(description), measure, fill, None)
    plugin = _Plugin(ctypes.sizeof(_Plugin), 1, 1, ctypes.pointer(family))
    call("ensmap_context_add_plugin", pointer(context, "context"), ctypes.byref(plugin))

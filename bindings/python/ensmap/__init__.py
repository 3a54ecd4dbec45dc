"""The ensemble to element parameter map of a finite element field, u = ν U + u_c."""

from . import capi, enums, polynomial
from ._ffi import Error, InconsistentError, UnderdeterminedError
from .audit import Audit
from .basis import Basis
from .context import Context, default_context
from .enums import Shape, Status
from .ex import Ex
from .field import Field, Fit
from .files import Plot, Table, file_format, write_array
from .map import Map
from .mesh import Mesh
from .solve import Adaptation, Assembler, Form
from .space import Constraints, Space

__all__ = [
    "Adaptation",
    "Assembler",
    "Audit",
    "Basis",
    "Constraints",
    "Context",
    "Error",
    "Ex",
    "Field",
    "Fit",
    "Form",
    "InconsistentError",
    "Map",
    "Mesh",
    "Plot",
    "Shape",
    "Space",
    "Status",
    "Table",
    "UnderdeterminedError",
    "capi",
    "default_context",
    "enums",
    "file_format",
    "polynomial",
    "write_array",
]
__version__ = "{}.{}.{}".format(*capi.version())

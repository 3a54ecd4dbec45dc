"""The ensemble to element parameter map of a finite element field, u = ν U + u_c."""

from . import capi, enums, polynomial
from ._ffi import Error, InconsistentError, UnderdeterminedError
from .audit import Audit, Places
from .basis import Basis
from .context import Context, FamilyInfo, default_context
from .enums import Shape, Status
from .ex import Ex, ExField
from .field import Field, Fit
from .files import Plot, Table, file_format, write_array
from .map import Block, Map
from .mesh import Geometry, Location, Mesh
from .solve import Adaptation, AdaptiveSolution, Assembler, Form
from .space import Constraints, Space

__all__ = [
    "Adaptation",
    "AdaptiveSolution",
    "Assembler",
    "Audit",
    "Basis",
    "Block",
    "Constraints",
    "Context",
    "Error",
    "Ex",
    "ExField",
    "FamilyInfo",
    "Field",
    "Fit",
    "Form",
    "Geometry",
    "InconsistentError",
    "Location",
    "Map",
    "Mesh",
    "Places",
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

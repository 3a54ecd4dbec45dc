# Written by bindings/generator/generate.py from the C headers. Do not edit.
"""The options of the C interface. A member's name, in any case, may stand for it."""

from enum import IntEnum


class Strategy(IntEnum):
    """The values of `ensmap_strategy`."""

    H = 0
    P = 1
    HP = 2


class Packing(IntEnum):
    """The values of `ensmap_packing`."""

    ROWS = 0
    COLUMNS = 1


class Contact(IntEnum):
    """The values of `ensmap_contact`."""

    FACE = 0
    HANGING = 1
    PERIODIC = 2
    EDGE = 3
    VERTEX = 4
    COLLAPSED = 5


class Role(IntEnum):
    """The values of `ensmap_role`."""

    PARAMETER = 0
    CONSTRAINT = 1


class Method(IntEnum):
    """The values of `ensmap_method`."""

    AUTO = 0
    LU = 1
    NORMAL_EQUATIONS = 2
    QR = 3
    SVD = 4


class Underdetermined(IntEnum):
    """The values of `ensmap_underdetermined`."""

    ERROR = 0
    MINIMUM_NORM = 1
    ADD_PARAMETERS = 2


class Inconsistent(IntEnum):
    """The values of `ensmap_inconsistent`."""

    ERROR = 0
    LEAST_SQUARES = 1


class InnerProduct(IntEnum):
    """The values of `ensmap_inner_product`."""

    L2 = 0
    MONOMIAL = 1


class ExSet(IntEnum):
    """The values of `ensmap_ex_set`."""

    NODES = 0
    LINES = 1
    SURFACES = 2
    SOLIDS = 3
    DATA_POINTS = 4


class ExRole(IntEnum):
    """The values of `ensmap_ex_role`."""

    FIELD = 0
    COORDINATE = 1
    ANATOMICAL = 2


class ExType(IntEnum):
    """The values of `ensmap_ex_type`."""

    REAL = 0
    INTEGER = 1
    TEXT = 2
    LOCATION = 3


class Integral(IntEnum):
    """The values of `ensmap_integral`."""

    MASS = 0
    STIFFNESS = 1
    BENDING = 2
    SOURCE = 3
    ROBIN = 4
    FLUX = 5
    FLUX_VECTOR = 6


class Layout(IntEnum):
    """The values of `ensmap_layout`."""

    CSR = 0
    CSC = 1
    TRIPLETS = 2
    CSR_UPPER = 3
    CSR_LOWER = 4


class Join(IntEnum):
    """The values of `ensmap_join`."""

    SHARED = 0
    TOUCHING = 1


class System(IntEnum):
    """The values of `ensmap_system`."""

    CARTESIAN = 0
    CYLINDRICAL = 1
    SPHERICAL = 2
    PROLATE = 3
    OBLATE = 4


class Format(IntEnum):
    """The values of `ensmap_format`."""

    UNKNOWN = 0
    MODEL = 1
    GMSH = 2
    EX = 3
    MATRIX_MARKET = 4
    SAVED = 5


class FamilyItem(IntEnum):
    """The values of `ensmap_family_item`."""

    NAME = 0
    DESCRIPTION = 1
    FILE = 2
    TABLES = 3


class Series(IntEnum):
    """The values of `ensmap_series`."""

    RECURRENCE = 0
    MONOMIAL = 1
    LEGENDRE = 2
    CHEBYSHEV = 3
    LAGUERRE = 4
    HERMITE = 5


class Status(IntEnum):
    """The values of `ensmap_status`."""

    OK = 0
    ERROR_NULL = 1
    ERROR_SIZE = 2
    ERROR_INDEX = 3
    ERROR_VALUE = 4
    ERROR_STATE = 5
    ERROR_NAME = 6
    ERROR_FILE = 7
    ERROR_FORMAT = 8
    ERROR_PLUGIN = 9
    ERROR_GEOMETRY = 10
    ERROR_UNDERDETERMINED = 11
    ERROR_INCONSISTENT = 12
    ERROR_METHOD = 13
    ERROR_UNSUPPORTED = 14
    ERROR_LIMIT = 15
    ERROR_MEMORY = 16
    ERROR_CANCELLED = 17
    ERROR_CALLBACK = 18
    ERROR_INTERNAL = 19


class Shape(IntEnum):
    """The values of `ensmap_shape`."""

    LINE = 1
    TRIANGLE = 2
    QUADRILATERAL = 3
    TETRAHEDRON = 4
    HEXAHEDRON = 5
    WEDGE = 6
    PYRAMID = 7


class Coordinates(IntEnum):
    """The values of `ensmap_coordinates`."""

    GLOBAL = 0
    ELEMENT = 1
    ARC_LENGTH = 2

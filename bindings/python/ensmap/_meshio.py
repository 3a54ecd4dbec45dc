"""Translates the cells and sets of a `meshio.Mesh`, whose nodes come in the order of VTK."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _ffi as ffi
from .basis import VERTEX_COUNTS, Basis
from .enums import Shape, Status

SHAPES = {
    "line": (Shape.LINE, 1),
    "triangle": (Shape.TRIANGLE, 2),
    "quad": (Shape.QUADRILATERAL, 2),
    "tetra": (Shape.TETRAHEDRON, 3),
    "hexahedron": (Shape.HEXAHEDRON, 3),
    "wedge": (Shape.WEDGE, 3),
    "pyramid": (Shape.PYRAMID, 3),
}
# The basis of each quadratic cell, and twice the local coordinates of its nodes.
QUAD8 = "00 20 22 02 10 21 12 01"
HEXAHEDRON20 = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021"
CURVED = {
    "line3": ("quadratic-Lagrange", "0 2 1"),
    "triangle6": ("quadratic-Lagrange", "00 20 02 10 11 01"),
    "quad8": ("quadratic-serendipity", QUAD8),
    "quad9": ("quadratic-Lagrange", f"{QUAD8} 11"),
    "tetra10": ("quadratic-Lagrange", "000 200 020 002 100 110 010 001 101 011"),
    "hexahedron20": ("quadratic-serendipity", HEXAHEDRON20),
    "hexahedron27": ("quadratic-Lagrange", f"{HEXAHEDRON20} 011 211 101 121 110 112 111"),
}


def unsupported(block: Any) -> ffi.Error:
    known = ", ".join([*SHAPES, *CURVED])
    message = f"{block.type!r} cells are not read from meshio, only {known}. Try Mesh.read on the Gmsh file."
    return ffi.Error(message, Status.ERROR_UNSUPPORTED)


def describe(block: Any) -> tuple[Shape | None, int, int]:
    """Its shape, dimension and number of vertices."""
    if block.type == "vertex":
        return None, 0, 1
    if (stem := re.sub(r"\d+$", "", block.type)) not in SHAPES:
        raise unsupported(block)
    shape, dimension = SHAPES[stem]
    return shape, dimension, VERTEX_COUNTS[shape]


def points_of(source: Any) -> ffi.Reals:
    """Without trailing coordinates that are all 0."""
    points = np.asarray(source.points)
    least = max([1, *(describe(block)[1] for block in source.cells)])
    while points.shape[1] > least and not points[:, -1].any():
        points = points[:, :-1]
    return points


def named_sets(source: Any) -> Iterator[tuple[str, int, ffi.Indices]]:
    """The name, block and cells of each part of a set or Gmsh physical group."""
    for name, parts in source.cell_sets.items():
        if not name.startswith("gmsh:"):
            yield from (
                (name, i, np.asarray(part, ffi.INDEX)) for i, part in enumerate(parts) if part is not None
            )
    for i, tags in enumerate(source.cell_data.get("gmsh:physical", [])):
        for name, key in source.field_data.items():
            if name not in source.cell_sets and np.size(key) == 2 and key[1] == describe(source.cells[i])[1]:
                yield name, i, np.flatnonzero(tags == key[0])


def fill(mesh: Any, source: Any) -> None:
    """Adds the cells and sets to an `ensmap.Mesh` that has the points."""
    base, points = mesh.context.index_base, mesh.vertices()
    top = max((describe(block)[1] for block in source.cells if len(block.data)), default=0)
    firsts = {}
    for i, block in enumerate(source.cells):
        shape, dimension, corners = describe(block)
        if shape is None or dimension != top:
            continue
        if block.type not in SHAPES and block.type not in CURVED:
            raise unsupported(block)
        firsts[i] = mesh.n_elements + base
        mesh.add_elements(shape, block.data[:, :corners] + base)
        if block.type in CURVED:
            use, nodes = CURVED[block.type]
            local = [[int(digit) / 2 for digit in node] for node in nodes.split()]
            basis = Basis(use, shape, context=mesh.context).nodal(local)
            mesh.set_geometry(basis, firsts[i] + np.arange(len(block.data)), points[block.data])
    for name, i, cells in named_sets(source):
        _, dimension, corners = describe(source.cells[i])
        # "all" is the library's own name for the boundary.
        name = "all_" if name == "all" else name
        if len(cells) and i in firsts:
            mesh.add_element_group(name, firsts[i] + cells)
        elif len(cells) and dimension == top - 1:
            mesh.add_face_group_by_vertices(name, source.cells[i].data[cells, :corners] + base)

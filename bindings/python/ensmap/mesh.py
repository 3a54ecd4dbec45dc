"""Elements, their geometry, and how they meet."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import _meshio, capi
from .basis import VERTEX_COUNTS, Basis
from .context import Context, Object, default_context
from .enums import Shape, System


class Location(NamedTuple):
    """Points of a mesh, and how far each is from the position that was sought."""

    elements: ffi.Indices
    local: ffi.Reals
    distances: ffi.Reals


class Geometry(NamedTuple):
    """At each point x, J = ∂x/∂ξ, g = JᵀJ and sqrt(det g)."""

    positions: ffi.Reals
    jacobians: ffi.Reals
    metrics: ffi.Reals
    densities: ffi.Reals


class Mesh(Object):
    """A row of coordinates for each vertex, or just their number, and elements by shape.

    `Mesh([[0, 0], [1, 0], [0, 1]], {"triangle": [[0, 1, 2]]})`. It can be changed until it is first used.
    """

    noun = "mesh"

    def __init__(
        self,
        vertices: ArrayLike | int,
        elements: Mapping[Any, ArrayLike] | Iterable[tuple[ffi.Choice, ArrayLike]] = (),
        *,
        join: ffi.Choice = "shared",
        context: Context | None = None,
    ) -> None:
        context = context or default_context()
        if isinstance(vertices, (int, np.integer)):
            super().__init__(capi.mesh_create(context, 0, int(vertices)), context)
        else:
            points = np.asarray(vertices)
            dimension = points.shape[1] if points.ndim > 1 else 1
            super().__init__(capi.mesh_create(context, dimension, len(points), points), context)
        for shape, block in elements.items() if isinstance(elements, Mapping) else elements:
            self.add_elements(shape, block)
        self.set_join(join)

    @classmethod
    def grid(
        cls,
        cells: ArrayLike,
        low: ArrayLike | None = None,
        high: ArrayLike | None = None,
        *,
        context: Context | None = None,
    ) -> Mesh:
        """A box of equal cells, with the groups "xmin", "xmax", "ymin" and so on."""
        context = context or default_context()
        return cls._adopt(capi.mesh_create_grid(context, cells, low, high), context)

    @classmethod
    def read(cls, path: ffi.Text, *, periodic: bool = False, context: Context | None = None) -> Mesh:
        """From a Gmsh, EX or model file. `periodic` joins the faces that a Gmsh file pairs."""
        context = context or default_context()
        return cls._adopt(capi.mesh_read(context, path, periodic), context)

    @classmethod
    def from_meshio(cls, source: Any, *, join: ffi.Choice = "shared", context: Context | None = None) -> Mesh:
        """The cells of highest dimension of a `meshio.Mesh`, with their curvature and named sets."""
        mesh = cls(_meshio.points_of(source), join=join, context=context)
        _meshio.fill(mesh, source)
        return mesh

    def __repr__(self) -> str:
        return f"<ensmap.Mesh of {self.n_elements} elements and {self.n_vertices} vertices>"

    def add_elements(self, shape: ffi.Choice, vertices: ArrayLike) -> None:
        """Appends elements of one shape, a row of vertices for each."""
        count = VERTEX_COUNTS[Shape(ffi.choice(Shape, shape).value)]
        capi.mesh_add_elements(self, shape, ffi.rows(vertices, count, "vertices"))

    def add_element_group(self, name: str, elements: ArrayLike) -> None:
        capi.mesh_add_element_group(self, name, elements)

    def add_face_group(self, name: str, faces: ArrayLike) -> None:
        """Each face is a row: its element, then its number in that element."""
        capi.mesh_add_face_group(self, name, ffi.rows(faces, 2, "faces"))

    def add_face_group_by_vertices(self, name: str, vertices: ArrayLike) -> None:
        """Each face is a row of its vertices, in any order."""
        faces = ffi.rows(vertices, 1, "vertices") if self.element_dimension == 1 else np.atleast_2d(vertices)
        capi.mesh_add_face_group_by_vertices(self, name, faces.shape[1], faces)

    def set_join(self, join: ffi.Choice) -> None:
        """With "touching", faces that overlap in space meet too, as at hanging nodes."""
        capi.mesh_set_join(self, join)

    def add_periodicity(
        self,
        translation: ArrayLike | None = None,
        rotation: ArrayLike | None = None,
        *,
        is_vector: bool = False,
    ) -> None:
        """Joins the faces that x' = R x + t carries onto each other. `is_vector` turns the components too."""
        capi.mesh_add_periodicity(self, translation, rotation, is_vector)

    def add_interfaces(self, faces: ArrayLike, maps: ArrayLike | None = None) -> None:
        """Joins pairs of faces with no search; see `ensmap_mesh_add_interfaces`."""
        capi.mesh_add_interfaces(self, ffi.rows(faces, 4, "faces"), maps)

    def set_geometry(self, basis: Basis, elements: ArrayLike, coefficients: ArrayLike) -> None:
        """Curves elements. The coefficients are indexed by element, function and coordinate."""
        given = np.asarray(coefficients)
        flat = given.reshape(-1, given.shape[-1]) if given.ndim > 2 else given
        capi.mesh_set_geometry(self, basis, elements, ffi.rows(flat, self.dimension, "coefficients"))

    def set_coordinate_system(self, system: ffi.Choice, focus: float = 1.0) -> None:
        capi.mesh_set_coordinate_system(self, system, focus)

    def finish(self) -> None:
        capi.mesh_finish(self)

    @property
    def dimension(self) -> int:
        """Coordinates of a vertex."""
        return capi.mesh_get_sizes(self)[0]

    @property
    def element_dimension(self) -> int:
        return capi.mesh_get_sizes(self)[1]

    @property
    def n_vertices(self) -> int:
        return capi.mesh_get_sizes(self)[2]

    @property
    def n_elements(self) -> int:
        return capi.mesh_get_sizes(self)[3]

    @property
    def coordinate_system(self) -> tuple[System, float]:
        """The system and its focus."""
        system, focus = capi.mesh_get_coordinate_system(self)
        return System(system), focus

    @property
    def group_names(self) -> list[str]:
        return capi.mesh_get_group_names(self).splitlines()

    @property
    def warnings(self) -> list[str]:
        return capi.mesh_get_warnings(self).splitlines()

    def vertices(self) -> ffi.Reals:
        coordinates = np.empty((self.n_vertices, self.dimension))
        capi.mesh_get_vertices(self, coordinates)
        return coordinates

    def elements(self) -> list[tuple[Shape, ffi.Indices]]:
        """Each run of elements of one shape, as the constructor takes them."""
        *_, n_elements, n_indices = capi.mesh_get_sizes(self)
        shapes, rest = np.empty(n_elements, ffi.INDEX), np.empty(n_indices, ffi.INDEX)
        capi.mesh_get_elements(self, shapes, rest)
        blocks = []
        for run in np.split(shapes, np.flatnonzero(np.diff(shapes)) + 1) if n_elements else []:
            shape = Shape(run[0])
            block, rest = np.split(rest, [len(run) * VERTEX_COUNTS[shape]])
            blocks.append((shape, block.reshape(len(run), -1)))
        return blocks

    def group(self, name: str) -> ffi.Indices:
        """Its elements, or a row of element and face for each of its faces."""
        count, of_faces = capi.mesh_get_group(self, name)
        members = np.empty(count, ffi.INDEX)
        capi.mesh_get_group(self, name, members)
        return members.reshape(-1, 2) if of_faces else members

    def boundary(self) -> ffi.Indices:
        """A row of element and face for each face that is joined to nothing."""
        faces = np.empty((capi.mesh_get_boundary(self) // 2, 2), ffi.INDEX)
        capi.mesh_get_boundary(self, faces)
        return faces

    def interfaces(self) -> tuple[ffi.Indices, ffi.Reals]:
        """Touching, periodic and declared interfaces, as `add_interfaces` takes them."""
        count, n = capi.mesh_get_interfaces(self), self.element_dimension
        faces, maps = np.empty((count, 4), ffi.INDEX), np.empty((count, n * (n - 1)))
        capi.mesh_get_interfaces(self, faces, maps)
        return faces, maps

    def refine(self, elements: ArrayLike | None = None) -> Mesh:
        """A mesh in which those elements, or all, are halved in every direction."""
        if elements is None:
            elements = np.arange(self.n_elements) + self.context.index_base
        return Mesh._adopt(capi.mesh_refine(self, elements), self.context)

    def parents(self) -> tuple[ffi.Indices, ffi.Reals]:
        """For a refined mesh, each element's parent, and its origin and axes in that parent."""
        n = self.element_dimension
        parents, maps = np.empty(self.n_elements, ffi.INDEX), np.empty((self.n_elements, n + 1, n))
        capi.mesh_get_parents(self, parents, maps)
        return parents, maps

    def measure(self, group: str | None = None, gauss: int = 0) -> float:
        """Length, area or volume."""
        return capi.mesh_measure(self, group, gauss)

    def positions(self, elements: ArrayLike, local: ArrayLike) -> ffi.Reals:
        """Where points of one element, or of one each, are in space."""
        points = ffi.rows(local, self.element_dimension, "local")
        positions = np.empty((len(points), self.dimension))
        capi.mesh_evaluate(self, elements, points, positions)
        return positions

    def evaluate(self, elements: ArrayLike, local: ArrayLike) -> Geometry:
        """The positions of those points, with the Jacobians there."""
        d, n = self.dimension, self.element_dimension
        points = ffi.rows(local, n, "local")
        result = Geometry(*(np.empty((len(points), *shape)) for shape in [(d,), (d, n), (n, n), ()]))
        capi.mesh_evaluate(self, elements, points, *result)
        return result

    def _room_for(self, count: int) -> Location:
        return Location(
            np.empty(count, ffi.INDEX), np.empty((count, self.element_dimension)), np.empty(count)
        )

    def find_points(self, positions: ArrayLike) -> Location:
        """A point outside the mesh gets the element `index_base - 1`, and NaN for local coordinates."""
        points = ffi.rows(positions, self.dimension, "positions")
        found = self._room_for(len(points))
        capi.mesh_find_points(self, points, *found)
        return found

    def find_nearest(
        self, positions: ArrayLike, group: str | None = None, guess: Location | None = None
    ) -> Location:
        """The nearest points of the mesh, of a group, or with "all" of the boundary."""
        points = ffi.rows(positions, self.dimension, "positions")
        found = self._room_for(len(points))
        if guess is not None:
            found.elements[:], found.local[:] = guess.elements, guess.local
        capi.mesh_find_nearest(self, group, guess is not None, points, *found)
        return found

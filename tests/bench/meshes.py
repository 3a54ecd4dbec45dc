"""The meshes of the benchmarks, and the file of mesh_file.h."""

import itertools
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SHAPES = {(2, 3): 2, (2, 4): 3, (3, 4): 4, (3, 8): 5}


@dataclass
class Mesh:
    vertices: NDArray[np.float64]
    corners: NDArray[np.int64]
    degrees: NDArray[np.int64] | int = 2
    touching: bool = False

    @classmethod
    def read(cls, path: Path) -> "Mesh":
        words = np.fromfile(path, np.int64)
        dimension, _, n_vertices, n_elements, _, touching = words[:6]
        vertices, corners, degrees = np.split(words[6:], [n_vertices * dimension, -n_elements])
        return cls(
            vertices.view(float).reshape(-1, dimension), corners.reshape(n_elements, -1), degrees, touching
        )

    def write(self, path: Path) -> Path:
        (n_vertices, dimension), (n_elements, corners) = self.vertices.shape, self.corners.shape
        header = np.array(
            [dimension, SHAPES[dimension, corners], n_vertices, n_elements, corners, self.touching]
        )
        with path.open("wb") as file:
            for array in header, self.vertices, self.corners, np.full(n_elements, self.degrees):
                np.ascontiguousarray(array).tofile(file)
        return path


def boxes(dimension: int, n: int) -> Mesh:
    nodes = np.indices((n + 1,) * dimension).reshape(dimension, -1)[::-1].T
    first = np.flatnonzero((nodes < n).all(axis=1))
    square = np.array([0, 1, n + 2, n + 1])
    return Mesh(
        nodes / n, first[:, None] + (square if dimension == 2 else np.r_[square, square + (n + 1) ** 2])
    )


def tetrahedra(n: int) -> Mesh:
    """Six to each cube, round its diagonal."""
    mesh, ring = boxes(3, n), [1, 2, 3, 7, 4, 5, 1]
    return replace(
        mesh, corners=mesh.corners[:, [[0, a, b, 6] for a, b in itertools.pairwise(ring)]].reshape(-1, 4)
    )


def irregular_triangles(n: int) -> Mesh:
    mesh, random = boxes(2, n), np.random.default_rng(1)
    rising = random.random((n * n, 1)) < 0.5
    halves = np.where(rising, mesh.corners[:, [0, 1, 2, 0, 2, 3]], mesh.corners[:, [0, 1, 3, 1, 2, 3]])
    return Mesh(mesh.vertices + random.uniform(-0.2, 0.2, mesh.vertices.shape) / n, halves.reshape(-1, 3))


def graded_grid(n: int) -> Mesh:
    mesh = boxes(2, n)
    return replace(mesh, vertices=np.expm1(mesh.vertices * [3, 2]))


def shuffled(mesh: Mesh) -> Mesh:
    """With the vertices and the elements in random order."""
    random = np.random.default_rng(2)
    order = random.permutation(len(mesh.vertices))
    return Mesh(mesh.vertices[order], np.argsort(order)[mesh.corners[random.permutation(len(mesh.corners))]])


def noisy(mesh: Mesh) -> Mesh:
    """With coordinates that are off in the twelfth digit, so that no face is exactly half of another."""
    factors = 1 + np.random.default_rng(3).uniform(-1e-12, 1e-12, mesh.vertices.shape)
    return replace(mesh, vertices=mesh.vertices * factors)


def unshared(mesh: Mesh) -> Mesh:
    """With no vertex in two elements, so that neighbours are known only by their coordinates."""
    own = np.arange(mesh.corners.size).reshape(mesh.corners.shape)
    return replace(mesh, vertices=mesh.vertices[mesh.corners.ravel()], corners=own, touching=True)


def tenfold(mesh: Mesh) -> Mesh:
    """Ten copies of a mesh of boxes on the unit box, each joined to the last as its mirror image in x."""
    x, count = mesh.vertices[:, 0], len(mesh.vertices)
    mirrored = mesh.corners[:, np.arange(mesh.corners.shape[1]) ^ 1]
    numbers, vertices, corners = np.arange(count), [mesh.vertices], [mesh.corners]
    for copy in range(1, 10):
        new = np.abs(x - copy % 2) > 1e-12
        numbers[new] = count + np.arange(new.sum())
        count += new.sum()
        vertices.append(np.c_[copy + (1 - x if copy % 2 else x), mesh.vertices[:, 1:]][new])
        corners.append(numbers[mirrored if copy % 2 else mesh.corners])
    degrees = np.tile(np.full(len(mirrored), mesh.degrees), 10)
    return Mesh(np.concatenate(vertices), np.concatenate(corners), degrees, mesh.touching)

"""On random meshes, degrees and families the map spans exactly the fields with the wanted continuity.

ENSMAP_SEEDS sets how many meshes of each kind are tried.
"""

import os

import numpy as np
import pytest
import scipy.linalg
from oracle import Oracle
from random_cases import random_case

KINDS = {
    "C0 degrees": dict(dimension=2, n=3, kind="mixed", degrees=[1, 2, 3, 4], jitter=0.12),
    "C0 hanging": dict(dimension=2, n=2, kind="boxes", degrees=[1, 2, 3, 4], refinements=4),
    "C0 hanging triangles": dict(dimension=2, n=2, kind="mixed", degrees=[2, 3], refinements=3),
    "C0 hanging periodic": dict(dimension=2, n=2, kind="boxes", degrees=[2, 3], refinements=2, periodic=True),
    "C0 hexahedra and wedges": dict(dimension=3, n=2, kind="wedges", degrees=[1, 2, 3], jitter=0.1),
    "C0 hanging hexahedra": dict(dimension=3, n=2, kind="boxes", degrees=[1, 2, 3], refinements=1),
    "C0 hanging mixed solids": dict(dimension=3, n=2, kind="mixed", degrees=[1, 2], refinements=1),
    "C0 tetrahedra": dict(dimension=3, n=1, kind="simplices", degrees=[1, 2], refinements=1),
    "C1 lines": dict(dimension=1, n=12, kind="boxes", degrees=[1, 2, 3, 5], order=1),
    "C2 periodic lines": dict(dimension=1, n=9, kind="boxes", degrees=[3, 4, 5], order=2, periodic=True),
    "C1 triangles": dict(dimension=2, n=3, kind="simplices", degrees=[3, 4, 5], order=1, jitter=0.12),
    "C1 mixed": dict(dimension=2, n=3, kind="mixed", degrees=[4, 5], order=1, jitter=0.12),
    "C1 hanging": dict(dimension=2, n=2, kind="boxes", degrees=[3, 4], order=1, refinements=2),
    "C1 hanging Hermite": dict(
        dimension=2, n=2, kind="boxes", degrees=[3, 5], order=1, refinements=2, families=["Hermite"]
    ),
    "C1 periodic": dict(dimension=2, n=3, kind="mixed", degrees=[3, 4], order=1, periodic=True),
    "C2 triangles": dict(dimension=2, n=2, kind="simplices", degrees=[5, 6], order=2, jitter=0.12),
    "C2 quadrilaterals": dict(dimension=2, n=2, kind="boxes", degrees=[5, 6], order=2, jitter=0.25),
    "C1 tetrahedra": dict(dimension=3, n=1, kind="simplices", degrees=[3, 4], order=1, jitter=0.12),
    "C2 tetrahedra": dict(dimension=3, n=1, kind="simplices", degrees=[3, 4], order=2, jitter=0.12),
    "C1 hexahedra": dict(dimension=3, n=2, kind="boxes", degrees=[3], order=1, jitter=0.12),
    "C2 hexahedra": dict(dimension=3, n=2, kind="boxes", degrees=[2, 3], order=2),
}  # fmt: skip


def distance_from_span(orthonormal, vectors):
    return abs(vectors - orthonormal @ (orthonormal.T @ vectors)).max()


@pytest.mark.parametrize("seed", range(int(os.environ.get("ENSMAP_SEEDS", "2"))))
@pytest.mark.parametrize("kind", KINDS)
def test_the_map_spans_the_space_however_it_is_numbered_or_scaled(kind, seed, tmp_path):
    case = random_case(seed, **KINDS[kind])
    oracle = Oracle(case)
    nu, report = case.generate(tmp_path)
    nu /= abs(nu).max(axis=0)

    jumps = oracle.jumps()
    assert abs(jumps @ nu).max() < 1e-9, "a basis function is not continuous"

    singular = scipy.linalg.svdvals(jumps)
    rank = np.count_nonzero(singular > 1e-11)
    assert singular[rank - 1] > 1e3 * singular[rank:].max(initial=0), "this mesh has no clear dimension"
    assert nu.shape[1] == len(nu) - rank
    span, strengths, _ = np.linalg.svd(nu, full_matrices=False)
    assert strengths[0] < 1e6 * strengths[-1], "the basis functions are nearly dependent"

    # A vector whose jumps are r lies within r / (least nonzero singular value) of the space.
    reach = max(1e-8, 1e-11 / singular[rank - 1])
    random = np.random.default_rng(seed)
    slope = random.uniform(-1, 1, case.vertices.shape[1])
    polynomial = oracle.interpolate(
        lambda x: (0.5 + x @ slope) ** (0 if case.periods else case.lowest_degree)
    )
    assert distance_from_span(span, polynomial) < reach * abs(polynomial).max()

    other, order = case.rescaled(10 ** random.uniform(-9, 9)).renumbered(random)
    moved, other_report = other.generate(tmp_path)
    rows = np.concatenate([np.arange(oracle.start[e], oracle.start[e + 1]) for e in order])
    assert other_report["ensemble_parameters"] == report["ensemble_parameters"]
    assert distance_from_span(span[rows], moved / abs(moved).max(axis=0)) < reach

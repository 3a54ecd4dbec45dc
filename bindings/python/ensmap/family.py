"""Presents a Python function as the two C functions of a basis family."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any, Optional, Union

from . import _ffi as ffi
from .enums import Shape, Status

Coefficient = Union[float, Fraction]
Polynomial = Union[Sequence[Coefficient], Mapping[tuple[int, ...], Coefficient]]
Family = Callable[[Shape, int], Optional[Sequence[Polynomial]]]
Terms = dict[tuple[int, ...], Coefficient]

# The coordinates of each factor of a shape.
FACTORS = {
    Shape.LINE: [[0]],
    Shape.TRIANGLE: [[0, 1]],
    Shape.QUADRILATERAL: [[0], [1]],
    Shape.TETRAHEDRON: [[0, 1, 2]],
    Shape.HEXAHEDRON: [[0], [1], [2]],
    Shape.WEDGE: [[0, 1], [2]],
}


def terms_of(polynomial: Polynomial) -> Terms:
    """With three exponents in each key."""
    if isinstance(polynomial, Mapping):
        return {(*powers, 0, 0, 0)[: max(3, len(powers))]: value for powers, value in polynomial.items()}
    return {(power, 0, 0): value for power, value in enumerate(polynomial)}


def split(coefficient: Coefficient) -> tuple[float, float, float]:
    """A double, what it leaves out, and a denominator."""
    if not isinstance(coefficient, Rational):
        return float(coefficient), 0.0, 1.0
    exact = Fraction(int(coefficient.numerator), int(coefficient.denominator))
    denominator = exact.denominator if exact.denominator < 2**53 else 1
    rounded = float(exact * denominator)
    return rounded, float(exact * denominator - Fraction(rounded)), denominator


def callbacks_of(family: Family) -> tuple[ffi.Callback, ffi.Callback]:
    @functools.cache
    def table(shape: int, n: int) -> list[Terms] | None:
        functions = family(Shape(shape), n)
        return None if functions is None else [terms_of(function) for function in functions]

    def measure(shape: int, n: int, n_functions: Any, degree: Any) -> int:
        functions = table(shape, n)
        if functions is None:
            return 1
        monomials = {powers for terms in functions for powers, value in terms.items() if value}
        factors = FACTORS[Shape(shape)]
        n_functions[0] = len(functions)
        degree[0] = max((sum(m[i] for i in factor) for m in monomials for factor in factors), default=0)
        return 0

    def fill(shape: int, n: int, n_functions: int, n_monomials: int, exponents: int, *outputs: int) -> None:
        monomials = ffi.view(exponents, ffi.INDEX, n_monomials, 3).tolist()
        columns = {tuple(powers): column for column, powers in enumerate(monomials)}
        parts = [ffi.view(output, ffi.REAL, n_functions, n_monomials) for output in outputs]
        for row, terms in enumerate(table(shape, n) or []):
            for powers, value in terms.items():
                if not value:
                    continue
                if powers not in columns:
                    message = f"the exponents {powers} are no monomial on a {Shape(shape).name.lower()}."
                    raise ffi.Error(message, Status.ERROR_PLUGIN)
                for part, number in zip(parts, split(value)):
                    part[row, columns[powers]] = number

    return ffi.callback(ffi.MEASURE, measure), ffi.callback(ffi.FILL, fill)

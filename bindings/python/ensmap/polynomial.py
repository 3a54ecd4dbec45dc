"""The classical ways to evaluate a polynomial. Coefficients come lowest degree first.

Results have the shape of the points. With `derivatives`, a last index runs over the value and each of them.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import capi


def _room(points: ArrayLike, derivatives: int = 0) -> ffi.Reals:
    return np.empty((*np.shape(points), derivatives + 1) if derivatives > 0 else np.shape(points))


def horner(coefficients: ArrayLike, points: ArrayLike, derivatives: int = 0) -> ffi.Reals:
    values = _room(points, derivatives)
    capi.polynomial_horner(coefficients, derivatives, points, values)
    return values


def shaw_traub(coefficients: ArrayLike, points: ArrayLike, derivatives: int = 0) -> ffi.Reals:
    values = _room(points, derivatives)
    capi.polynomial_shaw_traub(coefficients, derivatives, points, values)
    return values


def clenshaw(
    series: ffi.Choice,
    coefficients: ArrayLike,
    points: ArrayLike,
    derivatives: int = 0,
    recurrence: ArrayLike | None = None,
) -> ffi.Reals:
    """The sum of a series, such as "legendre", or "recurrence" with a row a, b, c for each degree."""
    values = _room(points, derivatives)
    capi.polynomial_clenshaw(series, recurrence, coefficients, derivatives, points, values)
    return values


def root_product(leading: float, roots: ArrayLike, points: ArrayLike, derivatives: int = 0) -> ffi.Reals:
    values = _room(points, derivatives)
    capi.polynomial_root_product(leading, roots, derivatives, points, values)
    return values


def preprocess(coefficients: ArrayLike) -> ffi.Reals:
    """The form of Knuth and Eve, for `preprocessed`."""
    form = np.empty(np.size(coefficients) + 1)
    capi.polynomial_preprocess(coefficients, form)
    return form


def preprocessed(form: ArrayLike, points: ArrayLike) -> ffi.Reals:
    values = _room(points)
    capi.polynomial_preprocessed(form, points, values)
    return values


def forward_differences(coefficients: ArrayLike, start: float, step: float, count: int) -> ffi.Reals:
    values = np.empty(count)
    capi.polynomial_forward_differences(coefficients, start, step, values)
    return values


def nested(coefficients: ArrayLike, points: ArrayLike, derivatives: ArrayLike | None = None) -> ffi.Reals:
    """In several variables: `coefficients[i, j]` multiplies x^i y^j. Points are rows."""
    table = np.asarray(coefficients)
    rows = ffi.rows(points, table.ndim, "points")
    values = np.empty(len(rows))
    capi.polynomial_nested([n - 1 for n in table.shape], table.T, derivatives, rows, values)
    return values


def form_condition(
    series: ffi.Choice, degree: int, lower: float, upper: float, recurrence: ArrayLike | None = None
) -> float:
    """Gautschi's condition number of a form on an interval."""
    return capi.polynomial_form_condition(series, recurrence, degree, lower, upper)


def value_condition(
    series: ffi.Choice, coefficients: ArrayLike, points: ArrayLike, recurrence: ArrayLike | None = None
) -> ffi.Reals:
    conditions = _room(points)
    capi.polynomial_value_condition(series, recurrence, coefficients, points, conditions)
    return conditions

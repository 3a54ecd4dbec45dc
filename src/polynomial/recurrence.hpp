#pragma once
#include <ensmap/polynomial.h>

#include <span>
#include <vector>

#include "core/index.hpp"

namespace ensmap {

/// q[p + 1] = (a x - b) q[p] - c q[p - 1], starting from q[0] = 1 and q[-1] = 0.
struct Step {
  double a = 1;
  double b = 0;
  double c = 0;
};

/// Step p for each p below the degree.
using Recurrence = std::vector<Step>;

/// That of any series but ENSMAP_SERIES_RECURRENCE.
[[nodiscard]] Recurrence classical_recurrence(ensmap_series series, Index degree);

/// Gautschi's condition number, in the maximum norms, of the series' polynomials on an interval.
[[nodiscard]] double form_condition(const Recurrence &steps, double lower, double upper);

/// Σ |coefficient q(x)| / |Σ coefficient q(x)|.
[[nodiscard]] double value_condition(const Recurrence &steps, std::span<const double> coefficients, double x);

}  // namespace ensmap

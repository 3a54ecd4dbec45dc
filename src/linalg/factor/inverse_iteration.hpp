#pragma once
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "core/random.hpp"

namespace ensmap {

/// Scales a vector to length 1, and returns the length that it had.
inline double normalise(std::span<double> x) noexcept {
  const double norm = std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
  for (double &value : x) value /= norm;
  return norm;
}

struct LeastEigenpair {
  double value = 0;            ///< An upper bound, which is close where that eigenvalue stands apart.
  std::vector<double> vector;  ///< Of length 1.
};

/// The least eigenvalue of a symmetric positive definite matrix, by inverse iteration from a fixed vector.
/// solve(x) replaces x with the inverse times x, or returns false if that overflows; the value is then 0.
template <class Solve>
[[nodiscard]] LeastEigenpair inverse_iteration(Index size, int steps, const Solve &solve) {
  LeastEigenpair least{0, std::vector<double>(size)};
  for (Index i = 0; i < size; ++i) least.vector[i] = pseudo_random_nonzero(i);
  normalise(least.vector);
  for (int step = 0; step < steps; ++step) {
    if (!solve(std::span(least.vector))) return {0, std::move(least.vector)};
    least.value = 1 / normalise(least.vector);
  }
  return least;
}

}  // namespace ensmap

#pragma once
#include <algorithm>
#include <bit>
#include <cmath>

#include "core/random.hpp"
#include "core/tolerances.hpp"

namespace ensmap {

/// The constant of an equation or an unknown, with what it takes to tell its error from its value.
struct Constant {
  double value = 0;
  double terms = 0;  ///< The size of the largest term that went into it.
  /// Its change if each given constant changed by a pseudo-random share of itself, and each rounding did. A
  /// large term that came in and cancelled again drops out of this, but stays in `terms`.
  double perturbation = 0;

  Constant() = default;
  explicit Constant(double given) noexcept
      : value(given), terms(std::abs(given)), perturbation(shaken(given)) {}

  /// Adds a multiple of another. `row_size` is given if the factor carries the rounding of a row that large.
  void add(double factor, const Constant &other, double row_size = 0) noexcept {
    if (other.terms == 0) return;
    const double term = factor * other.value;
    const double weight = std::max(std::abs(factor), noise_share * row_size);
    value = std::abs(value + term) < cancellation * std::abs(term) ? 0 : value + term;
    // A bound that grew with every factor would run away in a long elimination.
    terms = std::max({terms, weight * std::abs(other.value), std::min(weight, 1.0) * other.terms});
    perturbation += factor * other.perturbation +
                    rounding_share * shaken(std::max(std::abs(factor), row_size) * other.value);
  }
  [[nodiscard]] Constant times(double factor) const noexcept {
    Constant result = *this;
    result.value *= factor;
    result.terms *= std::abs(factor);
    result.perturbation *= factor;
    return result;
  }

 private:
  /// The noise in a coefficient, and the error of one operation, relative to the error of a given constant.
  static constexpr double noise_share = 1e-3;
  static constexpr double rounding_share = 1e-5;

  [[nodiscard]] static double shaken(double x) noexcept {
    return x == 0 ? 0 : x * pseudo_random_nonzero(std::bit_cast<Index>(std::abs(x)) / 2);
  }
};

}  // namespace ensmap

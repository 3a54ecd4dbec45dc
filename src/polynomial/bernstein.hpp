#pragma once
#include "linalg/dense/matrix.hpp"

namespace ensmap {

/// The polynomials on a product of up to three simplices, of a given total degree on each. They are held by
/// their Bernstein coefficients: the first factor varies fastest, and within a factor the exponents
/// (i, j, k) of (x, y, z) run with i fastest. With no factor, these are the constants on a point.
struct BernsteinSpace {
  int factors = 0;
  std::array<int, 3> dimension{};  ///< Of each factor; 0 past the last.
  std::array<int, 3> degree{};     ///< On each factor; 0 past the last.

  [[nodiscard]] int variables() const noexcept { return dimension[0] + dimension[1] + dimension[2]; }
  [[nodiscard]] int highest_degree() const noexcept;
  [[nodiscard]] int factor_size(int factor) const noexcept;
  [[nodiscard]] int size() const noexcept;
  bool operator==(const BernsteinSpace &) const = default;
};

/// For each Bernstein function in order, its exponent of each variable. The same tuples list the monomials
/// that span the space, and divided by the degrees they are its equally spaced nodes.
[[nodiscard]] std::vector<Orders> exponents(const BernsteinSpace &space);

/// One partial derivative of every Bernstein function at a point, which may lie outside. Real is double or
/// Wide. Thread-safe, and allocates nothing for degrees up to max_degree; higher degrees are allowed.
template <class Real>
void bernstein_values(const BernsteinSpace &space, const std::array<Real, 3> &point, const Orders &derivative,
                      std::span<Real> values);

/// Row i is Bernstein function i of `from` in the Bernstein functions of `to`, whose degrees are no lower.
[[nodiscard]] Matrix<Wide> elevation(const BernsteinSpace &from, const BernsteinSpace &to);

}  // namespace ensmap

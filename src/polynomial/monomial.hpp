#pragma once
#include "polynomial/bernstein.hpp"

namespace ensmap {

/// About 34 digits, in software. Monomial coefficients cancel so heavily that they need it.
#ifdef __SIZEOF_FLOAT128__
__extension__ using Quad = __float128;
#else
using Quad = long double;
#endif

[[nodiscard]] inline Quad magnitude(Quad value) noexcept { return value < 0 ? -value : value; }

/// Each row holds a polynomial's coefficients of the monomials exponents(space), and receives its Bernstein
/// coefficients.
void monomial_to_bernstein(const BernsteinSpace &space, Matrix<Quad> &rows);

/// The reverse, for rows that were rounded to Wide. What is no more than that rounding becomes 0.
[[nodiscard]] Matrix<Quad> bernstein_to_monomial(const BernsteinSpace &space, const Matrix<Wide> &rows);

/// Finds a tuple in exponents(space).
class ExponentIndex {
 public:
  explicit ExponentIndex(const BernsteinSpace &space);
  /// Its position, or -1 if the space has no such monomial.
  [[nodiscard]] Index operator()(const Orders &e) const noexcept;

 private:
  [[nodiscard]] Index cell(const Orders &e) const noexcept { return e[0] + side_ * (e[1] + side_ * e[2]); }

  Index side_;
  std::vector<Id> position_;
};

}  // namespace ensmap

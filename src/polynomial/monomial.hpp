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

/// The place of a tuple in the exponents() of a space, or -1 if that has no such monomial.
[[nodiscard]] Index position_in(std::span<const Orders> all, const Orders &e) noexcept;

}  // namespace ensmap

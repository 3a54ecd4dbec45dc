#pragma once
#include "basis/basis.hpp"

// The polynomials of an element on one of its vertices, edges or faces, which may be turned in any way.

namespace ensmap {

[[nodiscard]] int factor_of_axis(const BernsteinSpace &space, int axis) noexcept;
/// The factor within which a direction lies, or -1 if it spans several.
[[nodiscard]] int factor_of_direction(const BernsteinSpace &space, const Point &direction) noexcept;

/// The space that the polynomials of an element restrict to on a part.
[[nodiscard]] BernsteinSpace restricted(const BernsteinSpace &space, const Part &part);
/// The element's exponents for a Bernstein function of the part.
[[nodiscard]] Orders lifted(const Orders &powers, const BernsteinSpace &space, const Part &part);

/// The Bernstein coefficients of single functions on a part, from the tables of the basis's factors. The
/// basis must outlive it.
class PartRestriction {
 public:
  PartRestriction(const Basis &basis, const Part &part);

  [[nodiscard]] const BernsteinSpace &space() const noexcept { return space_; }
  /// Gives the coefficients from now on in a space of no lower degrees.
  void elevate_to(const BernsteinSpace &space);
  /// Valid until the next call.
  [[nodiscard]] std::span<const Wide> coefficients(int function);

 private:
  const Basis *basis_;
  BernsteinSpace space_;
  std::vector<std::array<int, 3>> columns_;  ///< For each coefficient, its column in each factor's table.
  Matrix<Wide> elevation_;                   ///< Empty unless it is elevated.
  std::vector<Wide> own_;
  std::vector<Wide> elevated_;
};

}  // namespace ensmap

#pragma once
#include <ensmap/conversion.h>

#include "basis/basis.hpp"

namespace ensmap {

/// The change from one basis to another.
struct Conversion {
  /// u' = T u, with T the tensor product of these, the first fastest.
  std::vector<Matrix<Wide>> factors;
  /// 0 if it is exact; else the greatest relative distance of an old function from its projection.
  double error = 0;

  [[nodiscard]] Matrix<Wide> matrix() const;
};

/// Fails unless the two have the same dimension.
[[nodiscard]] Conversion conversion(const Basis &from, const Basis &to, ensmap_inner_product inner_product);

/// The basis of the same polynomials that is biorthogonal to this one.
[[nodiscard]] BasisPointer dual_basis(const Basis &basis, ensmap_inner_product inner_product);

/// A value or a derivative at a point.
struct PointValue {
  Point at{};
  Orders derivative{};
};

/// The basis of the same polynomials whose parameters are these, one for each function.
[[nodiscard]] BasisPointer nodal_basis(const Basis &basis, std::span<const PointValue> nodes);

/// The square root of the condition number of the mass matrix on the reference element.
[[nodiscard]] double condition_number(const Basis &basis);

[[nodiscard]] bool sums_to_one(const Basis &basis);

}  // namespace ensmap

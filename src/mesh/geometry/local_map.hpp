#pragma once
#include "basis/shape.hpp"

namespace ensmap {

/// An affine map of local coordinates: origin + Σ xi[i] axes[i].
struct LocalMap {
  Point origin{};
  std::array<Point, 3> axes{};

  template <class Real>
  [[nodiscard]] std::array<Real, 3> operator()(const std::array<Real, 3> &xi) const noexcept {
    std::array<Real, 3> result{};
    for (int i = 0; i < 3; ++i)
      result[i] = origin[i] + xi[0] * axes[0][i] + xi[1] * axes[1][i] + xi[2] * axes[2][i];
    return result;
  }
};

/// xi -> outer(inner(xi)).
[[nodiscard]] LocalMap compose(const LocalMap &outer, const LocalMap &inner) noexcept;

/// From a child's local coordinates to its parent's. Entry 0 is the identity, for an element that is not
/// split; the 2, 4 or 8 children follow. Each map keeps the orientation, and takes every factor of the shape
/// to itself, so a child's polynomial has its parent's degrees.
[[nodiscard]] std::span<const LocalMap> child_maps(Shape shape);

/// The matrix that takes the Bernstein coefficients of a polynomial p, as a column, to those of p(map(xi)).
/// The map must take each factor of the space to itself.
[[nodiscard]] Matrix<double> restriction(const BernsteinSpace &space, const LocalMap &map);

}  // namespace ensmap

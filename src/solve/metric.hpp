#pragma once
#include "mesh/geometry.hpp"
#include "mesh/point_algebra.hpp"

namespace ensmap::solver {

/// How local derivatives and measures at a point turn into those of space, or of a curve or surface in it.
struct Metric {
  std::array<Point, 3> dual{};  ///< dual[i] = ∇ξi, so that ∇u = Σ dual[i] ∂u/∂ξi.
  double density = 0;           ///< sqrt(det g); 0, with no duals, where the element is flat.
  bool mirrored = false;  ///< Whether the Jacobian is negative; only for elements that fill their space.

  Metric() = default;
  Metric(const Frame &frame, int dimension, int space_dimension) noexcept;

  /// The outward normal of a face, times the face's measure per unit of its own coordinates (Nanson).
  [[nodiscard]] Point area_vector(Shape shape, int face) const noexcept;
};

/// Fails if the element is flat at the point of `here`, or turned the other way than at that of `before`.
void require_regular(const Metric &here, const Metric &before, Index element);

}  // namespace ensmap::solver

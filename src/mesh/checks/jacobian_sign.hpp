#pragma once
#include "mesh/geometry/geometry.hpp"

// Whether the Jacobian of an element keeps one sign. Bounds prove that it does, and samples that it does not.

namespace ensmap {

/// The determinant of n tangents. Those of a curve or surface in space are first projected along a direction
/// that no mesh is likely to favour, so that they too have a sign.
[[nodiscard, gnu::always_inline]] inline double projected_measure(const Triad &t, int n) noexcept {
  constexpr Point view = {0.5772156649015329, 0.3183098861837907, 0.7357588823428847};
  return n == 1 ? dot(t[0], view) : dot(cross(t[0], t[1]), n == 2 ? view : t[2]);
}

/// Whether an element's thickness at a point is lost in the rounding of its coordinates.
[[nodiscard]] bool is_flat(const Frame &frame, int dimension) noexcept;

/// The differences of Bernstein coefficients, whose convex hull holds the tangents along each axis.
class TangentBounds {
 public:
  explicit TangentBounds(const BernsteinSpace &space);

  /// The mean tangents of a control net, if all others are so near them that the Jacobian is nowhere
  /// singular.
  [[nodiscard]] std::optional<Triad> regular_tangents(std::span<const Point> net) const noexcept;

 private:
  int dimension_;
  std::array<std::vector<std::array<int, 2>>, 3>
      steps_;  ///< Pairs of coefficients, one step apart on an axis.
};

/// The local coordinates of a point where the Jacobian clearly has the other sign than where it is greatest.
/// On a curve or surface in space, the tangent or normal must reverse with no turn in between.
[[nodiscard]] std::optional<Point> find_inversion(const Mesh &mesh, Index element);

}  // namespace ensmap

#pragma once
#include "space/rules.hpp"

namespace ensmap {

/// How b's derivatives across an interface follow from a's, at one point. With n the inward direction of b's
/// face, and D the derivatives along the two coordinates of a's face and then along a's inward direction,
///
///     ∂u_b/∂n = v·Du_a,      ∂²u_b/∂n² = vᵀ D²u_a v + w·Du_a.
struct Transition {
  Point v{};
  Point w{};
  double jacobian = 1;  ///< Of a. Its powers clear the denominators of v and w.

  [[nodiscard]] bool is_aligned() const noexcept { return v[0] == 0 && v[1] == 0 && w[0] == 0 && w[1] == 0; }
};

/// The directions of D in a's local coordinates; those past the face's dimension are zero.
[[nodiscard]] std::array<Point, 3> face_directions(Shape shape, int face);

/// The transition for derivatives in space. Curves and surfaces are unfolded at the interface, and a periodic
/// copy is moved into place. Fails if either element is flat there.
[[nodiscard]] Transition global_transition(const Mesh &mesh, const Interface &interface, const PointPair &at,
                                           int order);

/// The transition for derivatives in element coordinates, with bias and tension; the same at every point.
[[nodiscard]] Transition element_transition(const Mesh &mesh, const Interface &interface,
                                            const RuleTable::Verdict &rule);

/// The length of the line that crosses b from a point of the interface, over that of the line that crosses a;
/// 0 if either is collapsed.
[[nodiscard]] double crossing_ratio(const Mesh &mesh, const Interface &interface, const PointPair &at);

/// The relative error in an element's shape that the rounding of its coordinates can cause.
[[nodiscard]] double rounding_of_shape(const Mesh &mesh, Index element);

}  // namespace ensmap

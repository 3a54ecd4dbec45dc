#pragma once
#include "mesh/mesh.hpp"
#include "mesh/search/box_tree.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {

/// Where a face lies in space, and the lengths that its tolerances are relative to.
struct FacePatch {
  Face face;
  Shape shape = Shape::point;
  bool held = false;  ///< Whether the search has found a face that holds all of it.
  std::array<Id, 4> vertices = {no_id, no_id, no_id, no_id};  ///< As vertices_of().
  Point normal{};  ///< Outward at its centre, of length 1; on the edge of a surface, within the surface.
  Point origin{};  ///< With the axes, the face's position, to within `bend`; of a curved face, its centre.
  std::array<Point, 2> axes{};
  Point twist{};        ///< The coefficient of s[0] s[1], if its edges are straight.
  double bend = 0;      ///< Unbounded for a curved face.
  double measure = 1;   ///< Its length or area; only an estimate if it is curved.
  double size = 0;      ///< Its greatest length; for a point, its element's.
  double least = 0;     ///< The lesser of its width and its element's thickness.
  double rounding = 0;  ///< How far rounding may have moved its points.

  [[nodiscard]] Point centre() const noexcept {
    return origin + (shape == Shape::triangle ? 1.0 / 3 : 0.5) * (axes[0] + axes[1]) + 0.25 * twist;
  }
  /// Whether it has no length or area, though its vertices differ.
  [[nodiscard]] bool flat() const noexcept {
    return shape != Shape::point && !(measure > rounding * (shape == Shape::line ? 1 : size));
  }
  /// How far away a face can be that touches it, or nearly does.
  [[nodiscard]] double reach() const noexcept { return near_miss_distance(size, least) + rounding; }
};

[[nodiscard]] inline double touching_distance(const FacePatch &a, const FacePatch &b) noexcept {
  return join_distance(std::max(a.size, b.size), std::min(a.least, b.least)) + a.rounding + b.rounding;
}

/// Bounds on the positions within reach of some faces, and on their outward normals. Elements that fill space
/// can touch only where these are opposite, which rules out most of a boundary at once.
struct ContactBounds {
  BoundingBox box;
  std::array<float, 4> normal_low = {2, 2, 2, 0};
  std::array<float, 4> normal_high = {-2, -2, -2, 0};

  void add(const ContactBounds &other) noexcept {
    box.add(other.box);
    for (int i = 0; i < 4; ++i) {
      normal_low[i] = std::min(normal_low[i], other.normal_low[i]);
      normal_high[i] = std::max(normal_high[i], other.normal_high[i]);
    }
  }
  [[nodiscard]] Point centre() const noexcept { return box.centre(); }
  /// The axis that the normals are nearest to, and which way along it.
  [[nodiscard]] int kind() const noexcept {
    const auto middle = [&](int i) { return normal_low[i] + normal_high[i]; };
    int axis = std::abs(middle(1)) > 1.1F * std::abs(middle(0)) ? 1 : 0;
    if (std::abs(middle(2)) > 1.1F * std::abs(middle(axis))) axis = 2;
    return 2 * axis + (middle(axis) > 0 ? 1 : 0);
  }
  [[nodiscard, gnu::always_inline]] bool may_touch(const ContactBounds &other) const noexcept {
    const auto apart = [&](int i) {
      return std::max(normal_low[i] + other.normal_low[i], -(normal_high[i] + other.normal_high[i]));
    };
    return box.separation(other.box) <= 0 && std::max(std::max(apart(0), apart(1)), apart(2)) <= 0;
  }
};

[[nodiscard]] FacePatch patch_of(const Mesh &mesh, const Face &face, ContactBounds &bounds);

/// A patch, or a box that holds a box, after a motion.
[[nodiscard]] FacePatch moved_by(const Periodicity &motion, FacePatch patch) noexcept;
[[nodiscard]] BoundingBox moved_by(const Periodicity &motion, const BoundingBox &box) noexcept;

}  // namespace ensmap

#pragma once
#include "mesh/mesh_data.hpp"

// Affine maps between faces, which need no coordinates. `dimension` is that of the faces, 0 to 2.

namespace ensmap {

[[nodiscard]] double determinant(const FaceMap &map, int dimension) noexcept;
[[nodiscard]] FaceMap inverse(const FaceMap &map, int dimension) noexcept;
/// s -> outer(inner(s)).
[[nodiscard]] FaceMap compose(const FaceMap &outer, const FaceMap &inner) noexcept;
/// The map with these images of the origin and of the unit points.
[[nodiscard]] FaceMap face_map_through(const std::array<Point, 3> &images, int dimension) noexcept;

/// How far a caller's own map may be from exact, in a's coordinates.
[[nodiscard]] double declared_slack(const FaceMap &map, int dimension) noexcept;

/// The least barycentric coordinate of a point on any factor of a shape: negative outside.
[[nodiscard, gnu::always_inline]] inline double depth_in(Shape shape, const Point &s) noexcept {
  const auto span = [](double t) { return std::min(t, 1 - t); };
  switch (shape) {
    case Shape::point: return 1;
    case Shape::line: return span(s[0]);
    case Shape::triangle: return std::min(std::min(s[0], s[1]), 1 - s[0] - s[1]);
    case Shape::quadrilateral: return std::min(span(s[0]), span(s[1]));
    case Shape::tetrahedron: return std::min(std::min(s[0], s[1]), std::min(s[2], 1 - s[0] - s[1] - s[2]));
    case Shape::wedge: return std::min(std::min(s[0], s[1]), std::min(1 - s[0] - s[1], span(s[2])));
    case Shape::hexahedron: break;
  }
  return std::min(std::min(span(s[0]), span(s[1])), span(s[2]));
}

/// The part of face b that lies on face a: a point, an interval or a convex polygon in b's coordinates.
struct FaceOverlap {
  int corner_count = 0;
  std::array<Point, 12> corners;
  double fraction = 0;  ///< Of b; exactly 1 if b lies within a, and 0 if they only abut.
};

/// Corners of b within `slack` of a side of a, in a's coordinates, count as on it.
[[nodiscard]] FaceOverlap overlap_of(Shape a, Shape b, const FaceMap &map, double slack) noexcept;

/// The size of face b in units of face a.
[[nodiscard]] double measure_ratio(Shape a, Shape b, const FaceMap &map) noexcept;

/// Exchanges the two sides of an interface.
void exchange_sides(Interface &interface, int dimension) noexcept;

/// Sets the fit of an affine interface, and exchanges its sides so that a is the one that holds the other, or
/// of equal faces the lower. Returns false if the faces do not overlap.
[[nodiscard]] bool settle_fit(Interface &interface, Shape a, Shape b, double slack) noexcept;

}  // namespace ensmap

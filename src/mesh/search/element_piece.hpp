#pragma once
#include "mesh/geometry/element_map.hpp"
#include "mesh/geometry/local_map.hpp"
#include "mesh/search/box_tree.hpp"

namespace ensmap {

/// An element, a face, or a part of either: a reference shape and its place in the element.
struct LocalRegion {
  Shape shape = Shape::point;
  LocalMap map;
};

[[nodiscard]] inline LocalRegion region_of(const Part &part) noexcept {
  return {part.shape, {part.origin, part.axes}};
}

/// A region's coordinates of a point of its element, projected onto it.
[[nodiscard]] inline Point coordinates_on(const LocalRegion &region, const Point &xi) noexcept {
  return dots(dual_vectors(region.map.axes, reference(region.shape).dimension), xi - region.map.origin);
}

/// The point of a piece that is nearest to a position.
struct Foot {
  Point at{};  ///< In the piece's coordinates.
  double distance = unbounded;
};

/// A box that holds a piece, and how far the piece is from affine.
struct PieceBounds {
  BoundingBox box;
  double bend = 0;
};

/// The geometry of a region of an element, in the region's own coordinates.
class ElementPiece {
 public:
  ElementPiece(const Mesh &mesh, Index element, const LocalRegion &region) noexcept
      : mesh_(&mesh), element_(element), geometry_(mesh, element), region_(region) {}

  [[nodiscard]] const Reference &shape() const noexcept { return reference(region_.shape); }
  [[nodiscard]] const ElementMap &geometry() const noexcept { return geometry_; }
  [[nodiscard]] Point position(const Point &s) const { return geometry_.position(region_.map(s)); }
  [[nodiscard]] Frame frame(const Point &s, int order) const;
  [[nodiscard]] PieceBounds bounds() const;

  /// The local minimum of the distance from a position that Newton's method reaches from a start within the
  /// piece, without leaving it.
  [[nodiscard]] Foot descend(const Point &target, Point start) const;
  /// The nearest point of a piece that does not bend much.
  [[nodiscard]] Foot nearest(const Point &target) const;

 private:
  const Mesh *mesh_;
  Index element_;
  ElementMap geometry_;
  LocalRegion region_;
};

/// The point of a shape that a point of the unit cube becomes when the cube is collapsed onto it.
[[nodiscard]] Point collapsed_onto(Shape shape, const Point &in_cube) noexcept;

/// A point of a shape near to one that may lie outside.
[[nodiscard]] inline Point clamped_to(Shape shape, Point s) noexcept {
  for (double &x : s) x = std::min(std::max(x, 0.0), 1.0);
  if (shape == Shape::line || shape == Shape::quadrilateral || shape == Shape::hexahedron) return s;
  s[1] = std::min(s[1], 1 - s[0]);
  if (shape == Shape::tetrahedron) s[2] = std::min(s[2], 1 - s[0] - s[1]);
  return s;
}

}  // namespace ensmap

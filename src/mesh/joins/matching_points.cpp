#include <numbers>

#include "mesh/geometry/face_map.hpp"
#include "mesh/joins/face_contact.hpp"
#include "mesh/search/element_piece.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// The point of face a at which its three vertices have the weights that they have at a point of face b.
/// Each face is a triangle, or a quadrilateral collapsed to one.
Point with_same_weights(const Mesh &mesh, const Interface &interface, const Point &on_b) {
  const std::array<Id, 4> of_a = vertices_of(mesh, interface.a);
  const std::array<Id, 4> of_b = vertices_of(mesh, interface.b);
  const std::array<double, 8> weights = corner_weights(mesh.part(interface.b).shape, on_b);
  const auto weight = [&](int corner) {
    double sum = 0;
    for (int k = 0; k < 4; ++k) sum += of_b[k] == of_a[corner % 4] ? weights[k] : 0;
    return sum;
  };
  if (of_a[3] == no_id) return {weight(1), weight(2), 0};
  int base = 0;  // The base runs from this corner to the next, and the two after that are the apex.
  while (base < 3 && of_a[(base + 2) % 4] != of_a[(base + 3) % 4]) ++base;
  const std::vector<Point> &square = reference(Shape::quadrilateral).corners;
  const double along = weight(base + 1) / (weight(base) + weight(base + 1));
  return square[base] + along * (square[(base + 1) % 4] - square[base]) +
         weight(base + 2) * (square[(base + 3) % 4] - square[base]);
}

}  // namespace

std::vector<Point> interior_points(Shape shape, int n) {
  const int dimension = reference(shape).dimension;
  if (dimension == 0) return {Point{}};
  std::vector<Point> line(n);
  for (int i = 0; i < n; ++i)
    line[i][0] = n == 1 ? 0.5 : (1 - std::cos(std::numbers::pi * (i + 0.5) / n)) / 2;
  if (dimension == 1) return line;
  std::vector<Point> points;
  points.reserve(line.size() * line.size());
  for (const Point &t : line) {
    for (const Point &s : line) points.push_back(collapsed_onto(shape, {s[0], t[0], 0}));
  }
  return points;
}

std::vector<Point> interior_points(std::span<const Point> corners, int n) {
  std::vector<Point> points;
  if (corners.size() == 2) {
    for (const Point &s : interior_points(Shape::line, n))
      points.push_back(corners[0] + s[0] * (corners[1] - corners[0]));
    return points;
  }
  const std::vector<Point> triangle = interior_points(Shape::triangle, n);
  for (Index k = 2; k < length(corners); ++k) {
    for (const Point &s : triangle) {
      points.push_back(corners[0] + s[0] * (corners[k - 1] - corners[0]) + s[1] * (corners[k] - corners[0]));
    }
  }
  return points;
}

std::vector<PointPair> matching_points(const Mesh &mesh, const Interface &interface, int n) {
  if (!interface.affine && interface.kind != Interface::Kind::shared)
    return projected_points(mesh, interface, n);
  const Shape shape = mesh.part(interface.b).shape;
  std::vector<Point> points;
  if (interface.fit == Interface::Fit::overlapping) {
    const FaceOverlap overlap = overlap_of(mesh.part(interface.a).shape, shape, interface.map, snapped_slack);
    points = interior_points(std::span(overlap.corners).first(overlap.corner_count), n);
  } else {
    points = interior_points(shape, n);
  }
  std::vector<PointPair> pairs;
  pairs.reserve(points.size());
  for (const Point &s : points)
    pairs.push_back({interface.affine ? interface.map(s) : with_same_weights(mesh, interface, s), s});
  return pairs;
}

}  // namespace ensmap

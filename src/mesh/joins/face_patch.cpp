#include "mesh/joins/face_patch.hpp"

#include "mesh/joins/motion.hpp"
#include "mesh/search/element_piece.hpp"

namespace ensmap {
namespace {

/// A face at one point: its tangents, and a vector that crosses its element.
struct Slope {
  Point along{};
  Point across{};
  Point inward{};
};

/// The part of the inward vector that is orthogonal to the face.
[[gnu::always_inline]] inline Point rise_of(const Slope &slope, int dimension) noexcept {
  if (dimension == 0) return slope.inward;
  if (dimension == 1) {
    const Point unit = direction_of(slope.along);
    return slope.inward - dot(slope.inward, unit) * unit;
  }
  const Point normal = cross(slope.along, slope.across);
  const double size = max_norm(normal);
  if (size == 0) return {};
  const Point scaled = (1 / size) * normal;
  return (dot(slope.inward, scaled) / dot(scaled, scaled)) * scaled;
}

/// Sets the lengths of a patch from the slope at its centre, and returns the rise there.
[[gnu::always_inline]] inline Point set_lengths(FacePatch &patch, const Slope &slope,
                                                int dimension) noexcept {
  const Point rise = rise_of(slope, dimension);
  patch.size = patch.least = norm(rise);
  if (dimension == 0) return rise;
  patch.size = std::sqrt(std::max(dot(slope.along, slope.along), dot(slope.across, slope.across)));
  const double width = dimension == 1 || patch.size == 0
                           ? patch.size
                           : norm(cross((1 / patch.size) * slope.along, slope.across));
  patch.measure = dimension == 1 ? width : width * patch.size * (patch.shape == Shape::triangle ? 0.5 : 1);
  patch.least = std::min(patch.least, width);
  return rise;
}

/// Fills in a face with straight edges, and returns bounds on its outward normals.
BoundingBox place_straight(const Part &part, int dimension, std::span<const Point> corners, FacePatch &patch,
                           BoundingBox &box) noexcept {
  const auto at = [&](int k) { return corners[part.corners[k]]; };
  patch.origin = at(0);
  Point face_sum{};
  Point element_sum{};
  for (int k = 0; k < part.corner_count; ++k) {
    box.add(at(k));
    face_sum += at(k) - patch.origin;
  }
  for (const Point &corner : corners) element_sum += corner - patch.origin;
  if (dimension > 0) patch.axes[0] = at(1) - patch.origin;
  if (dimension > 1) patch.axes[1] = at(part.corner_count - 1) - patch.origin;
  const Point twist = part.corner_count == 4 ? at(2) - at(1) - patch.axes[1] : Point{};
  patch.twist = twist;
  patch.bend = max_norm(twist);
  patch.rounding = 4 * unit_rounding * box.magnitude();
  const Point inward =
      (2.0 / static_cast<double>(corners.size())) * element_sum - (2.0 / part.corner_count) * face_sum;
  const Point rise =
      set_lengths(patch, {patch.axes[0] + 0.5 * twist, patch.axes[1] + 0.5 * twist, inward}, dimension);
  const Point inside = direction_of(rise);
  patch.normal = -1.0 * inside;
  BoundingBox normals;
  normals.add(patch.normal);
  // The normals of a twisted face lean from the one at its centre by about this at most.
  const double warp = std::abs(dot(twist, inside));
  double lean =
      warp > 0 ? warp * patch.size / std::max(patch.measure - norm(twist) * patch.size, 0.05 * patch.measure)
               : 0;
  // An element that is not convex may lie on both sides of the face's plane.
  const double behind = -(warp + patch.rounding + near_miss * patch.least);
  for (const Point &corner : corners) lean = dot(corner - patch.origin, inside) < behind ? 4 : lean;
  normals.widen({lean, lean, lean});
  return normals;
}

BoundingBox place_curved(const Mesh &mesh, int dimension, FacePatch &patch, BoundingBox &box) {
  const Part &part = mesh.part(patch.face);
  const ElementPiece piece(mesh, patch.face.element, region_of(part));
  const Point &inward = reference(mesh.shape(patch.face.element)).inward[patch.face.local];
  const auto slope_at = [&](const Point &s) {
    const Triad tangents = piece.geometry().frame(part.embed(s), 1).first;
    return Slope{combination(tangents, part.axes[0]), combination(tangents, part.axes[1]),
                 combination(tangents, inward)};
  };
  box = piece.bounds().box;
  const Slope middle = slope_at(piece.shape().centre);
  patch.origin = piece.position(piece.shape().centre);
  patch.bend = dimension == 0 ? 0 : unbounded;
  patch.rounding = 32 * unit_rounding * (box.magnitude() + max_norm(middle.inward));
  patch.normal = -1.0 * direction_of(set_lengths(patch, middle, dimension));
  BoundingBox normals;
  normals.add(patch.normal);
  for (const double t : {0.02, 0.35, 0.65, 0.98}) {
    for (const double s : {0.02, 0.35, 0.65, 0.98}) {
      normals.add(-1.0 * direction_of(rise_of(slope_at(collapsed_onto(part.shape, {s, t, 0})), dimension)));
    }
    if (dimension < 2) break;
  }
  const double spread = max_norm(normals.high - normals.low);
  normals.widen({spread, spread, spread});
  return normals;
}

}  // namespace

FacePatch patch_of(const Mesh &mesh, const Face &face, ContactBounds &bounds) {
  const MeshData &data = mesh.data();
  const Part &part = mesh.part(face);
  const int dimension = mesh.dimension() - 1;
  FacePatch patch;
  patch.face = face;
  patch.shape = part.shape;
  const std::span<const Id> vertices = mesh.corners(face.element);
  for (int k = 0; k < part.corner_count; ++k) patch.vertices[k] = vertices[part.corners[k]];
  bounds.box = {};
  BoundingBox normals;
  if (data.system == CoordinateSystem::cartesian && mesh.control_points(face.element).empty()) {
    std::array<Point, 8> corners;  // NOLINT(*-member-init): those that are read are set here.
    for (int k = 0; k < length(vertices); ++k)
      corners[k] = point_from(data.coordinates.data(), vertices[k], data.space_dimension);
    normals = place_straight(part, dimension, std::span(corners).first(vertices.size()), patch, bounds.box);
  } else {
    normals = place_curved(mesh, dimension, patch, bounds.box);
  }
  const double reach = patch.reach();
  bounds.box.widen({reach, reach, reach});

  // A face that touches may tilt by its reach over its width.
  const double width = dimension == 2 ? patch.measure / patch.size : patch.size;
  const bool oriented =
      dimension > 0 && mesh.dimension() == data.space_dimension && patch.least > 16 * patch.rounding;
  const double tilt = oriented ? 4 * reach / width + input_precision : 4;
  for (int i = 0; i < 3; ++i) {
    bounds.normal_low[i] = static_cast<float>(std::max(-2.0, normals.low[i] - tilt));
    bounds.normal_high[i] = static_cast<float>(std::min(2.0, normals.high[i] + tilt));
  }
  return patch;
}

FacePatch moved_by(const Periodicity &motion, FacePatch patch) noexcept {
  patch.origin = moved_by(motion, patch.origin);
  for (Point &axis : patch.axes) axis = dots(motion.rotation, axis);
  patch.twist = dots(motion.rotation, patch.twist);
  patch.normal = dots(motion.rotation, patch.normal);
  patch.rounding += 4 * unit_rounding * max_norm(motion.translation);
  return patch;
}

BoundingBox moved_by(const Periodicity &motion, const BoundingBox &box) noexcept {
  BoundingBox result;
  result.add(moved_by(motion, box.centre()));
  const Point half = 0.5 * (box.high - box.low);
  Point margin{};
  for (int i = 0; i < 3; ++i) {
    margin[i] = 8 * unit_rounding * (box.magnitude() + max_norm(motion.translation));
    for (int j = 0; j < 3; ++j) margin[i] += std::abs(motion.rotation[i][j]) * half[j];
  }
  result.widen(margin);
  return result;
}

}  // namespace ensmap

#include "mesh/joins/face_contact.hpp"

#include "mesh/geometry/face_map.hpp"
#include "mesh/joins/motion.hpp"
#include "mesh/search/element_piece.hpp"

namespace ensmap {
namespace {

using State = Contact::State;

/// Gaps up to this, and past touching_distance(), are reported.
double near_distance(const FacePatch &a, const FacePatch &b) noexcept {
  return std::min(a.reach(), b.reach());
}

/// The map that puts b's origin at `start` on a, with these tangents of b and duals of a's.
MeasuredMap measure_map(const FacePatch &a, const FacePatch &b, const Triad &dual, const Point &start,
                        const std::array<Point, 2> &tangents) noexcept {
  MeasuredMap measured;
  measured.images = {start, start + dots(dual, tangents[0]), start + dots(dual, tangents[1])};
  const double tolerance = touching_distance(a, b);
  for (int i = 0; i < 2; ++i) {
    const double scale = norm(dual[i]);
    measured.slack[i] = tolerance * scale;
    measured.rounding[i] = (a.rounding + b.rounding) * scale;
  }
  return measured;
}

/// Sets the state of a contact from the gap across an affine overlap.
void judge_gap(Contact &contact, const FacePatch &a, const FacePatch &b,
               const FaceOverlap &overlap) noexcept {
  contact.b_within_a = overlap.fraction == 1;
  contact.measured.noise = std::max(contact.measured.noise, contact.gap / b.size);
  if (contact.gap <= touching_distance(a, b)) {
    contact.state = State::affine;
  } else {
    contact.state = contact.gap <= near_distance(a, b) ? State::near : State::apart;
  }
}

/// For points, segments, flat triangles and parallelograms.
Contact affine_contact(const FacePatch &a, const FacePatch &b, int dimension) noexcept {
  const Triad tangents = {a.axes[0], a.axes[1]};
  const Triad dual = dual_vectors(tangents, dimension);
  const Point offset = b.origin - a.origin;
  Contact contact;
  contact.measured = measure_map(a, b, dual, dots(dual, offset), b.axes);
  if (!align(contact.measured, a.shape, b.shape)) return contact;
  const FaceOverlap overlap =
      overlap_of(a.shape, b.shape, face_map_through(contact.measured.images, dimension),
                 contact.measured.least_slack(dimension));
  if (overlap.fraction == 0) return contact;
  for (const Point &s : std::span(overlap.corners).first(overlap.corner_count)) {
    const Point x = offset + s[0] * b.axes[0] + s[1] * b.axes[1];
    contact.gap = std::max(contact.gap, max_norm(x - combination(tangents, dots(dual, x))));
  }
  judge_gap(contact, a, b, overlap);
  return contact;
}

/// Whether one polygon with straight edges lies clear of another: above it, below it, or beyond one of its
/// edges.
bool clear_of(const FacePatch &own, const FacePatch &other, double tolerance) noexcept {
  const auto corners_of = [&](const FacePatch &patch) {
    const Point first = patch.origin - own.origin;
    const Point last = first + patch.axes[1];
    return std::array{first, first + patch.axes[0],
                      patch.shape == Shape::triangle ? last : last + patch.axes[0] + patch.twist, last};
  };
  const std::array<Point, 4> mine = corners_of(own);
  const std::array<Point, 4> theirs = corners_of(other);
  const auto gap_along = [&](const Point &way) {
    const auto height = [&](const Point &x) { return dot(way, x); };
    return std::min({height(theirs[0]), height(theirs[1]), height(theirs[2]), height(theirs[3])}) -
           std::max({height(mine[0]), height(mine[1]), height(mine[2]), height(mine[3])});
  };
  const Point normal = direction_of(cross(direction_of(mine[2] - mine[0]), mine[3] - mine[1]));
  if (std::max(gap_along(normal), gap_along(-1.0 * normal)) > own.reach() + other.reach()) return true;
  for (int k = 0; k < 4; ++k) {
    const Point outward = direction_of(cross(mine[(k + 1) % 4] - mine[k], normal));
    if (outward != Point{} && gap_along(outward) >= -tolerance / 4) return true;
  }
  return false;
}

/// A face of any form, where its motion puts it.
class FaceSurface {
 public:
  FaceSurface(const Mesh &mesh, const PlacedFace &placed)
      : patch(placed.patch),
        motion_(placed.motion),
        piece_(mesh, patch.face.element, region_of(mesh.part(patch.face))) {}

  [[nodiscard]] const Reference &shape() const noexcept { return piece_.shape(); }
  [[nodiscard]] Point position(const Point &s) const {
    return motion_ != nullptr ? moved_by(*motion_, piece_.position(s)) : piece_.position(s);
  }
  [[nodiscard]] Triad tangents(const Point &s) const {
    Triad first = piece_.frame(s, 1).first;
    for (int i = 0; i < 2 && motion_ != nullptr; ++i) first[i] = dots(motion_->rotation, first[i]);
    return first;
  }
  [[nodiscard]] Foot project(Point x) const {
    if (motion_ != nullptr) x = combination(motion_->rotation, x - motion_->translation);
    if (piece_.geometry().straight()) return piece_.nearest(x);
    if (samples_.empty()) {
      for (const Point &s : interior_points(patch.shape, 5)) samples_.push_back({s, piece_.position(s)});
    }
    return piece_.descend(
        x, std::ranges::min(samples_, {}, [&](const auto &sample) { return norm(sample[1] - x); })[0]);
  }
  /// Whether a point is further than a distance from every side.
  [[nodiscard]] bool well_inside(const Point &s, double distance) const {
    const Triad dual = dual_vectors(tangents(s), shape().dimension);
    for (int i = 0; i < shape().dimension; ++i) {
      for (const double sign : {-1.0, 1.0}) {
        Point shifted = s;
        shifted[i] += sign * distance * norm(dual[i]);
        if (!std::isfinite(shifted[i]) || depth_in(patch.shape, shifted) <= 0) return false;
      }
    }
    return true;
  }

  const FacePatch &patch;

 private:
  const Periodicity *motion_;
  ElementPiece piece_;
  mutable std::vector<std::array<Point, 2>> samples_;  ///< Where projections start: s, then x.
};

/// Where an edge of a crosses one of b, if it does.
std::optional<Point> crossing_of(const FaceSurface &a, const Part &edge_a, const FaceSurface &b,
                                 const Part &edge_b, double tolerance) {
  Point t = {0.5, 0.5, 0};
  for (int step = 0; step < 12; ++step) {
    const Point s_a = edge_a.embed(Point{t[0]});
    const Point s_b = edge_b.embed(Point{t[1]});
    const Point x = b.position(s_b);
    const Point gap = x - a.position(s_a);
    const Triad ways = {combination(a.tangents(s_a), edge_a.axes[0]),
                        -1.0 * combination(b.tangents(s_b), edge_b.axes[0])};
    if (norm(cross(direction_of(ways[0]), direction_of(ways[1]))) < input_precision) break;
    const Point next = clamped_to(Shape::quadrilateral, t + dots(dual_vectors(ways, 2), gap));
    if (max_norm(next - t) <= local_rounding || step == 11)
      return norm(gap) <= tolerance ? std::optional(x) : std::nullopt;
    t = next;
  }
  return {};
}

/// The corners of the overlap of two faces.
struct Outline {
  std::vector<Point> corners;  ///< In space, in order round a polygon; for an interval, its ends on b.
  bool b_within_a = true;
  bool a_within_b = true;
  double area = 0;
};

/// Orders the corners of a convex polygon in space, drops repeats, and returns its area.
double make_polygon(std::vector<Point> &corners, const Triad &plane, double tolerance) {
  std::vector<Point> distinct;
  Point middle{};
  for (const Point &x : corners) {
    if (std::ranges::any_of(distinct, [&](const Point &other) { return norm(x - other) <= 2 * tolerance; }))
      continue;
    distinct.push_back(x);
    middle += x - corners[0];
  }
  if (distinct.size() < 3) distinct.clear();
  if (!distinct.empty()) middle = corners[0] + (1 / static_cast<double>(distinct.size())) * middle;
  corners = std::move(distinct);
  const Triad dual = dual_vectors(plane, 2);
  std::ranges::sort(corners, {}, [&](const Point &x) {
    return std::atan2(dot(dual[1], x - middle), dot(dual[0], x - middle));
  });
  double area = 0;
  for (Index k = 2; k < length(corners); ++k)
    area += norm(cross(corners[k - 1] - corners[0], corners[k] - corners[0])) / 2;
  return area;
}

Outline outline_of(const FaceSurface &a, const FaceSurface &b) {
  const double tolerance = touching_distance(a.patch, b.patch);
  const bool curves = b.patch.shape == Shape::line;
  Outline outline;
  for (const Point &s : b.shape().corners) {
    const Point x = b.position(s);
    const bool on_a = a.project(x).distance <= tolerance;
    if (on_a) outline.corners.push_back(curves ? s : x);
    outline.b_within_a = outline.b_within_a && on_a;
  }
  for (const Point &s : a.shape().corners) {
    const Point x = a.position(s);
    const Foot foot = b.project(x);
    if (foot.distance <= tolerance) outline.corners.push_back(curves ? foot.at : x);
    outline.a_within_b = outline.a_within_b && foot.distance <= tolerance;
  }
  if (curves) {
    if (outline.corners.empty()) return outline;
    const auto [first, last] = std::ranges::minmax(outline.corners);
    outline.corners = {first, last};
    outline.area = norm(b.position(last) - b.position(first));
    if (first == last) outline.corners.clear();
    return outline;
  }
  for (Index k = 0; k < length(a.shape().parts[1]) && !outline.b_within_a && !outline.a_within_b; ++k) {
    for (const Part &edge : b.shape().parts[1]) {
      if (const auto x = crossing_of(a, a.shape().parts[1][k], b, edge, tolerance))
        outline.corners.push_back(*x);
    }
  }
  outline.area = make_polygon(outline.corners, b.tangents(b.shape().centre), tolerance);
  return outline;
}

/// Points of b, spread over an outline.
std::vector<Point> points_within(const Outline &outline, const FaceSurface &b, int n) {
  if (outline.b_within_a) return interior_points(b.patch.shape, n);
  std::vector<Point> points = interior_points(outline.corners, n);
  if (b.patch.shape != Shape::line) {
    for (Point &point : points) point = b.project(point).at;
  }
  return points;
}

/// Tries the affine map that agrees with two faces to first order at a point that they have in common.
Contact linearised_contact(const FaceSurface &a, const FaceSurface &b, const PointPair &at) {
  const int dimension = b.shape().dimension;
  const Triad dual = dual_vectors(a.tangents(at.a), dimension);
  const Triad tangents = b.tangents(at.b);
  Contact contact;
  contact.measured = measure_map(a.patch, b.patch, dual, at.a - dots(dual, combination(tangents, at.b)),
                                 {tangents[0], tangents[1]});
  const FaceMap exact = face_map_through(contact.measured.images, dimension);
  if (!align(contact.measured, a.patch.shape, b.patch.shape)) return contact;
  const FaceOverlap overlap =
      overlap_of(a.patch.shape, b.patch.shape, face_map_through(contact.measured.images, dimension),
                 contact.measured.least_slack(dimension));
  if (overlap.fraction == 0) return contact;
  const std::span<const Point> corners = std::span(overlap.corners).first(overlap.corner_count);
  const auto test = [&](const Point &s) {
    contact.gap = std::max(contact.gap, max_norm(a.position(exact(s)) - b.position(s)));
  };
  for (const Point &s : corners) test(s);
  for (const Point &s : interior_points(corners, a.patch.bend + b.patch.bend < unbounded ? 1 : 4)) test(s);
  judge_gap(contact, a.patch, b.patch, overlap);
  return contact;
}

/// Whether two faces run alike at a common point, and do not merely cross there.
bool tangent(const FaceSurface &a, const FaceSurface &b, const PointPair &at) {
  constexpr double crossing = 0.05;  // The sine of 3°, more than faces that nearly touch can tilt.
  const int dimension = b.shape().dimension;
  const Triad plane = a.tangents(at.a);
  const Triad dual = dual_vectors(plane, dimension);
  const Triad own = b.tangents(at.b);
  return std::ranges::all_of(
      own, [&](const Point &t) { return norm(t - combination(plane, dots(dual, t))) <= crossing * norm(t); });
}

Contact general_contact(const FaceSurface &a, const FaceSurface &b, bool thorough) {
  const double tolerance = touching_distance(a.patch, b.patch);
  Contact contact;
  const auto common_point = [&](const Point &s) -> std::optional<PointPair> {
    const Foot foot = a.project(b.position(s));
    if (foot.distance > std::max(tolerance, near_distance(a.patch, b.patch))) return {};
    if (!a.well_inside(foot.at, tolerance / 4) || !b.well_inside(s, tolerance / 4) ||
        !tangent(a, b, {foot.at, s}))
      return {};
    contact.gap = foot.distance;
    if (foot.distance <= tolerance) return PointPair{foot.at, s};
    contact.state = State::near;
    return {};
  };
  std::optional<PointPair> at = common_point(b.shape().centre);
  if (!at && !thorough) contact.state = State::undecided;
  if (!at && contact.state != State::apart) return contact;
  if (at) {
    if (Contact affine = linearised_contact(a, b, *at); affine.state == State::affine) return affine;
  }

  const Outline outline = outline_of(a, b);
  if (outline.corners.empty() && !outline.b_within_a) return contact;
  const bool had_point = at.has_value();
  for (const Point &s : had_point ? std::vector<Point>{} : points_within(outline, b, 1)) {
    if (!at) at = common_point(s);
  }
  if (!at) return contact;
  if (!had_point) {
    if (Contact affine = linearised_contact(a, b, *at); affine.state == State::affine) return affine;
  }
  // Faces that are curved differently may agree at their corners and centre, and nowhere else.
  const std::vector<Point> samples = points_within(outline, b, 4);
  Index on_both = 0;
  for (const Point &s : samples) {
    const Foot foot = a.project(b.position(s));
    if (foot.distance <= tolerance) {
      ++on_both;
      contact.gap = std::max(contact.gap, foot.distance);
    } else if (a.well_inside(foot.at, tolerance)) {
      contact.gap = foot.distance;
      contact.state = State::near;
      return contact;
    }
  }
  contact.state = on_both > 0 ? State::general : State::apart;
  contact.b_within_a = outline.b_within_a && on_both == length(samples);
  contact.a_within_b = outline.a_within_b;
  contact.area = outline.area;
  contact.measured.noise = std::max(contact.gap, (a.patch.rounding + b.patch.rounding) / 8) / b.patch.size;
  return contact;
}

}  // namespace

Contact contact_of(const Mesh &mesh, const PlacedFace &a, const PlacedFace &b, bool thorough) {
  const double tolerance = touching_distance(a.patch, b.patch);
  const double bend = a.patch.bend + b.patch.bend;
  if (bend <= tolerance / 16) {
    return affine_contact(a.patch, b.patch, mesh.dimension() - 1);
  }
  if (bend < unbounded && (clear_of(a.patch, b.patch, tolerance) || clear_of(b.patch, a.patch, tolerance)))
    return {};
  return general_contact(FaceSurface(mesh, a), FaceSurface(mesh, b), thorough);
}

InterfaceSides::InterfaceSides(const Mesh &mesh, const Interface &interface) {
  ContactBounds unused;
  patches_ = {patch_of(mesh, interface.a, unused), patch_of(mesh, interface.b, unused)};
  if (interface.kind != Interface::Kind::periodic) return;
  const int source = interface.a_to_b ? 0 : 1;
  motions_[source] = &mesh.data().periodic[interface.periodicity];
  patches_[source] = moved_by(*motions_[source], patches_[source]);
}

std::vector<PointPair> projected_points(const Mesh &mesh, const Interface &interface, int n) {
  const InterfaceSides sides(mesh, interface);
  const FaceSurface a(mesh, sides.a());
  const FaceSurface b(mesh, sides.b());
  const Outline outline = interface.fit == Interface::Fit::overlapping ? outline_of(a, b) : Outline{};
  const double tolerance = touching_distance(a.patch, b.patch);
  const Index wanted = b.patch.shape == Shape::line ? n : Index{n} * n;
  std::vector<PointPair> pairs;
  // Where the overlap has curved sides, some points miss it.
  for (int density = n; length(pairs) < wanted && density <= 4 * n; density *= 2) {
    pairs.clear();
    for (const Point &s : points_within(outline, b, density)) {
      const Foot foot = a.project(b.position(s));
      if (foot.distance <= tolerance && depth_in(a.patch.shape, foot.at) > 0) pairs.push_back({foot.at, s});
    }
  }
  return pairs;
}

bool is_covered(const Mesh &mesh, const Face &face, std::span<const Interface> interfaces) {
  std::vector<Point> left = interior_points(mesh.part(face).shape, 12);
  for (const Interface &interface : interfaces) {
    const InterfaceSides sides(mesh, interface);
    const bool first = interface.a == face;
    const FaceSurface own(mesh, first ? sides.a() : sides.b());
    const FaceSurface other(mesh, first ? sides.b() : sides.a());
    const double tolerance = touching_distance(own.patch, other.patch);
    std::erase_if(left, [&](const Point &s) { return other.project(own.position(s)).distance <= tolerance; });
  }
  return left.empty();
}

}  // namespace ensmap

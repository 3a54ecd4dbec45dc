#include "mesh/geometry/face_map.hpp"

#include "mesh/geometry/point_algebra.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {
namespace {

/// A side of a reference face, as the function that is positive within: its constant, then its gradient.
using Side = Point;

std::span<const Side> sides_of(Shape shape) noexcept {
  static constexpr std::array<Side, 4> square = {{{0, 1, 0}, {1, -1, 0}, {0, 0, 1}, {1, 0, -1}}};
  static constexpr std::array<Side, 3> triangle = {{{0, 1, 0}, {0, 0, 1}, {1, -1, -1}}};
  if (shape == Shape::triangle) return triangle;
  return std::span(square).first(shape == Shape::line ? 2 : 4);
}

/// Cuts away what lies beyond one side of a. Returns false if nothing is left.
bool clip(FaceOverlap &region, const Side &side, const FaceMap &map, double slack, bool closed) noexcept {
  const int n = region.corner_count;
  std::array<Point, 12> before{};
  std::copy_n(region.corners.begin(), n, before.begin());
  std::array<double, 12> height{};
  for (int i = 0; i < n; ++i) {
    const Point s = map(before[i]);
    height[i] = dot(side, {1, s[0], s[1]});
    if (std::abs(height[i]) <= slack) height[i] = 0;
  }
  if (*std::max_element(height.begin(), height.begin() + n) <= 0) return false;
  region.corner_count = 0;
  for (int i = 0; i < n && region.corner_count + 2 <= length(region.corners); ++i) {
    const int j = (i + 1) % n;
    if (height[i] >= 0) region.corners[region.corner_count++] = before[i];
    if (height[i] * height[j] < 0 && (closed || j > 0)) {
      const double t = height[i] / (height[i] - height[j]);
      region.corners[region.corner_count++] = before[i] + t * (before[j] - before[i]);
    }
  }
  return true;
}

bool lies_within(Shape a, Shape b, const FaceMap &map, double slack) noexcept {
  if (b == Shape::point) return true;
  double depth = std::min(depth_in(a, map(Point{0, 0, 0})), depth_in(a, map(Point{1, 0, 0})));
  if (b != Shape::line) depth = std::min(depth, depth_in(a, map(Point{0, 1, 0})));
  if (b == Shape::quadrilateral) depth = std::min(depth, depth_in(a, map(Point{1, 1, 0})));
  return depth >= -slack;
}

/// The fraction of a reference face that a convex polygon, or an interval, covers.
double fraction_covered(Shape shape, std::span<const Point> corners) noexcept {
  if (shape == Shape::line) return std::abs(corners.back()[0] - corners[0][0]);
  double twice = 0;
  for (Index i = 2; i < length(corners); ++i)
    twice += cross(corners[i - 1] - corners[0], corners[i] - corners[0])[2];
  return std::abs(twice) * (shape == Shape::triangle ? 1 : 0.5);
}

/// Without negative zeros, so that equal maps have equal bits.
FaceMap tidy(FaceMap map) noexcept {
  for (int i = 0; i < 2; ++i) {
    map.origin[i] += 0.0;
    map.axes[0][i] += 0.0;
    map.axes[1][i] += 0.0;
  }
  return map;
}

}  // namespace

double determinant(const FaceMap &map, int dimension) noexcept {
  const auto &[p, q] = map.axes;
  return dimension == 0 ? 1 : dimension == 1 ? p[0] : p[0] * q[1] - p[1] * q[0];
}

FaceMap inverse(const FaceMap &map, int dimension) noexcept {
  const auto &[p, q] = map.axes;
  const double det = determinant(map, dimension);
  FaceMap result;
  if (dimension == 1) result.axes[0][0] = 1 / det;
  if (dimension == 2) result.axes = {{{q[1] / det, -p[1] / det}, {-q[0] / det, p[0] / det}}};
  const Point shift = result(Point{map.origin[0], map.origin[1], 0});
  result.origin = {-shift[0], -shift[1]};
  return tidy(result);
}

FaceMap compose(const FaceMap &outer, const FaceMap &inner) noexcept {
  FaceMap result;
  for (int i = 0; i < 2; ++i) {
    const auto turned = [&](const std::array<double, 2> &v) {
      return v[0] * outer.axes[0][i] + v[1] * outer.axes[1][i];
    };
    result.origin[i] = outer.origin[i] + turned(inner.origin);
    result.axes[0][i] = turned(inner.axes[0]);
    result.axes[1][i] = turned(inner.axes[1]);
  }
  return tidy(result);
}

FaceMap face_map_through(const std::array<Point, 3> &images, int dimension) noexcept {
  FaceMap map;
  for (int i = 0; i < dimension; ++i) {
    map.origin[i] = images[0][i];
    for (int axis = 0; axis < dimension; ++axis) map.axes[axis][i] = images[axis + 1][i] - images[0][i];
  }
  return tidy(map);
}

double declared_slack(const FaceMap &map, int dimension) noexcept {
  double extent = 1;
  for (int axis = 0; axis < dimension; ++axis) {
    extent = std::min(extent, std::max(std::abs(map.axes[axis][0]), std::abs(map.axes[axis][1])));
  }
  return join_distance(1, extent);
}

double measure_ratio(Shape a, Shape b, const FaceMap &map) noexcept {
  return std::abs(determinant(map, reference(a).dimension)) * (b == Shape::triangle ? 0.5 : 1) *
         (a == Shape::triangle ? 2 : 1);
}

FaceOverlap overlap_of(Shape a, Shape b, const FaceMap &map, double slack) noexcept {
  FaceOverlap region;  // NOLINT(*-member-init): corners past the count are never read.
  for (const Point &corner : reference(b).corners) region.corners[region.corner_count++] = corner;
  region.fraction = 1;
  if (lies_within(a, b, map, slack)) return region;
  for (const Side &side : sides_of(a)) {
    if (!clip(region, side, map, slack, b != Shape::line)) return {};
  }
  // A corner of a that enters b by no more than the slack makes no overlap either.
  double breadth = 0;
  for (int i = 1; i < region.corner_count; ++i) {
    breadth = std::max(breadth, max_norm(map(region.corners[i]) - map(region.corners[0])));
  }
  region.fraction = fraction_covered(b, std::span(region.corners).first(region.corner_count));
  if (b != Shape::line && region.fraction * std::abs(determinant(map, 2)) <= slack * breadth) return {};
  return region;
}

void exchange_sides(Interface &interface, int dimension) noexcept {
  std::swap(interface.a, interface.b);
  if (interface.kind == Interface::Kind::periodic) interface.a_to_b = !interface.a_to_b;
  if (interface.affine) interface.map = inverse(interface.map, dimension);
}

bool settle_fit(Interface &interface, Shape a, Shape b, double slack) noexcept {
  constexpr double may_hold = 0.9;  // Of a: a smaller b cannot hold it, whatever the slack.
  const int dimension = reference(a).dimension;
  const bool b_in_a = lies_within(a, b, interface.map, slack);
  const double b_over_a = measure_ratio(a, b, interface.map);
  const bool a_in_b = b_over_a > may_hold && lies_within(b, a, inverse(interface.map, dimension), slack);
  if (!b_in_a && !a_in_b && overlap_of(a, b, interface.map, slack).fraction == 0) return false;
  using Fit = Interface::Fit;
  interface.fit = b_in_a && a_in_b ? Fit::equal : b_in_a || a_in_b ? Fit::nested : Fit::overlapping;
  const bool alike = interface.fit != Fit::nested && std::abs(b_over_a - 1) <= 10 * input_precision;
  if (alike ? interface.b < interface.a : interface.fit == Fit::nested ? a_in_b : b_over_a > 1) {
    exchange_sides(interface, dimension);
  }
  return true;
}

}  // namespace ensmap

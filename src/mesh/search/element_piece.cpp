#include "mesh/search/element_piece.hpp"

#include "core/error.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {
namespace {

/// The function gradient · d + d · hessian d / 2 of a step d.
struct Quadratic {
  Point gradient{};
  Triad hessian{};

  [[nodiscard]] double operator()(const Point &d) const noexcept {
    return dot(d, gradient + 0.5 * dots(hessian, d));
  }
};

/// Solves n equations in place, if their matrix is positive definite.
bool solve_definite(Triad a, Point &x, int n) noexcept {
  const Point diagonal = {a[0][0], a[1][1], a[2][2]};
  for (int k = 0; k < n; ++k) {
    if (!(a[k][k] > 8 * unit_rounding * std::abs(diagonal[k]))) return false;
    for (int i = k + 1; i < n; ++i) {
      const double factor = a[i][k] / a[k][k];
      a[i] = a[i] - factor * a[k];
      x[i] -= factor * x[k];
    }
  }
  for (int k = n - 1; k >= 0; --k) {
    for (int j = k + 1; j < n; ++j) x[k] -= a[k][j] * x[j];
    x[k] /= a[k][k];
  }
  return true;
}

/// The point of a shape where a model about `from` is least. That is a strict minimum within the element, a
/// face or an edge, or else a vertex, so trying each finds it even if the model is singular or not convex.
Point least_within(const Reference &shape, const Quadratic &model, const Point &from) noexcept {
  Point best = from;
  double least = unbounded;
  for (int n = shape.dimension; n >= 0; --n) {
    for (const Part &part : shape.parts[n]) {
      const Point slope = model.gradient + dots(model.hessian, part.origin - from);
      Point t = -1.0 * dots(part.axes, slope);
      Triad reduced{};
      for (int i = 0; i < n; ++i) reduced[i] = dots(part.axes, dots(model.hessian, part.axes[i]));
      if (!solve_definite(reduced, t, n) || !(depth_in(part.shape, t) >= 0)) continue;
      const Point point = part.embed(t);
      if (n == shape.dimension) return point;
      if (const double value = model(point - from); value < least) {
        least = value;
        best = point;
      }
    }
  }
  return best;
}

/// Half the squared distance, to second order or, leaving out the curvature, as Gauss and Newton do.
Quadratic distance_model(const Frame &frame, const Point &residual, bool with_curvature) noexcept {
  Quadratic model;
  model.gradient = dots(frame.first, residual);
  for (int i = 0; i < 3; ++i) {
    model.hessian[i] = dots(frame.first, frame.first[i]);
    if (with_curvature) model.hessian[i] += dots(frame.second[i], residual);
  }
  return model;
}

/// The most by which a piece can leave the box of its samples, from their second differences: twice the
/// error of linear interpolation.
Point sampling_margin(std::span<const Point> samples, Index side, int dimension) noexcept {
  Point margin{};
  for (Index axis = 0, stride = 1; axis < dimension; ++axis, stride *= side) {
    Point largest{};
    for (Index k = 0; k < length(samples); ++k) {
      const Index place = k / stride % side;
      if (place == 0 || place == side - 1) continue;
      const Point difference = samples[k - stride] + samples[k + stride] - 2 * samples[k];
      for (int i = 0; i < 3; ++i) largest[i] = std::max(largest[i], std::abs(difference[i]));
    }
    margin += 0.25 * largest;
  }
  return margin;
}

}  // namespace

Point collapsed_onto(Shape shape, const Point &in_cube) noexcept {
  const auto [x, y, z] = in_cube;
  if (shape == Shape::triangle || shape == Shape::wedge) return {x * (1 - y), y, z};
  if (shape == Shape::tetrahedron) return {x * (1 - y) * (1 - z), y * (1 - z), z};
  return in_cube;
}

Frame ElementPiece::frame(const Point &s, int order) const {
  const Frame whole = geometry_.frame(region_.map(s), order);
  const Triad &axes = region_.map.axes;
  Frame result{whole.position};
  if (order >= 1) result.first = combinations(whole.first, axes);
  for (int i = 0; i < shape().dimension && order >= 2; ++i) {
    const Triad along = {combination(whole.second[0], axes[i]), combination(whole.second[1], axes[i]),
                         combination(whole.second[2], axes[i])};
    result.second[i] = combinations(along, axes);
  }
  return result;
}

PieceBounds ElementPiece::bounds() const {
  const Reference &own = shape();
  const Frame middle = frame(own.centre, 1);
  PieceBounds result;
  const auto add = [&](const Point &s, const Point &x) {
    result.box.add(x);
    result.bend =
        std::max(result.bend, max_norm(x - middle.position - combination(middle.first, s - own.centre)));
    return x;
  };
  const bool whole = own.dimension == mesh_->dimension() && region_.map.axes[0][0] == 1;
  if (geometry_.straight() || own.dimension == 0) {
    for (const Point &corner : own.corners) add(corner, position(corner));
  } else if (whole && mesh_->data().system == CoordinateSystem::cartesian) {
    // A polynomial lies in the hull of its Bernstein coefficients.
    const std::vector<Point> nodes = bernstein_nodes(geometry_space(*mesh_, element_));
    for (Index k = 0; k < length(nodes); ++k) add(nodes[k], mesh_->control_points(element_)[k]);
  } else {
    const int least = mesh_->data().system == CoordinateSystem::cartesian ? 4 : 6;
    const int steps = std::clamp(2 * geometry_space(*mesh_, element_).highest_degree(), least,
                                 own.dimension == 3 ? 10 : 40);
    std::vector<Point> samples;
    for (int k = 0; k <= (own.dimension > 2 ? steps : 0); ++k) {
      for (int j = 0; j <= (own.dimension > 1 ? steps : 0); ++j) {
        for (int i = 0; i <= steps; ++i) {
          const Point s = collapsed_onto(region_.shape, {1.0 * i / steps, 1.0 * j / steps, 1.0 * k / steps});
          samples.push_back(add(s, position(s)));
        }
      }
    }
    result.box.widen(sampling_margin(samples, steps + 1, own.dimension));
  }
  if (!std::isfinite(result.bend + dot(middle.position, middle.position))) {
    fail(ENSMAP_ERROR_GEOMETRY, "the Cartesian coordinates of element ", label(element_), " overflow.");
  }
  return result;
}

Foot ElementPiece::descend(const Point &target, Point start) const {
  constexpr int max_steps = 60;
  constexpr double last_step = 1e-10;  // In local coordinates; the next would be about its square.
  const Reference &own = shape();
  Frame here = frame(start, 2);
  Foot foot = {start, norm(here.position - target)};
  const double extent = max_norm(here.first[0]) + max_norm(here.first[1]) + max_norm(here.first[2]);
  const double noise = 2 * unit_rounding * (max_norm(target) + extent + foot.distance);
  const auto move_to = [&](const Point &s) {
    const Frame there = frame(s, 2);
    const double distance = norm(there.position - target);
    if (!(distance <= foot.distance + noise)) return false;
    here = there;
    foot = {s, distance};
    return true;
  };
  for (int step = 0; step < max_steps && foot.distance > noise / 2; ++step) {
    const Point from = foot.at;
    const Point before = here.position;
    const Point residual = before - target;
    if (!move_to(least_within(own, distance_model(here, residual, true), from))) {
      const Point way = least_within(own, distance_model(here, residual, false), from) - from;
      int halvings = 0;
      while (halvings < 30 && !move_to(from + std::ldexp(1.0, -halvings) * way)) ++halvings;
    }
    if (max_norm(foot.at - from) <= last_step || (step > 2 && max_norm(here.position - before) <= noise))
      break;
  }
  return foot;
}

Foot ElementPiece::nearest(const Point &target) const {
  Foot best = descend(target, shape().centre);
  if (best.distance <= 4 * unit_rounding * max_norm(target)) return best;
  // A corner that is as near shows another minimum, or a pole that may be left along another meridian.
  for (const Point &corner : shape().corners) {
    if (corner == best.at || norm(position(corner) - target) > best.distance * (1 + input_precision))
      continue;
    if (const Foot other = descend(target, corner); other.distance < best.distance) best = other;
  }
  return best;
}

}  // namespace ensmap

#include "mesh/checks/jacobian_sign.hpp"

#include "mesh/geometry/face_map.hpp"
#include "mesh/search/element_piece.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {
namespace {

/// Relative to an element's greatest Jacobian: less of the other sign is noise at a straight corner, or the
/// slight overshoot that curved elements have beside a collapsed edge.
constexpr double straight_inversion = 1e-3, curved_inversion = 1e-2;

/// A vector as long as the Jacobian: the tangent of a curve, the normal of a surface, or a solid's (J, 0, 0).
Point measure_vector(const Triad &tangents, int dimension) noexcept {
  if (dimension == 3) return {signed_measure(tangents, 3), 0, 0};
  return dimension == 1 ? tangents[0] : cross(tangents[0], tangents[1]);
}

/// The Jacobian that rounding can give to a flat element.
double measure_rounding(const Frame &frame, int dimension) noexcept {
  const double longest = longest_of(frame.first);
  return std::pow(longest, dimension - 1) *
         (flatness * longest + 16 * unit_rounding * max_norm(frame.position));
}

struct JacobianSample {
  Point xi;
  Point measure;
};

/// Samples the Jacobian at equally spaced points, and returns the least that is more than rounding.
double sample_jacobian(const ElementMap &geometry, Shape shape, int steps,
                       std::vector<JacobianSample> &samples) {
  const int dimension = reference(shape).dimension;
  const std::vector<Point> points = bernstein_nodes(polynomials_on(shape, steps));
  double rounding = 0;
  samples.clear();
  for (const Point &xi : points) {
    const Frame frame = geometry.frame(xi, 1);
    samples.push_back({xi, measure_vector(frame.first, dimension)});
    rounding = std::max(rounding, measure_rounding(frame, dimension));
  }
  return rounding;
}

/// Walks downhill along the edges' directions with ever shorter steps, until the value is below a goal.
template <class Function>
std::optional<Point> descend_below(const Function &function, double goal, Shape shape, Point at,
                                   double step) {
  constexpr int max_rounds = 24;
  constexpr double last_step = 1e-3;  // In local coordinates.
  double least = function(at);
  for (int round = 0; round < max_rounds && least >= goal && step > last_step; ++round) {
    const Point from = at;
    for (const Part &edge : reference(shape).parts[1]) {
      // Of parallel edges, one is enough.
      if (edge.corners[0] != 0 && dot(edge.axes[0], edge.axes[0]) == 1) continue;
      for (const double way : {-step, step}) {
        const Point next = clamped_to(shape, at + way * edge.axes[0]);
        if (const double value = next == at ? least : function(next); value < least) {
          least = value;
          at = next;
        }
      }
    }
    if (at == from) step /= 2;
  }
  return least < goal ? std::optional(at) : std::nullopt;
}

}  // namespace

bool is_flat(const Frame &frame, int dimension) noexcept {
  return !(spanned_measure(frame.first, dimension) > measure_rounding(frame, dimension));
}

TangentBounds::TangentBounds(const BernsteinSpace &space) : dimension_(space.variables()) {
  const std::vector<Orders> powers = exponents(space);
  for (int k = 0; k < length(powers); ++k) {
    for (int axis = 0; axis < dimension_; ++axis) {
      Orders lower = powers[k];
      if (lower[axis]-- == 0) continue;
      int before = k - 1;
      while (powers[before] != lower) --before;
      steps_[axis].push_back({before, k});
    }
  }
}

// In the axes of the mean tangents, a Jacobian whose every column is diagonally dominant is regular, and the
// dominant columns form a convex set.
std::optional<Triad> TangentBounds::regular_tangents(std::span<const Point> net) const noexcept {
  Triad mean{};
  for (int axis = 0; axis < dimension_; ++axis) {
    for (const auto &[from, to] : steps_[axis]) mean[axis] += net[to] - net[from];
    if (steps_[axis].empty()) return {};
    mean[axis] = (1 / static_cast<double>(steps_[axis].size())) * mean[axis];
  }
  const Triad dual = dual_vectors(mean, dimension_);
  for (int axis = 0; axis < dimension_; ++axis) {
    for (const auto &[from, to] : steps_[axis]) {
      const Point column = dots(dual, net[to] - net[from]);
      if (!(2 * column[axis] > std::abs(column[0]) + std::abs(column[1]) + std::abs(column[2]))) return {};
    }
  }
  return mean;
}

std::optional<Point> find_inversion(const Mesh &mesh, Index element) {
  constexpr double warp = 0.5;  // The sine of 30°: how far a twisted polygon's normals may lean in space.
  constexpr double suspect = 0.25;  // Of the greatest Jacobian: a least sample above this hides no zero.
  const ElementMap geometry(mesh, element);
  const Shape shape = mesh.shape(element);
  const int dimension = mesh.dimension();
  // The corners decide a straight polygon, and show most faults of other elements.
  const int finest =
      geometry.straight() && dimension < 3
          ? 1
          : std::clamp(3 * geometry_space(mesh, element).highest_degree(), 4, dimension == 3 ? 12 : 40);
  std::vector<JacobianSample> samples;
  for (const int steps : {1, finest}) {
    // Between the corners, a curved surface may turn right round.
    if (steps < finest && dimension < mesh.space_dimension()) continue;
    const double rounding = sample_jacobian(geometry, shape, steps, samples);
    const Point greatest =
        std::ranges::max(samples, {}, [](const JacobianSample &s) { return max_norm(s.measure); }).measure;
    if (!(max_norm(greatest) > rounding)) continue;
    const Point axis = direction_of((1 / max_norm(greatest)) * greatest);
    const double size = dot(greatest, axis);
    const auto leans = [&](const JacobianSample &s) {
      const double along = dot(s.measure, axis);
      return max_norm(s.measure - along * axis) >
             near_miss * size + (geometry.straight() ? warp * std::abs(along) : 0);
    };
    if (std::ranges::any_of(samples, leans)) return {};
    const auto [xi, least] =
        std::ranges::min(samples, {}, [&](const JacobianSample &s) { return dot(s.measure, axis); });
    const double goal =
        -std::max((geometry.straight() ? straight_inversion : curved_inversion) * size, rounding);
    if (dot(least, axis) < goal) return xi;
    if (steps < finest) continue;
    if (steps == 1 || dot(least, axis) > suspect * size) return {};
    const auto jacobian = [&](const Point &at) {
      return dot(measure_vector(geometry.frame(at, 1).first, dimension), axis);
    };
    return descend_below(jacobian, goal, shape, xi, 0.5 / steps);
  }
  return {};
}

}  // namespace ensmap

#include "continuity/stencils/value_stencils.hpp"

#include <algorithm>
#include <cmath>

#include "continuity/traces/face_polynomials.hpp"
#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "linalg/dense/echelon.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// Relative to its largest: the least coefficient of a common function from which the others may follow.
constexpr double safe_free_coefficient = 1e-8;

WidePoint widened(const Point &point) { return {point[0], point[1], point[2]}; }

std::vector<WidePoint> spread_points(Shape shape, int n) {
  std::vector<WidePoint> points;
  if (shape == Shape::point) return {WidePoint{}};
  for (const Point &point : gauss_rule(reference(shape).linear, n).points) points.push_back(widened(point));
  return points;
}

std::vector<WidePoint> mapped(const FaceMap &map, std::vector<WidePoint> points) {
  for (WidePoint &point : points) point = map(point);
  return points;
}

/// The same functions on both sides: row k of `a` and of `b` hold the coefficients of function k.
struct CommonSpace {
  Matrix<Wide> a;
  Matrix<Wide> b;
  Margin margin;
};

/// The functions that both sets span, given their values at the same points.
CommonSpace intersect(const Matrix<Wide> &a, const Matrix<Wide> &b, double tolerance) {
  Matrix<Wide> both(a.rows(), a.columns() + b.columns());
  std::vector<Wide> scale(both.columns(), 0);
  for (Index j = 0; j < both.columns(); ++j) {
    for (Index i = 0; i < both.rows(); ++i) {
      both(i, j) = j < a.columns() ? a(i, j) : -b(i, j - a.columns());
      scale[j] = std::max(scale[j], std::abs(both(i, j)));
    }
    if (scale[j] == 0) scale[j] = 1;
    for (Index i = 0; i < both.rows(); ++i) both(i, j) /= scale[j];
  }
  const Echelon form = echelon(std::move(both), tolerance);
  const Matrix<Wide> null = null_space(form);
  CommonSpace common{{null.rows(), a.columns()}, {null.rows(), b.columns()}, {}};
  common.margin.keep(form.smallest_pivot, 0);
  common.margin.drop(form.largest_dropped, 0);
  for (Index k = 0; k < null.rows(); ++k) {
    for (Index j = 0; j < null.columns(); ++j) {
      (j < a.columns() ? common.a(k, j) : common.b(k, j - a.columns())) = null(k, j) / scale[j];
    }
  }
  return common;
}

/// Rows that give every other coefficient from a few that stay free. Those are taken from the coarser side,
/// and from its vertices before its edges, so that an edge's coefficients depend on that edge alone.
Stencil definitions(const CommonSpace &common, const Trace &a, const Trace &b, Interface::Fit fit) {
  const bool keep_b = fit == Interface::Fit::equal && b.size() < a.size();
  std::vector<int> tiers;
  for (const int dimension : a.home_dimensions) tiers.push_back(dimension + (keep_b ? 3 : 0));
  for (const int dimension : b.home_dimensions) tiers.push_back(dimension + (keep_b ? 0 : 3));
  Matrix<Wide> both(common.a.rows(), length(tiers));
  for (Index k = 0; k < both.rows(); ++k) {
    std::ranges::copy(common.b.row(k), std::ranges::copy(common.a.row(k), both.row(k).begin()).out);
    const Wide size = std::abs(std::ranges::max(both.row(k), {}, [](Wide value) { return std::abs(value); }));
    for (Wide &value : both.row(k)) value /= size;
  }
  const Echelon form = echelon(std::move(both), safe_free_coefficient, tiers);
  if (length(form.pivots) < common.a.rows()) {
    fail(ENSMAP_ERROR_VALUE, "the bases \"", a.basis->name(), "\" and \"", b.basis->name(),
         "\" are too ill conditioned to be joined. Use a lower degree or a better conditioned family.");
  }
  const Matrix<Wide> rows = null_space(form);
  Stencil stencil;
  stencil.margin = common.margin;
  for (const Index column : form.pivots) stencil.border_freedoms += tiers[column] % 3 < 2 ? 1 : 0;
  for (Index column = 0, row = 0; column < rows.columns(); ++column) {
    if (std::ranges::find(form.pivots, column) != form.pivots.end()) continue;
    // Across a mere overlap a definition would extrapolate, so the pivots are left to the elimination.
    stencil.add_row(rows.row(row++), fit == Interface::Fit::overlapping ? no_id : column);
  }
  return stencil;
}

int degree_of(const Trace &a, const Trace &b) {
  return std::max(a.basis->space().highest_degree(), b.basis->space().highest_degree());
}

}  // namespace

bool ValueStencils::is_invariant(Id trace) {
  if (const auto found = invariant_.find(trace); found != invariant_.end()) return found->second;
  const Trace &functions = traces_[trace];
  const FaceMap general{{0.0318, 0.0577}, {{{0.9159, 0}, {0, 0.8862}}}};
  const std::vector<WidePoint> points =
      spread_points(functions.part.shape, degree_of(functions, functions) + 1);
  const CommonSpace common =
      intersect(functions.values(mapped(general, points)), functions.values(points), table_tolerance);
  return invariant_[trace] = common.a.rows() == functions.size();
}

const Stencil &ValueStencils::affine(Id a, Id b, const FaceMap &map, Interface::Fit fit) {
  const std::tuple key(a, b, fit, map);
  if (const auto found = affine_.find(key); found != affine_.end()) return found->second;
  const Trace &coarse = traces_[a];
  const Trace &fine = traces_[b];
  const bool both_triangles = coarse.part.shape == Shape::triangle && fine.part.shape == Shape::triangle;
  const bool keeps_degrees = both_triangles || (is_aligned(map) && coarse.part.shape == fine.part.shape);
  const std::vector<WidePoint> points =
      spread_points(fine.part.shape, degree_of(coarse, fine) * (keeps_degrees ? 1 : 2) + 1);
  const Matrix<Wide> fine_values = fine.values(points);
  const Matrix<Wide> coarse_values = coarse.values(mapped(map, points));

  // On a tiny face the coarse side's high powers would pass for zero. But which polynomials the two sides
  // have in common does not depend on the face's size or place, unless their spaces do.
  const bool rescale = fit != Interface::Fit::equal && is_invariant(a) && is_invariant(b);
  const Matrix<Wide> compared =
      rescale ? coarse.values(mapped(enlarged(map, coarse.part.shape, fine.part.shape), points))
              : coarse_values;
  CommonSpace common =
      intersect(compared, fine_values, keeps_degrees ? table_tolerance : settings().tolerance);
  if (keeps_degrees && (rescale || fit == Interface::Fit::equal)) common.margin = {};
  if (rescale) common.b = transposed(solve(fine_values, coarse_values * transposed(common.a)).value());
  return affine_[key] = definitions(common, coarse, fine, fit);
}

const Stencil &ValueStencils::on_part(Id a, Id b) {
  return affine(a, b, {{0, 0}, {{{1, 0}, {0, 1}}}}, Interface::Fit::equal);
}

const Stencil &ValueStencils::across(const Interface &interface, Id a, Id b) {
  if (interface.affine) return affine(a, b, interface.map, interface.fit);
  std::vector<Point> both;
  std::vector<WidePoint> on_a;
  std::vector<WidePoint> on_b;
  for (const PointPair &pair : matching_points(mesh_, interface, 2 * degree_of(traces_[a], traces_[b]) + 2)) {
    both.insert(both.end(), {pair.a, pair.b});
    on_a.push_back(widened(pair.a));
    on_b.push_back(widened(pair.b));
  }
  const auto [place, is_new] = sampled_.try_emplace({a, b, std::move(both)});
  if (is_new) {
    const CommonSpace common =
        intersect(traces_[a].values(on_a), traces_[b].values(on_b), settings().tolerance);
    place->second = definitions(common, traces_[a], traces_[b], interface.fit);
  }
  return place->second;
}

const Stencil &ValueStencils::collapsing(Index element, Id basis, int dimension, int part) {
  const Reference &whole = reference(mesh_.shape(element));
  const Part &collapsed = whole.parts[dimension][part];
  const std::span corners = mesh_.corners(element);
  std::array<int, 4> first{};  // For each corner, the first that is at the same vertex.
  for (int k = 0; k < collapsed.corner_count; ++k) {
    while (corners[collapsed.corners[first[k]]] != corners[collapsed.corners[k]]) ++first[k];
  }
  const auto [place, is_new] = collapsing_.try_emplace({basis, dimension, part, first});
  if (!is_new) return place->second;

  const Trace &trace = traces_[traces_.view(basis, dimension, part).trace];
  const std::vector<WidePoint> points = spread_points(collapsed.shape, 2 * degree_of(trace, trace) + 1);
  std::vector<WidePoint> images;
  for (const WidePoint &point : points) {
    const auto weights =
        corner_weights(collapsed.shape, {static_cast<double>(point[0]), static_cast<double>(point[1]), 0});
    WidePoint &image = images.emplace_back();
    for (int k = 0; k < collapsed.corner_count; ++k) {
      for (int i = 0; i < 2; ++i)
        image[i] += static_cast<Wide>(weights[k]) * reference(collapsed.shape).corners[first[k]][i];
    }
  }
  Matrix<Wide> jumps = trace.values(points);
  const Matrix<Wide> at_images = trace.values(images);
  for (Index k = 0; k < length(jumps.values()); ++k) jumps.values()[k] -= at_images.values()[k];
  std::vector<int> tiers;
  for (const int home : trace.home_dimensions) tiers.push_back(-home);
  place->second = reduced_stencil(std::move(jumps), 10 * table_tolerance, tiers);
  place->second.margin = {};
  return place->second;
}

}  // namespace ensmap

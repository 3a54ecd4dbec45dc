#include "conditions/derivative.hpp"

#include "core/error.hpp"
#include "linalg/dense/largest.hpp"

namespace ensmap {
namespace {

/// The rate of each local coordinate along a vector in space; rounding noise becomes 0.
Point local_rates(const Triad &gradients, const Point &vector) noexcept {
  Point rates = dots(gradients, vector);
  for (int i = 0; i < 3; ++i) {
    if (std::abs(rates[i]) <= cancellation * max_norm(gradients[i]) * max_norm(vector)) rates[i] = 0;
  }
  return rates;
}

}  // namespace

Derivative Derivative::along(std::span<const Point> directions) {
  Derivative result;
  for (const Point &direction : directions) {
    Terms next;
    for (const auto &[orders, weight] : result.terms_) {
      for (int axis = 0; axis < 3; ++axis) {
        if (direction[axis] == 0) continue;
        Orders higher = orders;
        ++higher[axis];
        auto term = std::ranges::find(next, higher, &Terms::value_type::first);
        if (term == next.end()) term = next.emplace(term, higher, 0);
        term->second += weight * direction[axis];
      }
    }
    result.terms_ = std::move(next);
  }
  return result;
}

Derivative Derivative::in_space(const Mesh &mesh, Index element, const Point &xi,
                                std::span<const Point> directions) {
  require_coordinates(mesh.data(), "a global derivative");
  const int dimension = mesh.dimension();
  const bool bends = directions.size() > 1 && !is_affine(mesh, element);
  const Frame frame = frame_at(mesh, element, xi, bends ? 2 : 1);
  const std::optional<Triad> gradients = coordinate_gradients(frame, dimension);
  if (!gradients) {
    fail(ENSMAP_ERROR_GEOMETRY, "element ", label(element), " is flat at local coordinates ",
         brief(xi, dimension),
         ", so it has no global derivative there. Mend its vertices, or use element coordinates.");
  }
  if (bends && directions.size() > 2) {
    fail(ENSMAP_ERROR_UNSUPPORTED, "element ", label(element),
         " is not affine, so its global derivatives stop at the second. Use element coordinates.");
  }
  std::vector<Point> local;
  for (const Point &direction : directions) local.push_back(local_rates(*gradients, direction));
  Derivative result = along(local);
  if (!bends) return result;

  // The chain rule's second term: the Christoffel symbols times the first derivatives.
  Point curvature{};
  for (int i = 0; i < dimension; ++i) curvature += local[0][i] * combination(frame.second[i], local[1]);
  const Point correction = local_rates(*gradients, -1 * curvature);
  for (const auto &term : along({&correction, 1}).terms_) result.terms_.push_back(term);
  return result;
}

void Derivative::evaluate(const Basis &basis, const std::array<Wide, 3> &xi,
                          std::vector<Wide> &values) const {
  const Index n = basis.size();
  values.assign(2 * n, 0);
  const std::span<Wide> partial = std::span(values).last(n);
  for (const auto &[orders, weight] : terms_) {
    basis.evaluate(xi, orders, partial);
    for (Index i = 0; i < n; ++i) values[i] += weight * partial[i];
  }
  values.resize(n);
}

std::span<const double> PointRow::operator()(const Basis &basis, const Point &xi,
                                             const Derivative &derivative) {
  std::array<Wide, 3> at{};
  for (int i = 0; i < 3; ++i) at[i] = nearest_fraction(xi[i], 4 * unit_rounding);
  derivative.evaluate(basis, at, wide_);
  row_.assign(wide_.begin(), wide_.end());
  const double size = largest(row_);
  for (double &value : row_) {
    if (std::abs(value) <= cancellation * size && std::isfinite(size)) value = 0;
    if (std::abs(value - 1) <= 4 * unit_rounding) value = 1;
  }
  return row_;
}

Wide nearest_fraction(double x, double noise) noexcept {
  if (x == 0 || !(std::abs(x) < 2)) return x;
  for (int denominator = 1; denominator <= max_degree; ++denominator) {
    const double scaled = x * denominator;
    const int numerator = static_cast<int>(scaled + std::copysign(0.5, x));
    if (std::abs(scaled - numerator) <= noise * denominator)
      return static_cast<Wide>(numerator) / denominator;
  }
  return x;
}

}  // namespace ensmap

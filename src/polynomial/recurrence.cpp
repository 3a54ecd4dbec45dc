#include "polynomial/recurrence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "polynomial/monomial.hpp"

namespace ensmap {
namespace {

/// Calls visit(p, q[p](x)) for each p up to the degree.
template <class Visit>
void for_each_term(const Recurrence &steps, Wide x, const Visit &visit) {
  Wide before = 0;
  Wide value = 1;
  visit(0, value);
  for (Index p = 0; p < length(steps); ++p) {
    const Wide next = (steps[p].a * x - steps[p].b) * value - steps[p].c * before;
    before = value;
    value = next;
    visit(p + 1, value);
  }
}

/// The coefficients, in the series, of the polynomial that is 1 at one node and 0 at the others.
std::vector<Quad> cardinal_coefficients(const Recurrence &steps, const std::vector<Quad> &nodes, Index own) {
  std::vector<Quad> product = {1};
  for (Index other = 0; other < length(nodes); ++other) {
    if (other == own) continue;
    // x q[p] = (q[p + 1] + b q[p] + c q[p - 1]) / a.
    std::vector<Quad> next(product.size() + 1);
    for (Index p = 0; p < length(product); ++p) {
      const Quad term = product[p] / (nodes[own] - nodes[other]);
      next[p + 1] += term / steps[p].a;
      next[p] += term * steps[p].b / steps[p].a - term * nodes[other];
      if (p > 0) next[p - 1] += term * steps[p].c / steps[p].a;
    }
    product = std::move(next);
  }
  return product;
}

/// A linear functional on the polynomials of one degree is a weighted sum of their values at as many points
/// of a grid as they have coefficients. Its norm is the least Σ |weight| over all choices of those points,
/// which the simplex method finds by exchanging one point at a time.
double functional_norm(std::span<const double> grid, std::vector<double> nodes, std::vector<double> weights) {
  constexpr double passes_one = 1 + 1e-4;  // A bound on errors needs no more than four digits.
  const Index n = length(nodes);
  std::vector<double> signs;
  for (const double weight : weights) signs.push_back(weight < 0 ? -1 : 1);
  std::vector<double> barycentric;
  std::vector<double> cardinal(n);
  // Leaves the value of each node's Lagrange function in `cardinal`, unless x is a node.
  const auto interpolate_signs = [&](double x) {
    double product = 1;
    for (const double node : nodes) product *= x - node;
    if (product == 0) return 1.0;
    for (Index i = 0; i < n; ++i) cardinal[i] = product * barycentric[i] / (x - nodes[i]);
    return std::inner_product(signs.begin(), signs.end(), cardinal.begin(), 0.0);
  };
  for (Index round = 0; round < 50 * n; ++round) {
    barycentric.assign(n, 1);
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j < n; ++j) barycentric[i] /= i == j ? 1 : nodes[i] - nodes[j];
    }
    // Bring in the point where the polynomial that equals the signs at the nodes is largest, if it passes 1.
    double entering = 0;
    double largest = passes_one;
    for (const double x : grid) {
      const double size = std::abs(interpolate_signs(x));
      if (size <= largest) continue;
      largest = size;
      entering = x;
    }
    if (largest == passes_one) break;
    const double sign = interpolate_signs(entering) < 0 ? -1 : 1;
    Index leaving = 0;
    double moved = HUGE_VAL;
    for (Index i = 0; i < n; ++i) {
      const double rate = sign * signs[i] * cardinal[i];
      if (rate <= 0 || std::abs(weights[i]) >= moved * rate) continue;
      moved = std::abs(weights[i]) / rate;
      leaving = i;
    }
    for (Index i = 0; i < n; ++i) weights[i] -= moved * sign * cardinal[i];
    nodes[leaving] = entering;
    weights[leaving] = moved * sign;
    signs[leaving] = sign;
  }
  double sum = 0;
  for (const double weight : weights) sum += std::abs(weight);
  return sum;
}

}  // namespace

Recurrence classical_recurrence(ensmap_series series, Index degree) {
  Recurrence steps(degree);
  for (Index k = 0; k < degree; ++k) {
    const auto p = static_cast<double>(k);
    switch (series) {
      case ENSMAP_SERIES_LEGENDRE: steps[k] = {(2 * p + 1) / (p + 1), 0, p / (p + 1)}; break;
      case ENSMAP_SERIES_CHEBYSHEV: steps[k] = {k == 0 ? 1.0 : 2.0, 0, 1}; break;
      case ENSMAP_SERIES_LAGUERRE: steps[k] = {-1 / (p + 1), -(2 * p + 1) / (p + 1), p / (p + 1)}; break;
      case ENSMAP_SERIES_HERMITE: steps[k] = {2, 0, 2 * p}; break;
      default: break;
    }
  }
  return steps;
}

double form_condition(const Recurrence &steps, double lower, double upper) {
  const Index degree = length(steps);
  if (degree == 0) return 1;
  // Between these extrema of a Chebyshev polynomial, ours exceeds its samples by at most 1 / cos(π / 2 / 40).
  constexpr Index refinement = 40;
  const auto place = [&](double t) { return lower + (Quad{upper} - lower) * (1 + Quad{t}) / 2; };
  std::vector<double> grid;
  std::vector<double> nodes;
  std::vector<Quad> placed;
  Wide forward = 0;
  for (Index k = 0; k <= refinement * degree; ++k) {
    grid.push_back(
        -std::cos(std::numbers::pi * static_cast<double>(k) / static_cast<double>(refinement * degree)));
    Wide sum = 0;
    for_each_term(steps, static_cast<Wide>(place(grid.back())), [&](Index, Wide q) { sum += std::abs(q); });
    forward = std::max(forward, sum);
    if (k % refinement != 0) continue;
    nodes.push_back(grid.back());
    placed.push_back(place(grid.back()));
  }

  std::vector<std::vector<double>> weights(degree + 1);
  for (Index i = 0; i <= degree; ++i) {
    const std::vector<Quad> coefficients = cardinal_coefficients(steps, placed, i);
    for (Index p = 0; p <= degree; ++p) weights[p].push_back(static_cast<double>(coefficients[p] * forward));
  }
  constexpr double max_weight = 1e300;  // Sums of larger ones could overflow.
  double condition = 0;
  for (std::vector<double> &own : weights) {
    if (!std::ranges::all_of(own, [](double weight) { return std::abs(weight) < max_weight; }))
      return HUGE_VAL;
    condition = std::max(condition, functional_norm(grid, nodes, std::move(own)));
  }
  return condition;
}

double value_condition(const Recurrence &steps, std::span<const double> coefficients, double x) {
  Wide sum = 0;
  Wide size = 0;
  for_each_term(steps, x, [&](Index p, Wide q) {
    sum += coefficients[p] * q;
    size += std::abs(coefficients[p] * q);
  });
  return size == 0 ? 1 : static_cast<double>(size / std::abs(sum));
}

}  // namespace ensmap

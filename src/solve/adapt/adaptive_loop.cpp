#include <algorithm>
#include <cmath>
#include <numeric>

#include "map/generate.hpp"
#include "solve/adapt/adaptation.hpp"
#include "solve/adapt/estimate.hpp"
#include "solve/forms/solution.hpp"

namespace ensmap::solver {
namespace {

/// A field counts as smooth if it falls off faster than this from degree to degree. At low degrees a singular
/// one falls off quickly too.
double smooth_decay(int degree) { return degree <= 3 ? 0.1 : 0.25; }

/// The hp strategy splits an element of this degree, since raising it costs more than it gains.
constexpr std::array<int, 3> highest_useful_degree{max_degree, 14, 8};

}  // namespace

double root_sum_of_squares(std::span<const double> values) noexcept {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

Marks mark(const Field &field, std::span<const double> indicators, double fraction,
           ensmap_strategy strategy) {
  std::vector<Id> order(indicators.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Id element) { return indicators[element]; });
  constexpr double alike = 1e-6;  // Of an indicator: more than solving leaves between mirror images.
  double wanted = fraction * std::pow(root_sum_of_squares(indicators), 2);
  Index count = 0;
  for (; count < length(order) && indicators[order[count]] > 0; ++count) {
    // Equal indicators go together, so that a symmetric problem keeps a symmetric mesh.
    if (count > 0 && fraction < 1 && wanted <= 0 &&
        indicators[order[count]] < (1 - alike) * indicators[order[count - 1]])
      break;
    wanted -= std::pow(indicators[order[count]], 2);
  }
  order.resize(count);
  if (strategy == ENSMAP_STRATEGY_H) return {order, {}};

  const bool both = strategy == ENSMAP_STRATEGY_HP;
  const std::vector<double> rates = both ? decay_rates(field, order) : std::vector<double>(count);
  const int highest = both ? highest_useful_degree[field.mesh().dimension() - 1] : max_degree;
  Marks marks;
  for (Index k = 0; k < count; ++k) {
    const int degree = field.space().basis(order[k]).space().highest_degree();
    if (rates[k] < smooth_decay(degree) && degree < highest) {
      marks.raise.push_back(order[k]);
    } else if (both) {
      marks.split.push_back(order[k]);
    }
  }
  return marks;
}

AdaptiveSolution solve_adaptively(const WeakForm &form, SpacePointer space, Constraints constraints,
                                  ensmap_strategy strategy, double tolerance, Index max_parameters) {
  constexpr Index max_steps = 1000;
  for (Index step = 0;; ++step) {
    const MapPointer map = generate_map(space, constraints);
    report_progress("adapting",
                    std::min(1.0, static_cast<double>(map->columns()) / static_cast<double>(max_parameters)));
    const FieldPointer field = solve_form(form, map);
    const std::vector<double> indicators = error_indicators(form, *field);
    const double estimate = root_sum_of_squares(indicators);
    if (estimate <= tolerance || map->columns() >= max_parameters || step == max_steps)
      return {field, estimate, step};
    const Marks marks = mark(*field, indicators, 0.5, strategy);
    if (marks.split.empty() && marks.raise.empty()) return {field, estimate, step};
    const Adaptation adaptation(space, marks);
    constraints = adaptation.transfer(constraints);
    space = adaptation.fine();
  }
}

}  // namespace ensmap::solver

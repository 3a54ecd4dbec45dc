
#include "core/containers/union_find.hpp"
#include "core/random.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/parameters/solution.hpp"

namespace ensmap {
namespace {

/// Relative to the lightest row's: the least slack, which keeps the system from being singular, and a slack
/// so small that rounding, over it, shows in the solution.
constexpr double least_slack = 1e-100;
constexpr double heavy_slack = 1e-9;

/// Joins the rows that one dependence involves.
void join_dependences(const Reduction &reduction, std::span<const Id> dependent, Index count,
                      UnionFind<> &group) {
  for (const Id first : dependent) {
    std::vector<double> weights(count);
    weights[first] = 1;
    reduction.complete_dependency(weights);
    for (Id row = 0; row < count; ++row) {
      if (weights[row] != 0) group.join(first, row);
    }
  }
}

/// Weights matter only within a group of rows that depend on each other. Measuring each group on its own
/// keeps unrelated scales, such as those of values and of derivatives on a tiny mesh, from swamping each
/// other.
std::vector<double> slack_of(const Restriction &system, const Reduction &reduction) {
  const Index count = system.equations.size();
  const std::vector<Id> dependent = complement(reduction.rows, count);
  std::vector<double> involved(count);
  for (const Id row : dependent) involved[row] = pseudo_random_nonzero(row);
  reduction.complete_dependency(involved);
  UnionFind<> group(count);
  if (length(dependent) <= 20'000'000 / (count + length(reduction.steps))) {
    join_dependences(reduction, dependent, count, group);
  } else {  // In linear time, and perhaps joining more than need be.
    for (const Reduction::Step &step : reduction.steps) {
      if (involved[step.target] != 0 && involved[step.source] != 0) group.join(step.target, step.source);
    }
  }
  std::vector<double> lightest(count);
  for (Id row = 0; row < count; ++row)
    lightest[group.find(row)] = std::max(lightest[group.find(row)], system.scale[row]);
  std::vector<double> slack(count);
  for (Id row = 0; row < count; ++row) {
    if (involved[row] != 0)
      slack[row] = std::max(least_slack, std::pow(system.scale[row] / lightest[group.find(row)], 2));
  }
  return slack;
}

/// A heavy row that depends on other heavy rows. Rounding in them moves the solution by about 1e-16 / slack.
Id find_swamping_row(const Restriction &system, std::span<const double> slack) {
  std::vector<Id> heavy;
  for (Id row = 0; row < length(slack); ++row) {
    if (slack[row] != 0 && slack[row] < heavy_slack) heavy.push_back(row);
  }
  const Reduction reduction = reduce({select_rows(system.matrix(), heavy)}, system.reduction_options());
  return reduction.ranks.redundant == 0 ? no_id : heavy[complement(reduction.rows, length(heavy))[0]];
}

}  // namespace

std::vector<double> Plan::weights(Index count) const {
  std::vector<double> result(count, 1);
  for (Index row = 0; row < length(slack); ++row) {
    if (slack[row] != 0) result[row] = 1 / std::sqrt(slack[row]);
  }
  return result;
}

Plan Plan::regular(Index size) {
  Plan plan;
  plan.rows = plan.columns = complement({}, size);
  return plan;
}

Plan Plan::from(const Restriction &system, const Reduction &reduction, bool minimum_norm) {
  Plan plan;
  plan.rows = complement(complement(reduction.rows, system.equations.size()), system.equations.size());
  plan.free = complement(reduction.columns, system.matrix().columns);
  plan.columns = complement(plan.free, system.matrix().columns);
  plan.minimum_norm = minimum_norm && !plan.free.empty();
  if (reduction.ranks.conflicts.empty()) return plan;
  plan.slack = slack_of(system, reduction);
  plan.swamping_row = find_swamping_row(system, plan.slack);
  return plan;
}

}  // namespace ensmap

#include "map/merge/conditioning.hpp"

#include "map/merge/column_fit.hpp"

namespace ensmap {
namespace {

/// A remedy stops once the growth is down to this.
constexpr double aim = 50;
/// Squared, for a column scaled to 1: one that adds less than this to the others is not used in a remedy.
constexpr double least_novelty = 1e-8;
constexpr std::size_t most_suspects = 40;

}  // namespace

bool Conditioner::notice(Id column) {
  if (basis_.growth(column) < suspect_growth) return false;
  for (const Id element : basis_.support(column)) {
    std::vector<Id> &list = suspects_[element];
    std::erase_if(list, [&](Id other) { return other == column || basis_.growth(other) < suspect_growth; });
    list.push_back(column);
  }
  return basis_.growth(column) > intolerable_growth;
}

std::vector<Id> Conditioner::suspects_near(Id column) const {
  std::vector<Id> near;
  for (const Id element : basis_.support(column)) {
    if (const auto found = suspects_.find(element); found != suspects_.end())
      near.insert(near.end(), found->second.begin(), found->second.end());
  }
  std::erase_if(near, [&](Id other) { return other == column || basis_.growth(other) < suspect_growth; });
  std::sort(near.begin(), near.end(),
            [&](Id a, Id b) { return std::pair(basis_.growth(a), a) > std::pair(basis_.growth(b), b); });
  near.erase(std::unique(near.begin(), near.end()), near.end());
  near.resize(std::min(near.size(), most_suspects));
  return near;
}

std::vector<Conditioner::Step> Conditioner::remedy(Id column) const {
  const std::vector<Id> others = suspects_near(column);
  ColumnFit fit(basis_, column, others);
  const double before = fit.residual();
  const double wanted = before * std::pow(aim / basis_.growth(column), 2);
  std::vector<Id> support(basis_.support(column).begin(), basis_.support(column).end());
  const auto joint = [&](Index other) {
    const std::span<const Id> its = basis_.support(others[other]);
    std::vector<Id> both;
    std::set_union(support.begin(), support.end(), its.begin(), its.end(), std::back_inserter(both));
    return both;
  };
  while (fit.residual() > wanted) {
    Index best = -1;
    double best_merit = 0;
    const double least_gain = 0.02 * fit.residual();
    for (Index i = 0; i < length(others); ++i) {
      if (fit.novelty(i) < least_novelty) continue;
      const double gain = fit.gain(i);
      if (gain < least_gain || gain <= best_merit) continue;
      const double merit = gain / static_cast<double>(1 + 4 * (joint(i).size() - support.size()));
      if (merit <= best_merit) continue;
      best = i;
      best_merit = merit;
    }
    if (best < 0) break;
    fit.take(best);
    support = joint(best);
  }
  std::vector<Step> steps;
  for (Index i = 0; i < length(others) && fit.residual() < before / 9; ++i) {
    if (fit.weight(i) != 0)
      steps.push_back({others[i], fit.weight(i) * basis_.scale(column) / basis_.scale(others[i])});
  }
  return steps;
}

}  // namespace ensmap

#pragma once
#include <algorithm>
#include <vector>

#include "linalg/sparse/constant.hpp"

namespace ensmap {

/// The ratio by which what is kept should exceed the tolerance, or what is dropped, for a rank to be sure.
inline constexpr double clear_gap = 1e3;

/// How clearly a series of rank decisions fell: the scaled quantities on either side of the tolerance, and
/// the equations in which they arose.
struct Margin {
  double smallest_kept = 1;
  double largest_dropped = 0;
  Index kept_at = -1;
  Index dropped_at = -1;

  void keep(double size, Index where) noexcept {
    if (size >= smallest_kept) return;
    smallest_kept = size;
    kept_at = where;
  }
  void drop(double size, Index where) noexcept {
    if (size <= largest_dropped) return;
    largest_dropped = size;
    dropped_at = where;
  }
  void include(const Margin &other) noexcept {
    keep(other.smallest_kept, other.kept_at);
    drop(other.largest_dropped, other.dropped_at);
  }
  /// Their ratio; an exact zero counts as one rounding error.
  [[nodiscard]] double ratio() const noexcept {
    constexpr double one_rounding = 1e-16;
    return smallest_kept / std::max(largest_dropped, one_rounding);
  }
  /// Whether a modest change of the tolerance would have changed that decision.
  [[nodiscard]] bool barely_kept(double tolerance) const noexcept {
    return smallest_kept < clear_gap * tolerance;
  }
  [[nodiscard]] bool barely_dropped(double tolerance) const noexcept {
    return 10 * largest_dropped > tolerance;
  }
  [[nodiscard]] bool thin(double tolerance) const noexcept {
    return barely_kept(tolerance) || barely_dropped(tolerance);
  }
};

/// A row that depends on the others, but whose constant differs from theirs by `excess`.
struct Contradiction {
  Id row;
  double excess;
};

/// The one rule for what is zero and what is a conflict, and the record of its decisions. Each eliminator
/// reduces a row by those that it has taken, and brings here the size of what is left: its largest entry,
/// relative to the largest term that the row has held, with columns scaled to 1.
struct RankJudge {
  double tolerance = default_tolerance;
  Index redundant = 0;
  std::vector<Contradiction> conflicts = {};  ///< These rows were left out.
  Margin margin = {};

  [[nodiscard]] bool is_zero(double size) const noexcept { return size <= tolerance; }
  /// Relative to its terms: an entry that has cancelled so far is dropped while a row is reduced.
  [[nodiscard]] double negligible() const noexcept { return tolerance / clear_gap; }

  void keep(Index row, double size) noexcept { margin.keep(size, row); }
  /// Records a row that depends on the others. What is left of its constant is judged against the terms that
  /// made it, never against the other constants of the model.
  void drop(Index row, double size, const Constant &left = {}) {
    margin.drop(size, row);
    // The perturbation is only a sample, which may be far smaller than is typical.
    const double given = std::min(left.terms, clear_gap * std::abs(left.perturbation));
    if (std::abs(left.value) <= tolerance * given + (cancellation + 10 * size) * left.terms) {
      ++redundant;
    } else {
      conflicts.push_back({static_cast<Id>(row), left.value});
    }
  }

  /// Takes over the decisions on some rows, of which row k is number(k) here.
  template <class Number>
  void include(const RankJudge &part, const Number &number) {
    redundant += part.redundant;
    for (const auto &[row, excess] : part.conflicts)
      conflicts.push_back({static_cast<Id>(number(row)), excess});
    if (part.margin.kept_at >= 0) margin.keep(part.margin.smallest_kept, number(part.margin.kept_at));
    if (part.margin.dropped_at >= 0) margin.drop(part.margin.largest_dropped, number(part.margin.dropped_at));
  }
  void include(const RankJudge &part) {
    include(part, [](Index row) { return row; });
  }
};

}  // namespace ensmap

#pragma once
#include "linalg/eliminate/rank.hpp"
#include "linalg/sparse/equations.hpp"

namespace ensmap {

struct ReductionOptions {
  double tolerance = default_tolerance;
  /// Whether the entries carry rounding noise at the scale of 1. If not, every entry is meant, and a sum is
  /// zero only when its own terms cancel.
  bool noisy = true;
  /// Whether a pivot may be small beside its row, where that keeps the solution sparse.
  bool small_pivots = false;
  bool keep_steps = false;
  /// The most entries to store before giving up.
  Index budget = std::numeric_limits<Index>::max();
};

/// A system A x = c in triangular form, and which of its rows and columns are independent.
struct Reduction {
  /// The target row lost `factor` times the source row.
  struct Step {
    Id target;
    Id source;
    double factor;
  };

  bool finished = false;  ///< False if the budget ran out.
  Array<Id> rows;         ///< The independent rows, in the order of their use.
  Array<Id> columns;      ///< The pivot of each.
  /// x[columns[k]] = constants[k] + row k times x, which holds only later pivots and free unknowns.
  SparseMatrix definitions;
  Array<double> constants;
  Array<Step> steps;  ///< On request.
  RankJudge ranks;

  [[nodiscard]] Index rank() const noexcept { return length(rows); }

  /// Given weights on dependent rows, fills in those of the independent rows that make the weighted sum of
  /// all rows vanish. Needs the steps.
  void complete_dependency(std::span<double> weights) const;
  /// Given the free unknowns, fills in the others so that A x = 0.
  void complete_null_vector(std::span<double> x) const;
};

/// Sparse Gaussian elimination that reveals the rank. Short rows go first and weakened rows last, and each
/// eliminates its largest entry. Scale the rows to entries of at most about 1, without repeats or zeros.
[[nodiscard]] Reduction reduce(const Equations &equations, const ReductionOptions &options);

}  // namespace ensmap

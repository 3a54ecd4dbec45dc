#pragma once

#include "core/settings.hpp"
#include "linalg/eliminate/reduction.hpp"
#include "linalg/sparse/equations.hpp"

namespace ensmap {

/// Equations whose weighted sum reads 0 = excess. None of them can be left out.
struct Conflict {
  std::vector<Id> rows;  ///< Ascending.
  std::vector<double> weights;
  double excess = 0;
};

/// A smallest conflict of scaled equations, given those that reduce() found to contradict the rest. The
/// least of all is a hard problem: it is found in a small system, and in a large one sought near those rows.
[[nodiscard]] Conflict smallest_conflict(const Equations &equations, std::span<const Contradiction> suspects,
                                         ReductionOptions options);

/// "a, b and c", cut short with a count if there are many.
[[nodiscard]] std::string listed(Index count, const Namer &item);

/// "a, b and c conflict: given the others, c misses its constant by 2". Equal names are given once. The rows
/// were multiplied by `scales`.
[[nodiscard]] std::string describe(const Conflict &conflict, std::span<const double> scales,
                                   const Names &name);

/// How far a solution may magnify a change in a scaled equation before they count as nearly dependent.
[[nodiscard]] inline double most_growth() noexcept { return 1 / (clear_gap * settings().tolerance); }

/// Warns, naming the row, if a modest change of the tolerance would have changed what depends on what.
void warn_if_thin(const Margin &margin, const Names &name, Warnings &warnings);

}  // namespace ensmap

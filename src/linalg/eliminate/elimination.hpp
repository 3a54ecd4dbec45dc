#pragma once
#include "linalg/eliminate/rank.hpp"
#include "linalg/sparse/equations.hpp"
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// In place of the unknown that a row defines: take the row in its turn, with whichever pivot is best.
inline constexpr Id any_unknown = -2;

/// The pivot that a row is meant to define may be this small beside its largest entry.
inline constexpr double safe_definition = 1e-4;

struct EliminationOptions {
  double tolerance = 1e-9;
  /// For each row, the unknown that it is meant to define, or no_id. These rows go first. May be empty.
  std::span<const Id> defines;
  /// For each unknown: among pivots of safe size, the highest is eliminated. May be empty.
  std::span<const std::int8_t> priority;
  double noise = 0;  ///< A sum that is this small beside its terms has cancelled.
};

struct Elimination {
  SparseMap map;         ///< From the free unknowns to all of them.
  std::vector<Id> free;  ///< Ascending.
  Index redundant = 0;
  std::vector<Index> conflicts;  ///< The rows that contradict the others, and were left out.
  Margin margin;
};

/// Solves sparse equations for some unknowns in terms of the rest, by substitution with threshold pivoting.
/// The rows are scaled to a largest entry of about 1, and carry rounding noise at that scale.
[[nodiscard]] Elimination eliminate(const Equations &equations, const EliminationOptions &options);

}  // namespace ensmap

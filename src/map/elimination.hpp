#pragma once
#include "constraint/equations.hpp"
#include "linalg/margin.hpp"
#include "map/sparse_map.hpp"

namespace ensmap {

/// In place of the unknown that a row defines: take the row in its turn, with whichever pivot is best.
inline constexpr Id any_unknown = -2;

struct EliminationOptions {
  double tolerance = 1e-9;
  /// Whether the rows carry rounding noise at the scale of 1, as those derived from polynomials and geometry
  /// do. If not, every given entry is meant, and a sum is zero only when its own terms cancel.
  bool noisy = true;
  /// For each row, the unknown that it is meant to define, or no_id. These rows go first. May be empty.
  std::span<const Id> defines;
  /// For each unknown: among pivots of safe size, the highest is eliminated. May be empty.
  std::span<const std::int8_t> priority;
};

struct Elimination {
  SparseMap map;         ///< From the free unknowns to all of them.
  std::vector<Id> free;  ///< Ascending.
  Index redundant = 0;
  std::vector<Index> conflicts;  ///< The rows that contradict the others, and were left out.
  Margin margin;
};

/// Solves sparse equations for some unknowns in terms of the rest, by substitution with threshold pivoting.
[[nodiscard]] Elimination eliminate(const Equations &equations, const EliminationOptions &options);

}  // namespace ensmap

#pragma once
#include "linalg/eliminate/known_solutions.hpp"
#include "linalg/eliminate/rank.hpp"
#include "linalg/sparse/equations.hpp"
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

struct EliminationOptions {
  double tolerance = default_tolerance;
  /// For each unknown: among pivots of safe size, the highest is eliminated. May be empty.
  std::span<const std::int8_t> priority;
  double noise = 0;  ///< A sum that is this small beside its terms has cancelled.
  /// For each unknown, the values of solutions that must be kept if they satisfy the rows. May be empty.
  std::span<Known> known = {};
};

struct Elimination {
  SparseMap map;         ///< From the free unknowns to all of them.
  std::vector<Id> free;  ///< Ascending.
  RankJudge ranks;
  Reproduction reproduction = {};
};

/// Solves sparse equations for some unknowns in terms of the rest, by substitution with threshold pivoting.
/// Rows that would like to define an unknown go first. The rows are scaled to a largest entry of about 1, and
/// carry rounding noise at that scale.
[[nodiscard]] Elimination eliminate(const Equations &equations, const EliminationOptions &options);

}  // namespace ensmap

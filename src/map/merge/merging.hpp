#pragma once
#include "linalg/eliminate/rank.hpp"
#include "linalg/sparse/equations.hpp"
#include "map/merge/column_basis.hpp"
#include "mesh/mesh.hpp"

namespace ensmap {

struct MergeOptions {
  double tolerance = default_tolerance;
  double noise = 0;  ///< The relative error of the rows, where it is more than rounding.
  /// Where each stage of the rows ends; the last is their count. A stage is finished before the next begins.
  std::vector<Index> stage_ends;
  bool keep_removed = false;
  /// A row does not involve a scaled column if their product is at most this, or the noise.
  double negligible = RankJudge().negligible();
  /// The coordinates in the first basis of fields that must be kept if they satisfy the rows. May be empty.
  std::span<Known> known = {};
  double first_drift = 0;  ///< Merged::drift of the first basis, if that was merged too.
};

struct Merged {
  SparseMap map;
  RankJudge ranks;
  SparseMatrix removed;      ///< On request, each column that was removed, as a row.
  double growth = 1;         ///< The largest coordinate of a field of size 1: a lower bound on the condition.
  Id worst_column = 0;       ///< Which has it.
  double drift = 0;          ///< How far errors of size 1 in the rows would move a field that satisfies them.
  bool is_doubtful = false;  ///< Whether a row was kept that may be only rounding, so magnified.
  bool was_decided_again = false;  ///< By a second opinion.
  Array<Known> known;              ///< The coordinates of the known fields in `map`.
  Array<Known> known_values;       ///< What they should give, in its rows.
  Reproduction reproduction;
};

/// Narrows a basis to the fields that satisfy equations on its rows, which are scaled to a largest entry
/// of 1. Each equation replaces the q columns that it involves by q - 1 combinations of neighbours, so that
/// the columns stay as local as they can.
[[nodiscard]] Merged merge(const SparseMap &start, const Owners &owners, const Mesh &mesh,
                           const Equations &equations, const MergeOptions &options);

}  // namespace ensmap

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
};

struct Merged {
  SparseMap map;
  RankJudge ranks;
  SparseMatrix removed;      ///< On request, each column that was removed, as a row.
  double condition = 1;      ///< An estimate, for columns scaled to a largest entry of 1.
  Id worst_element = no_id;  ///< Where the columns are nearest to dependent.
};

/// Narrows a basis to the fields that satisfy equations on its rows, which are scaled to a largest entry
/// of 1. Each equation replaces the q columns that it involves by q - 1 combinations of neighbours, so that
/// the columns stay as local as they can.
[[nodiscard]] Merged merge(const SparseMap &start, const Owners &owners, const Mesh &mesh,
                           const Equations &equations, const MergeOptions &options);

}  // namespace ensmap

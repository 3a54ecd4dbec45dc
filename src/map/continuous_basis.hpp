#pragma once
#include "linalg/sparse/equations.hpp"
#include "map/map.hpp"

namespace ensmap {

/// A sparse basis of an affine set of fields.
struct LocalBasis {
  SparseMap z;           ///< Its rows are the element parameters of the space.
  bool merged = false;   ///< Whether it needed merging, so that further equations do too.
  double tolerance = 0;  ///< At which its ranks were decided; above the context's if the geometry is noisy.
};

/// A local basis of all the fields that have the space's continuity.
[[nodiscard]] LocalBasis continuous_basis(const Space &space, Report &report);

/// What became of a list of equations.
struct Outcome {
  Index redundant = 0;
  std::vector<Index> conflicts;  ///< The rows that contradict the others, and were left out.
  Margin margin;                 ///< Its places are row numbers.
  /// On request, one sparse row of element parameters for each freedom that was removed. With the new
  /// basis these fields span the old one.
  SparseMatrix removed;
};

/// Narrows the basis to the fields that satisfy equations on the element parameters, keeping it local.
/// Rows may have any scale.
Outcome impose(const Space &space, const Equations &equations, LocalBasis &basis, bool keep_removed = false);

}  // namespace ensmap

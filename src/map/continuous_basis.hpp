#pragma once
#include "map/map.hpp"
#include "map/proof/second_opinion.hpp"

namespace ensmap {

/// A sparse basis of an affine set of fields.
struct LocalBasis {
  SparseMap z;           ///< Its rows are the element parameters of the space.
  bool merged = false;   ///< Whether it needed merging, so that further equations do too.
  double tolerance = 0;  ///< At which its ranks were decided; above the context's if the geometry is noisy.
  // What a merged basis needs to prove further equations, and to decide on them again.
  double least_noise = 0;
  double drift = 0;
  bool was_decided_again = false;
  Array<Known> known = {};    ///< The coordinates of the known fields; may be empty.
  SparseMatrix imposed = {};  ///< The rows, on the element parameters, that it satisfies besides continuity.
};

/// A local basis of all the fields that have the space's continuity.
[[nodiscard]] LocalBasis continuous_basis(const Space &space, Report &report);

/// The equations of continuity behind a merged basis, written out again for a second opinion.
[[nodiscard]] MergedSystem continuity_system(const Space &space, const LocalBasis &basis);

/// The same once more, without repeating its warnings. Only a conflict needs it, so it is not kept.
[[nodiscard]] LocalBasis continuous_basis_again(const Space &space);

}  // namespace ensmap

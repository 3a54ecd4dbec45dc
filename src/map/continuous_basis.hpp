#pragma once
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

/// The same once more, without repeating its warnings. Only a conflict needs it, so it is not kept.
[[nodiscard]] LocalBasis continuous_basis_again(const Space &space);

}  // namespace ensmap

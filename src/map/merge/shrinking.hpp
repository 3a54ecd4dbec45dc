#pragma once
#include "map/merge/column_basis.hpp"
#include "mesh/mesh.hpp"

namespace ensmap {

/// Makes supports smaller: subtracts from a column those whose supports lie inside its own, wherever that
/// leaves only `noise` on a whole element. A column within the star of one vertex is local enough as it is.
void shrink(ColumnBasis &basis, const Mesh &mesh, double noise);

}  // namespace ensmap

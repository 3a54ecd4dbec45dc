#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"

// Equations on the element parameters for any boundary condition but a sliding wall. Both functions append
// rows, each with its constant, and without constants the two sets of rows allow the same fields.
namespace ensmap {

/// The fewest and sparsest rows for each face: in a nodal basis, one entry each. They use the condition's
/// constant, not its data.
void append_sparse_rows(const Space &space, const BoundaryCondition &condition, Equations &equations);

/// A row for each node of each face, scaled to entries of size 1, that equals the condition's data there.
void append_sampled_rows(const Space &space, const BoundaryCondition &condition, Equations &equations);

}  // namespace ensmap

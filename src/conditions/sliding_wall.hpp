#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// Appends the equations u·n = 0 of a sliding wall. The continuous basis tells which nodes are one.
void append_wall_rows(const Space &space, const SparseMap &continuous, const BoundaryCondition &wall,
                      Equations &equations);

}  // namespace ensmap

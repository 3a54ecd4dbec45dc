#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"
#include "map/continuous_basis.hpp"

namespace ensmap {

/// Narrows a continuous basis to the fields that satisfy the boundary conditions. Returns the equations
/// that they imposed, so that a later conflict can be traced to them.
Equations apply_boundary(const Space &space, const Constraints &constraints, LocalBasis &basis,
                         Report &report);

}  // namespace ensmap

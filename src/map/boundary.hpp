#pragma once
#include "conditions/constraints.hpp"
#include "map/continuous_basis.hpp"

namespace ensmap {

/// The equations that boundary conditions imposed, kept so that a later conflict can be traced to them.
struct BoundaryRows {
  Equations equations;
  std::vector<Id> condition;  ///< Of each row.
};

/// Narrows a continuous basis to the fields that satisfy the boundary conditions.
BoundaryRows apply_boundary(const Space &space, const Constraints &constraints, LocalBasis &basis,
                            Report &report);

/// What messages call a boundary condition.
[[nodiscard]] std::string condition_name(const Constraints &constraints, Index condition);

}  // namespace ensmap

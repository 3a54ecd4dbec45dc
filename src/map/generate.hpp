#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"
#include "map/map.hpp"

namespace ensmap {

/// The map of a space under the user's equations. Without any, the library chooses all the parameters.
[[nodiscard]] MapPointer generate_map(const SpacePointer &space, const Constraints &constraints = {});

/// The map of sparse constraints on the caller's own unknowns, without a mesh. The entries must be finite
/// and in range; they may repeat within a row.
[[nodiscard]] MapPointer map_from_rows(Equations equations);

}  // namespace ensmap

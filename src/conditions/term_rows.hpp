#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"

namespace ensmap {

/// One equation on the element parameters for each parameter, then one for each constraint. Their names
/// refer to the constraints, which must outlive them.
[[nodiscard]] Equations term_rows(const Space &space, const Constraints &constraints);

}  // namespace ensmap

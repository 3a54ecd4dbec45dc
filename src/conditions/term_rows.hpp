#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"

namespace ensmap {

/// One equation on the element parameters for each parameter, then one for each constraint.
[[nodiscard]] Equations term_rows(const Space &space, const Constraints &constraints);

/// What messages call a row of term_rows().
[[nodiscard]] std::string term_row_name(const Constraints &constraints, Index row);

}  // namespace ensmap

#pragma once
#include "continuity/placed_equations.hpp"
#include "map/map.hpp"
#include "map/proof/condition.hpp"

namespace ensmap {

/// Adds the rank decisions on some equations to the report, with a warning if any was close.
void report_ranks(Report &report, Margin margin, const PlacedEquations &equations, double tolerance,
                  bool is_doubtful = false);

/// Warns that two neighbours differ too much in size for ranks to be sure.
void report_disparate_sizes(Report &report, Id a, Id b);

/// Adds the condition of a basis to the report, with a warning if it is nearly dependent round an element.
void report_condition(Report &report, double condition, Index element);

/// Tries the equations on one random field of a basis, whose rows are the working parameters. Adds the worst
/// miss to the report, with a warning if it is well above the tolerance.
void report_residual(Report &report, const SparseMap &basis, const PlacedEquations &equations);

}  // namespace ensmap

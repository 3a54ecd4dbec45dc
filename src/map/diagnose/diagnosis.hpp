#pragma once
#include "linalg/eliminate/restriction.hpp"
#include "map/diagnose/conflict.hpp"
#include "map/map.hpp"

// Why the user's equations have no map, in the user's terms.
namespace ensmap {

/// Names a smallest set of equations on the element parameters that conflict within a basis. The leading
/// rows may be parameters. `suspect` is a row that is known to take part.
[[nodiscard]] std::string explain_conflict(const Space &space, const SparseMap &z, const Equations &equations,
                                           Index parameters, Index suspect);

/// Says how many freedoms a reduced system leaves, and in which elements.
[[nodiscard]] std::string explain_freedoms(const Space &space, const SparseMap &z,
                                           const Reduction &reduction);

/// " in element 3" for an equation on the element parameters; empty if it has no entry.
[[nodiscard]] std::string place_of_row(const Space &space, const SparseMatrix &rows, Index row);

/// Adds a margin to the report, with a warning if it is thin.
void note_margin(const Margin &margin, const Names &name, Report &report);

}  // namespace ensmap

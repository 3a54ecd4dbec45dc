#pragma once
#include "continuity/working_space.hpp"
#include "linalg/eliminate/known_solutions.hpp"
#include "map/map.hpp"
#include "map/merge/merging.hpp"

namespace ensmap {

/// The fields that a space should hold, at some columns of a map to its working parameters: 1 and the
/// coordinates, taken from the middle of the mesh and scaled to its size. Where components are worked out
/// together, they are a constant in each of the first three, and the position. Each column must be the only
/// entry of some row. Whether the fields satisfy the equations is for admit_known() to find.
[[nodiscard]] Array<Known> known_fields(const WorkingSpace &working, const SparseMap &z,
                                        std::span<const Id> columns);

/// In an ill conditioned basis, rounding can leave the known fields a little outside. What is missing of them
/// satisfies the equations as well as the columns do, so this adds it to a few columns.
void restore_known_fields(Merged &merged);

/// Adds the figure to the report. Fails if a field that satisfies every equation was lost.
void require_known_fields(Report &report, const Reproduction &reproduction, double tolerance, Index element);

}  // namespace ensmap

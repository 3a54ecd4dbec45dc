#pragma once
#include "continuity/placed_equations.hpp"
#include "continuity/working_space.hpp"

namespace ensmap {

/// What numbering leaves to be said about values: on collapsed parts, across these interfaces, between the
/// linked traces, and to keep each element within the user's basis. `locked` gets the interfaces on which the
/// two sides have too little in common to carry the lower of their degrees along every edge.
[[nodiscard]] PlacedEquations value_equations(const WorkingSpace &working, const Traces &traces,
                                              std::span<const Interface *const> unmatched,
                                              std::span<const std::array<PartUse, 2>> links,
                                              std::vector<const Interface *> &locked);

}  // namespace ensmap

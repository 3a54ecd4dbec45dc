#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/sparse_map.hpp"

// A space can obey every rule and still be of no use, because the rules leave it far fewer freedoms in some
// place than its degree needs. A solver's error then stops falling there.
namespace ensmap {

/// Warns of interfaces whose two faces have too little in common. The mesh itself warns of those that
/// overlap.
void warn_of_locked_interfaces(std::span<const Interface *const> locked, Warnings &warnings);

/// Warns of the vertices at which continuity leaves no field of z a slope in some direction.
void warn_of_flat_vertices(const Space &space, const SparseMap &z, Warnings &warnings);

/// Warns where a value that is held on a rim with slight corners leaves no slope, so that it acts as a clamp.
void warn_of_clamped_rim(const Space &space, const Constraints &constraints, const SparseMap &z,
                         Warnings &warnings);

}  // namespace ensmap

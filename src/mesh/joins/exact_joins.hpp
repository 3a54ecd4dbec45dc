#pragma once
#include "mesh/joins/snapping.hpp"

namespace ensmap {

/// Joins the faces whose corners show that they touch, and returns the others: those with their halves or
/// quarters against them, and those with the same coordinates to the last bit. That is most of what bisection
/// and duplicated vertices leave, and it costs a fraction of a search in space. Where elements fill space,
/// such faces can overlap no others.
[[nodiscard]] std::vector<Face> join_exact_faces(const Mesh &mesh, std::span<const Face> unshared,
                                                 Snapper &joins);

}  // namespace ensmap

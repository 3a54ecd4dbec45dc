#pragma once
#include "mesh/snapping.hpp"

namespace ensmap {

/// Joins each edge or quadrilateral that has its exact halves or quarters against it, sharing its vertices,
/// and returns the other faces. That is most of what bisection leaves hanging, and finding it from the
/// vertices costs a fraction of a search in space. Where elements fill space, such faces can overlap no
/// others.
[[nodiscard]] std::vector<Face> join_halved_faces(const Mesh &mesh, std::span<const Face> unshared,
                                                  Snapper &joins);

}  // namespace ensmap

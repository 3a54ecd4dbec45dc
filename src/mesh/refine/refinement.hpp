#pragma once
#include "mesh/geometry/local_map.hpp"
#include "mesh/mesh.hpp"

namespace ensmap {

/// Splits the marked elements, which may repeat. Children have their parent's shape and take its place in the
/// numbering; vertices keep their numbers. Element e of the result is child_maps(shape)[ancestry.child[e]] of
/// element ancestry.parent[e], where ancestry is the result's data().ancestry. Solids that meet in an edge
/// alone are split together, since only faces can hang.
[[nodiscard]] MeshPointer refine(const Mesh &mesh, std::span<const Id> marked);

}  // namespace ensmap

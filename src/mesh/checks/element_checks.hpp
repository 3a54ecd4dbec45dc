#pragma once
#include "mesh/mesh.hpp"

namespace ensmap {

/// Warns of elements that are inverted, lie over their neighbours, or run the long way round an axis. Returns
/// unshared_faces(), which the same count of the faces gives.
[[nodiscard]] std::vector<Face> check_elements(const Mesh &mesh, Warnings &warnings);

}  // namespace ensmap

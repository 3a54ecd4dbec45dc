#pragma once
#include "mesh/joins/face_patch.hpp"
#include "mesh/joins/joins.hpp"

namespace ensmap {

/// Warns of boundary faces that look as if they were meant to be joined, and returns whether it did. The
/// patches ascend, and are those of the faces that were searched for joins.
bool warn_of_cracks(const Mesh &mesh, std::span<const FacePatch> patches, const Joining &joining,
                    Warnings &warnings);

}  // namespace ensmap

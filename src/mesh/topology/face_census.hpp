#pragma once
#include "mesh/mesh.hpp"

namespace ensmap {

/// The faces that do not simply have one element on each side. Both lists ascend, and omit collapsed faces.
struct FaceCensus {
  std::vector<Face> unshared;  ///< No other face has their vertices.
  std::vector<Face> crowded;   ///< Every use of a face that has two elements on one side.
};

/// Bit k of sides[e] says on which side of its face k element e lies. With no sides, nothing is crowded.
[[nodiscard]] FaceCensus face_census(const Mesh &mesh, std::span<const std::uint8_t> sides);

}  // namespace ensmap

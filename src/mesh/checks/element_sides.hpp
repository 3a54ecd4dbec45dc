#pragma once
#include "mesh/mesh.hpp"

namespace ensmap {

/// How the elements of a mesh with coordinates lie against their faces.
struct ElementSides {
  /// Bit k says on which side of its face k an element lies. The sides of a face are told apart by its vertex
  /// numbers alone, so neighbours differ in this bit however each is numbered. A curve or surface in space is
  /// seen in projection, and there neighbours also agree along its outline.
  Array<std::uint8_t> sides;
  /// The elements whose Jacobian changes sign, ascending. Their sides mean nothing.
  std::vector<Id> tangled;
};

[[nodiscard]] ElementSides element_sides(const Mesh &mesh);

}  // namespace ensmap

#pragma once
#include "mesh/mesh.hpp"

namespace ensmap {

/// The Cartesian position of a point of an element, and its derivatives along the local coordinates.
struct Frame {
  Point position{};
  std::array<Point, 3> first{};                  ///< first[i] = ∂x/∂ξi
  std::array<std::array<Point, 3>, 3> second{};  ///< second[i][j] = ∂²x/∂ξi∂ξj
};

/// The frame with derivatives up to `order` (0 to 2), for straight and curved elements in any coordinate
/// system. Derivatives come from differences of coordinates, so they stay accurate far from the origin.
[[nodiscard]] Frame frame_at(const Mesh &mesh, Index element, const Point &xi, int order);

/// Whether the element's position is an affine function of its local coordinates, to rounding.
[[nodiscard]] bool is_affine(const Mesh &mesh, Index element);

/// The degree of the element's coordinates on each factor: 1 unless it is curved.
[[nodiscard]] BernsteinSpace geometry_space(const Mesh &mesh, Index element);

/// The Cartesian position of a point whose coordinates are in the mesh's own system.
[[nodiscard]] Point to_cartesian(const MeshData &data, const Point &coordinates) noexcept;

/// The same for a frame with derivatives up to `order`.
[[nodiscard]] Frame to_cartesian(const MeshData &data, const Frame &own, int order) noexcept;

/// Fails if the mesh has no coordinates. `purpose` is the subject of "... needs coordinates".
void require_coordinates(const MeshData &data, std::string_view purpose);

}  // namespace ensmap

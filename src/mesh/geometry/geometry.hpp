#pragma once
#include "mesh/geometry/point_algebra.hpp"
#include "mesh/mesh.hpp"

// The definition of an element's geometry. The vector kernels of `field` and `solve` are its fast form.

namespace ensmap {

/// The Cartesian position of a point of an element, and its derivatives along the local coordinates.
struct Frame {
  Point position{};
  Triad first{};                  ///< first[i] = ∂x/∂ξi
  std::array<Triad, 3> second{};  ///< second[i][j] = ∂²x/∂ξi∂ξj
};

/// The frame with derivatives up to `order` (0 to 2), for straight and curved elements in any coordinate
/// system. Derivatives come from differences of coordinates, so they stay accurate far from the origin.
[[nodiscard]] Frame frame_at(const Mesh &mesh, Index element, const Point &xi, int order);

/// The gradient in space of each local coordinate, which are the rows of the Jacobian's pseudoinverse;
/// nothing where the element is flat.
[[nodiscard]] std::optional<Triad> coordinate_gradients(const Frame &frame, int dimension) noexcept;

/// The gradient, in local coordinates, of a function that is 0 on a face and grows outwards. In space, times
/// the element's measure, it is the normal times the face's measure (Nanson's formula).
[[nodiscard]] Point outward_covector(const Reference &shape, int face) noexcept;

/// The geometry of a face at a point.
struct FacePoint {
  Point xi;      ///< The point asked for or, where the element is collapsed there, one beside it on the face.
  Point normal;  ///< Outward, of length 1; on the edge of a surface it lies within the surface.
  double measure;  ///< The face's length or area over that of its own coordinates.
};

/// Fails, naming the element, if that is flat.
[[nodiscard]] FacePoint face_point(const Mesh &mesh, const Face &face, const Point &xi);

/// The Bernstein coefficients of an element's coordinates; a straight element's go into `storage`.
[[nodiscard]] std::span<const Point> control_net(const Mesh &mesh, Index element,
                                                 std::array<Point, 8> &storage) noexcept;

/// Whether the element's position is an affine function of its local coordinates, to rounding.
[[nodiscard]] bool is_affine(const Mesh &mesh, Index element);

/// The degree of the element's coordinates on each factor: 1 unless it is curved.
[[nodiscard]] BernsteinSpace geometry_space(const Mesh &mesh, Index element);

/// The Cartesian position of a point whose coordinates are in the mesh's own system.
[[nodiscard]] Point to_cartesian(const MeshData &data, const Point &coordinates) noexcept;

/// That of a vertex.
[[nodiscard]] inline Point vertex_position(const MeshData &data, Id vertex) noexcept {
  return to_cartesian(data, point_from(data.coordinates.data(), vertex, data.space_dimension));
}

/// That of a frame, with derivatives up to `order`.
[[nodiscard]] Frame to_cartesian(const MeshData &data, const Frame &own, int order) noexcept;

/// Fails if the mesh has no coordinates. `purpose` is the subject of "... needs coordinates".
void require_coordinates(const MeshData &data, std::string_view purpose);

}  // namespace ensmap

#pragma once
#include "mesh/mesh_data.hpp"

// The checked ways to describe a mesh, which the C interface and the file readers share. Indices count from
// 0, and messages use label(). A call that fails leaves the description as it was.

namespace ensmap {

/// No coordinate may be larger, so that products of three stay finite.
inline constexpr double max_coordinate = 1e100;

/// A mesh of vertices alone. With dimension 0 there are no coordinates.
[[nodiscard]] MeshData mesh_of_vertices(Index dimension, Index count, std::span<const double> coordinates);

/// A box of equal cells, x fastest, with the face groups "xmin" to "zmax".
[[nodiscard]] MeshData grid_mesh(std::span<const Index> cells, const Point &low, const Point &high);

/// Of the elements; 0 while there is none.
[[nodiscard]] int element_dimension(const MeshData &data) noexcept;

/// Appends elements whose vertices count from `base`. Cheap enough to call for one element at a time.
void add_elements(MeshData &data, Shape shape, std::span<const Index> vertices, Index base = 0);
/// The same for pyramids: five vertices each, the apex last.
void add_pyramids(MeshData &data, std::span<const Index> vertices, Index base = 0);

/// These three add to a group, which is made if it is new. A name may not be empty or "all", hold a line
/// break, or serve for both elements and faces.
void add_element_group(MeshData &data, std::string_view name, std::span<const Id> elements);
void add_face_group(MeshData &data, std::string_view name, std::span<const Face> faces);
/// Each face has `corners` vertices, in any order.
void add_face_group(MeshData &data, std::string_view name, Index corners, std::span<const Id> vertices);

/// Curves elements: their coefficients run element after element, function after function, coordinate
/// fastest.
void set_geometry(MeshData &data, const BasisPointer &basis, std::span<const Id> elements,
                  std::span<const double> coefficients);

void set_coordinate_system(MeshData &data, CoordinateSystem system, double focus);

void set_join_touching(MeshData &data, bool touching);

/// The rotation must be orthogonal to 1e-6, and is then made so to rounding.
void add_periodicity(MeshData &data, Periodicity motion);

/// Turns MeshData::file_links into periodicities: each distinct motion of faces once, fitted to the pairs
/// where the file does not give it. Fails if the file has none. The elements must have been added.
void use_file_periodicity(MeshData &data, bool turns_components = false);

void declare_interfaces(MeshData &data, std::span<const DeclaredInterface> interfaces);

}  // namespace ensmap

#pragma once
#include "mesh/mesh_data.hpp"

// Four straight hexahedra or tetrahedra at a time, in single precision. Most elements of a large mesh are so
// plainly regular that this proves it, rounding included.

namespace ensmap {

inline constexpr int batch_size = 4;
using FloatLanes [[gnu::vector_size(16)]] = float;
/// As a condition, a lane is -1 for true and 0 for false.
using IdLanes [[gnu::vector_size(16)]] = Id;

/// The vertices of a mesh in space, moved and scaled to lie within 1 of the origin.
[[nodiscard]] Array<FloatLanes> rounded_vertices(const MeshData &data);

/// Writes ElementSides::sides for four elements whose corners follow each other. Returns a bit for each whose
/// Jacobian it could not prove regular, and whose sides it has only guessed.
[[nodiscard]] unsigned hexahedron_sides(const FloatLanes *vertices, const Id *corners,
                                        std::uint8_t *sides) noexcept;
[[nodiscard]] unsigned tetrahedron_sides(const FloatLanes *vertices, const Id *corners,
                                         std::uint8_t *sides) noexcept;

}  // namespace ensmap

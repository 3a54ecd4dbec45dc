// The node orders of other programs. The plugin that offers them as bases compiles node_order.cpp too, so it
// depends on nothing else of the library.
#pragma once
#include <ensmap/types.h>

#include <array>
#include <cstdint>
#include <vector>

namespace ensmap {

/// VTK's files before version 2.1 exchange two edges of a hexahedron.
enum class NodeOrder : std::uint8_t { gmsh, vtk, old_vtk_file };

/// The edges and then the faces of a shape, each by its vertices, in the order in which their nodes come. A
/// part's own axes run from its first vertex to its second and to its last. A line is its own edge.
[[nodiscard]] std::vector<std::vector<int>> ordered_parts(NodeOrder order, ensmap_shape shape);

/// The equally spaced nodes of a degree, in whole steps along the axes: vertices, edges, faces, interior.
/// Only Gmsh has pyramids, whose apex is here above their first vertex.
[[nodiscard]] std::vector<std::array<int, 3>> ordered_nodes(NodeOrder order, ensmap_shape shape, int degree);

}  // namespace ensmap

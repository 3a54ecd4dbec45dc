#include "io/vtk/cells.hpp"

#include "basis/node_order.hpp"

namespace ensmap {

std::uint8_t vtk_cell_type(Shape shape, int degree) noexcept {
  // Versions of VTK disagree on which way the linear wedge (13) turns, and agree on the Lagrange wedge.
  constexpr std::array<std::uint8_t, shape_count> linear = {1, 3, 5, 9, 10, 12, 73};
  constexpr std::array<std::uint8_t, shape_count> lagrange = {1, 68, 69, 70, 71, 72, 73};
  return (degree == 1 ? linear : lagrange)[static_cast<int>(shape)];
}

std::vector<Point> vtk_nodes(Shape shape, int degree) {
  std::vector<Point> nodes;
  const double steps = degree;
  for (const auto &[x, y, z] :
       ordered_nodes(NodeOrder::old_vtk_file, static_cast<ensmap_shape>(shape), degree))
    nodes.push_back({x / steps, y / steps, z / steps});
  return nodes;
}

}  // namespace ensmap

#pragma once
#include "basis/shape.hpp"

namespace ensmap {

/// VTK's number for a linear cell, or for a wedge or above degree 1 for a Lagrange cell.
[[nodiscard]] std::uint8_t vtk_cell_type(Shape shape, int degree) noexcept;

/// The local coordinates of that cell's nodes, in the order of version 1.0 of VTK's XML files.
[[nodiscard]] std::vector<Point> vtk_nodes(Shape shape, int degree);

}  // namespace ensmap

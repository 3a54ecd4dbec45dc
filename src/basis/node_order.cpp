#include "node_order.hpp"

#include <utility>

namespace ensmap {
namespace {

using VertexLists = std::vector<std::vector<int>>;
using NodeSteps = std::vector<std::array<int, 3>>;

// clang-format off
NodeSteps vertex_steps(ensmap_shape shape) {
  switch (shape) {
    case ENSMAP_SHAPE_LINE: return {{0, 0, 0}, {1, 0, 0}};
    case ENSMAP_SHAPE_TRIANGLE: return {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
    case ENSMAP_SHAPE_QUADRILATERAL: return {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
    case ENSMAP_SHAPE_TETRAHEDRON: return {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    case ENSMAP_SHAPE_HEXAHEDRON:
      return {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
    case ENSMAP_SHAPE_WEDGE: return {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
    case ENSMAP_SHAPE_PYRAMID: return {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}};
    default: return NodeSteps(1);
  }
}

VertexLists parts_in_gmsh(ensmap_shape shape) {
  switch (shape) {
    case ENSMAP_SHAPE_LINE: return {{0, 1}};
    case ENSMAP_SHAPE_TRIANGLE: return {{0, 1}, {1, 2}, {2, 0}};
    case ENSMAP_SHAPE_QUADRILATERAL: return {{0, 1}, {1, 2}, {2, 3}, {3, 0}};
    case ENSMAP_SHAPE_TETRAHEDRON:
      return {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}, {0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}};
    case ENSMAP_SHAPE_HEXAHEDRON:
      return {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7},
              {0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}};
    case ENSMAP_SHAPE_WEDGE:
      return {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5},
              {0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}};
    case ENSMAP_SHAPE_PYRAMID:
      return {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4},
              {0, 1, 4}, {3, 0, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 2, 1}};
    default: return {};
  }
}

VertexLists parts_in_vtk(ensmap_shape shape) {
  switch (shape) {
    case ENSMAP_SHAPE_QUADRILATERAL: return {{0, 1}, {1, 2}, {3, 2}, {0, 3}};
    case ENSMAP_SHAPE_TETRAHEDRON:
      return {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}, {0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}};
    case ENSMAP_SHAPE_HEXAHEDRON:
      return {{0, 1}, {1, 2}, {3, 2}, {0, 3}, {4, 5}, {5, 6}, {7, 6}, {4, 7}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
              {0, 3, 7, 4}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 2, 6, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}};
    case ENSMAP_SHAPE_WEDGE:
      return {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5},
              {0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}};
    default: return parts_in_gmsh(shape);
  }
}
// clang-format on

int axes_of(ensmap_shape shape) {
  return shape == ENSMAP_SHAPE_LINE ? 1 : shape <= ENSMAP_SHAPE_QUADRILATERAL ? 2 : 3;
}

/// The nodes inside a line, a polygon, a hexahedron or a wedge, x fastest.
NodeSteps inside_by_rows(ensmap_shape shape, int degree) {
  const int axes = axes_of(shape);
  const bool on_triangle = shape == ENSMAP_SHAPE_TRIANGLE || shape == ENSMAP_SHAPE_WEDGE;
  NodeSteps nodes;
  for (int z = axes > 2 ? 1 : 0; z < (axes > 2 ? degree : 1); ++z) {
    for (int y = axes > 1 ? 1 : 0; y < (axes > 1 ? degree : 1); ++y) {
      for (int x = 1; x < (on_triangle ? degree - y : degree); ++x) nodes.push_back({x, y, z});
    }
  }
  return nodes;
}

/// The nodes inside a shape, as those of a smaller element of the same shape one step in.
NodeSteps inside_as_element(NodeOrder order, ensmap_shape shape, int degree) {
  NodeSteps nodes;
  if (shape == ENSMAP_SHAPE_WEDGE) {
    for (const auto &across : inside_as_element(order, ENSMAP_SHAPE_TRIANGLE, degree)) {
      for (const auto &along : inside_as_element(order, ENSMAP_SHAPE_LINE, degree))
        nodes.push_back({across[0], across[1], along[0]});
    }
    return nodes;
  }
  const bool pointed = shape == ENSMAP_SHAPE_TRIANGLE || shape == ENSMAP_SHAPE_PYRAMID;
  nodes = ordered_nodes(order, shape, degree - (shape == ENSMAP_SHAPE_TETRAHEDRON ? 4 : pointed ? 3 : 2));
  for (auto &node : nodes) {
    for (int axis = 0; axis < axes_of(shape); ++axis) ++node[axis];
  }
  return nodes;
}

}  // namespace

VertexLists ordered_parts(NodeOrder order, ensmap_shape shape) {
  VertexLists parts = order == NodeOrder::gmsh ? parts_in_gmsh(shape) : parts_in_vtk(shape);
  if (order == NodeOrder::old_vtk_file && shape == ENSMAP_SHAPE_HEXAHEDRON) std::swap(parts[10], parts[11]);
  return parts;
}

NodeSteps ordered_nodes(NodeOrder order, ensmap_shape shape, int degree) {
  if (degree <= 0) return NodeSteps(degree == 0 ? 1 : 0);
  const bool by_rows =
      order != NodeOrder::gmsh && shape != ENSMAP_SHAPE_TRIANGLE && shape != ENSMAP_SHAPE_TETRAHEDRON;
  const auto inside = [&](ensmap_shape part) {
    return by_rows || part == ENSMAP_SHAPE_LINE ? inside_by_rows(part, degree)
                                                : inside_as_element(order, part, degree);
  };
  const NodeSteps vertices = vertex_steps(shape);
  NodeSteps nodes;
  for (const auto &[x, y, z] : vertices) nodes.push_back({x * degree, y * degree, z * degree});
  for (const std::vector<int> &part : ordered_parts(order, shape)) {
    constexpr std::array<ensmap_shape, 3> by_size = {ENSMAP_SHAPE_LINE, ENSMAP_SHAPE_TRIANGLE,
                                                     ENSMAP_SHAPE_QUADRILATERAL};
    const auto &origin = vertices[part[0]];
    for (const auto &step : inside(by_size[part.size() - 2])) {
      auto &node = nodes.emplace_back();
      for (int k = 0; k < 3; ++k) {
        node[k] = degree * origin[k] + step[0] * (vertices[part[1]][k] - origin[k]) +
                  step[1] * (vertices[part.back()][k] - origin[k]);
      }
    }
  }
  if (shape > ENSMAP_SHAPE_LINE) {
    for (const auto &node : inside(shape)) nodes.push_back(node);
  }
  return nodes;
}

}  // namespace ensmap

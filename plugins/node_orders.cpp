// Lagrange functions in the node orders of Gmsh and VTK: vertices, then edges, faces and interior.
#include <cstdint>

#include "support/family.hpp"
#include "support/lattice.hpp"

namespace plugins {
namespace {

using Nodes = std::vector<Triple>;
using Parts = std::vector<std::vector<int>>;
enum class Program : std::uint8_t { gmsh, vtk };

/// The edges and then the faces of a shape, by their vertices. A part's own axes run from its first vertex to
/// its second and to its last.
Parts gmsh_parts(ensmap_shape shape) {
  // clang-format off
  switch (shape) {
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
    default: return {};
  }
  // clang-format on
}

Parts vtk_parts(ensmap_shape shape) {
  // clang-format off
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
    default: return gmsh_parts(shape);
  }
  // clang-format on
}

Nodes ordered_nodes(Program program, ensmap_shape shape, int degree);

/// The nodes inside a shape: row by row, or in the order of a smaller element of the same shape.
Nodes inner_nodes(Program program, ensmap_shape shape, int degree, bool by_rows) {
  const std::vector<Simplex> parts = factors(shape);
  Nodes nodes;
  if (by_rows) {
    nodes = lattice(shape, degree);
    const int dimension = parts.back().first_axis + parts.back().dimension;
    std::erase_if(nodes, [&](const Triple &node) { return home_dimension(shape, node, degree) < dimension; });
  } else if (shape == ENSMAP_SHAPE_WEDGE) {
    for (const Triple &across : inner_nodes(program, ENSMAP_SHAPE_TRIANGLE, degree, false)) {
      for (const Triple &along : inner_nodes(program, ENSMAP_SHAPE_LINE, degree, false)) {
        nodes.push_back({across[0], across[1], along[0]});
      }
    }
  } else {
    nodes = ordered_nodes(program, shape, degree - parts[0].dimension - 1);
    for (Triple &node : nodes) {
      for (int axis = 0; axis < parts.back().first_axis + parts.back().dimension; ++axis) ++node[axis];
    }
  }
  return nodes;
}

Nodes ordered_nodes(Program program, ensmap_shape shape, int degree) {
  if (degree <= 0) return degree == 0 ? Nodes(1) : Nodes();
  const Nodes vertices = corners(shape);
  Nodes nodes;
  for (const auto &[x, y, z] : vertices) nodes.push_back({x * degree, y * degree, z * degree});
  const bool by_rows = program == Program::vtk && !is_simplex(shape);
  for (const std::vector<int> &part : program == Program::gmsh ? gmsh_parts(shape) : vtk_parts(shape)) {
    constexpr std::array<ensmap_shape, 3> by_size = {ENSMAP_SHAPE_LINE, ENSMAP_SHAPE_TRIANGLE,
                                                     ENSMAP_SHAPE_QUADRILATERAL};
    const Triple &origin = vertices[part[0]];
    for (const Triple &step :
         inner_nodes(program, by_size[part.size() - 2], degree, by_rows || part.size() == 2)) {
      Triple &node = nodes.emplace_back();
      for (int k = 0; k < 3; ++k) {
        node[k] = degree * origin[k] + step[0] * (vertices[part[1]][k] - origin[k]) +
                  step[1] * (vertices[part.back()][k] - origin[k]);
      }
    }
  }
  for (const Triple &node : inner_nodes(program, shape, degree, by_rows || shape == ENSMAP_SHAPE_LINE)) {
    nodes.push_back(node);
  }
  return nodes;
}

/// Gmsh's own elements end at degree 10.
int all_nodes(ensmap_shape shape, int n) { return n <= 11 ? lattice_size(shape, n - 1) : 0; }
int edge_nodes(ensmap_shape shape, int n) { return n >= 2 && n <= 11 ? edge_lattice_size(shape, n - 1) : 0; }
int quadratic_edge_nodes(ensmap_shape shape, int n) { return n <= 3 ? edge_nodes(shape, n) : 0; }

template <Program Order>
Functions complete(ensmap_shape shape, int n) {
  return lagrange_functions(shape, n - 1, ordered_nodes(Order, shape, n - 1));
}

template <Program Order>
Functions incomplete(ensmap_shape shape, int n) {
  Nodes nodes = ordered_nodes(Order, shape, n - 1);
  nodes.resize(edge_nodes(shape, n));
  return edge_functions(shape, n - 1, nodes);
}

constexpr Formulas gmsh = {all_nodes, complete<Program::gmsh>};
constexpr Formulas gmsh_edges = {edge_nodes, incomplete<Program::gmsh>};
constexpr Formulas vtk = {all_nodes, complete<Program::vtk>};
constexpr Formulas vtk_edges = {quadratic_edge_nodes, incomplete<Program::vtk>};

const std::array families = {
    family("Gmsh-Lagrange", "Lagrange in Gmsh's node order.", gmsh),
    family("Gmsh-serendipity", "Nodes on the edges alone, in Gmsh's order.", gmsh_edges),
    family("VTK-Lagrange", "Lagrange in the node order of VTK's Lagrange cells.", vtk),
    family("VTK-serendipity", "Nodes on the edges alone, as in VTK's quadratic cells.", vtk_edges)};
const ensmap_plugin plugin = descriptor(families);

}  // namespace
}  // namespace plugins

const ensmap_plugin *ensmap_plugin_entry() { return &plugins::plugin; }

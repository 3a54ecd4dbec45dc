// Lagrange functions in the node orders of Gmsh and VTK: vertices, then edges, faces and interior.
#include "../src/basis/node_order.hpp"
#include "support/family.hpp"
#include "support/lattice.hpp"

namespace plugins {
namespace {

using ensmap::NodeOrder;

/// Gmsh's own elements end at degree 10.
int all_nodes(ensmap_shape shape, int n) { return n <= 11 ? lattice_size(shape, n - 1) : 0; }
int edge_nodes(ensmap_shape shape, int n) { return n >= 2 && n <= 11 ? edge_lattice_size(shape, n - 1) : 0; }
int quadratic_edge_nodes(ensmap_shape shape, int n) { return n <= 3 ? edge_nodes(shape, n) : 0; }

template <NodeOrder Order>
Functions complete(ensmap_shape shape, int n) {
  return lagrange_functions(shape, n - 1, ordered_nodes(Order, shape, n - 1));
}

template <NodeOrder Order>
Functions incomplete(ensmap_shape shape, int n) {
  std::vector<Triple> nodes = ordered_nodes(Order, shape, n - 1);
  nodes.resize(edge_nodes(shape, n));
  return edge_functions(shape, n - 1, nodes);
}

constexpr Formulas gmsh = {all_nodes, complete<NodeOrder::gmsh>};
constexpr Formulas gmsh_edges = {edge_nodes, incomplete<NodeOrder::gmsh>};
constexpr Formulas vtk = {all_nodes, complete<NodeOrder::vtk>};
constexpr Formulas vtk_edges = {quadratic_edge_nodes, incomplete<NodeOrder::vtk>};

const std::array families = {
    family("Gmsh-Lagrange", "Lagrange in Gmsh's node order.", gmsh),
    family("Gmsh-serendipity", "Nodes on the edges alone, in Gmsh's order.", gmsh_edges),
    family("VTK-Lagrange", "Lagrange in the node order of VTK's Lagrange cells.", vtk),
    family("VTK-serendipity", "Nodes on the edges alone, as in VTK's quadratic cells.", vtk_edges)};
const ensmap_plugin plugin = descriptor(families);

}  // namespace
}  // namespace plugins

const ensmap_plugin *ensmap_plugin_entry() { return &plugins::plugin; }

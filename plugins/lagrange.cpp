// Lagrange functions at equally spaced nodes, and at the roots of orthogonal polynomials.
#include <cmath>
#include <numbers>
#include <utility>

#include "support/family.hpp"
#include "support/interpolation.hpp"
#include "support/lattice.hpp"

namespace plugins {
namespace {

Functions equally_spaced(ensmap_shape shape, int n) {
  return lagrange_functions(shape, n - 1, lattice(shape, n - 1));
}

/// The roots of the Jacobi polynomial for the weight (1 - t²)^a, moved to [0, 1]; by Newton's method.
std::vector<Quad> roots(int count, double a) {
  std::vector<Quad> result;
  for (int k = 0; k < count; ++k) {
    Quad t = -std::cos(std::numbers::pi * (k + 0.75 + a / 2) / (count + a + 0.5));
    for (int iteration = 0; iteration < 8; ++iteration) {
      t -= 2 * jacobi<Quad>(count, a, a, t, 1) /
           ((count + 2 * a + 1) * jacobi<Quad>(count - 1, a + 1, a + 1, t, 1));
    }
    result.push_back((1 + t) / 2);
  }
  return result;
}

/// Both ends, and such roots between them.
std::vector<Quad> ends_and_roots(int count, double a) {
  if (count == 1) return {0.5};
  std::vector<Quad> nodes = {0};
  for (const Quad root : roots(count - 2, a)) nodes.push_back(root);
  nodes.push_back(1);
  return nodes;
}

Functions at_nodes(const std::vector<Quad> &nodes) {
  const Polynomial x = Polynomial::variable(0);
  Functions result(nodes.size(), 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t j = 0; j < nodes.size(); ++j) {
      if (j != i) result[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
  }
  return result;
}

/// Adds a share of a simplex's node to its barycentric coordinates. By Isaac's rule the node is a weighted
/// mean of those that the faces have, where a step of -1 marks a vertex that is left out. lines[d] holds the
/// points of degree d.
void add_node(std::vector<int> steps, const std::vector<std::vector<Quad>> &lines, Quad share,
              std::vector<Quad> &node) {
  std::vector<std::size_t> vertices;
  int degree = 0;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    if (steps[k] < 0) continue;
    vertices.push_back(k);
    degree += steps[k];
  }
  if (vertices.size() == 1) {
    node[vertices[0]] += share;
    return;
  }
  Quad total = 0;
  for (const std::size_t k : vertices) total += lines[degree][degree - steps[k]];
  for (const std::size_t k : vertices) {
    const int own = std::exchange(steps[k], -1);
    add_node(steps, lines, share * lines[degree][degree - own] / total, node);
    steps[k] = own;
  }
}

/// Lagrange functions at a family of points on the line, or at the nodes that it gives a simplex.
Functions at_points(ensmap_shape shape, int n, std::vector<Quad> (*points)(int, double), double a) {
  if (shape == ENSMAP_SHAPE_LINE) return at_nodes(points(n, a));
  std::vector<std::vector<Quad>> lines;
  for (int count = 1; count <= n; ++count) lines.push_back(points(count, a));
  std::vector<Position> nodes;
  for (const Triple &index : lattice(shape, n - 1)) {
    std::vector<Quad> node(4);
    add_node(factors(shape)[0].steps(index, n - 1), lines, 1, node);
    nodes.push_back({node[1], node[2], node[3]});
  }
  return interpolants(shape, n - 1, nodes);
}

Functions at_lobatto(ensmap_shape shape, int n) { return at_points(shape, n, ends_and_roots, 1); }
Functions at_gauss(ensmap_shape shape, int n) { return at_points(shape, n, roots, 0); }
Functions at_chebyshev_roots(ensmap_shape shape, int n) { return at_points(shape, n, roots, -0.5); }
Functions at_chebyshev_extrema(ensmap_shape shape, int n) { return at_points(shape, n, ends_and_roots, 0.5); }

/// Solving for a larger table would take too long.
int solvable(ensmap_shape shape, int n) {
  return shape == ENSMAP_SHAPE_TETRAHEDRON && n > 13 ? 0 : on_simplices(shape, n);
}

constexpr Formulas lagrange = {on_simplices, equally_spaced};
constexpr Formulas lobatto = {solvable, at_lobatto};
constexpr Formulas gauss = {solvable, at_gauss};
constexpr Formulas chebyshev = {solvable, at_chebyshev_roots};
constexpr Formulas chebyshev_lobatto = {solvable, at_chebyshev_extrema};

const std::array families = {
    family("Lagrange", "Values at equally spaced nodes.", lagrange),
    family("Lobatto-Lagrange", "Values at the Gauss-Lobatto points.", lobatto),
    family("Gauss-Lagrange", "Values at the Gauss points.", gauss),
    family("Chebyshev-Lagrange", "Values at the roots of a Chebyshev polynomial.", chebyshev),
    family("Chebyshev-Lobatto-Lagrange", "Values at the extrema of a Chebyshev polynomial.",
           chebyshev_lobatto)};
const ensmap_plugin plugin = descriptor(families);

}  // namespace
}  // namespace plugins

const ensmap_plugin *ensmap_plugin_entry() { return &plugins::plugin; }

// Lagrange functions at equally spaced nodes, and at the roots of orthogonal polynomials.
#include <cmath>
#include <numbers>

#include "support/family.hpp"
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

Functions at_lobatto(ensmap_shape /*shape*/, int n) { return at_nodes(ends_and_roots(n, 1)); }
Functions at_gauss(ensmap_shape /*shape*/, int n) { return at_nodes(roots(n, 0)); }
Functions at_chebyshev_roots(ensmap_shape /*shape*/, int n) { return at_nodes(roots(n, -0.5)); }
Functions at_chebyshev_extrema(ensmap_shape /*shape*/, int n) { return at_nodes(ends_and_roots(n, 0.5)); }

constexpr Formulas lagrange = {on_simplices, equally_spaced};
constexpr Formulas lobatto = {on_lines, at_lobatto};
constexpr Formulas gauss = {on_lines, at_gauss};
constexpr Formulas chebyshev = {on_lines, at_chebyshev_roots};
constexpr Formulas chebyshev_lobatto = {on_lines, at_chebyshev_extrema};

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

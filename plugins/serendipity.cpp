// The least spaces that hold all polynomials of a degree and have that degree on every edge.
#include <algorithm>

#include "support/family.hpp"
#include "support/lattice.hpp"

namespace plugins {
namespace {

/// n choose k.
int choose(int n, int k) {
  int result = n >= k ? 1 : 0;
  for (int i = 1; i <= k; ++i) result = result * (n - k + i) / i;
  return result;
}

int count(ensmap_shape shape, int n) {
  if (n == 1) return 1;
  if (is_simplex(shape)) return on_simplices(shape, n);
  const int degree = n - 1;
  const int on_edges = edge_lattice_size(shape, degree);
  const int on_a_square = choose(degree - 2, 2);
  if (shape == ENSMAP_SHAPE_QUADRILATERAL) return on_edges + on_a_square;
  if (n > 13) return 0;  // A solid's table soon passes the library's limit.
  if (shape == ENSMAP_SHAPE_HEXAHEDRON) return on_edges + 6 * on_a_square + choose(degree - 3, 3);
  return on_edges + 3 * on_a_square + 2 * choose(degree - 1, 2) + choose(degree - 2, 3);
}

/// The products of hierarchical modes whose degree, not counting linear factors, is at most the given one.
std::vector<Mode> superlinear_modes(ensmap_shape shape, int degree) {
  std::vector<Mode> products = {{1, 0, 0}};
  for (const Simplex &simplex : factors(shape)) {
    std::vector<Mode> next;
    for (const Mode &own : hierarchical_modes(simplex, degree)) {
      for (const Mode &before : products) {
        const int total = before.degree + (own.degree > 1 ? own.degree : 0);
        if (total > degree) continue;
        next.push_back({before.function * own.function, total, before.home_dimension + own.home_dimension});
      }
    }
    products = std::move(next);
  }
  return products;
}

Functions nodes_then_bubbles(ensmap_shape shape, int n) {
  const int degree = n - 1;
  std::vector<Triple> nodes = lattice(shape, degree);
  if (is_simplex(shape) || degree == 0) return lagrange_functions(shape, degree, nodes);
  std::erase_if(nodes, [&](const Triple &node) { return home_dimension(shape, node, degree) > 1; });
  Functions result = edge_functions(shape, degree, nodes);
  for (Mode &mode : superlinear_modes(shape, degree)) {
    if (mode.home_dimension > 1) result.push_back(std::move(mode.function));
  }
  return result;
}

constexpr Formulas serendipity = {count, nodes_then_bubbles};

const std::array families = {
    family("serendipity", "Values at nodes on the edges, then the fewest bubbles that complete the degree.",
           serendipity)};
const ensmap_plugin plugin = descriptor(families);

}  // namespace
}  // namespace plugins

const ensmap_plugin *ensmap_plugin_entry() { return &plugins::plugin; }

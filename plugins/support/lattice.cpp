#include "support/lattice.hpp"

#include <algorithm>

namespace plugins {
namespace {

/// The function of one factor that is 1 at a node of a vertex or edge, and 0 at the edge's other nodes. For a
/// vertex it is the linear one.
Polynomial edge_factor(const Simplex &simplex, const Triple &node, int degree) {
  const Functions lambda = simplex.coordinates();
  const std::vector<int> steps = simplex.steps(node, degree);
  std::vector<int> ends;
  for (int k = 0; k <= simplex.dimension; ++k) {
    if (steps[k] > 0) ends.push_back(k);
  }
  if (ends.size() == 1) return lambda[ends[0]];
  const int own = steps[ends[1]];
  const Polynomial along = (1 + lambda[ends[1]] - lambda[ends[0]]) * degree / 2;
  Polynomial result = lambda[ends[0]] * lambda[ends[1]] * (degree * degree) / (own * (degree - own));
  for (int other = 1; other < degree; ++other) {
    if (other != own) result *= (along - other) / (own - other);
  }
  return result;
}

/// The multilinear function of a vertex, at a node.
Quad vertex_weight(ensmap_shape shape, const Triple &vertex, const Triple &node, int degree) {
  Quad weight = 1;
  for (const Simplex &simplex : factors(shape)) {
    const std::vector<int> steps = simplex.steps(vertex, degree);
    weight *=
        static_cast<Quad>(simplex.steps(node, degree)[std::ranges::max_element(steps) - steps.begin()]) /
        degree;
  }
  return weight;
}

/// The integral from -1 of the Legendre polynomial of degree k - 1, along the edge from a to b.
Polynomial edge_mode(const Polynomial &a, const Polynomial &b, int k) {
  return a * b * jacobi<Polynomial>(k - 2, 1, 1, b - a, a + b) * -2 / (k - 1);
}

/// What raises a mode of a given degree, on a part whose coordinates sum to `rest`, towards one more vertex.
Polynomial lift(const Polynomial &rest, const Polynomial &vertex, int degree, int by) {
  return vertex * jacobi<Polynomial>(by - 1, 2 * degree + 1, 2, vertex - rest, vertex + rest);
}

/// Appends the modes of one degree that live on the part with these barycentric coordinates.
void add_modes(const Functions &lambda, int degree, std::vector<Mode> &modes) {
  const int dimension = static_cast<int>(lambda.size()) - 1;
  if (dimension == 1) {
    modes.push_back({edge_mode(lambda[0], lambda[1], degree), degree, 1});
    return;
  }
  const Functions base(lambda.begin(), lambda.end() - 1);
  Polynomial rest;
  for (const Polynomial &coordinate : base) rest += coordinate;
  for (int lower = dimension; lower < degree; ++lower) {
    std::vector<Mode> on_base;
    add_modes(base, lower, on_base);
    const Polynomial raise = lift(rest, lambda.back(), lower, degree - lower);
    for (const Mode &mode : on_base) modes.push_back({mode.function * raise, degree, dimension});
  }
}

}  // namespace

Functions Simplex::coordinates() const {
  Functions lambda = {1};
  for (int k = 0; k < dimension; ++k) {
    lambda.push_back(Polynomial::variable(first_axis + k));
    lambda[0] -= lambda.back();
  }
  return lambda;
}

std::vector<int> Simplex::steps(const Triple &node, int degree) const {
  std::vector<int> result = {degree};
  for (int k = 0; k < dimension; ++k) {
    result.push_back(node[first_axis + k]);
    result[0] -= result.back();
  }
  return result;
}

std::vector<Simplex> factors(ensmap_shape shape) {
  switch (shape) {
    case ENSMAP_SHAPE_TRIANGLE: return {{0, 2}};
    case ENSMAP_SHAPE_QUADRILATERAL: return {{0, 1}, {1, 1}};
    case ENSMAP_SHAPE_TETRAHEDRON: return {{0, 3}};
    case ENSMAP_SHAPE_HEXAHEDRON: return {{0, 1}, {1, 1}, {2, 1}};
    case ENSMAP_SHAPE_WEDGE: return {{0, 2}, {2, 1}};
    default: return {{0, 1}};
  }
}

bool is_simplex(ensmap_shape shape) noexcept {
  return shape == ENSMAP_SHAPE_LINE || shape == ENSMAP_SHAPE_TRIANGLE || shape == ENSMAP_SHAPE_TETRAHEDRON;
}

std::vector<Triple> lattice(ensmap_shape shape, int degree) {
  const std::vector<Simplex> parts = factors(shape);
  const int dimension = parts.back().first_axis + parts.back().dimension;
  std::vector<Triple> nodes;
  for (int k = 0; k <= (dimension > 2 ? degree : 0); ++k) {
    for (int j = 0; j <= (dimension > 1 ? degree : 0); ++j) {
      for (int i = 0; i <= degree; ++i) {
        if (parts[0].steps({i, j, k}, degree)[0] >= 0) nodes.push_back({i, j, k});
      }
    }
  }
  return nodes;
}

int lattice_size(ensmap_shape shape, int degree) noexcept {
  const int n = degree + 1;
  switch (shape) {
    case ENSMAP_SHAPE_TRIANGLE: return n * (n + 1) / 2;
    case ENSMAP_SHAPE_QUADRILATERAL: return n * n;
    case ENSMAP_SHAPE_TETRAHEDRON: return n * (n + 1) * (n + 2) / 6;
    case ENSMAP_SHAPE_HEXAHEDRON: return n * n * n;
    case ENSMAP_SHAPE_WEDGE: return n * n * (n + 1) / 2;
    default: return n;
  }
}

int edge_lattice_size(ensmap_shape shape, int degree) noexcept {
  constexpr std::array<int, 7> edges = {0, 1, 3, 4, 6, 12, 9};
  return lattice_size(shape, 1) + edges[shape] * (degree - 1);
}

int home_dimension(ensmap_shape shape, const Triple &node, int degree) {
  int dimension = 0;
  for (const Simplex &simplex : factors(shape)) {
    dimension += simplex.dimension - static_cast<int>(std::ranges::count(simplex.steps(node, degree), 0));
  }
  return dimension;
}

Functions lagrange_functions(ensmap_shape shape, int degree, const std::vector<Triple> &nodes) {
  Functions result(nodes.size(), 1);
  for (const Simplex &simplex : factors(shape)) {
    const Functions lambda = simplex.coordinates();
    // For each coordinate and step m, the polynomial that is 1 at that step and 0 at those below.
    std::vector<Functions> ladder(lambda.size(), {1});
    for (std::size_t k = 0; k < lambda.size(); ++k) {
      for (int m = 0; m < degree; ++m)
        ladder[k].push_back(ladder[k][m] * ((lambda[k] * degree - m) / (m + 1)));
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const std::vector<int> steps = simplex.steps(nodes[i], degree);
      Polynomial own = 1;
      for (std::size_t k = 0; k < lambda.size(); ++k) own *= ladder[k][steps[k]];
      result[i] *= own;
    }
  }
  return result;
}

Functions edge_functions(ensmap_shape shape, int degree, const std::vector<Triple> &nodes) {
  Functions result(nodes.size(), 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const Simplex &simplex : factors(shape)) result[i] *= edge_factor(simplex, nodes[i], degree);
  }
  for (std::size_t vertex = 0; vertex < nodes.size(); ++vertex) {
    if (home_dimension(shape, nodes[vertex], degree) != 0) continue;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i != vertex) result[vertex] -= result[i] * vertex_weight(shape, nodes[vertex], nodes[i], degree);
    }
  }
  return result;
}

std::vector<Mode> hierarchical_modes(const Simplex &simplex, int degree) {
  const Functions lambda = simplex.coordinates();
  std::vector<Mode> modes;
  for (const Polynomial &coordinate : lambda) modes.push_back({coordinate, 1, 0});
  for (int own = 2; own <= degree; ++own) {
    for (std::size_t count = 2; count <= lambda.size(); ++count) {
      for (unsigned part = 0; part < 1U << lambda.size(); ++part) {
        Functions chosen;
        for (std::size_t k = 0; k < lambda.size(); ++k) {
          if ((part >> k & 1U) != 0) chosen.push_back(lambda[k]);
        }
        if (chosen.size() == count) add_modes(chosen, own, modes);
      }
    }
  }
  return modes;
}

}  // namespace plugins

#pragma once
#include <ensmap/types.h>

#include "support/polynomial.hpp"

namespace plugins {

/// One factor of a shape: a simplex on consecutive axes.
struct Simplex {
  int first_axis = 0;
  int dimension = 1;

  /// Its barycentric coordinates: that of the origin, then one for each axis.
  [[nodiscard]] Functions coordinates() const;
  /// Those of a node, times the degree.
  [[nodiscard]] std::vector<int> steps(const Triple &node, int degree) const;
};

[[nodiscard]] std::vector<Simplex> factors(ensmap_shape shape);
[[nodiscard]] bool is_simplex(ensmap_shape shape) noexcept;

/// The equally spaced nodes of a degree, in steps along the axes, x fastest.
[[nodiscard]] std::vector<Triple> lattice(ensmap_shape shape, int degree);
[[nodiscard]] int lattice_size(ensmap_shape shape, int degree) noexcept;
/// How many of them lie on vertices and edges.
[[nodiscard]] int edge_lattice_size(ensmap_shape shape, int degree) noexcept;
/// The dimension of the vertex, edge, face or interior that a node is inside.
[[nodiscard]] int home_dimension(ensmap_shape shape, const Triple &node, int degree);

/// The Lagrange function of each of these nodes of the lattice.
[[nodiscard]] Functions lagrange_functions(ensmap_shape shape, int degree, const std::vector<Triple> &nodes);

/// Lagrange functions for the nodes on vertices and edges alone, which must all be listed. Each edge's
/// functions fade linearly across the factors that it does not run along.
[[nodiscard]] Functions edge_functions(ensmap_shape shape, int degree, const std::vector<Triple> &nodes);

/// A function of a hierarchical basis.
struct Mode {
  Polynomial function;
  int degree = 1;
  int home_dimension = 0;
};

/// The hierarchical functions of a simplex up to a degree: by degree, then edges, faces and interior.
[[nodiscard]] std::vector<Mode> hierarchical_modes(const Simplex &simplex, int degree);

}  // namespace plugins

// Bases whose parameters are values and derivatives at the vertices.
#include "support/family.hpp"
#include "support/lattice.hpp"

namespace plugins {
namespace {

/// The function with derivative number `order` equal to 1 where x = 0, and its other derivatives below
/// `count` equal to 0 where x = 0 and where x = 1. It is a power of x, times (1 - x)^count, times the start
/// of the Taylor series of that factor's reciprocal.
Polynomial end_function(const Polynomial &x, int order, int count) {
  Polynomial series;
  Polynomial term = 1;
  for (int k = 0; k < count - order; ++k) {
    series += term;
    term *= x * (count + k) / (k + 1);
  }
  for (int k = 1; k <= order; ++k) series *= x / k;
  return series * power(1 - x, count);
}

Functions on_axis(int axis, int n) {
  const Polynomial x = Polynomial::variable(axis);
  Functions result(n);
  for (int order = 0; order < n / 2; ++order) {
    result[order] = end_function(x, order, n / 2);
    result[n / 2 + order] = end_function(1 - x, order, n / 2) * (order % 2 == 0 ? 1 : -1);
  }
  return result;
}

int even_on_lines(ensmap_shape shape, int n) { return n % 2 == 0 ? on_lines(shape, n) : 0; }

Functions end_by_end(ensmap_shape /*shape*/, int n) { return on_axis(0, n); }

Functions values_first(ensmap_shape /*shape*/, int n) {
  const Functions cubic = on_axis(0, n);
  return {cubic[0], cubic[2], cubic[1], cubic[3]};
}

int cubic_on_boxes(ensmap_shape shape, int n) {
  if (n != 4) return 0;
  if (shape == ENSMAP_SHAPE_QUADRILATERAL) return 12;
  return shape == ENSMAP_SHAPE_HEXAHEDRON ? 32 : on_lines(shape, n);
}

/// Each edge has the cubic Hermite functions, which fade linearly across the element.
Functions without_cross_derivatives(ensmap_shape shape, int n) {
  const std::vector<Simplex> axes = factors(shape);
  const int dimension = static_cast<int>(axes.size());
  Functions result;
  for (const Triple &vertex : lattice(shape, 1)) {
    Functions own(dimension + 1);
    for (int axis = 0; axis < dimension; ++axis) {
      Polynomial fade = 1;
      for (int other = 0; other < dimension; ++other) {
        if (other != axis) fade *= axes[other].coordinates()[vertex[other]];
      }
      const Functions cubic = on_axis(axis, n);
      const std::size_t end = vertex[axis];
      own[0] += fade * cubic[2 * end];
      if (axis > 0) own[0] -= fade * axes[axis].coordinates()[end];
      own[axis + 1] = fade * cubic[2 * end + 1];
    }
    result.insert(result.end(), own.begin(), own.end());
  }
  return result;
}

int cubic_on_triangles(ensmap_shape shape, int n) {
  return shape == ENSMAP_SHAPE_TRIANGLE && n == 4 ? 10 : 0;
}
int cubic_on_tetrahedra(ensmap_shape shape, int n) {
  return shape == ENSMAP_SHAPE_TETRAHEDRON && n == 4 ? 20 : 0;
}

/// The value and gradient at each vertex, then the value at the centre of each triangle.
Functions simplex_cubics(ensmap_shape shape, int /*n*/) {
  const Functions lambda = factors(shape)[0].coordinates();
  const int count = static_cast<int>(lambda.size());
  Functions result;
  for (int i = 0; i < count; ++i) {
    Polynomial value = lambda[i] * lambda[i] * (3 - 2 * lambda[i]);
    Functions slopes(count);  // Along the edge to each other vertex.
    for (int j = 0; j < count; ++j) {
      if (j == i) continue;
      const Polynomial bubbles = lambda[i] * lambda[j] * (1 - lambda[i] - lambda[j]);
      slopes[j] = lambda[i] * lambda[i] * lambda[j] - bubbles;
      value -= 7 * bubbles / 2;
    }
    Polynomial all_slopes;
    for (const Polynomial &slope : slopes) all_slopes += slope;
    result.push_back(value);
    // Of the edges from a vertex, only one gains in a coordinate that is 0 there; all lose in one that is 1.
    for (int axis = 1; axis < count; ++axis) result.push_back(axis == i ? 0 - all_slopes : slopes[axis]);
  }
  if (count == 3) result.push_back(27 * lambda[0] * lambda[1] * lambda[2]);
  if (count == 4) {
    for (const auto &[a, b, c] : {Triple{0, 2, 3}, {0, 1, 3}, {0, 1, 2}, {1, 2, 3}}) {
      result.push_back(27 * lambda[a] * lambda[b] * lambda[c]);
    }
  }
  return result;
}

constexpr Formulas hermite = {even_on_lines, end_by_end};
constexpr Formulas fieldml = {cubic_on_lines, values_first};
constexpr Formulas serendipity = {cubic_on_boxes, without_cross_derivatives};
constexpr Formulas triangle = {cubic_on_triangles, simplex_cubics};
constexpr Formulas tetrahedron = {cubic_on_tetrahedra, simplex_cubics};

const std::array families = {
    family("Hermite", "Value and derivatives at 0, then at 1.", hermite),
    family("FieldML-Hermite", "Both values, then both derivatives.", fieldml),
    family("Hermite-serendipity", "Value and gradient at each vertex.", serendipity),
    family("Hermite-triangle", "Value and gradient at each vertex, then the centre's value.", triangle),
    family("Hermite-tetrahedron", "Value and gradient at each vertex, then each face centre's value.",
           tetrahedron)};
const ensmap_plugin plugin = descriptor(families);

}  // namespace
}  // namespace plugins

const ensmap_plugin *ensmap_plugin_entry() { return &plugins::plugin; }

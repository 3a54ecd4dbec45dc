#include "polynomial/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ensmap {
namespace {

/// The Jacobi polynomial of degree n for the weight (1 - t)^a (1 + t)^b on [-1, 1].
Wide jacobi(int n, int a, int b, Wide t) {
  Wide before = 1;
  Wide value = ((a + b + 2) * t + a - b) / 2;
  for (int k = 2; k <= n; ++k) {
    const Wide s = 2 * k + a + b;
    const Wide next =
        (s - 1) * (s * (s - 2) * t + a * a - b * b) * value - 2 * s * (k + a - 1) * (k + b - 1) * before;
    before = value;
    value = next / (2 * (s - 2) * k * (k + a + b));
  }
  return n == 0 ? 1 : value;
}

Wide jacobi_slope(int n, int a, int b, Wide t) {
  return jacobi(n - 1, a + 1, b + 1, t) * (n + a + b + 1) / 2;
}

/// Ascending; by Newton's method, with the roots already found divided out.
std::vector<Wide> jacobi_roots(int n, int a, int b) {
  constexpr double last_step = 1e-14;  // On [-1, 1]; the next, about its square, would change nothing.
  std::vector<Wide> roots;
  for (int k = 0; k < n; ++k) {
    Wide t = -std::cos(std::numbers::pi * (2 * k + 1) / (2 * n));
    if (k > 0) t = (t + roots.back()) / 2;
    for (int iteration = 0; iteration < 100; ++iteration) {
      Wide found = 0;
      for (const Wide root : roots) found += 1 / (t - root);
      const Wide value = jacobi(n, a, b, t);
      const Wide step = value / (jacobi_slope(n, a, b, t) - found * value);
      t -= step;
      if (std::abs(step) < last_step) break;
    }
    roots.push_back(t);
  }
  return roots;
}

struct WeightedNode {
  WidePoint x{};
  Wide weight = 1;
};

/// Extends a rule by one axis. The `inner` axes before it belong to the same simplex, and shrink along it.
std::vector<WeightedNode> extend(const std::vector<WeightedNode> &rule, int axis, int inner, int points) {
  std::vector<WeightedNode> result;
  for (const Wide t : jacobi_roots(points, inner, 0)) {
    const Wide slope = jacobi_slope(points, inner, 0, t);
    for (WeightedNode node : rule) {
      for (int k = axis - inner; k < axis; ++k) node.x[k] *= (1 - t) / 2;
      node.x[axis] = (1 + t) / 2;
      node.weight /= (1 - t * t) * slope * slope;
      result.push_back(node);
    }
  }
  return result;
}

/// The degree + 1 Gauss-Lobatto points of [0, 1].
std::vector<Wide> lobatto_points(int degree) {
  if (degree == 0) return {0.5};
  const std::vector<Wide> roots = jacobi_roots(degree - 1, 1, 1);
  std::vector<Wide> points = {0};
  for (int k = 0; k < degree - 1; ++k) points.push_back(0.5L + (roots[k] - roots[degree - 2 - k]) / 4);
  points.push_back(1);
  return points;
}

/// The barycentric coordinates of the node with these exponents, by Isaac's recursive rule: a weighted mean
/// of the nodes that the faces have when one exponent is left out. lines[n] holds the points of degree n.
std::vector<Wide> recursive_node(const std::vector<int> &e, const std::vector<std::vector<Wide>> &lines) {
  if (e.size() == 1) return {1};
  int degree = 0;
  for (const int exponent : e) degree += exponent;
  std::vector<Wide> node(e.size());
  Wide total = 0;
  for (Index omitted = 0; omitted < length(e); ++omitted) {
    const Wide weight = lines[degree][degree - e[omitted]];
    std::vector<int> rest = e;
    rest.erase(rest.begin() + omitted);
    const std::vector<Wide> on_face = recursive_node(rest, lines);
    for (Index k = 0; k < length(rest); ++k) node[k < omitted ? k : k + 1] += weight * on_face[k];
    total += weight;
  }
  for (Wide &coordinate : node) coordinate /= total;
  return node;
}

}  // namespace

Quadrature gauss_rule(const BernsteinSpace &domain, int points) {
  std::vector<WeightedNode> nodes(1);
  for (int factor = 0, axis = 0; factor < domain.factors; ++factor) {
    for (int inner = 0; inner < domain.dimension[factor]; ++inner)
      nodes = extend(nodes, axis++, inner, points);
  }
  Quadrature rule;
  for (const auto &[x, weight] : nodes) {
    rule.points.push_back({static_cast<double>(x[0]), static_cast<double>(x[1]), static_cast<double>(x[2])});
    rule.weights.push_back(static_cast<double>(weight));
  }
  return rule;
}

std::vector<WidePoint> lobatto_nodes(const BernsteinSpace &space) {
  std::vector<std::vector<Wide>> lines;
  for (int degree = 0; degree <= space.highest_degree(); ++degree) lines.push_back(lobatto_points(degree));
  std::vector<WidePoint> nodes;
  for (const Orders &e : exponents(space)) {
    WidePoint &node = nodes.emplace_back();
    for (int factor = 0, axis = 0; factor < space.factors; axis += space.dimension[factor++]) {
      const int dimension = space.dimension[factor];
      if (dimension == 1) {
        node[axis] = lines[space.degree[factor]][e[axis]];
        continue;
      }
      std::vector<int> own(dimension + 1, space.degree[factor]);
      for (int k = 0; k < dimension; ++k) {
        own[k] = e[axis + k];
        own[dimension] -= own[k];
      }
      std::copy_n(recursive_node(own, lines).begin(), dimension, node.begin() + axis);
    }
  }
  return nodes;
}

}  // namespace ensmap

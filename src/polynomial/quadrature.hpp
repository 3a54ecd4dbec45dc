#pragma once
#include "polynomial/bernstein.hpp"

namespace ensmap {

/// Points and weights on a reference element; the weights sum to its measure.
struct Quadrature {
  std::vector<Point> points;
  std::vector<double> weights;
};

/// The Gauss rule with this many points along each direction, the first fastest (collapsed Gauss-Jacobi on
/// simplices). It is exact to degree 2 points - 1 on each factor. The degrees of `domain` are ignored.
[[nodiscard]] Quadrature gauss_rule(const BernsteinSpace &domain, int points);

/// One node for each function of the space, in the order of exponents(), good for interpolation at any
/// degree: Gauss-Lobatto points on every edge, with the symmetries of the element, and on each face the
/// nodes of that face's own space. The centre along a factor of degree 0.
[[nodiscard]] std::vector<std::array<Wide, 3>> lobatto_nodes(const BernsteinSpace &space);

}  // namespace ensmap

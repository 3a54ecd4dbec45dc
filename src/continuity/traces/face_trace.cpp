#include "continuity/traces/face_trace.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "continuity/traces/part_restriction.hpp"
#include "core/tolerances.hpp"

namespace ensmap {
namespace {

/// A linear functional on Bernstein coefficients: the weight of each exponent tuple.
using Functional = std::map<Orders, double>;

/// Given a functional on the coefficients of the derivative of a polynomial of `space`, the same functional
/// on the polynomial's own coefficients.
Functional before_derivative(const Functional &after, const BernsteinSpace &space, const Point &direction) {
  const bool lowers = factor_of_direction(space, direction) >= 0;
  Functional before;
  for (const auto &[powers, weight] : after) {
    for (int axis = 0; axis < space.variables(); ++axis) {
      const int factor = factor_of_axis(space, axis);
      const int degree = space.degree[factor];
      if (direction[axis] == 0 || degree == 0) continue;
      const auto difference = [&](Orders at, double times) {
        before[at] -= weight * direction[axis] * times;
        ++at[axis];
        before[at] += weight * direction[axis] * times;
      };
      if (lowers) {
        difference(powers, degree);
        continue;
      }
      // The derivative is raised back to the full degree, so that the factors' parts can be added.
      int rest = degree;
      for (int other = 0; other < space.variables(); ++other) {
        if (factor_of_axis(space, other) != factor || powers[other] == 0) continue;
        Orders lower = powers;
        --lower[other];
        difference(lower, powers[other]);
        rest -= powers[other];
      }
      if (rest > 0) difference(powers, rest);
    }
  }
  return before;
}

}  // namespace

FaceTrace face_trace(const Basis &basis, int face, std::span<const Point> directions) {
  std::vector<BernsteinSpace> spaces = {basis.space()};
  for (const Point &direction : directions) {
    BernsteinSpace next = spaces.back();
    const int factor = factor_of_direction(next, direction);
    if (factor >= 0 && next.degree[factor] > 0) --next.degree[factor];
    spaces.push_back(next);
  }
  std::map<Orders, Index> place;
  for (const Orders &powers : exponents(basis.space())) place.emplace(powers, length(place));

  const Part &part = reference(basis.shape()).faces()[face];
  const Matrix<double> &table = basis.bernstein();
  FaceTrace trace{restricted(spaces.back(), part), {}};
  trace.coefficients = Matrix<double>(trace.space.size(), basis.size());
  Index row = 0;
  for (const Orders &powers : exponents(trace.space)) {
    Functional functional = {{lifted(powers, spaces.back(), part), 1}};
    for (std::size_t k = directions.size(); k-- > 0;)
      functional = before_derivative(functional, spaces[k], directions[k]);
    std::vector<double> terms(basis.size(), 0);
    const std::span<double> sums = trace.coefficients.row(row++);
    for (const auto &[at, weight] : functional) {
      const Index column = place.at(at);
      for (Index f = 0; f < basis.size(); ++f) {
        sums[f] += weight * table(f, column);
        terms[f] += std::abs(weight * table(f, column));
      }
    }
    for (Index f = 0; f < basis.size(); ++f)
      sums[f] = std::abs(sums[f]) <= cancellation * terms[f] ? 0 : sums[f];
  }
  return trace;
}

}  // namespace ensmap

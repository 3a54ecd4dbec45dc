#include "polynomial/monomial.hpp"

#include <algorithm>
#include <cmath>

#include "polynomial/binomial.hpp"

namespace ensmap {
namespace {

// The monomial with exponents e is Σ over f of C(f_x, e_x) C(f_y, e_y) C(f_z, e_z) B(f) / weight(e), so the
// change of basis is a scaling and then Pascal's triangle along each axis.

std::vector<Quad> pascal_weights(const BernsteinSpace &space) {
  std::vector<Quad> weights;
  for (const Orders &e : exponents(space)) {
    Quad &product = weights.emplace_back(1);
    for (int factor = 0, axis = 0; factor < space.factors; axis += space.dimension[factor++]) {
      Orders own{};
      std::copy_n(e.begin() + axis, space.dimension[factor], own.begin());
      product *= multinomial(space.degree[factor], own);
    }
  }
  return weights;
}

/// The additions of the triangle, in order: each to one coefficient, from another.
std::vector<std::pair<Index, Index>> pascal_steps(const BernsteinSpace &space) {
  const std::vector<Orders> all = exponents(space);
  std::vector<std::pair<Index, Index>> steps;
  for (int axis = 0; axis < space.variables(); ++axis) {
    for (int pass = 1; pass <= space.highest_degree(); ++pass) {
      for (Index i = length(all); i-- > 0;) {
        Orders below = all[i];
        if (below[axis]-- >= pass) steps.emplace_back(i, position_in(all, below));
      }
    }
  }
  return steps;
}

}  // namespace

Index position_in(std::span<const Orders> all, const Orders &e) noexcept {
  const auto slowest_first = [](const Orders &tuple) { return Orders{tuple[2], tuple[1], tuple[0]}; };
  const auto found = std::ranges::lower_bound(all, slowest_first(e), {}, slowest_first);
  return found != all.end() && *found == e ? found - all.begin() : -1;
}

void monomial_to_bernstein(const BernsteinSpace &space, Matrix<Quad> &rows) {
  const std::vector<Quad> weights = pascal_weights(space);
  const auto steps = pascal_steps(space);
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index j = 0; j < rows.columns(); ++j) rows(i, j) /= weights[j];
    for (const auto &[to, from] : steps) rows(i, to) += rows(i, from);
  }
}

Matrix<Quad> bernstein_to_monomial(const BernsteinSpace &space, const Matrix<Wide> &rows) {
  const std::vector<Quad> weights = pascal_weights(space);
  const auto steps = pascal_steps(space);
  Matrix<Quad> result(rows);
  std::vector<Wide> noise(rows.columns());
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index j = 0; j < rows.columns(); ++j) {
      noise[j] = 4 * std::numeric_limits<Wide>::epsilon() * std::abs(rows(i, j));
    }
    for (const auto &[to, from] : steps) noise[to] += noise[from];
    for (const auto &[to, from] : steps) result(i, to) -= result(i, from);
    for (Index j = 0; j < rows.columns(); ++j) {
      result(i, j) = magnitude(result(i, j)) <= noise[j] ? 0 : result(i, j) * weights[j];
    }
  }
  return result;
}

}  // namespace ensmap

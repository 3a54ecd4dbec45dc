#include "polynomial/bernstein.hpp"

#include <algorithm>

#include "core/containers/scratch.hpp"
#include "polynomial/binomial.hpp"

namespace ensmap {
namespace {

/// Calls visit(e) for the exponents of one simplex, in order.
template <class Visit>
void for_each_exponent(int dimension, int degree, const Visit &visit) {
  for (int k = 0; k <= (dimension > 2 ? degree : 0); ++k) {
    for (int j = 0; j <= (dimension > 1 ? degree - k : 0); ++j) {
      for (int i = 0; i <= degree - k - j; ++i) visit(Orders{i, j, k});
    }
  }
}

/// Replaces the first `filled` values by their products with one partial derivative of each function of a
/// simplex, and returns the new count. A derivative along x is a difference of functions of one degree less:
/// d/dx B(n, e) = n (B(n - 1, e - x) - B(n - 1, e)).
template <class Real>
Index multiply_by_simplex(int dimension, int degree, const Real *point, const int *derivative,
                          std::span<Real> values, Index filled) {
  Orders orders{};
  std::copy_n(derivative, dimension, orders.begin());
  const int lower = degree - orders[0] - orders[1] - orders[2];
  Real scale = 1;
  for (int n = degree; n > std::max(lower, 0); --n) scale *= n;
  std::array<Real, 4> barycentric{};
  std::copy_n(point, dimension, barycentric.begin());
  barycentric[3] = 1 - barycentric[0] - barycentric[1] - barycentric[2];
  Scratch<std::array<Real, 4>, max_degree + 1> scratch(std::max(lower, 0) + 1);
  const std::span powers = scratch.values();
  powers[0].fill(1);
  for (int n = 1; n <= lower; ++n) {
    for (int i = 0; i < 4; ++i) powers[n][i] = powers[n - 1][i] * barycentric[i];
  }

  const auto lower_function = [&](const Orders &e) -> Real {
    const int rest = lower - e[0] - e[1] - e[2];
    if (rest < 0) return 0;
    return static_cast<Real>(multinomial(lower, e)) * powers[e[0]][0] * powers[e[1]][1] * powers[e[2]][2] *
           powers[rest][3];
  };
  const auto function = [&](const Orders &e) {
    if (orders == Orders{}) return lower_function(e);
    Real sum = 0;
    for (int c = 0; c <= std::min(orders[2], e[2]); ++c) {
      for (int b = 0; b <= std::min(orders[1], e[1]); ++b) {
        for (int a = 0; a <= std::min(orders[0], e[0]); ++a) {
          const auto ways =
              static_cast<Real>(binomial(orders[0], a) * binomial(orders[1], b) * binomial(orders[2], c));
          const bool odd = (orders[0] + orders[1] + orders[2] - a - b - c) % 2 != 0;
          sum += (odd ? -ways : ways) * lower_function({e[0] - a, e[1] - b, e[2] - c});
        }
      }
    }
    return scale * sum;
  };

  // The first block is the source of the others, so it is scaled last.
  Index next = filled;
  for_each_exponent(dimension, degree, [&](const Orders &e) {
    if (e == Orders{}) return;
    const Real value = function(e);
    for (Index i = 0; i < filled; ++i) values[next++] = values[i] * value;
  });
  const Real first = function({});
  for (Index i = 0; i < filled; ++i) values[i] *= first;
  return next;
}

Matrix<Wide> simplex_elevation(int dimension, int from, int to) {
  const std::vector<Orders> rows = exponents({1, {dimension}, {from}});
  const std::vector<Orders> columns = exponents({1, {dimension}, {to}});
  Matrix<Wide> result(length(rows), length(columns));
  for (Index i = 0; i < result.rows(); ++i) {
    for (Index j = 0; j < result.columns(); ++j) {
      const Orders &a = rows[i];
      const Orders &b = columns[j];
      result(i, j) = multinomial(from, a) * multinomial(to - from, {b[0] - a[0], b[1] - a[1], b[2] - a[2]}) /
                     multinomial(to, b);
    }
  }
  return result;
}

}  // namespace

int BernsteinSpace::highest_degree() const noexcept { return std::ranges::max(degree); }

int BernsteinSpace::factor_size(int factor) const noexcept {
  int count = 1;
  for (int k = 1; k <= dimension[factor]; ++k) count = count * (degree[factor] + k) / k;
  return count;
}

int BernsteinSpace::size() const noexcept { return factor_size(0) * factor_size(1) * factor_size(2); }

std::vector<Orders> exponents(const BernsteinSpace &space) {
  std::vector<Orders> all(1);
  for (int factor = 0, axis = 0; factor < space.factors; axis += space.dimension[factor++]) {
    std::vector<Orders> product;
    product.reserve(all.size() * space.factor_size(factor));
    for_each_exponent(space.dimension[factor], space.degree[factor], [&](const Orders &own) {
      for (Orders e : all) {
        std::copy_n(own.begin(), space.dimension[factor], e.begin() + axis);
        product.push_back(e);
      }
    });
    all = std::move(product);
  }
  return all;
}

template <class Real>
void bernstein_values(const BernsteinSpace &space, const std::array<Real, 3> &point, const Orders &derivative,
                      std::span<Real> values) {
  values[0] = 1;
  for (int axis = space.variables(); axis < 3; ++axis) {
    if (derivative[axis] != 0) values[0] = 0;
  }
  Index filled = 1;
  for (int factor = 0, axis = 0; factor < space.factors; axis += space.dimension[factor++]) {
    filled = multiply_by_simplex(space.dimension[factor], space.degree[factor], &point[axis],
                                 &derivative[axis], values, filled);
  }
}

template void bernstein_values(const BernsteinSpace &, const std::array<double, 3> &, const Orders &,
                               std::span<double>);
template void bernstein_values(const BernsteinSpace &, const std::array<Wide, 3> &, const Orders &,
                               std::span<Wide>);

Matrix<Wide> elevation(const BernsteinSpace &from, const BernsteinSpace &to) {
  Matrix<Wide> result = Matrix<Wide>::identity(1);
  for (int factor = 0; factor < from.factors; ++factor) {
    result = tensor_product(
        result, simplex_elevation(from.dimension[factor], from.degree[factor], to.degree[factor]));
  }
  return result;
}

}  // namespace ensmap

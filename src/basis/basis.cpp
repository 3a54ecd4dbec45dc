#include "basis/basis.hpp"

#include <algorithm>

#include "core/containers/scratch.hpp"
#include "core/error.hpp"
#include "linalg/dense/echelon.hpp"
#include "linalg/dense/largest.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

Matrix<Wide> lobatto_table(const BernsteinSpace &simplex) {
  const std::vector<std::array<Wide, 3>> nodes = lobatto_nodes(simplex);
  Matrix<Wide> values(length(nodes), length(nodes));
  for (Index i = 0; i < length(nodes); ++i) bernstein_values(simplex, nodes[i], {}, values.row(i));
  const auto inverse = solve(values, Matrix<Wide>::identity(length(nodes)));
  if (!inverse)
    fail(ENSMAP_ERROR_INTERNAL, "the Lobatto nodes of degree ", simplex.degree[0], " are singular.");
  Matrix<Wide> table = transposed(*inverse);

  // A function vanishes on each face that its node is not on.
  const std::vector<Orders> all = exponents(simplex);
  const auto support = [&](const Orders &e) {
    unsigned mask = e[0] + e[1] + e[2] < simplex.degree[0] ? 8 : 0;
    for (int k = 0; k < 3; ++k) mask |= e[k] > 0 ? 1U << k : 0;
    return mask;
  };
  for (Index i = 0; i < table.rows(); ++i) {
    for (Index j = 0; j < table.columns(); ++j) {
      if ((support(all[i]) & ~support(all[j])) != 0) table(i, j) = 0;
    }
  }
  return table;
}

template <class MakeTable>
BasisPointer product_basis(Shape shape, const BernsteinSpace &space, const char *family, MakeTable table) {
  std::vector<BasisFactor> factors;
  std::string name;
  for (int factor = 0; factor < space.factors; ++factor) {
    const BernsteinSpace simplex = {1, {space.dimension[factor]}, {space.degree[factor]}};
    factors.push_back({simplex, table(simplex)});
    name += cat(factor > 0 ? ", " : "", family, "-", space.degree[factor] + 1);
  }
  return std::make_shared<const Basis>(shape, std::move(name), std::move(factors));
}

/// Continuity divides one function by another, and the quotient must be a double.
void check_scales(const std::vector<BasisFactor> &factors, std::string_view name) {
  constexpr double limit = 1e120;  // Beside 1: its square leaves a double room for the weights.
  Wide least = 1;
  Wide most = 1;
  for (const BasisFactor &factor : factors) {
    Wide low = 1;
    Wide high = 1;
    for (Index i = 0; i < factor.table.rows(); ++i) {
      const Wide size = largest(factor.table.row(i));
      if (size > 0) low = std::min(low, size);
      high = std::max(high, size);
    }
    least *= low;
    most *= high;
  }
  if (least * limit >= 1 && most <= limit) return;
  fail(ENSMAP_ERROR_LIMIT, "the basis \"", name, "\" has a function whose size is beyond the limits of ",
       1 / limit, " and ", limit, ". Scale it.");
}

}  // namespace

Basis::Basis(Shape shape, std::string name, std::vector<BasisFactor> factors)
    : shape_(shape), name_(std::move(name)), factors_(std::move(factors)) {
  check_scales(factors_, name_);
  for (const BasisFactor &factor : factors_) {
    for (int k = 0; k < factor.space.factors; ++k) {
      space_.dimension[space_.factors] = factor.space.dimension[k];
      space_.degree[space_.factors++] = factor.space.degree[k];
    }
    size_ *= static_cast<int>(factor.table.rows());
  }
}

const Matrix<double> &Basis::bernstein() const {
  return bernstein_.get([&] {
    Matrix<double> product = Matrix<double>::identity(1);
    for (const BasisFactor &factor : factors_)
      product = tensor_product(product, Matrix<double>(factor.table));
    return product;
  });
}

template <class Real>
void Basis::evaluate(const std::array<Real, 3> &xi, const Orders &derivative, std::span<Real> values) const {
  values[0] = 1;
  for (int axis = space_.variables(); axis < 3; ++axis) {
    if (derivative[axis] != 0) values[0] = 0;
  }
  Index filled = 1;
  int axis = 0;
  for (const BasisFactor &factor : factors_) {
    std::array<Wide, 3> point{};
    Orders orders{};
    for (int k = 0; k < factor.space.variables(); ++k, ++axis) {
      point[k] = xi[axis];
      orders[k] = derivative[axis];
    }
    Scratch<Wide> scratch(factor.table.columns());
    const std::span<Wide> bernstein = scratch.values();
    bernstein_values(factor.space, point, orders, bernstein);
    // The first block is the source of the others, so it is scaled last.
    for (Index row = factor.table.rows(); row-- > 0;) {
      Wide sum = 0;
      for (Index j = 0; j < length(bernstein); ++j) sum += factor.table(row, j) * bernstein[j];
      for (Index i = 0; i < filled; ++i) values[row * filled + i] = values[i] * static_cast<Real>(sum);
    }
    filled *= factor.table.rows();
  }
}

template void Basis::evaluate(const std::array<double, 3> &, const Orders &, std::span<double>) const;
template void Basis::evaluate(const std::array<Wide, 3> &, const Orders &, std::span<Wide>) const;

BasisPointer bernstein_basis(Shape shape, const BernsteinSpace &space) {
  return product_basis(shape, space, "Bezier",
                       [](const BernsteinSpace &simplex) { return Matrix<Wide>::identity(simplex.size()); });
}

BasisPointer lobatto_basis(Shape shape, const BernsteinSpace &space) {
  return product_basis(shape, space, "Lobatto-Lagrange", lobatto_table);
}

}  // namespace ensmap

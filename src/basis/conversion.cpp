#include "basis/conversion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "basis/monomial_table.hpp"
#include "core/error.hpp"
#include "core/settings.hpp"
#include "linalg/dense/largest.hpp"
#include "linalg/dense/spectral.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

Wide dot(std::span<const Wide> a, std::span<const Wide> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), Wide{0});
}

/// Makes exact the zeros that solving for a table has blurred.
void clean_rows(Matrix<Wide> &table, Wide tolerance) {
  for (Index i = 0; i < table.rows(); ++i) {
    const Wide noise = tolerance * largest(table.row(i));
    std::ranges::replace_if(
        table.row(i), [&](Wide entry) { return std::abs(entry) <= noise; }, 0);
  }
}

/// The whole basis as one table.
BasisFactor merged(const Basis &basis) {
  if (std::max(basis.size(), basis.space().size()) > 2 * max_table_functions) {
    fail(ENSMAP_ERROR_LIMIT, "\"", basis.name(), "\" would have to be one table of ", basis.size(), " by ",
         basis.space().size(), ", but the limit is ", 2 * max_table_functions, " either way.");
  }
  Matrix<Wide> product = Matrix<Wide>::identity(1);
  for (const BasisFactor &factor : basis.factors()) product = tensor_product(product, factor.table);
  return {basis.space(), std::move(product)};
}

BasisFactor elevated(const BasisFactor &factor, const BernsteinSpace &space) {
  return {space, factor.space == space ? factor.table : factor.table * elevation(factor.space, space)};
}

/// A row of numbers for each function, whose dot products are the functions' inner products.
Matrix<Wide> coordinates(const BasisFactor &factor, ensmap_inner_product inner_product) {
  if (inner_product == ENSMAP_INNER_PRODUCT_MONOMIAL) return Matrix<Wide>(monomial_form(factor).coefficients);
  const Quadrature rule = gauss_rule(factor.space, factor.space.highest_degree() + 1);
  Matrix<Wide> samples(length(rule.points), factor.space.size());
  for (Index q = 0; q < samples.rows(); ++q) {
    const auto [x, y, z] = rule.points[q];
    bernstein_values<Wide>(factor.space, {x, y, z}, {}, samples.row(q));
    for (Wide &value : samples.row(q)) value *= std::sqrt(Wide{rule.weights[q]});
  }
  return factor.table * transposed(samples);
}

/// Independent rows R as orthonormal ones: unit = mixing R.
struct Orthonormal {
  Matrix<Wide> unit;
  Matrix<Wide> mixing;
};

/// Gram-Schmidt, twice over so that the result is orthogonal however ill conditioned the rows are.
Orthonormal orthonormalised(Matrix<Wide> rows) {
  Matrix<Wide> mixing = Matrix<Wide>::identity(rows.rows());
  for (Index i = 0; i < rows.rows(); ++i) {
    if (i % 64 == 63)
      report_progress("orthogonalising", static_cast<double>(i) / static_cast<double>(rows.rows()));
    for (Index pass = 0; pass < 2 * i; ++pass) {
      const Index k = pass % i;
      const Wide share = dot(rows.row(i), rows.row(k));
      for (Index j = 0; j < rows.columns(); ++j) rows(i, j) -= share * rows(k, j);
      for (Index j = 0; j <= k; ++j) mixing(i, j) -= share * mixing(k, j);
    }
    const Wide norm = std::sqrt(dot(rows.row(i), rows.row(i)));
    for (Wide &entry : rows.row(i)) entry /= norm;
    for (Wide &entry : mixing.row(i)) entry /= norm;
  }
  return {std::move(rows), std::move(mixing)};
}

/// W with from = W to, if there is one. Both are in the same space.
std::optional<Matrix<Wide>> exact_weights(const Matrix<Wide> &from, Matrix<Wide> to) {
  const std::vector<Wide> scales = scale_rows(to);
  const auto solution = solve(transposed(to), transposed(from));
  if (!solution) return std::nullopt;
  Matrix<Wide> weights = transposed(*solution);
  const Matrix<Wide> rebuilt = to.rows() == to.columns() ? from : weights * to;
  for (Index i = 0; i < from.rows(); ++i) {
    const Wide size = largest(from.row(i));
    for (Index j = 0; j < from.columns(); ++j) {
      if (std::abs(rebuilt(i, j) - from(i, j)) > span_tolerance * size) return std::nullopt;
    }
    for (Index k = 0; k < to.rows(); ++k) {
      weights(i, k) = std::abs(weights(i, k)) <= wide_rounding * size ? 0 : weights(i, k) / scales[k];
    }
  }
  return weights;
}

/// Appends the conversion of one factor.
void convert_factor(const BasisFactor &from, const BasisFactor &to, ensmap_inner_product inner_product,
                    Conversion &result) {
  BernsteinSpace common = to.space;
  for (int k = 0; k < common.factors; ++k)
    common.degree[k] = std::max(from.space.degree[k], to.space.degree[k]);
  const BasisFactor old_functions = elevated(from, common);
  const BasisFactor new_functions = elevated(to, common);
  if (const auto weights = exact_weights(old_functions.table, new_functions.table)) {
    result.factors.push_back(transposed(*weights));
    return;
  }
  const Matrix<Wide> old_rows = coordinates(old_functions, inner_product);
  const Orthonormal target = orthonormalised(coordinates(new_functions, inner_product));
  Matrix<Wide> shares = old_rows * transposed(target.unit);
  Matrix<Wide> missed = shares * target.unit;
  Wide worst = std::numeric_limits<double>::epsilon();  // Never 0, which means exact.
  for (Index i = 0; i < old_rows.rows(); ++i) {
    for (Index j = 0; j < old_rows.columns(); ++j) missed(i, j) -= old_rows(i, j);
    worst =
        std::max(worst, std::sqrt(dot(missed.row(i), missed.row(i)) / dot(old_rows.row(i), old_rows.row(i))));
  }
  result.factors.push_back(transposed(shares * target.mixing));
  // The share of its squared norm that a product keeps is the product of its factors' shares.
  const Wide before = result.error;
  result.error = static_cast<double>(
      std::min<Wide>(std::sqrt(before * before + worst * worst * (1 - before * before)), 1));
}

double largest_singular_value(const Matrix<Wide> &a) {
  return std::sqrt(eigenvalues(Matrix<double>(a * transposed(a))).back());
}

}  // namespace

Matrix<Wide> Conversion::matrix() const {
  Matrix<Wide> product = Matrix<Wide>::identity(1);
  for (const Matrix<Wide> &factor : factors) product = tensor_product(product, factor);
  return product;
}

Conversion conversion(const Basis &from, const Basis &to, ensmap_inner_product inner_product) {
  if (from.space().variables() != to.space().variables()) {
    fail(ENSMAP_ERROR_VALUE, "\"", from.name(), "\" is on a ", reference(from.shape()).name, " and \"",
         to.name(), "\" on a ", reference(to.shape()).name, ", but both must have the same dimension.");
  }
  Conversion result;
  const auto dimensions = [](const BasisFactor &factor) { return factor.space.dimension; };
  if (std::ranges::equal(from.factors(), to.factors(), {}, dimensions, dimensions)) {
    for (Index k = 0; k < length(from.factors()); ++k) {
      convert_factor(from.factors()[k], to.factors()[k], inner_product, result);
    }
  } else if (from.shape() == to.shape()) {
    convert_factor(merged(from), merged(to), inner_product, result);
  } else {
    convert_factor(bernstein_form(monomial_form(merged(from)), to.shape(), cat("\"", from.name(), "\"")),
                   merged(to), inner_product, result);
  }
  return result;
}

BasisPointer dual_basis(const Basis &basis, ensmap_inner_product inner_product) {
  std::vector<BasisFactor> factors;
  for (const BasisFactor &factor : basis.factors()) {
    // The inverse of the Gram matrix is mixingᵀ mixing.
    const Matrix<Wide> mixing = orthonormalised(coordinates(factor, inner_product)).mixing;
    factors.push_back({factor.space, transposed(mixing) * (mixing * factor.table)});
    clean_rows(factors.back().table, wide_rounding);
  }
  return std::make_shared<const Basis>(basis.shape(), cat("dual of ", basis.name()), std::move(factors));
}

BasisPointer nodal_basis(const Basis &basis, std::span<const PointValue> nodes) {
  if (basis.size() > max_table_functions) {
    fail(ENSMAP_ERROR_LIMIT, "the basis has ", basis.size(), " functions, but the limit is ",
         max_table_functions, ".");
  }
  // A complete space is taken in Bernstein form, which is well conditioned whatever the caller's basis is.
  const BasisPointer complete =
      basis.size() == basis.space().size() ? bernstein_basis(basis.shape(), basis.space()) : nullptr;
  const Basis &start = complete ? *complete : basis;
  BasisFactor result = merged(start);
  Matrix<Wide> at_nodes(basis.size(), basis.size());
  for (Index i = 0; i < at_nodes.rows(); ++i) {
    const auto [x, y, z] = nodes[i].at;
    start.evaluate<Wide>({x, y, z}, nodes[i].derivative, at_nodes.row(i));
  }
  const std::vector<Wide> scales = scale_rows(at_nodes);
  const Matrix<Wide> values = transposed(at_nodes);
  const Echelon form = echelon(values, dense_rounding);
  if (length(form.pivots) < basis.size()) {
    fail(ENSMAP_ERROR_VALUE, "the nodes do not determine a polynomial of \"", basis.name(), "\": node ",
         label(dependent_column(form)), " follows from those before it. Move it.");
  }
  result.table = solve(values, result.table).value();
  for (Index i = 0; i < result.table.rows(); ++i) {
    for (Wide &entry : result.table.row(i)) entry /= scales[i];
  }
  constexpr double node_rounding = 1e-14;  // Of a row: what nodes given as doubles leave of a zero.
  clean_rows(result.table, node_rounding);
  return std::make_shared<const Basis>(basis.shape(), cat("nodal form of ", basis.name()),
                                       std::vector{std::move(result)});
}

double condition_number(const Basis &basis) {
  double condition = 1;
  for (const BasisFactor &factor : basis.factors()) {
    // Two largest singular values are accurate where a smallest one would not be.
    const Matrix<Wide> rows = coordinates(factor, ENSMAP_INNER_PRODUCT_L2);
    condition *= largest_singular_value(rows) * largest_singular_value(orthonormalised(rows).mixing);
  }
  return condition;
}

bool sums_to_one(const Basis &basis) {
  // Each factor's sum must be a constant, as it is when its Bernstein coefficients are all equal.
  Wide product = 1;
  for (const BasisFactor &factor : basis.factors()) {
    const Wide slack = table_tolerance + wide_rounding * largest(factor.table.values());
    std::vector<Wide> sums(factor.table.columns());
    for (Index i = 0; i < factor.table.rows(); ++i) {
      for (Index j = 0; j < length(sums); ++j) sums[j] += factor.table(i, j);
    }
    if (std::ranges::max(sums) - std::ranges::min(sums) > slack) return false;
    product *= sums[0];
  }
  return std::abs(product - 1) <= table_tolerance;
}

}  // namespace ensmap

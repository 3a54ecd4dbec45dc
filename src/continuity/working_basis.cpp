#include "continuity/working_basis.hpp"

#include <algorithm>
#include <cmath>

#include "continuity/traces/face_trace.hpp"
#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "linalg/dense/echelon.hpp"
#include "linalg/dense/largest.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// Constants have no function for each vertex, so the least working degree is 1.
BernsteinSpace at_least_linear(BernsteinSpace space) {
  for (int factor = 0; factor < space.factors; ++factor)
    space.degree[factor] = std::max(space.degree[factor], 1);
  return space;
}

/// Row i is function i of a factor in the working functions.
Matrix<Wide> in_bernstein(const BasisFactor &factor) {
  return factor.table * elevation(factor.space, at_least_linear(factor.space));
}

Matrix<Wide> in_lobatto(const BasisFactor &factor) {
  const auto nodes = lobatto_nodes(at_least_linear(factor.space));
  Matrix<Wide> values(length(nodes), factor.space.size());
  for (Index i = 0; i < values.rows(); ++i) bernstein_values<Wide>(factor.space, nodes[i], {}, values.row(i));
  return factor.table * transposed(values);
}

Matrix<double> cleaned(const Matrix<Wide> &matrix) {
  Matrix<double> result(matrix.rows(), matrix.columns());
  for (Index i = 0; i < matrix.rows(); ++i) {
    const Wide noise = table_rounding * largest(matrix.row(i));
    for (Index j = 0; j < matrix.columns(); ++j)
      result(i, j) = std::abs(matrix(i, j)) <= noise ? 0 : static_cast<double>(matrix(i, j));
  }
  return result;
}

/// One factor's part of a conversion.
struct Conversion {
  Matrix<double> to_user;
  Matrix<double> membership;
  double condition = 1;
};

/// Reducing [T | I] leaves the inverse of T's pivot columns beside the equations of its row space.
Conversion invert(const Matrix<Wide> &table, const std::string &name) {
  const Index n = table.rows();
  const Index full = table.columns();
  Matrix<Wide> both(n, full + n);
  std::vector<int> tiers(full, 0);
  tiers.resize(full + n, 1);
  std::vector<Wide> scale(n);
  for (Index i = 0; i < n; ++i) {
    scale[i] = largest(table.row(i));
    for (Index j = 0; j < full; ++j) both(i, j) = table(i, j) / scale[i];
    both(i, full + i) = 1;
  }
  const Echelon form = echelon(std::move(both), wide_rounding, tiers);
  if (length(form.pivots) < n || form.pivots.back() >= full) {
    fail(ENSMAP_ERROR_VALUE, "the functions of the basis \"", name,
         "\" are too nearly dependent to be joined. Use a better conditioned family.");
  }
  Echelon span{Matrix<Wide>(n, full), form.pivots};
  Matrix<Wide> to_user(n, full);
  for (Index i = 0; i < n; ++i) {
    std::copy_n(form.rows.row(i).begin(), full, span.rows.row(i).begin());
    for (Index k = 0; k < n; ++k) to_user(k, form.pivots[i]) = form.rows(i, full + k) / scale[k];
  }
  return {cleaned(to_user), cleaned(null_space(span)), static_cast<double>(largest(form.rows.values()))};
}

template <class Express>
std::vector<Conversion> conversions(const Basis &user, const Express &express) {
  std::vector<Conversion> result;
  for (const BasisFactor &factor : user.factors()) result.push_back(invert(express(factor), user.name()));
  return result;
}

double condition(const std::vector<Conversion> &factors) {
  double product = 1;
  for (const Conversion &factor : factors) product *= factor.condition;
  return product;
}

bool is_identity(const SparseMatrix &matrix) {
  for (Index i = 0; i < matrix.rows(); ++i) {
    if (matrix.row_length(i) != 1 || matrix.index[i] != i || matrix.value[i] != 1) return false;
  }
  return matrix.rows() == matrix.columns;
}

WorkingBasis converted(BasisPointer working, const std::vector<Conversion> &factors) {
  WorkingBasis result;
  result.homes = homes(*working).value();
  result.basis = std::move(working);
  auto to_user = Matrix<double>::identity(1);
  for (const Conversion &factor : factors) {
    to_user = tensor_product(to_user, factor.to_user);
    if (factor.membership.rows() == 0) continue;
    auto rows = Matrix<double>::identity(1);
    for (const Conversion &other : factors) {
      rows = tensor_product(
          rows, &other == &factor ? factor.membership : Matrix<double>::identity(other.to_user.columns()));
    }
    append_rows(result.membership, without_zeros(rows));
  }
  result.to_user = without_zeros(to_user);
  result.converted = !is_identity(result.to_user);
  return result;
}

}  // namespace

WorkingBasis working_basis_for_values(const BasisPointer &user) {
  if (auto found = homes(*user)) return {user, std::move(*found), false, {}, {}};
  const BernsteinSpace space = at_least_linear(user->space());
  const std::vector<Conversion> bernstein = conversions(*user, in_bernstein);
  // Bernstein functions give the sparser map, which is worth one digit.
  if (condition(bernstein) > 100) {
    const std::vector<Conversion> lobatto = conversions(*user, in_lobatto);
    if (10 * condition(lobatto) < condition(bernstein))
      return converted(lobatto_basis(user->shape(), space), lobatto);
  }
  return converted(bernstein_basis(user->shape(), space), bernstein);
}

WorkingBasis working_basis_for_derivatives(const BasisPointer &user) {
  return converted(bernstein_basis(user->shape(), at_least_linear(user->space())),
                   conversions(*user, in_bernstein));
}

bool is_layered(const Basis &basis, int face, int order) {
  const std::vector<Point> across(order, reference(basis.shape()).inward[face]);
  Matrix<Wide> traces(transposed(face_trace(basis, face, across).coefficients));
  Index involved = 0;
  for (Index f = 0; f < traces.rows(); ++f) {
    const Wide size = largest(traces.row(f));
    if (size == 0) continue;
    ++involved;
    for (Wide &value : traces.row(f)) value /= size;
  }
  return involved <= traces.columns() &&
         length(echelon(std::move(traces), rounded_table_tolerance).pivots) == involved;
}

}  // namespace ensmap

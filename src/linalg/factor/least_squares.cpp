#include "linalg/factor/least_squares.hpp"

#include <numeric>

#include "linalg/dense/spectral.hpp"
#include "linalg/factor/cholesky.hpp"
#include "linalg/factor/inverse_iteration.hpp"
#include "linalg/factor/sparse_qr.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {

LeastSquares LeastSquares::by_qr(SparseMatrix a) {
  const auto qr = std::make_shared<SparseQr>(a);
  return {std::move(a), [qr](std::span<const double> b) { return qr->solve(b); }, 2};
}

LeastSquares LeastSquares::by_svd(SparseMatrix a) {
  Matrix<double> dense(a.rows(), a.columns);
  for (Index row = 0; row < a.rows(); ++row) add_row(a, row, 1, dense.row(row));
  const auto step = [parts = svd(std::move(dense))](std::span<const double> b) {
    std::vector<double> turned(parts.values.size());
    for (Index i = 0; i < length(b); ++i) {
      for (Index k = 0; k < length(turned) && b[i] != 0; ++k) turned[k] += parts.left(i, k) * b[i];
    }
    for (Index k = 0; k < length(turned); ++k)
      turned[k] = parts.values[k] > 0 ? turned[k] / parts.values[k] : 0;
    std::vector<double> x(parts.right.rows());
    for (Index j = 0; j < length(x); ++j) {
      x[j] = std::inner_product(turned.begin(), turned.end(), parts.right.row(j).begin(), 0.0);
    }
    return x;
  };
  return {std::move(a), step, 2};
}

std::optional<LeastSquares> LeastSquares::by_normal_equations(SparseMatrix a) {
  constexpr double least_pivot = 1e-11;  // Relative to its diagonal entry; below it refinement may stall.
  SparseMatrix by_columns = transposed(a);
  const SparseMatrix gram = product(by_columns, a);
  const auto cholesky = std::make_shared<Cholesky>(gram);
  if (cholesky->factorise(gram, least_pivot)) return std::nullopt;
  const auto step = [cholesky, columns = std::move(by_columns)](std::span<const double> b) {
    std::vector<double> x(columns.rows());
    for (Index j = 0; j < length(x); ++j) x[j] = dot(columns, j, b);
    cholesky->solve(x);
    return x;
  };
  return LeastSquares(std::move(a), step, 4);
}

std::vector<double> LeastSquares::solve(std::span<const double> b) const {
  std::vector<double> x(a_.columns);
  std::vector<double> residual(b.begin(), b.end());
  for (int pass = 0; pass < passes_ && largest(residual) != 0; ++pass) {
    const std::vector<double> change = step_(residual);
    for (Index j = 0; j < length(x); ++j) x[j] += change[j];
    for (Index row = 0; row < length(b); ++row) residual[row] = b[row] - dot(a_, row, x);
  }
  return x;
}

SparseMatrix scaled_rows(SparseMatrix a, std::span<const double> weights) {
  for (Index row = 0; row < a.rows(); ++row) {
    for (double &value : row_values(a, row)) value *= weights[row];
  }
  return a;
}

bool has_safe_normal_equations(const SparseMatrix &a) {
  constexpr Index most_products = 256;     // In forming AᵀA, for each entry of A.
  constexpr double worst_condition = 1e5;  // The largest entry of AᵀA over its least eigenvalue.
  constexpr int steps = 3;
  Index products = 0;
  for (Index row = 0; row < a.rows(); ++row) products += a.row_length(row) * a.row_length(row);
  if (products > most_products * a.entries()) return false;
  const SparseMatrix gram = product(transposed(a), a);
  Cholesky cholesky(gram);
  if (cholesky.factorise(gram)) return false;
  const LeastEigenpair least = inverse_iteration(a.columns, steps, [&](std::span<double> x) {
    cholesky.solve(x);
    return true;
  });
  return largest(gram.value) <= worst_condition * least.value;
}

}  // namespace ensmap

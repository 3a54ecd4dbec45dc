#include "linalg/factor/sparse_qr.hpp"

#include <SuiteSparseQR.hpp>
#include <cmath>

#include "core/settings.hpp"
#include "linalg/factor/inverse_iteration.hpp"
#include "linalg/factor/suitesparse.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// The triangular factor of the columns that a QR factorisation took as independent.
struct Triangle {
  std::vector<Id> columns;
  SparseMatrix above;  ///< Row j holds column j of R, above the diagonal.
  std::vector<double> diagonal;
};

/// `columns` holds one column of the matrix in each row.
Triangle triangular_factor(const SparseMatrix &columns, double tolerance) {
  Triangle triangle;
  if (columns.entries() == 0) return triangle;
  CholmodCommon common;
  TransposeView view(columns);
  Owned<cholmod_sparse, cholmod_l_free_sparse> r(common);
  Long *order = nullptr;
  const Index rank = SuiteSparseQR<double>(SPQR_ORDERING_COLAMD, tolerance, Long{0}, view.get(), &r.pointer,
                                           &order, common.get());
  const auto release = [&](Long *block) {
    cholmod_l_free(columns.rows(), sizeof(Long), block, common.get());
  };
  const std::unique_ptr<Long, decltype(release)> owner(order, release);
  common.check(r.pointer != nullptr);

  const auto *start = static_cast<const Long *>(r.pointer->p);
  const auto *index = static_cast<const Long *>(r.pointer->i);
  const auto *value = static_cast<const double *>(r.pointer->x);
  triangle.diagonal.resize(rank);
  for (Index j = 0; j < rank; ++j) {
    triangle.columns.push_back(static_cast<Id>(order == nullptr ? j : order[j]));
    for (Index k = start[j]; k < start[j + 1]; ++k) {
      if (index[k] == j) {
        triangle.diagonal[j] = value[k];
      } else {
        triangle.above.push(index[k], value[k]);
      }
    }
    triangle.above.end_row();
  }
  return triangle;
}

/// The smallest singular value, by inverse iteration, and the column that its vector leans on most.
std::pair<double, Id> weakest_direction(const Triangle &r) {
  constexpr double overflow = 1e100;  // Relative to a vector of length 1; its square is still finite.
  constexpr int steps = 3;
  const Index n = length(r.columns);
  Index j = 0;  // Where a solve has overflowed.
  // Normalising between Rᵀ and R leaves the growth of one solve, which gives σ and not its square.
  const LeastEigenpair least = inverse_iteration(n, steps, [&](std::span<double> x) {
    for (j = 0; j < n; ++j) {
      x[j] = (x[j] - dot(r.above, j, x)) / r.diagonal[j];
      if (!(std::abs(x[j]) < overflow)) return false;
    }
    normalise(x);
    while (j-- > 0) {
      x[j] /= r.diagonal[j];
      if (!(std::abs(x[j]) < overflow)) return false;
      add_row(r.above, j, -x[j], x);
    }
    return true;
  });
  return {least.value, r.columns[j >= 0 ? j : place_of_largest(least.vector)]};
}

}  // namespace

ColumnRank column_rank(const SparseMatrix &a, double tolerance) {
  SparseMatrix columns = transposed(a);
  for (Index j = 0; j < columns.rows(); ++j) {
    const std::span<double> column = row_values(columns, j);
    const double size = largest(column);
    if (size == 0) continue;
    for (double &value : column) value /= size;
    normalise(column);
  }
  ColumnRank rank;
  // QR without column pivoting can keep a dependent column. Strike such columns out, one by one.
  while (true) {
    Triangle triangle = triangular_factor(columns, tolerance);
    if (triangle.columns.empty()) break;
    const auto [size, column] = weakest_direction(triangle);
    if (size > tolerance) {
      rank.margin.keep(size, column);
      rank.independent = std::move(triangle.columns);
      break;
    }
    rank.margin.drop(size, column);
    std::ranges::fill(row_values(columns, column), 0.0);
    report_progress("finding the rank", 0);
  }
  std::ranges::sort(rank.independent);
  rank.dependent = complement(rank.independent, a.columns);
  return rank;
}

struct SparseQr::State {
  CholmodCommon common;
  Owned<SuiteSparseQR_factorization<double>, SuiteSparseQR_free<double>> factors{common};
  Index columns = 0;
};

SparseQr::SparseQr(const SparseMatrix &a) : state_(std::make_unique<State>()) {
  state_->columns = a.columns;
  if (a.entries() == 0) return;
  const SparseMatrix columns = transposed(a);
  TransposeView view(columns);
  state_->factors.pointer =
      SuiteSparseQR_factorize<double>(SPQR_ORDERING_COLAMD, 0, view.get(), state_->common.get());
  state_->common.check(state_->factors.pointer != nullptr);
}

SparseQr::~SparseQr() = default;

std::vector<double> SparseQr::solve(std::span<const double> b) {
  if (state_->factors.pointer == nullptr) return std::vector<double>(state_->columns);
  CholmodCommon &common = state_->common;
  cholmod_dense view = dense_view(b, length(b));
  const OwnedDense turned(
      common, SuiteSparseQR_qmult<double>(SPQR_QTX, state_->factors.pointer, &view, common.get()));
  common.check(turned.pointer != nullptr);
  const OwnedDense x(common, SuiteSparseQR_solve<double>(SPQR_RETX_EQUALS_B, state_->factors.pointer,
                                                         turned.pointer, common.get()));
  common.check(x.pointer != nullptr);
  const auto *values = static_cast<const double *>(x.pointer->x);
  return {values, values + state_->columns};
}

}  // namespace ensmap

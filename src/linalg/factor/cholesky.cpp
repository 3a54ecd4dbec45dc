#include "linalg/factor/cholesky.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/factor/suitesparse.hpp"

namespace ensmap {
namespace {

constexpr int lower_triangle = -1;  // Of the transpose, which is our upper one.

/// The diagonal of L, or D, up to the column at which the factorisation stopped.
std::vector<double> factor_diagonal(const cholmod_factor &factor) {
  std::vector<double> diagonal(factor.minor);
  const auto *values = static_cast<const double *>(factor.x);
  if (factor.is_super == 0) {
    for (Index j = 0; j < length(diagonal); ++j) diagonal[j] = values[static_cast<const Long *>(factor.p)[j]];
    return diagonal;
  }
  const auto *first = static_cast<const Long *>(factor.super);
  const auto *row_start = static_cast<const Long *>(factor.pi);
  const auto *value_start = static_cast<const Long *>(factor.px);
  for (std::size_t node = 0; node < factor.nsuper; ++node) {
    const Index stride = row_start[node + 1] - row_start[node] + 1;
    for (Index j = first[node]; j < std::min<Index>(first[node + 1], length(diagonal)); ++j) {
      diagonal[j] = values[value_start[node] + (j - first[node]) * stride];
    }
  }
  return diagonal;
}

double diagonal_entry(const SparseMatrix &a, Index row) {
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k) {
    if (a.index[k] == row) return a.value[k];
  }
  return 0;
}

}  // namespace

struct Cholesky::State {
  CholmodCommon common;
  Owned<cholmod_factor, cholmod_l_free_factor> factor{common};
  Index size = 0;
};

Cholesky::Cholesky(const SparseMatrix &pattern, Pivots pivots) : state_(std::make_unique<State>()) {
  state_->size = pattern.rows();
  if (state_->size == 0) return;
  state_->common.get()->final_ll = pivots == Pivots::positive ? 1 : 0;
  if (pivots == Pivots::either_sign) state_->common.get()->supernodal = CHOLMOD_SIMPLICIAL;
  TransposeView view(pattern, lower_triangle);
  state_->factor.pointer = cholmod_l_analyze(view.get(), state_->common.get());
  state_->common.check(state_->factor.pointer != nullptr);
}

Cholesky::~Cholesky() = default;
Cholesky::Cholesky(Cholesky &&other) noexcept = default;
Cholesky &Cholesky::operator=(Cholesky &&other) noexcept = default;

std::optional<Index> Cholesky::factorise(const SparseMatrix &a, double threshold) {
  if (state_->size == 0) return std::nullopt;
  const ThreadLimit limit;
  cholmod_factor &factor = *state_->factor.pointer;
  TransposeView view(a, lower_triangle);
  state_->common.check(cholmod_l_factorize(view.get(), &factor, state_->common.get()) != 0);

  const auto *order = static_cast<const Long *>(factor.Perm);
  const std::vector<double> diagonal = factor_diagonal(factor);
  for (Index j = 0; j < length(diagonal); ++j) {
    const double pivot = factor.is_ll != 0 ? diagonal[j] * diagonal[j] : diagonal[j];
    if (!(std::abs(pivot / diagonal_entry(a, order[j])) > threshold)) return order[j];
  }
  if (length(diagonal) < state_->size) return order[length(diagonal)];
  return std::nullopt;
}

Index Cholesky::negative_pivots() const {
  if (state_->size == 0) return 0;
  return std::ranges::count_if(factor_diagonal(*state_->factor.pointer),
                               [](double pivot) { return pivot < 0; });
}

void Cholesky::solve(std::span<double> b) const {
  if (b.empty()) return;
  const ThreadLimit limit;
  CholmodCommon common;
  cholmod_dense view = dense_view(b, state_->size);
  OwnedDense x(common);
  OwnedDense permuted(common);
  OwnedDense scratch(common);
  if (state_->factor.pointer->is_super != 0) {  // CHOLMOD would not notice if it failed to allocate this.
    permuted.pointer = cholmod_l_allocate_dense(view.nrow, view.ncol, view.d, CHOLMOD_REAL, common.get());
    common.check(permuted.pointer != nullptr);
  }
  common.check(cholmod_l_solve2(CHOLMOD_A, state_->factor.pointer, &view, nullptr, &x.pointer, nullptr,
                                &permuted.pointer, &scratch.pointer, common.get()) != 0);
  std::copy_n(static_cast<const double *>(x.pointer->x), b.size(), b.begin());
}

}  // namespace ensmap

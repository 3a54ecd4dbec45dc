#include "solve/assembly/bordered.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense/spectral.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap::solver {

void subtract_product(const SparseMatrix &pattern, std::span<const double> values, std::span<const double> x,
                      std::span<double> y) noexcept {
  for (Index i = 0; i < pattern.rows(); ++i) {
    for (Index k = pattern.start[i]; k < pattern.start[i + 1]; ++k) {
      const Id j = pattern.index[k];
      y[i] -= values[k] * x[j];
      if (j != i) y[j] -= values[k] * x[i];
    }
  }
}

BorderedCholesky::BorderedCholesky(const SparseMatrix &pattern, SparseMatrix sums, double threshold,
                                   std::vector<double> floor)
    : sums_(std::move(sums)), threshold_(threshold), floor_(std::move(floor)), definite_(pattern) {
  floor_.resize(pattern.rows());
}

// An unknown without a diagonal may still be held through a sum, and takes its scale from the others there.
void BorderedCholesky::find_scales(const SparseMatrix &a) {
  const auto diagonal = [&](Index i) { return std::abs(a.value[a.start[i]]); };
  const auto is_empty = [&](Index i) { return diagonal(i) <= floor_[i]; };
  scale_.resize(a.rows());
  for (Index i = 0; i < a.rows(); ++i) scale_[i] = diagonal(i) + floor_[i];
  for (Index sum = 0; sum < sums_.rows(); ++sum) {
    const Index own = sums_.columns + sum;
    double compliance = 0;
    for (Index k = sums_.start[sum]; k < sums_.start[sum + 1]; ++k) {
      if (!is_empty(sums_.index[k])) compliance += sums_.value[k] * sums_.value[k] / diagonal(sums_.index[k]);
    }
    if (is_empty(own) && compliance > 0) scale_[own] += 1 / compliance;
    for (Index k = sums_.start[sum]; k < sums_.start[sum + 1]; ++k) {
      if (is_empty(sums_.index[k])) scale_[sums_.index[k]] += sums_.value[k] * sums_.value[k] * scale_[own];
    }
  }
  for (double &scale : scale_) scale = scale > 0 ? std::sqrt(scale) : 1;
}

template <class Solve>
LeastEigenpair BorderedCholesky::least_scaled(const Solve &solve) const {
  return inverse_iteration(length(scale_), 2, [&](std::span<double> x) {
    std::ranges::transform(x, scale_, x.begin(), std::multiplies());
    solve(x);
    std::ranges::transform(x, scale_, x.begin(), std::multiplies());
    return true;
  });
}

LeastEigenpair BorderedCholesky::least_eigenpair() const {
  return least_scaled([&](std::span<double> x) {
    std::vector<double> y(border_.rows());
    eliminate(x, std::vector<double>(y.size()), y);
  });
}

void BorderedCholesky::pin(Index column) {
  pins_.push_back(column);
  pinned_.value[pinned_.start[column]] += scale_[column] * scale_[column];
}

/// The sums' own pins mostly do. Where A is semidefinite, each sum can make up for one zero eigenvalue, so
/// no more than as many again can help.
std::optional<Index> BorderedCholesky::factorise_with_pins() {
  for (Index sum = 0; sum < sums_.rows(); ++sum) pin(sums_.columns + sum);
  for (;;) {
    std::optional<Index> weak = definite_.factorise(pinned_, threshold_);
    if (!weak) {
      const LeastEigenpair least = least_scaled([&](std::span<double> x) { definite_.solve(x); });
      if (least.value > threshold_) return std::nullopt;
      weak = place_of_largest(least.vector);
    }
    if (length(pins_) == 2 * sums_.rows()) return weak;
    pin(*weak);
  }
}

std::optional<Index> BorderedCholesky::factorise_border(Index negative_pivots) {
  const Index m = sums_.rows();
  border_ = sums_;
  border_.truncate(0);
  for (Index sum = 0; sum < m; ++sum) {
    push_row(border_, sums_, sum);
    border_.push(sums_.columns + sum, -1);
    border_.end_row();
  }
  for (const Index column : pins_) {
    border_.push(column, scale_[column]);
    border_.end_row();
  }
  const Index order = border_.rows();
  Matrix<double> t(order, order);
  std::vector<double> x(scale_.size());
  std::vector<double> units(order, 1);  // Those in which a sum's diagonal entry is 1, as a pin's terms are.
  for (Index i = 0; i < order; ++i) {
    std::ranges::fill(x, 0);
    add_row(border_, i, 1, x);
    factor().solve(x);
    for (Index j = 0; j <= i; ++j) t(i, j) = t(j, i) = dot(border_, j, x);
    if (i >= m) t(i, i) -= 1;
    if (i < m && t(i, i) != 0) units[i] = 1 / std::sqrt(std::abs(t(i, i)));
  }
  for (Index k = 0; k < order * order; ++k) t.values()[k] *= units[k / order] * units[k % order];
  if (!std::isfinite(largest(t.values()))) return pins_.back();
  if (negative_pivots + std::ranges::count_if(eigenvalues(t), [](double value) { return value > 0; }) != m)
    return pins_.back();
  Svd parts = svd(std::move(t));
  for (Index k = 0; k < order * order; ++k) {
    parts.right.values()[k] *= units[k / order] / parts.values[k % order];
    parts.left.values()[k] *= units[k / order];
  }
  inverse_ = parts.right * transposed(parts.left);
  return std::nullopt;
}

std::optional<Index> BorderedCholesky::factorise(const SparseMatrix &a) {
  find_scales(a);
  if (sums_.rows() == 0) return definite_.factorise(a, threshold_);
  indefinite_.reset();
  pinned_ = a;
  pins_.clear();
  const std::optional<Index> weak = factorise_with_pins();
  if (!weak) return factorise_border(0);

  // A negative coefficient can make M indefinite in a sound problem. That takes a slower factorisation, which
  // a matrix that is merely singular is spared.
  constexpr double beyond_rounding = 100;  // Of the threshold.
  SparseMatrix shifted = pinned_;
  for (Index i = 0; i < a.rows(); ++i)
    shifted.value[a.start[i]] += beyond_rounding * threshold_ * scale_[i] * scale_[i];
  if (!definite_.factorise(shifted)) return weak;
  indefinite_.emplace(pinned_, Cholesky::Pivots::either_sign);
  if (const auto column = indefinite_->factorise(pinned_, threshold_)) return column;
  if (indefinite_->negative_pivots() > sums_.rows()) return weak;
  return factorise_border(indefinite_->negative_pivots());
}

std::optional<Index> BorderedCholesky::factorise_shifted(SparseMatrix a, double multiple) {
  find_scales(a);
  for (Index i = 0; i < a.rows(); ++i) a.value[a.start[i]] += multiple * threshold_ * scale_[i] * scale_[i];
  return factorise(a);
}

/// Block elimination for the right-hand side (x, -gaps). It replaces x, and adds to y.
void BorderedCholesky::eliminate(std::span<double> x, std::span<const double> gaps,
                                 std::span<double> y) const {
  factor().solve(x);
  const Index order = border_.rows();
  if (order == 0) return;
  std::vector<double> misses(gaps.begin(), gaps.end());
  for (Index i = 0; i < order; ++i) misses[i] += dot(border_, i, x);
  std::vector<double> reaction(x.size());
  for (Index i = 0; i < order; ++i) {
    const double step = std::inner_product(misses.begin(), misses.end(), inverse_.row(i).begin(), 0.0);
    y[i] += step;
    add_row(border_, i, step, reaction);
  }
  factor().solve(reaction);
  std::ranges::transform(x, reaction, x.begin(), std::minus());
}

void BorderedCholesky::solve(std::span<double> b) const {
  if (sums_.rows() == 0) return definite_.solve(b);
  constexpr int passes = 3;         // Block elimination alone is not stable where M is nearly singular.
  constexpr double settled = 1e-7;  // Of x: the next step would be about the square of this.
  std::vector<double> x(b.size());
  std::vector<double> y(border_.rows());
  std::vector<double> gaps(y.size());
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<double> step(b.begin(), b.end());
    subtract_product(pinned_, pinned_.value, x, step);
    for (Index i = 0; i < border_.rows(); ++i) {
      add_row(border_, i, -y[i], step);
      gaps[i] = dot(border_, i, x) + (i < sums_.rows() ? 0 : y[i]);
    }
    eliminate(step, gaps, y);
    std::ranges::transform(x, step, x.begin(), std::plus());
    if (largest(step) <= settled * largest(x)) break;
  }
  std::ranges::copy(x, b.begin());
}

}  // namespace ensmap::solver

#include "solve/fit/extrapolation.hpp"

#include "linalg/dense/spectral.hpp"

namespace ensmap::solver {

void Extrapolation::add(std::span<const double> state, std::span<const double> step) {
  states_.emplace_back(state.begin(), state.end());
  steps_.emplace_back(step.begin(), step.end());
}

std::vector<double> Extrapolation::jump() const {
  constexpr double dependent = 1e-10;   // Of the largest singular value: a direction that is all rounding.
  constexpr Index most_rows = 1 << 16;  // Slow modes are smooth, so a sample of a long step shows them.
  const std::vector<double> &last = steps_.back();
  const Index stride = length(last) / most_rows + 1;
  Matrix<double> changes((length(last) + stride - 1) / stride, count() - 1);
  for (Index i = 0; i < changes.rows(); ++i) {
    for (Index k = 0; k < changes.columns(); ++k) changes(i, k) = last[i * stride] - steps_[k][i * stride];
  }
  const Svd parts = svd(std::move(changes));
  std::vector<double> shares(count() - 1);
  for (Index m = 0; m < length(parts.values) && parts.values[m] > dependent * parts.values[0]; ++m) {
    double along = 0;
    for (Index i = 0; i < parts.left.rows(); ++i) along += parts.left(i, m) * last[i * stride];
    for (Index k = 0; k < length(shares); ++k) shares[k] += parts.right(k, m) * along / parts.values[m];
  }
  std::vector<double> result(states_.back().size());
  for (Index k = 0; k < length(shares); ++k) {
    for (Index j = 0; j < length(result); ++j) result[j] += shares[k] * (states_[k][j] - states_.back()[j]);
  }
  return result;
}

}  // namespace ensmap::solver

#include "solve/assembly/definite.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace ensmap::solver {

DefiniteSolver::DefiniteSolver(const SparseMatrix &pattern, double threshold, std::vector<double> floor)
    : threshold_(threshold), floor_(std::move(floor)) {
  if (pattern.rows() > 0) cholesky_.emplace(pattern);
}

std::vector<double> DefiniteSolver::scales(const SparseMatrix &a) const {
  std::vector<double> scale(a.rows());
  for (Index i = 0; i < a.rows(); ++i) {
    const double diagonal = std::abs(a.value[a.start[i]]) + (floor_.empty() ? 0 : floor_[i]);
    scale[i] = diagonal > 0 ? std::sqrt(diagonal) : 1;
  }
  return scale;
}

/// Two steps from a fixed irregular vector. Returns an upper bound on the least eigenvalue of the scaled
/// matrix that was factorised, which is close when that eigenvalue stands apart, and leaves its unit vector
/// in x.
double DefiniteSolver::inverse_iteration(std::span<const double> scale, std::vector<double> &x) const {
  x.resize(scale.size());
  for (Index i = 0; i < length(x); ++i) x[i] = std::sin(0.7 + 1.1 * static_cast<double>(i * i % 1000003));
  double growth = 0;
  for (int step = 0; step < 2; ++step) {
    for (Index i = 0; i < length(x); ++i) x[i] *= scale[i];
    cholesky_->solve(x);
    growth = 0;
    for (Index i = 0; i < length(x); ++i) {
      x[i] *= scale[i];
      growth += x[i] * x[i];
    }
    growth = std::sqrt(growth);
    for (double &entry : x) entry /= growth;
  }
  return 1 / growth;
}

bool DefiniteSolver::solve(const SparseMatrix &a, std::span<double> b) {
  if (!cholesky_) return true;
  if (cholesky_->factorise(a, threshold_)) return false;
  std::vector<double> x;
  if (!(inverse_iteration(scales(a), x) > threshold_)) return false;
  cholesky_->solve(b);
  return true;
}

std::vector<Id> DefiniteSolver::free_elements(SparseMatrix a, const Assembler &assembler) {
  const std::vector<double> scale = scales(a);
  for (Index i = 0; i < a.rows(); ++i) a.value[a.start[i]] += 100 * threshold_ * scale[i] * scale[i];
  std::vector<double> x(a.rows());
  if (const auto column = cholesky_->factorise(a)) {
    x[*column] = 1;
  } else {
    inverse_iteration(scale, x);
  }
  double largest = 0;
  for (const double entry : x) largest = std::max(largest, std::abs(entry));
  std::vector<Id> elements;
  for (Index block = 0; block < assembler.partition().count(); ++block) {
    const auto element = static_cast<Id>(block / assembler.partition().per_element());
    if (!elements.empty() && elements.back() == element) continue;
    if (std::ranges::any_of(assembler.blocks().columns(block),
                            [&](Id j) { return std::abs(x[j]) > 1e-4 * largest; }))
      elements.push_back(element);
  }
  return elements;
}

std::string name_elements(std::span<const Id> elements) {
  const Index shown = std::min<Index>(length(elements), 12);
  std::string text = elements.size() == 1 ? "element " : "elements ";
  for (Index k = 0; k < shown; ++k)
    text += cat(k == 0 ? "" : k + 1 == length(elements) ? " and " : ", ", label(elements[k]));
  if (shown < length(elements)) text += cat(" and ", length(elements) - shown, " more");
  return text;
}

}  // namespace ensmap::solver

#include "solve/assembly/definite.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "linalg/dense/largest.hpp"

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

LeastEigenpair DefiniteSolver::least_eigenpair(std::span<const double> scale) const {
  return inverse_iteration(length(scale), 2, [&](std::span<double> x) {
    std::ranges::transform(x, scale, x.begin(), std::multiplies());
    cholesky_->solve(x);
    std::ranges::transform(x, scale, x.begin(), std::multiplies());
    return true;
  });
}

bool DefiniteSolver::solve(const SparseMatrix &a, std::span<double> b) {
  if (!cholesky_) return true;
  if (cholesky_->factorise(a, threshold_)) return false;
  if (!(least_eigenpair(scales(a)).value > threshold_)) return false;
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
    x = least_eigenpair(scale).vector;
  }
  constexpr double takes_part = 1e-4;  // Of the largest entry: more than two steps leave of other modes.
  const double least = takes_part * largest(x);
  std::vector<Id> elements;
  for (Index block = 0; block < assembler.partition().count(); ++block) {
    const auto element = static_cast<Id>(block / assembler.partition().per_element());
    if (!elements.empty() && elements.back() == element) continue;
    if (std::ranges::any_of(assembler.blocks().columns(block), [&](Id j) { return std::abs(x[j]) > least; }))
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

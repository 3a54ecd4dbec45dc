#include "solve/assembly/definite.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "linalg/dense/largest.hpp"

namespace ensmap::solver {

bool DefiniteSolver::factorise(const SparseMatrix &a) {
  if (a.rows() == 0) return true;
  if (cholesky_.factorise(a)) return false;
  least_ = cholesky_.least_eigenpair().value;
  return least_ > threshold_;
}

std::vector<Id> DefiniteSolver::free_elements(const SparseMatrix &a, const Assembler &assembler) {
  constexpr double shift = 100;  // Of the threshold: enough to make a singular matrix definite.
  std::vector<double> x(a.rows());
  if (const auto column = cholesky_.factorise_shifted(a, shift)) {
    x[*column] = 1;
  } else {
    x = cholesky_.least_eigenpair().vector;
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

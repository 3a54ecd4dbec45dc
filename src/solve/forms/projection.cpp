#include "solve/forms/projection.hpp"

#include <algorithm>
#include <cmath>

#include "basis/monomial_table.hpp"
#include "core/error.hpp"
#include "linalg/dense/largest.hpp"

namespace ensmap::solver {

std::optional<Matrix<double>> change_of_basis(const Basis &from, const Basis &to, const LocalMap &map) {
  // Polynomials of both bases agree if they agree at the nodes of a space that holds both.
  BernsteinSpace both = to.space();
  for (int k = 0; k < both.factors; ++k) both.degree[k] = std::max(both.degree[k], from.space().degree[k]);
  const auto nodes = lobatto_nodes(both);
  Matrix<Wide> given(length(nodes), from.size());
  Matrix<Wide> wanted(length(nodes), to.size());
  for (Index q = 0; q < length(nodes); ++q) {
    from.evaluate<Wide>(map(nodes[q]), {}, given.row(q));
    to.evaluate<Wide>(nodes[q], {}, wanted.row(q));
  }
  const auto change = ensmap::solve(wanted, given);
  if (!change) return std::nullopt;
  if (wanted.rows() > wanted.columns()) {
    Matrix<Wide> miss = wanted * *change;
    for (Index k = 0; k < length(given.values()); ++k) miss.values()[k] -= given.values()[k];
    if (largest(miss.values()) > span_tolerance * largest(given.values())) return std::nullopt;
  }
  return Matrix<double>(*change);
}

Matrix<double> projection(const ElementRule &rule) {
  const Index n = rule.basis().size();
  const Panel &table = rule.table(Derivatives::values);
  Matrix<Wide> values(rule.size(), n);
  Matrix<Wide> weighted(n, rule.size());
  for (Index q = 0; q < rule.size(); ++q) {
    for (Index i = 0; i < n; ++i) {
      values(q, i) = table.row(q)[i];
      weighted(i, q) = values(q, i) * rule.weight(q);
    }
  }
  const auto result = ensmap::solve(weighted * values, weighted);
  if (!result)
    fail(ENSMAP_ERROR_VALUE, "the basis ", rule.basis().name(), " is too nearly dependent to project on.");
  return Matrix<double>(*result);
}

void apply(Index rows, Index inner, Strided a, const double *x, Index width, double *result) noexcept {
  for (Index i = 0; i < rows; ++i) {
    for (Index c = 0; c < width; ++c) {
      double sum = 0;
      for (Index k = 0; k < inner; ++k) sum += a(i, k) * x[k * width + c];
      result[i * width + c] = sum;
    }
  }
}

}  // namespace ensmap::solver

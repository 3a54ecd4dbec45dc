#pragma once
#include <optional>

#include "mesh/refine/refinement.hpp"
#include "solve/forms/element_rule.hpp"

namespace ensmap::solver {

/// The matrix that takes coefficients in `from`, as a column, to those in `to` of the same polynomial seen
/// through `map`: p(map(xi)). Nothing if `to` cannot hold every such polynomial.
[[nodiscard]] std::optional<Matrix<double>> change_of_basis(const Basis &from, const Basis &to,
                                                            const LocalMap &map);

/// The matrix that takes values at a rule's points to the coefficients of their L2 projection, over the
/// reference element, on the rule's basis.
[[nodiscard]] Matrix<double> projection(const ElementRule &rule);

/// result = a x, where x and the result have `width` numbers in each row.
void apply(Index rows, Index inner, Strided a, const double *x, Index width, double *result) noexcept;

[[nodiscard]] inline Strided view_of(const Matrix<double> &a) noexcept {
  return {a.values().data(), a.columns(), 1};
}

}  // namespace ensmap::solver

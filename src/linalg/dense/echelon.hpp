#pragma once
#include <optional>

#include "linalg/dense/matrix.hpp"

namespace ensmap {

/// A reduced row echelon form: row i has 1 in column pivots[i], where every other row has 0.
struct Echelon {
  Matrix<Wide> rows;
  std::vector<Index> pivots;
  double smallest_pivot = 1;   ///< The least entry taken as nonzero.
  double largest_dropped = 0;  ///< The greatest entry taken as zero.
};

/// Gauss-Jordan elimination with complete pivoting, in extended precision. Entries up to `tolerance` count as
/// zero, so scale the matrix first. With `tiers` (one for each column), every pivot that a lower tier can
/// give is taken before any from a higher one.
[[nodiscard]] Echelon echelon(Matrix<Wide> a, double tolerance, std::span<const int> tiers = {});

/// Rows that span the vectors x with form.rows x = 0, one for each column that is no pivot.
[[nodiscard]] Matrix<Wide> null_space(const Echelon &form);

/// X with A X = B, for a square or tall A; nothing if A's columns are dependent. The rows that elimination
/// leaves over in a tall A are taken to be consistent, and are not checked.
[[nodiscard]] std::optional<Matrix<Wide>> solve(const Matrix<Wide> &a, const Matrix<Wide> &b);

}  // namespace ensmap

#pragma once
#include <cmath>

#include "linalg/sparse_matrix.hpp"

namespace ensmap {

/// A sum this much smaller than its terms is rounding error.
inline constexpr double rounding_noise = 2e-14;

/// Gathers entries in any order into one sparse row.
class RowSum {
 public:
  void add(Index column, double value) { terms_.emplace_back(static_cast<Id>(column), value); }
  void add_row(const SparseMatrix &a, Index row, double factor, Index shift = 0) {
    for (Index k = a.start[row]; k < a.start[row + 1]; ++k) add(a.index[k] + shift, factor * a.value[k]);
  }
  /// Appends the row to a matrix, sorted, and starts afresh. A sum is left out if it is at most `noise` times
  /// its terms, or at most `floor`. The order of the terms does not affect the result.
  void end_row(SparseMatrix &matrix, double noise = rounding_noise, double floor = 0);

 private:
  std::vector<std::pair<Id, double>> terms_;
};

[[nodiscard]] inline std::span<double> row_values(SparseMatrix &a, Index row) noexcept {
  return {a.value.data() + a.start[row], a.value.data() + a.start[row + 1]};
}
[[nodiscard]] inline std::span<const double> row_values(const SparseMatrix &a, Index row) noexcept {
  return {a.value.data() + a.start[row], a.value.data() + a.start[row + 1]};
}
[[nodiscard]] inline std::span<const Id> row_columns(const SparseMatrix &a, Index row) noexcept {
  return {a.index.data() + a.start[row], a.index.data() + a.start[row + 1]};
}

/// One row times a vector.
[[nodiscard]] inline double dot(const SparseMatrix &a, Index row, std::span<const double> x) noexcept {
  double sum = 0;
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k) sum += a.value[k] * x[a.index[k]];
  return sum;
}

/// Adds a multiple of one row to a vector.
inline void add_row(const SparseMatrix &a, Index row, double factor, std::span<double> x) noexcept {
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k) x[a.index[k]] += factor * a.value[k];
}

/// Adds the entries of a row, moved right by `shift`, to the row that `to` is building.
inline void push_row(SparseMatrix &to, const SparseMatrix &a, Index row, double factor = 1, Index shift = 0) {
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k) to.push(a.index[k] + shift, factor * a.value[k]);
}

/// A B, with sorted rows and without the sums that cancel.
[[nodiscard]] SparseMatrix product(const SparseMatrix &a, const SparseMatrix &b);
[[nodiscard]] SparseMatrix select_rows(const SparseMatrix &a, std::span<const Id> rows);
/// The given columns, numbered by their place in the list.
[[nodiscard]] SparseMatrix select_columns(const SparseMatrix &a, std::span<const Id> columns);

/// The numbers below n that are not listed, ascending.
[[nodiscard]] std::vector<Id> complement(std::span<const Id> listed, Index n);

/// The place of the greatest magnitude, or of the first NaN.
[[nodiscard]] Index place_of_largest(std::span<const double> x) noexcept;
/// The greatest magnitude; NaN if there is one, and 0 for an empty vector.
[[nodiscard]] inline double largest(std::span<const double> x) noexcept {
  return x.empty() ? 0 : std::abs(x[place_of_largest(x)]);
}

/// Entry i of a fixed vector without structure: either sign, and a size from 1/2 to 1.
[[nodiscard]] double probe(Index i) noexcept;

}  // namespace ensmap

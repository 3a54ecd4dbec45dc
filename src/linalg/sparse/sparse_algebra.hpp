#pragma once
#include <cmath>

#include "linalg/dense/largest.hpp"
#include "linalg/dense/matrix.hpp"
#include "linalg/sparse/row_sum.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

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

inline void add_row(const SparseMatrix &a, Index row, double factor, RowSum &sum) {
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k) sum.add(a.index[k], factor * a.value[k]);
}

/// Adds the entries of a row, moved right by `shift`, to the row that `to` is building.
inline void push_row(SparseMatrix &to, const SparseMatrix &a, Index row, double factor = 1, Index shift = 0) {
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k) to.push(a.index[k] + shift, factor * a.value[k]);
}

void append_rows(SparseMatrix &to, const SparseMatrix &from);

/// Removes from the last row the entries that are rounding error beside its largest.
void drop_noise_of_last_row(SparseMatrix &a) noexcept;

/// The entries of a dense matrix that are not zero.
[[nodiscard]] SparseMatrix without_zeros(const Matrix<double> &dense);

/// A B, with sorted rows and without the sums that cancel.
[[nodiscard]] SparseMatrix product(const SparseMatrix &a, const SparseMatrix &b);
[[nodiscard]] SparseMatrix select_rows(const SparseMatrix &a, std::span<const Id> rows);
/// The given columns, numbered by their place in the list.
[[nodiscard]] SparseMatrix select_columns(const SparseMatrix &a, std::span<const Id> columns);

/// The numbers below n that are not listed, ascending.
[[nodiscard]] std::vector<Id> complement(std::span<const Id> listed, Index n);

/// The place of the greatest magnitude, or of the first NaN.
[[nodiscard]] Index place_of_largest(std::span<const double> x) noexcept;

/// The power of two that brings a positive size into (1/2, 1], so that scaling by it is exact; 1 for 0.
[[nodiscard]] double unit_scale(double size) noexcept;

}  // namespace ensmap

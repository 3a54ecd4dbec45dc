#include "linalg/sparse/sparse_algebra.hpp"

#include <algorithm>

namespace ensmap {

void drop_noise_of_last_row(SparseMatrix &a) noexcept {
  const Index row = a.rows() - 1;
  const double noise = cancellation * largest(row_values(a, row));
  if (!std::isfinite(noise)) return;
  Index end = a.start[row];
  for (Index k = a.start[row]; k < a.entries(); ++k) {
    if (std::abs(a.value[k]) <= noise) continue;
    a.index[end] = a.index[k];
    a.value[end++] = a.value[k];
  }
  a.index.resize(end);
  a.value.resize(end);
  a.start.back() = end;
}

void append_rows(SparseMatrix &to, const SparseMatrix &from) {
  to.columns = std::max(to.columns, from.columns);
  for (Index row = 0; row < from.rows(); ++row) {
    push_row(to, from, row);
    to.end_row();
  }
}

SparseMatrix without_zeros(const Matrix<double> &dense) {
  SparseMatrix result;
  result.columns = dense.columns();
  for (Index i = 0; i < dense.rows(); ++i) {
    for (Index j = 0; j < dense.columns(); ++j) {
      if (dense(i, j) != 0) result.push(j, dense(i, j));
    }
    result.end_row();
  }
  return result;
}

SparseMatrix product(const SparseMatrix &a, const SparseMatrix &b) {
  SparseMatrix result;
  result.columns = b.columns;
  RowSum sum;
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = a.start[i]; k < a.start[i + 1]; ++k) add_row(b, a.index[k], a.value[k], sum);
    sum.end_row(result);
  }
  return result;
}

SparseMatrix select_rows(const SparseMatrix &a, std::span<const Id> rows) {
  SparseMatrix result;
  result.columns = a.columns;
  Index entries = 0;
  for (const Id row : rows) entries += a.row_length(row);
  result.start.reserve(rows.size() + 1);
  result.index.reserve(entries);
  result.value.reserve(entries);
  for (const Id row : rows) {
    push_row(result, a, row);
    result.end_row();
  }
  return result;
}

SparseMatrix select_columns(const SparseMatrix &a, std::span<const Id> columns) {
  std::vector<Id> place(a.columns, no_id);
  for (Id j = 0; j < length(columns); ++j) place[columns[j]] = j;
  SparseMatrix result;
  result.columns = length(columns);
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = a.start[i]; k < a.start[i + 1]; ++k) {
      if (place[a.index[k]] != no_id) result.push(place[a.index[k]], a.value[k]);
    }
    result.end_row();
  }
  return result;
}

std::vector<Id> complement(std::span<const Id> listed, Index n) {
  std::vector<bool> taken(n);
  for (const Id i : listed) taken[i] = true;
  std::vector<Id> rest;
  for (Id i = 0; i < n; ++i) {
    if (!taken[i]) rest.push_back(i);
  }
  return rest;
}

Index place_of_largest(std::span<const double> x) noexcept {
  Index place = 0;
  for (Index i = 0; i < length(x); ++i) {
    if (std::isnan(x[i])) return i;
    if (std::abs(x[i]) > std::abs(x[place])) place = i;
  }
  return place;
}

double unit_scale(double size) noexcept {
  if (size == 0) return 1;
  int exponent = 0;
  if (std::frexp(size, &exponent) == 0.5) --exponent;
  return std::ldexp(1.0, std::min(-exponent, 1023));
}

}  // namespace ensmap

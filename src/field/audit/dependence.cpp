#include <cmath>

#include "field/audit/audit.hpp"
#include "linalg/factor/sparse_qr.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// The rows of a map, without those that repeat the source of another.
SparseMatrix distinct_rows(const SparseMap &map) {
  SparseMatrix rows;
  rows.columns = map.columns();
  std::vector<bool> seen(map.combinations.rows() + map.columns());
  for (Index row = 0; row < map.rows(); ++row) {
    const Index source = map.combinations.rows() + map.source[row];
    if (seen[source] || map.row_weight(row) == 0) continue;
    seen[source] = true;
    map.for_each_entry(row, [&](Id column, double value) { rows.push(column, value); });
    rows.end_row();
  }
  return rows;
}

/// The columns that a combination giving zero might use. It cannot use one that has a sound entry in a row
/// whose other columns are ruled out, which settles most maps without any factorisation.
std::vector<Id> unsettled_columns(const SparseMatrix &rows, Margin &margin) {
  // Of its column: a sound entry alone in its row, and among others, whose errors it must not magnify.
  constexpr double sound_alone = 1e-4, sound_among_others = 0.5;
  const SparseMatrix columns = transposed(rows);
  std::vector<bool> settled(rows.columns);
  std::vector<Index> open(rows.rows());
  std::vector<Index> ready;
  for (Index row = 0; row < rows.rows(); ++row) {
    open[row] = rows.row_length(row);
    if (open[row] == 1) ready.push_back(row);
  }
  std::vector<double> sizes(rows.columns);
  for (Index column = 0; column < rows.columns; ++column)
    sizes[column] = largest(row_values(columns, column));
  for (Index next = 0; next < length(ready); ++next) {
    const Index row = ready[next];
    for (Index k = rows.start[row]; k < rows.start[row + 1]; ++k) {
      const Id column = rows.index[k];
      const double pivot = std::abs(rows.value[k]) / sizes[column];
      if (settled[column] || !(pivot >= (rows.row_length(row) == 1 ? sound_alone : sound_among_others)))
        continue;
      settled[column] = true;
      margin.keep(pivot, column);
      for (const Id other : row_columns(columns, column)) {
        if (--open[other] == 1) ready.push_back(other);
      }
    }
  }
  std::vector<Id> unsettled;
  for (Id column = 0; column < rows.columns; ++column) {
    if (!settled[column]) unsettled.push_back(column);
  }
  return unsettled;
}

}  // namespace

Dependence find_dependence(const SparseMap &map) {
  Dependence result;
  const SparseMatrix rows = distinct_rows(map);
  const std::vector<Id> unsettled = unsettled_columns(rows, result.margin);
  if (unsettled.empty()) return result;
  const ColumnRank rank = column_rank(select_columns(rows, unsettled), settings().tolerance);
  for (const Id column : rank.dependent) result.dependent.push_back(unsettled[column]);
  result.margin.include(rank.margin);
  return result;
}

}  // namespace ensmap

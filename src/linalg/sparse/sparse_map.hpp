#pragma once
#include "linalg/sparse/row_sum.hpp"

namespace ensmap {

/// A sparse affine map u = M y + c. Most rows of such a map copy one parameter, and the others recur in
/// every element that shares them, so a row is stored as a weight times either one parameter or one of a
/// table of combinations.
struct SparseMap {
  Array<Id> source;           ///< For each row: a parameter if 0 or more, else the combination ~source.
  Array<double> weight;       ///< For each row, or empty when all are 1.
  SparseMatrix combinations;  ///< Sorted rows without zeros; its columns are the parameters.
  Array<double> constants;    ///< For each combination, or empty when all are 0.

  [[nodiscard]] static SparseMap identity(Index n);
  /// From rows in any order, whose repeated entries are summed, and a constant for each row or none.
  [[nodiscard]] static SparseMap from_rows(const SparseMatrix &rows, std::span<const double> offset = {});

  [[nodiscard]] Index rows() const noexcept { return length(source); }
  [[nodiscard]] Index columns() const noexcept { return combinations.columns; }
  [[nodiscard]] double row_weight(Index row) const noexcept { return weight.empty() ? 1 : weight[row]; }
  [[nodiscard]] Index row_length(Index row) const noexcept {
    return source[row] >= 0 ? 1 : combinations.row_length(~source[row]);
  }
  [[nodiscard]] double offset(Index row) const noexcept {
    return source[row] >= 0 || constants.empty() ? 0 : row_weight(row) * constants[~source[row]];
  }

  /// Calls visit(column, value) for each entry of a row, by ascending column.
  template <class Visit>
  void for_each_entry(Index row, Visit &&visit) const {
    const Id from = source[row];
    const double factor = row_weight(row);
    if (from >= 0) {
      visit(from, factor);
      return;
    }
    for (Index k = combinations.start[~from]; k < combinations.start[~from + 1]; ++k) {
      visit(combinations.index[k], factor * combinations.value[k]);
    }
  }

  [[nodiscard]] Index entries() const noexcept;
  /// M itself, with sorted rows.
  [[nodiscard]] SparseMatrix expanded() const;
  /// u = M y, plus c if asked.
  void apply(std::span<const double> y, std::span<double> u, bool with_offset) const;
  /// y = Mᵀ u.
  void apply_transpose(std::span<const double> u, std::span<double> y) const;
};

/// Adds a multiple of one row of a map, with its constant. `row_size` is as for Constant::add().
inline void add_row(const SparseMap &map, Index row, double factor, RowSum &sum, double row_size = 0) {
  map.for_each_entry(row, [&](Id column, double value) { sum.add(column, factor * value); });
  if (!map.constants.empty()) sum.constant.add(factor, Constant(map.offset(row)), row_size);
}

/// Which rows of a map the columns of a matrix stand for: column j for row first + stride j.
struct RowRun {
  Index first = 0;
  Index stride = 1;
};

/// Adds one row of a matrix times a map.
inline void add_product(const SparseMatrix &a, Index row, const SparseMap &map, RowSum &sum,
                        RowRun run = {}) {
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k)
    add_row(map, run.first + run.stride * a.index[k], a.value[k], sum);
}

/// Gives a RowSum the terms of the k-th row to be set, and returns which row of the map that is.
using RowMaker = Index (*)(const void *data, Index k, RowSum &sum);
void set_rows(SparseMap &map, Index count, double drop, RowMaker make, const void *data);

/// Sets `count` rows of a map whose `source` has its full length already, on threads, without the entries
/// that cancel to `drop` times their terms. make(k, sum) is a RowMaker, and may read the rows that were set
/// before this call.
template <class Make>
void set_rows(SparseMap &map, Index count, double drop, const Make &make) {
  const RowMaker call = [](const void *erased, Index k, RowSum &sum) -> Index {
    return (*static_cast<const Make *>(erased))(k, sum);
  };
  set_rows(map, count, drop, call, &make);
}

/// Rows are sampled this far apart to estimate their storage. It is prime, so no pattern of rows repeats at
/// it.
inline constexpr Index sample_step = 61;

/// The constant term, for every row.
[[nodiscard]] Array<double> offset_of(const SparseMap &z);

/// Replaces the constant term.
void set_offset(SparseMap &z, std::span<const double> offset);

/// The map y -> outer(inner(y)).
[[nodiscard]] SparseMap compose(SparseMap outer, SparseMap inner);

/// A map whose rows come in runs, with each run multiplied by a matrix: run e by blocks[block_of[e]], or by
/// the identity if that is null. `from` and `to` say where the runs start, in rows of one component.
[[nodiscard]] SparseMap in_other_bases(const SparseMap &z, std::span<const Index> from,
                                       std::span<const Index> to, int components,
                                       std::span<const Id> block_of,
                                       std::span<const SparseMatrix *const> blocks, double drop);

/// The same map for each of several components, which vary fastest in rows and columns.
[[nodiscard]] SparseMap with_components(SparseMap scalar, int components);

/// The rows first to first + count - 1 as a small dense matrix over the columns that they use. Reusing one
/// block for many elements avoids allocation.
struct MapBlock {
  std::vector<Id> columns;     ///< In order of first use, so a Boolean map gives the identity matrix.
  std::vector<double> matrix;  ///< By rows.
  std::vector<double> offset;
  HashTable places;  ///< Finds the columns.

  void extract(const SparseMap &map, Index first, Index count);
};

}  // namespace ensmap

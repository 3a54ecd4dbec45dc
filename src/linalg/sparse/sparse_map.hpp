#pragma once
#include "linalg/sparse/accumulator.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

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

  /// Appends a row, given by ascending column.
  void append_row(std::span<const Accumulator::Sum> entries, double constant = 0);

  [[nodiscard]] Index entries() const noexcept;
  /// M itself, with sorted rows.
  [[nodiscard]] SparseMatrix expanded() const;
  /// u = M y, plus c if asked.
  void apply(std::span<const double> y, std::span<double> u, bool with_offset) const;
  /// y = Mᵀ u.
  void apply_transpose(std::span<const double> u, std::span<double> y) const;
};

/// Fills in a row, given by ascending column, of a map whose `source` has its full length already.
void set_row(SparseMap &map, Index row, std::span<const Accumulator::Sum> entries, double constant);

/// The map y -> outer(inner(y)).
[[nodiscard]] SparseMap compose(SparseMap outer, SparseMap inner);

/// The same map for each of several components, which vary fastest in rows and columns.
[[nodiscard]] SparseMap with_components(SparseMap scalar, int components);

/// The rows first to first + count - 1 as a small dense matrix over the columns that they use. Reusing one
/// block for many elements avoids allocation.
struct Block {
  std::vector<Id> columns;     ///< In order of first use, so a Boolean map gives the identity matrix.
  std::vector<double> matrix;  ///< By rows.
  std::vector<double> offset;
  std::vector<Id> places;  ///< Working storage.

  void extract(const SparseMap &map, Index first, Index count);
};

}  // namespace ensmap

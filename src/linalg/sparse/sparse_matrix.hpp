#pragma once
#include "core/containers/array.hpp"

namespace ensmap {

/// Compressed sparse rows, built one row after another. A row's entries are in no particular order unless
/// the function that made it says so.
struct SparseMatrix {
  Index columns = 0;
  Array<Index> start = {0};  ///< Row i holds the entries start[i] to start[i + 1] - 1.
  Array<Id> index;
  Array<double> value;

  [[nodiscard]] Index rows() const noexcept { return length(start) - 1; }
  [[nodiscard]] Index entries() const noexcept { return length(index); }
  [[nodiscard]] Index row_length(Index row) const noexcept { return start[row + 1] - start[row]; }

  /// Adds an entry to the row being built.
  void push(Index column, double entry) {
    index.push_back(static_cast<Id>(column));
    value.push_back(entry);
  }
  void end_row() { start.push_back(entries()); }
  /// Keeps only the first so many rows.
  void truncate(Index count) {
    start.resize(count + 1);
    index.resize(start.back());
    value.resize(start.back());
  }
};

/// The transpose, with sorted rows.
[[nodiscard]] SparseMatrix transposed(const SparseMatrix &a);

}  // namespace ensmap

#pragma once
#include <utility>

#include "core/containers/hash_table.hpp"
#include "linalg/sparse/constant.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// One entry of a sum of sparse rows.
struct SummedEntry {
  Id index;
  double value;
  double terms;  ///< The sum of the terms' absolute values, by which cancellation is recognised.

  [[nodiscard]] bool cancels(double share) const noexcept { return std::abs(value) <= share * terms; }
};

/// Sums the terms of one sparse row after another. It needs no memory for each column, so every thread can
/// afford one.
class alignas(64) RowSum {
 public:
  RowSum();

  void add(Id column, double value) {
    if (count_ == short_row) [[unlikely]]
      spill();
    columns_[count_] = column;
    values_[count_++] = value;
  }
  /// Ends the row, and returns it by ascending column. The caller may change it; it lasts until the next row.
  std::vector<SummedEntry> &finish();
  /// Ends the row, and appends it to a matrix without the entries that cancel to `drop` times their terms.
  void end_row(SparseMatrix &to, double drop = cancellation);
  /// The constant that goes with the row; taking it starts the next.
  [[nodiscard]] Constant take_constant() noexcept { return std::exchange(constant, {}); }

  Constant constant;

 private:
  static constexpr int short_row = 64;

  void spill();
  template <class Visit>
  void drain_short(const Visit &visit);

  Index count_ = 0;
  std::array<Id, short_row> columns_{};
  std::array<double, short_row> values_{};
  /// For each length, the order that sorted the latest row. Rows near each other mostly share it.
  std::array<std::array<std::uint8_t, short_row>, short_row + 1> orders_{};
  std::vector<SummedEntry> spilled_;  ///< Of a long row.
  HashTable places_;                  ///< Finds those by column.
  std::vector<SummedEntry> finished_;
};

}  // namespace ensmap

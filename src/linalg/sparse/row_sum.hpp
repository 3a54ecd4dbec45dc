#pragma once
#include <array>

#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// Sums the terms of one sparse row after another, and keeps the rows. Unlike an Accumulator it needs no
/// memory for each column, so every thread can afford some.
class alignas(64) RowSum {
 public:
  RowSum();

  void add(Id column, double value) {
    if (count_ == short_row) [[unlikely]]
      spill();
    columns_[count_] = column;
    values_[count_++] = value;
  }
  /// Adds a multiple of one row of a map, without its constant.
  void add_row(const SparseMap &map, Index row, double factor) {
    map.for_each_entry(row, [&](Id column, double value) { add(column, factor * value); });
  }
  void add_constant(double value) noexcept {
    constant_.value += value;
    constant_.terms += std::abs(value);
  }

  /// Ends the row, and returns its constant. A sum that is at most `drop` times its terms counts as zero.
  double end_row(double drop);
  void forget_last_row() noexcept { start_.pop_back(); }
  void forget_rows() noexcept { start_.resize(1); }

  [[nodiscard]] Index rows() const noexcept { return length(start_) - 1; }
  [[nodiscard]] Index start(Index row) const noexcept { return start_[row]; }
  /// Of the finished rows from `first` up to `end`, each by ascending column.
  [[nodiscard]] std::span<const Id> columns(Index first, Index end) const noexcept {
    return {row_columns_.data() + start_[first], row_columns_.data() + start_[end]};
  }
  [[nodiscard]] std::span<const double> values(Index first, Index end) const noexcept {
    return {row_values_.data() + start_[first], row_values_.data() + start_[end]};
  }

 private:
  static constexpr int short_row = 64;

  void spill();
  Id &place_of(Id column) noexcept;
  void make_room(Index entries);
  Index finish_short(double drop);
  Index finish_long(double drop);

  Array<Index> start_ = {0};
  Array<Id> row_columns_;  ///< With room to spare.
  Array<double> row_values_;

  // Of the row in hand.
  Index count_ = 0;
  std::array<Id, short_row> columns_{};
  std::array<double, short_row> values_{};
  /// For each length, the order that sorted the latest row. Rows near each other mostly share it.
  std::array<std::array<std::uint8_t, short_row>, short_row + 1> orders_{};
  Accumulator::Sum constant_{};
  std::vector<Accumulator::Sum> sums_;  ///< Of a long row.
  std::vector<Id> places_;              ///< Their places, hashed by column.
};

/// Gives a RowSum the terms of the k-th row to be set, and returns which row of the map that is.
using RowMaker = Index (*)(const void *data, Index k, RowSum &sum);
void set_rows(SparseMap &map, Index count, double drop, RowMaker make, const void *data);

/// Sets `count` rows of a map whose `source` has its full length already, on threads. make(k, sum) is a
/// RowMaker, and may read the rows that were set before this call.
template <class Make>
void set_rows(SparseMap &map, Index count, double drop, const Make &make) {
  const RowMaker call = [](const void *erased, Index k, RowSum &sum) -> Index {
    return (*static_cast<const Make *>(erased))(k, sum);
  };
  set_rows(map, count, drop, call, &make);
}

}  // namespace ensmap

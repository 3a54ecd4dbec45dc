#include "linalg/sparse/row_sum.hpp"

#include <numeric>

#include "core/error.hpp"
#include "core/parallel/waves.hpp"

namespace ensmap {
namespace {

/// Rows of a map on their way into it.
struct RowBatch {
  struct Single {
    Index row;
    Id column;
    double weight;
  };
  RowSum sum;
  std::vector<Single> singles;
  std::vector<Index> rows;        ///< For each row that the sum keeps, that of the map.
  std::vector<double> constants;  ///< Likewise.
  bool has_weights = false;
  bool has_constants = false;
  Index first = 0;  ///< Where those rows go in the map's table.

  void clear() noexcept {
    singles.clear();
    sum.forget_rows();
    rows.clear();
    constants.clear();
    has_weights = has_constants = false;
  }

  void end_row(Index row, double drop) {
    const Index k = sum.rows();
    const double constant = sum.end_row(drop);
    if (constant == 0 && sum.start(k + 1) == sum.start(k) + 1) {
      singles.push_back({row, sum.columns(k, k + 1)[0], sum.values(k, k + 1)[0]});
      has_weights = has_weights || singles.back().weight != 1;
      return sum.forget_last_row();
    }
    rows.push_back(row);
    constants.push_back(constant);
    has_constants = has_constants || constant != 0;
  }

  void make_room_in(SparseMap &map) {
    SparseMatrix &all = map.combinations;
    first = all.rows();
    if (first + sum.rows() > max_count)
      fail(ENSMAP_ERROR_LIMIT, "the map has more than ", max_count, " distinct rows.");
    all.start.resize(all.start.size() + sum.rows());
    all.index.resize(all.index.size() + sum.start(sum.rows()));
    all.value.resize(all.index.size());
    all.start.back() = all.entries();
    if (has_weights && map.weight.empty()) map.weight.assign(map.rows(), 1);
    if (has_constants || !map.constants.empty()) map.constants.resize(all.rows(), 0);
  }

  void copy_to(SparseMap &map) const noexcept {
    SparseMatrix &all = map.combinations;
    const Index shift = all.start[first];
    for (Index k = 1; k < sum.rows(); ++k) all.start[first + k] = shift + sum.start(k);
    for (Index k = 0; k < sum.rows(); ++k) map.source[rows[k]] = ~static_cast<Id>(first + k);
    std::ranges::copy(sum.columns(0, sum.rows()), all.index.begin() + shift);
    std::ranges::copy(sum.values(0, sum.rows()), all.value.begin() + shift);
    if (has_constants) std::copy(constants.begin(), constants.end(), map.constants.begin() + first);
    for (const Single &single : singles) {
      map.source[single.row] = single.column;
      if (has_weights) map.weight[single.row] = single.weight;
    }
  }
};

}  // namespace

RowSum::RowSum() {
  for (auto &order : orders_) std::iota(order.begin(), order.end(), 0);
}

Id &RowSum::place_of(Id column) noexcept {
  const std::size_t mask = places_.size() - 1;
  std::size_t slot = (static_cast<std::size_t>(column) * 0x9E3779B97F4A7C15U >> 32) & mask;
  while (places_[slot] != no_id && sums_[places_[slot]].index != column) slot = (slot + 1) & mask;
  return places_[slot];
}

void RowSum::spill() {
  if (places_.size() < 2 * (sums_.size() + short_row)) {
    places_.assign(std::max<std::size_t>(8 * short_row, 4 * places_.size()), no_id);
    for (Id k = 0; k < length(sums_); ++k) place_of(sums_[k].index) = k;
  }
  for (Index k = 0; k < count_; ++k) {
    Id &place = place_of(columns_[k]);
    if (place == no_id) {
      place = static_cast<Id>(sums_.size());
      sums_.push_back({columns_[k], 0, 0});
    }
    sums_[place].value += values_[k];
    sums_[place].terms += std::abs(values_[k]);
  }
  count_ = 0;
}

void RowSum::make_room(Index entries) {
  if (start_.back() + entries <= length(row_values_)) return;
  row_columns_.resize(2 * (start_.back() + entries));
  row_values_.resize(row_columns_.size());
}

Index RowSum::finish_long(double drop) {
  spill();
  places_.clear();
  std::sort(sums_.begin(), sums_.end(), [](const auto &a, const auto &b) { return a.index < b.index; });
  make_room(length(sums_));
  Index end = start_.back();
  for (const Accumulator::Sum &sum : sums_) {
    row_columns_[end] = sum.index;
    row_values_[end] = sum.value;
    end += sum.cancels(drop) ? 0 : 1;
  }
  sums_.clear();
  return end;
}

Index RowSum::finish_short(double drop) {
  const Index count = std::exchange(count_, 0);
  std::uint8_t *order = orders_[count].data();
  std::array<Index, short_row + 1> keys;  // NOLINT(*-member-init): written before they are read.
  for (Index k = 0; k < count; ++k) {
    const Index key = Index{columns_[order[k]]} << 8 | order[k];
    Index place = k;
    for (; place > 0 && keys[place - 1] > key; --place) keys[place] = keys[place - 1];
    keys[place] = key;
  }
  keys[count] = -1;
  make_room(count);
  Id *columns = row_columns_.data();
  double *values = row_values_.data();
  Index end = start_.back();
  for (Index k = 0; k < count;) {
    Accumulator::Sum sum{static_cast<Id>(keys[k] >> 8), 0, 0};
    for (; keys[k] >> 8 == sum.index; ++k) {
      order[k] = static_cast<std::uint8_t>(keys[k]);
      sum.value += values_[keys[k] & 255];
      sum.terms += std::abs(values_[keys[k] & 255]);
    }
    columns[end] = sum.index;
    values[end] = sum.value;
    end += sum.cancels(drop) ? 0 : 1;
  }
  return end;
}

double RowSum::end_row(double drop) {
  start_.push_back(sums_.empty() ? finish_short(drop) : finish_long(drop));
  const Accumulator::Sum constant = std::exchange(constant_, {});
  return constant.cancels(cancellation) ? 0 : constant.value;
}

void set_rows(SparseMap &map, Index count, double drop, RowMaker make, const void *data) {
  if (count == 0) return;
  Waves<RowBatch>(Chunks(count, 2048))
      .run(
          "writing the map",
          [&](RowBatch &batch, Index begin, Index end) {
            batch.clear();
            for (Index k = begin; k < end; ++k) batch.end_row(make(data, k, batch.sum), drop);
          },
          [&](RowBatch &batch) { batch.make_room_in(map); },
          [&](const RowBatch &batch) { batch.copy_to(map); });
}

}  // namespace ensmap

#include "linalg/sparse/row_sum.hpp"

#include <numeric>

namespace ensmap {

RowSum::RowSum() {
  for (auto &order : orders_) std::iota(order.begin(), order.end(), 0);
}

void RowSum::spill() {
  if (spilled_.empty()) places_.reset(4 * short_row - 1);
  places_.reserve(length(spilled_), count_, [&](Id k) { return hash_in(0, spilled_[k].index); });
  for (Index k = 0; k < count_; ++k) {
    const Id column = columns_[k];
    Id &place = places_.slot(hash_in(0, column), [&](Id other) { return spilled_[other].index == column; });
    if (place == no_id) {
      place = static_cast<Id>(spilled_.size());
      spilled_.push_back({column, 0, 0});
    }
    spilled_[place].value += values_[k];
    spilled_[place].terms += std::abs(values_[k]);
  }
  count_ = 0;
}

/// An insertion sort of keys that hold a column above the term's place in the row.
template <class Visit>
void RowSum::drain_short(const Visit &visit) {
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
  for (Index k = 0; k < count;) {
    SummedEntry sum{static_cast<Id>(keys[k] >> 8), 0, 0};
    for (; keys[k] >> 8 == sum.index; ++k) {
      order[k] = static_cast<std::uint8_t>(keys[k]);
      sum.value += values_[keys[k] & 255];
      sum.terms += std::abs(values_[keys[k] & 255]);
    }
    visit(sum);
  }
}

std::vector<SummedEntry> &RowSum::finish() {
  finished_.clear();
  if (spilled_.empty()) {
    drain_short([&](const SummedEntry &sum) { finished_.push_back(sum); });
    return finished_;
  }
  spill();
  finished_.swap(spilled_);
  std::sort(finished_.begin(), finished_.end(),
            [](const auto &a, const auto &b) { return a.index < b.index; });
  return finished_;
}

void RowSum::end_row(SparseMatrix &to, double drop) {
  Index end = to.entries();
  to.index.resize(end + count_ + length(spilled_));
  to.value.resize(to.index.size());
  const auto put = [&end, drop, index = to.index.data(), value = to.value.data()](const SummedEntry &sum) {
    index[end] = sum.index;
    value[end] = sum.value;
    end += sum.cancels(drop) ? 0 : 1;
  };
  if (spilled_.empty()) {
    drain_short(put);
  } else {
    for (const SummedEntry &sum : finish()) put(sum);
  }
  to.index.resize(end);
  to.value.resize(end);
  to.end_row();
}

}  // namespace ensmap

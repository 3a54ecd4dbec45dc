#include "solve/assembly/undo.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace ensmap::solver {

Undo::Undo(std::span<const Index> start, std::span<double> values, std::span<double> load)
    : start_(start),
      values_(values),
      load_(load),
      rows_(values.empty() ? 0 : start.size() - 1, Row::untouched),
      old_load_(load.begin(), load.end()) {}

Undo::~Undo() {
  if (dismissed_) return;
  std::ranges::copy(old_load_, load_.begin());
  for (Index row = 0; row < length(rows_); ++row) {
    const auto entries = values_.subspan(start_[row], start_[row + 1] - start_[row]);
    if (rows_[row] == Row::zero) std::ranges::fill(entries, 0.0);
    if (rows_[row] == Row::copied) std::copy_n(&old_values_[start_[row]], entries.size(), entries.begin());
  }
}

void Undo::keep(Index row) {
  const auto entries = values_.subspan(start_[row], start_[row + 1] - start_[row]);
  const auto bytes = std::as_bytes(entries);
  if (std::bit_cast<std::uint64_t>(entries[0]) == 0 &&
      std::memcmp(bytes.data(), bytes.data() + sizeof(double), bytes.size() - sizeof(double)) == 0) {
    rows_[row] = Row::zero;
    return;
  }
  double *const copies = copies_.get([&] {
    old_values_.resize(values_.size());
    return old_values_.data();
  });
  std::ranges::copy(entries, copies + start_[row]);
  rows_[row] = Row::copied;
}

}  // namespace ensmap::solver

#pragma once
#include <algorithm>
#include <numeric>
#include <vector>

#include "core/index.hpp"

namespace ensmap {

/// The cells of a search grid along one axis. The first and the last reach to infinity.
class CellAxis {
 public:
  CellAxis() = default;
  /// Equal cells.
  CellAxis(double low, double high, Index count) noexcept
      : count_(count),
        low_(low),
        scale_(high > low ? static_cast<double>(count) / (high - low) : 0),
        last_(static_cast<double>(count - 1)) {}
  /// Cells that start at these walls, which ascend. Finer equal slots lead to them.
  CellAxis(std::vector<double> walls, double high)
      : CellAxis(walls[0], high, std::min(8 * length(walls), length(walls) + 65536)) {
    first_cell_.assign(count_ + 1, 0);
    for (Index k = 1; k < length(walls); ++k) ++first_cell_[slot_of(walls[k]) + 1];
    std::partial_sum(first_cell_.begin(), first_cell_.end(), first_cell_.begin());
    count_ = length(walls);
    walls_ = std::move(walls);
    walls_.push_back(std::numeric_limits<double>::infinity());
  }

  [[nodiscard]] Index count() const noexcept { return count_; }
  [[nodiscard, gnu::always_inline]] Index cell_of(double x) const noexcept {
    const Index slot = slot_of(x);
    if (walls_.empty()) return slot;
    const Index first = first_cell_[slot];
    const Index last = first_cell_[slot + 1];
    if (last - first <= 1) return first + static_cast<Index>(x >= walls_[first + 1]);
    return std::upper_bound(walls_.begin() + first + 1, walls_.begin() + last + 1, x) - walls_.begin() - 1;
  }

 private:
  [[nodiscard]] Index slot_of(double x) const noexcept {
    return static_cast<Index>(std::min(std::max(0.0, (x - low_) * scale_), last_));
  }

  Index count_ = 1;
  double low_ = 0;
  double scale_ = 0;  ///< Slots in a unit of length.
  double last_ = 0;
  std::vector<double> walls_;
  std::vector<Id> first_cell_;  ///< For each slot, and one past the last.
};

}  // namespace ensmap

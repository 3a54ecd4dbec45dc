#pragma once
#include <algorithm>
#include <cmath>

#include "core/containers/array.hpp"
#include "core/tolerances.hpp"

namespace ensmap {

/// Sums sparse vectors. Beside each sum it keeps the size of the terms, by which cancellation is recognised.
class Accumulator {
 public:
  struct Sum {
    Id index;
    double value;
    double terms;  ///< The sum of the terms' absolute values.

    [[nodiscard]] bool cancels(double tolerance) const noexcept {
      return std::abs(value) <= tolerance * terms;
    }
  };

  explicit Accumulator(Index size) : place_(size, no_id) {}

  void add(Id index, double value) {
    if (place_[index] == no_id) {
      place_[index] = static_cast<Id>(sums_.size());
      sums_.push_back({index, value, std::abs(value)});
      return;
    }
    Sum &sum = sums_[place_[index]];
    sum.value += value;
    sum.terms += std::abs(value);
  }

  /// Ends the sum and returns it. The caller may reorder or shorten it; it lasts until the next finish().
  std::vector<Sum> &finish() noexcept {
    for (const Sum &sum : sums_) place_[sum.index] = no_id;
    finished_.swap(sums_);
    sums_.clear();
    return finished_;
  }

  /// As finish(), by ascending index and without the entries that cancel.
  std::vector<Sum> &finish_sorted(double tolerance) {
    std::erase_if(finish(), [&](const Sum &sum) { return sum.cancels(tolerance); });
    std::ranges::sort(finished_, {}, &Sum::index);
    return finished_;
  }

 private:
  Array<Id> place_;
  std::vector<Sum> sums_;
  std::vector<Sum> finished_;
};

}  // namespace ensmap

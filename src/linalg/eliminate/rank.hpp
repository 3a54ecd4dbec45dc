#pragma once
#include <algorithm>

#include "core/index.hpp"

namespace ensmap {

/// How clearly a series of rank decisions fell: the scaled quantities on either side of the tolerance, and
/// the equations in which they arose.
struct Margin {
  double smallest_kept = 1;
  double largest_dropped = 0;
  Index kept_at = -1;
  Index dropped_at = -1;

  void keep(double size, Index where) noexcept {
    if (size >= smallest_kept) return;
    smallest_kept = size;
    kept_at = where;
  }
  void drop(double size, Index where) noexcept {
    if (size <= largest_dropped) return;
    largest_dropped = size;
    dropped_at = where;
  }
  void include(const Margin &other) noexcept {
    keep(other.smallest_kept, other.kept_at);
    drop(other.largest_dropped, other.dropped_at);
  }
  /// Their ratio; an exact zero counts as one rounding error.
  [[nodiscard]] double ratio() const noexcept { return smallest_kept / std::max(largest_dropped, 1e-16); }
  /// Whether a modest change of the tolerance would have changed a decision.
  [[nodiscard]] bool thin(double tolerance) const noexcept {
    return smallest_kept < 1e3 * tolerance || largest_dropped > 0.1 * tolerance;
  }
};

}  // namespace ensmap

#pragma once
#include <algorithm>

#include "core/parallel.hpp"
#include "core/settings.hpp"

namespace ensmap {

/// The indices below a count, cut into one range for each thread. It is for work that needs large tables in
/// each range, and whose result does not depend on where the cuts fall.
class Ranges {
 public:
  static constexpr Index most = 8;

  /// Unless there is only one, each range has at least `least` indices.
  Ranges(Index count, Index least) noexcept
      : count_(count),
        size_(std::clamp<Index>(std::min<Index>(settings().threads, count / least), 1, most)) {}

  [[nodiscard]] Index size() const noexcept { return size_; }
  [[nodiscard]] Index begin(Index range) const noexcept { return count_ * range / size_; }

  /// Calls body(range, begin, end) for each, on threads.
  template <class Body>
  void for_each(const Body &body, const char *stage = nullptr) const {
    parallel_for(
        size_, 1, [&](Index range, Index /*end*/) { body(range, begin(range), begin(range + 1)); }, stage);
  }

 private:
  Index count_;
  Index size_;
};

}  // namespace ensmap

#pragma once
#include <ranges>

namespace ensmap {

/// The greatest magnitude of some numbers, in their own precision; NaN if there is one, and 0 if they are
/// none.
template <class Numbers>
[[nodiscard]] std::ranges::range_value_t<Numbers> largest(const Numbers &numbers) noexcept {
  std::ranges::range_value_t<Numbers> most = 0;
  for (const auto x : numbers) {
    if (x <= most && -x <= most) continue;
    most = x < 0 ? -x : x;
    if (!(most > 0)) break;  // A NaN.
  }
  return most;
}

}  // namespace ensmap

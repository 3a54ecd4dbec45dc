#pragma once
#include "core/index.hpp"

namespace ensmap {

/// A number in [-1, 1) that looks random but depends on the key alone, so that results repeat.
[[nodiscard]] constexpr double pseudo_random(Index key) noexcept {
  auto bits = static_cast<std::uint64_t>(key + 1) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 31) * 0xD6E8FEB86659FD93U;
  return static_cast<double>((bits ^ bits >> 29) >> 11) * 0x1p-52 - 1;
}

/// The same with a size from 1/2 to 1, for a trial vector in which no entry may be small.
[[nodiscard]] constexpr double pseudo_random_nonzero(Index key) noexcept {
  const double number = pseudo_random(key);
  return 0.5 * number + (number < 0 ? -0.5 : 0.5);
}

}  // namespace ensmap

#pragma once
#include "core/index.hpp"

namespace ensmap {

/// n choose k, or 0 unless 0 <= k <= n. Exact for n up to 64.
[[nodiscard]] Wide binomial(int n, int k) noexcept;

/// n! / (e[0]! e[1]! e[2]! (n - Σ e)!), or 0 if one of those is negative.
[[nodiscard]] inline Wide multinomial(int n, const Orders &e) noexcept {
  return binomial(n, e[0]) * binomial(n - e[0], e[1]) * binomial(n - e[0] - e[1], e[2]);
}

}  // namespace ensmap

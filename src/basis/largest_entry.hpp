#pragma once
#include <algorithm>
#include <span>
#include <type_traits>

namespace ensmap {

/// The greatest magnitude in a row of a table, in the table's own extended precision.
template <class Real>
[[nodiscard]] std::remove_const_t<Real> largest_entry(std::span<Real> row) noexcept {
  std::remove_const_t<Real> largest = 0;
  for (const Real entry : row) largest = std::max(largest, entry < 0 ? -entry : entry);
  return largest;
}

}  // namespace ensmap

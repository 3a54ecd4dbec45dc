#pragma once
#include <algorithm>
#include <bit>
#include <cstring>
#include <string_view>

#include "core/index.hpp"

// Looking at many characters at once.

namespace ensmap {

/// A comparison of these gives -1 in each lane where it holds.
using ByteLanes [[gnu::vector_size(16)]] = signed char;

/// The object whose bytes lie at a place of any alignment.
template <class T>
[[nodiscard]] T load_bytes(const char *place) noexcept {
  T object;
  std::memcpy(&object, place, sizeof object);
  return object;
}

/// A bit for each of 64 characters, set where test(lanes) holds.
template <class Test>
[[nodiscard]] std::uint64_t marks_in(const char *place, const Test &test) noexcept {
  std::uint64_t marks = 0;
#pragma GCC unroll 4
  for (int first = 0; first < 64; first += 16) {
    const ByteLanes found = test(load_bytes<ByteLanes>(place + first));
#ifdef __SSE2__
    using Characters [[gnu::vector_size(16)]] = char;
    marks |= static_cast<std::uint64_t>(__builtin_ia32_pmovmskb128(std::bit_cast<Characters>(found)))
             << first;
#else
    for (int k = 0; k < 16; ++k) marks |= static_cast<std::uint64_t>(found[k] & 1) << (first + k);
#endif
  }
  return marks;
}

/// For how many characters test(lanes) holds.
template <class Test>
[[nodiscard]] Index count_where(std::string_view text, const Test &test) noexcept {
  Index count = 0;
  while (text.size() >= 16) {
    const std::size_t size = 16 * std::min<std::size_t>(text.size() / 16, 127);
    ByteLanes sums = {};
#pragma GCC unroll 4
    for (std::size_t first = 0; first < size; first += 16) sums -= test(load_bytes<ByteLanes>(&text[first]));
    for (int k = 0; k < 16; ++k) count += sums[k];
    text.remove_prefix(size);
  }
  for (const char letter : text) count -= test(ByteLanes{static_cast<signed char>(letter)})[0];
  return count;
}

[[nodiscard]] inline Index count_lines(std::string_view text) noexcept {
  return count_where(text, [](ByteLanes lanes) { return lanes == '\n'; });
}

/// Eight characters, as far as they are digits.
class EightDigits {
 public:
  explicit EightDigits(const char *place) noexcept
      : digits_(load_bytes<std::uint64_t>(place) ^ 0x3030303030303030U) {
    if constexpr (std::endian::native == std::endian::big) digits_ = __builtin_bswap64(digits_);
  }

  /// How many digits there are before any other character.
  [[nodiscard]] int count() const noexcept { return std::countr_zero(others(digits_)) / 8; }
  /// The number that the first 1 to 8 characters make, or -1 if they are not all digits.
  [[nodiscard]] Index value(int size) const noexcept {
    std::uint64_t sums = digits_ << (64 - 8 * size);
    if (others(sums) != 0) return -1;
    sums = (sums * (1 + (10U << 8)) >> 8) & 0x00FF00FF00FF00FFU;  // Of pairs, then of fours, then of all.
    sums = (sums * (1 + (100U << 16)) >> 16) & 0x0000FFFF0000FFFFU;
    return static_cast<Index>(sums * (1 + (std::uint64_t{10000} << 32)) >> 32);
  }

 private:
  /// The high bit of the first byte that is above 9, and perhaps of later ones.
  static std::uint64_t others(std::uint64_t bytes) noexcept {
    return (bytes | (bytes + 0x7676767676767676U)) & 0x8080808080808080U;
  }

  std::uint64_t digits_;
};

}  // namespace ensmap

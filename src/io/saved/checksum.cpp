#include "io/saved/checksum.hpp"

#include <vector>

#include "core/parallel/loops.hpp"
#include "io/text/byte_lanes.hpp"

namespace ensmap {
namespace {

// A remainder is a polynomial over the bits, whose highest bit stands for 1.

constexpr std::uint32_t times_x(std::uint32_t remainder) noexcept {
  return (remainder >> 1) ^ ((remainder & 1) != 0 ? 0xEDB88320 : 0);
}

constexpr std::uint32_t remainder_product(std::uint32_t a, std::uint32_t b) noexcept {
  std::uint32_t product = 0;
  for (; a != 0; a <<= 1, b = times_x(b)) product ^= a >> 31 != 0 ? b : 0;
  return product;
}

/// Table k holds the remainder of each byte followed by k zero bytes.
constexpr auto remainders = [] {
  std::array<std::array<std::uint32_t, 256>, 16> tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto &table : tables) {
      for (int bit = 0; bit < 8; ++bit) remainder = times_x(remainder);
      table[byte] = remainder;
    }
  }
  return tables;
}();

}  // namespace

std::uint32_t extended_checksum(std::uint32_t before, std::string_view bytes) noexcept {
  std::uint32_t crc = ~before;
  for (; bytes.size() >= 16; bytes.remove_prefix(16)) {
    // Only the first four bytes wait for the last step.
    const auto rest = load_bytes<std::uint64_t>(bytes.data() + 8);
    std::uint32_t sum = 0;
#pragma GCC unroll 8
    for (int k = 0; k < 8; ++k) sum ^= remainders[7 - k][(rest >> (8 * k)) & 0xFF];
#pragma GCC unroll 4
    for (int k = 4; k < 8; ++k) sum ^= remainders[15 - k][static_cast<unsigned char>(bytes[k])];
    const std::uint32_t head = load_bytes<std::uint32_t>(bytes.data()) ^ crc;
    crc = (sum ^ remainders[15][head & 0xFF]) ^
          (remainders[14][head >> 8 & 0xFF] ^ remainders[13][head >> 16 & 0xFF]) ^ remainders[12][head >> 24];
  }
  for (const char byte : bytes)
    crc = (crc >> 8) ^ remainders[0][(crc ^ static_cast<unsigned char>(byte)) & 0xFF];
  return ~crc;
}

std::uint32_t checksum(std::string_view bytes) {
  constexpr int log_block = 20;
  // x to the power of the bits in a block, by which a block that follows multiplies a checksum.
  constexpr std::uint32_t shift = [] {
    std::uint32_t power = 1U << 30;
    for (int k = 0; k < log_block + 3; ++k) power = remainder_product(power, power);
    return power;
  }();
  std::vector<std::uint32_t> sums(bytes.size() >> log_block);
  parallel_for(length(sums), 1, [&](Index k, Index /*end*/) {
    sums[k] = extended_checksum(0, bytes.substr(k << log_block, 1 << log_block));
  });
  std::uint32_t total = 0;
  for (const std::uint32_t sum : sums) total = remainder_product(total, shift) ^ sum;
  return extended_checksum(total, bytes.substr(sums.size() << log_block));
}

}  // namespace ensmap

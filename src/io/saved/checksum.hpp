#pragma once
#include <cstdint>
#include <string_view>

namespace ensmap {

/// The CRC-32 of zlib and PNG, on the context's threads.
[[nodiscard]] std::uint32_t checksum(std::string_view bytes);

/// The checksum of some bytes, which is `before`, and then these.
[[nodiscard]] std::uint32_t extended_checksum(std::uint32_t before, std::string_view bytes) noexcept;

}  // namespace ensmap

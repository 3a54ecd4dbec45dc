#pragma once
#include <optional>
#include <string_view>

#include "core/index.hpp"

namespace ensmap {

[[nodiscard]] constexpr bool is_digit(char letter) noexcept { return letter >= '0' && letter <= '9'; }

/// Reads the number that starts the text, and returns how many characters it has: 0 if there is none. Takes
/// a leading "+" and Fortran's exponents (1.0D+00, 1.0-100). NaN and infinity count as numbers, and so does
/// an overflow, as infinity.
[[nodiscard]] std::size_t scan_real(std::string_view text, double &value) noexcept;

/// The number that is the whole text, if it is one and is finite.
[[nodiscard]] std::optional<double> parse_real(std::string_view text) noexcept;
[[nodiscard]] std::optional<Index> parse_integer(std::string_view text) noexcept;

}  // namespace ensmap

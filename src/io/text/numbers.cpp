#include "io/text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ensmap {
namespace {

using namespace std::string_view_literals;

/// The length of an exponent that only Fortran writes, at the start of the text: D+00, or a sign and three
/// digits with no letter.
std::size_t fortran_exponent(std::string_view text, bool after_point) noexcept {
  const std::size_t letter = "dDqQ"sv.find(text[0]) != std::string_view::npos ? 1 : 0;
  const std::size_t sign = letter < text.size() && (text[letter] == '+' || text[letter] == '-') ? 1 : 0;
  std::size_t end = letter + sign;
  while (end < text.size() && is_digit(text[end])) ++end;
  const std::size_t digits = end - letter - sign;
  if (letter == 1) return digits > 0 ? end : 0;
  const bool ends = end == text.size() || text[end] != '.';
  return sign == 1 && digits == 3 && text[1] != '0' && after_point && ends ? end : 0;
}

/// What a number that a double cannot hold rounds to: 0 or infinity.
double beyond_range(std::string_view number) noexcept {
  const std::size_t mark = std::min(number.find_first_of("eE"), number.size());
  const std::string_view digits = number.substr(0, mark);
  double magnitude = static_cast<double>(std::min(digits.find('.'), digits.size())) -
                     static_cast<double>(digits.find_first_of("123456789"));
  if (mark < number.size()) {
    const Index huge = number[mark + 1] == '-' ? -max_count : max_count;
    magnitude += static_cast<double>(parse_integer(number.substr(mark + 1)).value_or(huge));
  }
  return std::copysign(magnitude < 0 ? 0 : HUGE_VAL, number[0] == '-' ? -1 : 1);
}

std::size_t scan_plain_real(std::string_view text, double &value) noexcept {
  // Most numbers in a Boolean map or a grid have one digit.
  if (text.size() > 1 && is_digit(text[0]) && text[1] <= ',') {
    value = text[0] - '0';
    return 1;
  }
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const auto size = static_cast<std::size_t>(end - text.data());
  if (error == std::errc::result_out_of_range) value = beyond_range(text.substr(0, size));
  return size;
}

bool has_plus(std::string_view text) noexcept { return text.size() > 1 && text[0] == '+' && text[1] != '-'; }

}  // namespace

std::size_t scan_real(std::string_view text, double &value) noexcept {
  const std::size_t plus = has_plus(text) ? 1 : 0;
  text.remove_prefix(plus);
  const std::size_t size = scan_plain_real(text, value);
  if (size == 0) return 0;
  if (size == text.size() || text[size] <= ' ' || text[size] == ',') return plus + size;

  const std::string_view digits = text.substr(0, size);
  const std::size_t exponent =
      fortran_exponent(text.substr(size), digits.find('.') != std::string_view::npos);
  std::array<char, 128> plain{};
  if (exponent == 0 || size + exponent >= plain.size() || digits.find_first_of("eEnN") < size) {
    return plus + size;
  }
  char *end = std::ranges::copy(digits, plain.data()).out;
  *end++ = 'e';
  const std::size_t letter = text[size] == '+' || text[size] == '-' ? 0 : 1;
  end = std::ranges::copy(text.substr(size + letter, exponent - letter), end).out;
  scan_plain_real({plain.data(), end}, value);
  return plus + size + exponent;
}

std::optional<double> parse_real(std::string_view text) noexcept {
  double value = 0;
  if (text.empty() || scan_real(text, value) != text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<Index> parse_integer(std::string_view text) noexcept {
  if (has_plus(text)) text.remove_prefix(1);
  Index value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace ensmap

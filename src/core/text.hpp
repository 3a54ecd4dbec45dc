#pragma once
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "core/index.hpp"

namespace ensmap {

/// Up to six significant digits, for messages. No function here depends on the locale.
[[nodiscard]] std::string brief(double value);
/// The shortest text that reads back as the same double.
[[nodiscard]] std::string exact(double value);
/// "(x, y)", for messages.
[[nodiscard]] std::string brief(const Point &point, int dimension);

template <class Part>
void append(std::string &text, const Part &part) {
  if constexpr (std::is_same_v<Part, char>) {
    text += part;
  } else if constexpr (std::is_integral_v<Part>) {
    text += std::to_string(part);
  } else if constexpr (std::is_floating_point_v<Part>) {
    text += brief(static_cast<double>(part));
  } else {
    text += std::string_view(part);
  }
}

/// The parts, text or numbers, one after another.
template <class... Parts>
[[nodiscard]] std::string cat(const Parts &...parts) {
  std::string text;
  (append(text, parts), ...);
  return text;
}

[[nodiscard]] std::string_view trimmed(std::string_view text) noexcept;
/// With the ASCII letters in lower case.
[[nodiscard]] std::string lowered(std::string_view text);
/// The candidate that the fewest edits, ignoring case, turn into the word; empty if there is no candidate.
[[nodiscard]] std::string nearest_word(std::string_view word, std::span<const std::string> candidates);

}  // namespace ensmap

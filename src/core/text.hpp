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

/// A reference to text or a number, with its type erased: hundreds of messages then share one body of code.
class TextPart {
 public:
  explicit TextPart(const char *text) noexcept : value_(text), append_(append_as<const char *>) {}
  template <class Part>
  explicit TextPart(const Part &part) noexcept : value_(&part), append_(append_as<Part>) {}
  void append_to(std::string &text) const { append_(text, value_); }

 private:
  template <class Part>
  static void append_as(std::string &text, const void *value) {
    const auto *part = static_cast<const Part *>(value);
    if constexpr (std::is_same_v<Part, const char *>) {
      text += static_cast<const char *>(value);
    } else if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
      text += std::to_string(*part);
    } else if constexpr (std::is_floating_point_v<Part>) {
      text += brief(static_cast<double>(*part));
    } else {
      text += *part;
    }
  }

  const void *value_;
  void (*append_)(std::string &, const void *);
};

[[nodiscard]] std::string concatenated(std::initializer_list<TextPart> parts);

/// The parts, text or numbers, one after another.
template <class... Parts>
[[nodiscard]] std::string cat(const Parts &...parts) {
  return concatenated({TextPart(parts)...});
}

[[nodiscard]] std::string_view trimmed(std::string_view text) noexcept;
/// With the ASCII letters in lower case.
[[nodiscard]] std::string lowered(std::string_view text);
/// The candidate that the fewest edits, ignoring case, turn into the word; empty if there is no candidate.
[[nodiscard]] std::string nearest_word(std::string_view word, std::span<const std::string> candidates);

}  // namespace ensmap

#pragma once
#include "io/text/text_file.hpp"

namespace ensmap {

/// Reads words and numbers from text that it does not own, and fails with the file's name and the line.
/// Words are separated by blanks and line ends. A copy is a bookmark.
class Scanner {
 public:
  Scanner(std::string_view text, std::string_view name) noexcept : text_(text), name_(name) {}

  [[nodiscard]] std::string_view name() const noexcept { return name_; }
  [[nodiscard]] std::size_t position() const noexcept { return position_; }
  void seek(std::size_t position) noexcept { position_ = position; }
  /// All that is still to be read.
  [[nodiscard]] std::string_view rest() const noexcept { return text_.substr(position_); }
  /// The number, from 1, of the line at position(). Counted on request, on from the last request.
  [[nodiscard]] Index line_number() const noexcept;

  /// Passes blanks and line ends.
  void skip_space() noexcept {
    while (position_ < text_.size() && is_space(text_[position_])) ++position_;
  }
  /// Whether nothing but space is left; passes that space.
  [[nodiscard]] bool at_end() noexcept {
    skip_space();
    return position_ == text_.size();
  }
  /// Whether nothing but blanks is left on this line; passes those blanks.
  [[nodiscard]] bool at_line_end() noexcept {
    while (position_ < text_.size() && text_[position_] != '\n' && is_space(text_[position_])) ++position_;
    return position_ == text_.size() || text_[position_] == '\n';
  }
  /// The rest of this line, trimmed; passes its end.
  std::string_view line() noexcept;
  /// The next word; empty at the end of the text.
  std::string_view word() noexcept;
  /// Passes space and then this text, if it comes next in any letter case.
  bool accept(std::string_view expected) noexcept;
  /// As accept(), but fails if it does not come next.
  void expect(std::string_view expected);

  /// The next word, which must be a whole number. `what` is for the message, such as "a node number".
  Index integer(const char *what) {
    skip_space();
    std::size_t end = position_;
    std::uint64_t value = 0;
    for (; end < text_.size() && is_digit(text_[end]); ++end) {
      value = 10 * value + static_cast<unsigned>(text_[end] - '0');
    }
    if (end == text_.size() || end - position_ > 18 || !is_space(text_[end])) return unusual_integer(what);
    position_ = end;
    return static_cast<Index>(value);
  }
  /// Reads words while they are whole numbers of up to eight digits, several times as fast as integer(), and
  /// returns how many. It may stop early, as it does near the end of the text.
  std::size_t take_integers(std::span<Index> values) noexcept;
  /// integer() for each value.
  void integers(std::span<Index> values, const char *what) {
    for (std::size_t k = take_integers(values); k < values.size(); ++k) values[k] = integer(what);
  }
  /// The next word, which must be a finite number.
  double real(const char *what);
  /// Fails unless the rest of the text has room for so many items of at least `bytes_each`, so that a wrong
  /// header never sizes an array. `things` is a plural.
  void require_room(Index count, Index bytes_each, const char *things) const {
    if (const auto complaint = lack_of_room(count, bytes_each, things)) fail(*complaint);
  }
  /// The message of require_room(), if it would fail.
  [[nodiscard]] std::optional<std::string> lack_of_room(Index count, Index bytes_each,
                                                        const char *things) const;

  /// Fails with ENSMAP_ERROR_FORMAT: "NAME, line N: " and the parts.
  template <class... Parts>
  [[noreturn]] void fail(const Parts &...parts) const {
    fail_as(ENSMAP_ERROR_FORMAT, cat(parts...));
  }
  [[noreturn]] void fail_as(ensmap_status status, std::string_view message) const;
  /// Fails, saying what was expected and which word comes next instead.
  [[noreturn]] void fail_expecting(std::string_view what) const;

  [[nodiscard]] static bool is_space(char letter) noexcept {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
  }

 protected:
  [[nodiscard]] static char folded(char letter) noexcept {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }

 private:
  Index unusual_integer(const char *what);

  std::string_view text_;
  std::string_view name_;
  std::size_t position_ = 0;
  mutable std::size_t counted_to_ = 0;
  mutable Index counted_lines_ = 1;
};

}  // namespace ensmap

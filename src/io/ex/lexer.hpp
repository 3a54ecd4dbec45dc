#pragma once
#include <set>

#include "io/ex/document.hpp"
#include "io/text/scanner.hpp"

namespace ensmap::ex {

/// The most nodes, scale factors, versions, fields or times that one header may declare.
inline constexpr Index max_header_count = 1 << 24;

/// The words, strings and punctuation of an EX file.
class Lexer : public Scanner {
 public:
  Lexer(std::string_view text, std::string_view name, Warnings &warnings) noexcept
      : Scanner(text, name), warnings_(&warnings) {}

  /// Passes this phrase if it comes next, with any blanks between its words and before ":" or "=".
  bool keyword(std::string_view phrase) noexcept;
  void require(std::string_view phrase);
  /// The index of the phrase that comes next, which is passed; -1 if none does.
  int one_of(std::span<const std::string_view> phrases) noexcept;
  /// Passes this character if it comes next on this line.
  bool mark(char letter) noexcept;
  /// A whole number within bounds, which punctuation may follow.
  int number(const char *what, Index lowest, Index highest);
  /// The text up to one of these characters or the end of the line, trimmed. Passes neither.
  std::string_view until(std::string_view ends) noexcept;
  /// A string in quotation marks, or else as until().
  std::string string(std::string_view ends);
  /// The pairs key=value on the rest of this line, with the keys in lower case.
  std::map<std::string, std::string> pairs();
  /// Warns of each pair, as one that nothing has used.
  void ignore(const std::map<std::string, std::string> &unused);
  /// "value" or "d/ds1(2)", with the number in brackets less 1 as the version.
  NodeLabel slot();

  /// Warns with the file and line, unless the same was said before.
  void warn_once(const std::string &message);
  [[nodiscard]] Warnings &warnings() const noexcept { return *warnings_; }

 private:
  Warnings *warnings_;
  std::set<std::string> said_;
};

/// Removes a pair, and gives its value.
std::optional<std::string> take(std::map<std::string, std::string> &pairs, const std::string &key);

}  // namespace ensmap::ex

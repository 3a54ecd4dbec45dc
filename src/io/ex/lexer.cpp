#include "io/ex/lexer.hpp"

#include <algorithm>

namespace ensmap::ex {
namespace {

constexpr std::size_t max_warnings = 100;

}  // namespace

bool Lexer::keyword(std::string_view phrase) noexcept {
  skip_space();
  const std::string_view text = rest();
  std::size_t at = 0;
  for (const char letter : phrase) {
    if (letter == ' ' || letter == ':' || letter == '=') {
      while (at < text.size() && (text[at] == ' ' || text[at] == '\t')) ++at;
    }
    if (letter == ' ') continue;
    if (at == text.size() || folded(text[at++]) != folded(letter)) return false;
  }
  seek(position() + at);
  return true;
}

void Lexer::require(std::string_view phrase) {
  if (!keyword(phrase)) fail_expecting(excerpt(phrase));
}

int Lexer::one_of(std::span<const std::string_view> phrases) noexcept {
  for (Index i = 0; i < length(phrases); ++i) {
    if (keyword(phrases[i])) return static_cast<int>(i);
  }
  return -1;
}

bool Lexer::mark(char letter) noexcept {
  if (at_line_end() || rest().front() != letter) return false;
  seek(position() + 1);
  return true;
}

int Lexer::number(const char *what, Index lowest, Index highest) {
  skip_space();
  const std::string_view text = rest();
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  std::size_t end = sign;
  Index value = 0;
  for (; end < text.size() && is_digit(text[end]); ++end) {
    value = std::min(10 * value + (text[end] - '0'), Index{1} << 40);
  }
  if (end == sign) fail_expecting(what);
  if (sign != 0) value = -value;
  if (value < lowest || value > highest) {
    const bool is_limit = value > highest && highest >= max_components;
    fail_as(is_limit ? ENSMAP_ERROR_LIMIT : ENSMAP_ERROR_FORMAT,
            cat("expected ", what, " from ", lowest, is_limit ? " to the limit of " : " to ", highest,
                ", but found ", excerpt(text.substr(0, end)), "."));
  }
  seek(position() + end);
  return static_cast<int>(value);
}

std::string_view Lexer::until(std::string_view ends) noexcept {
  const std::string_view text = rest();
  std::size_t end = 0;
  while (end < text.size() && text[end] != '\n' && ends.find(text[end]) == std::string_view::npos) ++end;
  seek(position() + end);
  return trimmed(text.substr(0, end));
}

std::string Lexer::string(std::string_view ends) {
  if (at_line_end()) return {};
  const std::string_view text = rest();
  const char quote = text.front();
  if (quote != '"' && quote != '\'') return std::string(until(ends));
  std::string value;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] == quote) {
      seek(position() + at + 1);
      return value;
    }
    if (text[at] != '\\' || at + 1 == text.size()) {
      value += text[at];
      continue;
    }
    const std::size_t special = std::string_view("ntr").find(text[++at]);
    value += special == std::string_view::npos ? text[at] : "\n\t\r"[special];
  }
  fail("the quotation that starts here is never closed.");
}

std::map<std::string, std::string> Lexer::pairs() {
  std::map<std::string, std::string> found;
  while (true) {
    while (mark(',') || mark(';')) {
    }
    if (at_line_end()) return found;
    const std::string_view key = until("=,");
    if (!mark('=')) fail("expected key=value or the end of the line, but found ", excerpt(key), ".");
    if (!found.emplace(lowered(key), string(",")).second) fail("the key ", excerpt(key), " is given twice.");
  }
}

void Lexer::ignore(const std::map<std::string, std::string> &unused) {
  for (const auto &pair : unused) warn_once(cat("the unknown key ", excerpt(pair.first), " is ignored."));
}

NodeLabel Lexer::slot() {
  NodeLabel found = {one_of(label_names), 0};
  if (found.label < 0) fail_expecting("a label such as value, d/ds1 or d2/ds1ds2");
  if (mark('(')) {
    found.version = number("a version", 1, max_header_count) - 1;
    require(")");
  }
  return found;
}

void Lexer::warn_once(const std::string &message) {
  if (said_.size() > max_warnings || !said_.insert(message).second) return;
  warn(*warnings_, cat(name(), ", line ", line_number(), ": ",
                       said_.size() > max_warnings ? "further warnings are not shown." : message));
}

std::optional<std::string> take(std::map<std::string, std::string> &pairs, const std::string &key) {
  auto node = pairs.extract(key);
  if (node.empty()) return std::nullopt;
  return std::move(node.mapped());
}

}  // namespace ensmap::ex

#include "io/scanner.hpp"

#include <algorithm>
#include <cmath>

namespace ensmap {

Index Scanner::line_number() const noexcept {
  const auto [first, last] = std::minmax(counted_to_, position_);
  const Index between = std::count(text_.data() + first, text_.data() + last, '\n');
  counted_lines_ += position_ < counted_to_ ? -between : between;
  counted_to_ = position_;
  return counted_lines_;
}

std::string_view Scanner::line() noexcept {
  const std::string_view result = rest().substr(0, rest().find('\n'));
  position_ = std::min(position_ + result.size() + 1, text_.size());
  return trimmed(result);
}

std::string_view Scanner::word() noexcept {
  skip_space();
  const std::size_t first = position_;
  while (position_ < text_.size() && !is_space(text_[position_])) ++position_;
  return text_.substr(first, position_ - first);
}

bool Scanner::accept(std::string_view expected) noexcept {
  const auto folded = [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
  };
  skip_space();
  if (!std::ranges::equal(rest().substr(0, expected.size()), expected, {}, folded, folded)) return false;
  position_ += expected.size();
  return true;
}

void Scanner::expect(std::string_view expected) {
  if (!accept(expected)) fail_expecting(excerpt(expected));
}

Index Scanner::unusual_integer(const char *what) {
  const Scanner before = *this;
  const std::optional<Index> value = parse_integer(word());
  if (!value) before.fail_expecting(what);
  return *value;
}

double Scanner::real(const char *what) {
  skip_space();
  double value = 0;
  const std::size_t end = position_ + scan_real(rest(), value);
  if (end == position_ || (end < text_.size() && !is_space(text_[end])) || !std::isfinite(value)) {
    fail_expecting(what);
  }
  position_ = end;
  return value;
}

void Scanner::require_room(Index count, Index bytes_each, const char *things) const {
  if (count < 0) fail("the number of ", things, " is negative: ", count, ".");
  if (count > (length(rest()) + 1) / bytes_each) {
    fail("the file announces ", count, " ", things, ", but only ", rest().size(),
         " bytes follow. It is cut short, or that count is wrong.");
  }
}

void Scanner::fail_as(ensmap_status status, std::string_view message) const {
  ensmap::fail(status, name_, ", line ", line_number(), ": ", message);
}

void Scanner::fail_expecting(std::string_view what) const {
  Scanner ahead = *this;
  const std::string_view found = ahead.word();
  if (found.empty()) fail("expected ", what, ", but the file ends. It may be cut short.");
  ahead.fail("expected ", what, ", but found ", excerpt(found), ".");
}

}  // namespace ensmap

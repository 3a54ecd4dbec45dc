#include "io/text/scanner.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/byte_lanes.hpp"

namespace ensmap {

Index Scanner::line_number() const noexcept {
  const auto [first, last] = std::minmax(counted_to_, position_);
  const Index between = count_lines(text_.substr(first, last - first));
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

std::size_t Scanner::take_integers(std::span<Index> values) noexcept {
  const auto blank = [](ByteLanes lanes) { return (lanes == ' ') | (lanes == '\n') | (lanes == '\t'); };
  std::size_t count = 0;
  std::size_t position = position_;
  // Finding all the words of 64 characters at once lets the processor convert several together.
  for (bool more = true; more && count < values.size() && position + 64 + 8 <= text_.size();) {
    const std::size_t base = position;
    const char *window = text_.data() + base;
    const std::uint64_t letters = ~marks_in(window, blank);
    std::uint64_t starts = letters & ~(letters << 1);
    std::uint64_t ends = ~letters & (letters << 1);
    for (more = ends != 0; ends != 0 && count < values.size(); starts &= starts - 1, ends &= ends - 1) {
      const int start = __builtin_ctzll(starts);
      const int end = __builtin_ctzll(ends);
      const Index value = end - start <= 8 ? EightDigits(window + start).value(end - start) : -1;
      if (value < 0) {
        more = false;
        break;
      }
      values[count++] = value;
      position = base + end;
    }
  }
  position_ = position;
  return count;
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

std::optional<std::string> Scanner::lack_of_room(Index count, Index bytes_each, const char *things) const {
  const Index room = (length(rest()) + 1) / bytes_each;
  if (count >= 0 && count <= room) return std::nullopt;
  if (count < 0) return cat("the file announces ", count, " ", things, ", but a count cannot be negative.");
  return cat("the file announces ", count, " ", things, ", but only ", rest().size(),
             " bytes follow, which sets a limit of ", room, ". It is cut short, or that count is wrong.");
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

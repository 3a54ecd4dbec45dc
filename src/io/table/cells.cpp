#include "io/table/cells.hpp"

#include <algorithm>

#include "io/text/byte_lanes.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

constexpr std::string_view no_break_space = "\xC2\xA0";

bool is_blank(char letter) noexcept { return letter == ' ' || letter == '\t'; }

std::string_view without_padding(std::string_view cell) noexcept {
  while (!cell.empty() && (is_blank(cell.front()) || cell.starts_with(no_break_space))) {
    cell.remove_prefix(is_blank(cell.front()) ? 1 : 2);
  }
  while (!cell.empty() && (is_blank(cell.back()) || cell.ends_with(no_break_space))) {
    cell.remove_suffix(is_blank(cell.back()) ? 1 : 2);
  }
  return cell;
}

/// Where the quotation that opens at `first` closes, if it does so at the end of a cell.
std::optional<std::size_t> closing_quote(std::string_view text, std::size_t first, char separator) {
  std::size_t close = text.find('"', first + 1);
  while (close != std::string_view::npos && text.substr(close).starts_with("\"\""))
    close = text.find('"', close + 2);
  if (close == std::string_view::npos) return std::nullopt;
  std::size_t next = close + 1;
  while (next < text.size() && is_blank(text[next]) && text[next] != separator) ++next;
  const bool ends = next == text.size() || text[next] == '\n' || text[next] == separator;
  return ends || (separator == blank_separator && next > close + 1) ? std::optional(close) : std::nullopt;
}

/// Finds where cells end, from places that never go back.
class CellEnds {
 public:
  CellEnds(std::string_view text, char separator) noexcept
      : text_(text), separator_(separator), other_(separator == blank_separator ? '\t' : separator) {}

  std::size_t from(std::size_t at) noexcept {
    const auto ends = [this](auto letters) {
      return (letters == static_cast<signed char>(separator_)) |
             (letters == static_cast<signed char>(other_)) | (letters == '\n');
    };
    for (;; at = end_) {
      if (at >= end_) {
        if (at + 64 > text_.size()) break;
        marks_ = marks_in(&text_[at], ends);
        end_ = at + 64;
      }
      if (const std::uint64_t ahead = marks_ >> (at + 64 - end_); ahead != 0)
        return at + std::countr_zero(ahead);
    }
    while (at < text_.size() && ends(static_cast<signed char>(text_[at])) == 0) ++at;
    return at;
  }

 private:
  std::string_view text_;
  char separator_;
  char other_;
  std::size_t end_ = 0;  ///< Of the 64 characters that `marks_` is for.
  std::uint64_t marks_ = 0;
};

}  // namespace

std::size_t TableRow::split(std::string_view text, char separator) {
  const bool by_blanks = separator == blank_separator;
  CellEnds ends(text, separator);
  cells.clear();
  quoted = false;
  for (std::size_t at = 0;; ++at) {
    while (at < text.size() && is_blank(text[at]) && (by_blanks || text[at] != separator)) ++at;
    const std::size_t first = at;
    const auto close =
        at < text.size() && text[at] == '"' ? closing_quote(text, at, separator) : std::nullopt;
    at = ends.from(close.value_or(at));
    if (cells.empty()) quoted = close.has_value();
    if (length(cells) == max_table_columns)
      fail(ENSMAP_ERROR_LIMIT, "a row has more than ", max_table_columns, " cells, which is the limit.");
    if (!by_blanks || at > first) {
      cells.push_back(without_padding(close ? text.substr(first + 1, *close - first - 1)
                                            : text.substr(first, at - first)));
    }
    if (at == text.size()) return at;
    if (text[at] == '\n') return at + 1;
  }
}

Index TableRow::width() const noexcept {
  Index count = length(cells);
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

std::string cell_text(std::string_view cell) {
  std::string text;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    text += cell[i] == '\n' ? ' ' : cell[i];
    if (cell.substr(i).starts_with("\"\"")) ++i;
  }
  return text;
}

std::string_view without_unit(std::string_view name) {
  constexpr std::array endings = {"m",      "mm",    "cm",         "km",  "um",      "\u00B5m", "\u03BCm",
                                  "nm",     "in",    "ft",         "deg", "rad",     "px",      "metres",
                                  "meters", "coord", "coordinate", "pos", "position"};
  // The last two are the full-width brackets of Chinese and Japanese.
  name = trimmed(
      name.substr(0, std::min({name.find_first_of("([{/,"), name.find("\uFF08"), name.find("\uFF3B")})));
  for (;;) {
    const std::size_t last = name.find_last_not_of(" _.-");  // R turns "x (m)" into "x..m.".
    const std::size_t mark = name.find_last_of(" _.-", last);
    if (mark == std::string_view::npos || mark == 0 || last == std::string_view::npos ||
        std::ranges::count(endings, lowered(name.substr(mark + 1, last - mark))) == 0)
      return name;
    name = name.substr(0, name.find_last_not_of(" _.-", mark) + 1);
  }
}

std::optional<double> cell_number(std::string_view cell, char decimal) noexcept {
  if (const auto number = parse_real(cell)) {
    return decimal == ',' && cell.find('.') != std::string_view::npos ? std::nullopt : number;
  }
  std::array<char, 100> plain{};
  if (cell.size() > plain.size() || cell.ends_with(',')) return std::nullopt;
  char *end = plain.data();
  if (constexpr std::string_view minus = "\u2212"; cell.starts_with(minus)) {
    *end++ = '-';
    cell.remove_prefix(minus.size());
  }
  for (const char letter : cell) {
    if (letter == '.' && decimal == ',') return std::nullopt;
    *end++ = letter == ',' && decimal != '.' ? '.' : letter;
  }
  return parse_real({plain.data(), end});
}

bool is_missing_value(std::string_view cell) {
  constexpr std::array marks = {"nan", "-nan", "inf", "-inf", "na", "n/a", "null", "none", "?"};
  return cell.starts_with('#') || std::ranges::find(marks, lowered(cell)) != marks.end();
}

bool is_date_or_time(std::string_view cell) {
  constexpr std::array months = {"jan", "feb", "mar", "apr", "may", "jun",
                                 "jul", "aug", "sep", "oct", "nov", "dec"};
  const auto take_digits = [&] {
    const auto count = std::ranges::find_if_not(cell, is_digit) - cell.begin();
    cell.remove_prefix(count);
    return count;
  };
  const auto first = take_digits();
  if (first == 0 || first > 4 || cell.empty()) return false;
  const char mark = cell.front();
  if (std::string_view("-/.: ").find(mark) == std::string_view::npos) return false;
  cell = trimmed(cell.substr(1));
  if (std::ranges::count(months, lowered(cell.substr(0, 3))) > 0) return true;
  const auto second = take_digits();
  if (mark == ':') return second == 2;
  if (mark == ' ' || second == 0 || second > 2 || !cell.starts_with(mark)) return false;
  cell.remove_prefix(1);
  return take_digits() > 0;
}

bool is_table_comment(std::string_view text) {
  while (!text.empty() && text.front() == ' ') text.remove_prefix(1);
  if (!text.starts_with('#')) return false;
  constexpr std::array errors = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!", "#NUM!",
                                 "#NAME?", "#NULL!",  "#NV",     "#WERT!"};
  return std::ranges::none_of(errors, [&](const char *error) { return text.starts_with(error); });
}

}  // namespace ensmap

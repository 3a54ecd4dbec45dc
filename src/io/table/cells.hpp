#pragma once
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "io/text/limits.hpp"

namespace ensmap {

/// The separator that stands for any run of blanks and tabs.
inline constexpr char blank_separator = ' ';

/// One row of a table. Reusing it for many rows avoids allocation.
struct TableRow {
  std::vector<std::string_view>
      cells;            ///< Trimmed and without their quotation marks; "" inside stays doubled.
  bool quoted = false;  ///< Whether the first cell was.

  /// Splits the row that starts the text, and returns its length with its line end. A quoted cell may span
  /// lines.
  std::size_t split(std::string_view text, char separator);
  /// The number of cells without the empty ones at the end.
  [[nodiscard]] Index width() const noexcept;
};

/// A cell's text with its doubled quotation marks made single.
[[nodiscard]] std::string cell_text(std::string_view cell);

/// "x" for the name "x (mm)", "x [mm]", "x/mm", "x, mm", "x_mm" or "X-coordinate".
[[nodiscard]] std::string_view without_unit(std::string_view name);

/// The finite number in a cell, whose decimal mark must be this one; with 0, either.
[[nodiscard]] std::optional<double> cell_number(std::string_view cell, char decimal = 0) noexcept;

[[nodiscard]] inline bool is_number(std::string_view cell) noexcept { return cell_number(cell).has_value(); }

/// Whether a cell is how programs write that there is no value: NaN, NA, #N/A and the like.
[[nodiscard]] bool is_missing_value(std::string_view cell);

/// Whether a cell starts like 2024-03-01, 1/3/24, 1.3.2024, 1 Mar 2024 or 12:30.
[[nodiscard]] bool is_date_or_time(std::string_view cell);

/// Whether the line that starts the text is a comment.
[[nodiscard]] bool is_table_comment(std::string_view text);

/// Calls visit(start, row) for each row from a place on that is neither empty nor a comment, while it gives
/// true.
template <class Visit>
void for_each_row(std::string_view text, std::size_t start, char separator, const Visit &visit) {
  TableRow row;
  while (start < text.size()) {
    const std::string_view rest = text.substr(start);
    if (is_table_comment(rest)) {
      start += std::min(rest.find('\n'), rest.size()) + 1;
      continue;
    }
    const std::size_t size = row.split(rest, separator);
    if (row.width() > 0 && !visit(start, row)) return;
    start += size;
  }
}

}  // namespace ensmap

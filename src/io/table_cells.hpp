#pragma once
#include <optional>
#include <string>
#include <vector>

#include "core/index.hpp"

namespace ensmap {

/// The separator that stands for any run of blanks and tabs.
inline constexpr char blank_separator = ' ';
inline constexpr Index max_table_columns = 100'000;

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

/// "x" for the name "x (mm)" or "x [mm]".
[[nodiscard]] std::string_view without_unit(std::string_view name) noexcept;

/// The finite number in a cell, whose decimal mark must be this one; with 0, either.
[[nodiscard]] std::optional<double> cell_number(std::string_view cell, char decimal = 0) noexcept;

/// Whether a cell is how programs write that there is no value: NaN, NA, #N/A and the like.
[[nodiscard]] bool is_missing_value(std::string_view cell);

/// Whether the line that starts the text is a comment.
[[nodiscard]] bool is_table_comment(std::string_view text);

}  // namespace ensmap

#include "io/table/table.hpp"

#include <algorithm>

#include "core/parallel/loops.hpp"
#include "core/settings.hpp"
#include "io/text/scanner.hpp"

namespace ensmap {
namespace {

/// The items of a list that commas separate, and quotation marks may protect.
std::vector<std::string> list_items(std::string_view list) {
  TableRow row;
  row.split(list, ',');
  std::vector<std::string> items;
  for (const std::string_view cell : row.cells) items.push_back(cell_text(cell));
  return items;
}

/// "3", "3-7" or "3-", as its first and last of `count` things, counted from 0; nothing if it is none of
/// those.
std::optional<std::array<Index, 2>> listed_range(std::string_view item, const TableFile &file, Index count,
                                                 const char *thing) {
  const std::size_t dash = item.find('-');
  const std::optional<Index> first = parse_integer(trimmed(item.substr(0, dash)));
  const std::string_view end = dash == std::string_view::npos ? item : trimmed(item.substr(dash + 1));
  const std::optional<Index> last = end.empty() ? count : parse_integer(end);
  if (!first || !last) return std::nullopt;
  for (const Index number : {*first, *last}) {
    if (number >= 1 && number <= count) continue;
    fail(ENSMAP_ERROR_INDEX, file.name, " has no ", thing, " ", number, ": the numbers run from 1 to ", count,
         ".");
  }
  if (*last < *first) fail(ENSMAP_ERROR_VALUE, "the range ", excerpt(item), " runs backwards.");
  return std::array{*first - 1, *last - 1};
}

/// Tries the name as it is, then in any letter case, then as the start of a name with a unit, "x (mm)".
std::optional<Index> named_column(const TableFile &file, std::string_view name) {
  for (int leniency = 0; leniency < 3 && !name.empty(); ++leniency) {
    const auto matches = [&](std::string_view header) {
      if (leniency == 2) header = without_unit(header);
      return leniency == 0 ? header == name : lowered(header) == lowered(name);
    };
    for (const std::vector<std::string> &names : file.headers) {
      const auto found = std::ranges::find_if(names, matches);
      if (found == names.end()) continue;
      if (std::any_of(found + 1, names.end(), matches)) {
        fail(ENSMAP_ERROR_NAME, file.name, " has several columns named ", excerpt(name),
             ". Choose one by its number.");
      }
      return found - names.begin();
    }
  }
  return std::nullopt;
}

[[noreturn]] void fail_on_column(const TableFile &file, std::string_view name) {
  if (file.headers.empty()) {
    fail(ENSMAP_ERROR_NAME, file.name, " has no header, so no column is named ", excerpt(name),
         ". Choose columns by number.");
  }
  fail(ENSMAP_ERROR_NAME, file.name, " has no column ", excerpt(name), ". Did you mean ",
       excerpt(nearest_word(name, file.headers[0])), "?");
}

/// Whether a text matches a pattern in which * stands for anything.
bool matches_pattern(std::string_view text, std::string_view pattern) {
  std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return text == pattern;
  if (!text.starts_with(pattern.substr(0, star))) return false;
  for (std::size_t used = star;;) {
    text.remove_prefix(used);
    pattern.remove_prefix(star + 1);
    star = pattern.find('*');
    if (star == std::string_view::npos) return text.ends_with(pattern);
    used = text.find(pattern.substr(0, star));
    if (used == std::string_view::npos) return false;
    used += star;
  }
}

[[noreturn]] void fail_on_cell(const TableFile &file, Index start, Index column, std::string_view cell) {
  Scanner place(file.text, file.name);
  place.seek(start);
  const std::string name = file.headers.empty() ? "" : cat(" (", excerpt(file.headers[0][column]), ")");
  const char *cure = " Choose other columns or rows, or mend the cell.";
  if (cell.find_first_of(".,") != std::string_view::npos &&
      cell.find_first_not_of("0123456789+-.,' ") == std::string_view::npos) {
    cure = file.decimal == ',' ? " The decimal mark is a comma here, and thousands may not be separated."
                               : " The decimal mark is a point here, and thousands may not be separated.";
  }
  place.fail("column ", column + 1, name, cell.empty() ? " is empty" : " holds " + excerpt(cell),
             ", but a finite number is needed.", cure);
}

}  // namespace

std::vector<Index> table_columns(const TableFile &file, std::string_view choice) {
  choice = trimmed(choice);
  if (choice.empty()) return file.usual_columns;
  if (const auto column = named_column(file, choice)) return {*column};
  std::vector<Index> columns;
  for (const std::string &item : list_items(choice)) {
    if (const auto column = named_column(file, item)) {
      columns.push_back(*column);
    } else if (item == "*") {
      std::vector<bool> listed(file.width);
      for (const Index c : columns) listed[c] = true;
      std::ranges::copy_if(file.filled_columns, std::back_inserter(columns),
                           [&](Index c) { return !listed[c]; });
    } else if (const auto range = listed_range(item, file, file.width, "column")) {
      for (Index c = (*range)[0]; c <= (*range)[1]; ++c) columns.push_back(c);
    } else {
      fail_on_column(file, item);
    }
  }
  return columns;
}

void warn_of_columns(const TableFile &file, std::string_view choice) {
  Warnings logged;
  const bool is_usual = trimmed(choice).empty();
  if (!file.label_warning.empty() && (is_usual || std::ranges::count(list_items(choice), "*") > 0))
    warn(logged, file.label_warning);
  if (!file.order_warning.empty() && is_usual) warn(logged, file.order_warning);
}

Table rows_in_ranges(const Table &table, std::string_view ranges) {
  std::vector<char> kept(table.rows.size());
  for (const std::string &item : list_items(ranges)) {
    const auto range = listed_range(item, *table.file, length(kept), "row");
    if (!range)
      fail(ENSMAP_ERROR_VALUE, excerpt(item), " is no row or range of rows, such as 7, 1-100 or 250-.");
    std::fill(kept.begin() + (*range)[0], kept.begin() + (*range)[1] + 1, 1);
  }
  Table result = {table.file, {}};
  for (Index k = 0; k < length(kept); ++k) {
    if (kept[k] != 0) result.rows.push_back(table.rows[k]);
  }
  return result;
}

Table rows_where(const Table &table, std::string_view test) {
  const TableFile &file = *table.file;
  const std::size_t sign = test.find('=');
  const bool negated = sign != std::string_view::npos && test.substr(0, sign).ends_with('!');
  const std::string_view name = trimmed(test.substr(0, negated ? sign - 1 : sign));
  const std::vector<Index> columns =
      sign == std::string_view::npos || name.empty() ? std::vector<Index>() : table_columns(file, name);
  if (columns.size() != 1)
    fail(ENSMAP_ERROR_VALUE, excerpt(test), " is no test of the form COLUMN=TEXT or COLUMN!=TEXT.");
  const std::vector<std::string> wanted = list_items(lowered(test.substr(sign + 1)));
  Table result = {table.file, {}};
  TableRow row;
  for (const Index start : table.rows) {
    if (file.matrix.empty()) row.split(std::string_view(file.text).substr(start), file.separator);
    const std::string cell = file.matrix.empty() ? lowered(cell_text(row.cells[columns[0]]))
                                                 : exact(file.matrix[start * file.width + columns[0]]);
    const std::optional<double> number = cell_number(cell, file.decimal);
    const bool found = std::ranges::any_of(wanted, [&](const std::string &item) {
      return matches_pattern(cell, item) || (number && number == cell_number(item));
    });
    if (found != negated) result.rows.push_back(start);
  }
  return result;
}

Array<double> table_values(const Table &table, std::span<const Index> columns) {
  const TableFile &file = *table.file;
  Array<double> values(table.rows.size() * columns.size());
  const auto convert = [&](Index first, Index end) {
    TableRow row;
    double *next = values.data() + first * length(columns);
    for (const Index start : std::span(table.rows).subspan(first, end - first)) {
      if (!file.matrix.empty()) {
        for (const Index column : columns) *next++ = file.matrix[start * file.width + column];
        continue;
      }
      row.split(std::string_view(file.text).substr(start), file.separator);
      for (const Index column : columns) {
        const std::optional<double> number = cell_number(row.cells[column], file.decimal);
        if (!number) fail_on_cell(file, start, column, row.cells[column]);
        *next++ = *number;
      }
    }
  };
  parallel_for(length(table.rows), 16384, convert, "reading a table");
  return values;
}

void table_lines(const Table &table, std::span<Index> lines) noexcept {
  Scanner place(table.file->text, "");
  for (Index k = 0; k < length(lines); ++k) {
    if (table.file->matrix.empty()) place.seek(table.rows[k]);
    lines[k] = table.file->matrix.empty() ? place.line_number() : table.rows[k] + 1;
  }
}

}  // namespace ensmap

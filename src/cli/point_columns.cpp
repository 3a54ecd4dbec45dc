#include "point_columns.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <span>

namespace ensmap::cli {
namespace {

using Names = std::vector<std::string>;

std::string listed(std::span<const std::string> names, const std::string &quote, const char *between) {
  std::string text;
  for (const std::string &name : names)
    text.append(text.empty() ? "" : between).append(quote).append(name).append(quote);
  return text;
}

/// A name as one item of a choice of columns, whatever commas it holds.
std::string as_item(const std::string &name) {
  if (name.find(',') == std::string::npos || name.starts_with('"')) return name;
  std::string item = "\"";
  for (const char letter : name) item.append(letter == '"' ? 2 : 1, letter);
  return item + '"';
}

int64_t count_columns(const ensmap_table *table, const std::string &choice) {
  int64_t count = 0;
  check(ensmap_table_get_sizes(table, choice.c_str(), nullptr, &count));
  return count;
}

/// Empty if there is no header.
Names column_names(const ensmap_table *table, const std::string &choice) {
  Names names = lines_of(text_of(ensmap_table_get_names, table, choice.c_str()));
  if (!names.empty()) names.resize(count_columns(table, choice));
  return names;
}

/// Fails if several columns have the name.
bool has_column(const ensmap_table *table, const std::string &name) {
  const ensmap_status status = ensmap_table_get_sizes(table, name.c_str(), nullptr, nullptr);
  if (status != ENSMAP_OK && last_message().find("several columns") != std::string::npos) check(status);
  return status == ENSMAP_OK;
}

/// Whether a name, such as "pos_X", has a word in any letter case.
bool has_word(const std::string &name, const std::string &word) {
  std::string words = " ";
  for (const unsigned char letter : name)
    words += std::isalnum(letter) != 0 ? static_cast<char>(std::tolower(letter)) : ' ';
  return (words + ' ').find(' ' + word + ' ') != std::string::npos;
}

/// A column that names an axis, and is not where the file's order has that axis.
std::optional<std::string> misplaced_axis(const Names &names, const Names &axes) {
  for (std::size_t i = 0; i < axes.size() && !names.empty(); ++i) {
    const auto found =
        std::ranges::find_if(names, [&](const std::string &name) { return has_word(name, axes[i]); });
    if (found != names.end() && !has_word(names[i], axes[i])) return *found;
  }
  return std::nullopt;
}

/// An empty column that stands where one of the chosen was expected: after `placed`, and before the last.
std::optional<std::string> displaced_column(const ensmap_table *table, const Names &chosen,
                                            std::size_t placed) {
  const Names filled = column_names(table, "*");
  std::optional<std::string> empty;
  std::size_t passed = 0;
  for (const std::string &name : column_names(table, "")) {
    if (const auto found = std::ranges::find(chosen, name); found != chosen.end()) {
      if (empty) return empty;
      passed += static_cast<std::size_t>(found - chosen.begin()) < placed ? 1 : 0;
    } else if (passed >= placed && !empty && std::ranges::find(filled, name) == filled.end()) {
      empty = name;
    }
  }
  return std::nullopt;
}

void drop_first_column(TableValues &cells) {
  int64_t kept = 0;
  for (int64_t k = 0; k < std::ssize(cells.values); ++k) {
    if (k % cells.columns != 0) cells.values[kept++] = cells.values[k];
  }
  cells.values.resize(kept);
  --cells.columns;
}

}  // namespace

TableValues point_values(Session &session, const TableInput &input, const ensmap_table *table,
                         const PointColumns &wanted) {
  const bool given = !input.columns.empty();
  const bool by_name = !given && std::ranges::all_of(wanted.axes, [&](const std::string &axis) {
    return has_column(table, axis);
  });
  const std::string axes = listed(wanted.axes, "", ",");
  std::string choice = given ? input.columns : !by_name ? "*" : wanted.values > 0 ? axes + ",*" : axes;
  const int64_t skipped = !given && !wanted.weights.empty() ? 1 : 0;  // So that * leaves them out.
  if (skipped > 0) choice = as_item(wanted.weights) + "," + choice;
  Names names = column_names(table, choice);
  if (!names.empty()) names.erase(names.begin(), names.begin() + skipped);

  const int64_t count = count_columns(table, choice) - skipped;
  const int64_t needed = std::ssize(wanted.axes) + wanted.values;
  if (count != needed) {
    throw Failure(input.path + ": a point needs " + std::to_string(needed) + " columns (" + axes +
                  (wanted.values > 0 ? ", and " + std::to_string(wanted.values) + " for the values" : "") +
                  "), but " + (given ? "the choice has " : "the table has ") + std::to_string(count) +
                  (given ? "" : " with numbers") + (names.empty() ? "" : ": " + listed(names, "\"", ", ")) +
                  ". Choose them with --columns" +
                  (wanted.values > 0 ? ", and name any weights with --weights." : "."));
  }
  const auto doubt = [&](const std::string &column, const char *reason) {
    session.warn(input.path + ": the columns are taken as " + listed(names, "\"", ", ") + ", although \"" +
                 column + "\" " + reason + ". Say with --columns which are meant.");
  };
  if (const auto column = given || by_name ? std::nullopt : misplaced_axis(names, wanted.axes))
    doubt(*column, "is named like another coordinate");
  if (const auto column =
          given ? std::nullopt : displaced_column(table, names, by_name ? wanted.axes.size() : 0))
    doubt(*column, "comes first, and is empty");
  TableValues cells = table_values(table, choice);
  if (skipped > 0) drop_first_column(cells);
  return cells;
}

}  // namespace ensmap::cli

#pragma once
#include <memory>

#include "core/containers/array.hpp"
#include "io/table/cells.hpp"
#include "io/text/input_file.hpp"

namespace ensmap {

/// A table's text and how it is laid out. Rows are split again whenever their cells are wanted.
struct TableFile {
  std::string name;
  Bytes text;
  char separator = 0;
  char decimal = 0;
  Index width = 0;
  std::vector<std::vector<std::string>> headers;  ///< The names, then perhaps a row of units.
  std::vector<Index> usual_columns;               ///< All but those of words, of nothing, and of row labels.
  std::vector<Index> filled_columns;              ///< Those of them that hold a number.
  std::string label_warning;                      ///< For a caller who uses either list; or empty.
  std::string order_warning;                      ///< For one who uses the first as it stands; or empty.
  Array<double> matrix;                           ///< By rows, in place of text, for a Matrix Market file.
};

/// Some rows of a table.
struct Table {
  std::shared_ptr<const TableFile> file;
  Array<Index> rows;  ///< Where each starts in the text, or its row of the matrix; ascending.
};

/// Finds the layout of text from decode_text(). A separator or decimal mark of 0 is found too.
[[nodiscard]] Table parse_table(Bytes text, std::string name, char separator, char decimal);

/// The columns that a choice such as "x,y,4-6" or "x,y,*" means, counted from 0.
[[nodiscard]] std::vector<Index> table_columns(const TableFile &file, std::string_view choice);
/// Warns of what a choice leaves to the file's layout.
void warn_of_columns(const TableFile &file, std::string_view choice);
/// Keeps the rows that ranges such as "1-100,250-" list.
[[nodiscard]] Table rows_in_ranges(const Table &table, std::string_view ranges);
/// Keeps the rows that pass a test such as "kind=a*,b" or "kind!=c".
[[nodiscard]] Table rows_where(const Table &table, std::string_view test);

/// The numbers in some columns, row after row.
[[nodiscard]] Array<double> table_values(const Table &table, std::span<const Index> columns);
/// The line of each row, counted from 1.
void table_lines(const Table &table, std::span<Index> lines) noexcept;

}  // namespace ensmap

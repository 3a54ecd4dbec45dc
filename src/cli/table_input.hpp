#pragma once
#include <ensmap/table.h>

#include "command.hpp"

namespace ensmap::cli {

/// The chosen rows and columns of a table.
struct TableValues {
  int64_t rows = 0;
  int64_t columns = 0;
  std::vector<double> values;  ///< Row after row.
};

/// A table that a command reads, with --columns, --rows, --where, --separator and --decimal.
struct TableInput {
  std::string path;  ///< The command binds this to an argument of its own.
  std::string columns;
  std::string rows;
  std::vector<std::string> where;
  std::string separator;
  std::string decimal;

  void describe(Options &options);
  /// The chosen rows. Fails if there is none.
  [[nodiscard]] Handle<ensmap_table> read(Session &session) const;
};

/// The numbers in a choice of columns, such as TableInput::columns.
[[nodiscard]] TableValues table_values(const ensmap_table *table, const std::string &columns);

}  // namespace ensmap::cli

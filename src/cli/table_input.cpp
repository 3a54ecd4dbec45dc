#include "table_input.hpp"

namespace ensmap::cli {

void TableInput::describe(Options &options) {
  options.add("--columns", &columns, "The table's columns to use, by name or number: x,y,z or 1-3,6", "LIST");
  options.add("--rows", &rows, "The table's rows to use: 1-100,250-", "LIST");
  options.add("--where", &where, "Use the rows in which COLUMN=TEXT,TEXT or COLUMN!=TEXT; * matches anything",
              "TEST");
  options.add("--separator", &separator, "What separates the table's cells (default: found)").choices = {
      "comma", "tab", "semicolon", "bar", "blank"};
  options.add("--decimal", &decimal, "The table's decimal mark (default: found)").choices = {"point",
                                                                                             "comma"};
}

Handle<ensmap_table> TableInput::read(Session &session) const {
  Handle<ensmap_table> table(ensmap_table_destroy);
  check(
      ensmap_table_read(session.context(), path.c_str(), or_null(separator), or_null(decimal), table.out()));
  const auto narrow = [&](const char *ranges, const char *test) {
    Handle<ensmap_table> selection(ensmap_table_destroy);
    check(ensmap_table_select(table, ranges, test, selection.out()));
    table = std::move(selection);
  };
  if (!rows.empty()) narrow(rows.c_str(), nullptr);
  for (const std::string &test : where) {
    narrow(nullptr, test.c_str());
    int64_t left = 0;
    check(ensmap_table_get_sizes(table, nullptr, &left, nullptr));
    if (left == 0) throw Failure(path + ": no row is left after --where \"" + test + "\".");
  }
  return table;
}

TableValues table_values(const ensmap_table *table, const std::string &columns) {
  TableValues result;
  check(ensmap_table_get_sizes(table, columns.c_str(), &result.rows, &result.columns));
  result.values.resize(result.rows * result.columns);
  check(ensmap_table_get_values(table, columns.c_str(), result.rows * result.columns, result.values.data()));
  return result;
}

}  // namespace ensmap::cli

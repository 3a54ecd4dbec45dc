#include <ensmap/table.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "io/table/table.hpp"
#include "io/text/text_file.hpp"

using namespace ensmap;

struct ensmap_table {
  static constexpr const char *noun = "table";
  ContextPointer context;
  Table table;
};

namespace {

std::string_view text_or_empty(const char *text) { return text == nullptr ? "" : trimmed(text); }

/// The character that an option names; 0 if it is not given.
char mark_argument(const char *text, const char *what,
                   std::initializer_list<std::pair<const char *, char>> marks) {
  const std::string given = lowered(text_or_empty(text));
  std::string names;
  for (const auto &[name, mark] : marks) {
    if (given == name || (text != nullptr && text == std::string(1, mark))) return mark;
    names += cat(names.empty() ? "" : ", ", name);
  }
  if (!given.empty())
    fail(ENSMAP_ERROR_VALUE, what, " is ", excerpt(given), ", but must be one of: ", names, ".");
  return 0;
}

std::vector<Index> columns_argument(const ensmap_table &table, const char *columns) {
  return table_columns(*table.table.file, text_or_empty(columns));
}

}  // namespace

ensmap_status ensmap_table_read(const ensmap_context *context, const char *path, const char *separator,
                                const char *decimal, ensmap_table **table) {
  return create(__func__, context, table, "table", [&] {
    const std::string name(text_argument(path, "path"));
    const char between = mark_argument(
        separator, "the separator",
        {{"comma", ','}, {"tab", '\t'}, {"semicolon", ';'}, {"bar", '|'}, {"blank", blank_separator}});
    const char mark = mark_argument(decimal, "the decimal mark", {{"point", '.'}, {"comma", ','}});
    return new ensmap_table{context->context, parse_table(read_text(name), name, between, mark)};
  });
}

ensmap_status ensmap_table_destroy(ensmap_table *table) { return destroy(table); }

ensmap_status ensmap_table_select(const ensmap_table *table, const char *rows, const char *where,
                                  ensmap_table **selection) {
  return create(__func__, table, selection, "selection", [&] {
    Table result = text_or_empty(rows).empty() ? table->table : rows_in_ranges(table->table, rows);
    if (!text_or_empty(where).empty()) result = rows_where(result, where);
    return new ensmap_table{table->context, std::move(result)};
  });
}

ensmap_status ensmap_table_get_sizes(const ensmap_table *table, const char *columns, int64_t *n_rows,
                                     int64_t *n_columns) {
  return guarded(__func__, table, [&] {
    optional_output(n_columns, columns_argument(*table, columns).size());
    optional_output(n_rows, table->table.rows.size());
  });
}

ensmap_status ensmap_table_get_values(const ensmap_table *table, const char *columns, int64_t n_values,
                                      double *values) {
  return guarded(__func__, table, [&] {
    const std::vector<Index> chosen = columns_argument(*table, columns);
    const std::span output =
        array_argument(n_values, values, "values", length(table->table.rows) * length(chosen));
    std::ranges::copy(table_values(table->table, chosen), output.begin());
    warn_of_columns(*table->table.file, text_or_empty(columns));
  });
}

ensmap_status ensmap_table_get_names(const ensmap_table *table, const char *columns, int64_t capacity,
                                     char *text, int64_t *length) {
  return guarded(__func__, table, [&] {
    const auto &headers = table->table.file->headers;
    std::string names;
    for (const Index column : columns_argument(*table, columns)) {
      if (!headers.empty()) names += headers[0][column] + '\n';
    }
    text_output(std::string_view(names).substr(0, names.size() - 1), capacity, text, length);
  });
}

ensmap_status ensmap_table_get_lines(const ensmap_table *table, int64_t n_rows, int64_t *lines) {
  return guarded(__func__, table, [&] {
    table_lines(table->table, array_argument(n_rows, lines, "lines", ensmap::length(table->table.rows)));
  });
}

#pragma once
#include "io/table/table.hpp"

namespace ensmap {

/// A column has the greatest of its cells. Dates count as words. Bad numbers only start like numbers, as
/// "3 m" does: a column of nothing else is meant for use, and one that has words too holds notes.
enum class CellContent : std::uint8_t { nothing, missing, bad_numbers, words, numbers };

/// How often a mark stands in a number as a decimal mark only could, and how often as in 1,234.
struct MarkCount {
  Index certain = 0;
  Index ambiguous = 0;
  std::string_view example;
};

/// What one pass over all the rows of a table finds.
struct RowSurvey {
  Array<Index> rows;  ///< Where each starts.
  Array<Id> cell_counts;
  std::vector<CellContent> content;  ///< Of each column.
  std::size_t widest = 0;            ///< Where the first row starts that has them all.
  MarkCount commas;                  ///< These two are counted only where they can decide the decimal mark.
  MarkCount points;
};

/// Surveys the rows from a place on, in a file whose separator and headers are known.
[[nodiscard]] RowSurvey survey_rows(const TableFile &file, std::size_t start);

}  // namespace ensmap

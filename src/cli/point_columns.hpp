#pragma once
#include "table_input.hpp"

namespace ensmap::cli {

/// What a command needs of each row of a table.
struct PointColumns {
  std::vector<std::string> axes;  ///< The usual names of the columns that place a point.
  int64_t values = 0;             ///< How many follow them.
  std::string weights = {};       ///< A column that is neither; optional.
};

/// The coordinates, then the values, by the one rule of every command:
///
/// 1. --columns, if it is given;
/// 2. else the columns that bear the axes' names, wherever they stand, then the other columns of numbers;
/// 3. else, if the header lacks one of those names, the columns of numbers in the file's order.
///
/// Fails if that gives too many or too few, and warns where the header suggests another choice.
[[nodiscard]] TableValues point_values(Session &session, const TableInput &input, const ensmap_table *table,
                                       const PointColumns &wanted);

}  // namespace ensmap::cli

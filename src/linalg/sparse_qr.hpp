#pragma once
#include "linalg/margin.hpp"
#include "linalg/sparse_matrix.hpp"

namespace ensmap {

/// Which columns of a matrix are independent.
struct ColumnRank {
  std::vector<Id> independent;  ///< Ascending; as many as the rank.
  std::vector<Id> dependent;    ///< Ascending; each is a combination of the independent ones.
  Margin margin;                ///< Its places are columns.
};

/// The rank by sparse QR, with every column scaled to length 1. The smallest singular value of the columns
/// taken as independent is checked against the tolerance too. Rows must not repeat a column.
[[nodiscard]] ColumnRank column_rank(const SparseMatrix &a, double tolerance);

}  // namespace ensmap

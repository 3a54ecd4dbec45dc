#pragma once
#include <memory>

#include "linalg/eliminate/rank.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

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

/// The sparse QR factorisation of a matrix whose columns are independent. For one thread at a time.
class SparseQr {
 public:
  explicit SparseQr(const SparseMatrix &a);
  ~SparseQr();
  SparseQr(const SparseQr &) = delete;
  SparseQr &operator=(const SparseQr &) = delete;

  /// The x that makes |A x - b| least.
  [[nodiscard]] std::vector<double> solve(std::span<const double> b);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ensmap

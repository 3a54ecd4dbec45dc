#pragma once
#include "linalg/dense/matrix.hpp"
#include "map/merge/column_basis.hpp"

namespace ensmap {

/// Approximates one column of a basis by others, which the caller takes in one at a time (Gram-Schmidt).
/// Every column is scaled to a largest entry of 1.
class ColumnFit {
 public:
  /// With an element, only the rows of that element count.
  ColumnFit(const ColumnBasis &basis, Id target, std::span<const Id> others, Id element = no_id);

  /// The squared length of what is left of the target.
  [[nodiscard]] double residual() const noexcept { return product(count_, count_); }
  /// The squared length of the part of another column that those taken do not give; 0 once it is taken.
  [[nodiscard]] double novelty(Index other) const noexcept {
    return taken_[other] ? 0 : product(other, other);
  }
  /// By how much taking it would lower the residual.
  [[nodiscard]] double gain(Index other) const noexcept;
  void take(Index other);
  /// Its multiple in the approximation.
  [[nodiscard]] double weight(Index other) const noexcept { return -history_(count_, other); }

 private:
  [[nodiscard]] double product(Index a, Index b) const noexcept;

  Index count_;
  Matrix<double> vectors_;  ///< The others, then the target.
  Matrix<double> history_;  ///< Each of them as a combination of the columns.
  std::vector<bool> taken_;
};

}  // namespace ensmap

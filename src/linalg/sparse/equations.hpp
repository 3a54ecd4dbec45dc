#pragma once
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// Linear equations: matrix x = constants.
struct Equations {
  SparseMatrix matrix;
  Array<double> constants;  ///< One for each row, or empty when all are 0.

  [[nodiscard]] Index size() const noexcept { return matrix.rows(); }
  [[nodiscard]] double constant(Index row) const noexcept { return constants.empty() ? 0 : constants[row]; }
};

}  // namespace ensmap

#pragma once
#include "linalg/matrix.hpp"

namespace ensmap {

/// A = left diag(values) rightᵀ, with as many values as A has rows or columns, whichever are fewer.
struct Svd {
  Matrix<double> left;
  std::vector<double> values;  ///< Descending.
  Matrix<double> right;
};

[[nodiscard]] Svd svd(const Matrix<double> &a);

/// A = vectors diag(values) vectorsᵀ.
struct SymmetricEigen {
  std::vector<double> values;  ///< Ascending.
  Matrix<double> vectors;      ///< One in each column.
};

[[nodiscard]] SymmetricEigen symmetric_eigen(const Matrix<double> &a);

}  // namespace ensmap

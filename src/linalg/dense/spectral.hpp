#pragma once
#include "linalg/dense/matrix.hpp"

namespace ensmap {

/// A = left diag(values) rightᵀ, with as many values as A has rows or columns, whichever are fewer.
struct Svd {
  Matrix<double> left;
  std::vector<double> values;  ///< Descending.
  Matrix<double> right;
};

[[nodiscard]] Svd svd(const Matrix<double> &a);

/// Of a symmetric matrix, ascending.
[[nodiscard]] std::vector<double> eigenvalues(const Matrix<double> &a);

}  // namespace ensmap

#pragma once
#include "linalg/dense/matrix.hpp"

namespace ensmap {

/// A = left diag(values) rightᵀ, with as many values as A has rows or columns, whichever are fewer.
struct Svd {
  Matrix<double> left;
  std::vector<double> values;  ///< Descending.
  Matrix<double> right;
};

/// For a matrix of at most 2²⁷ entries, because LAPACK counts its scratch memory in 32 bits.
[[nodiscard]] Svd svd(Matrix<double> a);

/// Of a symmetric matrix, ascending.
[[nodiscard]] std::vector<double> eigenvalues(const Matrix<double> &a);

}  // namespace ensmap

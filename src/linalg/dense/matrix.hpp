#pragma once
#include <span>
#include <vector>

#include "core/index.hpp"

namespace ensmap {

/// A dense matrix stored by rows, zero when made.
template <class Real>
class Matrix {
 public:
  Matrix() = default;
  Matrix(Index rows, Index columns) : rows_(rows), columns_(columns), values_(rows * columns) {}
  template <class Other>
  explicit Matrix(const Matrix<Other> &other)
      : rows_(other.rows()),
        columns_(other.columns()),
        values_(other.values().begin(), other.values().end()) {}

  [[nodiscard]] static Matrix identity(Index n) {
    Matrix result(n, n);
    for (Index i = 0; i < n; ++i) result(i, i) = 1;
    return result;
  }

  [[nodiscard]] Index rows() const noexcept { return rows_; }
  [[nodiscard]] Index columns() const noexcept { return columns_; }
  Real &operator()(Index i, Index j) noexcept { return values_[i * columns_ + j]; }
  const Real &operator()(Index i, Index j) const noexcept { return values_[i * columns_ + j]; }
  [[nodiscard]] std::span<Real> row(Index i) noexcept { return values().subspan(i * columns_, columns_); }
  [[nodiscard]] std::span<const Real> row(Index i) const noexcept {
    return values().subspan(i * columns_, columns_);
  }
  [[nodiscard]] std::span<Real> values() noexcept { return values_; }
  [[nodiscard]] std::span<const Real> values() const noexcept { return values_; }

 private:
  Index rows_ = 0;
  Index columns_ = 0;
  std::vector<Real> values_;
};

template <class Real>
[[nodiscard]] Matrix<Real> transposed(const Matrix<Real> &a) {
  Matrix<Real> result(a.columns(), a.rows());
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.columns(); ++j) result(j, i) = a(i, j);
  }
  return result;
}

template <class Real>
[[nodiscard]] Matrix<Real> operator*(const Matrix<Real> &a, const Matrix<Real> &b) {
  Matrix<Real> result(a.rows(), b.columns());
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = 0; k < a.columns(); ++k) {
      const Real factor = a(i, k);
      if (factor == 0) continue;
      for (Index j = 0; j < b.columns(); ++j) result(i, j) += factor * b(k, j);
    }
  }
  return result;
}

/// The tensor product, in which the rows and columns of `fast` vary fastest.
template <class Real>
[[nodiscard]] Matrix<Real> tensor_product(const Matrix<Real> &fast, const Matrix<Real> &slow) {
  Matrix<Real> result(fast.rows() * slow.rows(), fast.columns() * slow.columns());
  for (Index i = 0; i < result.rows(); ++i) {
    for (Index k = 0; k < slow.columns(); ++k) {
      for (Index j = 0; j < fast.columns(); ++j) {
        result(i, k * fast.columns() + j) = fast(i % fast.rows(), j) * slow(i / fast.rows(), k);
      }
    }
  }
  return result;
}

}  // namespace ensmap

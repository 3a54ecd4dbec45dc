#pragma once
#include <span>
#include <vector>

#include "core/index.hpp"

namespace ensmap::solver {

/// A dense matrix in any layout: entry (i, j) is data[i * row_step + j * column_step].
struct Strided {
  const double *data = nullptr;
  Index row_step = 0;
  Index column_step = 1;

  double operator()(Index i, Index j) const noexcept { return data[i * row_step + j * column_step]; }
  [[nodiscard]] Strided transposed() const noexcept { return {data, column_step, row_step}; }
};

/// A small dense matrix whose rows are aligned and padded to whole vectors, so that kernels need no tails.
class Panel {
 public:
  static constexpr Index lanes = 8;

  Panel() = default;
  Panel(Index rows, Index columns) { reset(rows, columns); }
  Panel(Panel &&) = default;
  Panel &operator=(Panel &&) = default;

  /// Makes it a zero matrix of this size, reusing its storage.
  void reset(Index rows, Index columns);
  /// Makes it a copy of a matrix. The padding keeps old numbers, which reach only the padding of products.
  void assign(Index rows, Index columns, Strided from);

  [[nodiscard]] Index rows() const noexcept { return rows_; }
  [[nodiscard]] Index stride() const noexcept { return stride_; }
  [[nodiscard]] double *row(Index i) noexcept { return data_ + i * stride_; }
  [[nodiscard]] const double *row(Index i) const noexcept { return data_ + i * stride_; }
  [[nodiscard]] Strided view() const noexcept { return {data_, stride_, 1}; }

 private:
  void resize(Index rows, Index columns);

  std::vector<double> storage_;
  double *data_ = nullptr;
  Index rows_ = 0;
  Index stride_ = 0;
};

/// C += A B, where A is `rows` by `inner`. The rows of B and of C are `width` apart, a multiple of the lanes.
void add_product(Index rows, Index inner, Index width, Strided a, const double *b, double *c);

/// One entry of a small sparse matrix.
struct Entry {
  Id row = 0;
  Id column = 0;
  double weight = 0;
};

/// C += Aᵀ B for a sparse A, with B and C laid out as for add_product().
void add_sparse_product(std::span<const Entry> a, Index width, const double *b, double *c);

}  // namespace ensmap::solver

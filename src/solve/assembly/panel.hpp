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

  [[nodiscard]] static constexpr Index padded(Index count) noexcept {
    return (count + lanes - 1) / lanes * lanes;
  }

  Panel() = default;
  Panel(Index rows, Index columns) { reset(rows, columns); }
  Panel(Panel &&) = default;
  Panel &operator=(Panel &&) = default;

  /// Gives it a size, reusing its storage and whatever numbers are there.
  void resize(Index rows, Index columns);
  /// Makes it a zero matrix of this size.
  void reset(Index rows, Index columns);
  /// Makes it a copy of a matrix. The padding keeps old numbers, which reach only the padding of products.
  void assign(Index rows, Index columns, Strided from);
  /// Makes it the transpose of the first columns of another.
  void assign_transpose(const Panel &from, Index columns);

  [[nodiscard]] Index rows() const noexcept { return rows_; }
  [[nodiscard]] Index stride() const noexcept { return stride_; }
  [[nodiscard]] double *row(Index i) noexcept { return data_ + i * stride_; }
  [[nodiscard]] const double *row(Index i) const noexcept { return data_ + i * stride_; }
  [[nodiscard]] Strided view() const noexcept { return {data_, stride_, 1}; }

 private:
  std::vector<double> storage_;
  double *data_ = nullptr;
  Index rows_ = 0;
  Index stride_ = 0;
};

}  // namespace ensmap::solver

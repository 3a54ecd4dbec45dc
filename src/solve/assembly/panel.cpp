#include "solve/assembly/panel.hpp"

#include <algorithm>
#include <memory>

#include "solve/assembly/kernels.hpp"

namespace ensmap::solver {

void Panel::resize(Index rows, Index columns) {
  const Index stride = padded(columns);
  if (length(storage_) < rows * stride + lanes) {
    storage_.resize(rows * stride + lanes);
    void *start = storage_.data();
    std::size_t bytes = storage_.size() * sizeof(double);
    data_ = static_cast<double *>(std::align(lanes * sizeof(double), 0, start, bytes));
  }
  rows_ = rows;
  stride_ = stride;
}

void Panel::reset(Index rows, Index columns) {
  resize(rows, columns);
  std::fill_n(data_, rows * stride_, 0.0);
}

void Panel::assign(Index rows, Index columns, Strided from) {
  resize(rows, columns);
  for (Index i = 0; i < rows; ++i) {
    double *const to = row(i);
#pragma GCC unroll 8
    for (Index j = 0; j < columns; ++j) to[j] = from(i, j);
  }
}

void Panel::assign_transpose(const Panel &from, Index columns) {
  resize(from.stride(), from.rows());
  transpose(from.rows(), columns, from.view(), stride_, data_);
  rows_ = columns;
}

}  // namespace ensmap::solver

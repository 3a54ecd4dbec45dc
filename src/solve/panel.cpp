#include "solve/panel.hpp"

#include <algorithm>
#include <memory>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solve/panel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ensmap::solver::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, Panel::lanes>;

/// Four rows and two vectors of C: eight independent sums keep both multiply-add units busy.
HWY_INLINE void add_tile(Index inner, Index width, Strided a, const double *b, double *c, Index second) {
  const Tag d;
  auto s0 = hn::Zero(d);
  auto s1 = s0, s2 = s0, s3 = s0, t0 = s0, t1 = s0, t2 = s0, t3 = s0;  // NOLINT(readability-isolate-*)
  for (Index k = 0; k < inner; ++k) {
    const auto left = hn::Load(d, b + k * width);
    const auto right = hn::Load(d, b + k * width + second);
    const auto a0 = hn::Set(d, a(0, k));
    const auto a1 = hn::Set(d, a(1, k));
    const auto a2 = hn::Set(d, a(2, k));
    const auto a3 = hn::Set(d, a(3, k));
    s0 = hn::MulAdd(a0, left, s0), t0 = hn::MulAdd(a0, right, t0);
    s1 = hn::MulAdd(a1, left, s1), t1 = hn::MulAdd(a1, right, t1);
    s2 = hn::MulAdd(a2, left, s2), t2 = hn::MulAdd(a2, right, t2);
    s3 = hn::MulAdd(a3, left, s3), t3 = hn::MulAdd(a3, right, t3);
  }
  const auto add = [&](auto sum, double *to) HWY_ATTR { hn::Store(hn::Add(sum, hn::Load(d, to)), d, to); };
  add(s0, c), add(s1, c + width), add(s2, c + 2 * width), add(s3, c + 3 * width);
  if (second == 0) return;
  c += second;
  add(t0, c), add(t1, c + width), add(t2, c + 2 * width), add(t3, c + 3 * width);
}

void product(Index rows, Index inner, Index width, Strided a, const double *b, double *c) {
  const Tag d;
  const auto step = static_cast<Index>(hn::Lanes(d));
  Index i = 0;
  for (; i + 4 <= rows; i += 4) {
    const Strided strip{a.data + i * a.row_step, a.row_step, a.column_step};
    for (Index j = 0; j < width; j += 2 * step)
      add_tile(inner, width, strip, b + j, c + i * width + j, j + step < width ? step : 0);
  }
  for (; i < rows; ++i) {
    for (Index j = 0; j < width; j += step) {
      auto sum = hn::Load(d, c + i * width + j);
      for (Index k = 0; k < inner; ++k)
        sum = hn::MulAdd(hn::Set(d, a(i, k)), hn::Load(d, b + k * width + j), sum);
      hn::Store(sum, d, c + i * width + j);
    }
  }
}

void sparse_product(const Entry *a, Index count, Index width, const double *b, double *c) {
  const Tag d;
  for (Index k = 0; k < count; ++k) {
    const auto weight = hn::Set(d, a[k].weight);
    const double *from = b + a[k].row * width;
    double *to = c + a[k].column * width;
    for (Index j = 0; j < width; j += static_cast<Index>(hn::Lanes(d)))
      hn::Store(hn::MulAdd(weight, hn::Load(d, from + j), hn::Load(d, to + j)), d, to + j);
  }
}

}  // namespace ensmap::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ensmap::solver {

HWY_EXPORT(product);
HWY_EXPORT(sparse_product);

void add_product(Index rows, Index inner, Index width, Strided a, const double *b, double *c) {
  HWY_DYNAMIC_DISPATCH(product)(rows, inner, width, a, b, c);
}

void add_sparse_product(std::span<const Entry> a, Index width, const double *b, double *c) {
  HWY_DYNAMIC_DISPATCH(sparse_product)(a.data(), length(a), width, b, c);
}

void Panel::resize(Index rows, Index columns) {
  const Index stride = (columns + lanes - 1) / lanes * lanes;
  if (length(storage_) < rows * stride + lanes) storage_.resize(rows * stride + lanes);
  void *start = storage_.data();
  std::size_t room = storage_.size() * sizeof(double);
  data_ = static_cast<double *>(std::align(lanes * sizeof(double), 0, start, room));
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

}  // namespace ensmap::solver
#endif

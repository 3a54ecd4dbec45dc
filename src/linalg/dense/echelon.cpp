#include "linalg/dense/echelon.hpp"

#include <algorithm>
#include <cmath>

namespace ensmap {
namespace {

void swap_rows(Matrix<Wide> &a, Index i, Index k) {
  if (i != k) std::ranges::swap_ranges(a.row(i), a.row(k));
}

void subtract_row(Matrix<Wide> &a, Index target, Wide factor, Index source) {
  for (Index j = 0; j < a.columns(); ++j) a(target, j) -= factor * a(source, j);
}

void divide_row(Matrix<Wide> &a, Index row, Wide divisor) {
  for (Wide &value : a.row(row)) value /= divisor;
}

struct Pivot {
  Index row = 0;
  Index column = 0;
  Wide size = 0;
};

Pivot largest_entry(const Matrix<Wide> &a, Index first_row, std::span<const int> tiers, int tier) {
  Pivot best;
  for (Index i = first_row; i < a.rows(); ++i) {
    for (Index j = 0; j < a.columns(); ++j) {
      // The slack makes the first of equal entries win, whatever the rounding.
      if (std::abs(a(i, j)) > best.size * (1 + 1e-12L) && (tiers.empty() || tiers[j] == tier)) {
        best = {i, j, std::abs(a(i, j))};
      }
    }
  }
  return best;
}

}  // namespace

Echelon echelon(Matrix<Wide> a, double tolerance, std::span<const int> tiers) {
  Echelon form;
  const int last_tier = tiers.empty() ? 0 : std::ranges::max(tiers);
  for (int tier = tiers.empty() ? 0 : std::ranges::min(tiers); tier <= last_tier;) {
    const Index rank = length(form.pivots);
    const Pivot pivot = largest_entry(a, rank, tiers, tier);
    if (pivot.size <= tolerance) {
      form.largest_dropped = std::max(form.largest_dropped, static_cast<double>(pivot.size));
      for (Index i = rank; i < a.rows() && !tiers.empty(); ++i) {
        for (Index j = 0; j < a.columns(); ++j) a(i, j) = tiers[j] == tier ? 0 : a(i, j);
      }
      ++tier;
      continue;
    }
    form.smallest_pivot = std::min(form.smallest_pivot, static_cast<double>(pivot.size));
    swap_rows(a, rank, pivot.row);
    divide_row(a, rank, a(rank, pivot.column));
    for (Index i = 0; i < a.rows(); ++i) {
      if (i != rank && a(i, pivot.column) != 0) subtract_row(a, i, a(i, pivot.column), rank);
    }
    form.pivots.push_back(pivot.column);
  }
  form.rows = Matrix<Wide>(length(form.pivots), a.columns());
  std::copy_n(a.values().begin(), form.rows.values().size(), form.rows.values().begin());
  return form;
}

Matrix<Wide> null_space(const Echelon &form) {
  const Index n = form.rows.columns();
  Matrix<Wide> result(n - length(form.pivots), n);
  Index row = 0;
  for (Index j = 0; j < n; ++j) {
    if (std::ranges::find(form.pivots, j) != form.pivots.end()) continue;
    result(row, j) = 1;
    for (Index i = 0; i < length(form.pivots); ++i) result(row, form.pivots[i]) = -form.rows(i, j);
    ++row;
  }
  return result;
}

std::optional<Matrix<Wide>> solve(Matrix<Wide> a, Matrix<Wide> b) {
  const Index n = a.columns();
  if (a.rows() < n) return std::nullopt;
  std::vector<Wide> scale(n, 0);
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < n; ++j) scale[j] = std::max(scale[j], std::abs(a(i, j)));
  }
  for (Index j = 0; j < n; ++j) {
    Index best = j;
    for (Index i = j + 1; i < a.rows(); ++i) best = std::abs(a(i, j)) > std::abs(a(best, j)) ? i : best;
    if (!(std::abs(a(best, j)) > 1e-16L * scale[j])) return std::nullopt;
    swap_rows(a, j, best);
    swap_rows(b, j, best);
    for (Index i = j + 1; i < a.rows(); ++i) {
      const Wide factor = a(i, j) / a(j, j);
      if (factor == 0) continue;
      subtract_row(a, i, factor, j);
      subtract_row(b, i, factor, j);
    }
  }
  for (Index j = n; j-- > 0;) {
    divide_row(b, j, a(j, j));
    for (Index i = 0; i < j; ++i) {
      if (a(i, j) != 0) subtract_row(b, i, a(i, j), j);
    }
  }
  Matrix<Wide> x(n, b.columns());
  std::copy_n(b.values().begin(), x.values().size(), x.values().begin());
  return x;
}

}  // namespace ensmap

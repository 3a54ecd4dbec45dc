#include "linalg/dense/echelon.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "core/tolerances.hpp"

namespace ensmap {
namespace {

/// Relative to the best pivot so far: the lead that a later entry needs, so that the first of equal entries
/// wins whatever the rounding.
constexpr Wide pivot_lead = 1e-12L;

struct Pivot {
  Index row = 0;
  Index column = 0;
  Wide size = 0;
};

Pivot largest_entry(const Matrix<Wide> &a, Index first_row, std::span<const int> tiers, int tier) {
  Pivot best;
  for (Index i = first_row; i < a.rows(); ++i) {
    for (Index j = 0; j < a.columns(); ++j) {
      if (std::abs(a(i, j)) > best.size * (1 + pivot_lead) && (tiers.empty() || tiers[j] == tier)) {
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
    if (rank != pivot.row) std::ranges::swap_ranges(a.row(rank), a.row(pivot.row));
    for (const Wide divisor = a(rank, pivot.column); Wide & value : a.row(rank)) value /= divisor;
    for (Index i = 0; i < a.rows(); ++i) {
      const Wide factor = a(i, pivot.column);
      if (i == rank || factor == 0) continue;
      for (Index j = 0; j < a.columns(); ++j) a(i, j) -= factor * a(rank, j);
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

std::optional<Matrix<Wide>> solve(const Matrix<Wide> &a, const Matrix<Wide> &b) {
  // Plain loops do the copying, because each of Eigen's expressions is slow to compile.
  using Dense = Eigen::Matrix<Wide, Eigen::Dynamic, Eigen::Dynamic>;
  const Index n = a.columns();
  if (a.rows() < n) return std::nullopt;
  Matrix<Wide> x(n, b.columns());
  if (n == 0) return x;
  Dense square = Dense::Zero(a.rows(), a.rows());  // The columns that are added come last, and move no pivot.
  std::vector<Wide> scale(n, 0);
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < n; ++j) scale[j] = std::max(scale[j], std::abs(square(i, j) = a(i, j)));
  }
  const Eigen::PartialPivLU<Eigen::Ref<Dense>> lu(square);  // In place.
  for (Index j = 0; j < n; ++j) {
    if (!(std::abs(square(j, j)) > wide_rounding * scale[j])) return std::nullopt;
  }
  if (b.columns() == 0) return x;
  Dense sides(n, b.columns());
  for (Index i = 0; i < b.rows(); ++i) {
    const Index row = lu.permutationP().indices()[i];
    for (Index k = 0; k < b.columns() && row < n; ++k) sides(row, k) = b(i, k);
  }
  square.topLeftCorner(n, n).triangularView<Eigen::UnitLower>().solveInPlace(sides);
  square.topLeftCorner(n, n).triangularView<Eigen::Upper>().solveInPlace(sides);
  for (Index j = 0; j < n; ++j) {
    for (Index k = 0; k < b.columns(); ++k) x(j, k) = sides(j, k);
  }
  return x;
}

}  // namespace ensmap

#include "continuity/stencils/stencil.hpp"

#include "core/settings.hpp"
#include "linalg/dense/echelon.hpp"

namespace ensmap {

Stencil reduced_stencil(Matrix<Wide> rows, double tolerance, std::span<const int> tiers) {
  const Echelon form = echelon(std::move(rows), tolerance, tiers);
  Stencil stencil;
  stencil.margin.keep(form.smallest_pivot, 0);
  stencil.margin.drop(form.largest_dropped, 0);
  for (Index i = 0; i < form.rows.rows(); ++i) stencil.add_row(form.rows.row(i), form.pivots[i]);
  return stencil;
}

Stencil independent_rows(const Matrix<Wide> &rows, double tolerance) {
  constexpr double safe_reduction = 1e-2;  // The least pivot, relative to the rows.
  Stencil stencil = reduced_stencil(rows, tolerance);
  if (stencil.margin.smallest_kept >= safe_reduction) return stencil;
  const Margin margin = stencil.margin;
  stencil.clear();
  stencil.margin = margin;
  for (const Index row : echelon(transposed(rows), tolerance).pivots) stencil.add_row(rows.row(row));
  return stencil;
}

Stencil reduced_stencil(const Stencil &stencil, std::span<const int> tiers) {
  const SparseMatrix &sparse = stencil.matrix;
  Matrix<Wide> rows(sparse.rows(), length(tiers));
  for (Index i = 0; i < sparse.rows(); ++i) {
    for (Index k = sparse.start[i]; k < sparse.start[i + 1]; ++k) rows(i, sparse.index[k]) = sparse.value[k];
  }
  return reduced_stencil(std::move(rows), settings().tolerance, tiers);
}

}  // namespace ensmap

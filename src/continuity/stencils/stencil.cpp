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

Stencil reduced_stencil(const Stencil &stencil, std::span<const int> tiers) {
  const SparseMatrix &sparse = stencil.matrix;
  Matrix<Wide> rows(sparse.rows(), length(tiers));
  for (Index i = 0; i < sparse.rows(); ++i) {
    for (Index k = sparse.start[i]; k < sparse.start[i + 1]; ++k) rows(i, sparse.index[k]) = sparse.value[k];
  }
  return reduced_stencil(std::move(rows), settings().tolerance, tiers);
}

}  // namespace ensmap

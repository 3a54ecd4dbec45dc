#include "constraint/stencil.hpp"

#include "linalg/echelon.hpp"

namespace ensmap {

Stencil reduced_stencil(Matrix<Wide> rows, double tolerance, std::span<const int> tiers) {
  const Echelon form = echelon(std::move(rows), tolerance, tiers);
  Stencil stencil;
  stencil.margin.keep(form.smallest_pivot, 0);
  stencil.margin.drop(form.largest_dropped, 0);
  for (Index i = 0; i < form.rows.rows(); ++i) stencil.add_row(form.rows.row(i), form.pivots[i]);
  return stencil;
}

}  // namespace ensmap

#pragma once
#include <cmath>

#include "linalg/dense/matrix.hpp"
#include "linalg/eliminate/rank.hpp"
#include "linalg/sparse/equations.hpp"

namespace ensmap {

/// Equations on the functions of a few elements, or of their traces, one element's after another's. Each row
/// has a largest entry of about 1.
struct Stencil : Equations {
  Margin margin = {};
  int border_freedoms = 0;  ///< Between two traces: how many it leaves on the vertices and edges of the face.

  /// Adds a row, scaled and without its rounding noise, unless it is zero.
  template <class Real>
  void add_row(std::span<const Real> entries, Index defined = no_id) {
    Real size = 0;
    for (const Real entry : entries) size = std::max(size, std::abs(entry));
    if (size == 0) return;
    for (Index k = 0; k < length(entries); ++k) {
      if (std::abs(entries[k]) > table_rounding * size)
        matrix.push(k, static_cast<double>(entries[k] / size));
    }
    matrix.end_row();
    defines.push_back(static_cast<Id>(defined));
  }

  void clear() {
    matrix.truncate(0);
    defines.clear();
    margin = {};
  }
};

/// Independent rows that span the given ones, which have a largest entry of about 1. Each defines one column,
/// from the lowest tier that it can.
[[nodiscard]] Stencil reduced_stencil(Matrix<Wide> rows, double tolerance, std::span<const int> tiers = {});

/// The same for rows that carry the rounding of doubles. Reducing those that are nearly dependent would
/// magnify it, so then the result is some of the rows as they are.
[[nodiscard]] Stencil independent_rows(const Matrix<Wide> &rows, double tolerance);

/// The same for a stencil whose rows are exact, with a tier for each of its columns.
[[nodiscard]] Stencil reduced_stencil(const Stencil &stencil, std::span<const int> tiers);

}  // namespace ensmap

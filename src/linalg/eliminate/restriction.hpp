#pragma once
#include "linalg/eliminate/reduction.hpp"
#include "linalg/sparse/equations.hpp"
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// Equations on the element parameters u = Z y + u_c, rewritten as equations on y and scaled row by row.
struct Restriction {
  Equations equations;
  Array<double> scale;       ///< What each row was multiplied by: a power of two.
  Index parameters = 0;      ///< How many leading rows also equal an ensemble parameter.
  double constant_size = 0;  ///< The largest term of any constant.

  [[nodiscard]] const SparseMatrix &matrix() const noexcept { return equations.matrix; }
  /// The equations with arbitrary values for the parameters. They conflict if the parameters are dependent.
  [[nodiscard]] Equations with_arbitrary_parameters() const;
  [[nodiscard]] ReductionOptions reduction_options() const;
};

/// The columns of Z should have entries of about 1.
[[nodiscard]] Restriction restrict_to(const SparseMap &z, const Equations &equations, Index parameters = 0);

}  // namespace ensmap

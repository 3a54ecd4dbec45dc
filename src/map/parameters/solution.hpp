#pragma once
#include <ensmap/constraints.h>

#include "linalg/eliminate/restriction.hpp"
#include "map/parameters/lu_factor.hpp"

// Solving the user's equations A y = [U; c] within a basis u = Z y + u_c.
namespace ensmap {

/// Which solution is wanted of a system that is not simply square and regular.
struct Plan {
  std::vector<Id> rows;     ///< Independent rows, ascending.
  std::vector<Id> columns;  ///< As many independent columns, ascending.
  std::vector<Id> free;     ///< The other columns. Unless the norm decides them, they are parameters too.
  bool minimum_norm = false;
  /// For least squares, the inverse square of each row's weight, at most 1. It is 0 for a row that no
  /// dependence involves, and which therefore holds exactly. Empty if all rows can hold.
  std::vector<double> slack;
  Id swamping_row = no_id;  ///< One of some rows so heavy that rounding in their conflict outweighs others.

  /// What to multiply each of so many scaled rows by, for plain least squares.
  [[nodiscard]] std::vector<double> weights(Index count) const;

  [[nodiscard]] static Plan regular(Index size);
  /// The reduction is of system.with_arbitrary_parameters().
  [[nodiscard]] static Plan from(const Restriction &system, const Reduction &reduction, bool minimum_norm);
};

/// y = S U + particular, with S either explicit or factored.
struct Solution {
  SparseMap s;
  std::shared_ptr<const LuFactor> factor;
  std::vector<double> particular;
  SparseLu::Growth growth;  ///< How much a scaled equation can move y; its row is one of the system's.
};

/// Writes the plan as one square sparse system and factorises that, block by block. Nothing if it is
/// singular.
[[nodiscard]] std::optional<Solution> solve_in_blocks(const SparseMap &z, const Restriction &system,
                                                      const Plan &plan);

/// Solves for one column after another by the normal equations, QR or the SVD.
[[nodiscard]] Solution solve_by_columns(const SparseMap &z, const Restriction &system, const Plan &plan,
                                        ensmap_method method);

}  // namespace ensmap

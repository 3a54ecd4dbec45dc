#pragma once
#include "linalg/factor/cholesky.hpp"
#include "linalg/factor/inverse_iteration.hpp"
#include "solve/assembly/assembler.hpp"

namespace ensmap::solver {

/// Solves symmetric systems of one pattern, given by their upper triangles, and tells a singular one from a
/// definite one even where rounding has kept its pivots positive.
class DefiniteSolver {
 public:
  /// A matrix is singular if, scaled to a unit diagonal, it has an eigenvalue below `threshold`. Where
  /// `floor` is given it is added to the diagonal in that scaling, so that an entry far below it counts as
  /// zero.
  DefiniteSolver(const SparseMatrix &pattern, double threshold, std::vector<double> floor = {});

  /// Replaces b with the solution, or returns false and leaves it.
  [[nodiscard]] bool solve(const SparseMatrix &a, std::span<double> b);

  /// After solve() has refused a matrix: the elements in which the field is not determined, ascending.
  [[nodiscard]] std::vector<Id> free_elements(SparseMatrix a, const Assembler &assembler);

 private:
  [[nodiscard]] std::vector<double> scales(const SparseMatrix &a) const;
  /// Of the scaled matrix that was factorised.
  [[nodiscard]] LeastEigenpair least_eigenpair(std::span<const double> scale) const;

  std::optional<Cholesky> cholesky_;
  double threshold_;
  std::vector<double> floor_;
};

/// "element 4", or "elements 4, 7 and 9", cut short if they are many.
[[nodiscard]] std::string name_elements(std::span<const Id> elements);

}  // namespace ensmap::solver

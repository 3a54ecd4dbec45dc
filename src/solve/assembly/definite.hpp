#pragma once
#include "solve/assembly/assembler.hpp"
#include "solve/assembly/bordered.hpp"

namespace ensmap::solver {

/// Solves symmetric systems of one pattern, given by their upper triangles, and tells a singular one from a
/// definite one even where rounding has kept its pivots positive.
class DefiniteSolver {
 public:
  /// A matrix is singular if, scaled to a unit diagonal, it has an eigenvalue below `threshold`. Where
  /// `floor` is given it is added to the diagonal in that scaling, so that an entry far below it counts as
  /// zero. `sums` are those of a SplitMap.
  DefiniteSolver(const SparseMatrix &pattern, SparseMatrix sums, double threshold,
                 std::vector<double> floor = {})
      : cholesky_(pattern, std::move(sums), threshold, std::move(floor)), threshold_(threshold) {}

  /// Whether the matrix is definite. Only then may solve() be called.
  [[nodiscard]] bool factorise(const SparseMatrix &a);
  /// An estimate for that matrix, scaled. Solutions lose about as many digits as it has leading zeros.
  [[nodiscard]] double least_eigenvalue() const noexcept { return least_; }
  /// Replaces b with the solution.
  void solve(std::span<double> b) const { cholesky_.solve(b); }

  /// After factorise() has refused a matrix: the elements in which the field is not determined, ascending.
  [[nodiscard]] std::vector<Id> free_elements(const SparseMatrix &a, const Assembler &assembler);

 private:
  BorderedCholesky cholesky_;
  double threshold_;
  double least_ = 1;
};

/// "element 4", or "elements 4, 7 and 9", cut short if they are many.
[[nodiscard]] std::string name_elements(std::span<const Id> elements);

}  // namespace ensmap::solver

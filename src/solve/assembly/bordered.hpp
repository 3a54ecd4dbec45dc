#pragma once
#include "linalg/dense/matrix.hpp"
#include "linalg/factor/cholesky.hpp"
#include "linalg/factor/inverse_iteration.hpp"

namespace ensmap::solver {

/// Subtracts A x from y, for the upper triangle of a symmetric A with these values.
void subtract_product(const SparseMatrix &pattern, std::span<const double> values, std::span<const double> x,
                      std::span<double> y) noexcept;

/// Minimises xᵀ A x / 2 - bᵀ x over x = (U, λ) with λ = D U, as long_rows.hpp sets it up. Without sums it is
/// Cholesky's method. A is an upper triangle whose rows start with the diagonal.
///
/// A need be definite only where λ = D U: in a pure Neumann problem it is singular. So we factorise
/// M = A + P Pᵀ, in which each column of P pins one unknown, and take the pins out again in the border:
///
///     M x + B y = b,   Bᵀ x + J y = 0,   with B = [(D, -I)ᵀ, P] and J = diag(0, I).
///
/// Eliminating x leaves the small dense matrix T = Bᵀ M⁻¹ B - J. By Sylvester's law the minimum is unique if
/// the negative eigenvalues of M and the positive ones of T together are as many as the sums.
class BorderedCholesky {
 public:
  /// A pivot, or an eigenvalue of the matrix with a unit diagonal, counts as zero up to `threshold`. In that
  /// scaling `floor` is added to the diagonal, if it is given.
  BorderedCholesky(const SparseMatrix &pattern, SparseMatrix sums, double threshold,
                   std::vector<double> floor = {});

  /// Nothing on success, else a column at which the matrix is not definite.
  [[nodiscard]] std::optional<Index> factorise(const SparseMatrix &a);
  /// The same, after adding this multiple of the threshold to the scaled diagonal.
  [[nodiscard]] std::optional<Index> factorise_shifted(SparseMatrix a, double multiple);
  /// Replaces b with x.
  void solve(std::span<double> b) const;
  /// Of the scaled matrix that was factorised, where λ = D U.
  [[nodiscard]] LeastEigenpair least_eigenpair() const;

 private:
  void find_scales(const SparseMatrix &a);
  void pin(Index column);
  [[nodiscard]] std::optional<Index> factorise_with_pins();
  [[nodiscard]] std::optional<Index> factorise_border(Index negative_pivots);
  void eliminate(std::span<double> x, std::span<const double> gaps, std::span<double> y) const;
  template <class Solve>
  [[nodiscard]] LeastEigenpair least_scaled(const Solve &solve) const;
  [[nodiscard]] const Cholesky &factor() const noexcept { return indefinite_ ? *indefinite_ : definite_; }

  SparseMatrix sums_;
  double threshold_;
  std::vector<double> floor_;
  std::vector<double> scale_;  ///< The roots of the diagonal.
  Cholesky definite_;
  std::optional<Cholesky> indefinite_;  ///< In its place, if no pins make M definite.
  SparseMatrix pinned_;                 ///< M.
  std::vector<Index> pins_;
  SparseMatrix border_;     ///< Bᵀ.
  Matrix<double> inverse_;  ///< Of T.
};

}  // namespace ensmap::solver

#pragma once
#include <functional>
#include <optional>

#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// Finds the x that makes |A x - b| least, for a matrix with independent columns. For one thread at a time.
class LeastSquares {
 public:
  [[nodiscard]] static LeastSquares by_qr(SparseMatrix a);
  /// Makes the matrix dense.
  [[nodiscard]] static LeastSquares by_svd(SparseMatrix a);
  /// Nothing if AᵀA is singular to rounding.
  [[nodiscard]] static std::optional<LeastSquares> by_normal_equations(SparseMatrix a);

  /// With iterative refinement.
  [[nodiscard]] std::vector<double> solve(std::span<const double> b) const;

 private:
  using Step = std::function<std::vector<double>(std::span<const double>)>;
  LeastSquares(SparseMatrix a, Step step, int passes)
      : a_(std::move(a)), step_(std::move(step)), passes_(passes) {}

  SparseMatrix a_;
  Step step_;
  int passes_;
};

/// Each row times its weight.
[[nodiscard]] SparseMatrix scaled_rows(SparseMatrix a, std::span<const double> weights);

/// Whether AᵀA is about as sparse as A, and so well conditioned that solving with it loses little.
[[nodiscard]] bool has_safe_normal_equations(const SparseMatrix &a);

}  // namespace ensmap

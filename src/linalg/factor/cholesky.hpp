#pragma once
#include <memory>
#include <optional>

#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// The sparse Cholesky factorisation of a symmetric positive definite matrix. Only the entries of row i in
/// columns i and above are read, so either that triangle or the whole matrix may be given, without repeats.
class Cholesky {
 public:
  /// With `either_sign` it is L D Lᵀ without pivoting, for a matrix that is nearly definite. That is slower.
  enum class Pivots : std::uint8_t { positive, either_sign };

  /// Orders the matrix and analyses its pattern; the values are not read.
  explicit Cholesky(const SparseMatrix &pattern, Pivots pivots = Pivots::positive);
  ~Cholesky();
  Cholesky(Cholesky &&other) noexcept;
  Cholesky &operator=(Cholesky &&other) noexcept;

  /// Factorises a matrix with the analysed pattern, as often as needed. Returns nothing on success, else the
  /// column at which it is not positive definite: whose pivot is at most `threshold` times its diagonal
  /// entry.
  [[nodiscard]] std::optional<Index> factorise(const SparseMatrix &a, double threshold = 0);
  /// How many eigenvalues of the factorised matrix are negative.
  [[nodiscard]] Index negative_pivots() const;

  /// Replaces right-hand sides, stored one after another, with the solutions. Thread-safe.
  void solve(std::span<double> b) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ensmap

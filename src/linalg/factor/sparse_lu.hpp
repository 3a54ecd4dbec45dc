#pragma once
#include <optional>

#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// The LU factorisation of a square sparse matrix in block triangular form, so that only the blocks that are
/// truly coupled are factorised. Immutable and thread-safe.
class SparseLu {
 public:
  /// Nothing if a pivot is exactly zero. Rows must not repeat a column.
  [[nodiscard]] static std::optional<SparseLu> factorise(const SparseMatrix &a);

  [[nodiscard]] Index size() const noexcept { return length(entry_); }
  [[nodiscard]] Index entries() const noexcept { return edges_.entries(); }

  /// Replaces b with the x of A x = b.
  void solve(std::span<double> b) const;
  /// Replaces b with the x of Aᵀ x = b.
  void solve_transpose(std::span<double> b) const;

  /// The most by which right-hand sides up to 1 in the leading rows move the leading unknowns, from below.
  struct Growth {
    double factor = 0;
    Index row = 0;  ///< The equation that matters most to it.
  };
  [[nodiscard]] Growth growth(Index rows, Index unknowns) const;

  /// Solves for sparse right-hand sides, in time that depends only on the entries that arise.
  class SparseSolver {
   public:
    explicit SparseSolver(const SparseLu &lu);
    /// Adds to the next right-hand side, whose entries should be of size 1.
    void add(Index row, double value) { add_to_node(lu_.entry_[row], value); }
    /// Appends the unknowns below `out.columns` as a row, without rounding noise. Returns the work done.
    Index solve(SparseMatrix &out);

   private:
    struct Node {
      double value = 0;
      double size = 0;  ///< Of the terms of `value`; 0 unless the node is pending.
    };
    void add_to_node(Id node, double value);

    const SparseLu &lu_;
    std::vector<Node> nodes_;
    std::vector<Id> pending_;  ///< A heap, least first.
  };

 private:
  friend class LuBuilder;
  SparseLu() = default;

  // The substitutions of all blocks form one acyclic graph. A node's value is what it has received over its
  // pivot; it then passes multiples of that value on to later nodes.
  SparseMatrix edges_;
  Array<double> pivot_;
  Array<Id> entry_;    ///< The node that receives each row's right-hand side.
  Array<Id> unknown_;  ///< The unknown that each node is, or no_id.
};

}  // namespace ensmap

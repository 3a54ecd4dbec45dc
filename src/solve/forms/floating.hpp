#pragma once
#include "solve/assembly/long_rows.hpp"
#include "solve/forms/element_system.hpp"

namespace ensmap::solver {

/// The pieces of a problem in which one component is determined only up to a constant, as it is everywhere in
/// the pure Neumann problem. Pinning one parameter of each makes the matrix definite and keeps it sparse; the
/// mean is taken out afterwards.
class FloatingPieces {
 public:
  /// The assembler is of the split map's sparse part, and has a block for each component. `a` is the upper
  /// triangle that it assembled.
  FloatingPieces(const WeakForm &form, const SplitMap &split, const Assembler &assembler,
                 const SparseMatrix &a);

  /// Removes the imbalance of the load, or fails if it is too large, and pins each piece.
  void pin(SparseMatrix &a, std::span<double> load) const;
  void remove_means(std::span<double> ensemble) const;

 private:
  void find_pieces(const SparseMatrix &long_sums);
  [[nodiscard]] Array<double> constant_one();
  void drop_stiff_pieces(const SparseMatrix &a);
  void integrate_functions();
  [[nodiscard]] std::vector<double> magnitudes() const;
  [[nodiscard]] std::vector<double> sums(std::span<const double> a, std::span<const double> b) const;
  [[nodiscard]] Id piece_of_block(Index block) const;
  [[nodiscard]] bool any() const;

  const WeakForm &form_;
  const Assembler &assembler_;
  std::vector<Id> piece_;     ///< For each column.
  std::vector<bool> floats_;  ///< For each piece.
  std::vector<double> one_;   ///< The ensemble parameters of the field that is 1 in every floating piece.
  std::vector<double> integrals_;  ///< Of each ensemble basis function.
  std::vector<double> offsets_;    ///< For each piece, the integral of the field u_c.
};

}  // namespace ensmap::solver

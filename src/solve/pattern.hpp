#pragma once
#include <variant>

#include "solve/blocks.hpp"

namespace ensmap::solver {

enum class Triangle : std::uint8_t { both, upper, lower };

/// The sparsity pattern of νᵀ K ν in compressed rows, with the diagonal always present. It keeps no column
/// indices: for each entry of each condensed block it keeps the slot, the place of that entry within its row,
/// which is all that assembly needs and enough to write the indices out. Immutable.
class Pattern {
 public:
  /// The blocks must outlive the pattern.
  Pattern(const Blocks &blocks, Triangle triangle);

  [[nodiscard]] std::span<const Index> start() const noexcept { return start_; }
  [[nodiscard]] Index entries() const noexcept { return start_.back(); }

  /// Writes the column of each entry, plus `base`. Integer is Id or Index.
  template <class Integer>
  void write_columns(Integer *columns, Integer base) const;

  /// Adds some rows, given by their places, of a block's condensed matrix to the entries.
  void scatter(Index block, std::span<const Id> places, Strided matrix, double *values) const;

 private:
  template <class Slot>
  void find_slots();
  [[nodiscard]] bool keeps(Id row, Id column) const noexcept {
    return triangle_ == Triangle::both || (triangle_ == Triangle::upper ? column >= row : column <= row);
  }

  const Blocks &blocks_;
  Triangle triangle_;
  Array<Index> start_;
  Array<Index> slot_start_;
  std::variant<Array<std::uint16_t>, Array<std::uint32_t>> slots_;
};

}  // namespace ensmap::solver

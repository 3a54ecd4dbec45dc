#pragma once
#include "core/parallel/loops.hpp"
#include "solve/assembly/blocks.hpp"

namespace ensmap::solver {

/// The sparsity pattern of νᵀ K ν in compressed rows, with the diagonal always present. Immutable.
///
/// Neighbouring rows lie in much the same blocks, so they are found in bands of band_rows. A band keeps one
/// ascending list of columns, with a bit for each row that has the column. For each entry of each condensed
/// block there is a slot, the place of that entry within its whole row, so that assembly does not search.
class Pattern {
 public:
  /// The blocks must outlive the pattern.
  Pattern(const Blocks &blocks, Triangle triangle);

  [[nodiscard]] std::span<const Index> start() const noexcept { return start_; }
  [[nodiscard]] Index entries() const noexcept { return start_.back(); }

  /// Writes the column of each entry, plus `base`. Integer is Id or Index.
  template <class Integer>
  void write_columns(Integer *columns, Integer base) const;

  /// Adds some rows, given by their places, of a block's condensed matrix to the entries. Meanwhile it asks
  /// for the memory of the rows that are `coming`.
  void scatter(Index block, std::span<const Id> places, Strided matrix, double *values,
               std::span<const Id> coming) const noexcept;

 private:
  class BandFinder;
  /// The bands of one run of rows.
  struct BandRun {
    Array<Index> start = {0};
    Array<Id> columns;
    Array<std::uint16_t> rows;
  };

  /// For any row, layout and triangle.
  void scatter_row(const std::uint8_t *slots, int bytes, Index diagonal, Index order, Strided row,
                   double *to) const noexcept;

  const Blocks &blocks_;
  Triangle triangle_;
  Chunks chunks_;  ///< Of the rows, in whole bands.
  std::vector<BandRun> runs_;
  Array<Index> start_;
  Array<Index> slot_start_;
  /// The lowest byte of every slot, then the next byte of every slot, and so on. Most rows need the lowest
  /// alone, and memory that is never touched costs nothing.
  Array<std::uint8_t> slots_;
  Array<std::uint8_t> slot_bytes_;  ///< How many each row needs.
};

}  // namespace ensmap::solver

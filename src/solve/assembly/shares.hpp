#pragma once
#include "solve/assembly/blocks.hpp"

namespace ensmap::solver {

// Threads never add to the same row, at the price of computing twice the blocks that have rows of two
// threads. To keep those few, the rows are cut into slabs along one axis: the order of the blocks, or a
// coordinate.

/// Where blocks and rows lie along each axis. A row lies where its first block does. Immutable.
class BlockLocations {
 public:
  static constexpr int axes = 4;
  using Place = std::array<float, axes>;

  /// Both arguments must outlive it.
  BlockLocations(const Blocks &blocks, const Partition &partition);

  [[nodiscard]] const Place &of_block(Index block) const noexcept { return places_[block]; }
  [[nodiscard]] const Place &of_row(Index row) const noexcept { return places_[incidence_[row][0].block]; }
  /// The least and the greatest of the places of a block's rows.
  [[nodiscard]] const std::array<Place, 2> &extent(Index block) const noexcept { return extents_[block]; }

 private:
  const ColumnUses &incidence_;
  Array<Place> places_;
  Array<std::array<Place, 2>> extents_;
};

/// The rows that one thread adds to.
struct Share {
  const BlockLocations *where = nullptr;  ///< Null for all rows.
  int axis = 0;
  float low = 0;
  float high = 0;  ///< Not included.

  /// The places of those rows among a block's columns. `storage` is as long as the widest block.
  [[nodiscard]] std::span<const Id> select(const Blocks &blocks, Index block,
                                           std::span<Id> storage) const noexcept;
};

/// Shares that together have each row once, and about equal work in the blocks from `begin` up to `end`.
[[nodiscard]] std::vector<Share> divide_rows(const Blocks &blocks, const BlockLocations &where, Index begin,
                                             Index end, Index count);

}  // namespace ensmap::solver

#pragma once
#include <bit>

#include "core/containers/array.hpp"

namespace ensmap {

/// Stirs one more word into a hash. The high bits of the result depend on all that went in.
[[nodiscard]] constexpr std::uint64_t hash_in(std::uint64_t hash, std::uint64_t word) noexcept {
  return (std::rotl(hash, 26) ^ word) * 0x9E3779B97F4A7C15U;  // 2⁶⁴ over the golden ratio.
}

/// Finds numbered items by their keys, with open addressing. The caller keeps the items and their keys.
class HashTable {
 public:
  explicit HashTable(Index items = 0) { reset(items); }

  /// Empties the table, and makes room for so many items.
  void reset(Index items) {
    narrow(items);
    slots_.assign(std::size_t{1} << (64 - shift_), no_id);
  }
  /// Uses only as much of an empty table as so many items need, so that it stays in the cache.
  void narrow(Index items) noexcept { shift_ = std::countl_zero(static_cast<std::uint64_t>(2 * items + 1)); }
  [[nodiscard]] Index capacity() const noexcept { return length(slots_) / 2 - 1; }

  /// Makes room for more items in a table that holds those below `count`, whose hashes hash_of() gives.
  template <class HashOf>
  void reserve(Index count, Index more, const HashOf &hash_of) {
    if (count + more <= capacity()) return;
    reset(2 * (count + more));
    for (Id item = 0; item < count; ++item) slot(hash_of(item), [](Id /*other*/) { return false; }) = item;
  }

  /// Starts to fetch the memory that slot() will read for a hash.
  void prefetch(std::uint64_t hash) const noexcept { __builtin_prefetch(&slots_[hash >> shift_]); }

  /// The slot with the item that `matches`, or else the empty one in which to put it. A slot is empty if it
  /// holds less than `first`, so raising that empties the table at no cost.
  template <class Matches>
  [[nodiscard]] Id &slot(std::uint64_t hash, const Matches &matches, Id first = 0) {
    std::size_t at = hash >> shift_;
    while (slots_[at] >= first && !matches(slots_[at])) at = (at + 1) & (~std::size_t{0} >> shift_);
    return slots_[at];
  }

 private:
  Array<Id> slots_;  ///< At most half full.
  int shift_ = 0;    ///< Leaves as many high bits of a hash as choose a slot.
};

}  // namespace ensmap

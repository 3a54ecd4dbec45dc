#pragma once
#include <algorithm>
#include <bit>

#include "core/parallel/loops.hpp"
#include "solve/assembly/blocks.hpp"

namespace ensmap::solver {

/// A set of columns as a bitmap, with a second bitmap of its words that are not zero. It gives its members up
/// in order, so rows need no sorting.
class ColumnSet {
 public:
  explicit ColumnSet(Index columns) : words_(columns / 64 + 1), summary_(columns / 4096 + 1) {}

  [[gnu::always_inline]] void insert(std::uint32_t word, std::uint64_t bits) {
    words_[word] |= bits;
    std::uint64_t &summary = summary_[word / 64];
    if (summary == 0) touched_.push_back(word / 64);
    summary |= std::uint64_t{1} << (word % 64);
  }

  /// Writes the members, ascending, and leaves the set empty. Returns where they end.
  Id *drain(Id *to) {
    if (touched_.size() > 1) std::sort(touched_.begin(), touched_.end());
    for (const Index group : touched_) {
      for (std::uint64_t live = std::exchange(summary_[group], 0); live != 0; live &= live - 1) {
        const Index word = group * 64 + std::countr_zero(live);
        for (std::uint64_t bits = std::exchange(words_[word], 0); bits != 0; bits &= bits - 1)
          *to++ = static_cast<Id>(word * 64 + std::countr_zero(bits));
      }
    }
    touched_.clear();
    return to;
  }

 private:
  std::vector<std::uint64_t> words_;
  std::vector<std::uint64_t> summary_;
  std::vector<std::uint32_t> touched_;
};

/// The columns of each block as words of a bitmap, of which there are far fewer than columns.
class BlockWords {
 public:
  explicit BlockWords(const Blocks &blocks) : start_(blocks.count()), end_(blocks.count()) {
    Index total = 0;
    for (Index block = 0; block < blocks.count(); ++block) {
      start_[block] = total;
      total += length(blocks.columns(block));
    }
    words_.resize(total + 1);
    if (blocks.count() == 0) return;
    parallel_for(Chunks::per_thread(blocks.count(), 256),
                 [&](const Chunk &run) { gather(blocks, run.begin, run.end); });
  }

  void ask_for(Index block) const noexcept { __builtin_prefetch(&words_[start_[block]]); }

  void add_to(ColumnSet &set, Index block) const {
    for (Index k = start_[block], end = end_[block]; k < end; ++k)
      set.insert(words_[k].index, words_[k].bits);
  }

 private:
  struct Word {
    std::uint64_t bits;
    std::uint32_t index;
  };

  void gather(const Blocks &blocks, Index begin, Index end) {
    std::vector<std::uint64_t> bitmap(blocks.column_count() / 64 + 1);
    Index next = start_[begin];
    for (Index block = begin; block < end; ++block) {
      start_[block] = next;
      for (const std::uint32_t column : blocks.columns(block)) {
        words_[next].index = column / 64;
        next += bitmap[column / 64] == 0 ? 1 : 0;
        bitmap[column / 64] |= std::uint64_t{1} << (column % 64);
      }
      for (Index k = start_[block]; k < next; ++k) words_[k].bits = std::exchange(bitmap[words_[k].index], 0);
      end_[block] = next;
    }
  }

  Array<Index> start_;
  Array<Index> end_;
  Array<Word> words_;
};

}  // namespace ensmap::solver

#include "solve/pattern.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/parallel.hpp"

namespace ensmap::solver {
namespace {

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

  /// Calls visit(column) for each member, ascending, and leaves the set empty.
  template <class Visit>
  void drain(Visit &&visit) {
    if (touched_.size() > 1) std::sort(touched_.begin(), touched_.end());
    for (const Index group : touched_) {
      for (std::uint64_t live = std::exchange(summary_[group], 0); live != 0; live &= live - 1) {
        const Index word = group * 64 + std::countr_zero(live);
        for (std::uint64_t bits = std::exchange(words_[word], 0); bits != 0; bits &= bits - 1)
          visit(word * 64 + std::countr_zero(bits));
      }
    }
    touched_.clear();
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
    parallel_for(blocks.count(), long_run(blocks.count()),
                 [&](Index begin, Index end) { gather(blocks, begin, end); });
  }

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

bool same_blocks(std::span<const Incidence::Use> a, std::span<const Incidence::Use> b) {
  return !a.empty() && std::ranges::equal(a, b, {}, &Incidence::Use::block, &Incidence::Use::block);
}

/// No row is longer than this.
Index row_length_bound(const Blocks &blocks) {
  Index widest = 0;
  for (Index block = 0; block < blocks.count(); ++block)
    widest = std::max(widest, length(blocks.columns(block)));
  const Incidence &incidence = blocks.incidence();
  Index busiest = 0;
  for (Index row = 0; row < blocks.column_count(); ++row) busiest = std::max(busiest, length(incidence[row]));
  return std::min(blocks.column_count(), widest * busiest);
}

}  // namespace

Pattern::Pattern(const Blocks &blocks, Triangle triangle)
    : blocks_(blocks),
      triangle_(triangle),
      start_(blocks.column_count() + 1),
      slot_start_(blocks.count() + 1) {
  slot_start_[0] = 0;
  for (Index block = 0; block < blocks.count(); ++block) {
    const Index order = length(blocks.columns(block));
    slot_start_[block + 1] = slot_start_[block] + order * order;
  }
  if (row_length_bound(blocks) <= std::numeric_limits<std::uint16_t>::max()) {
    find_slots<std::uint16_t>();
  } else {
    find_slots<std::uint32_t>();
  }
  start_[0] = 0;
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
}

template <class Slot>
void Pattern::find_slots() {
  Slot *const slots = slots_.emplace<Array<Slot>>(slot_start_.back()).data();
  const Incidence &incidence = blocks_.incidence();
  const BlockWords words(blocks_);
  const Index rows = blocks_.column_count();
  const auto find = [&](Index begin, Index end) {
    ColumnSet set(rows);
    Array<Slot> ranks(rows);
    Slot *const rank = ranks.data();
    Index count = 0;
    for (Index row = begin; row < end; ++row) {
      const auto uses = incidence[row];
      if (row == begin || !same_blocks(uses, incidence[row - 1])) {
        set.insert(static_cast<std::uint32_t>(row / 64), std::uint64_t{1} << (row % 64));
        for (const auto &use : uses) words.add_to(set, use.block);
        count = 0;
        set.drain([&](Index column) { rank[column] = static_cast<Slot>(count++); });
      }
      const Slot skipped = triangle_ == Triangle::upper ? rank[row] : 0;
      start_[row + 1] = triangle_ == Triangle::lower ? rank[row] + 1 : count - skipped;
      for (const auto &use : uses) {
        const auto columns = blocks_.columns(use.block);
        Slot *to = slots + slot_start_[use.block] + use.place * length(columns);
#pragma GCC unroll 4
        for (const Id column : columns) *to++ = static_cast<Slot>(rank[column] - skipped);
      }
    }
  };
  parallel_for(rows, long_run(rows), find, "finding the pattern");
}

template <class Integer>
void Pattern::write_columns(Integer *columns, Integer base) const {
  const Incidence &incidence = blocks_.incidence();
  advise_huge_pages(columns, entries() * sizeof(Integer));
  const auto write_row = [&](const auto &slots, Id row) {
    Integer *const to = columns + start_[row];
    if (incidence[row].empty()) to[0] = row + base;
    for (const auto &use : incidence[row]) {
      const auto from = blocks_.columns(use.block);
      const auto *slot = slots.data() + slot_start_[use.block] + use.place * length(from);
      if (triangle_ == Triangle::both) {
#pragma GCC unroll 4
        for (const Id column : from) to[*slot++] = column + base;
      } else {
        for (Index j = 0; j < length(from); ++j) {
          if (keeps(row, from[j])) to[slot[j]] = from[j] + base;
        }
      }
    }
  };
  parallel_for(blocks_.column_count(), 8192, [&](Index begin, Index end) {
    std::visit(
        [&](const auto &slots) {
          for (auto row = static_cast<Id>(begin); row < end; ++row) write_row(slots, row);
        },
        slots_);
  });
}

template void Pattern::write_columns(Id *, Id) const;
template void Pattern::write_columns(Index *, Index) const;

void Pattern::scatter(Index block, std::span<const Id> places, Strided matrix, double *values) const {
  const auto columns = blocks_.columns(block);
  const Index order = length(columns);
  const auto add = [&](const auto &slots) {
    for (const Id i : places) {
      const auto *slot = slots.data() + slot_start_[block] + i * order;
      double *const to = values + start_[columns[i]];
      if (triangle_ == Triangle::both && matrix.column_step == 1) {
        const double *from = matrix.data + i * matrix.row_step;
#pragma GCC unroll 4
        for (Index j = 0; j < order; ++j) to[slot[j]] += from[j];
      } else {
        for (Index j = 0; j < order; ++j) {
          if (keeps(columns[i], columns[j])) to[slot[j]] += matrix(i, j);
        }
      }
    }
  };
  std::visit(add, slots_);
}

}  // namespace ensmap::solver

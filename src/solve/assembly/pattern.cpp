#include "solve/assembly/pattern.hpp"

#include <algorithm>
#include <numeric>

#include "solve/assembly/column_set.hpp"

namespace ensmap::solver {
namespace {

/// Calls visit(j) for j from 0 up to `count`, with little but the visits left for the processor to do.
template <class Visit>
[[gnu::always_inline]] inline void unrolled(Index count, const Visit &visit) {
  Index j = 0;
  const auto some = [&]<int Count>() __attribute__((always_inline)) {
#pragma GCC unroll 8
    for (int k = 0; k < Count; ++k) visit(j + k);
  };
  for (; j + 8 <= count; j += 8) some.template operator()<8>();
  if ((count & 4) != 0) some.template operator()<4>();
  j += count & 4;
  if ((count & 2) != 0) some.template operator()<2>();
  if ((count & 1) != 0) visit(count - 1);
}

/// The bytes that number the entries of a row.
std::uint8_t bytes_for(Index entries) noexcept {
  return entries <= 1 << 8 ? 1 : entries <= 1 << 16 ? 2 : entries <= 1 << 24 ? 3 : 4;
}

/// No row is longer than this.
Index row_length_bound(const Blocks &blocks) {
  const ColumnUses &incidence = blocks.incidence();
  Index busiest = 0;
  for (Index row = 0; row < blocks.column_count(); ++row) busiest = std::max(busiest, length(incidence[row]));
  return std::min(blocks.column_count(), blocks.widest() * busiest);
}

/// A few runs of whole bands for each thread, since rows differ in their work.
Chunks runs_of_bands(Index rows) noexcept {
  const Index threads = Chunks(rows, 256).workers();
  return {rows, (rows / (threads > 1 ? 4 * threads : 1) / band_rows + 1) * band_rows};
}

}  // namespace

/// Finds one band after another, on one thread.
class Pattern::BandFinder {
 public:
  BandFinder(Pattern &pattern, const BlockWords &words, BandRun &run)
      : pattern_(pattern),
        blocks_(pattern.blocks_),
        incidence_(blocks_.incidence()),
        words_(words),
        run_(run),
        set_(blocks_.column_count()),
        member_of_(blocks_.count(), no_id),
        place_of_(blocks_.column_count()) {}

  void find(Index first, Index end) {
    list_members(first, end);
    fetch_members(first, end);
    merge_columns(first, end);
    mark_rows(first, end);
    count_and_write(first, end);
    for (const Member &member : members_) member_of_[member.block] = no_id;
  }

 private:
  /// A block of the band.
  struct Member {
    Id block;
    std::uint32_t rows;  ///< A bit for each row of the band that it has.
    Index order;
    const Id *columns;
    std::uint8_t *slots;
    Index start;  ///< In places_.
  };

  void list_members(Index first, Index end) {
    members_.resize(incidence_.start[end] - incidence_.start[first] + 1);
    Member *const members = members_.data();
    Id count = 0;
    for (Index row = first; row < end; ++row) {
      for (const auto &use : incidence_[row]) {
        Id &member = member_of_[use.block];
        const bool is_new = member == no_id;
        members[count].block = use.block;
        members[count].rows = 0;
        member = is_new ? count : member;
        count += is_new ? 1 : 0;
        members[member].rows |= 1U << (row - first);
      }
    }
    members_.resize(count);
  }

  /// Also asks for the memory of the later steps, which is far apart.
  void fetch_members(Index first, Index end) {
    Index total = 0;
    for (Member &member : members_) {
      const auto columns = blocks_.columns(member.block);
      __builtin_prefetch(columns.data());
      __builtin_prefetch(columns.data() + columns.size() - 1);
      words_.ask_for(member.block);
      member.order = length(columns);
      member.columns = columns.data();
      member.slots = pattern_.slots_.data() + pattern_.slot_start_[member.block];
      member.start = std::exchange(total, total + member.order);
    }
    places_.resize(total);
    for (Index k = incidence_.start[first]; k < incidence_.start[end]; ++k) {
      const auto use = incidence_.items[k];
      const Member &member = members_[member_of_[use.block]];
      __builtin_prefetch(member.slots + use.place * member.order, 1);
      __builtin_prefetch(member.slots + (use.place + 1) * member.order - 1, 1);
    }
  }

  void merge_columns(Index first, Index end) {
    for (const Member &member : members_) words_.add_to(set_, member.block);
    set_.insert(static_cast<std::uint32_t>(first / 64), ((std::uint64_t{1} << (end - first)) - 1)
                                                            << (first % 64));
    const Index start = run_.start.back();
    run_.columns.resize(start + std::min(length(places_) + band_rows, blocks_.column_count()));
    Id *const columns = run_.columns.data() + start;
    Id *const place_of = place_of_.data();
    const Index count = set_.drain(columns) - columns;
    unrolled(count, [&](Index k) { place_of[columns[k]] = static_cast<Id>(k); });
    run_.start.push_back(start + count);
    run_.columns.resize(start + count);
    count_ = count;
  }

  void mark_rows(Index first, Index end) {
    run_.rows.resize(run_.columns.size());
    std::uint16_t *const rows = run_.rows.data() + length(run_.rows) - count_;
    const Id *const place_of = place_of_.data();
    std::fill_n(rows, count_, 0);
    for (Index row = first; row < end; ++row) rows[place_of[row]] = 1U << (row - first);
    for (const Member member : members_) {
      Index *const places = places_.data() + member.start;
      unrolled(member.order, [&](Index j) {
        const Index at = place_of[member.columns[j]];
        rows[at] |= member.rows;
        places[j] = at * band_rows;
      });
    }
  }

  void count_and_write(Index first, Index end) {
    ranks_.resize(count_ * band_rows);
    RowCounts whole{};
    RowCounts diagonal{};
    for (int byte = 0; byte < bytes_for(std::ranges::max(whole)); ++byte) {
      whole = count_rows(std::span(run_.rows).last(count_), byte, ranks_.data());
      for (Index row = first; row < end; ++row) {
        const Index bit = row - first;
        diagonal[bit] += std::uint32_t{ranks_[place_of_[row] * band_rows + bit]} << (8 * byte);
        if (byte < bytes_for(whole[bit])) write_slots(row, &ranks_[bit], byte * pattern_.slot_start_.back());
      }
    }
    const Triangle triangle = pattern_.triangle_;
    for (Index bit = 0; bit < end - first; ++bit) {
      pattern_.slot_bytes_[first + bit] = bytes_for(whole[bit]);
      pattern_.start_[first + bit + 1] = triangle == Triangle::both    ? whole[bit]
                                         : triangle == Triangle::upper ? whole[bit] - diagonal[bit]
                                                                       : diagonal[bit] + 1;
    }
  }

  void write_slots(Index row, const std::uint8_t *ranks, Index plane) const noexcept {
    const Member *const members = members_.data();
    const Id *const member_of = member_of_.data();
    const Index *const all_places = places_.data();
    for (const auto use : incidence_[row]) {
      const Member &member = members[member_of[use.block]];
      const Index *const places = all_places + member.start;
      std::uint8_t *const to = member.slots + plane + use.place * member.order;
      unrolled(member.order, [&](Index j) { to[j] = ranks[places[j]]; });
    }
  }

  Pattern &pattern_;
  const Blocks &blocks_;
  const ColumnUses &incidence_;
  const BlockWords &words_;
  BandRun &run_;
  ColumnSet set_;
  Array<Id> member_of_;  ///< For each block; no_id outside the band.
  Array<Id> place_of_;   ///< For each column of the band, its place among them.
  Array<Member> members_;
  Array<Index> places_;        ///< Those of the columns of one member after another, times band_rows.
  Index count_ = 0;            ///< The columns of the band.
  Array<std::uint8_t> ranks_;  ///< As count_rows() leaves them.
};

Pattern::Pattern(const Blocks &blocks, Triangle triangle)
    : blocks_(blocks),
      triangle_(triangle),
      chunks_(runs_of_bands(blocks.column_count())),
      runs_(chunks_.size()),
      start_(blocks.column_count() + 1),
      slot_start_(blocks.count() + 1),
      slot_bytes_(blocks.column_count()) {
  slot_start_[0] = 0;
  for (Index block = 0; block < blocks.count(); ++block) {
    const Index order = length(blocks.columns(block));
    slot_start_[block + 1] = slot_start_[block] + order * order;
  }
  slots_.resize(slot_start_.back() * bytes_for(row_length_bound(blocks)));
  const ColumnUses &incidence = blocks.incidence();
  const BlockWords words(blocks);
  const auto find = [&](const Chunk &chunk) {
    BandRun run;
    const Index guess = (incidence.start[chunk.end] - incidence.start[chunk.begin]) * 8;
    run.columns.reserve(guess);
    run.rows.reserve(guess);
    BandFinder finder(*this, words, run);
    for (Index first = chunk.begin; first < chunk.end; first += band_rows)
      finder.find(first, std::min(chunk.end, first + band_rows));
    run.columns.insert(run.columns.end(), band_rows, 0);
    run.rows.insert(run.rows.end(), band_rows, 0);
    runs_[chunk.number] = std::move(run);
  };
  parallel_for(chunks_, find, "finding the pattern");
  start_[0] = 0;
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
}

template <class Integer>
void Pattern::write_columns(Integer *columns, Integer base) const {
  advise_huge_pages(columns, entries() * sizeof(Integer));
  parallel_for(chunks_, [&](const Chunk &chunk) {
    const BandRun &run = runs_[chunk.number];
    for (Index first = chunk.begin; first < chunk.end; first += band_rows) {
      const Index *const at = &run.start[(first - chunk.begin) / band_rows];
      const Band band{first,
                      start().subspan(first, std::min(band_rows, chunk.end - first) + 1),
                      triangle_,
                      at[1] - at[0],
                      &run.columns[at[0]],
                      &run.rows[at[0]]};
      select_columns(band, base, std::span(columns, start_[chunk.end]));
    }
  });
}

template void Pattern::write_columns(Id *, Id) const;
template void Pattern::write_columns(Index *, Index) const;

void Pattern::scatter_row(const std::uint8_t *slots, int bytes, Index diagonal, Index order, Strided row,
                          double *to) const noexcept {
  const Index plane = slot_start_.back();
  const auto add = [&](const auto &slot) __attribute__((always_inline)) {
    const Index least = triangle_ == Triangle::upper ? slot(diagonal) : 0;
    const auto most = static_cast<std::uint64_t>(triangle_ == Triangle::lower ? slot(diagonal) : max_count);
    for (Index j = 0; j < order; ++j) {
      const auto at = static_cast<std::uint64_t>(slot(j) - least);
      if (at <= most) to[at] += row(0, j);
    }
  };
  if (bytes == 1) return add([&](Index j) -> Index { return slots[j]; });
  if (bytes == 2) return add([&](Index j) -> Index { return slots[j] + (slots[plane + j] << 8); });
  add([&](Index j) {
    Index slot = 0;
    for (int byte = 0; byte < bytes; ++byte) slot += Index{slots[byte * plane + j]} << (8 * byte);
    return slot;
  });
}

void Pattern::scatter(Index block, std::span<const Id> places, Strided matrix, double *values,
                      std::span<const Id> coming) const noexcept {
  constexpr Index line = 64 / sizeof(double);
  const Id *const columns = blocks_.columns(block).data();
  const Index order = length(blocks_.columns(block));
  const Index *const start = start_.data();
  const std::uint8_t *const all_slots = slots_.data() + slot_start_[block];
  const std::uint8_t *const bytes = slot_bytes_.data();
  const bool plain = triangle_ == Triangle::both && matrix.column_step == 1;
  for (const Index i : places) {
    if (i < length(coming)) {
      const Index first = start[coming[i]];
      const Index end = std::min(start[coming[i] + 1], first + line * order);
      for (Index k = first; k + line < end; k += 2 * line) {
        __builtin_prefetch(values + k, 1);
        __builtin_prefetch(values + k + line, 1);
      }
      __builtin_prefetch(values + end - 1, 1);
    }
    const std::uint8_t *const slots = all_slots + i * order;
    const double *const from = matrix.data + i * matrix.row_step;
    double *const to = values + start[columns[i]];
    if (plain && bytes[columns[i]] == 1) {
      unrolled(order, [&](Index j) { to[slots[j]] += from[j]; });
    } else if (plain && bytes[columns[i]] == 2) {
      const std::uint8_t *const high = slots + slot_start_.back();
      unrolled(order, [&](Index j) { to[slots[j] + (high[j] << 8)] += from[j]; });
    } else {
      scatter_row(slots, bytes[columns[i]], i, order, {from, 0, matrix.column_step}, to);
    }
  }
}

}  // namespace ensmap::solver

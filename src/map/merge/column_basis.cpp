#include "map/merge/column_basis.hpp"

#include <atomic>

#include "core/parallel/loops.hpp"
#include "core/random.hpp"

namespace ensmap {
namespace {

/// Relative to what it was: an entry must fall this far to be dropped, however small it is beside its column.
constexpr double real_cancellation = 1e-3;

/// A map whose rows have these many entries, yet to be filled in. The counts become their places in its
/// table.
SparseMap with_room_for(std::span<Index> counts, std::span<const double> offset) {
  SparseMap map;
  SparseMatrix &table = map.combinations;
  map.source.resize(counts.size());
  table.start.reserve(counts.size() + 1);
  for (Index row = 0; row < length(counts); ++row) {
    const double constant = offset.empty() ? 0 : offset[row];
    map.source[row] = counts[row] == 1 && constant == 0 ? 0 : ~static_cast<Id>(table.rows());
    if (map.source[row] == 0) continue;
    const Index first = table.start.back();
    table.start.push_back(first + std::exchange(counts[row], first));
    if (!offset.empty()) map.constants.push_back(constant);
  }
  table.index.resize(table.start.back());
  table.value.resize(table.start.back());
  return map;
}

}  // namespace

ColumnBasis::ColumnBasis(const SparseMap &start, std::span<const Known> known, const Owners &owners,
                         double noise, int workers)
    : owners_(owners),
      noise_(noise),
      columns_(start.columns()),
      known_(known.begin(), known.end()),
      buffers_(workers) {
  known_.resize(start.columns(), Known{});
  first_entries_ = {
      start.columns(), [&](const auto &put) {
        for (Id row = 0; row < start.rows(); ++row)
          start.for_each_entry(row, [&](Id column, double value) { put(column, ColumnEntry{row, value}); });
      }};
  parallel_for(workers, 1, [&](Index worker, Index /*end*/) {
    buffers_[worker].seen.assign(owners.element_count, 0);
    for (Index j = size() * worker / workers; j < size() * (worker + 1) / workers; ++j) {
      Column &column = columns_[j];
      column.entries = PooledList<ColumnEntry>::over(first_entries_[j]);
      for (const ColumnEntry &entry : column.entries.span())
        column.scale = std::max(column.scale, std::abs(entry.value));
      column.probe = column.scale > 0 ? pseudo_random(j) / column.scale : 0;
      find_support(column, buffers_[worker]);
    }
  });
}

void ColumnBasis::find_support(Column &column, Buffers &space) {
  if (column.entries.size == 1)
    return space.supports.assign(column.support, owners_[column.entries.items[0].index]);
  space.elements.clear();
  for (const ColumnEntry &entry : column.entries.span()) {
    for (const Id element : owners_[entry.index]) {
      if (std::exchange(space.seen[element], 1) == 0) space.elements.push_back(element);
    }
  }
  for (const Id element : space.elements) space.seen[element] = 0;
  std::ranges::sort(space.elements);
  space.supports.assign(column.support, space.elements);
}

std::span<const ColumnEntry> ColumnBasis::subtract(Id target, double factor, Id source, int worker) {
  Buffers &space = buffers_[worker];
  const std::span<const ColumnEntry> left = entries(target);
  const std::span<const ColumnEntry> right = entries(source);
  const double noise = noise_ * std::max(scale(target), std::abs(factor) * scale(source));
  space.merged.resize(left.size() + right.size());
  space.changes.resize(right.size());
  ColumnEntry *out = space.merged.data();
  ColumnEntry *change = space.changes.data();
  bool cancelled = false;
  auto next = left.begin();
  for (const ColumnEntry &entry : right) {
    while (next != left.end() && next->index < entry.index) *out++ = *next++;
    double value = -factor * entry.value;
    if (next != left.end() && next->index == entry.index) {
      const double old = next++->value;
      value += old;
      if (std::abs(value) <= noise && std::abs(value) <= real_cancellation * std::abs(old)) {
        value = 0;
        cancelled = true;
      }
    }
    *change++ = {entry.index, value};
    if (value != 0) *out++ = {entry.index, value};
  }
  out = std::copy(next, left.end(), out);

  Column &column = columns_[target];
  column.changed = true;
  column.scale = 0;
  for (const ColumnEntry &entry : std::span(space.merged.data(), out))
    column.scale = std::max(column.scale, std::abs(entry.value));
  space.entries.assign(column.entries, {space.merged.data(), out});
  columns_[source].probe += factor * column.probe;
  for (int f = 0; f < 4; ++f) known_[source][f] += factor * known_[target][f];
  if (cancelled) {
    find_support(column, space);
  } else {
    space.elements.resize(support(target).size() + support(source).size());
    space.supports.assign(
        column.support,
        {space.elements.data(),
         std::ranges::set_union(support(target), support(source), space.elements.data()).out});
  }
  return space.changes;
}

void ColumnBasis::drop_small(Id column, double size) {
  const std::span<ColumnEntry> all = columns_[column].entries.span();
  if (scale(column) <= size) return;
  const auto dropped =
      std::ranges::remove_if(all, [&](const ColumnEntry &entry) { return std::abs(entry.value) <= size; });
  columns_[column].entries.size -= static_cast<Id>(dropped.size());
  find_support(columns_[column], buffers_[0]);
}

void ColumnBasis::remove(Id column, int worker) {
  Buffers &space = buffers_[worker];
  columns_[column].probe = 0;
  space.entries.release(columns_[column].entries);
  space.supports.release(columns_[column].support);
}

double ColumnBasis::peak(Id column) const noexcept {
  if (!is_changed(column)) return 1;
  return std::ranges::max(entries(column), {}, [](const ColumnEntry &entry) { return std::abs(entry.value); })
      .value;
}

Array<Known> ColumnBasis::known_in_map() const {
  Array<Known> known;
  for (Id j = 0; j < size(); ++j) {
    if (entries(j).empty()) continue;
    const double factor = peak(j);
    for (double &value : known.emplace_back(known_[j])) value *= factor;
  }
  return known;
}

SparseMap ColumnBasis::to_map(std::span<const double> offset) const {
  std::vector<Id> left;
  for (Id j = 0; j < size(); ++j) {
    if (!entries(j).empty()) left.push_back(j);
  }
  const Index rows = owners_.size();
  const Chunks ranges = Chunks::per_thread(rows, 16384);
  // Calls visit(number, part) with each column's entries in a range of rows.
  const auto for_each_part = [&](Index begin, Index end, const auto &visit) {
    for (Id number = 0; number < length(left); ++number) {
      std::span<const ColumnEntry> part = entries(left[number]);
      if (part.front().index >= end || part.back().index < begin) continue;
      while (part.front().index < begin) part = part.subspan(1);
      while (!part.empty() && part.back().index >= end) part = part.first(part.size() - 1);
      visit(number, part);
    }
  };
  Array<Index> next(rows);  // First the count of each row's entries, and then where the next goes.
  parallel_for(ranges, [&](const Chunk &chunk) {
    const Index begin = chunk.begin;
    const Index end = chunk.end;
    std::fill(next.begin() + begin, next.begin() + end, 0);
    for_each_part(begin, end, [&](Id /*number*/, std::span<const ColumnEntry> part) {
      for (const ColumnEntry &entry : part) ++next[entry.index];
    });
  });
  SparseMap map = with_room_for(next, offset);
  SparseMatrix &table = map.combinations;
  table.columns = length(left);
  map.weight.resize(rows);
  std::atomic<bool> is_weighted = false;
  parallel_for(ranges, [&](const Chunk &chunk) {
    const Index begin = chunk.begin;
    const Index end = chunk.end;
    std::fill(map.weight.begin() + begin, map.weight.begin() + end, 1);
    bool has_weights = false;
    for_each_part(begin, end, [&](Id number, std::span<const ColumnEntry> part) {
      const double divisor = peak(left[number]);
      for (const auto &[row, value] : part) {
        if (map.source[row] < 0) {
          table.index[next[row]] = number;
          table.value[next[row]++] = value / divisor;
        } else {
          map.source[row] = number;
          map.weight[row] = value / divisor;
          has_weights = has_weights || value != divisor;
        }
      }
    });
    if (has_weights) is_weighted = true;
  });
  if (!is_weighted) map.weight = Array<double>();
  return map;
}

}  // namespace ensmap

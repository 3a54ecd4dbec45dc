#include "map/column_basis.hpp"

#include <numeric>

#include "core/random.hpp"

namespace ensmap {

ColumnBasis::ColumnBasis(const SparseMap &start, const Owners &owners, double noise)
    : owners_(owners),
      noise_(noise),
      columns_(start.columns()),
      entries_(16 * start.rows()),
      supports_(16 * start.rows()),
      seen_(owners.element_count, 0) {
  for (Id row = 0; row < start.rows(); ++row) {
    start.for_each_entry(row, [&](Id column, double value) {
      entries_.push(columns_[column].entries, {row, value});
      columns_[column].scale = std::max(columns_[column].scale, std::abs(value));
    });
  }
  for (Id j = 0; j < size(); ++j) {
    find_support(columns_[j]);
    columns_[j].probe = scale(j) > 0 ? scattered(j) / scale(j) : 0;
  }
}

void ColumnBasis::find_support(Column &column) {
  if (column.entries.size == 1)
    return supports_.assign(column.support, owners_[entries_[column.entries][0].index]);
  elements_.clear();
  for (const Entry &entry : entries_[column.entries]) {
    for (const Id element : owners_[entry.index]) {
      if (std::exchange(seen_[element], 1) == 0) elements_.push_back(element);
    }
  }
  for (const Id element : elements_) seen_[element] = 0;
  std::ranges::sort(elements_);
  supports_.assign(column.support, elements_);
}

std::span<const Entry> ColumnBasis::subtract(Id target, double factor, Id source) {
  const std::span<const Entry> left = entries(target);
  const std::span<const Entry> right = entries(source);
  const double noise = noise_ * std::max(scale(target), std::abs(factor) * scale(source));
  merged_.resize(left.size() + right.size());
  changes_.resize(right.size());
  Entry *out = merged_.data();
  Entry *change = changes_.data();
  bool cancelled = false;
  auto next = left.begin();
  for (const Entry &entry : right) {
    while (next != left.end() && next->index < entry.index) *out++ = *next++;
    double value = -factor * entry.value;
    if (next != left.end() && next->index == entry.index) {
      const double old = next++->value;
      value += old;
      if (std::abs(value) <= noise && std::abs(value) <= 1e-3 * std::abs(old)) {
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
  for (const Entry &entry : std::span(merged_.data(), out))
    column.scale = std::max(column.scale, std::abs(entry.value));
  entries_.assign(column.entries, {merged_.data(), out});
  columns_[source].probe += factor * column.probe;
  if (cancelled) {
    find_support(column);
  } else {
    elements_.resize(support(target).size() + support(source).size());
    supports_.assign(
        column.support,
        {elements_.data(), std::ranges::set_union(support(target), support(source), elements_.data()).out});
  }
  return changes_;
}

void ColumnBasis::drop_small(Id column, double size) {
  const std::span<Entry> all = entries_[columns_[column].entries];
  if (scale(column) <= size) return;
  const auto dropped =
      std::ranges::remove_if(all, [&](const Entry &entry) { return std::abs(entry.value) <= size; });
  columns_[column].entries.size -= static_cast<Id>(dropped.size());
  find_support(columns_[column]);
}

void ColumnBasis::remove(Id column) {
  columns_[column].probe = 0;
  entries_.release(columns_[column].entries);
  supports_.release(columns_[column].support);
}

SparseMap ColumnBasis::to_map(std::span<const double> offset) const {
  const Index rows = length(owners_.start) - 1;
  Array<Id> counts(rows, 0);
  for (Id j = 0; j < size(); ++j) {
    for (const Entry &entry : entries(j)) ++counts[entry.index];
  }
  SparseMap map;
  SparseMatrix &table = map.combinations;
  map.source.resize(rows);
  Array<Index> next(rows);
  for (Index row = 0; row < rows; ++row) {
    const double constant = offset.empty() ? 0 : offset[row];
    map.source[row] = counts[row] == 1 && constant == 0 ? 0 : ~static_cast<Id>(table.rows());
    if (map.source[row] == 0) continue;
    next[row] = table.start.back();
    table.start.push_back(next[row] + counts[row]);
    if (!offset.empty()) map.constants.push_back(constant);
  }
  table.index.resize(table.start.back());
  table.value.resize(table.start.back());
  for (Id j = 0; j < size(); ++j) {
    if (entries(j).empty()) continue;
    const auto number = static_cast<Id>(table.columns++);
    const double peak =
        is_changed(j)
            ? std::ranges::max(entries(j), {}, [](const Entry &entry) { return std::abs(entry.value); }).value
            : 1;
    for (const auto &[row, value] : entries(j)) {
      if (map.source[row] < 0) {
        table.index[next[row]] = number;
        table.value[next[row]++] = value / peak;
        continue;
      }
      map.source[row] = number;
      if (value != peak && map.weight.empty()) map.weight.assign(rows, 1);
      if (value != peak) map.weight[row] = value / peak;
    }
  }
  return map;
}

}  // namespace ensmap

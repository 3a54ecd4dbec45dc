#include "linalg/eliminate/active_rows.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace ensmap {

ActiveRows::ActiveRows(const SparseMatrix &a) : rows_(a.rows()), columns_(a.columns) {
  pool_.reserve(2 * a.entries());
  pool_.resize(a.entries());
  links_.reserve(a.entries());
  for (Id row = static_cast<Id>(a.rows()); row-- > 0;) {
    const auto size = static_cast<Id>(a.row_length(row));
    rows_[row] = {a.start[row], size, size};
    for (Index k = a.start[row]; k < a.start[row + 1]; ++k) {
      pool_[k] = {a.index[k], 1, a.value[k]};
      link(row, a.index[k]);
    }
  }
}

void ActiveRows::link(Id row, Id column) {
  Id place = spare_link_;
  if (place != no_id) {
    spare_link_ = links_[place].next;
  } else {
    if (length(links_) == max_count)
      fail(ENSMAP_ERROR_LIMIT, "elimination needs over ", max_count, " entries.");
    place = static_cast<Id>(links_.size());
    links_.emplace_back();
  }
  links_[place] = {row, std::exchange(columns_[column].first, place)};
  ++columns_[column].count;
}

ActiveRows::Places *ActiveRows::places_of(Id row) {
  if (rows_[row].capacity < long_row) return nullptr;
  const auto found = places_.find(row);
  return found == places_.end() ? nullptr : &found->second;
}

Id ActiveRows::find(Id row, Id column) {
  const std::span<ActiveEntry> entries = (*this)[row];
  if (length(entries) < long_row) {
    const auto found = std::ranges::find(entries, column, &ActiveEntry::column);
    return found == entries.end() ? no_id : static_cast<Id>(found - entries.begin());
  }
  Places &places = places_[row];
  if (places.empty()) {
    places.reserve(entries.size());
    for (Id k = 0; k < length(entries); ++k) places.emplace(entries[k].column, k);
  }
  const auto found = places.find(column);
  return found == places.end() ? no_id : found->second;
}

void ActiveRows::add(Id row, const ActiveEntry &entry) {
  Row &to = rows_[row];
  if (to.length == to.capacity) {
    const Index start = length(pool_);
    to.capacity = static_cast<Id>(std::min(max_count, Index{to.length} * 3 / 2 + 2));
    pool_.resize(start + to.capacity);
    std::copy_n(pool_.begin() + to.start, to.length, pool_.begin() + start);
    to.start = start;
  }
  if (Places *places = places_of(row)) places->emplace(entry.column, to.length);
  pool_[to.start + to.length++] = entry;
  link(row, entry.column);
}

void ActiveRows::remove(Id row, Id place) {
  const std::span<ActiveEntry> entries = (*this)[row];
  if (Places *places = places_of(row)) {
    (*places)[entries.back().column] = place;
    places->erase(entries[place].column);
  }
  --columns_[entries[place].column].count;
  entries[place] = entries.back();
  --rows_[row].length;
}

void ActiveRows::clear(Id row) {
  forget_places(row);
  for (const ActiveEntry &entry : (*this)[row]) --columns_[entry.column].count;
  rows_[row].length = 0;
}

void ActiveRows::forget_places(Id row) {
  if (rows_[row].capacity >= long_row) places_.erase(row);
}

}  // namespace ensmap

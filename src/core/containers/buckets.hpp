#pragma once
#include <numeric>
#include <span>

#include "core/containers/array.hpp"

namespace ensmap {

/// A counting sort. list(put) calls put(key, item...) for each item, and is run twice. Between the runs
/// make_room(total) is called, and in the second store(place, item...). Returns where each key's items start,
/// and one past the last. Items of one key keep their order.
template <class List, class MakeRoom, class Store>
[[nodiscard]] Array<Index> sort_by_key(Index keys, const List &list, const MakeRoom &make_room,
                                       const Store &store) {
  Array<Index> start(keys + 2, 0);
  list([&](Index key, const auto &.../*item*/) { ++start[key + 2]; });
  std::partial_sum(start.begin(), start.end(), start.begin());
  make_room(start.back());
  list([&](Index key, const auto &...item) { store(start[key + 1]++, item...); });
  start.pop_back();
  return start;
}

/// A list of items for each key below a count.
template <class Item>
struct Buckets {
  Array<Index> start = {0};
  Array<Item> items;

  Buckets() = default;
  /// list(put) calls put(key, item) for each item, and is run twice.
  template <class List>
  Buckets(Index keys, const List &list) {
    start = sort_by_key(
        keys, list, [&](Index total) { items.resize(total); },
        [&](Index place, const Item &item) { items[place] = item; });
  }

  [[nodiscard]] Index size() const noexcept { return length(start) - 1; }
  [[nodiscard]] std::span<Item> operator[](Index key) noexcept {
    return {items.data() + start[key], items.data() + start[key + 1]};
  }
  [[nodiscard]] std::span<const Item> operator[](Index key) const noexcept {
    return {items.data() + start[key], items.data() + start[key + 1]};
  }
};

}  // namespace ensmap

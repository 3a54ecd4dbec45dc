#pragma once
#include <algorithm>
#include <bit>

#include "core/array.hpp"

namespace ensmap {

/// Millions of short lists that grow and shrink, in one block of memory. A span is valid until any list of
/// the pool grows.
template <class T>
class ListPool {
 public:
  struct List {
    Index start = 0;
    Id size = 0;
    Id capacity = 0;  ///< 0 or a power of two.
  };

  /// Address space costs nothing until it is used, and spares copying the pool as it grows.
  explicit ListPool(Index expected) { items_.reserve(expected); }

  [[nodiscard]] std::span<T> operator[](const List &list) noexcept {
    return {items_.data() + list.start, static_cast<std::size_t>(list.size)};
  }
  [[nodiscard]] std::span<const T> operator[](const List &list) const noexcept {
    return {items_.data() + list.start, static_cast<std::size_t>(list.size)};
  }

  void push(List &list, const T &item) {
    if (list.size == list.capacity) {
      List larger = take(std::max(2 * list.size, 2));
      std::ranges::copy((*this)[list], items_.begin() + larger.start);
      larger.size = list.size;
      release(list);
      list = larger;
    }
    items_[list.start + list.size++] = item;
  }

  /// The items must not be in this pool.
  void assign(List &list, std::span<const T> items) {
    if (length(items) > list.capacity) {
      release(list);
      list = take(static_cast<Id>(std::bit_ceil(items.size())));
    }
    list.size = static_cast<Id>(items.size());
    std::ranges::copy(items, items_.begin() + list.start);
  }

  void release(List &list) {
    if (list.capacity > 0) unused(list.capacity).push_back(list.start);
    list = {};
  }

 private:
  std::vector<Index> &unused(Id capacity) noexcept {
    return unused_[std::countr_zero(static_cast<unsigned>(capacity))];
  }

  List take(Id capacity) {
    std::vector<Index> &blocks = unused(capacity);
    if (blocks.empty()) {
      items_.resize(items_.size() + capacity);
      return {length(items_) - capacity, 0, capacity};
    }
    const Index start = blocks.back();
    blocks.pop_back();
    return {start, 0, capacity};
  }

  Array<T> items_;
  std::array<std::vector<Index>, 32> unused_;
};

}  // namespace ensmap

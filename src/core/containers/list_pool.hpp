#pragma once
#include <algorithm>
#include <bit>

#include "core/containers/array.hpp"

namespace ensmap {

/// A short list in memory that a ListPool, or someone else, owns.
template <class T>
struct PooledList {
  T *items = nullptr;
  Id size = 0;
  Id capacity = 0;  ///< 0 or a power of two. In another's memory it may be less than the size.

  [[nodiscard]] static PooledList over(std::span<T> memory) noexcept {
    return {memory.data(), static_cast<Id>(memory.size()), static_cast<Id>(std::bit_floor(memory.size()))};
  }
  [[nodiscard]] std::span<T> span() const noexcept { return {items, static_cast<std::size_t>(size)}; }
};

/// One thread's memory for millions of short lists that grow and shrink. A list may pass from one pool to
/// another if both live as long.
template <class T>
class ListPool {
 public:
  using List = PooledList<T>;

  void push(List &list, const T &item) {
    if (list.size >= list.capacity) {
      List larger = take(std::max<std::size_t>(list.size + 1, 4));
      std::ranges::copy(list.span(), larger.items);
      larger.size = list.size;
      release(list);
      list = larger;
    }
    list.items[list.size++] = item;
  }

  /// The items must not be the list's own.
  void assign(List &list, std::span<const T> items) {
    if (length(items) > list.capacity) {
      release(list);
      list = take(items.size());
    }
    list.size = static_cast<Id>(items.size());
    std::ranges::copy(items, list.items);
  }

  void release(List &list) {
    if (list.capacity > 0) unused(list.capacity).push_back(list.items);
    list = {};
  }

 private:
  std::vector<T *> &unused(std::size_t capacity) noexcept { return unused_[std::countr_zero(capacity)]; }

  List take(std::size_t least) {
    const std::size_t capacity = std::bit_ceil(least);
    if (std::vector<T *> &blocks = unused(capacity); !blocks.empty()) {
      T *items = blocks.back();
      blocks.pop_back();
      return {items, 0, static_cast<Id>(capacity)};
    }
    if (capacity > rest_.size()) {
      const std::size_t usual = std::size_t{1} << std::min<std::size_t>(10 + 2 * slabs_.size(), 22);
      rest_ = slabs_.emplace_back(std::max(capacity, usual));
    }
    return {std::exchange(rest_, rest_.subspan(capacity)).data(), 0, static_cast<Id>(capacity)};
  }

  std::vector<Array<T>> slabs_;
  std::span<T> rest_;  ///< Of the latest slab.
  std::array<std::vector<T *>, 32> unused_;
};

}  // namespace ensmap

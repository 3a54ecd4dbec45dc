#pragma once
#include <cstddef>
#include <new>
#include <span>
#include <utility>
#include <vector>

#include "core/index.hpp"

namespace ensmap {

/// Asks the kernel to back a large block with huge pages, which spares most of its page faults.
void advise_huge_pages(void *block, std::size_t bytes) noexcept;

/// Memory for an Array. A block is released with the size that it was allocated with.
[[nodiscard, gnu::malloc, gnu::returns_nonnull]] void *allocate_block(std::size_t bytes);
void release_block(void *block, std::size_t bytes) noexcept;

template <class T>
struct BulkAllocator {
  using value_type = T;
  BulkAllocator() = default;
  template <class U>
  explicit BulkAllocator(const BulkAllocator<U> & /*other*/) noexcept {}

  [[nodiscard]] T *allocate(std::size_t n) { return static_cast<T *>(allocate_block(n * sizeof(T))); }
  void deallocate(T *block, std::size_t n) noexcept { release_block(block, n * sizeof(T)); }
  template <class U, class... Arguments>
  void construct(U *place, Arguments &&...arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      ::new (static_cast<void *>(place)) U;
    } else {
      ::new (static_cast<void *>(place)) U(std::forward<Arguments>(arguments)...);
    }
  }
  bool operator==(const BulkAllocator & /*other*/) const noexcept { return true; }
};

/// A vector for data that grows with the mesh. Array(n) and resize(n) leave numbers UNINITIALISED.
template <class T>
using Array = std::vector<T, BulkAllocator<T>>;

}  // namespace ensmap

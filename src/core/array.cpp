#include "core/array.hpp"

#include <sys/mman.h>

#include <memory>

namespace ensmap {

void advise_huge_pages([[maybe_unused]] void *block, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20;
  if (bytes >= 2 * page && std::align(page, page, block, bytes) != nullptr) {
    madvise(block, bytes / page * page, MADV_HUGEPAGE);  // Only advice: failure is harmless.
  }
#endif
}

void *allocate_block(std::size_t bytes) {
  void *block = ::operator new(bytes);
  advise_huge_pages(block, bytes);
  return block;
}

void release_block(void *block, std::size_t /*bytes*/) noexcept { ::operator delete(block); }

}  // namespace ensmap

#include "core/containers/array.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <memory>

namespace ensmap {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

}  // namespace

void advise_huge_pages([[maybe_unused]] void *block, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  if (std::align(huge_page, huge_page, block, bytes) != nullptr)
    madvise(block, bytes / huge_page * huge_page, MADV_HUGEPAGE);  // Only advice: failure is harmless.
#endif
}

// A large block starts on a huge page, and fills its last one unless it needs less than a quarter of it.
void *allocate_block(std::size_t bytes) {
  if (bytes < huge_page) return ::operator new(bytes);
  bytes = std::max(bytes, (bytes + huge_page / 4 * 3) / huge_page * huge_page);
  void *block = ::operator new (bytes, std::align_val_t{huge_page});
  advise_huge_pages(block, bytes);
  return block;
}

void release_block(void *block, std::size_t bytes) noexcept {
  if (bytes < huge_page) return ::operator delete(block);
  ::operator delete (block, std::align_val_t{huge_page});
}

}  // namespace ensmap

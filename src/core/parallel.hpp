#pragma once
#include "core/index.hpp"

namespace ensmap {

namespace detail {
using ChunkFunction = void (*)(const void *body, Index begin, Index end);
void run_chunks(Index count, Index chunk, const char *stage, ChunkFunction function, const void *body);
}  // namespace detail

/// Calls body(begin, end) for each run of `chunk` indices in [0, count), on as many threads as the context
/// allows. The runs do not depend on the thread count, so neither does a sum taken run by run. If bodies
/// throw, the exception of the earliest run is rethrown. With a stage name, progress is reported.
template <class Body>
void parallel_for(Index count, Index chunk, const Body &body, const char *stage = nullptr) {
  const detail::ChunkFunction call = [](const void *erased, Index begin, Index end) {
    (*static_cast<const Body *>(erased))(begin, end);
  };
  detail::run_chunks(count, chunk, stage, call, &body);
}

[[nodiscard]] int processor_count() noexcept;

}  // namespace ensmap

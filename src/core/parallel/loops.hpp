#pragma once
#include <algorithm>
#include <vector>

#include "core/index.hpp"

namespace ensmap {

/// One piece of a loop.
struct Chunk {
  Index number;
  Index begin;
  Index end;
  /// Which thread has it, below Chunks::workers(). Chunks that run at once differ in this, so it can choose
  /// a workspace.
  int worker = 0;
};

/// The indices below a count, cut into consecutive pieces. Every parallel loop is cut by one of these.
class Chunks {
 public:
  /// More threads than this gain nothing where each needs tables as large as the mesh.
  static constexpr Index most_per_thread = 8;

  /// Pieces of one width. They do not depend on the thread count, so neither does a sum taken piece by piece.
  Chunks(Index count, Index width) noexcept
      : count_(count), width_(width), size_((count + width - 1) / width) {}
  /// One piece for each thread, with about `least` indices or more, and never none. It is for work whose
  /// result does not depend on where the cuts fall.
  [[nodiscard]] static Chunks per_thread(Index count, Index least) noexcept;

  [[nodiscard]] Index size() const noexcept { return size_; }
  /// The most threads that will share them.
  [[nodiscard]] int workers() const noexcept;
  [[nodiscard]] Chunk operator[](Index number) const noexcept {
    return {number, number * width_, std::min(count_, (number + 1) * width_)};
  }

 private:
  Index count_;
  Index width_;
  Index size_;
};

namespace detail {
using ChunkFunction = void (*)(const void *body, const Chunk &chunk);
void run_chunks(const Chunks &chunks, const char *stage, ChunkFunction function, const void *body);
}  // namespace detail

/// Calls body(chunk) for each, on as many threads as the context allows. If bodies throw, the exception of
/// the earliest chunk is rethrown. With a stage name, progress is reported.
template <class Body>
void parallel_for(const Chunks &chunks, const Body &body, const char *stage = nullptr) {
  const detail::ChunkFunction call = [](const void *erased, const Chunk &chunk) {
    (*static_cast<const Body *>(erased))(Chunk(chunk));  // A copy, which no store in the body can alias.
  };
  detail::run_chunks(chunks, stage, call, &body);
}

/// Short for pieces of one width, with body(begin, end).
template <class Body>
void parallel_for(Index count, Index width, const Body &body, const char *stage = nullptr) {
  parallel_for(
      Chunks(count, width), [&](const Chunk &chunk) { body(chunk.begin, chunk.end); }, stage);
}

/// As parallel_for(), with body(workspace, begin, end). make() gives a pointer to a workspace. All are made
/// first, so that a lack of memory cannot stop the loop half way.
template <class Make, class Body>
void parallel_for_with(const Make &make, const Chunks &chunks, const Body &body,
                       const char *stage = nullptr) {
  std::vector<decltype(make())> workspaces(chunks.workers());
  for (auto &workspace : workspaces) workspace = make();
  parallel_for(
      chunks, [&](const Chunk &chunk) { body(*workspaces[chunk.worker], chunk.begin, chunk.end); }, stage);
}

[[nodiscard]] int processor_count() noexcept;

}  // namespace ensmap

#pragma once
#include <algorithm>
#include <span>
#include <vector>

#include "core/parallel/loops.hpp"
#include "core/settings.hpp"

namespace ensmap {

/// Threads make the pieces of a result whose sizes are not known beforehand, and one of them puts each wave
/// of pieces in place, in order, while the others make the next.
template <class Piece>
class Waves {
 public:
  /// Every piece starts as a copy of `blank`, and is used many times.
  explicit Waves(const Chunks &chunks, const Piece &blank = {})
      : chunks_(chunks),
        width_(chunks.workers() <= 1 ? 1 : 4 * std::min<Index>(chunks.workers(), Chunks::most_per_thread)),
        pieces_(std::min(2 * width_, chunks.size()), blank) {}

  /// make(piece, begin, end) fills a piece for one chunk. prepare(piece) runs alone, and then
  /// take(piece) beside other calls of make().
  template <class Make, class Prepare, class Take>
  void run(const char *stage, const Make &make, const Prepare &prepare, const Take &take) {
    const Index runs = chunks_.size();
    std::span<Piece> made;
    for (Index first = 0; first < runs || !made.empty(); first += width_) {
      if (stage != nullptr && first < runs && first % 32 == 0)
        report_progress(stage, static_cast<double>(first) / static_cast<double>(runs));
      const Index count = std::clamp<Index>(runs - first, 0, width_);
      const std::span<Piece> making = std::span(pieces_).subspan(count > 0 ? first % (2 * width_) : 0, count);
      const Index takers = made.empty() ? 0 : 1;
      parallel_for(takers + count, 1, [&](Index task, Index /*end*/) {
        if (task < takers) {
          for (Piece &piece : made) take(piece);
          return;
        }
        const Chunk chunk = chunks_[first + task - takers];
        make(making[task - takers], chunk.begin, chunk.end);
      });
      made = making;
      for (Piece &piece : made) prepare(piece);
    }
  }

  template <class Make, class Take>
  void run(const char *stage, const Make &make, const Take &take) {
    run(
        stage, make, [](const Piece & /*piece*/) {}, take);
  }

  [[nodiscard]] std::span<const Piece> pieces() const noexcept { return pieces_; }

 private:
  Chunks chunks_;
  Index width_;
  std::vector<Piece> pieces_;
};

}  // namespace ensmap

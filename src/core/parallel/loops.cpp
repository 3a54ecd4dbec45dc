#include "core/parallel/loops.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "core/parallel/team.hpp"
#include "core/settings.hpp"

namespace ensmap {
namespace {

struct ChunkedLoop {
  const Chunks &chunks;
  const char *stage;
  detail::ChunkFunction function;
  const void *body;
  Index runs = chunks.size();

  void announce(Index run) const {
    if (stage != nullptr) report_progress(stage, static_cast<double>(run) / static_cast<double>(runs));
  }
  void work(Index run, int worker) const {
    Chunk chunk = chunks[run];
    chunk.worker = worker;
    function(body, chunk);
  }
};

class SharedLoop final : public SharedWork {
 public:
  explicit SharedLoop(const ChunkedLoop &loop) noexcept : loop_(loop), failed_run_(loop.runs) {
    inner_.threads = 1;
    inner_.log = nullptr;
    inner_.progress = nullptr;
  }

  void take_part(bool is_caller) noexcept override {
    const int worker = is_caller ? 0 : helpers_.fetch_add(1, std::memory_order_relaxed) + 1;
    for (Index run = claim(); run < loop_.runs; run = claim()) {
      try {
        if (is_caller && run > 0) loop_.announce(run);
        const SettingsScope scope(inner_);
        loop_.work(run, worker);
      } catch (...) {
        keep_failure(run);
      }
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  /// Relaxed, so that ThreadSanitizer does not take the order of the runs for synchronisation between them.
  Index claim() noexcept { return next_.fetch_add(1, std::memory_order_relaxed); }

  void keep_failure(Index run) noexcept {
    next_.store(loop_.runs, std::memory_order_relaxed);
    const std::lock_guard lock(mutex_);
    if (run >= failed_run_) return;
    failed_run_ = run;
    failure_ = std::current_exception();
  }

  const ChunkedLoop &loop_;
  Settings inner_ = settings();
  std::atomic<Index> next_ = 0;
  std::atomic<int> helpers_ = 0;
  std::mutex mutex_;
  std::exception_ptr failure_;
  Index failed_run_;
};

}  // namespace

int processor_count() noexcept { return omp_get_num_procs(); }

Chunks Chunks::per_thread(Index count, Index least) noexcept {
  const Index pieces =
      std::clamp<Index>(std::min<Index>(settings().threads, count / least), 1, most_per_thread);
  Chunks chunks(count, std::max<Index>(1, (count + pieces - 1) / pieces));
  chunks.size_ = std::max<Index>(1, chunks.size_);
  return chunks;
}

int Chunks::workers() const noexcept { return static_cast<int>(std::min<Index>(settings().threads, size_)); }

void detail::run_chunks(const Chunks &chunks, const char *stage, ChunkFunction function, const void *body) {
  const ChunkedLoop loop{chunks, stage, function, body};
  const int threads = chunks.workers();
  if (threads <= 1) {
    for (Index run = 0; run < loop.runs; ++run) {
      loop.announce(run);
      loop.work(run, 0);
    }
    return;
  }
  loop.announce(0);  // Here, because helpers may take every run.
  SharedLoop shared(loop);
  work_with_helpers(shared, threads - 1);
  shared.rethrow();
}

}  // namespace ensmap

#include "core/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "core/settings.hpp"
#include "core/team.hpp"

namespace ensmap {
namespace {

struct ChunkedLoop {
  Index count;
  Index chunk;
  const char *stage;
  detail::ChunkFunction function;
  const void *body;
  Index runs = (count + chunk - 1) / chunk;

  void announce(Index run) const {
    if (stage != nullptr) report_progress(stage, static_cast<double>(run) / static_cast<double>(runs));
  }
  void work(Index run) const { function(body, run * chunk, std::min(count, (run + 1) * chunk)); }
};

class SharedLoop final : public SharedWork {
 public:
  explicit SharedLoop(const ChunkedLoop &loop) noexcept : loop_(loop), failed_run_(loop.runs) {
    inner_.threads = 1;
    inner_.log = nullptr;
    inner_.progress = nullptr;
  }

  void take_part(bool is_caller) noexcept override {
    for (Index run = claim(); run < loop_.runs; run = claim()) {
      try {
        if (is_caller && run > 0) loop_.announce(run);
        const SettingsScope scope(inner_);
        loop_.work(run);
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
  std::mutex mutex_;
  std::exception_ptr failure_;
  Index failed_run_;
};

}  // namespace

int processor_count() noexcept { return omp_get_num_procs(); }

void detail::run_chunks(Index count, Index chunk, const char *stage, ChunkFunction function,
                        const void *body) {
  const ChunkedLoop loop{count, chunk, stage, function, body};
  const int threads = static_cast<int>(std::min<Index>(settings().threads, loop.runs));
  if (threads <= 1) {
    for (Index run = 0; run < loop.runs; ++run) {
      loop.announce(run);
      loop.work(run);
    }
    return;
  }
  loop.announce(0);  // Here, because helpers may take every run.
  SharedLoop shared(loop);
  work_with_helpers(shared, threads - 1);
  shared.rethrow();
}

}  // namespace ensmap

#include "core/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "core/float_guard.hpp"
#include "core/settings.hpp"

namespace ensmap {

int processor_count() noexcept { return omp_get_num_procs(); }

void detail::run_chunks(Index count, Index chunk, const char *stage, ChunkFunction function,
                        const void *body) {
  const Index runs = (count + chunk - 1) / chunk;
  const int threads = static_cast<int>(std::min<Index>(settings().threads, runs));
  const auto announce = [&](Index run) {
    if (stage != nullptr) report_progress(stage, static_cast<double>(run) / static_cast<double>(runs));
  };
  const auto work = [&](Index run) { function(body, run * chunk, std::min(count, (run + 1) * chunk)); };
  if (threads <= 1) {
    for (Index run = 0; run < runs; ++run) {
      announce(run);
      work(run);
    }
    return;
  }

  Settings inner = settings();
  inner.threads = 1;
  inner.log = nullptr;
  inner.progress = nullptr;
  std::atomic<Index> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  Index failed_run = runs;
#pragma omp parallel num_threads(threads)
  {
    const FloatGuard held;  // The pool's threads may belong to a host that traps.
    for (Index run = next++; run < runs; run = next++) {
      try {
        if (omp_get_thread_num() == 0) announce(run);
        const SettingsScope scope(inner);
        work(run);
      } catch (...) {
        next = runs;
        const std::lock_guard lock(mutex);
        if (run < failed_run) {
          failed_run = run;
          failure = std::current_exception();
        }
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace ensmap

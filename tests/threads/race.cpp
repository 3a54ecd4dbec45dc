// A deliberate race between two runs of a parallel loop, which shows that ThreadSanitizer would see a real
// one.
#include <atomic>
#include <thread>

#include "core/parallel/loops.hpp"
#include "core/settings.hpp"

int main() {
  const ensmap::SettingsScope scope({.threads = 2});
  std::atomic<int> begun = 0;
  ensmap::Index sum = 0;
  ensmap::parallel_for(2, 1, [&](ensmap::Index run, ensmap::Index /*end*/) {
    begun.fetch_add(1, std::memory_order_relaxed);
    while (begun.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
    sum += run;
  });
  return 0;
}

#include "core/parallel/team.hpp"

#include <omp.h>
#include <pthread.h>
#include <sched.h>

#include <array>
#include <atomic>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <new>
#include <utility>
#include <vector>

#include "core/float_guard.hpp"
#include "core/stopwatch.hpp"

namespace ensmap {
namespace {

/// Waits a moment without sleeping, because waking a thread takes longer than many loops do. It does not
/// yield: on a busy machine that would give away a whole time slice.
template <class Ready>
bool spin_until(const Ready &ready) {
  constexpr double patience = 100e-6;
  for (const Stopwatch watch; !ready();) {
    if (watch.seconds() > patience) return false;
  }
  return true;
}

/// How a helper starts: with the host's signals blocked, and free of the caller's OpenMP binding.
class HelperStart {
 public:
  HelperStart() noexcept {
    pthread_attr_init(&attributes_);
    widen_affinity();
    sigset_t blocked;
    sigfillset(&blocked);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPROF}) sigdelset(&blocked, fault);
    pthread_sigmask(SIG_BLOCK, &blocked, &signals_);
  }
  ~HelperStart() {
    pthread_sigmask(SIG_SETMASK, &signals_, nullptr);
    pthread_attr_destroy(&attributes_);
  }
  HelperStart(const HelperStart &) = delete;
  HelperStart &operator=(const HelperStart &) = delete;

  [[nodiscard]] const pthread_attr_t *attributes() const noexcept { return &attributes_; }

 private:
  /// OMP_PROC_BIND ties the caller to one place, which its helpers would inherit and have to share.
  void widen_affinity() noexcept {
#ifdef __GLIBC__
    cpu_set_t all;
    CPU_ZERO(&all);
    for (int place = 0; place < omp_get_num_places(); ++place) {
      std::array<int, CPU_SETSIZE> processors;
      const int count = omp_get_place_num_procs(place);
      if (count > CPU_SETSIZE) return;
      omp_get_place_proc_ids(place, processors.data());
      for (int k = 0; k < count; ++k) CPU_SET(processors[k], &all);
    }
    if (CPU_COUNT(&all) > 0) pthread_attr_setaffinity_np(&attributes_, sizeof all, &all);
#endif
  }

  pthread_attr_t attributes_{};
  sigset_t signals_{};
};

class Team {
 public:
  Team() = default;
  ~Team() {
    {
      const std::lock_guard lock(mutex_);
      dismissed_ = true;
    }
    called_.notify_all();
    for (const pthread_t thread : threads_) {
#ifdef __GLIBC__
      if (spin_until([&] { return pthread_tryjoin_np(thread, nullptr) == 0; })) continue;
#endif
      pthread_join(thread, nullptr);
    }
  }
  Team(const Team &) = delete;
  Team &operator=(const Team &) = delete;

  /// A helper that comes late finds no seat, so the caller waits only for those that hold a piece.
  void share(SharedWork &work, int helpers) noexcept {
    if (work_ != nullptr) return work.take_part(true);  // A callback has called the library again.
    {
      const std::lock_guard lock(mutex_);
      work_ = &work;
      seats_ = helpers;
    }
    called_.notify_all();
    hire(helpers);
    work.take_part(true);
    close_seats();
    const auto idle = [&] { return working_ == 0; };
    if (!spin_until(idle)) {
      std::unique_lock lock(mutex_);
      finished_.wait(lock, idle);
    }
    work_ = nullptr;
  }

 private:
  void hire(int helpers) noexcept {
    if (refused_ || std::ssize(threads_) >= helpers) return;
    try {
      threads_.reserve(helpers);
    } catch (const std::bad_alloc &) {
      return;
    }
    const HelperStart start;
    while (!refused_ && std::ssize(threads_) < helpers) {
      pthread_t thread{};
      refused_ = pthread_create(&thread, start.attributes(), serve, this) != 0;
      if (!refused_) threads_.push_back(thread);
    }
  }

  void close_seats() noexcept {
    const std::lock_guard lock(mutex_);
    seats_ = 0;
  }

  static void *serve(void *erased) noexcept {
    const FloatGuard held;
    Team &team = *static_cast<Team *>(erased);
    const auto wanted = [&] { return team.seats_ > 0 || team.dismissed_; };
    while (true) {
      spin_until(wanted);
      std::unique_lock lock(team.mutex_);
      team.called_.wait(lock, wanted);
      if (team.dismissed_) return nullptr;
      --team.seats_;
      ++team.working_;
      lock.unlock();
      team.work_->take_part(false);
      lock.lock();
      team.seats_ = 0;  // No piece is left.
      if (--team.working_ == 0) team.finished_.notify_one();
    }
  }

  std::vector<pthread_t> threads_;
  bool refused_ = false;
  SharedWork *work_ = nullptr;
  // These change under the mutex. They are atomic so that a thread can watch them before it sleeps.
  std::atomic<int> seats_ = 0;
  std::atomic<int> working_ = 0;
  std::atomic<bool> dismissed_ = false;
  std::mutex mutex_;
  std::condition_variable called_;
  std::condition_variable finished_;
};

thread_local Team *own_team = nullptr;

}  // namespace

void work_with_helpers(SharedWork &work, int helpers) noexcept {
  if (own_team == nullptr) own_team = new (std::nothrow) Team;
  if (own_team == nullptr) return work.take_part(true);
  own_team->share(work, helpers);
}

void dismiss_helpers() noexcept { delete std::exchange(own_team, nullptr); }

}  // namespace ensmap

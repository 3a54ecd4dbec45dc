#include "core/parallel/callback_mutex.hpp"

#include <utility>

#include "core/error.hpp"

namespace ensmap {
namespace {
thread_local int locks_held = 0;
thread_local int locks_of_outer_calls = 0;
}  // namespace

void CallbackMutex::lock() {
  std::unique_lock lock =
      Scope::may_wait() ? std::unique_lock(mutex_) : std::unique_lock(mutex_, std::try_to_lock);
  if (!lock || taken_)
    fail(ENSMAP_ERROR_STATE, reason_, ", and a callback cannot wait for that. Call again afterwards.");
  lock.release();
  taken_ = true;
  ++locks_held;
}

void CallbackMutex::unlock() noexcept {
  --locks_held;
  taken_ = false;
  mutex_.unlock();
}

CallbackMutex::Scope::Scope() noexcept : outer_(std::exchange(locks_of_outer_calls, locks_held)) {}
CallbackMutex::Scope::~Scope() { locks_of_outer_calls = outer_; }
bool CallbackMutex::Scope::may_wait() noexcept { return locks_of_outer_calls == 0; }

}  // namespace ensmap

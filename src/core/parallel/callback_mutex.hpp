#pragma once
#include <mutex>

namespace ensmap {

/// A mutex under which a callback may run, and call the library again. That call never waits for such a
/// mutex, whose owner could be its own thread or one that waits for it. It fails, and gives the reason.
class CallbackMutex {
 public:
  explicit CallbackMutex(const char *reason) noexcept : reason_(reason) {}
  void lock();
  void unlock() noexcept;

  /// Each C call opens one.
  class Scope {
   public:
    Scope() noexcept;
    ~Scope();
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    [[nodiscard]] static bool may_wait() noexcept;

   private:
    int outer_;
  };

 private:
  std::recursive_mutex mutex_;  ///< Recursive only so that its owner may try it.
  bool taken_ = false;
  const char *reason_;
};

}  // namespace ensmap

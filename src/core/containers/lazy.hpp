#pragma once
#include <atomic>
#include <memory>

#include "core/parallel/callback_mutex.hpp"

namespace ensmap {

/// A value that an immutable object computes on first use, safely from many threads. If computing it
/// throws, the next use tries again. A copy starts empty.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy & /*other*/) noexcept {}
  Lazy &operator=(const Lazy &) = delete;

  template <class Make>
  const T &get(const Make &make) const {
    if (!ready_.load(std::memory_order_acquire)) {
      const std::lock_guard lock(mutex_);
      if (!value_) value_ = std::make_shared<const T>(make());
      ready_.store(true, std::memory_order_release);
    }
    return *value_;
  }

 private:
  mutable std::atomic<bool> ready_ = false;
  mutable CallbackMutex mutex_{"a table that this call needs is being computed"};
  mutable std::shared_ptr<const T> value_;
};

}  // namespace ensmap

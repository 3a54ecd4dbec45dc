#pragma once

// The threads that help one call of the library. They start with its first parallel loop and end with it, so
// between calls the host may fork or unload us, and nothing spins. OpenMP's pool allows neither, and it ends
// the process when a thread cannot start.
namespace ensmap {

/// Work that any number of threads can share, because each takes pieces until none is left.
class SharedWork {
 public:
  virtual void take_part(bool is_caller) noexcept = 0;

 protected:
  ~SharedWork() = default;
};

/// Takes part in the work, with at most so many helpers: fewer if the system refuses threads.
void work_with_helpers(SharedWork &work, int helpers) noexcept;

/// Ends the helpers of this thread, if it has any.
void dismiss_helpers() noexcept;

}  // namespace ensmap

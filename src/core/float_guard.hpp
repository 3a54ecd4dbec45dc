#pragma once
#include <cfenv>

namespace ensmap {

/// Gives us the default floating-point environment, without traps, and hands the host's back untouched.
class FloatGuard {
 public:
  FloatGuard() noexcept {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~FloatGuard() { std::fesetenv(&saved_); }
  FloatGuard(const FloatGuard &) = delete;
  FloatGuard &operator=(const FloatGuard &) = delete;

 private:
  std::fenv_t saved_{};
};

}  // namespace ensmap

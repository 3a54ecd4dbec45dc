#pragma once
#include <ensmap/types.h>

#include <memory>

#include "core/error.hpp"
#include "core/float_guard.hpp"
#include "core/settings.hpp"

namespace ensmap {

class Registry;

/// The state behind a context handle, which every handle made from it shares.
struct Context {
  Settings settings;
  std::shared_ptr<const Registry> registry;  ///< Replaced whole when a plugin or table is added.
};

using ContextPointer = std::shared_ptr<Context>;

/// Keeps the exception being handled as this thread's message, and returns its status.
[[nodiscard]] ensmap_status record_failure(const char *function) noexcept;

/// Runs the body of a C function that has no handle.
template <class Body>
ensmap_status guarded(const char *function, const Body &body) noexcept {
  const FloatGuard held;
  try {
    body();
    return ENSMAP_OK;
  } catch (...) {
    return record_failure(function);
  }
}

/// Runs the body of a C function under the settings of its first handle, which has a member `context`.
template <class Handle, class Body>
ensmap_status guarded(const char *function, const Handle *handle, const Body &body) noexcept {
  return guarded(function, [&] {
    if (handle == nullptr) fail(ENSMAP_ERROR_NULL, "the ", Handle::noun, " is NULL.");
    const SettingsScope scope(handle->context->settings);
    body();
  });
}

template <class Handle>
ensmap_status destroy(Handle *handle) noexcept {
  delete handle;
  return ENSMAP_OK;
}

}  // namespace ensmap

struct ensmap_context {
  static constexpr const char *noun = "context";
  ensmap::ContextPointer context;
};

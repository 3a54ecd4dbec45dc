#pragma once
#include <ensmap/types.h>

#include <memory>

#include "core/error.hpp"
#include "core/settings.hpp"

namespace ensmap {

class Registry;

/// The state behind a context handle, which every handle made from it shares.
struct Context {
  Settings settings;
  std::shared_ptr<const Registry> registry;  ///< Replaced whole when a plugin or table is added.
};

using ContextPointer = std::shared_ptr<Context>;

/// Notes that this thread's call uses a handle, so that its callbacks cannot change or destroy it.
void note_use(const void *handle);
/// Fails if this call comes from a callback of one that uses the handle.
void require_unused(const void *handle, const char *noun);

namespace detail {
/// The first handle of a C function; without a noun if it has none.
struct FirstHandle {
  const char *noun = nullptr;
  const void *address = nullptr;
  const Context *context = nullptr;
  bool changes = false;
};
ensmap_status run_guarded(const char *function, const FirstHandle &handle, void (*call)(const void *),
                          const void *body) noexcept;

template <class Body>
void call_body(const void *body) {
  (*static_cast<const Body *>(body))();
}
}  // namespace detail

/// Runs the body of a C function that has no handle. What it throws becomes a status and this thread's
/// message.
template <class Body>
ensmap_status guarded(const char *function, const Body &body) noexcept {
  return detail::run_guarded(function, {}, detail::call_body<Body>, &body);
}

/// The same under the settings of its first handle, which has a member `context`.
template <class Handle, class Body>
ensmap_status guarded(const char *function, Handle *handle, const Body &body) noexcept {
  // Each call has a copy of the settings, so those may change at any time.
  constexpr bool changes = !std::is_const_v<Handle> && !std::is_same_v<Handle, ensmap_context>;
  const Context *context = handle == nullptr ? nullptr : handle->context.get();
  return detail::run_guarded(function, {Handle::noun, handle, context, changes}, detail::call_body<Body>,
                             &body);
}

template <class Handle>
ensmap_status destroy(Handle *handle, const char *function = __builtin_FUNCTION()) noexcept {
  return guarded(function, [&] {
    require_unused(handle, Handle::noun);
    delete handle;
  });
}

}  // namespace ensmap

struct ensmap_context {
  static constexpr const char *noun = "context";
  ensmap::ContextPointer context;
};

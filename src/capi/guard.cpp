#include "capi/guard.hpp"

#include <algorithm>
#include <cstdio>

#include "core/float_guard.hpp"
#include "core/parallel/callback_mutex.hpp"

namespace ensmap {
namespace {

// Of fixed size, so that running out of memory can be reported too.
thread_local std::array<char, 4096> last_message{};

ensmap_status record(ensmap_status status, const char *function, const char *message) noexcept {
  const int wanted = std::snprintf(last_message.data(), last_message.size(), "%s: %s", function, message);
  if (wanted >= length(last_message)) {
    std::size_t end = last_message.size() - 4;
    while (end > 0 && (last_message[end] & 0xC0) == 0x80) --end;  // Cut between UTF-8 characters.
    std::copy_n("...", 4, last_message.begin() + end);
  }
  return status;
}

/// A C call. This thread may be in several, each but the first made by a callback.
struct Call {
  explicit Call(const detail::FirstHandle &handle) noexcept : first(handle) { innermost = this; }
  ~Call() { innermost = outer; }
  Call(const Call &) = delete;
  Call &operator=(const Call &) = delete;

  static inline thread_local Call *innermost = nullptr;
  Call *outer = innermost;
  const detail::FirstHandle &first;
  std::array<const void *, 4> others{};  ///< More than any C function has.
  CallbackMutex::Scope locks;
};

}  // namespace

void note_use(const void *handle) {
  for (const void *&place : Call::innermost->others) {
    if (place == nullptr) place = handle;
    if (place == handle) return;
  }
  fail(ENSMAP_ERROR_INTERNAL, "a call uses more handles than are provided for.");
}

void require_unused(const void *handle, const char *noun) {
  for (const Call *call = Call::innermost->outer; call != nullptr && handle != nullptr; call = call->outer) {
    if (handle == call->first.address || handle == call->first.context ||
        std::ranges::count(call->others, handle) > 0) {
      fail(ENSMAP_ERROR_STATE, "a callback cannot change or destroy the ", noun,
           " that its caller is using.");
    }
  }
}

ensmap_status detail::run_guarded(const char *function, const FirstHandle &handle, void (*call)(const void *),
                                  const void *body) noexcept {
  const FloatGuard held;
  Call own(handle);
  try {
    if (handle.noun == nullptr) {
      call(body);
      return ENSMAP_OK;
    }
    if (handle.address == nullptr) fail(ENSMAP_ERROR_NULL, "the ", handle.noun, " is NULL.");
    if (handle.changes) require_unused(handle.address, handle.noun);
    Settings chosen = handle.context->settings;
    if (!CallbackMutex::Scope::may_wait()) chosen.threads = 1;  // A helper would wait.
    const SettingsScope scope(chosen);
    call(body);
    return ENSMAP_OK;
  } catch (const Error &error) {
    return record(error.status(), function, error.what());
  } catch (const std::bad_alloc &) {
    return record(ENSMAP_ERROR_MEMORY, function, "out of memory.");
  } catch (const std::length_error &) {
    return record(ENSMAP_ERROR_MEMORY, function, "out of memory.");
  } catch (const std::exception &error) {
    return record(ENSMAP_ERROR_INTERNAL, function, error.what());
  } catch (...) {
    return record(ENSMAP_ERROR_INTERNAL, function, "an unknown exception was thrown.");
  }
}

}  // namespace ensmap

const char *ensmap_error_message() { return ensmap::last_message.data(); }

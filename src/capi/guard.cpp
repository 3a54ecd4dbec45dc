#include "capi/guard.hpp"

#include <algorithm>
#include <cstdio>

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

}  // namespace

ensmap_status record_failure(const char *function) noexcept {
  try {
    throw;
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

// The C interface as the commands use it: statuses become exceptions, and handles release themselves.
#pragma once
#include <ensmap/context.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace ensmap::cli {

/// Bad input or no solution: exit status 1.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Wrong usage: exit status 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Why the library's last call failed.
[[nodiscard]] std::string last_message();

/// Throws a Failure with the library's message, unless the status is ENSMAP_OK.
void check(ensmap_status status);

/// Owns a handle: `Handle<ensmap_map> map(ensmap_map_destroy); check(ensmap_map_create(..., map.out()));`
/// It converts to the pointer that the C functions take.
template <class T>
class Handle {
 public:
  explicit Handle(ensmap_status (*destroy)(T *)) noexcept : destroy_(destroy) {}
  Handle(Handle &&other) noexcept
      : pointer_(std::exchange(other.pointer_, nullptr)), destroy_(other.destroy_) {}
  Handle &operator=(Handle &&other) noexcept {
    std::swap(pointer_, other.pointer_);
    return *this;
  }
  ~Handle() { destroy_(pointer_); }

  operator T *() const noexcept { return pointer_; }
  /// Releases what it holds, and gives the place for a function to put a new handle.
  [[nodiscard]] T **out() noexcept {
    destroy_(std::exchange(pointer_, nullptr));
    return &pointer_;
  }

 private:
  T *pointer_ = nullptr;
  ensmap_status (*destroy_)(T *);
};

/// The text from a function that ends in `capacity, text, length`: `text_of(ensmap_map_get_warnings, map)`.
template <class Function, class... Arguments>
[[nodiscard]] std::string text_of(Function function, const Arguments &...arguments) {
  int64_t length = 0;
  check(function(arguments..., 0, nullptr, &length));
  std::string text(length, '\0');
  check(function(arguments..., length + 1, text.data(), nullptr));
  return text;
}

/// The lines of a text; none if it is empty.
[[nodiscard]] std::vector<std::string> lines_of(const std::string &text);

/// For an optional text argument: NULL when it is empty.
[[nodiscard]] inline const char *or_null(const std::string &text) noexcept {
  return text.empty() ? nullptr : text.c_str();
}

}  // namespace ensmap::cli

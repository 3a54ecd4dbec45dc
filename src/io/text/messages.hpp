#pragma once
#include "core/error.hpp"
#include "core/settings.hpp"

// What the messages of every reader have in common.

namespace ensmap {

/// Makes messages count from 1, as files do, for as long as it lives.
class CountFromOne {
 public:
  CountFromOne() noexcept : scope_(from_one(settings())) {}

 private:
  static Settings from_one(Settings outer) noexcept {
    outer.index_base = 1;
    return outer;
  }
  SettingsScope scope_;
};

/// Calls a function that knows nothing of the file, and adds the file's name to its failure.
template <class Function>
decltype(auto) naming_file(std::string_view path, const Function &function) {
  try {
    return function();
  } catch (const Error &error) {
    fail(error.status(), path, ": ", error.what());
  }
}

}  // namespace ensmap

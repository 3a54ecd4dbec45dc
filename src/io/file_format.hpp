#pragma once
#include <ensmap/model.h>

#include <string>
#include <string_view>

#include "core/error.hpp"
#include "core/settings.hpp"

namespace ensmap {

/// The format that the first bytes of a file show, or failing that its name.
[[nodiscard]] ensmap_format detect_format(std::string_view bytes, std::string_view path);

/// The same, reading no more of the file than is needed, and nothing of a pipe.
[[nodiscard]] ensmap_format file_format(const std::string &path);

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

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

/// Warns "FACT: a, b, c." if there are any names. None is cut from the list.
inline void warn_listing(Warnings &warnings, std::string fact, const std::vector<std::string> &names) {
  for (Index k = 0; k < length(names); ++k) fact.append(k == 0 ? ": " : ", ").append(names[k]);
  if (!names.empty()) warn(warnings, fact + ".");
}

}  // namespace ensmap

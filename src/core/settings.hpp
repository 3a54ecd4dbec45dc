#pragma once
#include <ensmap/context.h>

#include <string>
#include <vector>

#include "core/index.hpp"
#include "core/tolerances.hpp"

namespace ensmap {

/// The part of a context that every layer may need.
struct Settings {
  Index index_base = 0;
  int threads = 1;
  double tolerance = default_tolerance;
  bool tolerance_is_set = false;  ///< By the caller, so that the library may not choose another.
  ensmap_log_function log = nullptr;
  void *log_data = nullptr;
  ensmap_progress_function progress = nullptr;
  void *progress_data = nullptr;
};

/// Makes a copy of some settings those of this thread, for as long as it lives. Each C call opens one.
class SettingsScope {
 public:
  explicit SettingsScope(const Settings &settings) noexcept;
  ~SettingsScope();
  SettingsScope(const SettingsScope &) = delete;
  SettingsScope &operator=(const SettingsScope &) = delete;

 private:
  Settings outer_;
};

/// The settings of the call that this thread is serving.
[[nodiscard]] const Settings &settings() noexcept;

/// An index as the caller counts, for messages.
[[nodiscard]] inline Index label(Index index) noexcept { return index + settings().index_base; }

/// Tells the caller how far a stage has come, and throws if the caller cancels.
void report_progress(const char *stage, double fraction);

using Warnings = std::vector<std::string>;

/// Keeps a warning, and passes it to the caller's log.
void warn(Warnings &warnings, std::string message);

}  // namespace ensmap

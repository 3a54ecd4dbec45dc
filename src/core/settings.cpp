#include "core/settings.hpp"

#include "core/error.hpp"

namespace ensmap {
namespace {
thread_local Settings current;
}

SettingsScope::SettingsScope(const Settings &settings) noexcept : outer_(current) { current = settings; }

SettingsScope::~SettingsScope() { current = outer_; }

const Settings &settings() noexcept { return current; }

void report_progress(const char *stage, double fraction) {
  if (current.progress != nullptr && current.progress(current.progress_data, stage, fraction) != 0) {
    fail(ENSMAP_ERROR_CANCELLED, "cancelled while ", stage, ".");
  }
}

void warn(Warnings &warnings, std::string message) {
  warnings.push_back(std::move(message));
  if (current.log != nullptr) current.log(current.log_data, warnings.back().c_str());
}

}  // namespace ensmap

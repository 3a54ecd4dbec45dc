#include "core/settings.hpp"

#include "core/error.hpp"
#include "core/parallel/team.hpp"

namespace ensmap {
namespace {
thread_local Settings current;
thread_local int open_scopes = 0;
}  // namespace

SettingsScope::SettingsScope(const Settings &settings) noexcept : outer_(current) {
  current = settings;
  ++open_scopes;
}

SettingsScope::~SettingsScope() {
  current = outer_;
  if (--open_scopes == 0) dismiss_helpers();
}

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

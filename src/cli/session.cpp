#include "session.hpp"

#include <ensmap/ensmap.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <system_error>

namespace ensmap::cli {
namespace {

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

Session::Session(const CommonOptions &options) : options_(options), folder_(options.out) {}

void Session::start() {
  const auto on_warning = [](void *self, const char *message) {
    static_cast<Session *>(self)->warn(message);
  };
  const auto on_progress = [](void *self, const char *stage, double fraction) -> int32_t {
    static_cast<Session *>(self)->progress(stage, fraction);
    return OutputFolder::interrupted() ? 1 : 0;
  };
  next_progress_ = ::isatty(STDERR_FILENO) != 0 ? now() + 0.5 : HUGE_VAL;
  check(ensmap_context_create(context_.out()));
  check(ensmap_context_set_index_base(context_, 1));
  check(ensmap_context_set_threads(context_, options_.threads));
  check(ensmap_context_set_log(context_, on_warning, this));
  check(ensmap_context_set_progress(context_, on_progress, this));
  for (const std::string &plugin : options_.plugins)
    check(ensmap_context_load_plugin(context_, plugin.c_str()));
  lap_start_ = now();
}

void Session::finish() {
  std::string text = printed_.empty() ? report_.summary() : printed_;
  report_["warnings"] = warnings_;
  if (has_out()) folder_.write("report.json", report_.json());
  std::string written;
  for (const std::string &name : folder_.commit()) written += (written.empty() ? "" : ", ") + name;
  if (has_out() && printed_.empty()) text += "wrote " + written + " to " + folder_.path() + "\n";
  if (json()) text = report_.json();
  clear_progress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Failure("cannot write to standard output: " + std::generic_category().message(errno) + ".");
  }
}

void Session::complain(const std::string &message) {
  clear_progress();
  std::fprintf(stderr, "ensmap: %s\n", folder_.with_final_paths(message).c_str());
}

void Session::warn(const std::string &message) {
  if (std::ranges::find(warnings_, message) != warnings_.end()) return;
  warnings_.push_back(message);
  complain("warning: " + message);
}

double Session::lap() {
  const double start = std::exchange(lap_start_, now());
  return lap_start_ - start;
}

void Session::progress(const char *stage, double fraction) {
  if (now() < next_progress_) return;
  next_progress_ = now() + 0.1;
  progress_shown_ = true;
  std::fprintf(stderr, "\r%s %3.0f%%\033[K", stage, 100 * fraction);
}

void Session::clear_progress() {
  if (std::exchange(progress_shown_, false)) std::fputs("\r\033[K", stderr);
}

}  // namespace ensmap::cli

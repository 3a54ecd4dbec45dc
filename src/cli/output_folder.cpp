#include "output_folder.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "library.hpp"

namespace ensmap::cli {
namespace {

namespace fs = std::filesystem;

volatile std::sig_atomic_t stop_requested = 0;

/// The first signal lets us clear up; a second one ends the program.
void request_stop(int signal) {
  stop_requested = 1;
  std::signal(signal, SIG_DFL);
}

[[noreturn]] void fail_to_write(const std::string &path, int reason) {
  throw Failure("cannot write \"" + path + "\": " + std::generic_category().message(reason) + ".");
}

}  // namespace

OutputFolder::OutputFolder(std::string path) : path_(std::move(path)) {
  if (path_.empty()) return;
  std::error_code ignored;
  fs::path existing = fs::absolute(path_);
  for (; existing.has_relative_path() && !fs::exists(fs::symlink_status(existing, ignored));
       existing = existing.parent_path()) {
    created_.push_back(existing);
  }
  if (!fs::is_directory(existing, ignored)) fail_to_write(path_, ENOTDIR);
  if (::access(existing.c_str(), W_OK | X_OK) != 0) fail_to_write(path_, errno);
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  if (!staging_.empty()) fs::remove_all(staging_, ignored);
  for (const std::string &folder : created_) ::rmdir(folder.c_str());
}

void OutputFolder::open() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, request_stop) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then reported as a full disk is.
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) fail_to_write(path_, error.value());
  std::string pattern = fs::path(path_) / ".ensmap-XXXXXX";
  if (::mkdtemp(pattern.data()) == nullptr) fail_to_write(path_, errno);
  staging_ = pattern;
}

std::string OutputFolder::file(const std::string &name) {
  if (path_.empty()) throw UsageError("writing " + name + " needs --out DIR.");
  if (staging_.empty()) open();
  if (std::ranges::find(names_, name) == names_.end()) names_.push_back(name);
  return staging_ + "/" + name;
}

void OutputFolder::write(const std::string &name, std::string_view content) {
  const std::string target = file(name);
  std::FILE *stream = std::fopen(target.c_str(), "wb");
  if (stream == nullptr) fail_to_write(target, errno);
  const bool written = std::fwrite(content.data(), 1, content.size(), stream) == content.size();
  if (std::fclose(stream) != 0 || !written) fail_to_write(target, errno);
}

std::vector<std::string> OutputFolder::commit() {
  if (interrupted()) throw Failure("interrupted.");
  const fs::path folder = path_;
  for (const std::string &name : names_) {
    if (fs::is_directory(folder / name)) fail_to_write(folder / name, EISDIR);
  }
  // New names go first: they alone need room in the folder, and they can be taken back.
  std::vector<std::string> order = names_;
  const auto replacing = std::ranges::stable_partition(
      order, [&](const std::string &name) { return !fs::exists(fs::symlink_status(folder / name)); });
  for (auto name = order.begin(); name != order.end(); ++name) {
    if (std::rename(file(*name).c_str(), (folder / *name).c_str()) == 0) continue;
    const int reason = errno;
    std::for_each(order.begin(), std::min(name, replacing.begin()),
                  [&](const std::string &moved) { ::unlink((folder / moved).c_str()); });
    fail_to_write(folder / *name, reason);
  }
  created_.clear();
  return names_;
}

std::string OutputFolder::with_final_paths(std::string message) const {
  const std::size_t found = staging_.empty() ? std::string::npos : message.find(staging_ + "/");
  if (found != std::string::npos) message.replace(found, staging_.size() + 1, fs::path(path_) / "");
  return message;
}

bool OutputFolder::interrupted() noexcept { return stop_requested != 0; }

}  // namespace ensmap::cli

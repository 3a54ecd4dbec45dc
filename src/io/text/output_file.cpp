#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "core/error.hpp"
#include "io/text/input_file.hpp"

namespace ensmap {

OutputFile::OutputFile(std::string path)
    : path_(std::move(path)), target_(path_), buffer_(block_size + short_text), next_(buffer_.data()) {
  if (path_.empty()) fail_with(ENOENT);
  struct stat status {};
  const bool exists = ::stat(path_.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail_with(errno);
    return;
  }
  std::array<char, PATH_MAX> resolved{};
  if (exists && ::realpath(path_.c_str(), resolved.data()) != nullptr) target_ = resolved.data();
  for (Index attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = path_beside(target_, cat(".ensmap-", ::getpid(), "-", attempt, ".part"));
    descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) fail_with(errno);
  }
  if (exists) ::fchmod(descriptor_, status.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

OutputFile &OutputFile::write_long(std::string_view bytes) {
  while (!bytes.empty()) {
    std::size_t size = bytes.size() / block_size * block_size;
    if (next_ == buffer_.data() && size > 0) {
      write_through(bytes.substr(0, size));
    } else {
      size = bytes.copy(next_, buffer_.data() + block_size - next_);
      advance(next_ + size);
    }
    bytes.remove_prefix(size);
  }
  return *this;
}

void OutputFile::write_block() {
  const std::string_view beyond(buffer_.data() + block_size, next_);
  next_ = buffer_.data();
  write_through({next_, block_size});
  next_ += beyond.copy(next_, beyond.size());
}

OutputFile &OutputFile::operator<<(double value) {
  return advance(std::to_chars(next_, next_ + short_text, value).ptr);
}

OutputFile &OutputFile::write_integer(Index value) {
  return advance(std::to_chars(next_, next_ + short_text, value).ptr);
}

void OutputFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_with(errno);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::close() {
  if (descriptor_ < 0) return;
  write_through({buffer_.data(), next_});
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_with(errno);
}

void OutputFile::commit() {
  close();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_with(errno);
  temporary_.clear();
}

void OutputFile::commit_with(OutputFile &other) {
  close();
  other.close();
  const auto is_new = [](const OutputFile &file) { return ::access(file.target_.c_str(), F_OK) != 0; };
  // A new name goes first: it alone needs room in the folder, and it can surely be taken back.
  if (is_new(other) && !is_new(*this)) return other.commit_with(*this);
  const bool was_new = is_new(*this);
  const std::string old = temporary_ + ".old";
  const bool kept = !was_new && !temporary_.empty() && ::link(target_.c_str(), old.c_str()) == 0;
  try {
    commit();
    other.commit();
  } catch (...) {
    if (was_new) ::unlink(target_.c_str());
    if (kept && std::rename(old.c_str(), target_.c_str()) == 0) ::unlink(old.c_str());
    throw;
  }
  if (kept) ::unlink(old.c_str());
}

void OutputFile::fail_with(int reason) const {
  fail(ENSMAP_ERROR_FILE, "cannot write \"", path_, "\": ", std::generic_category().message(reason), ".");
}

}  // namespace ensmap

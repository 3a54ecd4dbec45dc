#include "io/output_file.hpp"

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

#include "io/text_file.hpp"

namespace ensmap {
namespace {
constexpr std::size_t output_buffer_size = std::size_t{1} << 18;
constexpr std::size_t large_write = std::size_t{1} << 15;  ///< Not worth copying to the buffer.
}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  if (path_.empty()) fail_with(ENOENT);
  buffer_.reserve(output_buffer_size);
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

OutputFile &OutputFile::operator<<(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > output_buffer_size || bytes.size() > large_write) {
    write_through(buffer_);
    buffer_.clear();
  }
  if (bytes.size() > large_write) {
    write_through(bytes);
  } else {
    buffer_ += bytes;
  }
  return *this;
}

OutputFile &OutputFile::operator<<(double value) {
  std::array<char, 32> text{};
  return *this << std::string_view(text.data(), std::to_chars(text.begin(), text.end(), value).ptr);
}

OutputFile &OutputFile::write_integer(Index value) {
  std::array<char, 24> text{};
  return *this << std::string_view(text.data(), std::to_chars(text.begin(), text.end(), value).ptr);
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
  write_through(buffer_);
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_with(errno);
}

void OutputFile::commit() {
  close();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_with(errno);
  temporary_.clear();
}

void OutputFile::fail_with(int reason) const {
  fail(ENSMAP_ERROR_FILE, "cannot write \"", path_, "\": ", std::generic_category().message(reason), ".");
}

}  // namespace ensmap

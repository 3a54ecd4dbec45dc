#include "io/text/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "core/settings.hpp"
#include "core/stopwatch.hpp"
#include "io/text/limits.hpp"

namespace ensmap {
namespace {

constexpr Index input_block = Index{1} << 22;

class Descriptor {
 public:
  explicit Descriptor(int number) noexcept : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  Descriptor(const Descriptor &) = delete;
  Descriptor &operator=(const Descriptor &) = delete;
  [[nodiscard]] int operator*() const noexcept { return number_; }

 private:
  int number_;
};

class InputFile {
 public:
  /// Opening a named pipe would wait for a writer, perhaps for ever, but for O_NONBLOCK.
  explicit InputFile(const std::string &path)
      : path_(path), file_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)) {
    if (*file_ < 0 || ::fstat(*file_, &status_) != 0) fail_with(errno);
    if (path.find('\0') != std::string::npos) fail_with(EINVAL);
    if (S_ISDIR(status_.st_mode)) fail_with(EISDIR);
    if ((S_ISCHR(status_.st_mode) && ::isatty(*file_) == 0) || S_ISBLK(status_.st_mode))
      refuse(ENSMAP_ERROR_FILE, "it is a device, not a file.");
    if (status_.st_size > max_file_size)
      refuse(ENSMAP_ERROR_LIMIT, cat("it is larger than the limit of ", max_file_size >> 30, " GiB."));
  }

  [[nodiscard]] std::string start() const {
    std::string bytes(1024, '\0');
    bytes.resize(read_at(0, bytes));
    return bytes;
  }

  [[nodiscard]] Bytes whole() const {
    if (!S_ISREG(status_.st_mode) || status_.st_size == 0) return streamed();
    if (status_.st_size > input_block) refuse_zeros(start());
    Bytes bytes(status_.st_size);
    const auto read_part = [&](Index first, Index end) {
      if (read_at(first, {bytes.data() + first, bytes.data() + end}) < end - first)
        refuse(ENSMAP_ERROR_FILE, "it became shorter while it was being read.");
    };
    parallel_for(status_.st_size, input_block, read_part,
                 status_.st_size > input_block ? "reading" : nullptr);
    return bytes;
  }

 private:
  [[noreturn]] void refuse(ensmap_status status, std::string_view reason) const {
    fail(status, "cannot read \"", path_.c_str(), "\": ", reason);
  }
  [[noreturn]] void fail_with(int reason) const {
    refuse(ENSMAP_ERROR_FILE, std::generic_category().message(reason) + ".");
  }

  /// A file of holes, or a pipe of zeros, can be of any size at no cost to its maker.
  void refuse_zeros(std::string_view start) const {
    if (start.size() >= 8 && start.find_first_not_of('\0') >= 8)
      refuse(ENSMAP_ERROR_FORMAT, "it starts with zero bytes, as none of our formats does.");
  }

  /// Returns how many bytes there were.
  [[nodiscard]] Index read_at(Index offset, std::span<char> bytes) const {
    Index filled = 0;
    while (filled < length(bytes)) {
      const ssize_t got = ::pread(*file_, &bytes[filled], bytes.size() - filled, offset + filled);
      if (got == 0) break;
      if (got < 0 && errno != EINTR) fail_with(errno);
      if (got > 0) filled += got;
    }
    return filled;
  }

  /// The same for the next bytes of a pipe. The caller can cancel the wait for them.
  [[nodiscard]] Index read_next(std::span<char> bytes) const {
    const Stopwatch waiting;
    Index filled = 0;
    for (pollfd event = {*file_, POLLIN, 0}; filled < length(bytes);) {
      if (::poll(&event, 1, 100) <= 0) {
        event.revents = 0;
        report_progress("waiting for input", 0);
      }
      const ssize_t got = ::read(*file_, &bytes[filled], bytes.size() - filled);
      if (got < 0 && errno != EINTR && errno != EAGAIN) fail_with(errno);
      if (got > 0) filled += got;
      if (got != 0) continue;
      // A pipe that has had a writer tells of its leaving.
      if (event.revents != 0 || !S_ISFIFO(status_.st_mode)) break;
      if (waiting.seconds() > max_pipe_seconds && ::poll(&event, 1, 0) == 0) {
        refuse(ENSMAP_ERROR_FILE, cat("it is a pipe, and nothing opened it for writing within the limit of ",
                                      max_pipe_seconds, " s."));
      }
    }
    return filled;
  }

  [[nodiscard]] Bytes streamed() const {
    std::vector<Bytes> blocks;
    std::vector<std::string_view> parts;
    for (Index total = 0, size = 4096;; size = std::min(2 * size, 16 * input_block)) {
      char *block = blocks.emplace_back(size).data();
      const Index filled = read_next({block, block + size});
      parts.emplace_back(block, filled);
      if (total == 0) refuse_zeros(parts[0]);
      if ((total += filled) > max_pipe_size) {
        refuse(ENSMAP_ERROR_LIMIT, cat("it goes on past the limit for a pipe, ", max_pipe_size >> 30,
                                       " GiB. Save it as a file."));
      }
      if (filled < size) return Bytes(parts);
      report_progress("reading", 0);
    }
  }

  const std::string &path_;
  Descriptor file_;
  struct stat status_ {};
};

}  // namespace

Bytes::Bytes(std::span<const std::string_view> parts) {
  std::size_t total = 0;
  for (const std::string_view part : parts) total += part.size();
  bytes_.resize(total);
  char *place = bytes_.data();
  for (const std::string_view part : parts) place += part.copy(place, part.size());
}

Bytes read_bytes(const std::string &path) { return InputFile(path).whole(); }

std::optional<std::string> read_start(const std::string &path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
    return std::nullopt;
  return InputFile(path).start();
}

std::string path_beside(std::string_view file, std::string_view path) {
  return path.starts_with('/') ? std::string(path) : cat(file.substr(0, file.rfind('/') + 1), path);
}

}  // namespace ensmap

#pragma once
#include <concepts>
#include <string>
#include <string_view>

#include "core/containers/array.hpp"

namespace ensmap {

/// A file that appears whole or not at all: it is written under a temporary name, which commit() replaces by
/// its own and destruction removes. Any failure, a full disk too, is ENSMAP_ERROR_FILE with the path and the
/// reason. A pipe or a device is written directly.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile &) = delete;
  OutputFile &operator=(const OutputFile &) = delete;

  /// Text, or any bytes.
  OutputFile &operator<<(std::string_view bytes) {
    if (bytes.size() > short_text) return write_long(bytes);
    return advance(next_ + bytes.copy(next_, bytes.size()));
  }
  OutputFile &operator<<(char letter) {
    *next_ = letter;
    return advance(next_ + 1);
  }
  /// The shortest text that reads back as the same double.
  OutputFile &operator<<(double value);
  template <std::integral Integer>
  OutputFile &operator<<(Integer value) {
    return write_integer(static_cast<Index>(value));
  }

  /// Writes all that is left, without showing the file. Call it on each of several files before committing
  /// any.
  void close();
  /// Closes the file and gives it its name.
  void commit();
  /// Commits both files or neither.
  void commit_with(OutputFile &other);

 private:
  /// The system stores whole, aligned blocks fastest.
  static constexpr std::size_t block_size = std::size_t{1} << 18;
  /// The buffer always has room for so much more.
  static constexpr std::size_t short_text = 64;

  OutputFile &advance(char *next) {
    next_ = next;
    if (next_ >= buffer_.data() + block_size) write_block();
    return *this;
  }
  OutputFile &write_integer(Index value);
  OutputFile &write_long(std::string_view bytes);
  void write_block();
  void write_through(std::string_view bytes);
  [[noreturn]] void fail_with(int reason) const;

  std::string path_;
  std::string target_;     ///< The path with symbolic links followed.
  std::string temporary_;  ///< Empty when there is nothing to rename or remove.
  Array<char> buffer_;
  char *next_;
  int descriptor_ = -1;
};

}  // namespace ensmap

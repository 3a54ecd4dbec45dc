#pragma once
#include <optional>
#include <string>
#include <string_view>

#include "core/containers/array.hpp"

namespace ensmap {

/// The content of a file. Unlike a string, it can be made without being filled.
class Bytes {
 public:
  Bytes() = default;
  explicit Bytes(std::size_t size) : bytes_(size) {}
  explicit Bytes(std::span<const std::string_view> parts);
  explicit Bytes(std::string_view text) : Bytes(std::span(&text, 1)) {}

  [[nodiscard]] char *data() noexcept { return bytes_.data(); }
  [[nodiscard]] std::size_t size() const noexcept { return bytes_.size(); }
  [[nodiscard]] std::string_view view() const noexcept { return {bytes_.data(), bytes_.size()}; }
  operator std::string_view() const noexcept { return view(); }  // NOLINT(google-explicit-constructor)
  /// Keeps the first bytes.
  void cut(std::size_t size) { bytes_.resize(size); }

 private:
  Array<char> bytes_;
};

/// The bytes of a file or pipe. Fails with ENSMAP_ERROR_FILE, naming the path and the system's reason.
[[nodiscard]] Bytes read_bytes(const std::string &path);

/// Enough of the first bytes to tell a format; nothing of a pipe, which can be read only once.
[[nodiscard]] std::optional<std::string> read_start(const std::string &path);

/// A path that a file names, which is relative to that file's folder unless it is absolute.
[[nodiscard]] std::string path_beside(std::string_view file, std::string_view path);

}  // namespace ensmap

#pragma once
#include <optional>
#include <string>
#include <string_view>

#include "core/error.hpp"

namespace ensmap {

/// The largest file that any reader takes.
inline constexpr Index max_file_size = Index{1} << 36;

/// The bytes of a file or pipe. Fails with ENSMAP_ERROR_FILE, naming the path and the system's reason.
/// With `at_most`, the rest of the file is left unread.
[[nodiscard]] std::string read_bytes(const std::string &path, std::size_t at_most = std::string::npos);

/// Text as UTF-8 without a byte-order mark. The bytes may be UTF-8, UTF-16 or UTF-32, with a mark or without;
/// what is not valid UTF-8 is taken as Latin-1 (Windows-1252). Every line then ends with "\n" alone, whether
/// it was LF, CRLF or CR. Binary data fails with ENSMAP_ERROR_FORMAT. `name` is for messages.
[[nodiscard]] std::string decode_text(std::string bytes, std::string_view name);

/// decode_text() of read_bytes().
[[nodiscard]] std::string read_text(const std::string &path);

/// The text itself if it is valid UTF-8, or else read as Latin-1.
[[nodiscard]] std::string as_utf8(std::string text);

/// A path that a file names, which is relative to that file's folder unless it is absolute.
[[nodiscard]] std::string path_beside(std::string_view file, std::string_view path);

/// Reads the number that starts the text, and returns how many characters it has: 0 if there is none. Takes
/// a leading "+" and Fortran's exponents (1.0D+00, 1.0-100). NaN and infinity count as numbers, and so does
/// an overflow, as infinity.
[[nodiscard]] std::size_t scan_real(std::string_view text, double &value) noexcept;

/// The number that is the whole text, if it is one and is finite.
[[nodiscard]] std::optional<double> parse_real(std::string_view text) noexcept;
[[nodiscard]] std::optional<Index> parse_integer(std::string_view text) noexcept;

/// A piece of a file in quotation marks, for a message: cut short if long, with control characters replaced.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace ensmap

#pragma once
#include <string>
#include <string_view>

#include "core/error.hpp"
#include "io/text/input_file.hpp"
#include "io/text/numbers.hpp"

namespace ensmap {

/// Text as UTF-8 without a byte-order mark. The bytes may be UTF-8, UTF-16 or UTF-32, with a mark or without;
/// what is not valid UTF-8 is taken as Latin-1 (Windows-1252). Every line then ends with "\n" alone, whether
/// it was LF, CRLF or CR. Binary data fails with ENSMAP_ERROR_FORMAT. `name` is for messages.
[[nodiscard]] Bytes decode_text(Bytes bytes, std::string_view name);

/// decode_text() of read_bytes().
[[nodiscard]] Bytes read_text(const std::string &path);

/// The text itself if it is valid UTF-8, or else read as Latin-1.
[[nodiscard]] std::string as_utf8(std::string text);

/// A piece of a file in quotation marks, for a message: cut short if long, with control characters replaced.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace ensmap

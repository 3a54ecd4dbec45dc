#include "io/text/text_file.hpp"

#include <algorithm>

#include "core/parallel/loops.hpp"
#include "io/text/byte_lanes.hpp"

namespace ensmap {
namespace {

using namespace std::string_view_literals;

void append_utf8(std::string &text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> more) | (code >> (6 * more)));
  for (int k = more - 1; k >= 0; --k) text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
}

/// The bytes of the valid UTF-8 character that starts the text, or 0.
std::size_t character_length(std::string_view text) noexcept {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return 0;
  char32_t code = lead & (0x7FU >> size);
  for (std::size_t k = 1; k < size; ++k) {
    if ((text[k] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[k] & 0x3F);
  }
  const char32_t least = size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000;
  return code >= least && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? size : 0;
}

bool is_utf8(std::string_view text) noexcept {
  while (!text.empty()) {
    std::uint64_t eight = 0x80;
    if (text.size() >= sizeof eight) std::memcpy(&eight, text.data(), sizeof eight);
    const std::size_t size = (eight & 0x8080808080808080U) == 0 ? sizeof eight : character_length(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

/// An encoding whose units are wider than a byte.
struct WideEncoding {
  std::size_t width;
  bool big_endian;
};

/// Known by its byte-order mark, or else by where the first characters that are ASCII have their zeros.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) noexcept {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  std::array<Index, 4> zeros{};
  const Index fours = std::min<Index>(length(bytes), 1024) / 4;
  for (Index k = 0; k < 4 * fours; ++k) zeros[k % 4] += bytes[k] == 0 ? 1 : 0;
  if (fours > 0 && zeros[2] + zeros[3] == 2 * fours && 2 * zeros[0] < fours) return WideEncoding{4, false};
  if (fours > 0 && zeros[0] + zeros[1] == 2 * fours && 2 * zeros[3] < fours) return WideEncoding{4, true};
  const Index even = zeros[0] + zeros[2];
  const Index odd = zeros[1] + zeros[3];
  if (2 * std::max(even, odd) > fours && std::max(even, odd) > 8 * std::min(even, odd))
    return WideEncoding{2, even > odd};
  return std::nullopt;
}

std::string narrowed(std::string_view bytes, WideEncoding encoding, std::string_view name) {
  const auto broken = [&] {
    fail(ENSMAP_ERROR_FORMAT, name, " starts like UTF-", 8 * encoding.width,
         " text, but is damaged or cut short. Save it again, as UTF-8.");
  };
  const auto next = [&] {
    if (bytes.size() < encoding.width) broken();
    char32_t unit = 0;
    for (std::size_t k = 0; k < encoding.width; ++k) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[encoding.big_endian ? k : encoding.width - 1 - k]);
    }
    bytes.remove_prefix(encoding.width);
    return unit;
  };
  std::string text;
  text.reserve(bytes.size() / encoding.width);
  while (!bytes.empty()) {
    char32_t code = next();
    if (code >= 0xD800 && code <= 0xDFFF) {
      const char32_t low = next();
      if (code >= 0xDC00 || low < 0xDC00 || low > 0xDFFF) broken();
      code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
    }
    if (code > 0x10FFFF) broken();
    append_utf8(text, code);
  }
  return text;
}

/// Moves the text from a place on to the start, with "\n" for each CRLF or CR.
void unify_line_ends(Bytes &bytes, std::size_t first) {
  char *end = bytes.data();
  for (std::string_view rest = bytes.view().substr(first); !rest.empty();) {
    const std::size_t size = std::min(rest.find('\r'), rest.size());
    std::memmove(end, rest.data(), size);
    end += size;
    rest.remove_prefix(size);
    if (rest.empty()) break;
    rest.remove_prefix(1);
    if (!rest.starts_with('\n')) *end++ = '\n';
  }
  bytes.cut(end - bytes.data());
}

/// The stretch of a text outside which it is ASCII without a zero byte or CR. Most large files have none.
std::string_view unusual_part(std::string_view text) {
  constexpr Index block = 1 << 18;
  std::vector<char> unusual((length(text) + block - 1) / block);
  parallel_for(length(text), block, [&](Index first, Index end) {
    const auto test = [](ByteLanes lanes) { return (lanes < 1) | (lanes == '\r'); };
    unusual[first / block] = count_where(text.substr(first, end - first), test) > 0 ? 1 : 0;
  });
  const std::string_view flags(unusual.data(), unusual.size());
  const std::size_t first = flags.find('\1');
  if (first == std::string_view::npos) return text.substr(0, 0);
  return text.substr(first * block, (flags.rfind('\1') + 1 - first) * block);
}

void refuse_binary(std::string_view bytes, std::string_view name) {
  if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
    fail(ENSMAP_ERROR_FORMAT, name, " is compressed, or a workbook. Unpack it, or save it as text.");
  }
  if (bytes.starts_with("\211ENSMAP"))
    fail(ENSMAP_ERROR_FORMAT, name, " is a saved map or field, not a text file.");
}

}  // namespace

std::string as_utf8(std::string text) {
  if (is_utf8(text)) return text;
  // Windows-1252 has printing characters where Latin-1 has controls that no text holds.
  constexpr std::u16string_view windows = u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  static_assert(windows.size() == 32);
  std::string result;
  result.reserve(text.size());
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    append_utf8(result, code >= 0x80 && code < 0xA0 ? windows[code - 0x80] : code);
  }
  return result;
}

Bytes decode_text(Bytes bytes, std::string_view name) {
  refuse_binary(bytes, name);
  if (const auto encoding = wide_encoding(bytes)) bytes = Bytes(narrowed(bytes, *encoding, name));
  if (bytes.view().ends_with('\x1A')) bytes.cut(bytes.size() - 1);  // The end mark of DOS.
  std::size_t marks = 0;
  while (bytes.view().substr(marks).starts_with("\xEF\xBB\xBF")) marks += 3;
  std::string_view unusual = unusual_part(bytes);
  if (marks > 0 || unusual.find('\r') != std::string_view::npos) {
    unify_line_ends(bytes, marks);
    unusual = unusual_part(bytes);
  }
  const std::string_view before = bytes.view().substr(0, unusual.data() - bytes.data());
  if (const std::size_t zero = unusual.find('\0'); zero != std::string_view::npos) {
    fail(ENSMAP_ERROR_FORMAT, name, ", line ", count_lines(bytes.view().substr(0, before.size() + zero)) + 1,
         ": found a zero byte, so this is not a text file.");
  }
  if (is_utf8(unusual)) return bytes;
  const std::string converted = as_utf8(std::string(unusual));
  return Bytes(
      std::array{before, std::string_view(converted), bytes.view().substr(before.size() + unusual.size())});
}

Bytes read_text(const std::string &path) { return decode_text(read_bytes(path), path); }

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string result = "\"";
  while (!text.empty() && result.size() <= longest) {
    const std::size_t size = character_length(text);
    result += size == 0 || static_cast<unsigned char>(text[0]) < ' ' ? "?"sv : text.substr(0, size);
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result + (text.empty() ? "\"" : "...\"");
}

}  // namespace ensmap

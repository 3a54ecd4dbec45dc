#include "io/text_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <system_error>

#include "core/array.hpp"

namespace ensmap {
namespace {

using namespace std::string_view_literals;

class OpenFile {
 public:
  explicit OpenFile(const std::string &path) : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {}
  ~OpenFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
  }
  OpenFile(const OpenFile &) = delete;
  OpenFile &operator=(const OpenFile &) = delete;
  [[nodiscard]] int descriptor() const noexcept { return descriptor_; }

 private:
  int descriptor_;
};

[[noreturn]] void fail_to_read(const std::string &path, int reason) {
  fail(ENSMAP_ERROR_FILE, "cannot read \"", path, "\": ", std::generic_category().message(reason), ".");
}

void require_readable_size(const std::string &path, Index size) {
  if (size <= max_file_size) return;
  fail(ENSMAP_ERROR_LIMIT, "\"", path, "\" is larger than the limit of ", max_file_size >> 30, " GiB.");
}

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

/// Known by its byte-order mark, or else by the zeros beside a first character that is ASCII.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) noexcept {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  if (bytes.size() < 4) return std::nullopt;
  unsigned filled = 0;
  for (int k = 0; k < 4; ++k) filled = filled << 1 | (bytes[k] != 0 ? 1U : 0U);
  switch (filled) {
    case 0b1000: return WideEncoding{4, false};
    case 0b0001: return WideEncoding{4, true};
    case 0b1010: return WideEncoding{2, false};
    case 0b0101: return WideEncoding{2, true};
    default: return std::nullopt;
  }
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

void unify_line_ends(std::string &text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

bool is_digit(char letter) noexcept { return letter >= '0' && letter <= '9'; }

/// The length of an exponent that only Fortran writes, at the start of the text: D+00, or a sign and three
/// digits with no letter.
std::size_t fortran_exponent(std::string_view text, bool after_point) noexcept {
  const std::size_t letter = "dDqQ"sv.find(text[0]) != std::string_view::npos ? 1 : 0;
  const std::size_t sign = letter < text.size() && (text[letter] == '+' || text[letter] == '-') ? 1 : 0;
  std::size_t end = letter + sign;
  while (end < text.size() && is_digit(text[end])) ++end;
  const std::size_t digits = end - letter - sign;
  if (letter == 1) return digits > 0 ? end : 0;
  const bool ends = end == text.size() || text[end] != '.';
  return sign == 1 && digits == 3 && text[1] != '0' && after_point && ends ? end : 0;
}

/// What a number that a double cannot hold rounds to: 0 or infinity.
double beyond_range(std::string_view number) noexcept {
  const std::size_t mark = std::min(number.find_first_of("eE"), number.size());
  const std::string_view digits = number.substr(0, mark);
  double magnitude = static_cast<double>(std::min(digits.find('.'), digits.size())) -
                     static_cast<double>(digits.find_first_of("123456789"));
  if (mark < number.size()) {
    const Index huge = number[mark + 1] == '-' ? -max_file_size : max_file_size;
    magnitude += static_cast<double>(parse_integer(number.substr(mark + 1)).value_or(huge));
  }
  return std::copysign(magnitude < 0 ? 0 : HUGE_VAL, number[0] == '-' ? -1 : 1);
}

std::size_t scan_plain_real(std::string_view text, double &value) noexcept {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const auto size = static_cast<std::size_t>(end - text.data());
  if (error == std::errc::result_out_of_range) value = beyond_range(text.substr(0, size));
  return size;
}

bool has_plus(std::string_view text) noexcept { return text.size() > 1 && text[0] == '+' && text[1] != '-'; }

}  // namespace

std::string read_bytes(const std::string &path, std::size_t at_most) {
  if (path.find('\0') != std::string::npos) fail_to_read(path.c_str(), EINVAL);
  const OpenFile file(path);
  struct stat status {};
  if (file.descriptor() < 0 || ::fstat(file.descriptor(), &status) != 0) fail_to_read(path, errno);
  if (S_ISDIR(status.st_mode)) fail_to_read(path, EISDIR);
  if ((S_ISCHR(status.st_mode) && ::isatty(file.descriptor()) == 0) || S_ISBLK(status.st_mode)) {
    fail(ENSMAP_ERROR_FILE, "cannot read \"", path, "\": it is a device, not a file.");
  }
  require_readable_size(path, status.st_size);

  std::string bytes;
  // The spare byte lets the read that finds the end go without growth.
  const std::size_t room = std::min<std::size_t>(status.st_size, at_most) + 1;
  bytes.reserve(room);
  advise_huge_pages(bytes.data(), bytes.capacity());
  bytes.resize(room);
  for (std::size_t filled = 0;;) {
    if (filled == bytes.size()) bytes.resize(2 * filled + 65536);
    const ssize_t got =
        ::read(file.descriptor(), bytes.data() + filled, std::min(bytes.size(), at_most) - filled);
    if (got == 0) {
      bytes.resize(filled);
      return bytes;
    }
    if (got < 0 && errno != EINTR) fail_to_read(path, errno);
    if (got > 0) filled += got;
    require_readable_size(path, static_cast<Index>(filled));
  }
}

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

std::string decode_text(std::string bytes, std::string_view name) {
  if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
    fail(ENSMAP_ERROR_FORMAT, name, " is compressed, or a workbook. Unpack it, or save it as text.");
  }
  if (bytes.starts_with("\211ENSMAP"))
    fail(ENSMAP_ERROR_FORMAT, name, " is a saved map or field, not a text file.");
  if (const auto encoding = wide_encoding(bytes)) bytes = narrowed(bytes, *encoding, name);
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end mark of DOS.
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    fail(ENSMAP_ERROR_FORMAT, name, ", line ", std::count(bytes.data(), bytes.data() + zero, '\n') + 1,
         ": found a zero byte, so this is not a text file.");
  }
  unify_line_ends(bytes);
  return as_utf8(std::move(bytes));
}

std::string read_text(const std::string &path) { return decode_text(read_bytes(path), path); }

std::string path_beside(std::string_view file, std::string_view path) {
  return path.starts_with('/') ? std::string(path) : cat(file.substr(0, file.rfind('/') + 1), path);
}

std::size_t scan_real(std::string_view text, double &value) noexcept {
  const std::size_t plus = has_plus(text) ? 1 : 0;
  text.remove_prefix(plus);
  const std::size_t size = scan_plain_real(text, value);
  if (size == 0) return 0;
  if (size == text.size() || static_cast<unsigned char>(text[size]) <= ' ') return plus + size;

  const std::string_view digits = text.substr(0, size);
  const std::size_t exponent =
      fortran_exponent(text.substr(size), digits.find('.') != std::string_view::npos);
  std::array<char, 128> plain{};
  if (exponent == 0 || size + exponent >= plain.size() || digits.find_first_of("eEnN") < size) {
    return plus + size;
  }
  char *end = std::ranges::copy(digits, plain.data()).out;
  *end++ = 'e';
  const std::size_t letter = text[size] == '+' || text[size] == '-' ? 0 : 1;
  end = std::ranges::copy(text.substr(size + letter, exponent - letter), end).out;
  scan_plain_real({plain.data(), end}, value);
  return plus + size + exponent;
}

std::optional<double> parse_real(std::string_view text) noexcept {
  double value = 0;
  if (text.empty() || scan_real(text, value) != text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<Index> parse_integer(std::string_view text) noexcept {
  if (has_plus(text)) text.remove_prefix(1);
  Index value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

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

#include "io/escape.hpp"

#include "io/text_file.hpp"

namespace ensmap {

std::string xml_escaped(std::string_view text) {
  std::string result;
  for (const char letter : as_utf8(std::string(text))) {
    switch (letter) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"':
      case '\'':
      case '\t':
      case '\n':
      case '\r': result += cat("&#", static_cast<int>(letter), ";"); break;
      default: result += static_cast<unsigned char>(letter) < ' ' ? "\uFFFD" : std::string(1, letter);
    }
    if (result.ends_with("\xEF\xBF\xBE") || result.ends_with("\xEF\xBF\xBF")) result.back() = '\xBD';
  }
  return result;
}

std::string json_string(std::string_view text) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string result = "\"";
  for (const char letter : as_utf8(std::string(text))) {
    if (static_cast<unsigned char>(letter) < ' ') {
      result += cat("\\u00", digits[letter / 16], digits[letter % 16]);
    } else {
      if (letter == '"' || letter == '\\') result += '\\';
      result += letter;
    }
  }
  return result + '"';
}

std::string csv_field(std::string_view text) {
  std::string field = as_utf8(std::string(text));
  if (trimmed(field).find_first_of("=+-@") == 0 && !parse_real(field)) field.insert(0, 1, '\'');
  if (field.find_first_of(",;\t\"\r\n") == std::string::npos && trimmed(field) == field) return field;
  std::string quoted = "\"";
  for (const char letter : field) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace ensmap

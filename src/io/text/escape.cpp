#include "io/text/escape.hpp"

#include "io/text/text_file.hpp"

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

}  // namespace ensmap

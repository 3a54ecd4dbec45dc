#pragma once
#include <string>
#include <string_view>

namespace ensmap {

// Users' text, made safe to write into other formats. What is not valid UTF-8 is taken as Latin-1.

/// For the content of an XML or SVG element, or an attribute in either kind of quotation marks. Characters
/// that XML forbids become U+FFFD.
[[nodiscard]] std::string xml_escaped(std::string_view text);

/// A JSON string, with its quotation marks.
[[nodiscard]] std::string json_string(std::string_view text);

/// One field of a CSV row, quoted where need be. Text that a spreadsheet would run as a formula gets a
/// leading apostrophe.
[[nodiscard]] std::string csv_field(std::string_view text);

}  // namespace ensmap

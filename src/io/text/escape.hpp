#pragma once
#include <string>
#include <string_view>

namespace ensmap {

/// Users' text, made safe for the content of an XML or SVG element, or an attribute in either kind of
/// quotation marks. Characters that XML forbids become U+FFFD, and what is not valid UTF-8 is taken as
/// Latin-1.
[[nodiscard]] std::string xml_escaped(std::string_view text);

}  // namespace ensmap

#include "library.hpp"

#include <algorithm>
#include <string_view>

#include "formula.hpp"

namespace ensmap::cli {

std::string last_message() {
  std::string_view message = ensmap_error_message();
  // The name of the C function means nothing to someone at the command line.
  while (message.starts_with("ensmap_") && message.find(": ") < message.find_first_of(" .")) {
    message.remove_prefix(message.find(": ") + 2);
  }
  return std::string(message);
}

void check(ensmap_status status) {
  if (status == ENSMAP_OK) return;
  if (status == ENSMAP_ERROR_CALLBACK && !Formula::last_failure().empty())
    throw Failure(Formula::last_failure());
  throw Failure(last_message());
}

std::vector<std::string> lines_of(const std::string &text) {
  std::vector<std::string> lines;
  for (std::size_t first = 0; first < text.size();) {
    const std::size_t end = std::min(text.find('\n', first), text.size());
    lines.push_back(text.substr(first, end - first));
    first = end + 1;
  }
  return lines;
}

}  // namespace ensmap::cli

#include "core/text.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <vector>

#include "core/error.hpp"

namespace ensmap {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string brief(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value, std::chars_format::general, 6).ptr};
}

std::string exact(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value).ptr};
}

std::string brief(const Point &point, int dimension) {
  std::string text = "(";
  for (int i = 0; i < dimension; ++i) text += cat(i > 0 ? ", " : "", point[i]);
  return text + ")";
}

std::string concatenated(std::initializer_list<TextPart> parts) {
  std::string text;
  for (const TextPart &part : parts) part.append_to(text);
  return text;
}

void throw_error(ensmap_status status, std::initializer_list<TextPart> parts) {
  throw Error(status, concatenated(parts));
}

std::string_view trimmed(std::string_view text) noexcept {
  constexpr std::string_view blanks = " \t\r\n\f\v";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

std::string lowered(std::string_view text) {
  std::string result(text);
  for (char &letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string nearest_word(std::string_view word, std::span<const std::string> candidates) {
  constexpr std::size_t compared = 100;  // Keeps the cost bounded on absurdly long names.
  const std::string wanted = lowered(word.substr(0, compared));
  std::string best;
  std::size_t least = std::string::npos;
  for (const std::string &candidate : candidates) {
    const std::size_t distance = edit_distance(wanted, lowered(candidate.substr(0, compared)));
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

}  // namespace ensmap

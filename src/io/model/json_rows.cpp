#include "io/model/json_rows.hpp"

#include <cmath>
#include <numeric>

#include "core/parallel/loops.hpp"
#include "io/text/byte_lanes.hpp"
#include "io/text/limits.hpp"
#include "io/text/scanner.hpp"

namespace ensmap {
namespace {

/// Cuts a text before some of its opening brackets. The last of them, and what follows it, is left out.
std::vector<std::string_view> row_pieces(std::string_view text) {
  constexpr std::size_t size = scaled_for_fuzzing(1 << 16, 16);
  const std::size_t last = text.substr(0, std::max<std::size_t>(text.size(), 8) - 8).rfind('[');
  std::vector<std::string_view> pieces;
  for (std::size_t first = 0; last != std::string_view::npos && first < last; first += pieces.back().size())
    pieces.push_back(text.substr(first, text.find('[', std::min(first + size, last)) - first));
  return pieces;
}

}  // namespace

std::size_t scan_json_number(std::string_view text, double &value) noexcept {
  if (text.size() > 1 && text[0] == '0' && is_digit(text[1])) return 0;
  const std::size_t size = scan_real(text, value);
  return size > 0 && std::isfinite(value) ? size : 0;
}

bool JsonRows::read_piece(std::string_view piece, JsonDocument &document, Index place) noexcept {
  JsonDocument::Kind *const kinds = document.kinds_.data();
  double *const values = document.values_.data();
  const char *at = piece.data();
  const char *const end = at + piece.size();
  const auto pass = [&](char mark) {
    if (*at != mark) {
      while (Scanner::is_space(*at)) ++at;
      if (*at != mark) return false;
    }
    ++at;
    while (*at <= ' ' && Scanner::is_space(*at)) ++at;
    return true;
  };
  // Each value is stored once its own "[" or "," has been passed, and the room is for as many as there are of
  // those.
  while (at < end) {
    if (!pass('[')) return false;
    const Index row = place++;
    for (bool closed = false; !closed; ++place) {
      const EightDigits digits(at);
      auto size = static_cast<std::size_t>(digits.count());
      double value = 0;
      if (size > 0 && *at != '0' && (at[size] == ',' || at[size] == ']')) {
        value = static_cast<double>(digits.value(static_cast<int>(size)));
      } else if (size = scan_json_number({at, end}, value); size == 0) {
        return false;
      }
      at += size;
      closed = !pass(',');
      if (closed && !(pass(']') && pass(','))) return false;
      kinds[place] = JsonDocument::Kind::number;
      values[place] = value;
    }
    kinds[row] = JsonDocument::Kind::list;
    values[row] = static_cast<double>(place);
  }
  return true;
}

JsonRows::Taken JsonRows::take(std::string_view text, JsonDocument &document) {
  const std::size_t key = text.find('"');
  const std::vector<std::string_view> pieces = row_pieces(text.substr(0, key));
  std::vector<Index> places(pieces.size() + 1, length(document.kinds_));
  parallel_for(length(pieces), 1, [&](Index k, Index /*end*/) {
    places[k + 1] = count_where(pieces[k], [](ByteLanes lanes) { return (lanes == '[') | (lanes == ','); });
  });
  std::partial_sum(places.begin(), places.end(), places.begin());
  document.kinds_.resize(places.back());
  document.values_.resize(places.back());
  std::vector<char> sound(pieces.size());
  parallel_for(
      length(pieces), 16,
      [&](Index first, Index end) {
        for (Index k = first; k < end; ++k) sound[k] = read_piece(pieces[k], document, places[k]) ? 1 : 0;
      },
      "reading the model");

  const Index taken = std::ranges::find(sound, 0) - sound.begin();
  document.kinds_.resize(places[taken]);
  document.values_.resize(places[taken]);
  if (taken == 0) return {};
  return {static_cast<std::size_t>(pieces[taken - 1].data() - text.data()) + pieces[taken - 1].size(),
          taken == length(pieces) && key == std::string_view::npos};
}

}  // namespace ensmap

#include "io/text/records.hpp"

#include <atomic>

#include "core/parallel/loops.hpp"
#include "core/settings.hpp"
#include "io/text/byte_lanes.hpp"
#include "io/text/limits.hpp"

namespace ensmap {
namespace {

/// The length of the first lines of a text, or of all of it if it has fewer.
std::size_t length_of_lines(std::string_view text, Index lines) noexcept {
  constexpr std::size_t block = 2032;
  std::size_t size = 0;
  for (; size + block < text.size(); size += block) {
    const Index here = count_lines(text.substr(size, block));
    if (here >= lines) break;
    lines -= here;
  }
  for (; lines > 0 && size < text.size(); --lines)
    size = std::min(text.find('\n', size), text.size() - 1) + 1;
  return size;
}

/// Whether each piece ended where the next was taken to start. If so, the scanner has passed them all.
bool read_together(Scanner &in, Index count, Index bytes_each, const char *stage, const ReadRecords &read) {
  const Index piece = records_in_piece(count);
  const auto settle = [&](Scanner &place) {
    if (bytes_each == one_line_each) place.skip_space();
    return place.position();
  };
  std::vector<std::size_t> starts = {settle(in)};
  for (Scanner ahead = in; length(starts) * piece < count; starts.push_back(settle(ahead))) {
    ahead.seek(ahead.position() + (bytes_each == one_line_each
                                       ? length_of_lines(ahead.rest(), piece)
                                       : std::min<std::size_t>(piece * bytes_each, ahead.rest().size())));
  }
  std::atomic<bool> fits = true;
  std::size_t last_end = 0;
  const auto read_piece = [&](Index first, Index end) {
    Scanner own = in;
    own.seek(starts[first / piece]);
    try {
      if (fits) read(own, first, end);
    } catch (const Error &) {
      fits = false;
    }
    if (end == count) last_end = own.position();
    if (end < count && settle(own) != starts[end / piece]) fits = false;
  };
  parallel_for(count, piece, read_piece, stage);
  if (fits) in.seek(last_end);
  return fits;
}

}  // namespace

Index records_in_piece(Index count) noexcept {
  return std::clamp<Index>(count / 16 + 1, scaled_for_fuzzing(2048, 2), 1 << 18);
}

void read_records(Scanner &in, Index count, Index bytes_each, const char *stage, const ReadRecords &read) {
  const Index piece = records_in_piece(count);
  if (settings().threads > 1 && count > piece && bytes_each != uneven_records &&
      read_together(in, count, bytes_each, stage, read))
    return;
  for (Index first = 0; first < count; first += piece) {
    report_progress(stage, static_cast<double>(first) / static_cast<double>(count));
    read(in, first, std::min(count, first + piece));
  }
}

}  // namespace ensmap

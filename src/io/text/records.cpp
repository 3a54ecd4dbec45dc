#include "io/text/records.hpp"

#include <atomic>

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
bool read_together(Scanner &in, const Chunks &pieces, Index bytes_each, const char *stage,
                   const ReadRecords &read) {
  const auto record_start = [&](Scanner &place) {
    if (bytes_each == one_line_each) place.skip_space();
    return place.position();
  };
  const Index records = pieces[0].end;
  std::vector<std::size_t> starts = {record_start(in)};
  for (Scanner ahead = in; length(starts) < pieces.size(); starts.push_back(record_start(ahead))) {
    ahead.seek(ahead.position() + (bytes_each == one_line_each
                                       ? length_of_lines(ahead.rest(), records)
                                       : std::min<std::size_t>(records * bytes_each, ahead.rest().size())));
  }
  std::atomic<bool> fits = true;
  std::size_t last_end = 0;
  const auto read_piece = [&](const Chunk &piece) {
    Scanner own = in;
    own.seek(starts[piece.number]);
    try {
      if (fits) read(own, piece);
    } catch (const Error &) {
      fits = false;
    }
    const bool is_last = piece.number + 1 == pieces.size();
    if (is_last) last_end = own.position();
    if (!is_last && record_start(own) != starts[piece.number + 1]) fits = false;
  };
  parallel_for(pieces, read_piece, stage);
  if (fits) in.seek(last_end);
  return fits;
}

}  // namespace

Chunks record_pieces(Index count) noexcept {
  return {count, std::clamp<Index>(count / 16 + 1, scaled_for_fuzzing(2048, 2), 1 << 18)};
}

void read_records(Scanner &in, Index count, Index bytes_each, const char *stage, const ReadRecords &read) {
  const Chunks pieces = record_pieces(count);
  if (pieces.workers() > 1 && bytes_each != uneven_records &&
      read_together(in, pieces, bytes_each, stage, read))
    return;
  for (Index k = 0; k < pieces.size(); ++k) {
    report_progress(stage, static_cast<double>(pieces[k].begin) / static_cast<double>(count));
    read(in, pieces[k]);
  }
}

}  // namespace ensmap

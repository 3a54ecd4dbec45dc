#pragma once
#include <functional>

#include "core/parallel/loops.hpp"
#include "io/text/scanner.hpp"

namespace ensmap {

/// For records that take a line each, and for those that can only be read in turn.
inline constexpr Index one_line_each = 0;
inline constexpr Index uneven_records = -1;

/// Reads the records of one piece, from a scanner that stands before them.
using ReadRecords = std::function<void(Scanner &in, const Chunk &piece)>;

/// How read_records() cuts so many records.
[[nodiscard]] Chunks record_pieces(Index count) noexcept;

/// Reads records piece by piece. With threads, it guesses where each piece starts: that a record takes
/// `bytes_each`, or one line. If that proves wrong, or a piece fails, it reads all the pieces again in turn.
/// So `read` must give the same result when repeated, and threads change neither that result nor a message.
void read_records(Scanner &in, Index count, Index bytes_each, const char *stage, const ReadRecords &read);

}  // namespace ensmap

#include "io/saved/archive.hpp"

#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/parallel/loops.hpp"
#include "core/settings.hpp"
#include "io/text/byte_lanes.hpp"

namespace ensmap {
namespace {

constexpr Index archive_format_version = 2;
constexpr Index length_at = 16;
constexpr Index archive_header_size = 24;
constexpr Index archive_checksum_size = 4;

void require_little_endian() {
  if constexpr (std::endian::native != std::endian::little) {
    fail(ENSMAP_ERROR_UNSUPPORTED, "saved files are little-endian, and this processor is not.");
  }
}

/// The CRC-32 of some bytes, which is `before`, and then these. There must be some.
std::uint32_t extended_checksum(std::uint32_t before, std::string_view bytes) noexcept {
  return static_cast<std::uint32_t>(
      crc32_z(before, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size()));
}

std::uint32_t checksum(std::string_view bytes) {
  const Chunks blocks(length(bytes), 1 << 20);
  std::vector<std::uint32_t> sums(blocks.size());
  parallel_for(blocks, [&](const Chunk &block) {
    sums[block.number] = extended_checksum(0, bytes.substr(block.begin, block.end - block.begin));
  });
  uLong total = 0;
  for (Index k = 0; k < blocks.size(); ++k)
    total = crc32_combine(total, sums[k], blocks[k].end - blocks[k].begin);
  return static_cast<std::uint32_t>(total);
}

void check_signature(std::string_view start, const std::string &path) {
  if (start.starts_with(archive_signature)) return;
  const bool mangled = start.substr(0, archive_header_size).find("ENSMAP") != std::string_view::npos;
  fail(ENSMAP_ERROR_FORMAT, path, start.empty() ? " is empty, so it" : "", " is not a saved map or field",
       mangled ? ": it seems to have been copied as text, which damages it." : ".");
}

}  // namespace

void ArchiveWriter::save(const std::string &path, const std::function<void(ArchiveWriter &)> &describe) {
  require_little_endian();
  OutputFile file(path);
  ArchiveWriter counter;
  describe(counter);
  ArchiveWriter out;
  out.file_ = &file;
  out.put_bytes(archive_signature.data(), archive_signature.size());
  out(archive_format_version, counter.size_);
  describe(out);
  out.flush();
  out.put(out.checksum_);
  out.flush();
  file.commit();
}

void ArchiveWriter::backed_count(Index count) {
  put(count);
  constexpr std::array<char, 4096> zeros{};
  for (Index left = count / 8; left > 0; left -= length(zeros))
    put_bytes(zeros.data(), std::min(left, length(zeros)));
}

void ArchiveWriter::put_bytes(const void *data, std::size_t size) {
  constexpr std::size_t large = 1 << 16;
  size_ += static_cast<Index>(size);
  if (file_ == nullptr || size == 0) return;
  const std::string_view bytes(static_cast<const char *>(data), size);
  if (waiting_.size() + size > large) flush();
  if (size > large) {
    write(bytes);
  } else {
    waiting_ += bytes;
  }
}

void ArchiveWriter::flush() {
  write(waiting_);
  waiting_.clear();
}

/// A piece is summed while it is written, or with one thread just before, which brings it into the cache.
void ArchiveWriter::write(std::string_view bytes) {
  constexpr std::size_t piece_size = 1 << 19;
  for (std::size_t first = 0; first < bytes.size(); first += piece_size) {
    report_progress("saving", static_cast<double>(first) / static_cast<double>(bytes.size()));
    const std::string_view piece = bytes.substr(first, piece_size);
    parallel_for(2, piece.size() == piece_size ? 1 : 2, [&](Index task, Index end) {
      if (task == 0) checksum_ = extended_checksum(checksum_, piece);
      if (end == 2) *file_ << piece;
    });
  }
}

ArchiveReader::ArchiveReader(const std::string &path) {
  require_little_endian();
  // A large file of another kind is refused by its start.
  if (const auto start = read_start(path)) check_signature(*start, path);
  bytes_ = read_bytes(path);
  check_signature(bytes_, path);
  const Index content = length(bytes_) - archive_header_size - archive_checksum_size;
  if (content < 0) fail(ENSMAP_ERROR_FORMAT, path, " is cut short: it ends within its header.");
  if (const auto claimed = load_bytes<Index>(bytes_.data() + length_at); claimed != content) {
    fail(ENSMAP_ERROR_FORMAT, path, claimed > content ? " is cut short" : " is damaged",
         ": its header claims ", claimed, " bytes of content, but it holds ", content, ".");
  }
  const std::string_view summed = bytes_.view().substr(0, archive_header_size + content);
  if (checksum(summed) != load_bytes<std::uint32_t>(bytes_.data() + summed.size())) {
    fail(ENSMAP_ERROR_FORMAT, path, " is damaged: its checksum does not match its content.");
  }
  version_ = load_bytes<Index>(bytes_.data() + archive_signature.size());
  if (version_ < 1 || version_ > archive_format_version) {
    fail(ENSMAP_ERROR_UNSUPPORTED, path, " has format version ", version_,
         ", but this library reads versions 1 to ", archive_format_version, ". Use a later ensmap.");
  }
  rest_ = summed.substr(archive_header_size);
}

Index ArchiveReader::backed_count() {
  const auto count = next<Index>();
  if (const Index most = std::min(max_count, 8 * length(rest_) + 7); count < 0 || count > most)
    fail(ENSMAP_ERROR_FORMAT, "a count is ", count, ", but the rest of the file sets a limit of ", most, ".");
  rest_.remove_prefix(count / 8);
  return count;
}

Index ArchiveReader::list_length(Index item_size) {
  const auto count = next<Index>();
  if (count < 0 || count > length(rest_) / item_size) {
    fail(ENSMAP_ERROR_FORMAT, "a list claims ", count, " items, but only ", rest_.size(),
         " bytes are left, which sets a limit of ", length(rest_) / item_size, ".");
  }
  return count;
}

void ArchiveReader::take(void *to, std::size_t bytes) {
  if (bytes > rest_.size()) fail(ENSMAP_ERROR_FORMAT, "the content ends too soon.");
  if (bytes > 1 << 22) {
    parallel_for(static_cast<Index>(bytes), 1 << 21, [&](Index first, Index end) {
      rest_.copy(static_cast<char *>(to) + first, end - first, first);
    });
  } else if (bytes > 0) {
    std::memcpy(to, rest_.data(), bytes);
  }
  rest_.remove_prefix(bytes);
}

void ArchiveReader::check_finite(std::span<const double> numbers) {
  if (!std::ranges::all_of(numbers, [](double x) { return std::isfinite(x); })) {
    fail(ENSMAP_ERROR_FORMAT, "it holds a number that is not finite.");
  }
}

void ArchiveReader::get(bool &flag) {
  const auto byte = next<std::uint8_t>();
  require_sound(byte <= 1, "a flag");
  flag = byte == 1;
}

void require_sound(bool holds, const char *part) {
  if (!holds) fail(ENSMAP_ERROR_FORMAT, part, " does not fit the rest.");
}

}  // namespace ensmap

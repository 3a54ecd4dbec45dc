#include "io/archive.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "io/output_file.hpp"
#include "io/text_file.hpp"

namespace ensmap {
namespace {

constexpr Index archive_format_version = 1;
constexpr Index length_at = 16;
constexpr Index archive_header_size = 24;
constexpr Index archive_checksum_size = 4;

void require_little_endian() {
  if constexpr (std::endian::native != std::endian::little) {
    fail(ENSMAP_ERROR_UNSUPPORTED, "saved files are little-endian, and this processor is not.");
  }
}

template <class T>
T number_at(std::string_view bytes, Index at) noexcept {
  T number{};
  std::memcpy(&number, bytes.data() + at, sizeof(T));
  return number;
}

/// Table k holds the remainder of each byte followed by k zero bytes.
constexpr auto remainders = [] {
  std::array<std::array<std::uint32_t, 256>, 8> tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto &table : tables) {
      for (int bit = 0; bit < 8; ++bit)
        remainder = (remainder >> 1) ^ ((remainder & 1) != 0 ? 0xEDB88320 : 0);
      table[byte] = remainder;
    }
  }
  return tables;
}();

/// The CRC-32 of zlib and PNG, eight bytes at a time.
std::uint32_t checksum(std::string_view bytes) noexcept {
  std::uint32_t crc = 0xFFFFFFFF;
  for (; bytes.size() >= 8; bytes.remove_prefix(8)) {
    const std::uint64_t word = number_at<std::uint64_t>(bytes, 0) ^ crc;
    crc = 0;
#pragma GCC unroll 8
    for (int k = 0; k < 8; ++k) crc ^= remainders[7 - k][(word >> (8 * k)) & 0xFF];
  }
  for (const char byte : bytes)
    crc = (crc >> 8) ^ remainders[0][(crc ^ static_cast<unsigned char>(byte)) & 0xFF];
  return ~crc;
}

void check_signature(std::string_view start, const std::string &path) {
  if (start.starts_with(archive_signature)) return;
  const bool mangled = start.substr(0, archive_header_size).find("ENSMAP") != std::string_view::npos;
  fail(ENSMAP_ERROR_FORMAT, path, start.empty() ? " is empty, so it" : "", " is not a saved map or field",
       mangled ? ": it seems to have been copied as text, which damages it." : ".");
}

}  // namespace

ArchiveWriter::ArchiveWriter() : bytes_(archive_signature) {
  require_little_endian();
  (*this)(archive_format_version, Index{0});
}

void ArchiveWriter::backed_count(Index count) {
  put(count);
  bytes_.append(count / 8, '\0');
}

void ArchiveWriter::save(const std::string &path) {
  const Index content = length(bytes_) - archive_header_size;
  std::memcpy(&bytes_[length_at], &content, sizeof(content));
  put(checksum(bytes_));
  OutputFile file(path);
  file << bytes_;
  file.commit();
}

ArchiveReader::ArchiveReader(const std::string &path) {
  require_little_endian();
  // A large file of another kind is refused by its start. A pipe can be read only once.
  struct stat status = {};
  if (::stat(path.c_str(), &status) != 0 || !S_ISFIFO(status.st_mode))
    check_signature(read_bytes(path, archive_header_size), path);
  bytes_ = read_bytes(path);
  check_signature(bytes_, path);
  const Index content = length(bytes_) - archive_header_size - archive_checksum_size;
  if (content < 0) fail(ENSMAP_ERROR_FORMAT, path, " is cut short: it ends within its header.");
  if (const auto claimed = number_at<Index>(bytes_, length_at); claimed != content) {
    fail(ENSMAP_ERROR_FORMAT, path, claimed > content ? " is cut short" : " is damaged",
         ": its header claims ", claimed, " bytes of content, but it holds ", content, ".");
  }
  const std::string_view summed = std::string_view(bytes_).substr(0, archive_header_size + content);
  if (checksum(summed) != number_at<std::uint32_t>(bytes_, length(summed))) {
    fail(ENSMAP_ERROR_FORMAT, path, " is damaged: its checksum does not match its content.");
  }
  if (const auto version = number_at<Index>(bytes_, length(archive_signature));
      version != archive_format_version) {
    fail(ENSMAP_ERROR_UNSUPPORTED, path, " has format version ", version, ", but this library reads version ",
         archive_format_version, ". Use a later ensmap.");
  }
  rest_ = summed.substr(archive_header_size);
}

Index ArchiveReader::backed_count() {
  const auto count = next<Index>();
  require_sound(count >= 0 && count <= max_count && count / 8 <= length(rest_), "a count");
  rest_.remove_prefix(count / 8);
  return count;
}

Index ArchiveReader::list_length(Index item_size) {
  const auto count = next<Index>();
  if (count < 0 || count > length(rest_) / item_size) {
    fail(ENSMAP_ERROR_FORMAT, "a list claims ", count, " items, but only ", rest_.size(), " bytes are left.");
  }
  return count;
}

void ArchiveReader::take(void *to, std::size_t bytes) {
  if (bytes > rest_.size()) fail(ENSMAP_ERROR_FORMAT, "the content ends too soon.");
  if (bytes > 0) std::memcpy(to, rest_.data(), bytes);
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

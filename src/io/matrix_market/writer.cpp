#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "core/containers/hash_table.hpp"
#include "core/parallel/waves.hpp"
#include "io/matrix_market/matrix_market.hpp"

namespace ensmap {
namespace {

/// The four digits of each number below 10,000, the first in the lowest byte.
constexpr std::array<std::uint32_t, 10000> digit_groups = [] {
  std::array<std::uint32_t, 10000> groups{};
  for (std::uint32_t n = 0; n < groups.size(); ++n) {
    groups[n] = n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24;
  }
  return groups;
}();

/// The text of a positive number below `end`, held in a register.
class ShortNumber {
 public:
  static constexpr Index end = std::endian::native == std::endian::little ? 100'000'000 : 0;

  explicit ShortNumber(Index number) noexcept {
    const auto small = static_cast<std::uint32_t>(number);
    const std::uint64_t digits = digit_groups[small / 10000] | std::uint64_t{digit_groups[small % 10000]}
                                                                   << 32;
    const int zero_bits = __builtin_ctzll(digits) & 56;
    letters_ = (digits | 0x3030303030303030U) >> zero_bits;
    size_ = 8 - zero_bits / 8;
    unit_ = std::uint64_t{1} << (56 - zero_bits);
  }

  /// Adds 1 to a number that does not end in 9.
  void step() noexcept { letters_ += unit_; }
  /// Writes the number and a blank, and returns the place after them.
  char *put(char *place) const noexcept {
    std::memcpy(place, &letters_, sizeof letters_);
    place[size_] = ' ';
    return place + size_ + 1;
  }

 private:
  std::uint64_t letters_;
  std::uint64_t unit_;
  Index size_;
};

/// ShortNumber::put() for any positive index.
[[gnu::always_inline]] inline char *put_index(char *place, Index index) noexcept {
  if (index < ShortNumber::end) [[likely]]
    return ShortNumber(index).put(place);
  place = std::to_chars(place, place + 20, index).ptr;
  *place = ' ';
  return place + 1;
}

/// Writes rows from `row` on, while each copies a parameter, and returns the first that is left.
Index put_copying_rows(char *&text, const Id *source, Index row, Index end) noexcept {
  char *place = text;
  end = std::min(end, ShortNumber::end - 1);
  const auto copies = [&] { return source[row] >= 0 && source[row] < ShortNumber::end - 1; };
  while (row < end && copies()) {
    ShortNumber number(row + 1);
    for (const Index last = std::min(end, (row + 1) / 10 * 10 + 9); row < last && copies();
         ++row, number.step()) {
      place = ShortNumber(source[row] + 1).put(number.put(place));
      std::memcpy(place, "1\n", 2);  // NOLINT(bugprone-not-null-terminated-result)
      place += 2;
    }
  }
  text = place;
  return row;
}

/// The text of a piece of a file. A map has tens of millions of lines, but few distinct values.
class alignas(64) LineBuffer {
 public:
  /// Empties the buffer, and returns where to put up to so many lines.
  char *start(Index lines) {
    constexpr Index longest_line = 64;
    if (length(bytes_) < lines * longest_line) bytes_ = Array<char>(2 * lines * longest_line);
    return bytes_.data();
  }
  void finish(const char *end) noexcept { text_ = {bytes_.data(), end}; }
  [[nodiscard]] std::string_view text() const noexcept { return text_; }

  /// Writes a value and the end of its line, and returns the place after them.
  [[gnu::always_inline]] char *put_value(char *place, double value) noexcept {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    ValueText &known = recent_[hash_in(0, bits) >> 56];
    if (known.bits != bits) {
      char *end = std::to_chars(known.text.begin(), known.text.end() - 1, value).ptr;
      *end = '\n';
      known.size = end + 1 - known.text.data();
      known.bits = bits;
    }
    const Index size = known.size;
    std::memcpy(place, known.text.data(), known.text.size());
    return place + size;
  }

 private:
  struct ValueText {
    std::uint64_t bits = 0;
    Index size = 2;
    std::array<char, 32> text = {'0', '\n'};
  };

  Array<char> bytes_;
  std::string_view text_;
  std::array<ValueText, 256> recent_{};
};

/// Calls format(buffer, first, end) for runs of the items, and writes the text in order.
template <class Format>
void write_lines(OutputFile &file, Index count, Index lines, const Format &format) {
  constexpr Index lines_in_piece = 16384;
  const Index piece = std::max<Index>(1, lines_in_piece * count / std::max(lines, count + 1));
  Waves<LineBuffer>(Chunks(count, piece)).run("writing", format, [&](const LineBuffer &buffer) {
    file << buffer.text();
  });
}

void write_array_header(OutputFile &file, Index rows, Index columns) {
  file << "%%MatrixMarket matrix array real general\n" << rows << ' ' << columns << '\n';
}

/// An array whose entries, column after column, are entry(0), entry(1), ...
template <class EntryAt>
void write_array(OutputFile &file, Index rows, Index columns, const EntryAt &entry) {
  write_array_header(file, rows, columns);
  write_lines(file, rows * columns, rows * columns, [&](LineBuffer &buffer, Index first, Index end) {
    char *place = buffer.start(end - first);
    for (Index k = first; k < end; ++k) place = buffer.put_value(place, entry(k));
    buffer.finish(place);
  });
}

}  // namespace

void write_matrix_market(OutputFile &file, const SparseMap &map) {
  const Index entries = map.entries();
  file << "%%MatrixMarket matrix coordinate real general\n"
       << map.rows() << ' ' << map.columns() << ' ' << entries << '\n';
  write_lines(file, map.rows(), entries, [&](LineBuffer &buffer, Index first, Index end) {
    Index lines = 0;
    if (map.combinations.rows() == 0) {
      lines = end - first;
    } else {
      for (Index row = first; row < end; ++row) lines += map.row_length(row);
    }
    char *place = buffer.start(lines);
    for (Index row = first; row < end; ++row) {
      if (map.weight.empty()) row = put_copying_rows(place, map.source.data(), row, end);
      if (row == end) break;
      map.for_each_entry(
          row, [&](Id column, double value) __attribute__((always_inline)) {
            place = buffer.put_value(put_index(put_index(place, row + 1), column + 1), value);
          });
    }
    buffer.finish(place);
  });
}

void write_matrix_market_offset(OutputFile &file, const SparseMap &map) {
  if (map.constants.empty()) {
    write_array_header(file, map.rows(), 1);
    std::string zeros;
    while (length(zeros) < std::min<Index>(2 * map.rows(), 1 << 14)) zeros += "0\n";
    for (Index left = 2 * map.rows(); left > 0; left -= length(zeros))
      file << std::string_view(zeros).substr(0, left);
  } else {
    write_array(file, map.rows(), 1, [&](Index row) { return map.offset(row) + 0.0; });  // Never -0.
  }
}

void write_matrix_market(OutputFile &file, std::span<const double> values, Index columns) {
  const Index rows = length(values) / columns;
  write_array(file, rows, columns,
              [&](Index k) { return values[columns == 1 ? k : k % rows * columns + k / rows]; });
}

}  // namespace ensmap

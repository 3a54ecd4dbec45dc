#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "core/parallel.hpp"
#include "core/settings.hpp"
#include "io/matrix_market.hpp"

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

/// Formats the lines of a piece of a file. A map has tens of millions, with few distinct values.
class alignas(64) LineBuffer {
 public:
  void clear() noexcept { size_ = 0; }
  [[nodiscard]] std::string_view text() const noexcept { return {bytes_.data(), size_}; }

  void add_entry(Index row, Index column, double value) {
    finish(put_real(put_index(put_index(room(), row + 1), column + 1), value));
  }
  void add_value(double value) { finish(put_real(room(), value)); }

 private:
  struct Spelling {
    std::uint64_t bits = 0;
    std::array<char, 31> text = {'0'};
    std::uint8_t size = 1;
  };

  char *room() {
    constexpr std::size_t longest_line = 96;
    if (bytes_.size() - size_ < longest_line) bytes_.resize(2 * bytes_.size() + 65536);
    return bytes_.data() + size_;
  }
  void finish(char *end) noexcept {
    *end = '\n';
    size_ = end + 1 - bytes_.data();
  }

  /// A positive index and a blank.
  static char *put_index(char *place, Index index) noexcept {
    if (index >= 100'000'000 || std::endian::native != std::endian::little) {
      place = std::to_chars(place, place + 20, index).ptr;
    } else {
      const auto small = static_cast<std::uint32_t>(index);
      const std::uint64_t digits = digit_groups[small / 10000] | std::uint64_t{digit_groups[small % 10000]}
                                                                     << 32;
      const int zeros = std::countr_zero(digits) / 8;
      const std::uint64_t letters = (digits | 0x3030303030303030U) >> (8 * zeros);
      std::memcpy(place, &letters, sizeof letters);
      place += 8 - zeros;
    }
    *place = ' ';
    return place + 1;
  }

  char *put_real(char *place, double value) noexcept {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    Spelling &known = recent_[bits * 0x9E3779B97F4A7C15U >> 56];
    if (known.bits != bits) {
      known.bits = bits;
      known.size = static_cast<std::uint8_t>(std::to_chars(known.text.begin(), known.text.end(), value).ptr -
                                             known.text.data());
    }
    std::memcpy(place, known.text.data(), known.text.size());
    return place + known.size;
  }

  Array<char> bytes_;
  std::size_t size_ = 0;
  std::array<Spelling, 256> recent_{};
};

/// Calls format(buffer, item) for each item and writes the text in order. With several threads, one writes a
/// batch of pieces while the others format the next.
template <class Format>
void write_lines(OutputFile &file, Index count, Index lines, const Format &format) {
  constexpr Index lines_in_piece = 32768;
  const Index piece = std::max<Index>(1, lines_in_piece * count / std::max(lines, count + 1));
  const Index batch = settings().threads == 1 ? 1 : 4 * std::min(settings().threads, 4);
  std::vector<LineBuffer> filling(batch);
  std::vector<LineBuffer> ready(batch);
  for (Index first = 0; first < count + batch * piece; first += batch * piece) {
    report_progress("writing", std::min(1.0, static_cast<double>(first) / static_cast<double>(count + 1)));
    parallel_for(batch + 1, 1, [&](Index task, Index /*end*/) {
      if (task == 0) {
        for (const LineBuffer &buffer : ready) file << buffer.text();
        return;
      }
      LineBuffer &buffer = filling[task - 1];
      buffer.clear();
      const Index end = std::min(count, first + task * piece);
      for (Index item = first + (task - 1) * piece; item < end; ++item) format(buffer, item);
    });
    std::swap(filling, ready);
  }
}

void write_array_header(OutputFile &file, Index rows, Index columns) {
  file << "%%MatrixMarket matrix array real general\n" << rows << ' ' << columns << '\n';
}

}  // namespace

void write_matrix_market(OutputFile &file, const SparseMap &map) {
  const Index entries = map.entries();
  file << "%%MatrixMarket matrix coordinate real general\n"
       << map.rows() << ' ' << map.columns() << ' ' << entries << '\n';
  write_lines(file, map.rows(), entries, [&](LineBuffer &buffer, Index row) {
    map.for_each_entry(row, [&](Id column, double value) { buffer.add_entry(row, column, value); });
  });
}

void write_matrix_market_offset(OutputFile &file, const SparseMap &map) {
  write_array_header(file, map.rows(), 1);
  write_lines(file, map.rows(), map.rows(),
              [&](LineBuffer &buffer, Index row) { buffer.add_value(map.offset(row) + 0.0); });
}

void write_matrix_market(OutputFile &file, std::span<const double> values, Index columns) {
  const Index rows = length(values) / columns;
  write_array_header(file, rows, columns);
  write_lines(file, length(values), length(values),
              [&](LineBuffer &buffer, Index k) { buffer.add_value(values[k % rows * columns + k / rows]); });
}

}  // namespace ensmap

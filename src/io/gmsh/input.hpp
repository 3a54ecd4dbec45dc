#pragma once
#include <cmath>

#include "io/text/byte_lanes.hpp"
#include "io/text/records.hpp"

namespace ensmap {

/// The numbers of a section of a Gmsh file, from text or from bytes.
class GmshInput {
 public:
  GmshInput(std::string_view content, std::string_view name) : text(content, name) {}

  Scanner text;
  bool binary = false;  ///< Whether the section being read is.
  bool swapped = false;
  Index size_width = 8;

  Index integer(const char *what) { return binary ? raw<std::int32_t>(what) : text.integer(what); }
  /// What version 4 stores as size_t; `size_width` is 4 for version 2.
  Index size(const char *what) {
    if (!binary) return text.integer(what);
    return size_width == 8 ? raw<std::int64_t>(what) : raw<std::uint32_t>(what);
  }
  /// size() for each value.
  void sizes(std::span<Index> values, const char *what) {
    if (!binary) {
      text.integers(values, what);
    } else if (swapped || length(values) * size_width > length(text.rest())) {
      for (Index &value : values) value = size(what);
    } else {
      const char *next = text.rest().data();
      text.seek(text.position() + values.size() * size_width);
      const Index width = size_width;
      for (Index &value : values) {
        value = width == 8 ? load_bytes<Index>(next) : load_bytes<std::uint32_t>(next);
        next += width;
      }
    }
  }
  int entity_dimension() {
    const Index dimension = integer("the dimension of an entity");
    if (dimension < 0 || dimension > 3)
      fail("an entity has dimension ", dimension, ", but 0 to 3 are allowed.");
    return static_cast<int>(dimension);
  }
  double real(const char *what) {
    if (!binary) return text.real(what);
    const auto value = raw<double>(what);
    if (!std::isfinite(value)) fail("expected ", what, ", but found ", value, ".");
    return value;
  }
  /// A count of items of at least so many numbers each, for which the rest of the file has room.
  Index checked(Index count, Index numbers_each, const char *things) const {
    if (const auto complaint = text.lack_of_room(count, numbers_each * (binary ? 4 : 2), things))
      fail(*complaint);
    return count;
  }
  Index count(Index numbers_each, const char *things) {
    return checked(size("a count"), numbers_each, things);
  }

  /// As read_records(), with read(input, piece). `bytes_each` is for binary data; text has a line for
  /// each.
  template <class Read>
  void records(Index count, Index bytes_each, const char *stage, const Read &read) {
    read_records(text, count, binary ? bytes_each : one_line_each, stage,
                 [&](Scanner &place, const Chunk &piece) {
                   GmshInput own = *this;
                   own.text = place;
                   read(own, piece);
                   place = own.text;
                 });
  }

  /// Binary data starts on the next line.
  void begin_data(bool is_binary) {
    binary = is_binary;
    if (binary) text.line();
  }

  template <class... Parts>
  [[noreturn]] void fail(const Parts &...parts) const {
    fail_as(ENSMAP_ERROR_FORMAT, cat(parts...));
  }
  [[noreturn]] void fail_as(ensmap_status status, const std::string &message) const {
    if (!binary) text.fail_as(status, message);
    ensmap::fail(status, text.name(), ", byte ", text.position(), ": ", message);
  }

 private:
  template <class Number>
  Number raw(const char *what) {
    if (text.rest().size() < sizeof(Number))
      fail("expected ", what, ", but the file ends. It may be cut short.");
    auto bytes = load_bytes<std::array<char, sizeof(Number)>>(text.rest().data());
    text.seek(text.position() + bytes.size());
    if (swapped) std::ranges::reverse(bytes);
    return std::bit_cast<Number>(bytes);
  }
};

}  // namespace ensmap

#pragma once
#include <cstring>
#include <functional>
#include <optional>
#include <span>

#include "core/error.hpp"
#include "io/text/input_file.hpp"
#include "io/text/output_file.hpp"

namespace ensmap {

// The container of a saved map or field: a signature, the format's version, the length of the content, the
// content, and the CRC-32 of all that. The content is little-endian numbers and lists, each after its length.
//
// The writer and the reader take the same calls, so that one function describes a record for both.

inline constexpr std::string_view archive_signature =
    "\x89"
    "ENSMAP\n";

template <class T>
concept Scalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

class ArchiveWriter {
 public:
  /// Writes an archive whole or not at all. `describe` is called twice: to find the length, then to write.
  static void save(const std::string &path, const std::function<void(ArchiveWriter &)> &describe);

  template <class... Items>
  void operator()(const Items &...items) {
    (put(items), ...);
  }
  /// A list of records, each of which transfer(*this, record) describes.
  template <class List, class Transfer>
  void records(const List &list, const Transfer &transfer) {
    put(length(list));
    for (const auto &record : list) transfer(*this, record);
  }
  /// A record that may be absent.
  template <class T, class Transfer>
  void maybe(const std::optional<T> &record, const Transfer &transfer) {
    put(record.has_value());
    if (record) transfer(*this, *record);
  }
  /// A number of things that take no room in the file. A bit for each lets a reader trust it.
  void backed_count(Index count);

 private:
  ArchiveWriter() = default;
  void put_bytes(const void *data, std::size_t size);
  void flush();
  void write(std::string_view bytes);

  template <Scalar T>
  void put(const T &number) {
    put_bytes(&number, sizeof(T));
  }
  template <class T, std::size_t N>
  void put(const std::array<T, N> &items) {
    for (const T &item : items) put(item);
  }
  template <class List, class T = typename List::value_type>
  void put(const List &list) {
    put(length(list));
    if constexpr (Scalar<T>) {
      put_bytes(list.data(), list.size() * sizeof(T));
    } else {
      for (const T &item : list) put(item);
    }
  }

  OutputFile *file_ = nullptr;  ///< Null while the length is being found.
  Index size_ = 0;
  std::uint32_t checksum_ = 0;
  std::string waiting_;
};

/// Every real that it reads is finite, and no list is longer than the rest of the file could hold.
class ArchiveReader {
 public:
  /// Reads a file, and checks its signature, version, length and checksum.
  explicit ArchiveReader(const std::string &path);

  template <class... Items>
  void operator()(Items &...items) {
    (get(items), ...);
  }
  template <class T>
  [[nodiscard]] T next() {
    T item{};
    get(item);
    return item;
  }
  template <class List, class Transfer>
  void records(List &list, const Transfer &transfer) {
    for (Index left = list_length(1); left > 0; --left) transfer(*this, list.emplace_back());
  }
  template <class T, class Transfer>
  void maybe(std::optional<T> &record, const Transfer &transfer) {
    if (next<bool>()) transfer(*this, record.emplace());
  }
  [[nodiscard]] Index backed_count();

  [[nodiscard]] Index version() const noexcept { return version_; }
  [[nodiscard]] bool at_end() const noexcept { return rest_.empty(); }

 private:
  /// The length of a list whose items each take at least so many bytes.
  [[nodiscard]] Index list_length(Index item_size);
  void take(void *to, std::size_t bytes);
  static void check_finite(std::span<const double> numbers);

  void get(bool &flag);
  template <Scalar T>
  void get(T &number) {
    take(&number, sizeof(T));
    if constexpr (std::is_same_v<T, double>) check_finite({&number, 1});
  }
  template <class T, std::size_t N>
  void get(std::array<T, N> &items) {
    for (T &item : items) get(item);
  }
  template <class List, class T = typename List::value_type>
  void get(List &list) {
    if constexpr (Scalar<T>) {
      list.resize(list_length(sizeof(T)));
      take(list.data(), list.size() * sizeof(T));
      if constexpr (std::is_same_v<T, double>) check_finite(list);
    } else {
      list.clear();
      records(list, [](ArchiveReader &in, T &item) { in.get(item); });
    }
  }

  Bytes bytes_;
  std::string_view rest_;
  Index version_ = 0;
};

/// Fails with ENSMAP_ERROR_FORMAT, saying that this part of a saved file is wrong, unless it holds.
void require_sound(bool holds, const char *part);

/// Whether every index is from `low` to `end` - 1.
template <class List>
[[nodiscard]] bool all_between(const List &indices, Index low, Index end) noexcept {
  for (const Index index : indices) {
    if (index < low || index >= end) return false;
  }
  return true;
}

}  // namespace ensmap

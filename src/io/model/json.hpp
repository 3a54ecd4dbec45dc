#pragma once
#include <initializer_list>
#include <optional>

#include "core/containers/array.hpp"
#include "core/error.hpp"

namespace ensmap {

class Json;

/// A JSON text held as one flat list of values, nine bytes for each, so that a mesh of millions of numbers
/// needs no tree. Comments and Fortran's ways of writing numbers are allowed.
class JsonDocument {
 public:
  /// `text` comes from decode_text(); `name` is for messages.
  JsonDocument(std::string_view text, std::string name);
  JsonDocument(const JsonDocument &) = delete;
  JsonDocument &operator=(const JsonDocument &) = delete;

  [[nodiscard]] Json root() const noexcept;
  [[nodiscard]] const std::string &name() const noexcept { return name_; }

 private:
  friend class Json;
  friend class JsonRecorder;
  friend class JsonRows;
  enum class Kind : std::uint8_t { null, boolean, number, text, list, object };

  /// The place after a value and all that it holds. An object holds key, value, key, value.
  [[nodiscard]] Index after(Index place) const noexcept {
    return kinds_[place] >= Kind::list ? static_cast<Index>(values_[place]) : place + 1;
  }

  std::string name_;
  Array<Kind> kinds_;
  Array<double> values_;  ///< A number, the number of a text, or the place after a list or object.
  std::string texts_;
  std::vector<std::size_t> text_starts_;
};

/// A value in a document. Asking for what it is not fails with its path, in which lists count from 1.
class Json {
 public:
  Json(const JsonDocument &document, Index place) noexcept : document_(&document), place_(place) {}

  [[nodiscard]] const JsonDocument &document() const noexcept { return *document_; }
  [[nodiscard]] bool is_number() const noexcept { return kind() == Kind::number; }
  [[nodiscard]] bool is_text() const noexcept { return kind() == Kind::text; }
  [[nodiscard]] bool is_list() const noexcept { return kind() == Kind::list; }
  [[nodiscard]] bool is_object() const noexcept { return kind() == Kind::object; }

  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] Index integer(Index least, Index most) const;
  /// One of `count` things, such as "element", which the file counts from 1; the result counts from 0.
  [[nodiscard]] Id index(Index count, const char *thing) const;
  [[nodiscard]] std::string_view text() const;
  /// Which of the words the text is, in any letter case.
  [[nodiscard]] int choice(std::initializer_list<std::string_view> words) const;

  /// A list is a range of values.
  class Iterator;
  [[nodiscard]] Iterator begin() const;
  [[nodiscard]] Iterator end() const noexcept;
  /// Of a list; counted on each call.
  [[nodiscard]] Index size() const;
  /// Fails unless the list has so many items. `things` is a plural, such as "coordinates".
  void require_size(Index expected, std::string_view things) const;
  [[nodiscard]] std::vector<double> numbers() const;
  /// The same without a copy, for a list that must have so many.
  [[nodiscard]] std::span<const double> numbers(Index expected, std::string_view things) const {
    const Kind *kinds = document_->kinds_.data() + place_;
    bool plain = is_list() && next().place_ == place_ + 1 + expected;
    for (Index k = 1; plain && k <= expected; ++k) plain = kinds[k] == Kind::number;
    if (!plain) refuse_numbers(expected, things);
    return std::span(document_->values_).subspan(place_ + 1, expected);
  }
  /// The most lists of so many numbers that this value could hold. Unlike size(), it takes no time.
  [[nodiscard]] Index most_rows(Index width) const noexcept { return (next().place_ - place_) / (width + 1); }
  [[nodiscard]] std::vector<Id> indices(Index count, const char *thing) const;

  /// Fails if the object has any other key, suggesting the nearest, or has one twice.
  void allow_keys(std::initializer_list<std::string_view> keys) const;
  /// Fails if the object has more than one of the keys, or if one is `required` and it has none.
  void require_one_of(std::initializer_list<std::string_view> keys, bool required) const;
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  [[nodiscard]] Json at(std::string_view key) const;
  [[nodiscard]] std::vector<std::pair<std::string_view, Json>> members() const;

  /// Fails with "FILE: PATH: " and the parts.
  template <class... Parts>
  [[noreturn]] void fail(const Parts &...parts) const {
    fail_as(ENSMAP_ERROR_FORMAT, cat(parts...));
  }
  [[noreturn]] void fail_as(ensmap_status status, std::string_view message) const;
  [[noreturn]] void fail_expecting(std::string_view what) const;
  /// Calls a function that knows nothing of the file, and adds this value's path to its failure.
  template <class Function>
  decltype(auto) with_path(const Function &function) const {
    try {
      return function();
    } catch (const Error &error) {
      fail_as(error.status(), error.what());
    }
  }

 private:
  using Kind = JsonDocument::Kind;
  [[nodiscard]] Kind kind() const noexcept { return document_->kinds_[place_]; }
  [[nodiscard]] Json next() const noexcept { return {*document_, document_->after(place_)}; }
  [[nodiscard]] std::string path() const;
  [[noreturn]] void refuse_numbers(Index expected, std::string_view things) const;
  /// Calls visit(key, value) for each member of an object.
  template <class Visit>
  void for_each_member(const Visit &visit) const;

  const JsonDocument *document_;
  Index place_;
};

class Json::Iterator {
 public:
  explicit Iterator(Json item) noexcept : item_(item) {}
  Json operator*() const noexcept { return item_; }
  void operator++() noexcept { item_ = item_.next(); }
  bool operator==(const Iterator &other) const noexcept { return item_.place_ == other.item_.place_; }

 private:
  Json item_;
};

inline Json JsonDocument::root() const noexcept { return {*this, 0}; }
inline Json::Iterator Json::end() const noexcept { return Iterator(next()); }

}  // namespace ensmap

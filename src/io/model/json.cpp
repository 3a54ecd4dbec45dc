#include "io/model/json.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

using Words = std::initializer_list<std::string_view>;

std::string listed(Words words, const char *last_joint) {
  std::string text;
  for (const std::string_view &word : words) {
    text += cat(text.empty() ? "" : &word + 1 == words.end() ? last_joint : ", ", '"', word, '"');
  }
  return text;
}

std::string suggestion(std::string_view word, Words words) {
  return cat(" Did you mean \"", nearest_word(word, std::vector<std::string>(words.begin(), words.end())),
             "\"?");
}

}  // namespace

template <class Visit>
void Json::for_each_member(const Visit &visit) const {
  if (!is_object()) fail_expecting("an object, {...}");
  for (Json key(*document_, place_ + 1); key.place_ != next().place_; key = key.next().next()) {
    visit(key.text(), key.next());
  }
}

bool Json::boolean() const {
  if (kind() != Kind::boolean) fail_expecting("true or false");
  return document_->values_[place_] != 0;
}

double Json::number() const {
  if (!is_number()) fail_expecting("a number");
  return document_->values_[place_];
}

Index Json::integer(Index least, Index most) const {
  const double value = is_number() ? number() : NAN;
  if (!(value >= static_cast<double>(least) && value <= static_cast<double>(most)) ||
      value != std::floor(value)) {
    if (value > static_cast<double>(most) && most >= max_degree)
      fail_as(ENSMAP_ERROR_LIMIT, cat("expected a whole number from ", least, " to the limit of ", most,
                                      ", but found ", exact(value), "."));
    fail_expecting(cat("a whole number from ", least, " to ", most));
  }
  return static_cast<Index>(value);
}

Id Json::index(Index count, const char *thing) const {
  const double value = is_number() ? number() : NAN;
  if (value >= 1 && value <= static_cast<double>(count) && value == static_cast<Id>(value)) {
    return static_cast<Id>(value) - 1;
  }
  if (value != std::floor(value)) fail_expecting(cat("the number of one ", thing));
  fail_as(ENSMAP_ERROR_INDEX, cat("there is no ", thing, " ", exact(value), ": the numbers run from 1 to ",
                                  count, ".", value == 0 ? " A model file counts from 1." : ""));
}

std::string_view Json::text() const {
  if (!is_text()) fail_expecting("text in quotation marks");
  const std::size_t *start = &document_->text_starts_[static_cast<std::size_t>(document_->values_[place_])];
  return std::string_view(document_->texts_).substr(start[0], start[1] - start[0]);
}

int Json::choice(Words words) const {
  if (!is_text()) fail_expecting(listed(words, " or "));
  const auto *found = std::ranges::find(words, lowered(trimmed(text())));
  if (found == words.end()) {
    fail("expected ", listed(words, " or "), ", but found ", excerpt(text()), ".", suggestion(text(), words));
  }
  return static_cast<int>(found - words.begin());
}

Json::Iterator Json::begin() const {
  if (!is_list()) fail_expecting("a list, [...]");
  return Iterator({*document_, place_ + 1});
}

Index Json::size() const {
  Index count = 0;
  for (Iterator item = begin(); item != end(); ++item) ++count;
  return count;
}

void Json::require_size(Index expected, std::string_view things) const {
  if (size() == expected) return;
  fail_as(ENSMAP_ERROR_SIZE,
          cat("the number of ", things, " must be ", expected, ", but the list has ", size(), "."));
}

std::vector<double> Json::numbers() const {
  std::vector<double> result;
  for (const Json item : *this) result.push_back(item.number());
  return result;
}

void Json::refuse_numbers(Index expected, std::string_view things) const {
  require_size(expected, things);
  static_cast<void>(numbers());
  fail_expecting("a list of numbers");
}

std::vector<Id> Json::indices(Index count, const char *thing) const {
  std::vector<Id> result;
  for (const Json item : *this) result.push_back(item.index(count, thing));
  return result;
}

void Json::allow_keys(Words keys) const {
  std::uint64_t seen = 0;
  for_each_member([&](std::string_view key, Json /*value*/) {
    const auto *found = std::ranges::find(keys, key);
    if (found == keys.end()) {
      fail("unknown key ", excerpt(key), ".", suggestion(key, keys), " The keys here are ",
           listed(keys, " and "), ".");
    }
    const std::uint64_t bit = std::uint64_t{1} << (found - keys.begin());
    if ((seen & bit) != 0) fail("the key ", excerpt(key), " is given twice.");
    seen |= bit;
  });
}

void Json::require_one_of(Words keys, bool required) const {
  const auto present =
      std::ranges::count_if(keys, [&](std::string_view key) { return find(key).has_value(); });
  if (present > 1) fail("give only one of ", listed(keys, " and "), ".");
  if (present == 0 && required) fail("one of ", listed(keys, " and "), " is needed.");
}

std::optional<Json> Json::find(std::string_view key) const {
  std::optional<Json> found;
  for_each_member([&](std::string_view name, Json value) {
    if (name == key) found = value;
  });
  return found;
}

Json Json::at(std::string_view key) const {
  const std::optional<Json> found = find(key);
  if (!found) fail("the key \"", key, "\" is missing.");
  return *found;
}

std::vector<std::pair<std::string_view, Json>> Json::members() const {
  std::vector<std::pair<std::string_view, Json>> result;
  for_each_member([&](std::string_view key, Json value) { result.emplace_back(key, value); });
  return result;
}

std::string Json::path() const {
  std::string result;
  for (Json outer = document_->root(); outer.place_ != place_;) {
    Json inner(*document_, outer.place_ + 1);
    Json previous = inner;
    Index position = 1;
    for (; inner.next().place_ <= place_; ++position) previous = std::exchange(inner, inner.next());
    result += outer.is_list() ? cat('[', position, ']') : cat(result.empty() ? "" : ".", previous.text());
    outer = inner;
  }
  return result;
}

void Json::fail_as(ensmap_status status, std::string_view message) const {
  ensmap::fail(status, document_->name_, ": ", path(), place_ == 0 ? "" : ": ", message);
}

void Json::fail_expecting(std::string_view what) const {
  std::string found;
  switch (kind()) {
    case Kind::null: found = "null"; break;
    case Kind::boolean: found = boolean() ? "true" : "false"; break;
    case Kind::number: found = exact(number()); break;
    case Kind::text: found = cat("the text ", excerpt(text())); break;
    case Kind::list: found = "a list"; break;
    case Kind::object: found = "an object"; break;
  }
  fail("expected ", what, ", but found ", found, ".");
}

}  // namespace ensmap

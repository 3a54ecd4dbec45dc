// The only file of the library that sees nlohmann-json. Numbers are nearly all of a large model, and our
// scanner reads them several times as fast. So one pass records the values, and leaves an outline of the text
// in which each list of numbers has shrunk to "0". The parser checks the grammar of that outline and decodes
// its strings.
#include <nlohmann/json.hpp>

#include "core/settings.hpp"
#include "io/model/json_rows.hpp"
#include "io/text/limits.hpp"
#include "io/text/scanner.hpp"

namespace ensmap {
namespace {

/// What nlohmann-json finds in a text: its strings and keys one after another, or its first fault.
struct JsonStrings {
  bool parse(std::string_view text) {
    return nlohmann::json::sax_parse(text, this, nlohmann::json::input_format_t::json, true, true);
  }
  bool string(const std::string &text) {
    texts += text;
    starts.push_back(texts.size());
    return true;
  }
  bool key(const std::string &text) { return string(text); }
  bool parse_error(std::size_t position, const std::string & /*token*/, const std::exception &error) {
    read_to = position;
    fault = error.what();
    return false;
  }
  static bool null() { return true; }
  static bool boolean(bool /*value*/) { return true; }
  static bool number_integer(std::int64_t /*value*/) { return true; }
  static bool number_unsigned(std::uint64_t /*value*/) { return true; }
  static bool number_float(double /*value*/, const std::string & /*text*/) { return true; }
  static bool binary(const nlohmann::json::binary_t & /*bytes*/) { return false; }
  static bool start_object(std::size_t /*size*/) { return true; }
  static bool start_array(std::size_t /*size*/) { return true; }
  static bool end_object() { return true; }
  static bool end_array() { return true; }

  std::string texts;
  std::vector<std::size_t> starts = {0};
  std::string fault;
  std::size_t read_to = 0;
};

/// The length of the string or comment that starts the text, or 1.
std::size_t json_token_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("/*")) return std::min(text.find("*/", 2), text.size() - 2) + 2;
  if (text[0] != '"') return 1;
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
  return std::min(end + 1, text.size());
}

/// The text with numbers such as 1.0D+00, 2. and .5 written as JSON wants them.
std::string with_json_numbers(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    std::size_t size = std::min(text.find_first_not_of("0123456789+-.eEdD"), text.size());
    double number = 0;
    const bool is_number = size > 0 && scan_json_number(text.substr(0, size), number) == size;
    if (size == 0) size = json_token_length(text);
    result += is_number ? exact(number) : std::string(text.substr(0, size));
    text.remove_prefix(size);
  }
  return result;
}

/// Fails with what nlohmann-json says of the whole text, without its prefix and its copy of the input.
[[noreturn]] void refuse_json(std::string_view original, std::string_view name) {
  const std::string text = with_json_numbers(original);
  JsonStrings found;
  found.parse(text);
  std::string &fault = found.fault;
  const std::size_t dash = fault.find(" - ");
  fault.erase(0, dash != std::string::npos ? dash + 3 : fault.find("] ") + 2);
  fault.resize(
      std::min<std::size_t>({fault.find("; last read"), fault.find(" parsing '"), 200, fault.size()}));
  const std::string_view before = std::string_view(text).substr(0, found.read_to);
  const std::string_view near =
      trimmed(before.substr(before.size() - std::min<std::size_t>(before.size(), 30)));
  Scanner place(text, name);
  place.seek(std::max<std::size_t>(before.size(), 1) - 1);
  place.fail("this is not valid JSON: ", fault, ", at the end of ",
             excerpt(trimmed(near.substr(near.rfind('\n') + 1))), ".");
}

}  // namespace

/// Records the values of a text, whose grammar is sound exactly if that of the outline is.
class JsonRecorder {
 public:
  explicit JsonRecorder(JsonDocument &document) noexcept : document_(document) {}

  /// Returns the outline; an empty one at a token that JSON cannot have.
  std::string record(std::string_view text) {
    for (Scanner in(text, ""); !in.at_end();) {
      const std::size_t size = record_token(in.rest());
      if (size == 0) return "";
      in.seek(in.position() + size);
    }
    return std::move(outline_);
  }

 private:
  using Kind = JsonDocument::Kind;
  struct Container {
    Index place;
    const char *start;
    bool is_list;
    bool in_bulk;  ///< Whether JsonRows is worth trying on its items.
  };

  /// Returns the length of what it has read from the start of the text.
  std::size_t record_token(std::string_view text) {
    switch (text[0]) {
      case '[':
      case '{': return open(text);
      case ']':
      case '}': return close(text[0]);
      case ',':
      case ':': outline_ += text[0]; return 1;
      case '/':  // A comment, with the end of its line.
        if (text.starts_with("//")) return keep(text.substr(0, json_token_length(text) + 1));
        return text.starts_with("/*") ? keep(text.substr(0, json_token_length(text))) : 0;
      case '"': add(Kind::text, strings_++); return keep(text.substr(0, json_token_length(text)));
      case 'n': add(Kind::null, 0); return keep(text.substr(0, 4));
      case 't': add(Kind::boolean, 1); return keep(text.substr(0, 4));
      case 'f': add(Kind::boolean, 0); return keep(text.substr(0, 5));
      default: outline_zero(); return record_numbers(text);
    }
  }

  /// Records a number, and in a list those that follow it.
  std::size_t record_numbers(std::string_view text) {
    std::size_t end = 0;
    for (std::size_t at = 0;;) {
      double value = 0;
      const std::size_t size = scan_json_number({text.data() + at, text.size() - at}, value);
      if (size == 0) return end;
      add(Kind::number, value);
      end = at + size;
      if (end == text.size() || text[end] != ',' || !in_list()) return end;
      for (at = end + 1; at < text.size() && Scanner::is_space(text[at]);) ++at;
    }
  }

  [[nodiscard]] bool in_list() const noexcept { return !open_.empty() && open_.back().is_list; }
  [[nodiscard]] bool outline_ends(char first, char last) const noexcept {
    return outline_.size() > 1 && outline_.back() == last && outline_[outline_.size() - 2] == first;
  }
  void add(Kind kind, double value) {
    document_.kinds_.push_back(kind);
    document_.values_.push_back(value);
  }
  std::size_t keep(std::string_view token) {
    outline_ += token;
    return token.size();
  }
  /// In a list, "0,0" is as sound as "0".
  void outline_zero() { in_list() && outline_ends('0', ',') ? outline_.pop_back() : outline_.push_back('0'); }

  std::size_t open(std::string_view text) {
    if (length(open_) == max_json_depth) {
      fail(ENSMAP_ERROR_LIMIT, document_.name_, ": lists and objects are nested more than ", open_.size(),
           " deep, which is the limit.");
    }
    const bool is_list = text[0] == '[';
    // Looking ahead in proportion to what has been read bounds the cost of looking in vain.
    const Index done =
        is_list && !open_.empty() && open_.back().in_bulk ? text.data() - open_.back().start : 0;
    if (done > scaled_for_fuzzing(4096, 8)) {
      const JsonRows::Taken taken = JsonRows::take(text.substr(0, 16 * done), document_);
      open_.back().in_bulk = taken.more;
      if (taken.size > 0) return taken.size;
    }
    open_.push_back({length(document_.kinds_), text.data(), is_list, is_list});
    add(is_list ? Kind::list : Kind::object, 0);
    // A plain row of numbers is done in one step.
    const std::size_t end = 1 + (is_list ? record_numbers(text.substr(1)) : 0);
    if (end > 1 && end < text.size() && text[end] == ']') {
      end_container();
      outline_zero();
      return end + 1;
    }
    outline_ += text[0];
    if (end > 1) outline_ += '0';
    return end;
  }

  void end_container() noexcept {
    document_.values_[open_.back().place] = static_cast<double>(document_.kinds_.size());
    open_.pop_back();
  }

  /// Anywhere, "[0]" is as sound as "0".
  std::size_t close(char bracket) {
    if (open_.empty()) return 0;
    end_container();
    if (bracket == ']' && outline_ends('[', '0')) {
      outline_.pop_back();
      outline_.pop_back();
      outline_zero();
    } else {
      outline_ += bracket;
    }
    return 1;
  }

  JsonDocument &document_;
  std::vector<Container> open_;
  std::string outline_;
  double strings_ = 0;
};

JsonDocument::JsonDocument(std::string_view text, std::string name) : name_(std::move(name)) {
  report_progress("reading the model", 0);
  kinds_.reserve(text.size() / 4);
  values_.reserve(text.size() / 4);
  JsonStrings strings;
  if (!strings.parse(JsonRecorder(*this).record(text))) refuse_json(text, name_);
  texts_ = std::move(strings.texts);
  text_starts_ = std::move(strings.starts);
}

}  // namespace ensmap

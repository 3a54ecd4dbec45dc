// The only file of the library that sees nlohmann-json, whose events it records.
#include <nlohmann/json.hpp>

#include "core/settings.hpp"
#include "io/json.hpp"
#include "io/scanner.hpp"

namespace ensmap {

class JsonRecorder {
 public:
  explicit JsonRecorder(JsonDocument &document) : document_(document) {
    document.kinds_.clear();
    document.values_.clear();
  }

  bool null() { return add(Kind::null, 0); }
  bool boolean(bool value) { return add(Kind::boolean, value ? 1 : 0); }
  bool number_integer(std::int64_t value) { return add(Kind::number, static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Kind::number, static_cast<double>(value)); }
  bool number_float(double value, const std::string & /*text*/) { return add(Kind::number, value); }
  bool string(const std::string &text) {
    document_.texts_ += text;
    document_.text_starts_.push_back(document_.texts_.size());
    return add(Kind::text, static_cast<double>(document_.text_starts_.size() - 2));
  }
  bool key(const std::string &text) { return string(text); }
  static bool binary(const nlohmann::json::binary_t & /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Kind::list); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool parse_error(std::size_t position, const std::string & /*token*/, const std::exception &error) {
    error_position = position;
    error_message = error.what();
    return false;
  }

  std::size_t error_position = 0;
  std::string error_message;

 private:
  using Kind = JsonDocument::Kind;

  bool add(Kind kind, double value) {
    document_.kinds_.push_back(kind);
    document_.values_.push_back(value);
    return true;
  }
  bool open(Kind kind) {
    if (length(open_) == JsonDocument::max_depth) {
      fail(ENSMAP_ERROR_LIMIT, document_.name_, ": lists and objects are nested more than ", open_.size(),
           " deep.");
    }
    open_.push_back(document_.kinds_.size());
    return add(kind, 0);
  }
  bool close() {
    document_.values_[open_.back()] = static_cast<double>(document_.kinds_.size());
    open_.pop_back();
    return true;
  }

  JsonDocument &document_;
  std::vector<std::size_t> open_;
};

namespace {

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
    const std::optional<double> number = parse_real(text.substr(0, size));
    if (size == 0) size = json_token_length(text);
    // A leading zero stays a fault: it is what a decimal comma leaves of 1,05.
    const bool leading_zero = size > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9';
    result += number && !leading_zero ? exact(*number) : std::string(text.substr(0, size));
    text.remove_prefix(size);
  }
  return result;
}

/// What nlohmann-json says is wrong, without its prefix and its echo of the input.
std::string json_complaint(std::string message) {
  const std::size_t dash = message.find(" - ");
  message.erase(0, dash != std::string::npos ? dash + 3 : message.find("] ") + 2);
  return message.substr(
      0, std::min<std::size_t>({message.find("; last read"), message.find(" parsing '"), 200}));
}

}  // namespace

JsonDocument::JsonDocument(std::string text, std::string name) : name_(std::move(name)) {
  for (bool mended = false;; mended = true) {
    JsonRecorder recorder(*this);
    const char *first = text.data();
    report_progress("reading the model", 0);
    if (nlohmann::json::sax_parse(first, first + text.size(), &recorder, nlohmann::json::input_format_t::json,
                                  true, true)) {
      return;
    }
    if (mended) {
      Scanner place(text, name_);
      place.seek(std::clamp<std::size_t>(recorder.error_position, 1, text.size() + 1) - 1);
      const std::string_view before = std::string_view(text).substr(0, place.position() + 1);
      const std::string_view near =
          trimmed(before.substr(before.size() - std::min<std::size_t>(before.size(), 30)));
      place.fail("this is not valid JSON: ", json_complaint(recorder.error_message), ", at the end of ",
                 excerpt(trimmed(near.substr(near.rfind('\n') + 1))), ".");
    }
    text = with_json_numbers(text);
  }
}

}  // namespace ensmap

// The only file of the library that sees nlohmann-json, whose events it records.
#include <nlohmann/json.hpp>

#include "core/settings.hpp"
#include "io/model/json_rows.hpp"
#include "io/text/limits.hpp"
#include "io/text/scanner.hpp"

namespace ensmap {

namespace {

/// The parser's input. It reads at a scanner's position, so the recorder can take a stretch of the text
/// itself.
struct SharedPosition {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char *;
  using reference = char;

  char operator*() const noexcept { return in->rest().front(); }
  SharedPosition &operator++() noexcept {
    in->seek(in->position() + 1);
    return *this;
  }
  /// Only ever compared with the end.
  bool operator==(const SharedPosition & /*end*/) const noexcept { return in->rest().empty(); }

  Scanner *in;
};

}  // namespace

class JsonRecorder {
 public:
  JsonRecorder(JsonDocument &document, Scanner &in) : document_(document), in_(in) {
    document.kinds_.clear();
    document.values_.clear();
    document.kinds_.reserve(in.rest().size() / 4);
    document.values_.reserve(in.rest().size() / 4);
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
  /// Lists of numbers are nearly all of a large model, and our scanner reads them several times as fast. The
  /// parser then finds the list empty. Anything else in a list leaves all of it to the parser.
  bool start_array(std::size_t /*size*/) {
    open(Kind::list);
    const std::size_t position = in_.position();
    const std::size_t values = document_.kinds_.size();
    const std::size_t depth = open_.size();
    if (take_numbers()) return true;
    in_.seek(position);
    document_.kinds_.resize(values);
    document_.values_.resize(values);
    open_.resize(depth);
    return true;
  }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool parse_error(std::size_t /*position*/, const std::string & /*token*/, const std::exception &error) {
    error_message = error.what();
    return false;
  }

  std::string error_message;

 private:
  using Kind = JsonDocument::Kind;

  bool add(Kind kind, double value) {
    document_.kinds_.push_back(kind);
    document_.values_.push_back(value);
    return true;
  }
  bool open(Kind kind) {
    if (length(open_) == max_json_depth) {
      fail(ENSMAP_ERROR_LIMIT, document_.name_, ": lists and objects are nested more than ", open_.size(),
           " deep, which is the limit.");
    }
    open_.push_back(document_.kinds_.size());
    return add(kind, 0);
  }
  bool close() {
    document_.values_[open_.back()] = static_cast<double>(document_.kinds_.size());
    open_.pop_back();
    return true;
  }

  /// Records numbers and lists of them, up to the bracket that closes the open list.
  bool take_numbers() {
    const std::size_t start = in_.position();
    for (bool in_bulk = length(open_) < max_json_depth; !in_.at_end();) {
      if (in_.rest().front() == '[') {
        // Looking ahead in proportion to what has been read bounds the cost of looking in vain.
        if (const std::size_t done = in_.position() - start; in_bulk && done > scaled_for_fuzzing(4096, 8)) {
          const JsonRows::Taken taken = JsonRows::take(in_.rest().substr(0, 16 * done), document_);
          in_.seek(in_.position() + taken.size);
          in_bulk = taken.more;
          if (in_bulk) continue;
        }
        in_.seek(in_.position() + 1);
        open(Kind::list);
        if (!take_numbers()) return false;
        close();
        in_.seek(in_.position() + 1);
      } else if (!take_number()) {
        return false;
      }
      if (in_.at_end()) return false;
      if (in_.rest().front() != ',') return in_.rest().front() == ']';
      in_.seek(in_.position() + 1);
    }
    return false;
  }

  bool take_number() {
    double value = 0;
    const std::size_t size = scan_json_number(in_.rest(), value);
    in_.seek(in_.position() + size);
    return size > 0 && add(Kind::number, value);
  }

  JsonDocument &document_;
  Scanner &in_;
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
    double number = 0;
    const bool is_number = size > 0 && scan_json_number(text.substr(0, size), number) == size;
    if (size == 0) size = json_token_length(text);
    result += is_number ? exact(number) : std::string(text.substr(0, size));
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

JsonDocument::JsonDocument(std::string_view text, std::string name) : name_(std::move(name)) {
  std::string rewritten;
  for (bool mended = false;; mended = true) {
    Scanner place(text, name_);
    JsonRecorder recorder(*this, place);
    const SharedPosition input{&place};
    report_progress("reading the model", 0);
    if (nlohmann::json::sax_parse(input, input, &recorder, nlohmann::json::input_format_t::json, true,
                                  true)) {
      return;
    }
    if (mended) {
      place.seek(std::max<std::size_t>(place.position(), 1) - 1);
      const std::string_view before = text.substr(0, place.position() + 1);
      const std::string_view near =
          trimmed(before.substr(before.size() - std::min<std::size_t>(before.size(), 30)));
      place.fail("this is not valid JSON: ", json_complaint(recorder.error_message), ", at the end of ",
                 excerpt(trimmed(near.substr(near.rfind('\n') + 1))), ".");
    }
    text = rewritten = with_json_numbers(text);
  }
}

}  // namespace ensmap

#include "report.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <nlohmann/json.hpp>

namespace ensmap::cli {

struct ReportWriter {
  using Json = nlohmann::ordered_json;
  using Nesting = Report::Nesting;
  using Rows = std::vector<std::pair<std::string, std::string>>;

  static bool is(const Report &report, Nesting nesting) {
    const auto *held = std::get_if<Nesting>(&report.value_);
    return held != nullptr && *held == nesting;
  }

  static Json to_json(const Report &report) {
    if (const auto *flag = std::get_if<bool>(&report.value_)) return *flag;
    if (const auto *count = std::get_if<int64_t>(&report.value_)) return *count;
    if (const auto *real = std::get_if<double>(&report.value_)) return *real;
    if (const auto *text = std::get_if<std::string>(&report.value_)) return *text;
    Json result = is(report, Nesting::list) ? Json::array() : Json::object();
    auto key = report.keys_.begin();
    for (const Report &child : report.children_) {
      (result.is_array() ? result.emplace_back() : result[*key++]) = to_json(child);
    }
    return result;
  }

  static std::string spaced(std::string key) {
    std::ranges::replace(key, '_', ' ');
    return key;
  }

  static std::string one_line(const Report &report, bool nested) {
    constexpr std::size_t most_items = 12;
    if (const auto *flag = std::get_if<bool>(&report.value_)) return *flag ? "yes" : "no";
    if (const auto *count = std::get_if<int64_t>(&report.value_)) return std::to_string(*count);
    if (const auto *real = std::get_if<double>(&report.value_)) return rounded(*real);
    if (const auto *text = std::get_if<std::string>(&report.value_)) return *text;
    std::string line;
    std::size_t shown = 0;
    for (const Report &child : report.children_) {
      if (shown > 0) line += ", ";
      if (shown == most_items) {
        line += "... (" + std::to_string(report.children_.size()) + " in all)";
        break;
      }
      if (is(report, Nesting::object)) line += spaced(report.keys_[shown]) + " ";
      line += one_line(child, true);
      ++shown;
    }
    return nested ? "(" + line + ")" : line;
  }

  /// A list of objects or of lists takes a row for each item; whatever is empty takes none.
  static void add_rows(Rows &rows, const std::string &label, const Report &report) {
    constexpr std::size_t most_rows = 40;
    const bool is_table =
        is(report, Nesting::list) && !report.children_.empty() && !report.children_.front().children_.empty();
    if (!is_table) {
      if (std::string line = one_line(report, false); !line.empty()) rows.emplace_back(label, line);
      return;
    }
    std::size_t shown = 0;
    for (const Report &item : report.children_) {
      if (shown == most_rows) {
        rows.emplace_back("", "... (" + std::to_string(report.children_.size()) + " in all; see --json)");
        break;
      }
      rows.emplace_back(shown++ == 0 ? label : "", one_line(item, false));
    }
  }
};

Report &Report::operator[](std::string_view key) {
  const auto found = std::ranges::find(keys_, key);
  if (found != keys_.end()) return *std::next(children_.begin(), found - keys_.begin());
  keys_.emplace_back(key);
  return children_.emplace_back();
}

Report &Report::push(Report item) {
  value_ = Nesting::list;
  return children_.emplace_back(std::move(item));
}

std::string Report::json() const {
  return ReportWriter::to_json(*this).dump(2, ' ', false, ReportWriter::Json::error_handler_t::replace) +
         "\n";
}

std::string Report::summary() const {
  ReportWriter::Rows rows;
  auto child = children_.begin();
  for (const std::string &key : keys_) ReportWriter::add_rows(rows, ReportWriter::spaced(key), *child++);
  std::size_t width = 0;
  for (const auto &row : rows) width = std::max(width, row.first.size());
  std::string text;
  for (const auto &[label, line] : rows) {
    text.append(label).append(width + 2 - label.size(), ' ').append(line).append("\n");
  }
  return text;
}

std::string rounded(double value, int digits) {
  std::array<char, 40> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr};
}

std::string exact(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value).ptr};
}

}  // namespace ensmap::cli

#pragma once
#include <concepts>
#include <cstdint>
#include <list>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace ensmap::cli {

/// What a command found: a JSON value whose keys keep their order.
/// `report["seconds"]["read"] = 0.5; report["box"] = std::vector{0.0, 1.0}; report["rows"].push(row);`
class Report {
 public:
  Report() = default;
  Report(bool value) : value_(value) {}
  template <std::integral Integer>
  Report(Integer value) : value_(static_cast<int64_t>(value)) {}
  /// One that is not finite is written as null.
  Report(double value) : value_(value) {}
  Report(std::string value) : value_(std::move(value)) {}
  Report(const char *value) : value_(std::string(value)) {}
  template <class Item>
  Report(const std::vector<Item> &items) : value_(Nesting::list) {
    for (const Item &item : items) push(item);
  }

  /// The member of that name, added if need be. References to members stay valid.
  Report &operator[](std::string_view key);
  /// Adds an item to a list, and returns it.
  Report &push(Report item = {});

  [[nodiscard]] std::string json() const;
  /// For people: a line for each member, with long lists cut short.
  [[nodiscard]] std::string summary() const;

 private:
  friend struct ReportWriter;
  enum class Nesting : std::uint8_t { object, list };
  std::variant<Nesting, bool, int64_t, double, std::string> value_;
  std::vector<std::string> keys_;
  std::list<Report> children_;
};

/// A number with at most so many significant digits, for people.
[[nodiscard]] std::string rounded(double value, int digits = 6);
/// The shortest text that reads back as the same double.
[[nodiscard]] std::string exact(double value);

}  // namespace ensmap::cli

#pragma once
#include <ensmap/plugin.h>

#include <map>
#include <optional>

#include "basis/monomial_table.hpp"
#include "core/parallel/callback_mutex.hpp"

namespace ensmap {

/// The most functions along one direction.
inline constexpr int max_order = max_degree + 1;

/// Where a family's code comes from.
struct Origin {
  std::string file;               ///< Empty for one in memory.
  std::shared_ptr<void> library;  ///< Keeps the code loaded.
  /// Whether the project's own tests have shown the tables independent, which for large ones takes long.
  bool proven = false;

  /// "plugin FILE", for messages.
  [[nodiscard]] std::string title() const;
};

/// A source of tables: a plugin's family, with one for each shape and order n that it accepts, or a defined
/// table, whose only order is 0. Thread-safe.
class Family {
 public:
  Family(const ensmap_family &code, Origin origin);
  /// Fails if the table is unusable.
  Family(std::string_view name, MonomialTable table, std::string_view file);

  [[nodiscard]] const std::string &name() const noexcept { return name_; }
  [[nodiscard]] const std::string &description() const noexcept { return description_; }
  [[nodiscard]] const Origin &origin() const noexcept { return origin_; }
  [[nodiscard]] bool is_table() const noexcept { return table_.has_value(); }
  [[nodiscard]] bool has_code(const ensmap_family &code) const noexcept;
  /// "Lagrange-4", or a table's own name.
  [[nodiscard]] std::string member_name(int n) const;

  [[nodiscard]] bool offers(Shape shape, int n) const;
  /// The orders that it has on any shape, ascending.
  [[nodiscard]] std::vector<int> orders() const;
  /// What it offers, as in "line: n = 2, 4, 6".
  [[nodiscard]] std::string summary() const;

  /// A table that it offers, as it is given and in Bernstein form. These fail with ENSMAP_ERROR_PLUGIN if a
  /// plugin's table is unusable.
  [[nodiscard]] MonomialTable table(Shape shape, int n) const;
  [[nodiscard]] const BasisFactor &factor(Shape shape, int n) const;

  /// Fails unless it offers something, all its sizes are possible, and its small tables are usable.
  void probe() const;

 private:
  struct Size {
    Index functions = 0;
    Index degree = 0;
  };
  [[nodiscard]] std::optional<Size> measure(Shape shape, int n) const;
  [[nodiscard]] std::string subject(Shape shape, int n) const;

  std::string name_;
  std::string description_;
  Origin origin_;
  ensmap_family code_{};
  std::optional<MonomialTable> table_;
  mutable CallbackMutex mutex_{"the family is filling a table"};
  mutable std::map<std::pair<Shape, int>, BasisFactor> factors_;
};

using FamilyPointer = std::shared_ptr<const Family>;

/// The one family that is built in.
[[nodiscard]] const ensmap_plugin &monomial_plugin();

}  // namespace ensmap

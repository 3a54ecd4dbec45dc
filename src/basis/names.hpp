#pragma once
#include "basis/family.hpp"

namespace ensmap {

/// What one name stands for: an order of a family, which the family need not offer, or a defined table.
struct Member {
  const Family *family = nullptr;
  int n = 0;

  [[nodiscard]] bool offered_on(Shape shape) const { return family->offers(shape, n); }
  [[nodiscard]] std::string name() const { return family->member_name(n); }
};

/// One factor of a basis: a member's table on a shape.
struct Choice {
  Member member;
  Shape shape = Shape::line;
};

/// "Family-n", "cubic-Family", the name of a table, or that of a family with one order.
[[nodiscard]] std::optional<Member> member_named(std::span<const FamilyPointer> families,
                                                 std::string_view name);

/// The factors that `use` names on a shape. Fails with ENSMAP_ERROR_NAME; `advice` follows the message for a
/// name that is unknown.
[[nodiscard]] std::vector<Choice> choose_factors(std::span<const FamilyPointer> families,
                                                 std::string_view use, Shape shape, std::string_view advice);

/// `use` itself, unless it is the name of a family alone. Then the least members that have the degrees of a
/// space.
[[nodiscard]] std::string with_orders(std::span<const FamilyPointer> families, std::string_view use,
                                      Shape shape, const BernsteinSpace &space);

/// The parts of a text between its commas, without surrounding space.
[[nodiscard]] std::vector<std::string_view> split_at_commas(std::string_view text);

/// Fails with ENSMAP_ERROR_NAME unless a `use` could contain the name.
void check_name(std::string_view name);

}  // namespace ensmap

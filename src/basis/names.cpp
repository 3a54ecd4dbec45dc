#include "basis/names.hpp"

#include <algorithm>
#include <charconv>

#include "core/error.hpp"

namespace ensmap {
namespace {

constexpr std::array<std::string_view, 6> degree_words = {"constant-", "linear-",  "quadratic-",
                                                          "cubic-",    "quartic-", "quintic-"};
constexpr std::size_t max_name_length = 200;

const Family *family_named(std::span<const FamilyPointer> families, std::string_view lower, bool table) {
  for (const FamilyPointer &family : families) {
    if (family->is_table() == table && family->name().size() == lower.size() &&
        lowered(family->name()) == lower) {
      return family.get();
    }
  }
  return nullptr;
}

/// The n that ends "Family-n".
std::optional<int> trailing_order(std::string_view name) {
  const std::size_t dash = name.rfind('-');
  if (dash == std::string_view::npos) return std::nullopt;
  int n = 0;
  const char *end = name.data() + name.size();
  const auto [stop, error] = std::from_chars(name.data() + dash + 1, end, n);
  return error == std::errc{} && stop == end ? std::optional(n) : std::nullopt;
}

[[noreturn]] void refuse_unknown(std::span<const FamilyPointer> families, std::string_view name,
                                 std::string_view advice) {
  name = name.substr(0, max_name_length);
  if (const Family *family = family_named(families, lowered(name), false)) {
    const std::vector<int> orders = family->orders();
    const int example = std::ranges::binary_search(orders, 4) ? 4 : orders.front();
    fail(ENSMAP_ERROR_NAME, "\"", name, "\" is a family of bases. Name one of them, such as \"",
         family->member_name(example), "\", where the number counts the functions along one direction.");
  }
  const std::optional<int> asked = trailing_order(name);
  std::vector<std::string> candidates;
  for (const FamilyPointer &family : families) {
    if (asked) candidates.push_back(family->member_name(*asked));
    for (const int n : family->orders()) {
      if (n >= 1 && n <= length(degree_words)) candidates.push_back(cat(degree_words[n - 1], family->name()));
      candidates.push_back(family->member_name(n));
    }
  }
  fail(ENSMAP_ERROR_NAME, "there is no basis named \"", name, "\". The nearest is \"",
       nearest_word(name, candidates), "\".", advice);
}

/// The shape of a run of a shape's factors.
Shape factor_shape(Shape shape, int first, int count) {
  BernsteinSpace run;
  std::copy_n(reference(shape).linear.dimension.begin() + first, count, run.dimension.begin());
  return shape_of(run);
}

/// On a hexahedron, two names will do if just one of them is for a quadrilateral.
std::optional<std::vector<Choice>> split_hexahedron(const Member &first, const Member &second) {
  const auto fits = [](const Member &wide, const Member &narrow) {
    return wide.offered_on(Shape::quadrilateral) && narrow.offered_on(Shape::line);
  };
  if (fits(first, second) == fits(second, first)) return std::nullopt;
  if (fits(first, second)) return {{{first, Shape::quadrilateral}, {second, Shape::line}}};
  return {{{first, Shape::line}, {second, Shape::quadrilateral}}};
}

}  // namespace

std::vector<std::string_view> split_at_commas(std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t comma = text.find(','); comma != std::string_view::npos; comma = text.find(',')) {
    parts.push_back(trimmed(text.substr(0, comma)));
    text.remove_prefix(comma + 1);
  }
  parts.push_back(trimmed(text));
  return parts;
}

void check_name(std::string_view name) {
  if (trimmed(name).empty()) fail(ENSMAP_ERROR_NAME, "the name of a basis is empty.");
  if (name.size() > max_name_length) {
    fail(ENSMAP_ERROR_NAME, "the name of a basis has ", name.size(), " bytes, but the limit is ",
         max_name_length, ".");
  }
  if (std::ranges::any_of(trimmed(name), [](unsigned char byte) { return byte < ' ' || byte == 127; })) {
    fail(ENSMAP_ERROR_NAME, "the name of a basis has a line break or another control character inside it.");
  }
  if (name.find(',') != std::string_view::npos) {
    fail(ENSMAP_ERROR_NAME, "the name \"", name,
         "\" has a comma, which would separate the names of two factors.");
  }
}

std::optional<Member> member_named(std::span<const FamilyPointer> families, std::string_view name) {
  const std::string text = lowered(trimmed(name));
  const std::string_view lower = text;
  if (const Family *table = family_named(families, lower, true)) return Member{table, 0};
  if (const std::optional<int> n = trailing_order(lower)) {
    if (const Family *family = family_named(families, lower.substr(0, lower.rfind('-')), false)) {
      return Member{family, *n};
    }
  }
  for (int k = 0; k < length(degree_words); ++k) {
    if (!lower.starts_with(degree_words[k])) continue;
    if (const Family *family = family_named(families, lower.substr(degree_words[k].size()), false)) {
      return Member{family, k + 1};
    }
  }
  if (const Family *family = family_named(families, lower, false)) {
    const std::vector<int> orders = family->orders();
    if (orders.size() == 1) return Member{family, orders[0]};
  }
  return std::nullopt;
}

std::string with_orders(std::span<const FamilyPointer> families, std::string_view use, Shape shape,
                        const BernsteinSpace &space) {
  const Family *family = family_named(families, lowered(trimmed(use)), false);
  if (family == nullptr || member_named(families, use)) return std::string(use);
  const auto least_order = [&](Shape on, int degree) -> std::optional<int> {
    for (int n = degree + 1; n <= max_order; ++n) {
      if (family->offers(on, n)) return n;
    }
    return std::nullopt;
  };
  if (const auto n = least_order(shape, space.highest_degree())) return family->member_name(*n);
  std::string names;
  for (int factor = 0; factor < space.factors; ++factor) {
    const int degree = space.degree[factor];
    const int n = least_order(factor_shape(shape, factor, 1), degree).value_or(degree + 1);
    names += cat(factor > 0 ? ", " : "", family->member_name(n));
  }
  return names;
}

std::vector<Choice> choose_factors(std::span<const FamilyPointer> families, std::string_view use, Shape shape,
                                   std::string_view advice) {
  const Reference &whole = reference(shape);
  std::vector<Member> members;
  for (const std::string_view name : split_at_commas(use)) {
    if (name.empty()) fail(ENSMAP_ERROR_NAME, "the name of a basis is missing in \"", use, "\".");
    const std::optional<Member> member = member_named(families, name);
    if (!member) refuse_unknown(families, name, advice);
    members.push_back(*member);
  }
  if (members.size() == 1 && members[0].offered_on(shape)) return {{members[0], shape}};
  if (members.size() == 2 && shape == Shape::hexahedron) {
    if (auto choices = split_hexahedron(members[0], members[1])) return *choices;
  }
  if (members.size() != 1 && length(members) != whole.linear.factors) {
    fail(ENSMAP_ERROR_NAME, "\"", use, "\" has ", members.size(), " names, but a ", whole.name, " has ",
         whole.linear.factors, whole.linear.factors == 1 ? " factor" : " factors",
         ". Give one name for the whole element, or one for each factor.");
  }
  std::vector<Choice> choices;
  for (int factor = 0; factor < whole.linear.factors; ++factor) {
    const Member &member = members[members.size() == 1 ? 0 : factor];
    const Shape own = factor_shape(shape, factor, 1);
    if (!member.offered_on(own)) {
      const std::string &file = member.family->origin().file;
      fail(ENSMAP_ERROR_NAME, "there is no \"", member.name(), "\" on a ", whole.name,
           ": the wrong shape or order for ", member.family->name(),
           file.empty() ? "" : cat(" (from ", file, ")"), ", which has ", member.family->summary(), ".");
    }
    choices.push_back({member, own});
  }
  return choices;
}

}  // namespace ensmap

#include <algorithm>
#include <cmath>
#include <pugixml.hpp>

#include "basis/names.hpp"
#include "io/fieldml/fieldml.hpp"
#include "io/formats.hpp"
#include "io/text/limits.hpp"
#include "io/text/messages.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

using XmlNode = pugi::xml_node;

/// In lower case, without the prefix of a namespace.
std::string local_name(std::string_view name) { return lowered(name.substr(name.rfind(':') + 1)); }

bool is_xml_text(const XmlNode &node) {
  return node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata;
}

std::string outside_name(std::string_view name) {
  return std::string(lowered(name) == "cubic-hermite" ? fieldml_hermite : name);
}

/// Text copied from a page has no-break spaces and true minus signs, which mean the plain ones here.
std::string with_plain_signs(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 3> signs = {
      {{"\u00A0", ' '}, {"\u2212", '-'}, {"\u2013", '-'}}};
  std::string result;
  while (!text.empty()) {
    const auto *sign =
        std::ranges::find_if(signs, [&](const auto &entry) { return text.starts_with(entry.first); });
    result += sign == signs.end() ? text[0] : sign->second;
    text.remove_prefix(sign == signs.end() ? 1 : sign->first.size());
  }
  return result;
}

/// A parsed file, which knows the line of each of its nodes.
class XmlDocument {
 public:
  explicit XmlDocument(std::string path) : path_(std::move(path)) {
    const std::string text = with_plain_signs(read_text(path_));
    for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1)) {
      line_ends_.push_back(static_cast<Index>(end));
    }
    const auto result = xml_.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_doctype,
                                         pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result)
      fail(ENSMAP_ERROR_FORMAT, place(result.offset), ": this is not well-formed XML: ", result.description(),
           ".");
    if (lowered(text).find("element-bases") == std::string::npos)
      require_supported(detect_format(text, ""), path_);
    refuse_entities();
    refuse_depth();
  }

  [[nodiscard]] const std::string &path() const noexcept { return path_; }
  [[nodiscard]] std::string place(const XmlNode &node) const { return place(node.offset_debug()); }

  template <class... Parts>
  [[noreturn]] void refuse(const XmlNode &node, const Parts &...parts) const {
    fail(ENSMAP_ERROR_FORMAT, place(node), ": ", parts...);
  }

  /// The one `<element-bases>`, at any depth.
  [[nodiscard]] XmlNode element_bases() const {
    XmlNode first;
    const XmlNode second = xml_.find_node([&](const XmlNode &node) {
      if (local_name(node.name()) != "element-bases") return false;
      if (!first.empty()) return true;
      first = node;
      return false;
    });
    if (first.empty()) fail(ENSMAP_ERROR_FORMAT, path_, " has no <element-bases>.");
    if (!second.empty())
      refuse(second, "this is a second <element-bases>, so it is not clear which is meant.");
    return first;
  }

  /// The elements inside a node, which must each have one of these names.
  [[nodiscard]] std::vector<XmlNode> children(const XmlNode &node,
                                              const std::vector<std::string> &names) const {
    std::vector<XmlNode> result;
    for (const XmlNode &child : node.children()) {
      if (is_xml_text(child))
        refuse(child, "the text ", excerpt(trimmed(child.value())), " does not belong in <", node.name(),
               ">.");
      if (std::ranges::find(names, local_name(child.name())) == names.end()) {
        refuse(child, "the element ", excerpt(child.name()), " does not belong in <", node.name(),
               ">. The nearest that does is <",
               nearest_word(std::string_view(child.name()).substr(0, 100), names), ">.");
      }
      result.push_back(child);
    }
    return result;
  }

  /// The one of those with a name, or an empty node.
  [[nodiscard]] XmlNode only(std::span<const XmlNode> nodes, std::string_view name) const {
    XmlNode found;
    for (const XmlNode &node : nodes) {
      if (local_name(node.name()) != name) continue;
      if (!found.empty()) refuse(node, "this is a second <", name, ">.");
      found = node;
    }
    return found;
  }

  [[nodiscard]] std::string text(const XmlNode &node) const {
    std::string content;
    for (const XmlNode &child : node.children()) {
      if (!is_xml_text(child)) refuse(child, "<", node.name(), "> must hold text alone.");
      content += child.value();
    }
    return std::string(trimmed(content));
  }

 private:
  void refuse_entities() const {
    for (const XmlNode &node : xml_.children()) {
      if (node.type() == pugi::node_doctype &&
          std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos)
        fail(ENSMAP_ERROR_UNSUPPORTED, place(node),
             ": the document declares entities, which are not expanded. Write their text in place.");
    }
  }

  void refuse_depth() const {
    int depth = 1;
    for (XmlNode node = xml_.first_child(); !node.empty();) {
      if (depth > max_xml_depth && node.type() == pugi::node_element)
        fail(ENSMAP_ERROR_LIMIT, place(node), ": elements are nested more than ", max_xml_depth,
             " deep, which is the limit.");
      if (!node.first_child().empty()) {
        node = node.first_child();
        ++depth;
        continue;
      }
      for (; !node.empty() && node.next_sibling().empty(); --depth) node = node.parent();
      node = node.next_sibling();
    }
  }

  [[nodiscard]] std::string place(Index offset) const {
    return cat(path_, ", line ", std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin() + 1);
  }

  std::string path_;
  std::vector<Index> line_ends_;
  pugi::xml_document xml_;
};

/// The numbers of a MathML matrix, by rows.
struct MathMatrix {
  Index rows = 0;
  Index columns = 0;
  std::vector<double> numerators;
  std::vector<double> denominators;
};

/// Appends a `<cn>`: a decimal number, or one in two parts of type "rational" or "e-notation".
void read_cn(const XmlDocument &document, const XmlNode &cn, MathMatrix &numbers) {
  const std::string type = lowered(trimmed(cn.attribute("type").value()));
  const bool paired = type == "rational" || type == "e-notation";
  if ((!paired && !type.empty() && type != "real" && type != "integer" && type != "double") ||
      cn.attribute("base").as_int(10) != 10) {
    document.refuse(cn, "a <cn> must be in base 10, and of type real, integer, rational or e-notation.");
  }
  std::vector<std::string> parts(1);
  for (const XmlNode &child : cn.children()) {
    if (is_xml_text(child)) {
      parts.back() += child.value();
    } else if (paired && parts.size() == 1 && local_name(child.name()) == "sep") {
      parts.emplace_back();
    } else {
      document.refuse(child,
                      "a <cn> holds a number, and one <sep/> only if its type is rational or e-notation.");
    }
  }
  if (type == "e-notation" && parts.size() == 2) parts = {cat(trimmed(parts[0]), "e", trimmed(parts[1]))};
  parts.resize(2, "1");
  std::array<double, 2> values{};
  for (int k = 0; k < 2; ++k) {
    const std::optional<double> value = parse_real(trimmed(parts[k]));
    if (!value) document.refuse(cn, excerpt(trimmed(parts[k])), " is not a finite number, such as -1.5.");
    values[k] = *value;
  }
  if (values[1] == 0) document.refuse(cn, "the denominator is 0.");
  numbers.numerators.push_back(values[0]);
  numbers.denominators.push_back(values[1]);
}

/// The `<matrix>` inside a node, which may be wrapped in `<math>`.
MathMatrix read_math_matrix(const XmlDocument &document, XmlNode holder) {
  std::vector<XmlNode> inside = document.children(holder, {"matrix", "math"});
  if (inside.size() == 1 && local_name(inside[0].name()) == "math")
    inside = document.children(inside[0], {"matrix"});
  if (inside.size() != 1) document.refuse(holder, "<", holder.name(), "> must hold one <matrix>.");
  MathMatrix numbers;
  for (const XmlNode &row : document.children(inside[0], {"matrixrow"})) {
    const std::vector<XmlNode> entries = document.children(row, {"cn"});
    if (numbers.rows++ == 0) numbers.columns = length(entries);
    if (length(entries) != numbers.columns) {
      document.refuse(row, "the matrix has the wrong shape: this row has ", entries.size(),
                      " numbers, and the first has ", numbers.columns, ".");
    }
    for (const XmlNode &cn : entries) read_cn(document, cn, numbers);
  }
  if (numbers.numerators.empty()) document.refuse(inside[0], "the matrix is empty.");
  return numbers;
}

std::vector<Orders> read_monomials(const XmlDocument &document, const XmlNode &node,
                                   const MathMatrix &powers) {
  if (powers.columns > 3)
    document.refuse(node, "a monomial has ", powers.columns, " powers, but at most 3 are allowed.");
  std::vector<Orders> monomials(powers.rows);
  for (Index k = 0; k < length(powers.numerators); ++k) {
    const double power = powers.numerators[k] / powers.denominators[k];
    if (power < 0 || power > max_degree || power != std::floor(power)) {
      document.refuse(node, "the power ", power, " is not a whole number from 0 to ", max_degree, ".");
    }
    monomials[k / powers.columns][k % powers.columns] = static_cast<int>(power);
  }
  return monomials;
}

/// A count that the document may state must agree with the matrix.
void check_stated_count(const XmlDocument &document, const XmlNode &node, Index actual, const char *what) {
  if (node.empty() || parse_integer(document.text(node)) == actual) return;
  document.refuse(node, "the matrix has the wrong shape: <", node.name(), "> is ",
                  excerpt(document.text(node)), ", but there are ", actual, " ", what, ".");
}

void read_define_bases(const XmlDocument &document, const XmlNode &node, Registry &registry) {
  const std::vector<XmlNode> parts = document.children(
      node, {"name", "num-functions", "monomial-order", "monomial-exponents", "monomial-coefficients"});
  const XmlNode name = document.only(parts, "name");
  const XmlNode coefficients = document.only(parts, "monomial-coefficients");
  if (name.empty() || coefficients.empty())
    document.refuse(node, "<define-bases> needs a <name> and <monomial-coefficients>.");
  const MathMatrix table = read_math_matrix(document, coefficients);
  check_stated_count(document, document.only(parts, "num-functions"), table.rows, "rows");
  check_stated_count(document, document.only(parts, "monomial-order"), table.columns, "columns");

  int variables = 1;
  std::vector<Orders> monomials;
  if (const XmlNode exponents = document.only(parts, "monomial-exponents"); !exponents.empty()) {
    const MathMatrix powers = read_math_matrix(document, exponents);
    monomials = read_monomials(document, exponents, powers);
    variables = static_cast<int>(powers.columns);
    if (powers.rows != table.columns) {
      document.refuse(exponents, "the matrix has the wrong shape: ", table.columns, " columns, for ",
                      powers.rows, " monomials.");
    }
  } else {
    for (int power = 0; power < table.columns; ++power) monomials.push_back({power});
  }
  const std::string own = outside_name(document.text(name));
  try {
    registry.define(own,
                    rational_table(variables, std::move(monomials), table.numerators, {}, table.denominators),
                    document.path());
  } catch (const Error &error) {
    fail(error.status(), document.place(node), ": ", error.what());
  }
}

/// Numbers and ranges (3-7, 3..7 or 3:7), separated by commas or space.
std::vector<std::array<Index, 2>> read_ranges(const XmlDocument &document, const XmlNode &node,
                                              std::string_view list) {
  const auto take = [&](std::string_view mark) {
    list = trimmed(list);
    if (!list.starts_with(mark)) return false;
    list.remove_prefix(mark.size());
    return true;
  };
  const auto number = [&] {
    list = trimmed(list);
    const std::string_view digits = list.substr(0, list.find_first_not_of("0123456789"));
    const std::optional<Index> value = parse_integer(digits);
    if (!value || *value < 1) {
      document.refuse(node, "expected an element's number, which counts from 1, at ", excerpt(list),
                      ". A list looks like \"1, 4-6\" or \"all\".");
    }
    list.remove_prefix(digits.size());
    return *value;
  };
  std::vector<std::array<Index, 2>> ranges;
  while (true) {
    const Index first = number();
    const Index last = take("-") || take("..") || take(":") ? number() : first;
    if (last < first) document.refuse(node, "the range ", first, "-", last, " runs backwards.");
    ranges.push_back({first - 1, last - 1});
    take(",");
    if (trimmed(list).empty()) return ranges;
  }
}

UseBases read_use_bases(const XmlDocument &document, const XmlNode &node) {
  UseBases rule = {{}, {}, document.place(node)};
  const std::string names = document.text(node);
  for (const std::string_view name : split_at_commas(names)) {
    if (name.empty()) document.refuse(node, "the name of a basis is missing in ", excerpt(names), ".");
    rule.use += cat(rule.use.empty() ? "" : ", ", outside_name(name));
  }
  bool listed = false;
  for (const pugi::xml_attribute &attribute : node.attributes()) {
    if (std::string_view(attribute.name()).starts_with("xml")) continue;
    if (local_name(attribute.name()) != "elements" || listed) {
      document.refuse(node, "<use-bases> takes one attribute, \"elements\", and not also ",
                      excerpt(attribute.name()), ".");
    }
    listed = true;
    if (lowered(trimmed(attribute.value())) != "all")
      rule.ranges = read_ranges(document, node, attribute.value());
  }
  return rule;
}

void check_repeats(std::span<const UseBases> rules) {
  const UseBases *rest = nullptr;
  std::vector<std::pair<std::array<Index, 2>, const UseBases *>> runs;
  for (const UseBases &rule : rules) {
    for (const auto &range : rule.ranges) runs.emplace_back(range, &rule);
    if (!rule.ranges.empty()) continue;
    if (rest != nullptr) {
      fail(ENSMAP_ERROR_FORMAT, rule.place,
           ": only one <use-bases> may be for \"all\" elements, and there is one at ", rest->place, ".");
    }
    rest = &rule;
  }
  std::ranges::sort(runs);
  for (Index k = 1; k < length(runs); ++k) {
    if (runs[k].first[0] > runs[k - 1].first[1]) continue;
    const auto [earlier, later] = std::minmax(runs[k - 1].second, runs[k].second);
    fail(ENSMAP_ERROR_FORMAT, later->place, ": element ", runs[k].first[0] + 1,
         " is repeated; it is also listed at ", earlier->place, ".");
  }
}

/// For each element, the rule that covers it, or null.
std::vector<const UseBases *> rule_of_each(std::span<const UseBases> rules, Index elements) {
  const auto rest = std::ranges::find_if(rules, [](const UseBases &rule) { return rule.ranges.empty(); });
  std::vector<const UseBases *> result(elements, rest == rules.end() ? nullptr : &*rest);
  for (const UseBases &rule : rules) {
    for (const auto &[first, last] : rule.ranges) {
      if (last >= elements) {
        fail(ENSMAP_ERROR_INDEX, rule.place, ": there is no element ", last + 1, "; the mesh has ", elements,
             ".");
      }
      std::fill(result.begin() + first, result.begin() + last + 1, &rule);
    }
  }
  return result;
}

}  // namespace

std::vector<UseBases> read_element_bases(const std::string &path, Registry &registry) {
  const CountFromOne counting;
  const XmlDocument document(path);
  std::vector<UseBases> rules;
  for (const XmlNode &node : document.children(document.element_bases(), {"use-bases", "define-bases"})) {
    if (local_name(node.name()) == "use-bases") {
      rules.push_back(read_use_bases(document, node));
    } else {
      read_define_bases(document, node, registry);
    }
  }
  check_repeats(rules);
  return rules;
}

void apply_element_bases(std::span<const UseBases> rules, const Registry &registry, SpaceData &space) {
  const std::vector<const UseBases *> rule_of = rule_of_each(rules, space.mesh->element_count());
  std::vector<std::array<BasisPointer, shape_count>> found(rules.size());
  const auto basis_for = [&](Index element) -> BasisPointer & {
    return found[rule_of[element] - rules.data()][static_cast<int>(space.mesh->shape(element))];
  };
  for (Index element = 0; element < length(rule_of); ++element) {
    if (rule_of[element] == nullptr || basis_for(element)) continue;
    try {
      basis_for(element) = registry.find(rule_of[element]->use, space.mesh->shape(element));
    } catch (const Error &error) {
      fail(error.status(), rule_of[element]->place, ": for element ", element + 1, ", ", error.what());
    }
  }
  for (Index element = 0; element < length(rule_of); ++element) {
    if (rule_of[element] != nullptr) space.assign(element, space.add_basis(basis_for(element)));
  }
}

}  // namespace ensmap

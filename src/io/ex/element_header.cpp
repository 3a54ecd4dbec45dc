#include <algorithm>

#include "io/ex/headers.hpp"

namespace ensmap::ex {
namespace {

struct ScaleSet {
  Index first = 0;
  Index count = 0;
  std::vector<ScaleFactor> identities;  ///< Empty if all belong to the element.
};

/// "global_general(1) node_general(1,2,3)".
std::vector<ScaleFactor> parse_identities(Lexer &in, std::string_view text, Index count) {
  std::vector<ScaleFactor> identities;
  Warnings none;
  Lexer list(text, {}, none);
  try {
    while (!list.at_end()) {
      const int type = list.one_of(scale_type_names);
      if (type < 0 || !list.keyword("(")) list.fail("");
      do {
        identities.push_back({type, list.number("", 0, max_count), 0});
      } while (list.keyword(","));
      list.require(")");
    }
  } catch (const Error &) {
    in.fail("expected identifiers such as \"node_general(1,2) element_patch(0)\", but found ", excerpt(text),
            ".");
  }
  if (length(identities) != count)
    in.fail("there are ", identities.size(), " identifiers for ", count, " scale factors.");
  return identities;
}

/// Reads the blocks of one component that takes its parameters from nodes.
class BlockReader {
 public:
  BlockReader(const HeaderScope &scope, int element_nodes, const ScaleSet *set, FieldStencil &stencil,
              ElementComponent &component)
      : in_(scope.in),
        version_(scope.version),
        element_nodes_(element_nodes),
        set_(set),
        stencil_(stencil),
        component_(component) {}

  void read() {
    in_.require("#Nodes=");
    const int stated = in_.number("a count of nodes", 0, max_header_count);
    in_.ignore(in_.pairs());
    for (int function = 0; function < stencil_.functions;) function += read_block(function);
    stencil_.nodes = static_cast<int>(component_.nodes.size());
    if (version_ > 1 && stencil_.nodes > stated) {
      in_.fail("the component that ends here uses ", stencil_.nodes, " nodes, but its #Nodes is ", stated,
               ".");
    }
  }

 private:
  int read_block(int first) {
    std::vector<int> positions;
    do {
      positions.push_back(in_.number("a position in the element's nodes", 0, element_nodes_) - 1);
    } while (in_.mark('+'));
    if (positions.size() > 1 && (version_ == 1 || std::ranges::count(positions, -1) > 0)) {
      in_.fail("a sum of nodes needs \"EX Version: 2\" or later, and cannot include node 0.");
    }
    in_.require(". #Values=");
    const int count = in_.number("a count of the functions that are left", 1, stencil_.functions - first);

    const bool by_index = version_ == 1 && in_.keyword("Value indices:");
    if (!by_index) in_.require("Value labels:");
    if (first > 0 && by_index != stencil_.by_index)
      in_.fail("one component mixes value indices and value labels.");
    stencil_.by_index = by_index;
    std::vector<std::size_t> starts = {stencil_.terms.size()};
    for (int function = first; function < first + count; ++function) {
      read_terms(function, positions);
      starts.push_back(stencil_.terms.size());
    }
    if (set_ == nullptr && version_ > 1) return count;

    in_.require("Scale factor indices:");
    for (int k = 0; k < count; ++k) {
      if (starts[k] == starts[k + 1]) in_.number("a scale factor index", 0, max_count);
      for (std::size_t term = starts[k]; term < starts[k + 1]; ++term) {
        if (term > starts[k]) in_.require("+");
        read_scales(stencil_.terms[term]);
      }
    }
    if (!in_.at_line_end())
      in_.fail_expecting(cat("the end of the line after ", count, " scale factor indices"));
    return count;
  }

  void read_terms(int function, const std::vector<int> &positions) {
    if (!stencil_.by_index && positions.size() == 1 && in_.keyword("zero")) return;
    for (std::size_t k = 0; k < positions.size(); ++k) {
      if (k > 0) in_.require("+");
      const NodeLabel slot =
          stencil_.by_index ? NodeLabel{0, in_.number("a value index", 0, max_count) - 1} : in_.slot();
      if (slot.version < 0) return;
      if (positions[k] < 0) in_.fail("under node 0 every function must be zero.");
      const auto [place, is_new] = nodes_.try_emplace(positions[k], static_cast<int>(nodes_.size()));
      if (is_new) component_.nodes.push_back(positions[k]);
      stencil_.terms.push_back({function, place->second, slot, {}});
    }
  }

  void read_scales(StencilTerm &term) {
    do {
      const Index index = in_.number("a scale factor index", 0, max_count) - 1;
      if (index < 0 && term.scales.empty()) return;
      if (set_ == nullptr)
        in_.fail("scale factor ", index + 1, " is used, but no set is named after this basis.");
      if (index < set_->first || index >= set_->first + set_->count) {
        in_.fail("scale factor ", index + 1, " is outside this component's set, which runs from ",
                 set_->first + 1, " to ", set_->first + set_->count, ".");
      }
      const auto [place, is_new] = scales_.try_emplace(index, static_cast<int>(scales_.size()));
      if (is_new) {
        ScaleFactor scale =
            set_->identities.empty() ? ScaleFactor{1, 0, 0} : set_->identities[index - set_->first];
        scale.node = term.node;
        stencil_.scales.push_back(scale);
        component_.reals.push_back(index);
      }
      term.scales.push_back(place->second);
    } while (in_.mark('*'));
  }

  Lexer &in_;
  int version_;
  int element_nodes_;
  const ScaleSet *set_;
  FieldStencil &stencil_;
  ElementComponent &component_;
  std::map<int, int> nodes_;
  std::map<Index, int> scales_;
};

/// The rank of each number among them all.
template <class T>
std::vector<Index> ranks(const std::vector<T> &numbers) {
  std::vector<T> sorted = numbers;
  std::ranges::sort(sorted);
  std::vector<Index> result;
  result.reserve(numbers.size());
  for (const T number : numbers) result.push_back(std::ranges::lower_bound(sorted, number) - sorted.begin());
  return result;
}

class HeaderReader {
 public:
  HeaderReader(const HeaderScope &scope, const FileShape &shape) : scope_(scope), in_(scope.in) {
    header_.shape = shape;
  }

  Header read() {
    const int sets = in_.number("a count of scale factor sets", 0, max_header_count);
    in_.require_room(sets, 16, "scale factor sets");
    for (int k = 0; k < sets; ++k) read_scale_set();
    in_.require("#Nodes=");
    header_.nodes = in_.number("a count of nodes", 0, max_header_count);
    in_.require("#Fields=");
    const int count = in_.number("a count of fields", 0, max_header_count);
    in_.require_room(count, 16, "fields");
    for (int k = 0; k < count; ++k) read_field();
    share_as_zinc_does();
    place_scales_after_values();

    header_.template_id = scope_.region.mesh(header_.shape.dimension).add_template(std::move(fields_));
    return header_;
  }

 private:
  void read_scale_set() {
    in_.skip_space();
    std::string name = in_.string(",\t");
    if (const std::optional<FileBasis> basis = parse_basis(name); basis && scope_.version == 1)
      name = basis->description();
    in_.require(", #Scale factors=");
    ScaleSet set = {header_.scales, in_.number("a count of scale factors", 0, max_header_count), {}};
    auto pairs = in_.pairs();
    if (const auto text = take(pairs, "identifiers"))
      set.identities = parse_identities(in_, *text, set.count);
    in_.ignore(pairs);
    header_.scales += set.count;
    header_.shares_scales |= std::ranges::any_of(set.identities, &ScaleFactor::shared);
    if (!sets_.emplace(name, std::move(set)).second)
      in_.fail("there are two scale factor sets named ", excerpt(name), ".");
  }

  /// A field whose map cannot be read is passed over, if the rest of the file can still be understood.
  void read_field() {
    const Declaration declaration = read_declaration(scope_, declared_);
    const std::size_t start = in_.position();
    try {
      read_components(declaration);
    } catch (const Error &error) {
      in_.seek(start);
      if (error.status() == ENSMAP_ERROR_LIMIT || declaration.fixed > 0 ||
          scope_.region.is_essential(declaration.field) || !skip_components())
        throw;
      leave_out_broken(scope_.region.fields[declaration.field], error, in_.warnings());
    }
  }

  /// Goes on to the next field or statement. False if there is none, or if elements store values for this
  /// field, since only its header could say how many.
  bool skip_components() {
    constexpr std::array<std::string_view, 14> statements = {
        "Element:", "Element template:",  "Element group:", "Node:",       "Node template:", "Node group:",
        "Values:",  "Define element",     "Define node",    "Group name:", "Region:",        "Shape.",
        "!#",       "#Scale factor sets="};
    while (!in_.at_end()) {
      const std::size_t start = in_.position();
      const bool is_statement = in_.one_of(statements) >= 0;
      in_.seek(start);
      const std::string line = lowered(in_.line());
      const std::size_t digits = line.find_first_not_of("0123456789");
      if (is_statement || (digits > 0 && digits != std::string::npos && line[digits] == ')')) {
        in_.seek(start);
        return true;
      }
      if (line.find("grid based") != std::string::npos || line.find("element based") != std::string::npos)
        break;
    }
    return false;
  }

  void read_components(const Declaration &declaration) {
    const Index start = values_;
    ElementField field = {declaration.field, {}};
    for (int c = 0; c < declaration.components; ++c) {
      read_component_name(scope_, declaration, c);
      FieldStencil stencil;
      ElementComponent component;
      if (declaration.fixed > 0) {
        stencil.basis.dimension = header_.shape.dimension;
        stencil.functions = 1;
        stencil.storage = FieldStencil::Storage::field;
      } else {
        read_component(declaration.field, stencil, component);
      }
      component.stencil = scope_.region.stencils.add(stencil);
      field.components.push_back(std::move(component));
    }
    if (declaration.fixed > 0)
      header_.fixed.push_back({declaration.field, declaration.fixed * declaration.components});
    if (values_ > start) header_.values.push_back({declaration.field, values_ - start});
    fields_.push_back(std::move(field));
  }

  FileBasis read_basis() {
    const std::string_view text = in_.until(",");
    const std::optional<FileBasis> basis = parse_basis(text);
    if (!basis) {
      in_.fail_as(ENSMAP_ERROR_UNSUPPORTED,
                  cat("the basis ", excerpt(text),
                      " is not supported. Its factors can be constant, l.Lagrange, q.Lagrange, c.Lagrange, "
                      "c.Hermite, LagrangeHermite, HermiteLagrange, and linked l.simplex, q.simplex or "
                      "c.HermiteSerendipity."));
    }
    if (basis->dimension != header_.shape.dimension) {
      in_.fail("the basis ", excerpt(text), " has ", basis->dimension, " directions, but the element has ",
               header_.shape.dimension, ".");
    }
    return *basis;
  }

  void read_component(Id field, FieldStencil &stencil, ElementComponent &component) {
    if (!scope_.region.fields[field].numeric())
      in_.fail("elements can interpolate only real and integer fields.");
    stencil.basis = read_basis();
    stencil.functions = static_cast<int>(stencil.basis.tags().size());
    in_.require(",");
    const int rule = in_.one_of(angle_rule_names);
    if (rule < 0) in_.fail_expecting("\"no modify\", or a rule such as \"increasing in xi1\"");
    in_.require(",");
    constexpr std::array<std::string_view, 4> mappings = {"standard node based.", "element based.",
                                                          "grid based.", "field based."};
    const int mapping = in_.one_of(mappings);
    if (mapping < 0) in_.fail_expecting("\"standard node based.\", \"element based.\" or \"grid based.\"");
    auto pairs = in_.pairs();
    const ScaleSet *set = mapping == 0 ? find_set(stencil.basis, take(pairs, "scale factor set")) : nullptr;
    in_.ignore(pairs);

    if (mapping == 0) {
      stencil.rule = static_cast<AngleRule>(rule);
      BlockReader(scope_, header_.nodes, set, stencil, component).read();
    } else if (mapping == 3) {
      stencil.storage = FieldStencil::Storage::field;
      leave_out(scope_, field, "is field based without being constant");
    } else {
      stencil.storage = FieldStencil::Storage::element;
      const Index count = mapping == 2 ? read_grid(field, stencil) : stencil.functions;
      for (int k = 0; k < stencil.functions; ++k) component.reals.push_back(values_ + k);
      values_ += count;
    }
  }

  const ScaleSet *find_set(const FileBasis &basis, const std::optional<std::string> &name) const {
    if (scope_.version > 1 && !name) return nullptr;
    const auto found = sets_.find(name.value_or(basis.description()));
    if (found != sets_.end()) return &found->second;
    if (name) in_.fail("this header has no scale factor set named ", excerpt(*name), ".");
    return nullptr;
  }

  /// How many values the grid has. One without cells is a constant in each element.
  Index read_grid(Id field, FieldStencil &stencil) {
    Index count = 1;
    for (int i = 1; i <= header_.shape.dimension; ++i) {
      in_.require(cat(i > 1 ? ", " : "", "#xi", i, "="));
      count *= in_.number("a count of cells", 0, max_header_count) + 1;
      if (count > max_count)
        in_.fail_as(ENSMAP_ERROR_LIMIT, cat("a grid may have at most ", max_count, " points."));
    }
    if (count > 1) leave_out(scope_, field, "is grid based");
    stencil.basis.family = {};
    stencil.functions = 1;
    return count;
  }

  /// Zinc keeps one list of nodes and scale factors for all the components whose maps have the same form.
  void share_as_zinc_does() {
    std::map<std::tuple<Id, std::vector<Index>, std::vector<Index>>, const ElementComponent *> last;
    for (auto field = fields_.rbegin(); field != fields_.rend(); ++field) {
      for (auto component = field->components.rbegin(); component != field->components.rend(); ++component) {
        if (scope_.region.stencils[component->stencil].storage != FieldStencil::Storage::nodes) continue;
        const ElementComponent &kept =
            *last.try_emplace({component->stencil, ranks(component->nodes), ranks(component->reals)},
                              &*component)
                 .first->second;
        if (kept == *component) continue;
        in_.warn_once(cat("in the header that ends here, a component of ",
                          excerpt(scope_.region.fields[field->field].name),
                          " has a map of the same form as a later one, but other nodes or scale factors. As "
                          "in Zinc, both use those of the later."));
        *component = kept;
      }
    }
  }

  void place_scales_after_values() {
    for (ElementField &field : fields_) {
      for (ElementComponent &component : field.components) {
        if (scope_.region.stencils[component.stencil].storage != FieldStencil::Storage::nodes) continue;
        for (Index &place : component.reals) place += values_;
      }
    }
  }

  const HeaderScope &scope_;
  Lexer &in_;
  Header header_;
  std::map<std::string, ScaleSet> sets_;
  std::set<Id> declared_;
  std::vector<ElementField> fields_;
  Index values_ = 0;  ///< How many each element stores.
};

}  // namespace

Header read_element_header(const HeaderScope &scope, const FileShape &shape) {
  return HeaderReader(scope, shape).read();
}

}  // namespace ensmap::ex

#include "io/ex/reader.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "io/ex/headers.hpp"

namespace ensmap::ex {
namespace {

/// Relative to a shared scale factor: elements that differ by more than this contradict each other.
constexpr double scale_rounding = 1e-12;

/// Reads the statements of one file.
class Reader {
 public:
  Reader(Document &document, std::string_view text, const std::string &name)
      : document_(document),
        in_(text, name, document.warnings),
        size_(text.size()),
        file_(static_cast<Id>(document.files.size())),
        default_set_(lowered(name).ends_with(".exdata") ? ENSMAP_EX_DATA_POINTS : ENSMAP_EX_NODES),
        node_set_(default_set_) {
    document.files.push_back(name);
    for (Index k = 0; k < length(document.regions); ++k) {
      region_numbers_.emplace(document.regions[k].path, k);
      earlier_fields_.push_back(length(document.regions[k].fields));
    }
  }

  void read() {
    Index count = 0;
    while (!in_.at_end()) {
      if (skip_comment()) continue;
      if (count % 4096 == 0)
        report_progress("reading", static_cast<double>(in_.position()) / static_cast<double>(size_));
      if (count++ == 0 && in_.keyword("EX Version:")) {
        read_version();
      } else if (!read_data() && !read_template() && !read_directive()) {
        in_.fail_expecting(
            count == 1 ? "the start of an EX file, such as \"EX Version:\", \"Region:\" or \"Group name:\""
                       : "a statement such as \"Node:\" or \"Element:\" (does the header above give the "
                         "right counts?)");
      }
    }
    if (count == 0) in_.fail("the file is empty.");
  }

 private:
  Region &region() { return document_.regions[region_]; }
  NodeSet &nodes() { return node_set_ == ENSMAP_EX_NODES ? region().nodes : region().data_points; }
  HeaderScope scope() {
    return {in_, region(), version_, time_sequences_,
            region_ < length(earlier_fields_) ? earlier_fields_[region_] : 0};
  }

  bool skip_comment() {
    if (in_.rest().front() != '!') return false;
    const std::size_t start = in_.position();
    const bool directive = in_.keyword("!#nodeset") || in_.keyword("!#mesh");
    in_.seek(start);
    if (!directive) in_.line();
    return !directive;
  }

  void read_version() {
    version_ = in_.number("a version", 0, max_count);
    if (version_ != 2 && version_ != 3) {
      in_.fail_as(ENSMAP_ERROR_UNSUPPORTED,
                  cat("EX version ", version_,
                      " is not supported. This line gives 2 or 3, and version 1 goes without it."));
    }
    in_.ignore(in_.pairs());
  }

  bool read_data() {
    if (in_.keyword("Node:")) {
      read_node();
    } else if (in_.keyword("Element:")) {
      read_element();
    } else if (in_.keyword("Values:")) {
      read_fixed_values();
    } else if (in_.keyword("Node group:")) {
      read_ranges(node_set_);
    } else if (in_.keyword("Element group:")) {
      read_ranges(mesh_dimension());
    } else {
      return false;
    }
    return true;
  }

  bool read_template() {
    if (in_.keyword("Shape.")) {
      start_shape(read_shape());
    } else if (in_.keyword("#Fields=")) {
      node_header_ = last_header_ = std::make_shared<const Header>(read_node_header(scope(), nodes()));
    } else if (in_.keyword("#Scale factor sets=")) {
      if (!element_header_) in_.fail("an element header needs a \"Shape.\" line before it.");
      element_header_ = last_header_ =
          std::make_shared<const Header>(read_element_header(scope(), element_header_->shape));
    } else if (in_.keyword("Define node template:")) {
      define_template(true);
    } else if (in_.keyword("Define element template:")) {
      define_template(false);
    } else if (in_.keyword("Node template:")) {
      node_header_ = named_template(node_templates_);
    } else if (in_.keyword("Element template:")) {
      element_header_ = named_template(element_templates_);
    } else {
      return false;
    }
    return true;
  }

  bool read_directive() {
    if (in_.keyword("Region:")) {
      select_region(in_.until(""));
    } else if (in_.keyword("Group name:")) {
      const std::string_view name = in_.until("");
      if (name.empty()) in_.fail("the group has no name.");
      group_ = region().add_group(name);
    } else if (in_.keyword("!#nodeset")) {
      select_node_set();
    } else if (in_.keyword("!#mesh")) {
      select_mesh();
    } else if (in_.keyword("Time sequence:")) {
      read_time_sequence();
    } else {
      return false;
    }
    return true;
  }

  void forget_templates() {
    node_header_ = element_header_ = last_header_ = nullptr;
    node_templates_.clear();
    element_templates_.clear();
  }

  void select_region(std::string_view path) {
    if (!path.starts_with('/'))
      in_.fail("the path of a region starts with \"/\", but this is ", excerpt(path), ".");
    while (path.size() > 1 && path.ends_with('/')) path.remove_suffix(1);
    const auto [place, is_new] = region_numbers_.try_emplace(std::string(path), length(document_.regions));
    if (is_new) document_.regions.emplace_back().path = path;
    region_ = place->second;
    group_ = no_id;
    dimension_ = 0;
    node_set_ = default_set_;
    time_sequences_.clear();
    forget_templates();
  }

  void select_node_set() {
    const std::string name = lowered(in_.until(","));
    if (name != "nodes" && name != "datapoints")
      in_.fail("expected nodes or datapoints, but found ", excerpt(name), ".");
    in_.ignore(in_.pairs());
    node_set_ = name == "nodes" ? ENSMAP_EX_NODES : ENSMAP_EX_DATA_POINTS;
    forget_templates();
  }

  void select_mesh() {
    in_.until(",");
    auto pairs = in_.pairs();
    const Index dimension = parse_integer(take(pairs, "dimension").value_or("")).value_or(0);
    if (dimension < 1 || dimension > 3) in_.fail("a mesh needs dimension=1, 2 or 3.");
    take(pairs, "face mesh");
    if (lowered(take(pairs, "nodeset").value_or("nodes")) != "nodes") {
      in_.fail_as(ENSMAP_ERROR_UNSUPPORTED, "elements can use only the node set \"nodes\".");
    }
    in_.ignore(pairs);
    dimension_ = static_cast<int>(dimension);
    forget_templates();
  }

  int mesh_dimension() const {
    if (dimension_ == 0) in_.fail("elements need a \"!#mesh\" or \"Shape.\" line before them.");
    return dimension_;
  }

  void read_time_sequence() {
    const std::string name = in_.string(",\t");
    in_.require(", size=");
    const int count = in_.number("a count of times", 1, max_header_count);
    in_.ignore(in_.pairs());
    for (int k = 0; k < count; ++k) in_.real("a time");
    time_sequences_[name] = count;
  }

  FileShape read_shape() {
    in_.require("Dimension=");
    const int dimension = in_.number("a dimension", 0, 3);
    in_.mark(',');
    const std::string_view text = in_.until("");
    if (lowered(text).find("polygon") != std::string::npos) {
      in_.fail_as(ENSMAP_ERROR_UNSUPPORTED,
                  "polygon elements are not supported. Divide them into triangles or quadrilaterals.");
    }
    const std::optional<FileShape> shape = parse_shape(text, dimension);
    if (!shape) in_.fail(excerpt(text), " is not a shape of dimension ", dimension, ".");
    if (version_ > 1 && dimension > 0 && dimension != dimension_) {
      in_.fail("a shape of dimension ", dimension, " needs a \"!#mesh\" line with that dimension before it.");
    }
    return *shape;
  }

  /// Starts a template without fields.
  void start_shape(const FileShape &shape) {
    node_header_ = element_header_ = last_header_ = nullptr;
    if (shape.dimension == 0) return;
    dimension_ = shape.dimension;
    Header header;
    header.shape = shape;
    element_header_ = std::make_shared<const Header>(header);
  }

  void define_template(bool of_nodes) {
    const std::string name = in_.string(",\t");
    in_.ignore(in_.pairs());
    in_.require("Shape.");
    const FileShape shape = read_shape();
    if (of_nodes != (shape.dimension == 0)) in_.fail("nodes, and only nodes, have dimension 0.");
    in_.require(of_nodes ? "#Fields=" : "#Scale factor sets=");
    last_header_ = std::make_shared<const Header>(of_nodes ? read_node_header(scope(), nodes())
                                                           : read_element_header(scope(), shape));
    (of_nodes ? node_templates_ : element_templates_)[name] = last_header_;
    node_header_ = element_header_ = nullptr;
  }

  using HeaderPointer = std::shared_ptr<const Header>;

  HeaderPointer named_template(const std::map<std::string, HeaderPointer> &templates) {
    const std::string name = in_.string(",\t");
    const auto found = templates.find(name);
    if (found == templates.end())
      in_.fail("the template ", excerpt(name), " is not defined in this node set or mesh.");
    in_.ignore(in_.pairs());
    return found->second;
  }

  /// A whole number that stands alone.
  Id read_identifier(const char *what, Index lowest) {
    const Index value = in_.integer(what);
    if (value < lowest || value > std::numeric_limits<Id>::max()) {
      in_.fail("expected ", what, " from ", lowest, " to ", std::numeric_limits<Id>::max(), ", but found ",
               value, ".");
    }
    return static_cast<Id>(value);
  }

  /// Version 1 gives three numbers, of which the first that is not zero counts.
  Id read_element_identifier(bool of_face) {
    if (version_ > 1) return read_identifier("an element identifier", of_face ? -1 : 0);
    Id identifier = 0;
    for (int k = 0; k < 3; ++k) {
      const Id part = read_identifier("one of the three numbers of an element", 0);
      if (identifier == 0) identifier = part;
    }
    return identifier == 0 && of_face ? no_id : identifier;
  }

  void read_location(FieldInfo &info, std::vector<double> &reals) {
    if (version_ == 1) {
      constexpr std::array<std::string_view, 6> kinds = {"e", "f", "l", "element", "face", "line"};
      const auto is_kind = [&] { return std::ranges::count(kinds, lowered(in_.word())) > 0; };
      const Scanner start = in_;
      const bool without_path = is_kind();
      if (!without_path && !is_kind()) start.fail_expecting("a location such as \"E 1 2 0.5 0.5\"");
    }
    const Id element = read_identifier("the element of a location", -1);
    if (version_ == 1) {
      const int dimension = in_.number("the dimension of a location", 1, 3);
      if (info.host_dimension != 0 && info.host_dimension != dimension) {
        in_.fail("the locations of ", excerpt(info.name), " lie in elements of dimension ",
                 info.host_dimension, ", not ", dimension, ".");
      }
      info.host_dimension = dimension;
    }
    reals.push_back(element);
    for (int i = 0; i < 3; ++i) reals.push_back(i < info.host_dimension ? in_.real("a local coordinate") : 0);
  }

  /// NaN, infinity or an overflow, as C and Fortran write them, spoils only its own field.
  double read_real(Id field) {
    try {
      return in_.real("a value");
    } catch (const Error &error) {
      const std::string word = lowered(in_.word());
      const auto has = [&](const char *part) { return word.find(part) <= 1; };
      const bool is_value = has("nan") || has("inf") || has("1.#") || has("**");
      if (!is_value || region().is_essential(field)) throw;
      leave_out_broken(region().fields[field], error, document_.warnings);
      return 0;
    }
  }

  void read_values(const ValueRun &run, std::vector<double> &reals, std::vector<std::string> &texts) {
    FieldInfo &info = region().fields[run.field];
    for (Index k = 0; k < run.count; ++k) {
      if (info.type == ENSMAP_EX_TYPE_REAL) {
        reals.push_back(read_real(run.field));
      } else if (info.type == ENSMAP_EX_TYPE_INTEGER) {
        reals.push_back(read_identifier("a whole number", std::numeric_limits<Id>::min()));
      } else if (info.type == ENSMAP_EX_TYPE_LOCATION) {
        read_location(info, reals);
      } else {
        in_.skip_space();
        const std::size_t start = in_.position();
        texts.push_back(in_.string(" \t,;="));
        if (in_.position() == start) in_.fail_expecting("a string");
      }
    }
  }

  void read_fixed_values() {
    if (!last_header_) in_.fail("\"Values:\" needs a header before it.");
    for (const ValueRun &run : last_header_->fixed) {
      FieldInfo &info = region().fields[run.field];
      info.constants.clear();
      info.constant_texts.clear();
      read_values(run, info.constants, info.constant_texts);
    }
  }

  void read_ranges(ensmap_ex_set set) {
    if (group_ == no_id) in_.fail("a list of members needs a \"Group name:\" line before it.");
    if (in_.at_end() || in_.rest().front() < '0' || in_.rest().front() > '9') return;
    do {
      const Id first = in_.number("an identifier", 0, std::numeric_limits<Id>::max());
      const Id last =
          in_.keyword("..") ? in_.number("the end of a range", first, std::numeric_limits<Id>::max()) : first;
      region().groups[group_].sets[set].push_back({first, last});
    } while (in_.keyword(","));
  }

  void read_node() {
    const Id identifier = read_identifier("a node identifier", 0);
    NodeSet &set = nodes();
    const Id node = set.add(identifier);
    if (group_ != no_id) extend(region().groups[group_].sets[node_set_], identifier);
    if (!node_header_) return;
    const Appearance appearance = {node_header_->template_id, no_id, length(set.reals),
                                   length(set.texts),         file_, in_.line_number()};
    for (const ValueRun &run : node_header_->values) read_values(run, set.reals, set.texts);
    set.appear(node, appearance);
  }

  void read_element() {
    const int dimension = mesh_dimension();
    const Id identifier = read_element_identifier(false);
    ElementSet &set = region().mesh(dimension);
    const Id element = set.mention(identifier, {dimension, 0});
    if (group_ != no_id) extend(region().groups[group_].sets[dimension], identifier);
    if (!element_header_) return;

    const Header &header = *element_header_;
    const Appearance appearance = {header.template_id, no_id, length(set.reals),
                                   length(set.nodes),  file_, in_.line_number()};
    if (set.elements[element].shape_given && set.elements[element].shape != header.shape) {
      in_.fail("element ", identifier, " had the shape ", set.elements[element].shape.description(),
               ", and cannot change it.");
    }
    set.elements[element].shape = header.shape;
    set.elements[element].shape_given = true;
    if (in_.keyword("Faces:")) read_faces(set, element);
    if (header.template_id == no_id) return;
    read_element_data(header, set);
    set.appear(element, appearance);
    if (header.shares_scales) share_scales(set, appearance);
  }

  void read_faces(ElementSet &set, Id element) {
    const FileShape shape = set.elements[element].shape;
    set.elements[element].faces = length(set.faces);
    for (int face = 0; face < shape.face_count(); ++face) {
      const Id identifier = read_element_identifier(true);
      set.faces.push_back(identifier);
      if (identifier != no_id) region().mesh(shape.dimension - 1).mention(identifier, shape.face_shape(face));
    }
  }

  void read_element_data(const Header &header, ElementSet &set) {
    std::vector<std::string> no_texts;
    if (!header.values.empty()) in_.require("Values:");
    for (const ValueRun &run : header.values) read_values(run, set.reals, no_texts);
    if (header.nodes > 0) in_.require("Nodes:");
    std::array<Index, 256> plain;
    const std::span first = std::span(plain).first(std::min<std::size_t>(header.nodes, plain.size()));
    const std::size_t taken = in_.take_integers(first);
    for (const Index node : first.first(taken)) set.nodes.push_back(static_cast<Id>(node));
    for (auto k = static_cast<int>(taken); k < header.nodes; ++k)
      set.nodes.push_back(read_identifier("a node identifier", -1));
    if (!in_.keyword("Scale factors:") && header.scales > 0) in_.fail_expecting("\"Scale factors:\"");
    for (Index k = 0; k < header.scales; ++k) set.reals.push_back(in_.real("a scale factor"));
  }

  void share_scales(ElementSet &set, const Appearance &appearance) {
    for (const ElementField &field : set.templates[appearance.template_id]) {
      for (const ElementComponent &component : field.components) {
        const std::vector<ScaleFactor> &scales = region().stencils[component.stencil].scales;
        for (std::size_t k = 0; k < scales.size(); ++k) {
          if (!scales[k].shared()) continue;
          const double value = set.reals[appearance.reals + component.reals[k]];
          double &kept =
              set.shared_scales.try_emplace(scale_key(set, appearance, component, scales[k]), value)
                  .first->second;
          if (std::abs(kept - value) > scale_rounding * std::abs(value)) {
            in_.warn_once(cat("elements give different values to the scale factor ",
                              scale_type_names[scales[k].type], "(", scales[k].identifier,
                              ") that they share. As in Zinc, the last one counts."));
          }
          kept = value;
        }
      }
    }
  }

  Document &document_;
  Lexer in_;
  std::size_t size_;
  Id file_;
  ensmap_ex_set default_set_;
  ensmap_ex_set node_set_;
  int version_ = 1;
  int dimension_ = 0;  ///< Of the current mesh.
  Index region_ = 0;
  Id group_ = no_id;
  std::map<std::string, Index> region_numbers_;
  std::vector<Index> earlier_fields_;  ///< How many each region had before this file.
  std::map<std::string, Index> time_sequences_;
  std::map<std::string, HeaderPointer> node_templates_;
  std::map<std::string, HeaderPointer> element_templates_;
  HeaderPointer node_header_;
  HeaderPointer element_header_;
  HeaderPointer last_header_;
};

/// The file beside this one whose name ends in `other` instead of `own`, in the same letter case.
std::optional<std::string> partner(const std::string &path, std::string_view own, std::string_view other) {
  if (!lowered(path).ends_with(own)) return std::nullopt;
  std::string result = path;
  for (std::size_t k = 0; k < own.size(); ++k) {
    char &letter = result[path.size() - own.size() + k];
    letter = static_cast<char>(letter - own[k] + other[k]);
  }
  if (access(result.c_str(), F_OK) != 0) return std::nullopt;
  return result;
}

}  // namespace

void parse(Document &document, std::string_view text, const std::string &name) {
  Reader(document, text, name).read();
}

Document read_document(std::string_view text, const std::string &path) {
  Document document;
  if (const auto nodes = partner(path, ".exelem", ".exnode")) parse(document, read_text(*nodes), *nodes);
  parse(document, text, path);
  if (const auto elements = partner(path, ".exnode", ".exelem"))
    parse(document, read_text(*elements), *elements);
  return document;
}

}  // namespace ensmap::ex

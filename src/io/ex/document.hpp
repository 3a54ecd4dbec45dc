#pragma once
#include <ensmap/ex.h>

#include <unordered_map>

#include "core/error.hpp"
#include "io/ex/zinc_basis.hpp"
#include "mesh/mesh_data.hpp"

// The content of EX files, much as they hold it. A node or element may appear several times, each time under
// a template; for each field the latest appearance that has it counts.

namespace ensmap::ex {

inline constexpr std::array<std::string_view, 8> label_names = {
    "value", "d/ds1", "d/ds2", "d2/ds1ds2", "d/ds3", "d2/ds1ds3", "d2/ds2ds3", "d3/ds1ds2ds3"};
/// In the order of ensmap_ex_role, ensmap_ex_type, CoordinateSystem and AngleRule.
inline constexpr std::array<std::string_view, 3> role_names = {"field", "coordinate", "anatomical"};
inline constexpr std::array<std::string_view, 4> type_names = {"real", "integer", "string", "element_xi"};
inline constexpr std::array<std::string_view, 5> system_names = {"rectangular cartesian", "cylindrical polar",
                                                                 "spherical polar", "prolate spheroidal",
                                                                 "oblate spheroidal"};
inline constexpr std::array<std::string_view, 6> angle_rule_names = {
    "no modify",         "increasing in xi1",     "non-decreasing in xi1",
    "decreasing in xi1", "non-increasing in xi1", "closest in xi1"};
/// The first two belong to one element, and the next two to a node.
inline constexpr std::array<std::string_view, 6> scale_type_names = {
    "element_general", "element_patch", "node_general", "node_patch", "global_general", "global_patch"};

/// A location takes an identifier and three local coordinates, whatever its dimension.
inline constexpr int location_size = 4;

/// Relative to the largest of the numbers that went into them: node parameters, positions or entries of a
/// conversion that differ by this much are the same.
inline constexpr double parameter_rounding = 1e-14;
/// Relative to a focus or an element: lengths that agree to the six digits of older files are the same.
inline constexpr double six_digits = 1e-6;

struct FieldInfo {
  std::string name;
  ensmap_ex_role role = ENSMAP_EX_ROLE_FIELD;
  ensmap_ex_type type = ENSMAP_EX_TYPE_REAL;
  CoordinateSystem system = CoordinateSystem::cartesian;
  bool fibre = false;
  double focus = 1;
  int host_dimension = 0;  ///< Of the elements that locations lie in; 0 until known.
  std::vector<std::string> components;
  bool constant = false;  ///< Then nodes and elements store nothing for it.
  std::vector<double> constants;
  std::vector<std::string> constant_texts;
  std::string left_out;   ///< Why it cannot be used; empty if it can.
  bool replaced = false;  ///< Whether a later field has taken its name.

  [[nodiscard]] bool numeric() const noexcept { return type <= ENSMAP_EX_TYPE_INTEGER; }
  [[nodiscard]] bool usable() const noexcept { return left_out.empty() && !replaced; }
};

/// Marks a field that is still in use as unusable, and warns. The fault names its file and line.
void leave_out_broken(FieldInfo &info, const Error &fault, Warnings &warnings);

/// One of the numbers that a node holds for a component. The version counts from 0.
struct NodeLabel {
  int label = 0;
  int version = 0;
  auto operator<=>(const NodeLabel &) const = default;
};

/// "d/ds1(2)".
[[nodiscard]] std::string slot_name(const NodeLabel &slot);

/// Where a component's numbers lie among those of a node.
struct NodeLayout {
  std::vector<int> labels;  ///< In the order listed.
  std::array<int, 8> versions{};
  std::array<Index, 8> first{};
  int stride = 1;  ///< From one version to the next.

  [[nodiscard]] bool has(const NodeLabel &slot) const noexcept { return slot.version < versions[slot.label]; }
  [[nodiscard]] Index place(const NodeLabel &slot) const noexcept {
    return first[slot.label] + Index{slot.version} * stride;
  }
};

struct NodeField {
  Id field = no_id;
  std::vector<NodeLayout> components;  ///< For text, their places are among the node's texts.
};

enum class AngleRule : std::uint8_t { none, increasing, non_decreasing, decreasing, non_increasing, closest };

/// One node parameter, times scale factors, in the parameter of one function.
struct StencilTerm {
  int function = 0;
  int node = 0;    ///< Among the stencil's.
  NodeLabel slot;  ///< With FieldStencil::by_index, the version is a version 1 value index, from 0.
  std::vector<int> scales;
  auto operator<=>(const StencilTerm &) const = default;
};

struct ScaleFactor {
  int type = 0;  ///< Into scale_type_names.
  Id identifier = 0;
  int node = 0;  ///< The stencil's node whose parameters it scales.

  [[nodiscard]] bool shared() const noexcept { return type >= 2; }
  auto operator<=>(const ScaleFactor &) const = default;
};

/// How one component of a field gets its element parameters: what Zinc calls an element field template. Its
/// nodes and scale factors are numbered in order of first use.
struct FieldStencil {
  enum class Storage : std::uint8_t { nodes, element, field };

  FileBasis basis;
  int functions = 0;
  AngleRule rule = AngleRule::none;
  Storage storage = Storage::nodes;
  bool by_index = false;
  int nodes = 0;
  std::vector<ScaleFactor> scales;
  std::vector<StencilTerm> terms;  ///< By function.
  auto operator<=>(const FieldStencil &) const = default;
};

/// A stencil, and where its data lie among an element's nodes and reals.
struct ElementComponent {
  Id stencil = no_id;
  std::vector<int> nodes;
  std::vector<Index> reals;  ///< Its scale factors, or the values that the element stores.
  auto operator<=>(const ElementComponent &) const = default;
};

struct ElementField {
  Id field = no_id;
  std::vector<ElementComponent> components;
  auto operator<=>(const ElementField &) const = default;
};

struct Appearance {
  Id template_id = no_id;
  Id earlier = no_id;  ///< The appearance before it of the same node or element.
  Index reals = 0;     ///< Where its reals start.
  Index others = 0;    ///< Where a node's texts, or an element's nodes, start.
  Id file = no_id;     ///< Into Document::files.
  Index line = 0;
  Id depth = 0;              ///< How many come before it.
  Id last_searched = no_id;  ///< The latest of it and those that EntitySet::find() has to search.
};

/// Identifiers, each with an index in order of arrival.
class Numbering {
 public:
  [[nodiscard]] Index size() const noexcept { return length(identifiers_); }
  [[nodiscard]] Id identifier(Index index) const noexcept { return identifiers_[index]; }
  /// no_id if there is none.
  [[nodiscard]] Id find(Index identifier) const noexcept;
  /// The index, which is new if the identifier is.
  Id add(Id identifier);
  /// The indices, by ascending identifier.
  [[nodiscard]] std::vector<Id> sorted() const;
  /// An identifier above all that there are.
  [[nodiscard]] Id next_identifier() const;

 private:
  std::vector<Id> identifiers_;
  std::unordered_map<Id, Id> irregular_;  ///< Those that do not count on from the first.
  Id highest_ = 0;
};

/// Nodes or elements, with the fields that they define.
template <class Definition>
struct EntitySet {
  Numbering numbering;
  std::vector<std::vector<Definition>> templates;
  Array<Appearance> appearances;
  std::vector<Id> latest;  ///< For each node or element, an appearance or no_id.
  std::vector<double> reals;

  struct Found {
    const Definition *definition = nullptr;
    const Appearance *appearance = nullptr;
    explicit operator bool() const noexcept { return definition != nullptr; }
  };

  Id add(Id identifier) {
    const Id index = numbering.add(identifier);
    if (index == length(latest)) latest.push_back(no_id);
    return index;
  }
  Id add_template(std::vector<Definition> definitions) {
    const auto number = static_cast<Id>(templates.size());
    for (Id k = 0; k < length(definitions) && length(definitions) > most_searched; ++k)
      places_[key(number, definitions[k].field)] = k;
    templates.push_back(std::move(definitions));
    return number;
  }
  void appear(Id index, Appearance appearance) {
    if (templates[appearance.template_id].empty()) return;
    const Id last = latest[index];
    const bool repeated = last != no_id && appearances[last].template_id == appearance.template_id;
    const auto place = static_cast<Id>(appearances.size());
    appearance.earlier = repeated ? appearances[last].earlier : last;
    appearance.depth = appearance.earlier == no_id ? 0 : appearances[appearance.earlier].depth + 1;
    appearance.last_searched =
        appearance.depth < most_searched ? place : appearances[appearance.earlier].last_searched;
    appearances.push_back(appearance);
    latest[index] = place;
    if (appearance.depth < most_searched) return;
    for (const Definition &definition : templates[appearance.template_id])
      deep_[key(index, definition.field)] = place;
  }
  /// Takes the same time however many fields and appearances there are.
  [[nodiscard]] Found find(Id index, Id field) const noexcept {
    Id at = latest[index];
    if (at != no_id && appearances[at].depth >= most_searched) {
      const auto deep = deep_.find(key(index, field));
      at = deep != deep_.end() ? deep->second : appearances[at].last_searched;
    }
    for (; at != no_id; at = appearances[at].earlier) {
      if (const Definition *found = definition_in(appearances[at].template_id, field))
        return {found, &appearances[at]};
    }
    return {};
  }

 private:
  /// Of a template's fields, or of the appearances of a node or element. More are looked up by a key.
  static constexpr Id most_searched = 8;

  [[nodiscard]] static Index key(Id owner, Id field) noexcept { return Index{owner} << 32 | field; }
  [[nodiscard]] const Definition *definition_in(Id template_id, Id field) const noexcept {
    const std::vector<Definition> &definitions = templates[template_id];
    if (length(definitions) > most_searched) {
      const auto found = places_.find(key(template_id, field));
      return found == places_.end() ? nullptr : &definitions[found->second];
    }
    for (const Definition &definition : definitions) {
      if (definition.field == field) return &definition;
    }
    return nullptr;
  }

  std::unordered_map<Index, Id>
      places_;  ///< By a long template and a field, the place of that among its fields.
  std::unordered_map<Index, Id>
      deep_;  ///< By a node or element and a field, an appearance that is not searched.
};

struct NodeSet : EntitySet<NodeField> {
  std::vector<std::string> texts;
};

struct Element {
  FileShape shape;
  bool shape_given = false;  ///< If not, it has only been mentioned.
  Index faces = -1;          ///< Where the identifiers of its faces start; -1 if it lists none.
};

struct ElementSet : EntitySet<ElementField> {
  std::vector<Element> elements;
  std::vector<Id> nodes;  ///< Identifiers.
  std::vector<Id> faces;  ///< Identifiers; -1 where a face is absent.
  /// The last value read for each scale factor that elements share, by type, identifier and node.
  std::map<std::array<Id, 3>, double> shared_scales;

  /// As add(), giving a new element a shape.
  Id mention(Id identifier, const FileShape &shape);
};

/// The key of a shared scale factor in one appearance of an element.
[[nodiscard]] std::array<Id, 3> scale_key(const ElementSet &set, const Appearance &appearance,
                                          const ElementComponent &component, const ScaleFactor &scale);

/// Identifiers as ranges that include both ends.
using IdentifierRanges = std::vector<std::array<Id, 2>>;

/// Adds one identifier.
void extend(IdentifierRanges &ranges, Id identifier);

/// The indices of those that exist, by ascending identifier. `sorted` is Numbering::sorted().
[[nodiscard]] std::vector<Id> members(IdentifierRanges ranges, const Numbering &numbering,
                                      std::span<const Id> sorted);

struct NamedGroup {
  std::string name;
  std::array<IdentifierRanges, 5> sets;  ///< By ensmap_ex_set.
};

/// Keeps each distinct value once.
template <class T>
class DistinctValues {
 public:
  Id add(const T &value) {
    if (latest_ != no_id && *values_[latest_] == value) return latest_;
    const auto [place, is_new] = numbers_.try_emplace(value, static_cast<Id>(values_.size()));
    if (is_new) values_.push_back(std::make_shared<const T>(value));
    return latest_ = place->second;
  }
  [[nodiscard]] const T &operator[](Id number) const noexcept { return *values_[number]; }
  [[nodiscard]] Id size() const noexcept { return static_cast<Id>(values_.size()); }

 private:
  std::map<T, Id> numbers_;
  Id latest_ = no_id;
  std::vector<std::shared_ptr<const T>> values_;
};

struct Region {
  std::string path;
  std::vector<FieldInfo> fields;
  std::unordered_map<std::string, Id> field_numbers;
  std::vector<NamedGroup> groups;
  std::unordered_map<std::string, Id> group_numbers;
  NodeSet nodes;
  NodeSet data_points;
  std::array<ElementSet, 3> meshes;
  DistinctValues<FieldStencil> stencils;

  [[nodiscard]] ElementSet &mesh(int dimension) noexcept { return meshes[dimension - 1]; }
  [[nodiscard]] const ElementSet &mesh(int dimension) const noexcept { return meshes[dimension - 1]; }
  [[nodiscard]] const Numbering &numbering(ensmap_ex_set set) const noexcept;
  [[nodiscard]] bool has_elements() const noexcept;

  /// These two fail, suggesting the nearest name, if there is no such thing.
  [[nodiscard]] Id field(std::string_view name) const;
  [[nodiscard]] const NamedGroup &group(std::string_view name) const;
  /// As field(), but fails too for one that was left out.
  [[nodiscard]] Id usable_field(std::string_view name) const;
  /// Whether a mesh's geometry would be this field, so that a fault in it is a fault of the whole file.
  [[nodiscard]] bool is_essential(Id field) const noexcept;
  /// Adds a field, which replaces any of the same name.
  Id add_field(FieldInfo info);
  /// The number of a group, which is made if it is new.
  Id add_group(std::string_view name);
};

/// What a caller has chosen of a document; empty or 0 for the default.
struct Selection {
  std::string region;
  int dimension = 0;
  std::string coordinates;
};

struct Document {
  std::vector<Region> regions = std::vector<Region>(1, [] {
    Region root;
    root.path = "/";
    return root;
  }());
  std::vector<std::string> files;
  Warnings warnings;
  Selection selection;

  /// The index of the chosen region.
  [[nodiscard]] Index selected() const;
  [[nodiscard]] const Region &region() const { return regions[selected()]; }
  /// "FILE, line N: ", or nothing for what was not read from a file.
  [[nodiscard]] std::string origin(const Appearance &appearance) const;
};

}  // namespace ensmap::ex

#include <algorithm>
#include <cmath>

#include "core/containers/buckets.hpp"
#include "io/ex/model.hpp"
#include "io/ex/vertices.hpp"
#include "io/mesh_filling.hpp"
#include "io/text/messages.hpp"
#include "io/text/text_file.hpp"

namespace ensmap::ex {
namespace {

/// The elements that share one curved basis.
struct CurvedBatch {
  std::vector<Id> elements;
  std::vector<double> coefficients;
};

/// Trailing Cartesian coordinates that are 0 everywhere are dropped, as they are from a Gmsh file.
int used_coordinates(const FieldInfo &info, const MeshChoice &choice, ElementMapper &mapper) {
  const int components = mapper.components();
  if (info.system == CoordinateSystem::cylindrical) return std::max(components, 2);
  if (info.system != CoordinateSystem::cartesian) return 3;
  int used = std::min(choice.dimension, components);
  for (Index k = 0; k < length(choice.elements) && used < components; ++k) {
    const std::vector<double> &values = mapper.map(choice.elements[k]).values;
    for (int row = 0; row < length(values); ++row) {
      if (values[row] != 0) used = std::max(used, row % components + 1);
    }
  }
  return used;
}

bool has_straight_sides(const MeshData &data, const ElementParameters &map, int components,
                        std::span<const Index> vertices) {
  const ZincBasis &zinc = *map.basis;
  if (data.system != CoordinateSystem::cartesian ||
      zinc.basis->space() != reference(zinc.shape.shape()).linear || zinc.basis->size() != length(vertices)) {
    return false;
  }
  for (Index corner = 0; corner < length(vertices); ++corner) {
    const auto weights = zinc.at_corners.row(corner);
    const Index function = std::ranges::max_element(weights) - weights.begin();
    if (!std::equal(&map.values[function * components],
                    &map.values[function * components] + data.space_dimension,
                    &data.coordinates[vertices[corner] * data.space_dimension])) {
      return false;
    }
  }
  return true;
}

void check_size(const Document &document, const MeshChoice &choice, const ElementParameters &map,
                Id element) {
  const ElementSet &set = document.region().mesh(choice.dimension);
  if (std::ranges::all_of(map.values, [](double value) { return std::abs(value) <= max_coordinate; })) return;
  fail(ENSMAP_ERROR_LIMIT, document.origin(*set.find(element, choice.field).appearance), "element ",
       set.numbering.identifier(element), " has a coordinate larger than ", max_coordinate, ".");
}

void add_chosen_elements(const Document &document, const MeshChoice &choice, ElementMapper &mapper,
                         ZincBases &bases, MeshData &data) {
  const Region &region = document.region();
  const ElementSet &set = region.mesh(choice.dimension);
  VertexFinder finder(data, region.nodes.numbering.size());
  std::map<std::pair<FileShape, FileBasis>, CurvedBatch> curved;
  const int components = mapper.components();
  for (Id k = 0; k < length(choice.elements); ++k) {
    if (k % 4096 == 0)
      report_progress("building the mesh",
                      static_cast<double>(k) / static_cast<double>(choice.elements.size()));
    const ElementParameters &map = mapper.map(choice.elements[k]);
    if (choice.positions) check_size(document, choice, map, choice.elements[k]);
    const std::vector<Index> vertices = finder.find(map, components);
    add_elements(data, map.basis->shape.shape(), vertices);
    if (!choice.positions || has_straight_sides(data, map, components, vertices)) continue;
    CurvedBatch &batch = curved[{map.basis->shape, map.basis->file}];
    batch.elements.push_back(k);
    for (Index first = 0; first < length(map.values); first += components) {
      for (int c = 0; c < data.space_dimension; ++c)
        batch.coefficients.push_back(c < components ? map.values[first + c] : 0);
    }
  }
  for (const auto &[key, batch] : curved)
    set_geometry(data, bases.get(key.first, key.second).basis, batch.elements, batch.coefficients);

  declare_interfaces(data, finder.seams());

  const Index missing = std::ranges::count_if(set.numbering.sorted(),
                                              [&](Id element) { return !set.find(element, choice.field); });
  if (missing > 0) {
    warn(data.warnings, cat(missing, " of the ", set.numbering.size(), " elements of dimension ",
                            choice.dimension, " do not define ", excerpt(region.fields[choice.field].name),
                            ", and are left out of the mesh."));
  }
}

/// Our faces, by the identifiers that the elements list for them.
std::multimap<Id, Face> listed_faces(const ElementSet &set, std::span<const Id> elements) {
  std::multimap<Id, Face> faces;
  for (Id k = 0; k < length(elements); ++k) {
    const Element &item = set.elements[elements[k]];
    for (int face = 0; face < item.shape.face_count() && item.faces >= 0; ++face) {
      faces.emplace(set.faces[item.faces + face], Face{k, item.shape.our_face(face)});
    }
  }
  return faces;
}

/// For each element, the nodes that its corners take their values from, as (corner, node).
using CornerNodes = std::vector<std::vector<std::pair<int, Id>>>;

CornerNodes list_corner_nodes(const MeshChoice &choice, ElementMapper &mapper) {
  CornerNodes corner_nodes;
  for (const Id element : choice.elements) {
    const ElementParameters &map = mapper.map(element);
    std::vector<std::pair<int, Id>> &pairs = corner_nodes.emplace_back();
    for (int corner = 0; corner < map.basis->at_corners.rows(); ++corner) {
      for (const ParameterTerm &entry : map.entries) {
        const std::pair pair = {corner, entry.node};
        if (map.basis->at_corners(corner, entry.row / mapper.components()) != 0 &&
            (pairs.empty() || pairs.back() != pair))
          pairs.push_back(pair);
      }
      if (pairs.empty() || pairs.back().first != corner) pairs.emplace_back(corner, no_id);
    }
  }
  return corner_nodes;
}

/// Finds the faces whose corners take their values from some nodes alone, by visiting only their elements.
class FaceSpanner {
 public:
  FaceSpanner(CornerNodes corner_nodes, Index node_count)
      : corner_nodes_(std::move(corner_nodes)), listed_(node_count), users_(node_count, [&](const auto &put) {
          for (Id k = 0; k < length(corner_nodes_); ++k) {
            for (const auto &[corner, node] : corner_nodes_[k]) {
              if (node != no_id) put(node, k);
            }
          }
        }) {}

  std::vector<Face> faces_among(const MeshData &data, std::span<const Id> nodes) {
    std::vector<Id> elements;
    for (const Id node : nodes) {
      listed_[node] = true;
      elements.insert(elements.end(), users_[node].begin(), users_[node].end());
    }
    std::ranges::sort(elements);
    elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
    std::vector<Face> faces;
    for (const Id k : elements) {
      unsigned outside = 0;
      for (const auto &[corner, node] : corner_nodes_[k])
        outside |= node != no_id && listed_[node] ? 0 : 1U << corner;
      const std::span<const Part> parts = reference(data.shapes[k]).faces();
      for (int face = 0; face < length(parts); ++face) {
        if ((parts[face].mask & outside) == 0) faces.push_back({k, face});
      }
    }
    for (const Id node : nodes) listed_[node] = false;
    return faces;
  }

 private:
  CornerNodes corner_nodes_;
  std::vector<bool> listed_;
  Buckets<Id> users_;  ///< The elements of each node.
};

/// A group becomes one of its elements; failing that, of its faces; failing that, of the faces that its
/// nodes span.
void add_file_groups(const Region &region, const MeshChoice &choice, ElementMapper &mapper, MeshData &data) {
  if (region.groups.empty()) return;
  const ensmap_ex_set own = choice.dimension;
  const std::multimap<Id, Face> faces_by_identifier = listed_faces(region.mesh(own), choice.elements);
  std::vector<Id> number(region.numbering(own).size(), no_id);  // In the mesh.
  for (Id k = 0; k < length(choice.elements); ++k) number[choice.elements[k]] = k;
  std::optional<FaceSpanner> spanner;
  std::vector<std::string> left_out;
  GroupIndex groups(data);
  std::array<std::vector<Id>, 4> sorted;
  for (ensmap_ex_set set = 0; set <= own; ++set) sorted[set] = region.numbering(set).sorted();
  for (const NamedGroup &group : region.groups) {
    const auto members_in = [&](ensmap_ex_set set) {
      return members(group.sets[set], region.numbering(set), sorted[set]);
    };
    std::vector<Id> elements;
    std::vector<Face> faces;
    for (const Id element : members_in(own)) {
      if (number[element] != no_id) elements.push_back(number[element]);
    }
    for (const Id face : own > 1 ? members_in(own - 1) : std::vector<Id>()) {
      const auto [first, last] = faces_by_identifier.equal_range(region.numbering(own - 1).identifier(face));
      for (auto item = first; item != last; ++item) faces.push_back(item->second);
    }
    const bool only_nodes = std::all_of(group.sets.begin() + 1, group.sets.begin() + 4,
                                        [](const IdentifierRanges &ranges) { return ranges.empty(); });
    if (only_nodes && !group.sets[ENSMAP_EX_NODES].empty()) {
      if (!spanner) spanner.emplace(list_corner_nodes(choice, mapper), region.nodes.numbering.size());
      faces = spanner->faces_among(data, members_in(ENSMAP_EX_NODES));
    }
    if (elements.empty() && faces.empty()) {
      left_out.push_back(excerpt(group.name));
    } else if (group.name == "all") {
      warn(data.warnings,
           "the group \"all\" is left out of the mesh, where that name means the whole boundary.");
    } else if (!elements.empty()) {
      groups.add_elements(group.name, elements);
    } else {
      groups.add_faces(group.name, faces);
    }
  }
  if (!choice.is_part)
    warn_listing(data.warnings, "groups that hold no element or face of the mesh are left out of it",
                 left_out);
}

/// Unless the caller chose the region, and so knows of the others.
void warn_of_other_regions(const Document &document, Warnings &warnings) {
  if (!document.selection.region.empty()) return;
  const Region &chosen = document.region();
  std::vector<std::string> others;
  for (const Region &region : document.regions) {
    if (&region != &chosen && !(region.fields.empty() && region.groups.empty()))
      others.push_back(excerpt(region.path));
  }
  warn_listing(warnings,
               cat("the mesh is that of the region ", excerpt(chosen.path),
                   ", so the groups and fields of the others are left out of it"),
               others);
}

}  // namespace

MeshData build_mesh(const Document &document, const MeshChoice &choice) {
  const FieldInfo &info = document.region().fields[choice.field];
  ZincBases bases;
  ElementMapper mapper(document, choice.dimension, choice.field, -1, bases);
  MeshData data;
  data.warnings = document.warnings;
  if (choice.positions) {
    data.space_dimension = used_coordinates(info, choice, mapper);
    set_coordinate_system(data, info.system, info.focus);
  }
  add_chosen_elements(document, choice, mapper, bases, data);
  add_file_groups(document.region(), choice, mapper, data);
  if (!choice.is_part) warn_of_other_regions(document, data.warnings);
  declare_interfaces(data, hanging_faces(document, choice, data));
  return data;
}

}  // namespace ensmap::ex

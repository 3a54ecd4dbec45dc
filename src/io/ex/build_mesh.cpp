#include <algorithm>
#include <cmath>

#include "io/ex/model.hpp"
#include "io/ex/vertices.hpp"
#include "io/mesh_filling.hpp"
#include "io/text/text_file.hpp"

namespace ensmap::ex {
namespace {

/// The elements that share one curved basis.
struct CurvedBatch {
  std::vector<Id> elements;
  std::vector<double> coefficients;
};

class MeshBuilder {
 public:
  MeshBuilder(const Document &document, const MeshChoice &choice)
      : document_(document),
        region_(document.region()),
        set_(region_.mesh(choice.dimension)),
        choice_(choice),
        info_(region_.fields[choice.field]),
        mapper_(document, choice.dimension, choice.field, -1, bases_),
        number_(set_.roster.size(), no_id) {}

  MeshData build() {
    data_.warnings = document_.warnings;
    if (choice_.positions) {
      data_.space_dimension = space_dimension();
      set_coordinate_system(data_, info_.system, info_.focus);
    }
    add_all_elements();
    add_groups();
    declare_interfaces(data_, hanging_faces(document_, choice_, data_));
    return std::move(data_);
  }

 private:
  /// Trailing Cartesian coordinates that are 0 everywhere are dropped, as they are from a Gmsh file.
  int space_dimension() {
    const int components = mapper_.components();
    if (info_.system == CoordinateSystem::cylindrical) return std::max(components, 2);
    if (info_.system != CoordinateSystem::cartesian) return 3;
    int used = std::min(choice_.dimension, components);
    for (Index k = 0; k < length(choice_.elements) && used < components; ++k) {
      const std::vector<double> &values = mapper_.map(choice_.elements[k]).values;
      for (int row = 0; row < length(values); ++row) {
        if (values[row] != 0) used = std::max(used, row % components + 1);
      }
    }
    return used;
  }

  [[nodiscard]] bool is_straight(const ElementMap &map, std::span<const Index> vertices) const {
    const ZincBasis &zinc = *map.basis;
    if (data_.system != CoordinateSystem::cartesian ||
        zinc.basis->space() != reference(zinc.shape.shape()).linear ||
        zinc.basis->size() != length(vertices)) {
      return false;
    }
    for (Index corner = 0; corner < length(vertices); ++corner) {
      const auto weights = zinc.at_corners.row(corner);
      const Index function = std::ranges::max_element(weights) - weights.begin();
      if (!std::equal(&map.values[function * mapper_.components()],
                      &map.values[function * mapper_.components()] + data_.space_dimension,
                      &data_.coordinates[vertices[corner] * data_.space_dimension])) {
        return false;
      }
    }
    return true;
  }

  void check_size(const ElementMap &map, Id element) const {
    if (std::ranges::all_of(map.values, [](double value) { return std::abs(value) <= max_coordinate; }))
      return;
    fail(ENSMAP_ERROR_LIMIT, document_.origin(*set_.find(element, choice_.field).appearance), "element ",
         set_.roster.identifier(element), " has a coordinate larger than ", max_coordinate, ".");
  }

  void add_all_elements() {
    VertexFinder finder(data_, region_.nodes.roster.size());
    std::map<std::pair<FileShape, FileBasis>, CurvedBatch> curved;
    const int components = mapper_.components();
    for (Id k = 0; k < length(choice_.elements); ++k) {
      if (k % 4096 == 0)
        report_progress("building the mesh",
                        static_cast<double>(k) / static_cast<double>(choice_.elements.size()));
      const ElementMap &map = mapper_.map(choice_.elements[k]);
      if (choice_.positions) check_size(map, choice_.elements[k]);
      const std::vector<Index> vertices = finder.find(map, components);
      add_elements(data_, map.basis->shape.shape(), vertices);
      number_[choice_.elements[k]] = k;
      if (!choice_.positions || is_straight(map, vertices)) continue;
      CurvedBatch &batch = curved[{map.basis->shape, map.basis->file}];
      batch.elements.push_back(k);
      for (Index first = 0; first < length(map.values); first += components) {
        for (int c = 0; c < data_.space_dimension; ++c)
          batch.coefficients.push_back(c < components ? map.values[first + c] : 0);
      }
    }
    for (const auto &[key, batch] : curved)
      set_geometry(data_, bases_.get(key.first, key.second).basis, batch.elements, batch.coefficients);

    declare_interfaces(data_, finder.seams());

    const Index missing = std::ranges::count_if(
        set_.roster.sorted(), [&](Id element) { return !set_.find(element, choice_.field); });
    if (missing > 0) {
      warn(data_.warnings,
           cat(missing, " of the ", set_.roster.size(), " elements of dimension ", choice_.dimension,
               " do not define ", excerpt(info_.name), ", and are left out of the mesh."));
    }
  }

  /// Our faces, by the identifiers that the elements list for them.
  [[nodiscard]] std::multimap<Id, Face> listed_faces() const {
    std::multimap<Id, Face> faces;
    for (const Id element : choice_.elements) {
      const Element &item = set_.elements[element];
      for (int face = 0; face < item.shape.face_count() && item.faces >= 0; ++face) {
        faces.emplace(set_.faces[item.faces + face], Face{number_[element], item.shape.our_face(face)});
      }
    }
    return faces;
  }

  /// The faces whose corners take their values from some nodes alone.
  std::vector<Face> faces_among(std::span<const Id> nodes) {
    if (corner_nodes_.empty()) list_corner_nodes();
    std::vector<bool> listed(region_.nodes.roster.size());
    for (const Id node : nodes) listed[node] = true;
    std::vector<Face> faces;
    for (Id k = 0; k < length(choice_.elements); ++k) {
      unsigned outside = 0;
      for (const auto &[corner, node] : corner_nodes_[k])
        outside |= node != no_id && listed[node] ? 0 : 1U << corner;
      const std::span<const Part> parts = reference(data_.shapes[k]).faces();
      for (int face = 0; face < length(parts); ++face) {
        if ((parts[face].mask & outside) == 0) faces.push_back({k, face});
      }
    }
    return faces;
  }

  void list_corner_nodes() {
    for (const Id element : choice_.elements) {
      const ElementMap &map = mapper_.map(element);
      std::vector<std::pair<int, Id>> &pairs = corner_nodes_.emplace_back();
      for (int corner = 0; corner < map.basis->at_corners.rows(); ++corner) {
        for (const Entry &entry : map.entries) {
          const std::pair pair = {corner, entry.node};
          if (map.basis->at_corners(corner, entry.row / mapper_.components()) != 0 &&
              (pairs.empty() || pairs.back() != pair))
            pairs.push_back(pair);
        }
        if (pairs.empty() || pairs.back().first != corner) pairs.emplace_back(corner, no_id);
      }
    }
  }

  /// A group becomes one of its elements; failing that, of its faces; failing that, of the faces that its
  /// nodes span.
  void add_groups() {
    if (region_.groups.empty()) return;
    const ensmap_ex_set own = choice_.dimension;
    const std::multimap<Id, Face> faces_by_identifier = listed_faces();
    std::array<std::vector<Id>, 4> sorted;
    for (ensmap_ex_set set = 0; set <= own; ++set) sorted[set] = region_.roster(set).sorted();
    for (const NamedGroup &group : region_.groups) {
      const auto members_in = [&](ensmap_ex_set set) {
        return members(group.sets[set], region_.roster(set), sorted[set]);
      };
      std::vector<Id> elements;
      std::vector<Face> faces;
      for (const Id element : members_in(own)) {
        if (number_[element] != no_id) elements.push_back(number_[element]);
      }
      for (const Id face : own > 1 ? members_in(own - 1) : std::vector<Id>()) {
        const auto [first, last] = faces_by_identifier.equal_range(region_.roster(own - 1).identifier(face));
        for (auto item = first; item != last; ++item) faces.push_back(item->second);
      }
      const bool only_nodes = std::all_of(group.sets.begin() + 1, group.sets.begin() + 4,
                                          [](const Ranges &ranges) { return ranges.empty(); });
      if (only_nodes && !group.sets[ENSMAP_EX_NODES].empty())
        faces = faces_among(members_in(ENSMAP_EX_NODES));
      add_group(group.name, elements, faces);
    }
  }

  void add_group(const std::string &name, std::span<const Id> elements, std::span<const Face> faces) {
    if (elements.empty() && faces.empty()) return;
    if (name == "all") {
      warn(data_.warnings,
           "the group \"all\" is left out of the mesh, where that name means the whole boundary.");
    } else if (!elements.empty()) {
      groups_.add_elements(name, elements);
    } else {
      groups_.add_faces(name, faces);
    }
  }

  const Document &document_;
  const Region &region_;
  const ElementSet &set_;
  const MeshChoice &choice_;
  const FieldInfo &info_;
  ZincBases bases_;
  ElementMapper mapper_;
  std::vector<Id> number_;  ///< Of each of the file's elements in the mesh.
  std::vector<std::vector<std::pair<int, Id>>> corner_nodes_;
  MeshData data_;
  GroupIndex groups_{data_};
};

}  // namespace

MeshData build_mesh(const Document &document, const MeshChoice &choice) {
  return MeshBuilder(document, choice).build();
}

}  // namespace ensmap::ex

#include "mesh/refine/refinement.hpp"

#include <map>

#include "core/error.hpp"
#include "mesh/builders.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/joins/snapping.hpp"
#include "mesh/refine/midpoints.hpp"
#include "mesh/search/element_piece.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// A face of a child that lies on a face of its parent.
struct ChildFace {
  int child = 0;  ///< From 0.
  int local = 0;
  FaceMap map;  ///< To the coordinates of the parent's face.
};

/// How a shape is split.
struct Splitting {
  std::vector<std::pair<int, int>> sites;  ///< The parts, by dimension and place, whose centres are vertices.
  std::vector<int> corners;                ///< For each corner of each child, its site.
  /// For each face of the parent, its pieces: when the parent stays whole, and when it is split.
  std::array<std::array<std::vector<ChildFace>, 6>, 2> faces;
};

std::optional<FaceMap> place_on(const Part &face, const Part &piece, const LocalMap &child) {
  const int dimension = reference(face.shape).dimension;
  std::array<Point, 3> images{};
  for (int k = 0; k <= dimension; ++k) {
    const Point xi = child(k == 0 ? piece.origin : piece.origin + piece.axes[k - 1]);
    images[k] = coordinates_on(region_of(face), xi);
    for (double &s : images[k]) s = std::round(2 * s) / 2;
    if (face.embed(images[k]) != xi) return {};
  }
  return face_map_through(images, dimension);
}

void add_sites(const Reference &shape, std::span<const LocalMap> children, Splitting &splitting) {
  for (const LocalMap &child : children) {
    for (const Point &corner : shape.corners) {
      std::pair<int, int> site;
      for (int n = 0; n <= shape.dimension; ++n) {
        for (int k = 0; k < length(shape.parts[n]); ++k) {
          const Part &part = shape.parts[n][k];
          if (part.embed(reference(part.shape).centre) == child(corner)) site = {n, k};
        }
      }
      const auto place = std::ranges::find(splitting.sites, site) - splitting.sites.begin();
      if (place == length(splitting.sites)) splitting.sites.push_back(site);
      splitting.corners.push_back(static_cast<int>(place));
    }
  }
}

Splitting splitting_of(Shape kind) {
  const Reference &shape = reference(kind);
  const std::span<const LocalMap> maps = child_maps(kind);
  Splitting splitting;
  add_sites(shape, maps.subspan(1), splitting);
  for (int face = 0; face < length(shape.faces()); ++face) {
    for (int k = 0; k < length(maps); ++k) {
      for (int local = 0; local < length(shape.faces()); ++local) {
        if (const auto map = place_on(shape.faces()[face], shape.faces()[local], maps[k])) {
          splitting.faces[k == 0 ? 0 : 1][face].push_back({std::max(0, k - 1), local, *map});
        }
      }
    }
  }
  return splitting;
}

/// The edges at which more than two faces of the boundary meet, so that solids there meet in no face.
std::vector<bool> pinched_edges(const Mesh &mesh) {
  const PartNumbers &edges = mesh.parts(1);
  std::vector<std::uint8_t> faces(edges.count);
  std::vector<bool> pinched;
  for (const Face &face : mesh.boundary()) {
    const std::vector<Part> &own = reference(mesh.shape(face.element)).parts[1];
    for (int k = 0; k < length(own); ++k) {
      const Id edge = edges(face.element, k);
      if (edge == no_id || (own[k].mask & ~mesh.part(face).mask) != 0 || ++faces[edge] <= 2) continue;
      pinched.resize(edges.count);
      pinched[edge] = true;
    }
  }
  return pinched;
}

/// Marks every solid round a pinched edge of a marked one.
void spread_marks(const Mesh &mesh, std::vector<bool> &split) {
  std::vector<bool> pinched = pinched_edges(mesh);
  if (pinched.empty()) return;
  const PartNumbers &edges = mesh.parts(1);
  using Use = std::pair<Id, Id>;  // An edge and an element.
  std::vector<Use> uses;
  std::vector<Id> waiting;
  for (Id element = 0; element < mesh.element_count(); ++element) {
    if (split[element]) waiting.push_back(element);
    for (int k = 0; k < edges.stride; ++k) {
      if (edges(element, k) != no_id && pinched[edges(element, k)])
        uses.emplace_back(edges(element, k), element);
    }
  }
  std::ranges::sort(uses);
  while (!waiting.empty()) {
    const Id element = waiting.back();
    waiting.pop_back();
    for (int k = 0; k < edges.stride; ++k) {
      const Id edge = edges(element, k);
      if (edge == no_id || !pinched[edge]) continue;
      pinched[edge] = false;
      for (const Use &use : std::ranges::equal_range(uses, edge, {}, &Use::first)) {
        if (!split[use.second]) waiting.push_back(use.second);
        split[use.second] = true;
      }
    }
  }
}

class Refiner {
 public:
  Refiner(const Mesh &mesh, std::span<const Id> marked) : mesh_(mesh), split_(mesh.element_count()) {
    for (const Id element : marked) split_[element] = true;
    if (mesh.dimension() == 3) spread_marks(mesh, split_);
    first_child_.push_back(0);
    for (Id element = 0; element < mesh.element_count(); ++element) {
      std::optional<Splitting> &splitting = splittings_[static_cast<int>(mesh.shape(element))];
      if (!splitting) splitting = splitting_of(mesh.shape(element));
      const Index end = first_child_.back() + (split_[element] ? Index{1} << mesh.dimension() : 1);
      if (end > max_elements)
        fail(ENSMAP_ERROR_LIMIT, "the refined mesh would have more than ", max_elements, " elements.");
      first_child_.push_back(static_cast<Id>(end));
    }
  }

  [[nodiscard]] MeshData refined() const {
    const MeshData &old = mesh_.data();
    MeshData data;
    data.space_dimension = old.space_dimension;
    data.system = old.system;
    data.focus = old.focus;
    data.join_touching = old.join_touching;
    data.periodic = old.periodic;
    add_children(data);
    if (!old.curving.empty()) add_curving(data);
    for (const Group &group : old.groups) data.groups.push_back(refined_group(group));
    data.known = inherited_joins();
    return data;
  }

 private:
  [[nodiscard]] const Splitting &splitting(Index element) const {
    return *splittings_[static_cast<int>(mesh_.shape(element))];
  }  // NOLINT(bugprone-unchecked-optional-access)
  [[nodiscard]] std::span<const ChildFace> pieces_of(const Face &face) const {
    return splitting(face.element).faces[split_[face.element] ? 1 : 0][face.local];
  }
  [[nodiscard]] Face face_of(const Face &parent, const ChildFace &piece) const noexcept {
    return {first_child_[parent.element] + piece.child, piece.local};
  }

  void add_children(MeshData &data) const {
    Midpoints midpoints(mesh_, data);
    for (Id element = 0; element < mesh_.element_count(); ++element) {
      if (element % 65536 == 0)
        report_progress("refining", 1.0 * element / static_cast<double>(mesh_.element_count()));
      const std::span<const Id> corners = mesh_.corners(element);
      if (split_[element]) {
        const Splitting &plan = splitting(element);
        std::array<Id, 27> vertices{};
        midpoints.find(element, plan.sites, vertices);
        for (const int site : plan.corners) data.corners.push_back(vertices[site]);
      } else {
        data.corners.insert(data.corners.end(), corners.begin(), corners.end());
      }
      for (int k = 0; k < first_child_[element + 1] - first_child_[element]; ++k) {
        data.shapes.push_back(mesh_.shape(element));
        data.corner_start.push_back(data.corner_start.back() + length(corners));
        data.ancestry.parent.push_back(element);
        data.ancestry.child.push_back(split_[element] ? k + 1 : 0);
      }
    }
  }

  /// Children of curved elements get the Bernstein coefficients of their parent's polynomial.
  void add_curving(MeshData &data) const {
    std::map<std::pair<Id, int>, std::pair<BasisPointer, Matrix<double>>> restrictions;
    std::vector<double> coefficients;
    for (Id element = 0; element < length(data.shapes); ++element) {
      const Id parent = data.ancestry.parent[element];
      const std::span<const Point> control = mesh_.control_points(parent);
      if (control.empty()) continue;
      const int child = data.ancestry.child[element];
      auto &[basis, matrix] = restrictions[{mesh_.data().curving[parent].basis, child}];
      if (!basis) {
        const BernsteinSpace space = geometry_space(mesh_, parent);
        const auto known = std::ranges::find(data.curved_bases, space, &Basis::space);
        basis = known != data.curved_bases.end() ? *known : bernstein_basis(mesh_.shape(parent), space);
        matrix = restriction(space, child_maps(mesh_.shape(parent))[child]);
      }
      coefficients.clear();
      for (Index row = 0; row < matrix.rows(); ++row) {
        Point sum{};
        for (Index k = 0; k < length(control); ++k) sum += matrix(row, k) * (control[k] - control[0]);
        sum = child == 0 ? control[row] : sum + control[0];
        coefficients.insert(coefficients.end(), sum.begin(), sum.begin() + data.space_dimension);
      }
      set_geometry(data, basis, std::span(&element, 1), coefficients);
    }
  }

  [[nodiscard]] Group refined_group(const Group &old) const {
    Group group{old.name, old.of_faces, {}, {}, {}};
    for (const Id element : old.elements) {
      for (Id child = first_child_[element]; child < first_child_[element + 1]; ++child)
        group.elements.push_back(child);
    }
    for (const Face &face : old.faces) {
      for (const ChildFace &piece : pieces_of(face)) group.faces.push_back(face_of(face, piece));
    }
    return group;
  }

  /// Adds the pairs of pieces of an interface's faces that overlap, or without an affine map all the pairs.
  void inherit(const Interface &old, KnownJoins &known) const {
    if (!old.affine) require_coordinates(mesh_.data(), "splitting a collapsed face that meets a triangle");
    const Shape a = mesh_.part(old.a).shape;
    const Shape b = mesh_.part(old.b).shape;
    const int dimension = mesh_.dimension() - 1;
    for (const ChildFace &of_a : pieces_of(old.a)) {
      const FaceMap into_piece = compose(inverse(of_a.map, dimension), old.map);
      for (const ChildFace &of_b : pieces_of(old.b)) {
        Interface interface = old;
        interface.a = face_of(old.a, of_a);
        interface.b = face_of(old.b, of_b);
        if (old.a == old.b && interface.b < interface.a) continue;
        if (old.kind == Interface::Kind::shared) interface.kind = Interface::Kind::touching;
        if (old.affine) {
          interface.map = compose(into_piece, of_b.map);
          if (!settle_fit(interface, a, b, inherited_slack(interface.map, dimension, known.noise))) continue;
        }
        known.joins.push_back(interface);
      }
    }
  }

  [[nodiscard]] KnownJoins inherited_joins() const {
    KnownJoins known{{}, mesh_.join_noise()};
    for (const Interface &interface : mesh_.joins()) inherit(interface, known);
    if (mesh_.dimension() == 1) return known;
    for (const Interface &interface : mesh_.shared_interfaces()) {
      const bool a = split_[interface.a.element];
      const bool b = split_[interface.b.element];
      if (a != b || (a && !interface.affine)) inherit(interface, known);
    }
    return known;
  }

  const Mesh &mesh_;
  std::vector<bool> split_;
  std::vector<Id> first_child_;  ///< For each old element, and one past the last.
  std::array<std::optional<Splitting>, shape_count> splittings_;
};

}  // namespace

MeshPointer refine(const Mesh &mesh, std::span<const Id> marked) {
  return std::make_shared<const Mesh>(Refiner(mesh, marked).refined());
}

}  // namespace ensmap

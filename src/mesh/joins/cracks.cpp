// Two meshes of one curve or surface leave slivers between them that are too wide for the faces to touch. A
// notch, a cusp or a thin gap is as narrow, but it opens away from the vertices that its lips share. So a
// crack is taken for a mistake only if it closes at every corner of some face, or if its lips cross.
#include "mesh/joins/cracks.hpp"

#include "core/text.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/search/element_piece.hpp"

namespace ensmap {
namespace {

using Patches = std::vector<const FacePatch *>;
using FacePair = std::array<Face, 2>;

/// The cosine of 60°: the lips of a crack have normals that are within this of opposite.
constexpr double lip_cosine = 0.5;

/// The patches of some ascending faces.
Patches patches_among(std::span<const FacePatch> patches, std::span<const Face> faces) {
  Patches found;
  found.reserve(faces.size());
  auto next = faces.begin();
  for (const FacePatch &patch : patches) {
    while (next != faces.end() && *next < patch.face) ++next;
    if (next != faces.end() && *next == patch.face) found.push_back(&patch);
  }
  return found;
}

/// The faces of a list that have each vertex.
class FacesAtVertices {
 public:
  /// Holds only the vertices that pass a test.
  template <class Test>
  FacesAtVertices(const Patches &patches, const Test &passes) {
    for (const FacePatch *patch : patches) {
      for (const Id vertex : patch->vertices) {
        if (vertex != no_id && passes(vertex)) uses_.push_back({vertex, patch});
      }
    }
    std::ranges::stable_sort(uses_, {}, &Use::vertex);
  }

  struct Use {
    Id vertex;
    const FacePatch *patch;
  };
  [[nodiscard]] std::span<const Use> all() const noexcept { return uses_; }
  /// At a pole, just the first few, so that comparing pairs stays cheap.
  [[nodiscard]] std::span<const Use> operator[](Id vertex) const noexcept {
    constexpr std::size_t most = 64;
    const std::span<const Use> found(std::ranges::equal_range(uses_, vertex, {}, &Use::vertex));
    return found.first(std::min(most, found.size()));
  }

 private:
  std::vector<Use> uses_;
};

/// Marks the vertices where two faces may be lips; empty if there is none.
std::vector<bool> sharp_vertices(const Mesh &mesh, const Patches &free) {
  // Along some axis the product of the normals of lips is below -lip_cosine / 3. So they point opposite ways,
  // both slightly at least, and one of them clearly.
  constexpr double slightly = lip_cosine / 3;
  const double clearly = std::sqrt(slightly);
  // The two sheets at a crease of a surface may meet at any angle.
  if (mesh.dimension() < mesh.space_dimension()) return std::vector<bool>(mesh.data().vertex_count, true);
  std::vector<bool> sharp;
  // Three bits each for the axes that some normal points slightly up, clearly up, clearly down, slightly
  // down.
  Array<std::uint16_t> ways(mesh.data().vertex_count, 0);
  for (const FacePatch *patch : free) {
    const auto past = [&](double sign, double level) {
      const Point &n = patch->normal;
      return static_cast<unsigned>(sign * n[0] > level) | static_cast<unsigned>(sign * n[1] > level) << 1 |
             static_cast<unsigned>(sign * n[2] > level) << 2;
    };
    const unsigned own =
        past(1, slightly) | past(1, clearly) << 3 | past(-1, clearly) << 6 | past(-1, slightly) << 9;
    for (const Id vertex : patch->vertices) {
      if (vertex == no_id) continue;
      const unsigned all = ways[vertex] |= own;
      if ((all & all >> 6) == 0) continue;
      sharp.resize(ways.size());
      sharp[vertex] = true;
    }
  }
  return sharp;
}

ElementPiece piece_of(const Mesh &mesh, const Face &face) noexcept {
  return {mesh, face.element, region_of(mesh.part(face))};
}

/// Whether the centre of a shape, or a point near one of its corners, passes a test.
template <class Test>
bool any_probe(const Reference &shape, const Test &passes) {
  constexpr double inset = 0.1;  // Of the way from a corner to the centre.
  return passes(shape.centre) || std::ranges::any_of(shape.corners, [&](const Point &corner) {
           return passes(corner + inset * (shape.centre - corner));
         });
}

bool may_be_lips(const Mesh &mesh, const FacePatch &a, const FacePatch &b) noexcept {
  return a.face.element != b.face.element &&
         dot(a.normal, b.normal) < (mesh.dimension() < mesh.space_dimension() ? lip_cosine : -lip_cosine);
}

/// Whether face b runs from a common vertex close over face a, and is not the other side of a thin body.
bool runs_over(const Mesh &mesh, const FacePatch &a, const FacePatch &b, Id vertex) {
  constexpr double opening = 0.45;  // The sine of 27°; a chord of a quarter circle meets its half's at 22.5°.
  constexpr double widest = 0.25;  // Of face a.
  if (!may_be_lips(mesh, a, b)) return false;
  const Point tip = vertex_position(mesh.data(), vertex);
  if (dot(a.centre() - tip, b.centre() - tip) <= 0) return false;
  const ElementPiece below = piece_of(mesh, a.face);
  const ElementPiece above = piece_of(mesh, b.face);
  const auto is_over = [&](const Point &s) {
    const Point x = above.position(s);
    const Foot foot = below.nearest(x);
    return depth_in(a.shape, foot.at) > near_miss &&
           foot.distance <= std::min(opening * norm(x - tip), widest * a.size);
  };
  // A triangle may cover no more than a corner of the other face.
  const bool triangles = a.shape == Shape::triangle || b.shape == Shape::triangle;
  if (!(triangles ? any_probe(above.shape(), is_over) : is_over(above.shape().centre))) return false;

  // In a thin body, all of b's element would be behind face a.
  return any_probe(reference(mesh.shape(b.face.element)), [&](const Point &xi) {
    const Point x = above.geometry().position(xi);
    const Frame foot = below.frame(below.nearest(x).at, 1);
    const Point way = x - foot.position;
    const Point rise =
        way - combination(foot.first, dots(dual_vectors(foot.first, mesh.dimension() - 1), way));
    return dot(direction_of(rise), a.normal) > -lip_cosine;
  });
}

/// Whether some of a face is inside an element.
bool enters(const Mesh &mesh, const Face &face, Id element) {
  constexpr double inside = 10 * input_precision;  // In local coordinates.
  const ElementPiece piece = piece_of(mesh, face);
  const Shape shape = mesh.shape(element);
  const ElementPiece solid(mesh, element, region_of(reference(shape).parts[mesh.dimension()][0]));
  return any_probe(piece.shape(), [&](const Point &s) {
    return depth_in(shape, solid.nearest(piece.position(s)).at) > inside;
  });
}

/// Follows the lip that starts with face b for as long as it is beside face a, and tells whether they cross.
bool lips_cross(const Mesh &mesh, const FacesAtVertices &faces, const FacePatch &a, const FacePatch &b) {
  constexpr std::size_t longest_lip = 32;
  // Of face a. Two curved meshes of one surface agree to this; lips that part further are a cusp.
  constexpr double curved_misfit = 0.03;
  if (std::min(a.bend, b.bend) == unbounded &&
      piece_of(mesh, a.face).nearest(b.centre()).distance > curved_misfit * a.size)
    return false;
  Patches lip = {&b};
  for (std::size_t k = 0; k < std::min(lip.size(), longest_lip); ++k) {
    if (enters(mesh, a.face, lip[k]->face.element) || enters(mesh, lip[k]->face, a.face.element)) return true;
    for (const Id vertex : lip[k]->vertices) {
      for (const auto &[at, next] : faces[vertex]) {
        const bool beside = norm(next->centre() - a.centre()) < (a.size + next->size) / 2;
        if (beside && may_be_lips(mesh, a, *next) && std::ranges::count(lip, next) == 0) lip.push_back(next);
      }
    }
  }
  return false;
}

/// Two unjoined faces that share a vertex, and stand for the same curve or surface.
std::optional<FacePair> find_sliver(const Mesh &mesh, const Patches &free) {
  const std::vector<bool> sharp = sharp_vertices(mesh, free);
  if (sharp.empty()) return {};
  const FacesAtVertices at_sharp(free, [&](Id vertex) { return sharp[vertex]; });
  const auto lip_at = [&](const FacePatch &a, Id vertex) -> const FacePatch * {
    for (const auto &[at, b] : at_sharp[vertex]) {
      if (runs_over(mesh, a, *b, vertex)) return b;
    }
    return nullptr;
  };
  std::optional<FacesAtVertices> at_any;
  for (const auto &[vertex, a] : at_sharp.all()) {
    const FacePatch *b = lip_at(*a, vertex);
    if (b == nullptr) continue;
    const FacePatch &own = *a;
    const auto is_closed = [&](Id corner) { return corner == no_id || lip_at(own, corner) != nullptr; };
    if (std::ranges::all_of(a->vertices, is_closed)) return FacePair{a->face, b->face};
    if (mesh.dimension() < mesh.space_dimension()) continue;
    if (!at_any) at_any.emplace(free, [](Id /*vertex*/) { return true; });
    if (lips_cross(mesh, *at_any, *a, *b)) return FacePair{a->face, b->face};
  }
  return {};
}

/// An unjoined face, and a periodic one that it continues. A file says for itself which faces it pairs.
std::optional<FacePair> find_unmatched(const Mesh &mesh, std::span<const FacePatch> patches,
                                       const Patches &free, std::span<const Interface> joins) {
  constexpr double one_side = 0.94;  // The cosine of 20°: at a sharper turn, another side starts.
  if (mesh.data().periodic.empty()) return {};
  std::vector<Face> periodic;
  for (const Interface &join : joins) {
    if (join.kind == Interface::Kind::periodic && !mesh.data().periodic[join.periodicity].from_file)
      periodic.insert(periodic.end(), {join.a, join.b});
  }
  std::ranges::sort(periodic);
  std::vector<bool> is_free(mesh.data().vertex_count);
  for (const FacePatch *patch : free) {
    for (const Id vertex : patch->vertices) {
      if (vertex != no_id) is_free[vertex] = true;
    }
  }
  const FacesAtVertices joined(patches_among(patches, periodic), [&](Id vertex) { return is_free[vertex]; });
  for (const FacePatch *patch : free) {
    for (const Id vertex : patch->vertices) {
      for (const auto &[at, other] : joined[vertex]) {
        if (dot(patch->normal, other->normal) > one_side) return FacePair{patch->face, other->face};
      }
    }
  }
  return {};
}

}  // namespace

bool warn_of_cracks(const Mesh &mesh, std::span<const FacePatch> patches, const Joining &joining,
                    Warnings &warnings) {
  if (mesh.dimension() == 1) return false;
  const Patches free = patches_among(patches, joining.boundary);
  const std::optional<FacePair> sliver = find_sliver(mesh, free);
  if (sliver) {
    warn(warnings,
         cat(describe((*sliver)[0]), " and ", describe((*sliver)[1]), " share a vertex and lie along one ",
             mesh.dimension() == 2 ? "curve" : "surface",
             ", but are too far apart to be joined, so the field may jump between them, and between any "
             "others "
             "like them. Unless that is a crack, make the faces match, or put the finer side's vertices on "
             "the coarser faces and join faces that touch."));
  }
  const std::optional<FacePair> unmatched = find_unmatched(mesh, patches, free, joining.joins);
  if (unmatched) {
    warn(warnings, cat("a periodic side matches only in part: ", describe((*unmatched)[0]),
                       " is left free, though it continues ", describe((*unmatched)[1]),
                       ", which is joined. Unless it is a wall, make the two sides the same shape, or "
                       "correct the motion."));
  }
  return sliver || unmatched;
}

}  // namespace ensmap

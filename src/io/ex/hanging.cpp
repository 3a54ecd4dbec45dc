#include <algorithm>
#include <cmath>
#include <set>

#include "core/tolerances.hpp"
#include "io/ex/element_map.hpp"
#include "io/ex/model.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/joins/snapping.hpp"
#include "mesh/search/element_piece.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap::ex {
namespace {

/// How far a face may be from the one it hangs on, relative to its size. Where the coordinates themselves tie
/// it there, a gap is a fault in the map, which the audit must get to see.
constexpr double tied_gap = 0.2;
constexpr double untied_gap = six_digits;
/// Relative to the face: a projection that ends this close has found the position itself.
constexpr double projection_reached = 1e-12;
/// In a face's coordinates: how far rounding may leave a projected point from where it belongs.
constexpr double projection_slack = 1e-9;
/// Bounds the work where every face uses the same nodes.
constexpr Index max_face_candidates = 256;

double face_size(const ElementPiece &face) {
  double size = 0;
  for (const Point &corner : face.shape().corners)
    size = std::max(size, 2 * norm(face.position(corner) - face.position(face.shape().centre)));
  return size;
}

/// A face that curls has several local minima, so every start is tried until one reaches the position.
Foot project_on_face(const ElementPiece &face, double size, const Point &target) {
  Foot best = face.nearest(target);
  for (const Point &start : gauss_rule(face.shape().linear, face.shape().dimension == 1 ? 12 : 4).points) {
    if (best.distance <= projection_reached * size + table_rounding * norm(target)) break;
    if (const Foot foot = face.descend(target, start); foot.distance < best.distance) best = foot;
  }
  return best;
}

/// Where a corner that a faulty map has moved off its face was meant to be: the simplest fraction within a
/// tolerance. The mesh snaps declared interfaces itself, but only by as much as noise explains.
double simplest(double x, double tolerance) noexcept {
  for (int denominator = 1; denominator <= 4096; ++denominator) {
    const double fraction = std::round(x * denominator) / denominator;
    if (std::abs(fraction - x) <= tolerance) return fraction;
  }
  return x;
}

struct Placement {
  DeclaredInterface interface;
  double distance = 0;  ///< The most by which the faces were found apart.
};

/// How b lies on a part of a, if it does.
std::optional<Placement> placement(const Mesh &mesh, const Face &face_a, const Face &face_b, double gap) {
  const Shape shape_a = mesh.part(face_a).shape;
  const ElementPiece a(mesh, face_a.element, region_of(mesh.part(face_a)));
  const ElementPiece b(mesh, face_b.element, region_of(mesh.part(face_b)));
  const double size_a = face_size(a);
  const double size_b = face_size(b);
  double distance = 0;
  std::vector<Point> feet;
  for (const Point &corner : b.shape().corners) {
    Foot foot = project_on_face(a, size_a, b.position(corner));
    if (!(foot.distance <= gap * size_b)) return std::nullopt;
    distance = std::max(distance, foot.distance);
    if (foot.distance > projection_slack * size_a) {
      for (double &part : foot.at) part = simplest(part, projection_slack + foot.distance / size_a);
    }
    feet.push_back(clamped_to(shape_a, foot.at));
  }
  MeasuredMap measured = {{feet[0], feet[1], feet.back()}, {projection_slack, projection_slack}};
  const bool is_affine =
      feet.size() < 4 || norm(feet[1] + feet[3] - feet[0] - feet[2]) <= 10 * projection_slack;
  if (!is_affine || !align(measured, shape_a, mesh.part(face_b).shape)) return std::nullopt;
  distance = std::max(distance, project_on_face(a, size_a, b.position(b.shape().centre)).distance);
  // With a gap allowed, a face could pass for a part of one that is a little smaller.
  if (!(distance <= gap * size_b) || (size_b > 1.01 * size_a && distance > untied_gap * size_b))
    return std::nullopt;
  return Placement{{face_a, face_b, face_map_through(measured.images, a.shape().dimension)}, distance};
}

/// For each face, the nodes that a field's values there come from, ascending.
std::vector<std::vector<Id>> nodes_of_faces(const Document &document, const MeshChoice &choice, Id field,
                                            std::span<const Face> faces, ZincBases &bases) {
  ElementMapper mapper(document, choice.dimension, field, -1, bases);
  std::vector<std::vector<Id>> lists(faces.size());
  for (Index k = 0; k < length(faces); ++k) {
    const Id element = choice.elements[faces[k].element];
    if (!document.region().mesh(choice.dimension).find(element, field)) continue;
    const ElementParameters &map = mapper.map(element);
    for (const ParameterTerm &entry : map.entries) {
      const bool on_face = (map.basis->on_faces[entry.row / mapper.components()] >> faces[k].local & 1) != 0;
      if (on_face && entry.node != no_id && entry.weight != 0) lists[k].push_back(entry.node);
    }
    std::ranges::sort(lists[k]);
    lists[k].erase(std::unique(lists[k].begin(), lists[k].end()), lists[k].end());
  }
  return lists;
}

/// The fields that could tie a face to another: those with sums of terms, or with more than one basis.
std::vector<Id> tying_fields(const Region &region, const MeshChoice &choice) {
  std::set<Id> fields;
  std::map<std::pair<Id, Index>, FileBasis> first_basis;
  for (const auto &template_id : region.mesh(choice.dimension).templates) {
    for (const ElementField &field : template_id) {
      for (Index c = 0; c < length(field.components) && region.fields[field.field].usable(); ++c) {
        const FieldStencil &stencil = region.stencils[field.components[c].stencil];
        if (std::ranges::adjacent_find(stencil.terms, {}, &StencilTerm::function) != stencil.terms.end() ||
            first_basis.try_emplace({field.field, c}, stencil.basis).first->second != stencil.basis) {
          fields.insert(field.field);
        }
      }
    }
  }
  return {fields.begin(), fields.end()};
}

/// Declares each face b that is not yet placed, and whose nodes are among those of a face on which it lies.
void place_faces(const Mesh &mesh, const std::vector<std::vector<Id>> &nodes, double gap,
                 std::vector<bool> &placed, std::vector<DeclaredInterface> &found) {
  const std::span<const Face> faces = mesh.boundary();
  std::unordered_map<Id, std::vector<Id>> users;
  for (Id k = 0; k < length(faces); ++k) {
    for (const Id node : nodes[k]) users[node].push_back(k);
  }
  for (Id b = 0; b < length(faces); ++b) {
    if (placed[b] || nodes[b].size() < 2) continue;
    const std::vector<Id> &candidates =
        users[std::ranges::min(nodes[b], {}, [&](Id node) { return users[node].size(); })];
    if (length(candidates) > max_face_candidates) continue;
    std::optional<Placement> best;
    for (const Id a : candidates) {
      if (placed[a] || faces[a].element == faces[b].element || !std::ranges::includes(nodes[a], nodes[b]))
        continue;
      const std::optional<Placement> on_a = placement(mesh, faces[a], faces[b], gap);
      if (on_a && (!best || on_a->distance < best->distance)) best = on_a;
    }
    if (!best) continue;
    found.push_back(best->interface);
    placed[b] = true;
  }
}

/// A finished copy without joins, whose warnings the caller will hear when the mesh itself is finished.
Mesh finished_quietly(MeshData data) {
  data.known.emplace();
  Settings quiet = settings();
  quiet.log = nullptr;
  const SettingsScope scope(quiet);
  return Mesh(std::move(data));
}

}  // namespace

std::vector<DeclaredInterface> hanging_faces(const Document &document, const MeshChoice &choice,
                                             const MeshData &data) {
  std::vector<DeclaredInterface> found;
  const std::vector<Id> fields = tying_fields(document.region(), choice);
  if (!choice.positions || choice.dimension < 2 || fields.empty()) return found;
  const Mesh mesh = finished_quietly(data);
  std::vector<bool> placed(mesh.boundary().size());
  ZincBases bases;
  for (const Id field : fields) {
    std::vector<std::vector<Id>> nodes;
    try {
      nodes = nodes_of_faces(document, choice, field, mesh.boundary(), bases);
    } catch (const Error &error) {
      // A field that cannot be mapped says so when it is asked for, and does not spoil the mesh.
      if (error.status() != ENSMAP_ERROR_FORMAT && error.status() != ENSMAP_ERROR_UNSUPPORTED) throw;
      continue;
    }
    place_faces(mesh, nodes, field == choice.field ? tied_gap : untied_gap, placed, found);
  }
  return found;
}

}  // namespace ensmap::ex

#include <algorithm>
#include <cmath>
#include <set>

#include "io/ex/element_map.hpp"
#include "io/ex/model.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/geometry/point_algebra.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap::ex {
namespace {

/// How far a face may be from the one it hangs on, relative to its size. Where the coordinates themselves tie
/// it there, a gap is a fault in the map, which the audit must get to see.
constexpr double tied_gap = 0.2;
constexpr double untied_gap = 1e-6;
/// Bounds the work where every face uses the same nodes.
constexpr Index max_face_candidates = 256;

/// The point of a face that is nearest to a position.
struct Foot {
  Point s{};
  double distance = 0;
};

class FaceGeometry {
 public:
  FaceGeometry(const Mesh &mesh, const Face &face) : mesh_(mesh), face_(face), part_(mesh.part(face)) {}

  [[nodiscard]] const Reference &shape() const noexcept { return reference(part_.shape); }
  [[nodiscard]] Point position(const Point &s) const { return frame(s, 0).position; }
  [[nodiscard]] double size() const {
    double largest = 0;
    for (const Point &corner : shape().corners)
      largest = std::max(largest, 2 * norm(position(corner) - position(shape().centre)));
    return largest;
  }

  /// A face that curls has several local minima, so every start is tried until one reaches the position.
  [[nodiscard]] Foot nearest(const Point &target) const {
    const double reached = 1e-12 * size() + 1e-15 * norm(target);
    Foot best = descend(shape().centre, target);
    for (const Point &start : gauss_rule(shape().linear, shape().dimension == 1 ? 12 : 4).points) {
      if (best.distance <= reached) break;
      const Foot foot = descend(start, target);
      if (foot.distance < best.distance) best = foot;
    }
    return best;
  }

  [[nodiscard]] Point inside(Point s) const noexcept {
    for (double &part : s) part = std::clamp(part, 0.0, 1.0);
    return part_.shape == Shape::triangle && s[0] + s[1] > 1 ? 1 / (s[0] + s[1]) * s : s;
  }

 private:
  [[nodiscard]] Frame frame(const Point &s, int order) const {
    return frame_at(mesh_, face_.element, part_.embed(s), order);
  }

  /// By Gauss-Newton steps.
  [[nodiscard]] Foot descend(Point s, const Point &target) const {
    for (int iteration = 0; iteration < 20; ++iteration) {
      const Point before = std::exchange(s, inside(s + step(s, target)));
      if (!(norm(s - before) > 1e-13)) break;
    }
    return {s, norm(position(s) - target)};
  }

  [[nodiscard]] Point step(const Point &s, const Point &target) const {
    const Frame at = frame(s, 1);
    const Triad tangents = {combination(at.first, part_.axes[0]), combination(at.first, part_.axes[1]),
                            Point{}};
    const Point change = dots(dual_vectors(tangents, shape().dimension), target - at.position);
    return std::isfinite(norm(change)) ? change : Point{};
  }

  const Mesh &mesh_;
  Face face_;
  const Part &part_;
};

/// The simplest fraction within a tolerance.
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
  const FaceGeometry a(mesh, face_a);
  const FaceGeometry b(mesh, face_b);
  const double allowed = gap * b.size();
  double distance = 0;
  std::vector<Point> feet;
  for (const Point &corner : b.shape().corners) {
    Foot foot = a.nearest(b.position(corner));
    if (!(foot.distance <= allowed)) return std::nullopt;
    distance = std::max(distance, foot.distance);
    for (double &part : foot.s) part = simplest(part, 1e-9 + foot.distance / a.size());
    feet.push_back(a.inside(foot.s));
  }
  const Point u = feet[1] - feet[0];
  const Point v = feet.size() > 2 ? feet.back() - feet[0] : Point{};
  const double measure = std::abs(feet.size() > 2 ? u[0] * v[1] - u[1] * v[0] : u[0]);
  if (!(measure > 1e-12) || (feet.size() == 4 && norm(feet[1] + v - feet[2]) > 1e-8)) return std::nullopt;
  const FaceMap map = {{feet[0][0], feet[0][1]}, {{{u[0], u[1]}, {v[0], v[1]}}}};
  distance = std::max(distance, a.nearest(b.position(b.shape().centre)).distance);
  // With a gap allowed, a face could pass for a part of one that is a little smaller.
  if (!(distance <= allowed) || (b.size() > 1.01 * a.size() && distance > untied_gap * b.size()))
    return std::nullopt;
  return Placement{{face_a, face_b, map}, distance};
}

/// For each face, the nodes that a field's values there come from, ascending.
std::vector<std::vector<Id>> nodes_of_faces(const Document &document, const MeshChoice &choice, Id field,
                                            std::span<const Face> faces, ZincBases &bases) {
  ElementMapper mapper(document, choice.dimension, field, -1, bases);
  std::vector<std::vector<Id>> lists(faces.size());
  for (Index k = 0; k < length(faces); ++k) {
    const Id element = choice.elements[faces[k].element];
    if (!document.region().mesh(choice.dimension).find(element, field)) continue;
    const ElementMap &map = mapper.map(element);
    for (const Entry &entry : map.entries) {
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
  for (const auto &pattern : region.mesh(choice.dimension).templates) {
    for (const ElementField &field : pattern) {
      for (Index c = 0; c < length(field.components) && region.fields[field.field].usable(); ++c) {
        const Stencil &stencil = region.stencils[field.components[c].stencil];
        if (std::ranges::adjacent_find(stencil.terms, {}, &Term::function) != stencil.terms.end() ||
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

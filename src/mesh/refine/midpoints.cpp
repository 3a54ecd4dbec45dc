#include "mesh/refine/midpoints.hpp"

#include "core/error.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {

Midpoints::Midpoints(const Mesh &old, MeshData &refined)
    : old_(&old), refined_(&refined), earlier_(old.data().ancestry.midpoints) {
  refined.vertex_count = old.data().vertex_count;
  refined.coordinates = old.data().coordinates;
  std::ranges::sort(earlier_, {},
                    [](const Midpoint &midpoint) { return std::tie(midpoint.of, midpoint.vertex); });
  refined.ancestry.midpoints = earlier_;
  for (int n = 1; n < old.dimension(); ++n) made_[n - 1].assign(old.parts(n).count, no_id);
}

void Midpoints::find(Id element, std::span<const std::pair<int, int>> parts, std::span<Id> vertices) {
  const ElementMap geometry(*old_, element);
  for (Index k = 0; k < length(parts); ++k)
    vertices[k] = centre_of(element, geometry, parts[k].first, parts[k].second);
}

Id Midpoints::centre_of(Id element, const ElementMap &geometry, int dimension, int place) {
  const Reference &shape = reference(old_->shape(element));
  const Part &part = shape.parts[dimension][place];
  const std::span<const Id> corners = old_->corners(element);
  if (dimension == 0) return corners[place];
  const Point centre = geometry.coordinates(part.embed(reference(part.shape).centre));
  if (dimension == shape.dimension) return add_vertex(centre);

  std::array<Id, 4> key = {no_id, no_id, no_id, no_id};
  for (int k = 0; k < part.corner_count; ++k) key[k] = corners[part.corners[k]];
  std::ranges::sort(key, {}, [](Id vertex) { return static_cast<std::uint32_t>(vertex); });
  const Id number = old_->parts(dimension)(element, place);
  const bool repeats =
      std::adjacent_find(key.begin(), key.begin() + part.corner_count) != key.begin() + part.corner_count;
  if (key[0] == key[part.corner_count - 1]) return key[0];
  if (number == no_id && key[0] == key[1] && key[2] == key[3]) {
    for (int k = 0; k < length(shape.parts[1]); ++k) {
      const bool on_face = (shape.parts[1][k].mask & ~part.mask) == 0;
      if (on_face && old_->parts(1)(element, k) != no_id) return centre_of(element, geometry, 1, k);
    }
  }

  // The centre of a collapsed face depends on which of its vertices is repeated, and is never shared by
  // number.
  Id &vertex = repeats ? collapsed_.try_emplace(key, no_id).first->second : made_[dimension - 1][number];
  if (vertex == no_id) vertex = made_earlier(key, centre);
  if (vertex == no_id) {
    vertex = add_vertex(centre);
    refined_->ancestry.midpoints.push_back({key, vertex});
  } else if (!old_->data().curving.empty() && old_->control_points(element).empty()) {
    // Straight-sided children depend on where their vertices are, and curved ones do not.
    const int n = refined_->space_dimension;
    std::copy_n(centre.begin(), n, refined_->coordinates.begin() + Index{vertex} * n);
  }
  return vertex;
}

Id Midpoints::made_earlier(const std::array<Id, 4> &key, const Point &centre) const {
  const MeshData &data = old_->data();
  for (const Midpoint &midpoint : std::ranges::equal_range(earlier_, key, {}, &Midpoint::of)) {
    if (data.curving.empty()) return midpoint.vertex;
    // Curved parts with the same vertices may lie apart.
    double chord = unbounded;
    for (int k = 1; k < 4 && key[k] != no_id; ++k) {
      if (key[k] != key[k - 1])
        chord = std::min(chord, norm(vertex_position(data, key[k]) - vertex_position(data, key[k - 1])));
    }
    if (!lie_apart(norm(vertex_position(data, midpoint.vertex) - to_cartesian(data, centre)), chord))
      return midpoint.vertex;
  }
  return no_id;
}

Id Midpoints::add_vertex(const Point &coordinates) {
  if (refined_->vertex_count == max_count)
    fail(ENSMAP_ERROR_LIMIT, "the refined mesh would have more than ", max_count, " vertices.");
  refined_->coordinates.insert(refined_->coordinates.end(), coordinates.begin(),
                               coordinates.begin() + refined_->space_dimension);
  return static_cast<Id>(refined_->vertex_count++);
}

}  // namespace ensmap

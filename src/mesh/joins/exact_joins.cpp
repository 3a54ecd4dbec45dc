#include "mesh/joins/exact_joins.hpp"

#include <bit>

#include "core/containers/hash_table.hpp"
#include "core/parallel/loops.hpp"
#include "mesh/geometry/point_algebra.hpp"
#include "mesh/joins/halved_faces.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

FaceList list_of(const Mesh &mesh, std::span<const Face> faces) {
  FaceList list{{faces.begin(), faces.end()}, Array<std::array<Id, 4>>(faces.size())};
  parallel_for(length(faces), 16384, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) list.vertices[k] = vertices_of(mesh, faces[k]);
  });
  return list;
}

/// Replaces each vertex by the first that has its coordinates.
void weld_vertices(const MeshData &data, FaceList &list) {
  const auto at = [&](Id vertex) {
    return point_from(data.coordinates.data(), vertex, data.space_dimension);
  };
  Array<Id> welded(data.vertex_count, no_id);
  HashTable table(std::min(data.vertex_count, 4 * length(list.faces)));
  const auto first_at = [&](Id vertex) {
    const Point own = at(vertex);
    std::uint64_t hash = 0;
    for (const double x : own) hash = hash_in(hash, std::bit_cast<std::uint64_t>(x + 0.0));  // -0 + 0 is 0.
    Id &first = table.slot(hash, [&](Id other) { return at(other) == own; });
    return first == no_id ? first = vertex : first;
  };
  for (std::array<Id, 4> &vertices : list.vertices) {
    for (Id &vertex : vertices) {
      if (vertex == no_id) continue;
      if (welded[vertex] == no_id) welded[vertex] = first_at(vertex);
      list.is_welded = list.is_welded || welded[vertex] != vertex;
      vertex = welded[vertex];
    }
  }
}

/// For each face, the only other that has its vertices, if there is just one and none repeats.
Array<Id> partners_in(const FaceList &list, Index vertex_count) {
  constexpr int longest_search = 64;
  Array<std::array<Id, 4>> keys = list.vertices;
  parallel_for(length(keys), 16384, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) std::sort(keys[k].begin(), keys[k].end());
  });
  Array<Id> partners(keys.size(), no_id);
  Array<Id> latest(vertex_count, no_id);  // Faces with new keys are chained by their highest vertex.
  Array<Id> before(keys.size());
  for (Id face = 0; face < length(keys); ++face) {
    const std::array<Id, 4> &key = keys[face];
    if (key[3] == key[2] || key[2] == key[1] || (key[1] == key[0] && key[0] != no_id)) continue;
    Id other = latest[key[3]];
    int steps = 0;
    for (; other != no_id && keys[other] != key && steps < longest_search; ++steps) other = before[other];
    if (steps == longest_search) continue;
    if (other == no_id) {
      before[face] = std::exchange(latest[key[3]], face);
    } else if (partners[other] == no_id) {
      partners[other] = face;
      partners[face] = other;
    } else {
      partners[partners[other]] = no_id;  // A third spoils the pair.
    }
  }
  return partners;
}

void join_equal_faces(const Mesh &mesh, FaceList &list, Snapper &joins) {
  const Array<Id> partners = partners_in(list, mesh.data().vertex_count);
  Array<std::uint8_t> joined(partners.size(), 0);
  parallel_for(
      length(partners), 4096,
      [&](Index begin, Index end) {
        for (Index b = begin; b < end; ++b) {
          if (partners[b] != no_id && partners[b] < b && are_opposed(mesh, list, partners[b], b))
            joined[b] = 1;
        }
      },
      "joining faces");
  for (Index b = 0; b < length(partners); ++b) {
    if (joined[b] == 0) continue;
    const Id a = partners[b];
    Interface interface =
        matching_interface(mesh, list.faces[a], list.faces[b], list.vertices[a], list.vertices[b]);
    interface.kind = Interface::Kind::touching;
    if (interface.affine) joins.add_final(interface);
    joined[a] = joined[b] = interface.affine ? 1 : 0;
  }
  list.keep([&](Index k) { return joined[k] == 0; });
}

}  // namespace

std::vector<Face> join_exact_faces(const Mesh &mesh, std::span<const Face> unshared, Snapper &joins) {
  const MeshData &data = mesh.data();
  const bool plain =
      data.curving.empty() && data.system == CoordinateSystem::cartesian && data.declared.empty();
  if (!plain || mesh.dimension() != mesh.space_dimension() || mesh.dimension() == 1 ||
      length(unshared) > max_count / 4) {
    return {unshared.begin(), unshared.end()};
  }
  FaceList list = list_of(mesh, unshared);
  const bool shares_most = 2 * data.vertex_count < length(data.corners);
  if (shares_most) join_halved_faces(mesh, list, joins);
  weld_vertices(data, list);
  if (list.is_welded) join_equal_faces(mesh, list, joins);
  if (list.is_welded || !shares_most) join_halved_faces(mesh, list, joins);
  return std::move(list.faces);
}

}  // namespace ensmap

// Reading a mesh back.
#include <ensmap/mesh.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "mesh/builders.hpp"
#include "mesh/geometry/local_map.hpp"

using namespace ensmap;

namespace {

/// Room for an output of known length; empty if the caller goes without.
template <class T>
std::span<T> room_for(Index needed, Index capacity, T *pointer, const char *name) {
  if (capacity == 0) return {};
  if (capacity < needed)
    fail(ENSMAP_ERROR_SIZE, name, " needs a capacity of ", needed, ", but it is ", capacity, ".");
  return array_argument(needed, pointer, name);
}

void write_faces(std::span<const Face> faces, std::span<Index> out) noexcept {
  for (Index k = 0; 2 * k < length(out); ++k) {
    out[2 * k] = label(faces[k].element);
    out[2 * k + 1] = label(faces[k].local);
  }
}

void write_map(const Interface &interface, Index d, std::span<double> out) noexcept {
  for (Index k = 0; k < length(out); ++k) {
    const double entry = k < d ? interface.map.origin[k] : interface.map.axes[k / d - 1][k % d];
    out[k] = interface.affine ? entry : std::numeric_limits<double>::quiet_NaN();
  }
}

}  // namespace

ensmap_status ensmap_mesh_get_sizes(const ensmap_mesh *mesh, int64_t *dimension, int64_t *element_dimension,
                                    int64_t *n_vertices, int64_t *n_elements, int64_t *n_indices) {
  return guarded(__func__, mesh, [&] {
    const auto [lock, data] = mesh->mesh.read();
    optional_output(dimension, data.space_dimension);
    optional_output(element_dimension, ensmap::element_dimension(data));
    optional_output(n_vertices, data.vertex_count);
    optional_output(n_elements, length(data.shapes));
    optional_output(n_indices, length(data.corners));
  });
}

ensmap_status ensmap_mesh_get_vertices(const ensmap_mesh *mesh, int64_t n_coordinates, double *coordinates) {
  return guarded(__func__, mesh, [&] {
    const auto [lock, data] = mesh->mesh.read();
    const Array<double> &own = data.coordinates;
    std::ranges::copy(own, array_argument(n_coordinates, coordinates, "coordinates", length(own)).begin());
  });
}

ensmap_status ensmap_mesh_get_elements(const ensmap_mesh *mesh, int64_t n_elements, int64_t *shapes,
                                       int64_t n_indices, int64_t *vertices) {
  return guarded(__func__, mesh, [&] {
    const auto [lock, data] = mesh->mesh.read();
    const auto kinds = optional_array(n_elements, shapes, "shapes", length(data.shapes));
    const auto corners = optional_array(n_indices, vertices, "vertices", length(data.corners));
    const Index base = settings().index_base;
    for (Index k = 0; k < length(kinds); ++k) kinds[k] = static_cast<Index>(data.shapes[k]);
    for (Index k = 0; k < length(corners); ++k) corners[k] = data.corners[k] + base;
  });
}

ensmap_status ensmap_mesh_get_coordinate_system(const ensmap_mesh *mesh, ensmap_system *system,
                                                double *focus) {
  return guarded(__func__, mesh, [&] {
    optional_output(system, mesh->mesh.read()->system);
    optional_output(focus, mesh->mesh.read()->focus);
  });
}

ensmap_status ensmap_mesh_get_group_names(const ensmap_mesh *mesh, int64_t capacity, char *text,
                                          int64_t *length) {
  return guarded(__func__, mesh, [&] {
    std::string names;
    for (const Group &group : mesh->mesh.finished()->data().groups) names += group.name + '\n';
    text_output(names, capacity, text, length);
  });
}

ensmap_status ensmap_mesh_get_group(const ensmap_mesh *mesh, const char *name, int64_t capacity,
                                    int64_t *members, int64_t *n_indices, int64_t *of_faces) {
  return guarded(__func__, mesh, [&] {
    const Group &group = mesh->mesh.finished()->group(text_argument(name, "name"));
    const Index n = group.of_faces ? 2 * length(group.faces) : length(group.elements);
    const std::span<Index> out = room_for(n, capacity, members, "members");
    if (group.of_faces) {
      write_faces(group.faces, out);
    } else {
      for (Index k = 0; k < length(out); ++k) out[k] = label(group.elements[k]);
    }
    optional_output(of_faces, group.of_faces);
    optional_output(n_indices, n);
  });
}

ensmap_status ensmap_mesh_get_boundary(const ensmap_mesh *mesh, int64_t capacity, int64_t *faces,
                                       int64_t *n_indices) {
  return guarded(__func__, mesh, [&] {
    const std::span<const Face> boundary = mesh->mesh.finished()->boundary();
    write_faces(boundary, room_for(2 * length(boundary), capacity, faces, "faces"));
    optional_output(n_indices, 2 * length(boundary));
  });
}

ensmap_status ensmap_mesh_get_interfaces(const ensmap_mesh *mesh, int64_t faces_capacity, int64_t *faces,
                                         int64_t maps_capacity, double *maps, int64_t *n_interfaces) {
  return guarded(__func__, mesh, [&] {
    const Mesh &finished = *mesh->mesh.finished();
    const std::span<const Interface> joins = finished.joins();
    const Index d = finished.dimension() - 1;
    const Index each = d * (d + 1);
    const std::span<Index> sides = room_for(4 * length(joins), faces_capacity, faces, "faces");
    const std::span<double> numbers = room_for(each * length(joins), maps_capacity, maps, "maps");
    for (Index k = 0; k < length(joins); ++k) {
      if (!sides.empty()) write_faces(std::array{joins[k].a, joins[k].b}, sides.subspan(4 * k, 4));
      if (!numbers.empty()) write_map(joins[k], d, numbers.subspan(each * k, each));
    }
    optional_output(n_interfaces, length(joins));
  });
}

ensmap_status ensmap_mesh_get_warnings(const ensmap_mesh *mesh, int64_t capacity, char *text,
                                       int64_t *length) {
  return guarded(__func__, mesh, [&] {
    std::string lines;
    for (const std::string &warning : mesh->mesh.finished()->warnings()) lines += warning + '\n';
    text_output(lines, capacity, text, length);
  });
}

ensmap_status ensmap_mesh_get_parents(const ensmap_mesh *mesh, int64_t n_elements, int64_t *parents,
                                      int64_t n_maps, double *maps) {
  return guarded(__func__, mesh, [&] {
    const auto [lock, data] = mesh->mesh.read();
    const Index count = length(data.ancestry.parent);
    if (count == 0)
      fail(ENSMAP_ERROR_STATE, "the mesh was not made by refining another, so its elements have no parents.");
    const Index d = reference(data.shapes[0]).dimension;
    optional_array(n_elements, parents, "parents", count);
    optional_array(n_maps, maps, "maps", count * d * (d + 1));
    for (Index element = 0; element < n_elements; ++element)
      parents[element] = label(data.ancestry.parent[element]);
    for (Index element = 0; element < count && n_maps > 0; ++element) {
      const LocalMap &map = child_maps(data.shapes[element])[data.ancestry.child[element]];
      double *out = std::copy_n(map.origin.begin(), d, maps + element * d * (d + 1));
      for (Index i = 0; i < d; ++i) out = std::copy_n(map.axes[i].begin(), d, out);
    }
  });
}

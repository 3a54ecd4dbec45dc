// Describing a mesh.
#include <ensmap/mesh.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "mesh/builders.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/refine/refinement.hpp"

using namespace ensmap;

namespace {

/// Faces from pairs of an element and its face; the list holds `each` numbers for every item.
std::vector<Face> face_arguments(const MeshData &data, Index n, const Index *numbers, Index each) {
  const std::span<const Index> list = array_argument(n, numbers, "faces");
  if (n % each != 0)
    fail(ENSMAP_ERROR_SIZE, "faces has length ", n, ", but must have a multiple of ", each, ".");
  std::vector<Face> faces(n / 2);
  for (Index k = 0; k < length(faces); ++k) {
    const Id element = index_argument(list[2 * k], length(data.shapes), "element");
    const Index count = length(reference(data.shapes[element]).faces());
    const Index local = list[2 * k + 1];
    if (local < label(0) || local >= label(count)) {
      fail(ENSMAP_ERROR_INDEX, "there is no face ", local, " of element ", label(element),
           ": its faces run from ", label(0), " to ", label(count - 1), ".");
    }
    faces[k] = {element, static_cast<int>(local - label(0))};
  }
  return faces;
}

}  // namespace

ensmap_status ensmap_mesh_create(const ensmap_context *context, int64_t dimension, int64_t n_vertices,
                                 const double *coordinates, ensmap_mesh **mesh) {
  return create(__func__, context, mesh, "mesh", [&] {
    const Index count = count_argument(n_vertices, "the number of vertices");
    const Index numbers = dimension >= 0 && dimension <= 3 ? dimension * count : 0;
    MeshData data = mesh_of_vertices(dimension, count, array_argument(numbers, coordinates, "coordinates"));
    return new ensmap_mesh{context->context, ensmap_mesh::Stages(std::move(data))};
  });
}

ensmap_status ensmap_mesh_create_grid(const ensmap_context *context, int64_t dimension, const int64_t *cells,
                                      const double *low, const double *high, ensmap_mesh **mesh) {
  return create(__func__, context, mesh, "mesh", [&] {
    const std::span<const Index> counts = array_argument(dimension, cells, "cells");
    Point from{};
    Point to = {1, 1, 1};
    if (low != nullptr && dimension <= 3) std::copy_n(low, dimension, from.begin());
    if (high != nullptr && dimension <= 3) std::copy_n(high, dimension, to.begin());
    return new ensmap_mesh{context->context, ensmap_mesh::Stages(grid_mesh(counts, from, to))};
  });
}

ensmap_status ensmap_mesh_destroy(ensmap_mesh *mesh) { return destroy(mesh); }

ensmap_status ensmap_mesh_add_elements(ensmap_mesh *mesh, ensmap_shape shape, int64_t n_indices,
                                       const int64_t *vertices) {
  return guarded(__func__, mesh, [&] {
    const std::span<const Index> list = array_argument(n_indices, vertices, "vertices");
    if (shape == ENSMAP_SHAPE_PYRAMID) {
      add_pyramids(mesh->mesh.open(), list, settings().index_base);
    } else {
      add_elements(mesh->mesh.open(), shape_argument(shape), list, settings().index_base);
    }
  });
}

ensmap_status ensmap_mesh_add_element_group(ensmap_mesh *mesh, const char *name, int64_t n_elements,
                                            const int64_t *elements) {
  return guarded(__func__, mesh, [&] {
    MeshData &data = mesh->mesh.open();
    add_element_group(data, text_argument(name, "name"),
                      elements_argument(n_elements, elements, length(data.shapes)));
  });
}

ensmap_status ensmap_mesh_add_face_group(ensmap_mesh *mesh, const char *name, int64_t n_indices,
                                         const int64_t *faces) {
  return guarded(__func__, mesh, [&] {
    MeshData &data = mesh->mesh.open();
    add_face_group(data, text_argument(name, "name"), face_arguments(data, n_indices, faces, 2));
  });
}

ensmap_status ensmap_mesh_add_face_group_by_vertices(ensmap_mesh *mesh, const char *name, int64_t n_corners,
                                                     int64_t n_indices, const int64_t *vertices) {
  return guarded(__func__, mesh, [&] {
    MeshData &data = mesh->mesh.open();
    add_face_group(
        data, text_argument(name, "name"), n_corners,
        index_arguments(array_argument(n_indices, vertices, "vertices"), data.vertex_count, "vertex"));
  });
}

ensmap_status ensmap_mesh_set_join(ensmap_mesh *mesh, ensmap_join join) {
  return guarded(__func__, mesh, [&] {
    option_argument(join, ENSMAP_JOIN_TOUCHING, "the join", "ENSMAP_JOIN");
    set_join_touching(mesh->mesh.open(), join == ENSMAP_JOIN_TOUCHING);
  });
}

ensmap_status ensmap_mesh_add_periodicity(ensmap_mesh *mesh, int64_t n_translation, const double *translation,
                                          int64_t n_rotation, const double *rotation, int64_t is_vector) {
  return guarded(__func__, mesh, [&] {
    MeshData &data = mesh->mesh.open();
    require_coordinates(data, "periodicity");
    const Index d = data.space_dimension;
    const auto t = finite_array(n_translation, translation, "translation", n_translation == 0 ? 0 : d);
    const auto r = finite_array(n_rotation, rotation, "rotation", n_rotation == 0 ? 0 : d * d);
    Periodicity motion;
    std::ranges::copy(t, motion.translation.begin());
    for (Index k = 0; k < length(r); ++k) motion.rotation[k / d][k % d] = r[k];
    motion.turns_components = flag_argument(is_vector, "is_vector");
    add_periodicity(data, motion);
  });
}

ensmap_status ensmap_mesh_add_interfaces(ensmap_mesh *mesh, int64_t n_indices, const int64_t *faces,
                                         int64_t n_maps, const double *maps) {
  return guarded(__func__, mesh, [&] {
    MeshData &data = mesh->mesh.open();
    const std::vector<Face> sides = face_arguments(data, n_indices, faces, 4);
    const Index d = element_dimension(data) - 1;
    std::vector<DeclaredInterface> interfaces(sides.size() / 2);
    finite_array(n_maps, maps, "maps", length(interfaces) * d * (d + 1));
    for (Index k = 0; k < length(interfaces); ++k) {
      interfaces[k] = {sides[2 * k], sides[2 * k + 1], {}};
      for (Index i = 0; i < d; ++i) {
        const double *column = maps + k * d * (d + 1) + i;
        interfaces[k].map.origin[i] = column[0];
        for (Index axis = 0; axis < d; ++axis) interfaces[k].map.axes[axis][i] = column[(axis + 1) * d];
      }
    }
    declare_interfaces(data, interfaces);
  });
}

ensmap_status ensmap_mesh_set_geometry(ensmap_mesh *mesh, const ensmap_basis *basis, int64_t n_elements,
                                       const int64_t *elements, int64_t n_coefficients,
                                       const double *coefficients) {
  return guarded(__func__, mesh, [&] {
    MeshData &data = mesh->mesh.open();
    set_geometry(data, required(basis, "basis").basis,
                 elements_argument(n_elements, elements, length(data.shapes)),
                 array_argument(n_coefficients, coefficients, "coefficients"));
  });
}

ensmap_status ensmap_mesh_set_coordinate_system(ensmap_mesh *mesh, ensmap_system system, double focus) {
  return guarded(__func__, mesh, [&] {
    option_argument(system, ENSMAP_SYSTEM_OBLATE, "the system", "ENSMAP_SYSTEM");
    set_coordinate_system(mesh->mesh.open(), static_cast<CoordinateSystem>(system), focus);
  });
}

ensmap_status ensmap_mesh_finish(ensmap_mesh *mesh) {
  return guarded(__func__, mesh, [&] { mesh->mesh.finished(); });
}

ensmap_status ensmap_mesh_refine(const ensmap_mesh *mesh, int64_t n_elements, const int64_t *elements,
                                 ensmap_mesh **refined) {
  return create(__func__, mesh, refined, "refined", [&] {
    const std::vector<Id> marked = elements_argument(n_elements, elements, length(mesh->mesh.read()->shapes));
    MeshPointer result = refine(*mesh->mesh.finished(), marked);
    return new ensmap_mesh{mesh->context, ensmap_mesh::Stages(std::move(result))};
  });
}

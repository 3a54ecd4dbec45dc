#include "part.h"

#include <math.h>

int64_t vertex_count(int64_t shape) {
  static const int64_t counts[] = {0, 2, 3, 4, 4, 8, 6};
  return counts[shape];
}

static PetscErrorCode read_elements(Part *part, const ensmap_map *map) {
  int64_t n_vertices, n_indices, lowest, highest;

  PetscFunctionBeginUser;
  CALL(ensmap_map_get_space(map, &part->space));
  CALL(ensmap_space_get_orders(part->space, &lowest, &highest));
  PetscCheck(lowest == 0 && highest == 0, PETSC_COMM_SELF, PETSC_ERR_SUP,
             "This rank's space has continuity other than C0. Use ensmap_petsc_distribute()");
  CALL(ensmap_space_get_mesh(part->space, &part->mesh));
  CALL(ensmap_space_get_sizes(part->space, NULL, &part->components, NULL));
  CALL(ensmap_mesh_get_sizes(part->mesh, &part->dimension, NULL, &n_vertices, &part->n_elements, &n_indices));
  PetscCheck(part->global && n_vertices == part->n_vertices, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ,
             "This rank's mesh has %lld vertices, and each needs a global number", (long long)n_vertices);
  if (part->join == ENSMAP_JOIN_SHARED) part->dimension = 0;
  PetscCheck(part->join == ENSMAP_JOIN_SHARED || part->dimension > 0, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
             "Touching needs coordinates, and the mesh has none");

  const int64_t n = part->n_elements, n_coordinates = n_vertices * part->dimension;
  PetscCall(PetscCalloc6(n, &part->shapes, n + 1, &part->first_vertex, n_indices, &part->vertices, n + 1,
                         &part->first_row, n, &part->levels, n_coordinates, &part->coordinates));
  CALL(ensmap_mesh_get_elements(part->mesh, n, part->shapes, n_indices, part->vertices));
  CALL(ensmap_space_get_starts(part->space, n + 1, part->first_row));
  if (part->dimension > 0) CALL(ensmap_mesh_get_vertices(part->mesh, n_coordinates, part->coordinates));
  for (int64_t i = 0; i < n_indices; ++i) part->vertices[i] -= part->base;
  for (int64_t e = 0; e <= n; ++e) part->first_row[e] -= part->base;
  for (int64_t e = 0; e < n; ++e)
    part->first_vertex[e + 1] = part->first_vertex[e] + vertex_count(part->shapes[e]);
  PetscFunctionReturn(0);
}

PetscErrorCode read_part(Part *part, const ensmap_map *map) {
  int64_t all[3];

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(part->comm, &part->rank));
  PetscCallMPI(MPI_Comm_size(part->comm, &part->size));
  CALL(ensmap_context_get_settings(part->context, &part->base, NULL, NULL));
  PetscCheck(part->join == ENSMAP_JOIN_SHARED || part->join == ENSMAP_JOIN_TOUCHING, PETSC_COMM_SELF,
             PETSC_ERR_ARG_OUTOFRANGE, "The join %d is unknown", (int)part->join);
  if (map) {
    PetscCall(read_elements(part, map));
  } else {
    part->n_vertices = 0;
  }
  const int64_t own[3] = {part->components, part->dimension, part->join};
  PetscCallMPI(MPI_Allreduce(own, all, 3, MPI_INT64_T, MPI_MAX, part->comm));
  PetscCheck(own[2] == all[2] && (!map || (own[0] == all[0] && own[1] == all[1])), PETSC_COMM_SELF,
             PETSC_ERR_ARG_INCOMP, "The ranks differ in their components, coordinates or join");
  part->components = all[0];
  part->dimension = all[1];
  PetscFunctionReturn(0);
}

PetscErrorCode free_part(Part *part) {
  PetscFunctionBeginUser;
  ensmap_mesh_destroy(part->mesh);
  ensmap_space_destroy(part->space);
  PetscCall(PetscFree6(part->shapes, part->first_vertex, part->vertices, part->first_row, part->levels,
                       part->coordinates));
  PetscFunctionReturn(0);
}

PetscErrorCode make_plain_mesh(const Part *part, int64_t dimension, ensmap_mesh **mesh) {
  int64_t vertices[8];

  PetscFunctionBeginUser;
  CALL(ensmap_mesh_create(part->context, dimension, part->n_vertices, dimension ? part->coordinates : NULL,
                          mesh));
  for (int64_t e = 0; e < part->n_elements; ++e) {
    const int64_t n = vertex_count(part->shapes[e]);
    for (int64_t i = 0; i < n; ++i) vertices[i] = part->vertices[part->first_vertex[e] + i] + part->base;
    CALL(ensmap_mesh_add_elements(*mesh, (ensmap_shape)part->shapes[e], n, vertices));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode require_straight(const Part *part) {
  /* Two points inside every shape, in no special place. */
  static const double local[2][3] = {{0.21, 0.27, 0.33}, {0.58, 0.11, 0.17}};
  ensmap_mesh *straight;
  int64_t n;

  PetscFunctionBeginUser;
  if (part->n_elements == 0 || part->dimension == 0) PetscFunctionReturn(0);
  PetscCall(make_plain_mesh(part, part->dimension, &straight));
  CALL(ensmap_mesh_get_sizes(straight, NULL, &n, NULL, NULL, NULL));
  for (int64_t e = 0; e < part->n_elements; ++e) {
    if (part->levels[e] == 0) continue;
    const int64_t element = e + part->base;
    double is[2][3] = {{0}}, would_be[2][3] = {{0}}, gap = 0, size = 0;
    for (int p = 0; p < 2; ++p) {
      CALL(ensmap_mesh_evaluate(part->mesh, 1, &element, n, local[p], part->dimension, is[p], 0, NULL, 0,
                                NULL, 0, NULL));
      CALL(ensmap_mesh_evaluate(straight, 1, &element, n, local[p], part->dimension, would_be[p], 0, NULL, 0,
                                NULL, 0, NULL));
    }
    for (int d = 0; d < 3; ++d) {
      gap += fabs(is[0][d] - would_be[0][d]) + fabs(is[1][d] - would_be[1][d]);
      size += fabs(is[1][d] - is[0][d]);
    }
    PetscCheck(
        gap <= 1e-7 * size, PETSC_COMM_SELF, PETSC_ERR_SUP,
        "Element %lld of this rank is curved and lies along a cut, where faces that only touch would be "
        "missed. Use ENSMAP_JOIN_SHARED if the mesh conforms there, or else ensmap_petsc_distribute()",
        (long long)element);
  }
  ensmap_mesh_destroy(straight);
  PetscFunctionReturn(0);
}

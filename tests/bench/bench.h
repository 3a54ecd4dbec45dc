/* What our own drivers share. Each prints its figures as JSON, for harness.py. */
#ifndef ENSMAP_BENCH_H
#define ENSMAP_BENCH_H

#include <ensmap/ensmap.h>

#include "measure.h"
#include "mesh_file.h"

static inline void must(ensmap_status status) {
  if (status == ENSMAP_OK) return;
  fprintf(stderr, "%s\n", ensmap_error_message());
  exit(1);
}

static inline ensmap_mesh *create_mesh(const ensmap_context *context, const MeshFile *file) {
  const ensmap_shape flat = file->n_corners == 3 ? ENSMAP_SHAPE_TRIANGLE : ENSMAP_SHAPE_QUADRILATERAL;
  const ensmap_shape solid = file->n_corners == 4 ? ENSMAP_SHAPE_TETRAHEDRON : ENSMAP_SHAPE_HEXAHEDRON;
  ensmap_mesh *mesh = NULL;
  must(ensmap_mesh_create(context, file->dimension, file->n_vertices, file->coordinates, &mesh));
  must(ensmap_mesh_add_elements(mesh, file->dimension == 2 ? flat : solid, file->n_elements * file->n_corners,
                                file->corners));
  if (file->touching) must(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
  must(ensmap_mesh_finish(mesh));
  return mesh;
}

#endif

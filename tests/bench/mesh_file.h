/* The file in which the drivers pass each other a mesh; meshes.py reads and writes it too. It holds six
 * int64, as below, then the coordinates as doubles, and the corners and each element's degree as int64. */
#ifndef ENSMAP_BENCH_MESH_FILE_H
#define ENSMAP_BENCH_MESH_FILE_H

#include "measure.h"

typedef struct {
  int64_t dimension, shape, n_vertices, n_elements, n_corners, touching;
  double *coordinates;
  int64_t *corners, *degrees;
} MeshFile;

static inline void *read_words(FILE *file, int64_t count) {
  void *array = allocate(count, 8);
  if (file && fread(array, 8, (size_t)count, file) == (size_t)count) return array;
  fprintf(stderr, "cannot read the mesh\n");
  exit(1);
}

static inline MeshFile read_mesh_file(const char *path) {
  FILE *file = fopen(path, "rb");
  int64_t *header = (int64_t *)read_words(file, 6);
  MeshFile mesh = {header[0], header[1], header[2], header[3], header[4], header[5], NULL, NULL, NULL};
  free(header);
  mesh.coordinates = (double *)read_words(file, mesh.n_vertices * mesh.dimension);
  mesh.corners = (int64_t *)read_words(file, mesh.n_elements * mesh.n_corners);
  mesh.degrees = (int64_t *)read_words(file, mesh.n_elements);
  fclose(file);
  return mesh;
}

static inline void free_mesh_file(const MeshFile *mesh) {
  free(mesh->coordinates);
  free(mesh->corners);
  free(mesh->degrees);
}

#endif

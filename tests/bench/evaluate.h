/* The field that the benchmarks of evaluation share. */
#ifndef ENSMAP_BENCH_EVALUATE_H
#define ENSMAP_BENCH_EVALUATE_H

#include "bench.h"

/* x³y + z² in tricubic Lagrange elements on n³ cells of the unit cube, x fastest. */
static inline ensmap_field *tricubic_field(const ensmap_context *context, int64_t n) {
  const int64_t cells[3] = {n, n, n}, rows = 64 * n * n * n;
  const double low[3] = {0, 0, 0}, high[3] = {1, 1, 1};
  int64_t *starts = (int64_t *)allocate(rows + 1, sizeof *starts);
  double *ones = (double *)allocate(rows, sizeof *ones), *nodal = (double *)allocate(rows, sizeof *nodal);
  for (int64_t row = 0; row < rows; ++row) {
    double x[3];
    for (int64_t k = 0, node = row % 64, cell = row / 64; k < 3; ++k, node /= 4, cell /= n) {
      x[k] = ((double)(cell % n) + (double)(node % 4) / 3) / (double)n;
    }
    nodal[row] = x[0] * x[0] * x[0] * x[1] + x[2] * x[2];
    starts[row + 1] = row + 1;
    ones[row] = 1;
  }
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  must(ensmap_mesh_create_grid(context, 3, cells, low, high, &mesh));
  must(ensmap_space_create(mesh, "cubic-Lagrange", 1, &space));
  must(ensmap_map_create_from_matrix(space, rows, rows, starts, rows, starts, ones, NULL, &map));
  must(ensmap_field_create(map, 1, rows, nodal, &field));
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
  free(starts);
  free(ones);
  free(nodal);
  return field;
}

#endif

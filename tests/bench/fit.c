/* Fits a C2 bicubic spline on 64 x 64 cells to the points of a file, for fit.py. The time includes mesh and
 * map.
 *
 * usage: fit FILE COUNT THREADS; the file holds COUNT pairs of coordinates, then COUNT values, as doubles. */
#include "bench.h"

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  const int64_t count = strtoll(argv[2], NULL, 10);
  double *data = allocate(3 * count, sizeof(double));
  FILE *file = fopen(argv[1], "rb");
  if (file == NULL || fread(data, sizeof(double), 3 * count, file) != (size_t)(3 * count)) exit(1);
  fclose(file);
  ensmap_context *context = NULL;
  must(ensmap_context_create(&context));
  must(ensmap_context_set_threads(context, strtoll(argv[3], NULL, 10)));

  const double memory = peak_mib();
  const double start = now();
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  ensmap_fit *fit = NULL;
  ensmap_field *field = NULL;
  must(ensmap_mesh_create_grid(context, 2, (int64_t[]){64, 64}, NULL, NULL, &mesh));
  must(ensmap_space_create(mesh, "cubic-Bezier", 1, &space));
  must(ensmap_space_set_continuity(space, NULL, 2, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  must(ensmap_map_create(space, NULL, &map));
  const double mapped = now();
  must(ensmap_fit_create(map, &fit));
  must(ensmap_fit_solve_values(fit, 2 * count, data, count, data + 2 * count, 0, NULL, 0, NULL, &field));
  double rms = 0;
  must(ensmap_fit_get_figure(fit, "rms_residual", &rms));
  printf("{\"seconds\": %.4f, \"map_seconds\": %.4f, \"mib\": %.1f, \"rms\": %.17g}\n", now() - start,
         mapped - start, peak_mib() - memory, rms);
  free(data);
  return 0;
}

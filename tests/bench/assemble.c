/* The Laplace matrix of degree 2, from the map to three fresh CSR arrays, and then again in the same pattern.
 * The sum of the squares of its entries does not depend on the numbering, so it can be compared with a
 * peer's.
 *
 * usage: assemble MESH THREADS */
#include <string.h>

#include "bench.h"

static void time_assembly(const ensmap_context *context, const ensmap_map *map, int64_t n_elements) {
  const double one = 1;
  ensmap_form *form = NULL;
  ensmap_assembler *assembler = NULL;
  int64_t n = 0, entries = 0;
  forget_peak();
  const double memory = peak_mib(), start = now();
  must(ensmap_form_create(context, &form));
  must(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, NULL, 1, &one));
  must(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, &assembler));
  must(ensmap_assembler_get_sizes(assembler, &n, &entries, NULL, NULL));
  int32_t *starts = allocate(n + 1, sizeof *starts), *columns = allocate(entries, sizeof *columns);
  double *values = allocate(entries, sizeof *values);
  must(ensmap_assembler_get_pattern32(assembler, n + 1, starts, entries, columns));
  must(ensmap_form_assemble(form, assembler, entries, values, 0, NULL));
  const double middle = now();
  memset(values, 0, (size_t)entries * sizeof *values);
  must(ensmap_form_assemble(form, assembler, entries, values, 0, NULL));
  const double end = now();
  double squares = 0;
  for (int64_t k = 0; k < entries; ++k) squares += values[k] * values[k];
  printf(
      "{\"seconds\": %.6f, \"again_seconds\": %.6f, \"mib\": %.1f, \"elements\": %ld, \"squares\": %.17g}\n",
      middle - start, end - middle, peak_mib() - memory, (long)n_elements, squares);
  free(starts);
  free(columns);
  free(values);
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const MeshFile file = read_mesh_file(argv[1]);
  ensmap_context *context = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  must(ensmap_context_create(&context));
  must(ensmap_context_set_threads(context, strtoll(argv[2], NULL, 10)));
  must(ensmap_space_create(create_mesh(context, &file), "quadratic-Lagrange", 1, &space));
  must(ensmap_map_create(space, NULL, &map));
  time_assembly(context, map, file.n_elements);
  free_mesh_file(&file);
  return 0;
}

/* Times one map, from connectivity arrays to the finished map, and prints the figures as JSON.
 *
 * usage: generate MESH FAMILY ORDER THREADS [cholmod]
 * MESH is described in mesh_file.h. With "cholmod", one factorisation of the map's mass matrix is timed too.
 */
#include <cholmod.h>

#include "bench.h"

static void set_degrees(ensmap_space *space, const char *family, int64_t n, const int64_t *degrees) {
  int64_t *chosen = allocate(n, sizeof *chosen);
  for (int degree = 1; degree <= 8; ++degree) {
    char use[64];
    int64_t count = 0;
    for (int64_t e = 0; e < n && degree != degrees[0]; ++e) {
      if (degrees[e] == degree) chosen[count++] = e;
    }
    snprintf(use, sizeof use, "%s-%d", family, degree + 1);
    if (count > 0) must(ensmap_space_set_bases(space, use, count, chosen));
  }
  free(chosen);
}

/* Ordering, analysis and one numeric factorisation, with CHOLMOD's own settings. */
static double time_cholmod(const ensmap_context *context, const ensmap_map *map) {
  const double one = 1;
  int64_t n = 0, entries = 0;
  ensmap_assembler *assembler = NULL;
  ensmap_form *form = NULL;
  cholmod_common common;
  cholmod_l_start(&common);
  must(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR_UPPER, &assembler));
  must(ensmap_assembler_get_sizes(assembler, &n, &entries, NULL, NULL));
  cholmod_sparse *mass = cholmod_l_allocate_sparse(n, n, entries, 1, 1, -1, CHOLMOD_REAL, &common);
  double *values = mass->x;
  for (int64_t k = 0; k < entries; ++k) values[k] = 0;
  must(ensmap_assembler_get_pattern(assembler, n + 1, mass->p, entries, mass->i));
  must(ensmap_form_create(context, &form));
  must(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_MASS, NULL, 1, &one));
  must(ensmap_form_assemble(form, assembler, entries, values, 0, NULL));
  const double start = now();
  cholmod_factor *factor = cholmod_l_analyze(mass, &common);
  cholmod_l_factorize(mass, factor, &common);
  const double seconds = now() - start;
  if (common.status != CHOLMOD_OK) exit(1);
  return seconds;
}

static void print_figure(const ensmap_map *map, const char *name) {
  double value = 0;
  must(ensmap_map_get_figure(map, name, &value));
  printf(", \"%s\": %.10g", name, value);
}

int main(int argc, char **argv) {
  if (argc < 5) return 2;
  const MeshFile file = read_mesh_file(argv[1]);
  char use[64];
  snprintf(use, sizeof use, "%s-%d", argv[2], (int)file.degrees[0] + 1);

  ensmap_context *context = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  must(ensmap_context_create(&context));
  must(ensmap_context_set_threads(context, strtol(argv[4], NULL, 10)));
  const double memory = peak_mib(), start = now();
  ensmap_mesh *mesh = create_mesh(context, &file);
  const double middle = now();
  must(ensmap_space_create(mesh, use, 1, &space));
  set_degrees(space, argv[2], file.n_elements, file.degrees);
  must(ensmap_space_set_continuity(space, NULL, strtol(argv[3], NULL, 10), ENSMAP_COORDINATES_GLOBAL, 0, 0));
  must(ensmap_map_create(space, NULL, &map));
  printf("{\"seconds\": %.4f, \"mesh_seconds\": %.4f, \"mib\": %.1f", now() - start, middle - start,
         peak_mib() - memory);
  const char *figures[] = {"elements", "ensemble_parameters", "entries", "max_support",
                           "residual", "rank_margin",         "warnings"};
  for (size_t k = 0; k < sizeof figures / sizeof *figures; ++k) print_figure(map, figures[k]);
  if (argc > 5) printf(", \"cholmod_seconds\": %.4f", time_cholmod(context, map));
  puts("}");
  free_mesh_file(&file);
  return 0;
}

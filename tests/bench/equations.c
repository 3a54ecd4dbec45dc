/* Times one case of the user's equations: equations CASE SIZE. Prints seconds, MiB and map entries. */
#include <string.h>

#include "bench.h"

typedef struct {
  int64_t rows, entries;
  int64_t *starts, *unknowns;
  double *coefficients, *constants;
} Rows;

static void term(Rows *r, int64_t unknown, double coefficient) {
  r->unknowns[r->entries] = unknown;
  r->coefficients[r->entries++] = coefficient;
}

static void equals(Rows *r, double constant) {
  r->constants[r->rows++] = constant;
  r->starts[r->rows] = r->entries;
}

/* Writes about n rows, and returns the number of unknowns. */
static int64_t write_rows(Rows *r, const char *name, int64_t n) {
  uint64_t seed = 1;
  const double scales[] = {1e-12, 1, 1e12};
  for (int64_t i = 0; i < n; ++i) {
    const double scale = scales[(int)(3 * next_random(&seed))];
    term(r, i, scale);
    if (!strcmp(name, "chain")) term(r, i + 1, -scale);
    if (!strcmp(name, "cycles")) term(r, i / 1000 * 1000 + (i + 1) % 1000, -scale);
    if (!strcmp(name, "cycle")) term(r, (i + 1) % n, -scale);
    if (!strcmp(name, "star")) term(r, n, -0.5 * scale);
    if (!strcmp(name, "long-row")) term(r, n + i, -scale);
    if (!strcmp(name, "sums")) {
      term(r, i + 1, -scale);
      term(r, n + 1 + i, 1e-3 * scale);
    }
    equals(r, strcmp(name, "chain") ? 0 : scale);
  }
  if (!strcmp(name, "long-row")) {
    for (int64_t i = 0; i < 2 * n; ++i) term(r, i, 1);
    equals(r, 1);
  }
  return !strcmp(name, "sums") || !strcmp(name, "long-row") ? 2 * n + 1 : n + 1;
}

static double time_rows(const ensmap_context *context, const char *name, int64_t n, ensmap_map **map) {
  Rows r = {0, 0, allocate(n + 2, 8), allocate(4 * n, 8), allocate(4 * n, 8), allocate(n + 1, 8)};
  const int64_t size = write_rows(&r, name, n);
  const double start = now();
  must(ensmap_map_create_from_rows(context, size, r.rows, r.starts, r.entries, r.unknowns, r.coefficients,
                                   r.constants, map));
  return now() - start;
}

/* Values at the vertices of n uneven lines as parameters: of a natural spline, or of linear elements. */
static double time_line(const ensmap_context *context, int spline, int64_t n, ensmap_map **map) {
  uint64_t seed = 1;
  double *knots = allocate(n + 1, 8);
  double *element = allocate(4 * n, 8);
  int64_t *lines = allocate(2 * n, 8);
  for (int64_t i = 0; i < n; ++i) {
    knots[i + 1] = knots[i] + 0.5 + next_random(&seed);
    lines[2 * i] = i;
    lines[2 * i + 1] = i + 1;
  }
  const double start = now();
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_constraints *set = NULL;
  must(ensmap_mesh_create(context, 1, n + 1, knots, &mesh));
  must(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, 2 * n, lines));
  must(ensmap_space_create(mesh, spline ? "cubic-Bezier" : "linear-Lagrange", 1, &space));
  must(ensmap_space_set_continuity(space, NULL, spline ? 2 : 0, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  must(ensmap_constraints_create(space, &set));
  must(ensmap_constraints_add_position_terms(set, ENSMAP_ROLE_PARAMETER, n + 1, NULL, NULL, NULL, n + 1,
                                             knots, 0, NULL, ENSMAP_COORDINATES_GLOBAL));
  if (spline) {
    must(ensmap_constraints_add_position_terms(set, ENSMAP_ROLE_CONSTRAINT, 2, NULL, NULL, NULL, 2,
                                               (double[]){0, knots[n]}, 1, (int64_t[]){2},
                                               ENSMAP_COORDINATES_GLOBAL));
  }
  must(ensmap_map_create(space, set, map));
  must(ensmap_map_apply(*map, n + 1, knots, (spline ? 4 : 2) * n, element));
  return now() - start;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const int64_t n = strtoll(argv[2], NULL, 10);
  const int spline = !strcmp(argv[1], "spline");
  ensmap_context *context = NULL;
  ensmap_map *map = NULL;
  must(ensmap_context_create(&context));
  const double before = peak_mib();
  const double seconds = spline || !strcmp(argv[1], "nodal") ? time_line(context, spline, n, &map)
                                                             : time_rows(context, argv[1], n, &map);
  const double memory = peak_mib() - before;
  double factored = 0;
  double entries = 0;
  must(ensmap_map_get_figure(map, "factored", &factored));
  if (factored == 0) must(ensmap_map_get_figure(map, "entries", &entries));
  printf("{\"seconds\": %g, \"mib\": %g, \"entries\": %.0f}\n", seconds, memory, entries);
  return 0;
}

/* The program of the tutorial: -Δu = π² x cos πy on a mesh with a hanging vertex. The solution is x cos πy.
 */
#include <ensmap/ensmap.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double pi = 3.14159265358979323846;

static void check(ensmap_status status) {
  if (status == ENSMAP_OK) return;
  fprintf(stderr, "%s\n", ensmap_error_message());
  exit(1);
}

static void show_warning(void *data, const char *message) {
  (void)data;
  fprintf(stderr, "warning: %s\n", message);
}

static void *zeros(int64_t count, size_t size) {
  void *array = calloc((size_t)count, size);
  if (!array) exit(1);
  return array;
}

/* The solver's own parts, which know nothing of hanging vertices or boundary conditions. */

/* The matrix and load of a bilinear rectangle, from its lower left and upper right corners. */
static void element_routine(const double corners[4], double k[16], double f[4]) {
  const double stiffness[2] = {1, -1}, mass[2] = {1.0 / 3, 1.0 / 6};
  const double width = corners[2] - corners[0], height = corners[3] - corners[1];
  for (int i = 0; i < 4; ++i) {
    f[i] = 0;
    for (int j = 0; j < 4; ++j) {
      const int dx = i % 2 != j % 2, dy = i / 2 != j / 2;
      const double x = corners[j % 2 ? 2 : 0], y = corners[j / 2 ? 3 : 1];
      k[4 * i + j] = height / width * stiffness[dx] * mass[dy] + width / height * mass[dx] * stiffness[dy];
      f[i] += width * height * mass[dx] * mass[dy] * pi * pi * x * cos(pi * y);
    }
  }
}

static void gauss_seidel(int64_t n, const int64_t *starts, const int64_t *columns, const double *a,
                         const double *load, double *x) {
  for (double change = 1; change > 1e-10;) {
    change = 0;
    for (int64_t i = 0; i < n; ++i) {
      double residual = load[i], diagonal = 1;
      for (int64_t p = starts[i]; p < starts[i + 1]; ++p) {
        residual -= a[p] * x[columns[p]];
        if (columns[p] == i) diagonal = a[p];
      }
      x[i] += residual / diagonal;
      change = fmax(change, fabs(residual / diagonal));
    }
  }
}

/* The steps of the tutorial. */

static ensmap_mesh *make_mesh(const ensmap_context *context) {
  const double vertices[] = {0, 0, 1, 0, 1, 1, 0, 1, 2, 0, 2, 0.5, 1, 0.5, 2, 1};
  const int64_t elements[] = {0, 1, 2, 3, 1, 4, 5, 6, 6, 5, 7, 2};
  const int64_t ends[] = {0, 3, 4, 5, 5, 7};
  ensmap_mesh *mesh = NULL;
  check(ensmap_mesh_create(context, 2, 8, vertices, &mesh));
  check(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_QUADRILATERAL, 12, elements));
  check(ensmap_mesh_add_face_group_by_vertices(mesh, "ends", 2, 6, ends));
  check(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
  return mesh;
}

static void show_free_map(const ensmap_mesh *mesh) {
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  check(ensmap_space_create(mesh, "linear-Lagrange", 1, &space));
  check(ensmap_map_create(space, NULL, &map));

  int64_t n_element = 0, n_ensemble = 0, indices[4], rows = 0, columns = 0;
  double block[16];
  check(ensmap_map_get_sizes(map, &n_element, &n_ensemble, NULL));
  check(ensmap_map_get_block(map, 1, 4, indices, 16, block, 0, NULL, &rows, &columns));

  printf("%d element parameters, %d ensemble parameters\n", (int)n_element, (int)n_ensemble);
  for (int64_t i = 0; i < rows; ++i) {
    printf("u%d =", (int)i);
    for (int64_t j = 0, terms = 0; j < columns; ++j) {
      const double weight = block[i * columns + j];
      if (weight != 0) printf("%s %g U%d", terms++ ? " +" : "", weight, (int)indices[j]);
    }
    printf("\n");
  }
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
}

static int32_t exact(void *data, int64_t n_points, int64_t dimension, const double *x, int64_t n_components,
                     double *u) {
  (void)data, (void)n_components;
  for (int64_t p = 0; p < n_points; ++p) u[p] = x[dimension * p] * cos(pi * x[dimension * p + 1]);
  return 0;
}

static ensmap_map *make_constrained_map(const ensmap_mesh *mesh) {
  ensmap_space *space = NULL;
  ensmap_constraints *constraints = NULL;
  ensmap_map *map = NULL;
  int64_t condition = 0;
  check(ensmap_space_create(mesh, "linear-Lagrange", 1, &space));
  check(ensmap_constraints_create(space, &constraints));
  check(ensmap_constraints_add_boundary_value(constraints, NULL, "ends", 0, NULL, 0, 0, &condition));
  check(ensmap_constraints_set_boundary_function(constraints, condition, exact, NULL));
  check(ensmap_map_create(space, constraints, &map));
  ensmap_constraints_destroy(constraints);
  ensmap_space_destroy(space);
  return map;
}

static ensmap_field *solve(const ensmap_mesh *mesh, int64_t n_elements, const ensmap_map *map) {
  ensmap_assembler *assembler = NULL;
  int64_t n = 0, entries = 0;
  check(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, &assembler));
  check(ensmap_assembler_get_sizes(assembler, &n, &entries, NULL, NULL));
  int64_t *starts = zeros(n + 1, sizeof *starts), *columns = zeros(entries, sizeof *columns);
  double *a = zeros(entries, sizeof *a), *load = zeros(n, sizeof *load);
  check(ensmap_assembler_get_pattern(assembler, n + 1, starts, entries, columns));

  for (int64_t e = 0; e < n_elements; ++e) {
    const double local[] = {0, 0, 1, 1};
    double corners[4], k[16], f[4];
    check(ensmap_mesh_evaluate(mesh, 1, &e, 4, local, 4, corners, 0, NULL, 0, NULL, 0, NULL));
    element_routine(corners, k, f);
    check(ensmap_assembler_add_elements(assembler, e, 1, 16, k, 4, f, entries, a, n, load));
  }

  ensmap_field *field = NULL;
  double *ensemble = zeros(n, sizeof *ensemble);
  gauss_seidel(n, starts, columns, a, load, ensemble);
  check(ensmap_field_create(map, 1, n, ensemble, &field));

  free(ensemble);
  free(load);
  free(a);
  free(columns);
  free(starts);
  ensmap_assembler_destroy(assembler);
  return field;
}

/* Solves on one mesh, prints a line of the table, and returns the error. */
static double try_mesh(const ensmap_mesh *mesh, int64_t n_elements) {
  ensmap_map *map = make_constrained_map(mesh);
  ensmap_field *field = solve(mesh, n_elements, map);
  ensmap_audit *audit = NULL;
  double unknowns = 0, jump = 0, error = 0;
  check(ensmap_map_get_figure(map, "ensemble_parameters", &unknowns));
  check(ensmap_audit_create(map, 0, &audit));
  check(ensmap_audit_get_figure(audit, "violation", &jump));
  check(ensmap_field_measure_error(field, exact, NULL, NULL, &error, NULL, NULL));
  printf("%4d elements, %3g unknowns, jump %.12f, error %.3f", (int)n_elements, unknowns, jump, error);
  ensmap_audit_destroy(audit);
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
  return error;
}

static ensmap_mesh *refine_all(ensmap_mesh *mesh, int64_t n_elements) {
  ensmap_mesh *finer = NULL;
  int64_t *all = zeros(n_elements, sizeof *all);
  for (int64_t e = 0; e < n_elements; ++e) all[e] = e;
  check(ensmap_mesh_refine(mesh, n_elements, all, &finer));
  free(all);
  ensmap_mesh_destroy(mesh);
  return finer;
}

int main(void) {
  ensmap_context *context = NULL;
  check(ensmap_context_create(&context));
  check(ensmap_context_set_log(context, show_warning, NULL));
  ensmap_mesh *mesh = make_mesh(context);
  show_free_map(mesh);

  double before = try_mesh(mesh, 3);
  printf("\n");
  for (int64_t n_elements = 3; n_elements < 768; n_elements *= 4) {
    mesh = refine_all(mesh, n_elements);
    const double error = try_mesh(mesh, 4 * n_elements);
    printf(", %.1f times less\n", before / error);
    before = error;
  }
  ensmap_mesh_destroy(mesh);
  return ensmap_context_destroy(context);
}

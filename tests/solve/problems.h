/* Meshes, spaces and forms for the tests of assembly, solving and fitting. What these functions make, and
 * what goes through KEEP, is released after each test. */
#ifndef ENSMAP_TESTS_PROBLEMS_H
#define ENSMAP_TESTS_PROBLEMS_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

#define KINDS(each)                                                                                          \
  each(mesh) each(space) each(constraints) each(map) each(field) each(form) each(assembler) each(adaptation) \
      each(fit)
#define MEMBERS(kind)       \
  ensmap_##kind *kind[256]; \
  int n_##kind;
#define RELEASE(kind) \
  while (kept.n_##kind > 0) ensmap_##kind##_destroy(kept.kind[--kept.n_##kind]);
#define KEEP(kind, handle) (kept.kind[kept.n_##kind++] = (handle))
#define ARRAY(type, count) ((type *)zeros((count), sizeof(type)))
#define TEST(name) cmocka_unit_test_setup_teardown(name, start_test, end_test)

static struct {
  KINDS(MEMBERS)
  void *block[1024];
  int n_block;
} kept;
static ensmap_context *context;

static inline int start_test(void **state) {
  (void)state;
  return ensmap_context_create(&context);
}

static inline int end_test(void **state) {
  (void)state;
  KINDS(RELEASE)
  while (kept.n_block > 0) free(kept.block[--kept.n_block]);
  return ensmap_context_destroy(context);
}

/* As in field/fields.h. */
int for_each_target(int (*run)(void));

static inline void *zeros(int64_t count, size_t size) { return KEEP(block, calloc((size_t)count + 1, size)); }

static inline double *random_numbers(int64_t count, uint64_t seed) {
  double *numbers = ARRAY(double, count);
  for (int64_t i = 0; i < count; ++i) numbers[i] = uniform(&seed);
  return numbers;
}

static inline int dimension_of(ensmap_shape shape) {
  return shape == ENSMAP_SHAPE_LINE ? 1 : shape <= ENSMAP_SHAPE_QUADRILATERAL ? 2 : 3;
}

/* The unit box of n cells a side, with the groups "xmin" and so on. */
static inline ensmap_mesh *grid(int dimension, int64_t n) {
  const int64_t cells[3] = {n, n, n};
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create_grid(context, dimension, cells, NULL, NULL, &mesh));
  return KEEP(mesh, mesh);
}

/* The unit box of n cells a side, cut into a shape. Inner vertices move by up to `jitter` cells, and with any
 * jitter the diagonals of triangles are drawn at random. */
static inline ensmap_mesh *box(ensmap_shape shape, int n, double jitter) {
  /* The elements of a cell, by its corners, in which bits 1, 2 and 4 stand for x, y and z. */
  static const char *const cuts[] = {"012132",   "01",          "013032", "0132", "013701570237026704570467",
                                     "01324576", "013457032476"};
  const int d = dimension_of(shape);
  const int step[3] = {1, n + 1, (n + 1) * (n + 1)};
  const int count = step[d - 1] * (n + 1);
  double *x = ARRAY(double, count *d);
  int64_t *vertices = ARRAY(int64_t, count * 24);
  int64_t used = 0;
  uint64_t seed = 7;
  for (int v = 0; v < count; ++v) {
    int starts_cell = 1;
    for (int k = 0; k < d; ++k) {
      const int i = v / step[k] % (n + 1);
      x[v * d + k] = (i + (i % n != 0 ? jitter * (2 * uniform(&seed) - 1) : 0)) / n;
      starts_cell = starts_cell && i < n;
    }
    const char *cut = cuts[shape == ENSMAP_SHAPE_TRIANGLE && jitter > 0 && uniform(&seed) < 0.5 ? 0 : shape];
    for (; starts_cell && *cut != 0; ++cut)
      vertices[used++] = v + (*cut & 1) + (*cut >> 1 & 1) * step[1] + (*cut >> 2 & 1) * step[2];
  }
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, d, count, x, &mesh));
  OK(ensmap_mesh_add_elements(mesh, shape, used, vertices));
  return KEEP(mesh, mesh);
}

static inline ensmap_mesh *split(const ensmap_mesh *mesh, int64_t element) {
  ensmap_mesh *refined = NULL;
  OK(ensmap_mesh_refine(mesh, 1, &element, &refined));
  return KEEP(mesh, refined);
}

static inline const char *lagrange(int degree) {
  static const char *const names[] = {"linear-Lagrange", "quadratic-Lagrange", "cubic-Lagrange",
                                      "quartic-Lagrange"};
  return names[degree - 1];
}

static inline ensmap_space *space_on(const ensmap_mesh *mesh, const char *use, int64_t components,
                                     int64_t order) {
  ensmap_space *space = NULL;
  OK(ensmap_space_create(mesh, use, components, &space));
  if (order != 0) OK(ensmap_space_set_continuity(space, NULL, order, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  return KEEP(space, space);
}

static inline ensmap_constraints *no_constraints(const ensmap_space *space) {
  ensmap_constraints *constraints = NULL;
  OK(ensmap_constraints_create(space, &constraints));
  return KEEP(constraints, constraints);
}

/* Dirichlet data on a group, or with NULL on the whole boundary. */
static inline ensmap_constraints *held(const ensmap_space *space, const char *group, ensmap_function value) {
  ensmap_constraints *constraints = no_constraints(space);
  int64_t condition = 0;
  OK(ensmap_constraints_add_boundary_value(constraints, NULL, group, 0, NULL, 0, 0, &condition));
  if (value != NULL) OK(ensmap_constraints_set_boundary_function(constraints, condition, value, NULL));
  return constraints;
}

static inline ensmap_map *map_of(const ensmap_space *space, const ensmap_constraints *constraints) {
  ensmap_map *map = NULL;
  OK(ensmap_map_create(space, constraints, &map));
  return KEEP(map, map);
}

static inline int64_t columns_of(const ensmap_map *map) {
  int64_t columns = 0;
  OK(ensmap_map_get_sizes(map, NULL, &columns, NULL));
  return columns;
}

static inline ensmap_form *form_with(ensmap_integral integral, int64_t n_values, const double *values) {
  ensmap_form *form = NULL;
  OK(ensmap_form_create(context, &form));
  OK(ensmap_form_add_constant(form, integral, NULL, n_values, values));
  return KEEP(form, form);
}

/* -Δu = source, which may be NULL. */
static inline ensmap_form *poisson(ensmap_function source) {
  ensmap_form *form = form_with(ENSMAP_INTEGRAL_STIFFNESS, 1, (double[]){1});
  if (source != NULL) OK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_SOURCE, NULL, 1, source, NULL));
  return form;
}

static inline ensmap_field *solved(const ensmap_form *form, const ensmap_map *map) {
  ensmap_field *field = NULL;
  OK(ensmap_form_solve(form, map, &field));
  return KEEP(field, field);
}

static inline double l2_error(const ensmap_field *field, ensmap_function exact) {
  double l2 = 0;
  OK(ensmap_field_measure_error(field, exact, NULL, NULL, &l2, NULL, NULL));
  return l2;
}

static inline double value_at(const ensmap_field *field, int64_t dimension, const double *position) {
  double value = 0;
  int64_t outside = 0;
  OK(ensmap_field_evaluate_at(field, 0, dimension, position, 1, &value, 0, NULL, 0, NULL, 0, NULL, &outside));
  return value;
}

/* Defines an ensmap_function from a formula in x, y, z, the dimension d and the component c. */
#define FUNCTION(name, formula)                                                              \
  static int32_t name(void *data, int64_t n, int64_t d, const double *points, int64_t width, \
                      double *values) {                                                      \
    for (int64_t k = 0; k < n * width; ++k) {                                                \
      const double *p = points + k / width * d;                                              \
      const double x = p[0], y = d > 1 ? p[1] : 0, z = d > 2 ? p[2] : 0;                     \
      const int64_t c = k % width;                                                           \
      (void)data, (void)x, (void)y, (void)z, (void)c;                                        \
      values[k] = (formula);                                                                 \
    }                                                                                        \
    return 0;                                                                                \
  }

#endif

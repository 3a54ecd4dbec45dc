/* The kinds of point arrays, global points, threads, basis functions, and what is refused. */
#include "fields.h"

enum { SIDE = 6, SQUARES = SIDE * SIDE / 2, ELEMENTS = 3 * SQUARES, COMPONENTS = 4 };

/* The unit square: quadrilaterals below, of which some are distorted, and triangles above. */
static ensmap_mesh *mixed_mesh(void) {
  double x[(SIDE + 1) * (SIDE + 1)][2];
  for (int v = 0; v < COUNT(x); ++v) {
    const int row = v / (SIDE + 1);
    x[v][0] = (double)(v % (SIDE + 1)) / SIDE + (v == 9 ? 0.04 : 0);
    x[v][1] = (double)row / SIDE;
  }
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 2, COUNT(x), x[0], &mesh));
  for (int64_t cell = 0; cell < 2L * SQUARES; ++cell) {
    const int64_t v = cell + cell / SIDE, up = v + SIDE + 1;
    const int64_t square[] = {v, v + 1, up + 1, up}, halves[] = {v, v + 1, up, up + 1, up, v + 1};
    OK(cell < SQUARES ? ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_QUADRILATERAL, 4, square)
                      : ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, 6, halves));
  }
  return mesh;
}

/* Two components with two columns each, of degrees 2 and 5, discontinuous so that a wrong element shows. */
static ensmap_field *mixed_field(const ensmap_mesh *mesh) {
  ensmap_space *space = NULL;
  OK(ensmap_space_create(mesh, "quadratic-Bezier", 2, &space));
  for (int64_t e = 0; e < ELEMENTS; e += 3) OK(ensmap_space_set_bases(space, "quintic-Bezier", 1, &e));
  double *parameters = random_numbers(36L * ELEMENTS * COMPONENTS, -1, 1, 9);
  ensmap_field *field = field_of_parameters(space, 2, parameters);
  free(parameters);
  return field;
}

/* Values, gradients and Hessians of so many points, in one block of memory. */
typedef struct {
  int64_t n;
  double *values, *gradients, *hessians;
} Results;
#define OUTPUTS(r) (r).n, (r).values, 2 * (r).n, (r).gradients, 4 * (r).n, (r).hessians

static Results results_for(int64_t points) {
  const int64_t n = points * COMPONENTS;
  double *all = random_numbers(7 * n, 100, 200, 1);
  return (Results){n, all, all + n, all + 3 * n};
}

static void same_point(const Results *a, int64_t p, const Results *b, int64_t q, double tolerance) {
  for (int k = 0; k < COMPONENTS; ++k)
    NEAR(a->values[p * COMPONENTS + k], b->values[q * COMPONENTS + k], tolerance);
  for (int k = 0; k < 2 * COMPONENTS; ++k) {
    NEAR(a->gradients[2 * p * COMPONENTS + k], b->gradients[2 * q * COMPONENTS + k], 1e2 * tolerance);
  }
  for (int k = 0; k < 4 * COMPONENTS; ++k) {
    NEAR(a->hessians[4 * p * COMPONENTS + k], b->hessians[4 * q * COMPONENTS + k], 1e4 * tolerance);
  }
}

static void a_point_gives_the_same_bits_in_every_kind_of_array(void **state) {
  (void)state;
  enum { EACH = 13, ALL = EACH * ELEMENTS };
  ensmap_mesh *mesh = mixed_mesh();
  ensmap_field *field = mixed_field(mesh);
  double *pattern = random_numbers(2L * EACH, 0, 0.5, 2), local[ALL][2];
  int64_t elements[ALL];
  Results each = results_for(ALL), scattered = results_for(ALL), one = results_for(EACH);
  for (int64_t p = 0; p < ALL; ++p) {
    elements[p] = p * 101 % ALL / EACH;
    memcpy(local[p], &pattern[2 * (p * 101 % EACH)], sizeof local[p]);
  }
  for (ensmap_coordinates wrt = ENSMAP_COORDINATES_GLOBAL; wrt <= ENSMAP_COORDINATES_ELEMENT; ++wrt) {
    OK(ensmap_field_evaluate_in_each(field, wrt, ELEMENTS, NULL, 2L * EACH, pattern, OUTPUTS(each)));
    OK(ensmap_field_evaluate(field, wrt, ALL, elements, 2L * ALL, local[0], OUTPUTS(scattered)));
    for (int64_t p = 0; p < ALL; ++p) same_point(&scattered, p, &each, p * 101 % ALL, 0);
    for (int64_t e = 0; e < ELEMENTS; ++e) {
      OK(ensmap_field_evaluate(field, wrt, 1, &e, 2L * EACH, pattern, OUTPUTS(one)));
      for (int64_t p = 0; p < EACH; ++p) same_point(&one, p, &each, e * EACH + p, 0);
    }
  }
  free(each.values), free(scattered.values), free(one.values), free(pattern);
  ensmap_field_destroy(field);
  ensmap_mesh_destroy(mesh);
}

/* Two skewed copies of a reference element, the second twice as large. */
static ensmap_mesh *skewed_pair(const Shape *shape) {
  static const char *const corners[] = {"", "01", "012", "0132", "0124", "01324576", "012456"};
  const int64_t n = (int64_t)strlen(corners[shape->code]), d = shape->dimension;
  double x[48];
  int64_t vertices[16];
  for (int64_t v = 0; v < 2 * n; ++v) {
    const int bits = corners[shape->code][v % n];
    for (int k = 0; k < d; ++k)
      x[v * d + k] = (v < n ? 1 : 2) * ((bits >> k & 1) + 0.25 * (bits >> (k + 1) % d & 1) + (v < n ? 0 : 2));
    vertices[v] = v;
  }
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, d, 2 * n, x, &mesh));
  OK(ensmap_mesh_add_elements(mesh, shape->code, 2 * n, vertices));
  return mesh;
}

static void long_runs_in_one_element_give_the_bits_of_single_points(void **state) {
  (void)state;
  enum { FIRST = 45, ALL = FIRST + 64 };
  static const char *const uses[] = {"linear-Lagrange", "quadratic-Lagrange", "cubic-Lagrange"};
  double *parameters = random_numbers(128, -1, 1, 3), *local = random_numbers(3L * ALL, 0, 0.33, 4);
  int64_t elements[ALL];
  for (int p = 0; p < ALL; ++p) elements[p] = p < FIRST;
  for (int k = 0; k < 3 * COUNT(shapes); ++k) {
    const int64_t d = shapes[k / 3].dimension;
    ensmap_field *field = field_on(skewed_pair(&shapes[k / 3]), uses[k % 3], parameters);
    for (ensmap_coordinates wrt = ENSMAP_COORDINATES_GLOBAL; wrt <= ENSMAP_COORDINATES_ELEMENT; ++wrt) {
      double values[ALL], alone[ALL], gradients[3 * ALL], one[4];
      OK(ensmap_field_evaluate(field, wrt, ALL, elements, d * ALL, local, ALL, values, d * ALL, gradients, 0,
                               NULL));
      OK(ensmap_field_evaluate(field, wrt, ALL, elements, d * ALL, local, ALL, alone, 0, NULL, 0, NULL));
      for (int p = 0; p < ALL; ++p) {
        OK(ensmap_field_evaluate(field, wrt, 1, &elements[p], d, local + d * p, 1, one, d, one + 1, 0, NULL));
        NEAR(values[p], one[0], 0);
        NEAR(alone[p], one[0], 0);
        for (int i = 0; i < d; ++i) NEAR(gradients[d * p + i], one[1 + i], 0);
      }
    }
    ensmap_field_destroy(field);
  }
  free(parameters), free(local);
}

static void components_run_by_the_space_and_then_by_column(void **state) {
  (void)state;
  const double parameters[] = {1, 2, 3, 4, 5, 6, 11, 22, 33, 44, 55, 66}, xi = 0.5;
  const int64_t element = 0;
  ensmap_mesh *mesh = reference_mesh(&shapes[0]);
  ensmap_space *space = NULL;
  OK(ensmap_space_create(mesh, "linear-Lagrange", 2, &space));
  ensmap_field *field = field_of_parameters(space, 3, parameters);
  double values[6], slopes[6], ensemble[12];
  int64_t components = 0, columns = 0, n_ensemble = 0;
  OK(ensmap_field_get_sizes(field, &components, NULL, NULL, &columns, &n_ensemble));
  assert_true(components == 6 && columns == 3 && n_ensemble == 12);
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &element, 1, &xi, 6, values, 6, slopes, 0,
                           NULL));
  for (int c = 0; c < 6; ++c) NEAR(values[c], 6 * (c + 1), 1e-14);
  for (int c = 0; c < 6; ++c) NEAR(slopes[c], 10 * (c + 1), 1e-14);
  OK(ensmap_field_get_ensemble(field, 12, ensemble));
  assert_memory_equal(ensemble, parameters, sizeof ensemble);
  ensmap_field_destroy(field);
  ensmap_mesh_destroy(mesh);
}

static void global_points_in_any_order_and_on_any_threads_get_their_elements(void **state) {
  (void)state;
  enum { N = 17001 };
  static int64_t elements[N];
  static double positions[2 * N], distances[N];
  ensmap_mesh *mesh = mixed_mesh();
  ensmap_field *field = mixed_field(mesh);
  double *local = random_numbers(2L * N, 0.001, 0.499, 3);
  Results expected = results_for(N), found = results_for(N), threaded = results_for(N);
  for (int64_t p = 0; p < N; ++p) elements[p] = (p < N / 2 ? p / 157 : p * p / 7) % ELEMENTS;
  OK(ensmap_mesh_evaluate(mesh, N, elements, 2L * N, local, 2L * N, positions, 0, NULL, 0, NULL, 0, NULL));
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, N, elements, 2L * N, local, OUTPUTS(expected)));
  int64_t outside = -1;
  OK(ensmap_field_evaluate_at(field, 0, 2L * N, positions, OUTPUTS(found), N, distances, &outside));
  assert_int_equal(outside, 0);
  for (int64_t p = 0; p < N; ++p) same_point(&found, p, &expected, p, 1e-12);
  for (int64_t p = 0; p < N; ++p) NEAR(distances[p], 0, 0);

  double integrals[2][COMPONENTS];
  OK(ensmap_field_integrate(field, NULL, 30, COMPONENTS, integrals[0]));
  OK(ensmap_context_set_threads(context, 3));
  OK(ensmap_field_integrate(field, NULL, 30, COMPONENTS, integrals[1]));
  assert_memory_equal(integrals[0], integrals[1], sizeof integrals[0]);
  OK(ensmap_field_evaluate_at(field, 0, 2L * N, positions, OUTPUTS(threaded), 0, NULL, &outside));
  assert_memory_equal(threaded.values, found.values, 7 * (size_t)found.n * sizeof(double));
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, N, elements, 2L * N, local, OUTPUTS(threaded)));
  assert_memory_equal(threaded.values, expected.values, 7 * (size_t)found.n * sizeof(double));
  OK(ensmap_context_set_threads(context, 1));
  free(expected.values), free(found.values), free(threaded.values), free(local);
  ensmap_field_destroy(field);
  ensmap_mesh_destroy(mesh);
}

/* |x| on [-1, 1], in two elements. */
static ensmap_field *kink(void) {
  const int64_t cells = 2;
  const double low = -1, high = 1, parameters[] = {1, 0, 0, 1};
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create_grid(context, 1, &cells, &low, &high, &mesh));
  return field_on(mesh, "linear-Lagrange", parameters);
}

static void sorted_points_are_not_extrapolated_past_the_ends(void **state) {
  (void)state;
  enum { N = 1025 };
  double x[N], values[N], slopes[N], distances[N];
  for (int p = 0; p < N; ++p) x[p] = (p - 512) / 256.0;
  ensmap_field *field = kink();
  for (int reached = 0; reached <= 1; ++reached) {
    int64_t outside = 0;
    OK(ensmap_field_evaluate_at(field, 0.5 * reached, N, x, N, values, N, slopes, 0, NULL, N, distances,
                                &outside));
    assert_int_equal(outside, reached ? 256 : 512);
    for (int p = 0; p < N; ++p) {
      NEAR(distances[p], fmax(fabs(x[p]) - 1, 0), 1e-15);
      if (fabs(x[p]) > 1 + 0.5 * reached) {
        assert_true(isnan(values[p]) && isnan(slopes[p]));
      } else {
        NEAR(values[p], fmin(fabs(x[p]), 1), 1e-15);
        NEAR(slopes[p] * x[p], fabs(x[p]), 1e-15);
      }
    }
  }
  ensmap_field_destroy(field);
}

/* x = s, y = t + 3 s - 2 s², carrying the field (s, t). */
static void a_point_beyond_the_box_of_the_nodes_is_evaluated(void **state) {
  (void)state;
  const double nodes[] = {0, 0, 0.5, 1, 1, 1, 0, 1, 0.5, 2, 1, 2}, corners[] = {0, 0, 1, 1, 1, 2, 0, 1};
  const double local[] = {0, 0, 1, 0, 0, 1, 1, 1}, positions[] = {0.75, 2.1, 0.75, 2.125, 0.5, 0.5};
  const int64_t element = 0;
  ensmap_mesh *mesh = single_element(ENSMAP_SHAPE_QUADRILATERAL, 2, 4, corners);
  ensmap_basis *basis = NULL;
  ensmap_space *space = NULL;
  OK(ensmap_basis_create(context, "quadratic-Lagrange,linear-Lagrange", ENSMAP_SHAPE_QUADRILATERAL, &basis));
  OK(ensmap_mesh_set_geometry(mesh, basis, 1, &element, COUNT(nodes), nodes));
  OK(ensmap_space_create(mesh, "linear-Lagrange", 1, &space));
  ensmap_field *field = field_of_parameters(space, 2, local);
  double values[6], distances[3];
  int64_t outside = 0;
  OK(ensmap_field_evaluate_at(field, 0, 6, positions, 6, values, 0, NULL, 0, NULL, 3, distances, &outside));
  const double expected[] = {0.75, 0.975, 0.75, 1};
  for (int k = 0; k < 4; ++k) NEAR(values[k], expected[k], 1e-12);
  assert_true(outside == 1 && isnan(values[4]) && distances[1] == 0 && distances[2] > 0.2);
  ensmap_field_destroy(field);
  ensmap_basis_destroy(basis);
  ensmap_mesh_destroy(mesh);
}

static int32_t cancel_late(void *data, const char *stage, double fraction) {
  (void)data;
  return strcmp(stage, "evaluating") == 0 && fraction > 0.5;
}

static void cancelling_leaves_the_outputs_as_they_were(void **state) {
  (void)state;
  enum { N = 40000 };
  double *x = random_numbers(N, -1, 1, 1), *values = random_numbers(N, 7, 7, 1);
  ensmap_field *field = kink();
  int64_t outside = 7;
  OK(ensmap_context_set_progress(context, cancel_late, NULL));
  REFUSED(ensmap_field_evaluate_at(field, 0, N, x, N, values, 0, NULL, 0, NULL, 0, NULL, &outside),
          ENSMAP_ERROR_CANCELLED, "");
  for (int p = 0; p < N; ++p) NEAR(values[p], 7, 0);
  OK(ensmap_field_evaluate_at(field, 0, 9000, x, 9000, values, 0, NULL, 0, NULL, 0, NULL, &outside));
  for (int p = 0; p < 9000; ++p) NEAR(values[p], fabs(x[p]), 1e-15);
  OK(ensmap_context_set_progress(context, NULL, NULL));
  ensmap_field_destroy(field);
  free(x), free(values);
}

/* Hedley's second function is 3x² - 2x³ on his second element, and 1 - 3x + 2x² on his third. */
static void a_basis_function_is_a_column_without_the_offset(void **state) {
  (void)state;
  const int64_t cells = 3, second = 1, third = 2;
  const int64_t starts[] = {0, 1, 1, 1, 1, 2, 3, 4, 5, 6}, columns[] = {0, 1, 1, 1, 1, 1};
  const double low = 0, high = 3, entries[] = {1, 1, 1, 1, -3, 2}, offset[] = {5, 5, 5, 5, 5, 5, 5, 0, 0};
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  OK(ensmap_mesh_create_grid(context, 1, &cells, &low, &high, &mesh));
  OK(ensmap_space_create(mesh, "linear-Lagrange", 1, &space));
  OK(ensmap_space_set_bases(space, "cubic-Bezier", 1, &second));
  OK(ensmap_space_set_bases(space, "quadratic-monomial", 1, &third));
  OK(ensmap_map_create_from_matrix(space, 2, 9, starts, 6, columns, entries, offset, &map));
  OK(ensmap_context_set_index_base(context, 1));

  const double x = 0.3, expected[] = {0, 3 * x * x - 2 * x * x * x, 1 - 3 * x + 2 * x * x},
               ensemble[] = {0, 1};
  double values[3];
  for (int whole = 0; whole <= 1; ++whole) {
    OK(whole ? ensmap_field_create(map, 1, 2, ensemble, &field)
             : ensmap_field_create_basis_function(map, 2, &field));
    OK(ensmap_field_evaluate_in_each(field, ENSMAP_COORDINATES_ELEMENT, 3, NULL, 1, &x, 3, values, 0, NULL, 0,
                                     NULL));
    for (int e = 0; e < 3; ++e) NEAR(values[e], expected[e] + 5 * whole, 1e-14);
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, &cells, 1, &x, 1, values, 0, NULL, 0,
                             NULL));
    NEAR(values[0], expected[2] + 5 * whole, 1e-14);
    ensmap_field_destroy(field);
  }
  int64_t support[3], count = 0;
  OK(ensmap_map_get_support(map, 2, 3, support, &count));
  assert_true(count == 2 && support[0] == 2 && support[1] == 3);
  OK(ensmap_map_get_support(map, 1, 0, NULL, &count));
  assert_int_equal(count, 1);
  REFUSED(ensmap_map_get_support(map, 2, 1, support, NULL), ENSMAP_ERROR_SIZE, "has 2 elements");
  REFUSED(ensmap_field_create_basis_function(map, 0, &field), ENSMAP_ERROR_INDEX, "no ensemble parameter 0");
  REFUSED(ensmap_field_create(map, 2, 2, ensemble, &field), ENSMAP_ERROR_SIZE, "must have length 4");
  REFUSED(ensmap_field_create(map, 0, 0, ensemble, &field), ENSMAP_ERROR_SIZE, "columns is 0");
  REFUSED(ensmap_field_create(map, 1, 2, (double[]){1, NAN}, &field), ENSMAP_ERROR_VALUE,
          "entry 2 of ensemble");
  OK(ensmap_context_set_index_base(context, 0));
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
}

static void bad_points_are_named_and_change_nothing(void **state) {
  (void)state;
  enum { N = 100 };
  const ensmap_coordinates global = ENSMAP_COORDINATES_GLOBAL;
  ensmap_mesh *mesh = mixed_mesh();
  ensmap_field *field = mixed_field(mesh);
  double *local = random_numbers(2L * N, 0, 0.5, 1);
  int64_t elements[N] = {0}, outside = 0;
  Results r = results_for(N), before = results_for(N);
  OK(ensmap_field_evaluate(field, global, 0, NULL, 0, NULL, 0, NULL, 0, NULL, 0, NULL));
  OK(ensmap_field_evaluate_at(field, 0, 0, NULL, 0, NULL, 0, NULL, 0, NULL, 0, NULL, &outside));
  REFUSED(ensmap_field_evaluate(NULL, global, N, elements, 2L * N, local, OUTPUTS(r)), ENSMAP_ERROR_NULL,
          "field");
  REFUSED(ensmap_field_evaluate(field, global, N, elements, 2L * N, NULL, OUTPUTS(r)), ENSMAP_ERROR_NULL,
          "local");
  REFUSED(ensmap_field_evaluate(field, global, 2, elements, 2L * N, local, OUTPUTS(r)), ENSMAP_ERROR_SIZE,
          "1, or 100");
  REFUSED(ensmap_field_evaluate(field, global, 1, elements, 4, local, OUTPUTS(r)), ENSMAP_ERROR_SIZE,
          "values has length");
  REFUSED(ensmap_field_evaluate(field, 2, N, elements, 2L * N, local, OUTPUTS(r)), ENSMAP_ERROR_VALUE,
          "coordinates is 2");
  REFUSED(ensmap_field_evaluate_in_each(field, global, N, NULL, 2, local, OUTPUTS(r)), ENSMAP_ERROR_SIZE,
          "mesh has 54");
  REFUSED(ensmap_field_evaluate_at(field, -1, 2L * N, local, OUTPUTS(r), 0, NULL, &outside),
          ENSMAP_ERROR_VALUE, "reach");
  elements[70] = ELEMENTS;
  REFUSED(ensmap_field_evaluate(field, global, N, elements, 2L * N, local, OUTPUTS(r)), ENSMAP_ERROR_INDEX,
          "no element 54");
  elements[70] = ELEMENTS - 1;
  local[140] = local[141] = 0.75;
  REFUSED(ensmap_field_evaluate(field, global, N, elements, 2L * N, local, OUTPUTS(r)), ENSMAP_ERROR_GEOMETRY,
          "point 70, at (0.75, 0.75), is outside element 53");
  REFUSED(ensmap_field_evaluate_in_each(field, global, ELEMENTS, NULL, 2, &local[140], OUTPUTS(r)),
          ENSMAP_ERROR_GEOMETRY, "outside element 18");
  local[21] = -0.001;
  REFUSED(ensmap_field_evaluate(field, global, 1, elements, 2L * N, local, OUTPUTS(r)), ENSMAP_ERROR_GEOMETRY,
          "point 10,");
  local[21] = NAN;
  REFUSED(ensmap_field_evaluate(field, global, 1, elements, 2L * N, local, OUTPUTS(r)), ENSMAP_ERROR_VALUE,
          "point 10 ");
  REFUSED(ensmap_field_evaluate_at(field, 0, 2L * N, local, OUTPUTS(r), 0, NULL, &outside),
          ENSMAP_ERROR_VALUE, "entry 21");
  assert_memory_equal(r.values, before.values, 7 * (size_t)r.n * sizeof(double));
  free(r.values), free(before.values), free(local);
  ensmap_field_destroy(field);
  ensmap_mesh_destroy(mesh);
}

static int run(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_point_gives_the_same_bits_in_every_kind_of_array),
      cmocka_unit_test(long_runs_in_one_element_give_the_bits_of_single_points),
      cmocka_unit_test(components_run_by_the_space_and_then_by_column),
      cmocka_unit_test(a_basis_function_is_a_column_without_the_offset),
      cmocka_unit_test(bad_points_are_named_and_change_nothing),
      cmocka_unit_test(global_points_in_any_order_and_on_any_threads_get_their_elements),
      cmocka_unit_test(sorted_points_are_not_extrapolated_past_the_ends),
      cmocka_unit_test(a_point_beyond_the_box_of_the_nodes_is_evaluated),
      cmocka_unit_test(cancelling_leaves_the_outputs_as_they_were),
  };
  return cmocka_run_group_tests(tests, make_context, release_context);
}

int main(void) { return for_each_target(run); }

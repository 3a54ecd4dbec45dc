/* The audit finds the jumps that we put into maps by hand, and none in maps that are sound. */
#include <math.h>

#include "support/check.h"

static ensmap_context *context;

static ensmap_mesh *mesh_of(int64_t dimension, int64_t n_vertices, const double *x, ensmap_shape shape,
                            int64_t n_indices, const int64_t *vertices) {
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, dimension, n_vertices, x, &mesh));
  OK(ensmap_mesh_add_elements(mesh, shape, n_indices, vertices));
  return mesh;
}

/* Takes over the mesh. */
static ensmap_space *space_on(ensmap_mesh *mesh, const char *use, int64_t components) {
  ensmap_space *space = NULL;
  OK(ensmap_space_create(mesh, use, components, &space));
  ensmap_mesh_destroy(mesh);
  return space;
}

static ensmap_space *two_lines(const char *use) {
  const double x[] = {0, 1, 3};
  const int64_t vertices[] = {0, 1, 1, 2};
  return space_on(mesh_of(1, 3, x, ENSMAP_SHAPE_LINE, 4, vertices), use, 1);
}

/* The map of a dense matrix, by rows. Takes over the space. */
static ensmap_map *dense_map(ensmap_space *space, int64_t columns, const double *nu, const double *offset) {
  int64_t rows = 0;
  int64_t starts[65];
  int64_t indices[256];
  OK(ensmap_space_get_sizes(space, NULL, NULL, &rows));
  for (int64_t i = 0; i <= rows; ++i) starts[i] = i * columns;
  for (int64_t k = 0; k < rows * columns; ++k) indices[k] = k % columns;
  ensmap_map *map = NULL;
  OK(ensmap_map_create_from_matrix(space, columns, rows, starts, rows * columns, indices, nu, offset, &map));
  ensmap_space_destroy(space);
  return map;
}

static ensmap_audit *audit_of(ensmap_map *map) {
  ensmap_audit *audit = NULL;
  OK(ensmap_audit_create(map, 2, &audit));
  ensmap_map_destroy(map);
  return audit;
}

/* The audit of the field that has these element parameters. Takes over the space. */
static ensmap_audit *audit_of_values(ensmap_space *space, const double *u) {
  const double one = 1;
  ensmap_map *map = dense_map(space, 1, u, NULL);
  ensmap_field *field = NULL;
  ensmap_audit *audit = NULL;
  OK(ensmap_field_create(map, 1, 1, &one, &field));
  OK(ensmap_audit_create_from_field(field, 2, &audit));
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
  return audit;
}

static double figure(const ensmap_audit *audit, const char *name) {
  double value = NAN;
  OK(ensmap_audit_get_figure(audit, name, &value));
  return value;
}

/* Checks the worst jump in value, and releases the audit. */
static void expect_worst(ensmap_audit *audit, ensmap_contact contact, double least, double most) {
  double jump = NAN;
  int64_t found = -1;
  OK(ensmap_audit_get_places(audit, 0, 1, &jump, &found, NULL, NULL, NULL));
  if (most > 0) assert_int_equal(found, contact);
  NEAR(jump, (least + most) / 2, (most - least) / 2 + 1e-13);
  NEAR(figure(audit, "violation"), jump, 0);
  ensmap_audit_destroy(audit);
}

static void a_field_jumps_by_its_own_units(void **state) {
  (void)state;
  /* x² on the left; on the right 1.5 + 3 t + 2 t² with x = 1 + 2 t. */
  const double u[] = {0, 0, 1, 1.5, 3, 2};
  ensmap_audit *audit = audit_of_values(two_lines("quadratic-monomial"), u);
  NEAR(figure(audit, "value_jump"), 0.5, 1e-14);
  NEAR(figure(audit, "slope_jump"), 2 - 1.5, 1e-14);
  NEAR(figure(audit, "curvature_jump"), 2 - 1, 1e-14);
  NEAR(figure(audit, "violation"), 0.5, 1e-14);
  int64_t elements[2];
  double local[6];
  OK(ensmap_audit_get_places(audit, 1, 1, NULL, NULL, elements, local, NULL));
  assert_true(elements[0] == 0 && elements[1] == 1 && local[0] == 1 && local[3] == 0);
  ensmap_audit_destroy(audit);
}

static void bias_and_tension_point_from_a_to_b(void **state) {
  (void)state;
  /* At the joint u'_a = 2 and u''_a = 2, so bias 3 and tension 5 give u'_b = 6 and u''_b = 28. */
  const double u[] = {0, 0, 1, 1, 6, 14};
  const int64_t pairs[2][2] = {{0, 1}, {1, 0}};
  /* Seen from b, the derivatives are -6 and 28, and those of a are -2 and 2. */
  const double rules[3][2] = {{3, 5}, {1.0 / 3, 5.0 / 27}, {3, 4}};
  for (int k = 0; k < 3; ++k) {
    ensmap_space *space = two_lines("quadratic-monomial");
    OK(ensmap_space_set_continuity_between(space, 2, pairs[k % 2], 2, ENSMAP_COORDINATES_ELEMENT, rules[k][0],
                                           rules[k][1]));
    ensmap_audit *audit = audit_of_values(space, u);
    NEAR(figure(audit, "violation"), k == 2 ? 2 : 0, 1e-13);
    ensmap_audit_destroy(audit);
  }
}

static void the_slope_of_a_folded_surface_is_its_kink(void **state) {
  (void)state;
  const double c = cos(0.7);
  const double s = sin(0.7);
  const double x[] = {-2, 0, 0, 0, 0, 0, 0, 1, 0, c, 0.4, s};
  const int64_t vertices[] = {0, 1, 2, 1, 3, 2};
  const double u[] = {-2, 0, 0, 0, 0, 0, 0, 1, 0, /**/ 0, 0, 0, c, 0.4, s, 0, 1, 0};
  ensmap_audit *audit = audit_of_values(
      space_on(mesh_of(3, 4, x, ENSMAP_SHAPE_TRIANGLE, 6, vertices), "linear-Lagrange", 3), u);
  NEAR(figure(audit, "value_jump"), 0, 1e-14);
  NEAR(figure(audit, "slope_jump"), 2 * sin(0.35), 1e-14);
  ensmap_audit_destroy(audit);
}

static void a_global_polynomial_has_no_jump_on_distorted_elements(void **state) {
  (void)state;
  const double x[] = {0, 0, 1, 0.1, 2.3, -0.2, -0.1, 1, 1.3, 1.2, 1.9, 0.8};
  const int64_t vertices[] = {0, 1, 4, 3, 5, 4, 1, 2};
  double u[18];
  for (int k = 0; k < 18; ++k) {
    const double s = k % 3 / 2.0;
    const double t = (k % 9 - k % 3) / 6.0;
    const double weights[] = {(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t};
    double p[2] = {0, 0};
    for (int i = 0; i < 8; ++i) p[i % 2] += weights[i / 2] * x[2 * vertices[k / 9 * 4 + i / 2] + i % 2];
    u[k] = p[0] * p[0] - 3 * p[0] * p[1] + p[1];
  }
  ensmap_audit *audit = audit_of_values(
      space_on(mesh_of(2, 6, x, ENSMAP_SHAPE_QUADRILATERAL, 8, vertices), "quadratic-Lagrange", 1), u);
  NEAR(figure(audit, "value_jump") + figure(audit, "slope_jump") + figure(audit, "curvature_jump"), 0, 1e-12);
  ensmap_audit_destroy(audit);
}

static void a_wrong_weight_shows_at_a_hanging_face(void **state) {
  (void)state;
  const double x[] = {0, 0, 2, 0, 2, 2, 0, 2, 3, 0, 3, 1, 2, 1, 3, 2};
  const int64_t vertices[] = {0, 1, 2, 3, 1, 4, 5, 6, 6, 5, 7, 2};
  for (int wrong = 0; wrong < 2; ++wrong) {
    const double w = 0.5 + 0.25 * wrong;
    const double nu[] = {0, 1, 0, 0, /**/ 1, 0, w, 0, /**/ w, 0, 0, 0};
    ensmap_mesh *mesh = mesh_of(2, 8, x, ENSMAP_SHAPE_QUADRILATERAL, 12, vertices);
    OK(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
    expect_worst(audit_of(dense_map(space_on(mesh, "linear-Lagrange", 1), 1, nu, NULL)),
                 ENSMAP_CONTACT_HANGING, 0.18 * wrong, 0.25 * wrong);
  }
}

static void periodic_components_must_turn(void **state) {
  (void)state;
  const double x[] = {1, 0, 2, 0, 0, 2, 0, 1};
  const int64_t vertices[] = {0, 1, 2, 3};
  const double origin[] = {0, 0};
  const double rotations[2][4] = {{0, -1, 1, 0}, {0, 1, -1, 0}};
  const double radial[] = {1, 0, 1, 0, 0, 1, 0, 1};
  const double uniform_flow[] = {1, 0, 1, 0, 1, 0, 1, 0};
  for (int k = 0; k < 8; ++k) {
    const int turned = k & 1;
    const int is_radial = k >> 1 & 1;
    ensmap_mesh *mesh = mesh_of(2, 4, x, ENSMAP_SHAPE_QUADRILATERAL, 4, vertices);
    OK(ensmap_mesh_add_periodicity(mesh, 2, origin, 4, rotations[k / 4], turned));
    const double jump = turned == is_radial ? 0 : sqrt(2);
    expect_worst(audit_of_values(space_on(mesh, "linear-Lagrange", 2), is_radial ? radial : uniform_flow),
                 ENSMAP_CONTACT_PERIODIC, jump, jump);
  }
}

static void elements_that_share_only_a_vertex_or_an_edge_are_compared(void **state) {
  (void)state;
  const double x[] = {0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 0, -1};
  const int64_t at_edge[] = {0, 2, 3, 1, 1, 5, 4, 0};
  const int64_t at_vertex[] = {0, 2, 3, 1, 6, 4, 5, 0};
  const double z[] = {0, 0, 0, 1, 1, 0, 0, 0};
  const double step[] = {0, 0, 0, 1, 3, 2, 2, 2};
  expect_worst(audit_of_values(
                   space_on(mesh_of(3, 7, x, ENSMAP_SHAPE_TETRAHEDRON, 8, at_edge), "linear-Lagrange", 1), z),
               ENSMAP_CONTACT_EDGE, 0, 0);
  expect_worst(
      audit_of_values(space_on(mesh_of(3, 7, x, ENSMAP_SHAPE_TETRAHEDRON, 8, at_edge), "linear-Lagrange", 1),
                      step),
      ENSMAP_CONTACT_EDGE, 2, 2);
  expect_worst(
      audit_of_values(
          space_on(mesh_of(3, 7, x, ENSMAP_SHAPE_TETRAHEDRON, 8, at_vertex), "linear-Lagrange", 1), step),
      ENSMAP_CONTACT_VERTEX, 2, 2);
}

static void a_collapsed_face_has_one_value_at_each_point(void **state) {
  (void)state;
  const double x[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1};
  const int64_t wedge[] = {0, 1, 2, 0, 3, 4, 5, 3};
  double u[27];
  for (int wrong = 0; wrong < 2; ++wrong) {
    /* The height, and a bubble on the face that has collapsed to an edge, which no edge sees. */
    for (int k = 0; k < 27; ++k) u[k] = (k - k % 9) / 18.0 + (wrong && k == 12);
    expect_worst(
        audit_of_values(
            space_on(mesh_of(3, 6, x, ENSMAP_SHAPE_HEXAHEDRON, 8, wedge), "quadratic-Lagrange", 1), u),
        ENSMAP_CONTACT_COLLAPSED, 0.8 * wrong, wrong);
  }
}

static void a_cut_may_jump(void **state) {
  (void)state;
  const double u[] = {0, 1, 4, 4};
  ensmap_space *space = two_lines("linear-Lagrange");
  OK(ensmap_space_set_continuity(space, NULL, -1, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  ensmap_audit *audit = audit_of_values(space, u);
  NEAR(figure(audit, "value_jump"), 3, 1e-14);
  NEAR(figure(audit, "violation"), 0, 0);
  ensmap_audit_destroy(audit);
}

static void each_column_is_judged_by_its_own_size(void **state) {
  (void)state;
  const double nu[] = {1e9, 0, 1e9, 1e-9, 1e9, 0.5e-9, 0, 0};
  const double offset[] = {0, 4, 3, 0};
  ensmap_audit *audit = audit_of(dense_map(two_lines("linear-Lagrange"), 2, nu, offset));
  double jump = 0;
  int64_t parameter = 0;
  OK(ensmap_audit_get_places(audit, 0, 1, &jump, NULL, NULL, NULL, &parameter));
  NEAR(jump, 0.5, 1e-14);
  assert_int_equal(parameter, 1);
  NEAR(figure(audit, "dependent_parameters"), 0, 0);
  ensmap_audit_destroy(audit);

  const double sound[] = {1, 1, 1, 1};
  audit = audit_of(dense_map(two_lines("linear-Lagrange"), 1, sound, offset));
  OK(ensmap_audit_get_places(audit, 0, 1, &jump, NULL, NULL, NULL, &parameter));
  NEAR(jump, 0.25, 1e-14);
  assert_int_equal(parameter, -1);
  ensmap_audit_destroy(audit);
}

static void dependent_and_unused_parameters_are_named(void **state) {
  (void)state;
  /* Column 1 is not used, and 3 is a tenth of 2 to rounding. */
  const double nu[] = {1, 0, 0, 0, 0, 0, 3, 0.3, 0, 0, 3, 0.3, 1, 0, 7, 0.7};
  ensmap_audit *audit = audit_of(dense_map(two_lines("linear-Lagrange"), 4, nu, NULL));
  int64_t dependent[2];
  NEAR(figure(audit, "dependent_parameters"), 2, 0);
  OK(ensmap_audit_get_dependent(audit, 2, dependent));
  assert_true(dependent[0] == 1 && dependent[1] >= 2);
  REFUSED(ensmap_audit_get_dependent(audit, 1, dependent), ENSMAP_ERROR_SIZE, "must have length 2");
  REFUSED(ensmap_audit_get_places(audit, 0, 2, NULL, NULL, NULL, NULL, NULL), ENSMAP_ERROR_SIZE, "has 1");
  REFUSED(ensmap_audit_get_places(audit, 3, 1, NULL, NULL, NULL, NULL, NULL), ENSMAP_ERROR_VALUE, "is 3");
  double value = 0;
  REFUSED(ensmap_audit_get_figure(audit, "slope jump", &value), ENSMAP_ERROR_NAME, "slope_jump");
  ensmap_audit_destroy(audit);
}

static void generated_maps_have_their_continuity_and_no_more(void **state) {
  (void)state;
  const char *const next_jump[] = {"slope_jump", "curvature_jump"};
  const int64_t cells[] = {2, 2, 1};
  const double high[] = {1, 3, 2};
  const int64_t first = 0;
  for (int k = 0; k < 12; ++k) {
    const int order = k % 2;
    const ensmap_coordinates coordinates = k / 2 % 3;
    ensmap_mesh *grid = NULL;
    ensmap_mesh *mesh = NULL;
    ensmap_map *map = NULL;
    OK(ensmap_mesh_create_grid(context, 2 + k / 6, cells, NULL, high, &grid));
    OK(ensmap_mesh_refine(grid, 1, &first, &mesh));
    ensmap_space *space = space_on(mesh, "cubic-Hermite", 1);
    OK(ensmap_space_set_continuity(space, NULL, order, coordinates, 0, 0));
    OK(ensmap_map_create(space, NULL, &map));
    ensmap_audit *audit = audit_of(map);
    NEAR(figure(audit, "violation"), 0, 1e-11);
    NEAR(figure(audit, "dependent_parameters"), 0, 0);
    assert_true(figure(audit, next_jump[order]) > 0.5);
    ensmap_audit_destroy(audit);
    ensmap_space_destroy(space);
    ensmap_mesh_destroy(grid);
  }
}

static void a_map_without_a_mesh_is_refused(void **state) {
  (void)state;
  const int64_t starts[] = {0};
  ensmap_map *map = NULL;
  ensmap_audit *audit = NULL;
  OK(ensmap_map_create_from_rows(context, 2, 0, starts, 0, NULL, NULL, NULL, &map));
  REFUSED(ensmap_audit_create(map, 1, &audit), ENSMAP_ERROR_STATE, "without a mesh");
  REFUSED(ensmap_audit_create(NULL, 1, &audit), ENSMAP_ERROR_NULL, "map");
  assert_null(audit);
  ensmap_map_destroy(map);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_field_jumps_by_its_own_units),
      cmocka_unit_test(bias_and_tension_point_from_a_to_b),
      cmocka_unit_test(the_slope_of_a_folded_surface_is_its_kink),
      cmocka_unit_test(a_global_polynomial_has_no_jump_on_distorted_elements),
      cmocka_unit_test(a_wrong_weight_shows_at_a_hanging_face),
      cmocka_unit_test(periodic_components_must_turn),
      cmocka_unit_test(elements_that_share_only_a_vertex_or_an_edge_are_compared),
      cmocka_unit_test(a_collapsed_face_has_one_value_at_each_point),
      cmocka_unit_test(a_cut_may_jump),
      cmocka_unit_test(each_column_is_judged_by_its_own_size),
      cmocka_unit_test(dependent_and_unused_parameters_are_named),
      cmocka_unit_test(generated_maps_have_their_continuity_and_no_more),
      cmocka_unit_test(a_map_without_a_mesh_is_refused),
  };
  if (ensmap_context_create(&context) != ENSMAP_OK) return 1;
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  ensmap_context_destroy(context);
  return failures;
}

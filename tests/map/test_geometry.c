/* Continuity on curved, folded, turned, graded and nearly degenerate meshes. */
#include "map/maps.h"

#define QUADS ENSMAP_SHAPE_QUADRILATERAL

static void a_curve_is_smooth_by_arc_length(void **state) {
  const double xs[] = {0, 0, 0, 3, 4, 0, 3, 4, 2}; /* Lengths 5 and 2. */
  const int64_t corners[] = {0, 1, 2, 1};
  ensmap_map *map = map_of(space_on(MESH(*state, 3, xs, ENSMAP_SHAPE_LINE, corners), "quintic-Hermite", 2));
  double u[12];
  field_of(map, -1, 12, u);
  NEAR(u[4] / 5, -u[10] / 2, 1e-15);
  NEAR(u[5] / 25, u[11] / 4, 1e-15);
  expect_space(map, 9);
}

static void a_folded_sheet_has_the_space_of_the_flat_one(void **state) {
  const double flat[] = {0, 0, 0, 0.2, 1, 0, -1, 0.3, 0, 1.5, 0.6, 0};
  const double folded[] = {0,  0,   0, 0.2, 1,   0,
                           -1, 0.3, 0, 0.5, 0.8, sqrt(1.5 * 1.5 + 0.6 * 0.6 - 0.5 * 0.5 - 0.8 * 0.8)};
  const int64_t corners[] = {0, 1, 2, 1, 0, 3};
  ensmap_map *plane =
      map_of(space_on(MESH(*state, 3, flat, ENSMAP_SHAPE_TRIANGLE, corners), "linear-Lagrange", 1));
  ensmap_map *bent =
      map_of(space_on(MESH(*state, 3, folded, ENSMAP_SHAPE_TRIANGLE, corners), "linear-Lagrange", 1));
  double u[6];
  field_of(bent, -1, 6, u);
  /* Unfolded, the field is one plane, so the last vertex's value follows from its barycentric coordinates. */
  const double third = -1.38 / 1.06, second = 0.6 - 0.3 * third;
  NEAR(u[5], u[0] + second * (u[1] - u[0]) + third * (u[2] - u[0]), 1e-14);
  expect_space(plane, 3);
  expect_space(bent, 3);
}

/* An n x n grid whose geometry is the biquadratic interpolant of a function, in two or three coordinates. */
static ensmap_mesh *curved_grid(const ensmap_context *context, int64_t n, int64_t dimension,
                                void (*place)(double, double, double *)) {
  double xs[3 * 25], nodes[3 * 9 * 16], at[3];
  int64_t corners[4 * 16], elements[16];
  for (int64_t v = 0; v < (n + 1) * (n + 1); ++v) {
    const int64_t i = v % (n + 1), j = v / (n + 1);
    place((double)i, (double)j, at);
    memcpy(xs + dimension * v, at, (size_t)dimension * sizeof *at);
  }
  for (int64_t e = 0; e < n * n; ++e) {
    const int64_t i = e % n, j = e / n, first = j * (n + 1) + i,
                  square[] = {first, first + 1, first + n + 2, first + n + 1};
    memcpy(corners + 4 * e, square, sizeof square);
    elements[e] = e;
    for (int64_t k = 0; k < 9; ++k) {
      const int64_t row = k / 3;
      place((double)i + (double)(k % 3) / 2, (double)j + (double)row / 2, at);
      memcpy(nodes + dimension * (9 * e + k), at, (size_t)dimension * sizeof *at);
    }
  }
  ensmap_mesh *mesh =
      mesh_from(context, dimension, dimension * (n + 1) * (n + 1), xs, QUADS, 4 * n * n, corners);
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, "quadratic-Lagrange", QUADS, &basis));
  OK(ensmap_mesh_set_geometry(mesh, basis, n * n, elements, dimension * 9 * n * n, nodes));
  ensmap_basis_destroy(basis);
  return mesh;
}

static void warped(double s, double t, double *x) {
  x[0] = s + 0.05 * t * t;
  x[1] = t + 0.03 * s * s + 0.04 * s * t;
  x[2] = 0.1 * s * s - 0.2 * s * t;
}

/* One smooth chart covers these meshes, so smooth in space is smooth in the chart: tensor-product splines. */
static void a_smoothly_curved_grid_carries_the_splines_of_its_chart(void **state) {
  for (int64_t dimension = 2; dimension <= 3; ++dimension) {
    expect_space(map_of(space_on(curved_grid(*state, 3, dimension, warped), "cubic-Hermite", 1)), 8 * 8);
    expect_space(map_of(space_on(curved_grid(*state, 3, dimension, warped), "Bezier-4", 2)), 6 * 6);
  }
}

static void creased(double s, double t, double *x) {
  x[0] = s + 0.2 * t * (2 - t) * (1 - fabs(s - 1));
  x[1] = t + 0.1 * fabs(s - 1) * t;
  x[2] = 0;
}

/* Here the element coordinates have a kink, but x and y themselves are biquadratic, and smooth. */
static void across_a_curved_crease_the_coordinates_are_smooth_fields(void **state) {
  ensmap_map *map = map_of(space_on(curved_grid(*state, 2, 2, creased), "Lagrange-3", 1));
  NEAR(audited(map, "violation"), 0, 1e-10);
  /* 1, x, y, and in each element the function that has a double zero on both inner sides. */
  assert_true(figure_of(map, "ensemble_parameters") >= 3 + 4);
  ensmap_map_destroy(map);
}

static void arc_length_scaling_gives_hermite_scale_factors(void **state) {
  const double xs[] = {0, 0, 2, 0, 3, 0,
                       0, 1, 2, 1, 6, 4}; /* The lower edges are 2 and 1, the upper 2 and 5. */
  const int64_t corners[] = {0, 1, 4, 3, 1, 2, 5, 4};
  ensmap_space *space = space_on(MESH(*state, 2, xs, QUADS, corners), "cubic-Hermite", 0);
  OK(ensmap_space_set_continuity(space, NULL, 1, ENSMAP_COORDINATES_ARC_LENGTH, 0, 0));
  ensmap_map *map = map_of(space);
  double u[32];
  field_of(map, -1, 32, u);
  for (int j = 0; j < 4; ++j) NEAR(u[4 * j + 3] / 2, u[16 + 4 * j + 1] / (j < 2 ? 1 : 5), 1e-14);
  NEAR(figure_of(map, "entries"), 32, 0);
  NEAR(figure_of(map, "ensemble_parameters"), 24, 0);
  ensmap_map_destroy(map);
}

static void across_a_hanging_face_the_default_bias_is_the_ratio_of_sizes(void **state) {
  const int64_t corners[] = {0, 1, 2, 3, 4, 5, 6, 7, 7, 6, 8, 9}, faces[] = {0, 1, 1, 0, 0, 1, 2, 0};
  const double maps[] = {0, 0.5, 0.5, 0.5};
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  OK(ensmap_mesh_create(*state, 0, 10, NULL, &mesh));
  OK(ensmap_mesh_add_elements(mesh, QUADS, 12, corners));
  OK(ensmap_mesh_add_interfaces(mesh, 8, faces, 4, maps));
  space = space_on(mesh, "cubic-Hermite", 0);
  REFUSED(ensmap_space_set_continuity(space, NULL, 1, ENSMAP_COORDINATES_GLOBAL, 0, 0), ENSMAP_ERROR_GEOMETRY,
          "has none");
  OK(ensmap_space_set_continuity(space, NULL, 1, ENSMAP_COORDINATES_ELEMENT, 0, 0));
  ensmap_map *map = map_of(space);
  double u[48];
  field_of(map, -1, 48, u);
  NEAR(u[16 + 1], u[3] / 2, 1e-15);
  NEAR(u[16 + 5], u[7] / 4, 1e-15);
  expect_space(map, 4 * 7);
}

static void a_quarter_turn_turns_a_vector_field(void **state) {
  const double origin[] = {0, 0}, turn[] = {0, -1, 1, 0};
  for (int64_t order = 0; order <= 1; ++order) {
    ensmap_mesh *mesh = grid_mesh(*state, 2, 2);
    ensmap_space *space = NULL, *scalar = NULL;
    ensmap_map *map = NULL;
    OK(ensmap_mesh_add_periodicity(mesh, 2, origin, 4, turn, 1));
    OK(ensmap_space_create(mesh, "Lagrange-3", 2, &space));
    OK(ensmap_space_set_continuity(space, NULL, order, ENSMAP_COORDINATES_GLOBAL, 0, 0));
    scalar = space_on(mesh, "Lagrange-3", 0);
    REFUSED(ensmap_map_create(scalar, NULL, &map), ENSMAP_ERROR_VALUE, "must have 2 components");
    ensmap_space_destroy(scalar);
    map = map_of(space);
    double u[4][9][2];
    field_of(map, -1, 72, (double *)u);
    for (int k = 0; k < 3; ++k) { /* u(0, s) = R u(s, 0), and so 0 on the axis. */
      NEAR(u[2][3 * k][0], -u[1][k][1], 1e-14);
      NEAR(u[2][3 * k][1], u[1][k][0], 1e-14);
    }
    NEAR(fabs(u[0][0][0]) + fabs(u[0][0][1]), 0, 1e-14);
    /* A quarter of the nodes but the centre, or of the 6 x 6 quadratic B-splines, on the whole square. */
    expect_space(map, order == 0 ? 2 * (81 - 1) / 4 : 2 * 36 / 4);
  }
}

static void a_flat_element_is_named_where_a_derivative_needs_it(void **state) {
  const double xs[] = {0, 0, 1, 0, 0, 1, 0.5, 0.5};
  const int64_t corners[] = {0, 1, 2, 2, 1, 3};
  ensmap_space *space = space_on(MESH(*state, 2, xs, ENSMAP_SHAPE_TRIANGLE, corners), "Bezier-4", 1);
  ensmap_map *map = NULL;
  REFUSED(ensmap_map_create(space, NULL, &map), ENSMAP_ERROR_GEOMETRY, "element 1 is flat");
  ensmap_space_destroy(space);
}

static void a_million_to_one_grading_keeps_the_dimension(void **state) {
  enum { N = 8 };
  double xs[2 * (N + 1) * (N + 1)];
  int64_t corners[4 * N * N];
  for (int64_t v = 0; v < (N + 1) * (N + 1); ++v) {
    const int64_t i = v % (N + 1), j = v / (N + 1);
    xs[2 * v] = pow(1e6, (double)i / (N - 1));
    xs[2 * v + 1] = -pow(1e6, (double)(N - j) / (N - 1));
    const int64_t square[] = {v, v + 1, v + N + 2, v + N + 1};
    if (i < N && j < N) memcpy(corners + 4 * (j * N + i), square, sizeof square);
  }
  expect_space(map_of(space_on(MESH(*state, 2, xs, QUADS, corners), "Bezier-4", 2)), (N + 3) * (N + 3));
  expect_space(map_of(space_on(MESH(*state, 2, xs, QUADS, corners), "Hermite-6", 2)), 9 * (N + 1) * (N + 1));
}

static void a_tiny_face_holds_a_large_one_to_its_own_degree(void **state) {
  const double h = 1.0 / 4096,
               xs[] = {0, 0, 1, 0, 1, 1, 0, 1, 1, 0.5, 1 + h, 0.5, 1 + h, 0.5 + h, 1, 0.5 + h};
  const int64_t corners[] = {0, 1, 2, 3, 4, 5, 6, 7}, tiny = 1;
  const char *families[][2] = {{"Lagrange-6", "Lagrange-4"}, {"Hermite-6", "Hermite-4"}};
  for (int k = 0; k < 4; ++k) {
    const int64_t order = k % 2;
    ensmap_mesh *mesh = MESH(*state, 2, xs, QUADS, corners);
    OK(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
    ensmap_space *space = space_on(mesh, families[k / 2][0], order);
    OK(ensmap_space_set_bases(space, families[k / 2][1], 1, &tiny));
    /* Each order equates a quintic and a cubic along the face: six conditions. */
    expect_space(map_of(space), 36 + 16 - 6 * (order + 1));
  }
}

/* Moved off a special position, a space loses a dimension. Near it, either answer must come with a warning.
 */
static void expect_a_sound_answer_near(const ensmap_context *context, int64_t n_xs, double *xs, int64_t moved,
                                       int64_t n_corners, const int64_t *corners, int64_t special) {
  const double start = xs[moved];
  for (int power = 2; power <= 15; ++power) {
    xs[moved] = start + pow(10, -power);
    ensmap_map *map = map_of(
        space_on(mesh_from(context, 2, n_xs, xs, ENSMAP_SHAPE_TRIANGLE, n_corners, corners), "Bezier-3", 1));
    if (figure_of(map, "warnings") == 0) {
      expect_space(map, power < 9 ? special - 1 : special);
      continue;
    }
    char text[1024];
    OK(ensmap_map_get_warnings(map, sizeof text, text, NULL));
    assert_non_null(strstr(text, "margin is thin"));
    assert_non_null(strstr(text, "between elements"));
    assert_in_range(power, 5, 11);
    ensmap_map_destroy(map);
  }
}

static void nearly_crossing_edges_give_a_sound_map_or_a_warning(void **state) {
  double xs[] = {0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5};
  const int64_t corners[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
  expect_a_sound_answer_near(*state, COUNT(xs), xs, 8, COUNT(corners), corners, 8);
}

static void a_nearly_symmetric_morgan_scott_mesh_gives_a_sound_map_or_a_warning(void **state) {
  double xs[] = {0, 0, 1, 0, 0, 1, 0.4, 0.4, 0.2, 0.4, 0.4, 0.2};
  const int64_t corners[] = {3, 4, 5, 0, 5, 4, 1, 3, 5, 2, 4, 3, 0, 1, 5, 1, 2, 3, 2, 0, 4};
  expect_a_sound_answer_near(*state, COUNT(xs), xs, 6, COUNT(corners), corners, 7);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_curve_is_smooth_by_arc_length),
      cmocka_unit_test(a_folded_sheet_has_the_space_of_the_flat_one),
      cmocka_unit_test(a_smoothly_curved_grid_carries_the_splines_of_its_chart),
      cmocka_unit_test(across_a_curved_crease_the_coordinates_are_smooth_fields),
      cmocka_unit_test(arc_length_scaling_gives_hermite_scale_factors),
      cmocka_unit_test(across_a_hanging_face_the_default_bias_is_the_ratio_of_sizes),
      cmocka_unit_test(a_quarter_turn_turns_a_vector_field),
      cmocka_unit_test(a_flat_element_is_named_where_a_derivative_needs_it),
      cmocka_unit_test(a_million_to_one_grading_keeps_the_dimension),
      cmocka_unit_test(a_tiny_face_holds_a_large_one_to_its_own_degree),
      cmocka_unit_test(nearly_crossing_edges_give_a_sound_map_or_a_warning),
      cmocka_unit_test(a_nearly_symmetric_morgan_scott_mesh_gives_a_sound_map_or_a_warning),
  };
  return cmocka_run_group_tests(tests, create_context, destroy_context);
}

/* Finding points, and nearest points. */
#include "mesh/meshes.h"

enum { batch = 600 };

/* Points of a mesh whose elements have one shape, a third of them on faces, edges and vertices, are found at
 * places with the same position. */
static void check_round_trip(const ensmap_mesh *mesh, ensmap_shape shape, double tolerance) {
  static int64_t elements[batch];
  static double local[3 * batch];
  static double x[2][3 * batch];
  const int64_t d = dimension_of(shape);
  int64_t space = 0;
  OK(ensmap_mesh_get_sizes(mesh, &space, NULL, NULL, NULL, NULL));
  uint64_t seed = 11;
  for (int k = 0; k < batch; ++k) {
    elements[k] = (int64_t)(uniform(&seed) * (double)element_count(mesh));
    double *xi = local + k * d;
    for (int i = 0; i < d; ++i) {
      xi[i] = uniform(&seed);
      if (k % 3 == 0 && uniform(&seed) < 0.6) xi[i] = round(xi[i]);
      if (k % 9 == 0) xi[i] += (0.5 - xi[i]) * 1e-5;
    }
    if (shape == ENSMAP_SHAPE_TRIANGLE || shape == ENSMAP_SHAPE_WEDGE || shape == ENSMAP_SHAPE_TETRAHEDRON)
      xi[1] *= 1 - xi[0];
    if (shape == ENSMAP_SHAPE_TETRAHEDRON) xi[2] *= 1 - xi[0] - xi[1];
  }
  OK(ensmap_mesh_evaluate(mesh, batch, elements, batch * d, local, batch * space, x[0], 0, NULL, 0, NULL, 0,
                          NULL));
  int64_t outside = -1;
  OK(ensmap_mesh_find_points(mesh, batch * space, x[0], batch, elements, batch * d, local, 0, NULL,
                             &outside));
  assert_int_equal(outside, 0);
  for (int k = 0; k < batch * d; ++k) assert_true(local[k] >= 0 && local[k] <= 1);
  OK(ensmap_mesh_evaluate(mesh, batch, elements, batch * d, local, batch * space, x[1], 0, NULL, 0, NULL, 0,
                          NULL));
  for (int k = 0; k < batch * space; ++k) NEAR(x[1][k], x[0][k], tolerance);
}

static void points_are_found_in_every_shape_at_any_scale(void **state) {
  (void)state;
  const double cases[][2] = {{1, 0}, {1e-9, 0}, {1e9, 0}, {1, 1e6}};
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    for (int k = 0; k < 8; ++k) {
      soup *all = block_of(shape, 3);
      if (k >= 4) distort(all);
      if (k > 0) place(all, cases[k % 4][0], cases[k % 4][1]);
      ensmap_mesh *mesh = serve(all, 1);
      check_round_trip(mesh, shape, 1e-13 * cases[k % 4][0] * (1 + cases[k % 4][1]));
      ensmap_mesh_destroy(mesh);
    }
  }
}

static void points_are_found_in_a_mesh_graded_a_million_to_one(void **state) {
  (void)state;
  for (int trial = 0; trial < 4; ++trial) {
    const ensmap_shape shape = trial == 0   ? ENSMAP_SHAPE_LINE
                               : trial == 1 ? ENSMAP_SHAPE_HEXAHEDRON
                                            : ENSMAP_SHAPE_QUADRILATERAL;
    soup *all = block_of(shape, trial == 1 ? 6 : 20);
    for (int k = 0; k < all->n_vertices; ++k) {
      for (int i = 0; i < all->dimension; ++i) all->x[k][i] = pow(1e-6, all->x[k][i]);
    }
    if (trial == 3) {
      distort(all);
      place(all, 1, 0);
    }
    ensmap_mesh *mesh = serve(all, 1);
    check_round_trip(mesh, shape, 1e-13);
    ensmap_mesh_destroy(mesh);
  }
}

static void a_curved_element_holds_points_beyond_its_nodes(void **state) {
  (void)state;
  ensmap_mesh *mesh = unit_grid(2, 1); /* x = s, y = t + 3s - 2s^2 */
  curve(mesh, "Lagrange-3, Lagrange-2", ENSMAP_SHAPE_QUADRILATERAL, 0, 12,
        (double[]){0, 0, 0.5, 1, 1, 1, 0, 1, 0.5, 2, 1, 2});
  const double x[] = {0.75, 2.1, 0.75, 2.125, 0.5, 0.5, 0.75, 2.225};
  int64_t elements[4];
  double xi[8];
  double distances[4];
  int64_t outside = 0;
  OK(ensmap_mesh_find_points(mesh, 8, x, 4, elements, 8, xi, 4, distances, &outside));
  assert_memory_equal(elements, ((int64_t[]){0, 0, -1, -1}), sizeof elements);
  assert_int_equal(outside, 2);
  const double expected[] = {0.75, 0.975, 0.75, 1};
  for (int k = 0; k < 4; ++k) NEAR(xi[k], expected[k], 1e-14);
  assert_true(distances[0] == 0 && distances[1] == 0 && isnan(xi[4]) && isnan(xi[5]));
  double least = 1;
  for (int k = 0; k <= 100000; ++k)
    least = fmin(least, hypot(k * 1e-5 - 0.5, k * 1e-5 * (3 - 2e-5 * k) - 0.5));
  NEAR(distances[2], least, 1e-8);
  NEAR(distances[3], 0.1, 1e-14);
  check_round_trip(mesh, ENSMAP_SHAPE_QUADRILATERAL, 1e-13);
  ensmap_mesh_destroy(mesh);
}

static void points_are_found_at_and_near_poles(void **state) {
  (void)state;
  const double x[] = {0, 0, 0, 1, 0, 0, 1.2, 1, 0.1, 0, 1, 0, 0.4, 0.5, 1, 0.5, 0.5, -1};
  const int64_t pyramids[] = {0, 1, 2, 3, 4, 3, 2, 1, 0, 5};
  ensmap_mesh *mesh = MESH(3, x, PYRAMID, pyramids);
  check_round_trip(mesh, ENSMAP_SHAPE_HEXAHEDRON, 1e-12);
  ensmap_mesh_destroy(mesh);

  const int64_t cap[] = {0, 1, 4, 4, 1, 2, 4, 4, 4, 4, 3, 2, 4, 3, 0, 4};
  mesh = MESH(3, x, QUADRILATERAL, cap);
  check_round_trip(mesh, ENSMAP_SHAPE_QUADRILATERAL, 1e-12);
  ensmap_mesh_destroy(mesh);
}

static void each_coordinate_system_follows_its_formula_and_is_searched(void **state) {
  (void)state;
  const double a = 3;
  const double pi = M_PI;
  const double low[][3] = {{0, 0, -1}, {0, 0, -pi / 2}, {0, 0, 0}, {0, -pi / 2, 0}};
  const double high[][3] = {{2, 2 * pi, 1}, {2, 2 * pi, pi / 2}, {1, pi, 2 * pi}, {1, pi / 2, 2 * pi}};
  for (int k = 0; k < 4; ++k) {
    ensmap_mesh *mesh = NULL;
    OK(ensmap_mesh_create_grid(context, 3, (int64_t[]){1, 2, 2}, low[k], high[k], &mesh));
    OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_CYLINDRICAL + k, a));
    ensmap_system system = 0;
    double focus = 0;
    OK(ensmap_mesh_get_coordinate_system(mesh, &system, &focus));
    assert_true(system == ENSMAP_SYSTEM_CYLINDRICAL + k && focus == (k < 2 ? 1 : a));

    const double u = 0.7 * high[k][0];
    const double v = low[k][1] + 0.2 * (high[k][1] - low[k][1]);
    const double w = low[k][2] + 0.1 * (high[k][2] - low[k][2]);
    const double expected[][3] = {
        {u * cos(v), u * sin(v), w},
        {u * cos(w) * cos(v), u * cos(w) * sin(v), u * sin(w)},
        {a * cosh(u) * cos(v), a * sinh(u) * sin(v) * cos(w), a * sinh(u) * sin(v) * sin(w)},
        {a * cosh(u) * cos(v) * sin(w), a * sinh(u) * sin(v), a * cosh(u) * cos(v) * cos(w)}};
    double x[3];
    OK(ensmap_mesh_evaluate(mesh, 1, (int64_t[]){0}, 3, (double[]){0.7, 0.4, 0.2}, 3, x, 0, NULL, 0, NULL, 0,
                            NULL));
    for (int i = 0; i < 3; ++i) NEAR(x[i], expected[k][i], 1e-14);
    check_round_trip(mesh, ENSMAP_SHAPE_HEXAHEDRON, 1e-8);
    ensmap_mesh_destroy(mesh);
  }
}

static void an_outside_point_gets_its_distance(void **state) {
  (void)state;
  ensmap_mesh *mesh = serve(block_of(ENSMAP_SHAPE_TETRAHEDRON, 3), 1);
  OK(ensmap_context_set_index_base(context, 1));
  uint64_t seed = 2;
  for (int k = 0; k < 300; ++k) {
    double x[3];
    double squares = 0;
    for (int i = 0; i < 3; ++i) {
      x[i] = k == 0 ? 1 + 1e-8 : 0.5 + (k == 1 ? 1e8 : 2) * (uniform(&seed) - 0.5);
      squares += pow(fmax(0, fabs(x[i] - 0.5) - 0.5), 2);
    }
    int64_t element = -1;
    double xi[3];
    double distance = -1;
    OK(ensmap_mesh_find_points(mesh, 3, x, 1, &element, 3, xi, 1, &distance, NULL));
    assert_int_equal(element == 0, squares > 0);
    NEAR(distance, sqrt(squares), 1e-14 * (1 + distance));
  }
  OK(ensmap_context_set_index_base(context, 0));
  ensmap_mesh_destroy(mesh);
}

static void the_nearest_point_of_a_sphere_is_along_the_radius_whatever_the_guess(void **state) {
  (void)state;
  const double pi = M_PI;
  const double x[] = {2, 0, -pi / 2, 2, pi, -pi / 2, 2, 2 * pi, -pi / 2,
                      2, 0, pi / 2,  2, pi, pi / 2,  2, 2 * pi, pi / 2};
  const int64_t halves[] = {0, 1, 4, 3, 1, 2, 5, 4};
  ensmap_mesh *mesh = MESH(3, x, QUADRILATERAL, halves);
  OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_SPHERICAL, 0));
  static double points[batch][3];
  static double feet[batch][3];
  static int64_t elements[batch];
  static double xi[batch][2];
  static double distances[batch];
  uint64_t seed = 7;
  for (int pass = 0; pass < 3; ++pass) { /* No guesses, good ones, and those for other points. */
    for (int k = 0; k < batch && pass != 1; ++k) {
      for (int i = 0; i < 3; ++i)
        points[k][i] = (k % 7 == 0 ? 100 : 6) * (uniform(&seed) - 0.5) * (k % 5 == 0 && i < 2 ? 1e-3 : 1);
    }
    if (pass == 2) elements[0] = 99;
    OK(ensmap_context_set_threads(context, pass == 1 ? 2 : 1));
    OK(ensmap_mesh_find_nearest(mesh, NULL, pass > 0, COUNT(xi) * 3, (double *)points, batch, elements,
                                COUNT(xi) * 2, (double *)xi, batch, distances));
    OK(ensmap_mesh_evaluate(mesh, batch, elements, COUNT(xi) * 2, (double *)xi, COUNT(xi) * 3, (double *)feet,
                            0, NULL, 0, NULL, 0, NULL));
    for (int k = 0; k < batch; ++k) {
      const double r = hypot(hypot(points[k][0], points[k][1]), points[k][2]);
      NEAR(distances[k], fabs(r - 2), 1e-12);
      for (int i = 0; i < 3; ++i) NEAR(feet[k][i], 2 * points[k][i] / r, 1e-6);
    }
  }
  ensmap_mesh_destroy(mesh);
}

static void the_nearest_point_of_a_winding_curve_is_the_global_one(void **state) {
  (void)state;
  const double ends[] = {0, 0, 0, 1, 0, 0};
  const int64_t line[] = {0, 1};
  ensmap_mesh *mesh = MESH(3, ends, LINE, line);
  curve(mesh, "Bezier-6", ENSMAP_SHAPE_LINE, 0, 18,
        (double[]){0, 0, 0, 4, 3, 0, -4, 2, 1, 5, -3, -1, -3, -2, 1, 1, 0, 0});
  enum { n = 4001 };
  static int64_t zeros[n];
  static double t[n];
  static double samples[n][3];
  for (int k = 0; k < n; ++k) t[k] = k / (n - 1.0);
  OK(ensmap_mesh_evaluate(mesh, n, zeros, n, t, COUNT(t) * 3, (double *)samples, 0, NULL, 0, NULL, 0, NULL));
  uint64_t seed = 9;
  for (int trial = 0; trial < 200; ++trial) {
    const double x[] = {4 * uniform(&seed) - 1.5, 4 * uniform(&seed) - 2, uniform(&seed) - 0.5};
    double least = INFINITY;
    for (int k = 0; k < n; ++k)
      least = fmin(least, hypot(hypot(samples[k][0] - x[0], samples[k][1] - x[1]), samples[k][2] - x[2]));
    int64_t element = -1;
    double xi = -1;
    double distance = -1;
    OK(ensmap_mesh_find_nearest(mesh, "", 0, 3, x, 1, &element, 1, &xi, 1, &distance));
    assert_true(distance <= least + 1e-14 && distance > least - 1e-4);
  }
  ensmap_mesh_destroy(mesh);
}

static void the_nearest_point_may_be_sought_on_the_boundary_or_in_a_group(void **state) {
  (void)state;
  ensmap_mesh *mesh = unit_grid(2, 4);
  OK(ensmap_mesh_add_element_group(mesh, "corner", 1, (int64_t[]){15}));
  const char *groups[] = {"", "all", "xmax", "corner"};
  const double feet[][2] = {{0.3, 0.2}, {0.3, 0}, {1, 0.2}, {0.75, 0.75}};
  const double x[] = {0.3, 0.2};
  int64_t element = 3;
  double xi[2] = {0.5, 0.5};
  for (int k = 0; k < 4; ++k) {
    double distance = -1;
    double foot[2];
    OK(ensmap_mesh_find_nearest(mesh, groups[k], 1, 2, x, 1, &element, 2, xi, 1, &distance));
    OK(ensmap_mesh_evaluate(mesh, 1, &element, 2, xi, 2, foot, 0, NULL, 0, NULL, 0, NULL));
    NEAR(hypot(foot[0] - feet[k][0], foot[1] - feet[k][1]), 0, 1e-15);
    NEAR(distance, hypot(x[0] - feet[k][0], x[1] - feet[k][1]), 1e-15);
  }
  ensmap_mesh_destroy(mesh);
}

static void results_do_not_depend_on_the_threads(void **state) {
  (void)state;
  enum { n = 20000 };
  static double x[2 * n];
  static int64_t elements[2][n];
  static double xi[2][2 * n];
  uint64_t seed = 4;
  for (int k = 0; k < 2 * n; ++k) x[k] = 1.3 * uniform(&seed);
  for (int k = 1; k >= 0; --k) {
    soup *all = block_of(ENSMAP_SHAPE_QUADRILATERAL, 8);
    distort(all);
    ensmap_mesh *mesh = serve(all, 1);
    OK(ensmap_context_set_threads(context, k + 1));
    OK(ensmap_mesh_find_points(mesh, COUNT(x), x, n, elements[k], COUNT(x), xi[k], 0, NULL, NULL));
    ensmap_mesh_destroy(mesh);
  }
  assert_memory_equal(elements[0], elements[1], sizeof elements[0]);
  assert_memory_equal(xi[0], xi[1], sizeof xi[0]);
}

static void bad_searches_are_refused(void **state) {
  (void)state;
  ensmap_mesh *mesh = unit_grid(1, 2);
  OK(ensmap_mesh_add_element_group(mesh, "none", 0, NULL));
  OK(ensmap_mesh_add_periodicity(mesh, 1, (double[]){1}, 0, NULL, 0));
  const double x[] = {0.5, NAN};
  int64_t elements[2] = {7, 7};
  double xi[2];
  REFUSED(ensmap_mesh_find_points(mesh, 2, x, 2, elements, 2, xi, 0, NULL, NULL), ENSMAP_ERROR_VALUE,
          "point 1 has a coordinate that is NaN");
  REFUSED(ensmap_mesh_find_points(mesh, 2, x, 1, elements, 1, xi, 0, NULL, NULL), ENSMAP_ERROR_SIZE,
          "positions");
  REFUSED(ensmap_mesh_find_points(mesh, 1, x, 1, elements, 2, xi, 0, NULL, NULL), ENSMAP_ERROR_SIZE, "local");
  REFUSED(ensmap_mesh_find_points(mesh, 1, x, 1, NULL, 1, xi, 0, NULL, NULL), ENSMAP_ERROR_NULL, "elements");
  REFUSED(ensmap_mesh_find_nearest(mesh, "xmni", 0, 1, x, 1, elements, 1, xi, 0, NULL), ENSMAP_ERROR_NAME,
          "\"xmin\"");
  REFUSED(ensmap_mesh_find_nearest(mesh, "none", 0, 1, x, 1, elements, 1, xi, 0, NULL), ENSMAP_ERROR_GEOMETRY,
          "empty");
  REFUSED(ensmap_mesh_find_nearest(mesh, "all", 0, 1, x, 1, elements, 1, xi, 0, NULL), ENSMAP_ERROR_GEOMETRY,
          "no boundary");
  REFUSED(ensmap_mesh_find_nearest(mesh, NULL, 2, 1, x, 1, elements, 1, xi, 0, NULL), ENSMAP_ERROR_VALUE,
          "0 or 1");
  REFUSED(ensmap_mesh_evaluate(mesh, 1, elements, 1, x, 1, xi, 0, NULL, 0, NULL, 0, NULL), ENSMAP_ERROR_INDEX,
          "no element 7");
  OK(ensmap_mesh_find_points(mesh, 0, NULL, 0, NULL, 0, NULL, 0, NULL, NULL));
  ensmap_mesh_destroy(mesh);
  const int64_t line[] = {0, 1};
  mesh = BARE_MESH(2, LINE, line);
  REFUSED(ensmap_mesh_find_points(mesh, 0, x, 1, elements, 1, xi, 0, NULL, NULL), ENSMAP_ERROR_STATE,
          "needs coordinates");
  ensmap_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(points_are_found_in_every_shape_at_any_scale),
      cmocka_unit_test(points_are_found_in_a_mesh_graded_a_million_to_one),
      cmocka_unit_test(a_curved_element_holds_points_beyond_its_nodes),
      cmocka_unit_test(points_are_found_at_and_near_poles),
      cmocka_unit_test(each_coordinate_system_follows_its_formula_and_is_searched),
      cmocka_unit_test(an_outside_point_gets_its_distance),
      cmocka_unit_test(the_nearest_point_of_a_sphere_is_along_the_radius_whatever_the_guess),
      cmocka_unit_test(the_nearest_point_of_a_winding_curve_is_the_global_one),
      cmocka_unit_test(the_nearest_point_may_be_sought_on_the_boundary_or_in_a_group),
      cmocka_unit_test(results_do_not_depend_on_the_threads),
      cmocka_unit_test(bad_searches_are_refused),
  };
  return cmocka_run_group_tests(tests, open_context, close_context);
}

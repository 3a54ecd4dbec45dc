/* The examples of Nielsen (1987), sections 2.3 to 2.6. */
#include "map/maps.h"

/* Two squares side by side. Returns the dimension, and a random field. */
static int64_t joined_squares(const ensmap_context *context, const char *left, const char *right, int64_t n,
                              double *u) {
  const double xs[] = {0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1};
  const int64_t corners[] = {0, 1, 4, 3, 1, 2, 5, 4}, second = 1;
  ensmap_space *space = space_on(MESH(context, 2, xs, ENSMAP_SHAPE_QUADRILATERAL, corners), left, 0);
  OK(ensmap_space_set_bases(space, right, 1, &second));
  ensmap_map *map = map_of(space);
  const int64_t dimension = (int64_t)figure_of(map, "ensemble_parameters");
  field_of(map, -1, n, u);
  ensmap_map_destroy(map);
  return dimension;
}

static void equal_bases_share_their_parameters(void **state) {
  double u[8];
  assert_int_equal(joined_squares(*state, "linear-Lagrange", "linear-Lagrange", 8, u), 6);
  NEAR(u[1], u[4], 0);
  NEAR(u[3], u[6], 0);
}

static void lagrange_meets_monomial_by_a_change_of_basis(void **state) {
  double u[8];
  assert_int_equal(joined_squares(*state, "linear-Lagrange", "linear-Lagrange, linear-monomial", 8, u), 6);
  NEAR(u[1], u[4], 1e-15);
  NEAR(u[3], u[4] + u[6], 1e-15);
}

static void a_quadratic_meets_a_linear_by_losing_its_square(void **state) {
  double u[10];
  assert_int_equal(joined_squares(*state, "linear-Lagrange, quadratic-monomial", "linear-Lagrange", 10, u),
                   7);
  NEAR(u[1], u[6], 1e-15);
  NEAR(u[3], u[8] - u[6], 1e-15);
  NEAR(u[5], 0, 1e-15);
}

static void triangles_meet_whatever_their_coordinates(void **state) {
  const double xs[] = {0, 0, 1, 0, 0, 1, 1, 1};
  const int64_t corners[] = {0, 1, 2, 2, 1, 3}; /* The first's slanted side is the second's x2 = 0. */
  double u[6];
  ensmap_map *map =
      map_of(space_on(MESH(*state, 2, xs, ENSMAP_SHAPE_TRIANGLE, corners), "linear-Lagrange", 0));
  field_of(map, -1, 6, u);
  NEAR(u[1], u[4], 0);
  NEAR(u[2], u[3], 0);
  expect_space(map, 4);
}

/* Exactly one ensemble basis function is a multiple of the expected one. */
static void expect_column(ensmap_map *map, int64_t n, const double *expected, int64_t pivot) {
  int matches = 0;
  for (int64_t j = 0; j < (int64_t)figure_of(map, "ensemble_parameters"); ++j) {
    double u[32];
    int same = 1;
    field_of(map, j, n, u);
    for (int64_t i = 0; i < n; ++i)
      same = same && fabs(u[i] * expected[pivot] / u[pivot] - expected[i]) <= 1e-12;
    matches += same;
  }
  assert_int_equal(matches, 1);
  ensmap_map_destroy(map);
}

static void the_uneven_quadratic_spline_is_a_column(void **state) {
  const double a = 1, b = 2.5, c = 0.75, knots[] = {-2, 0, a, a + b, a + b + c, 7};
  const double spline[5][3] = {{0, 0, 0},
                               {0, 0, a / (a + b)},
                               {a / (a + b), 2 * b / (a + b), -b / (a + b) - b / (b + c)},
                               {c / (b + c), -2 * c / (b + c), c / (b + c)},
                               {0, 0, 0}};
  double expected[15];
  memcpy(expected, spline, sizeof spline);
  expect_column(map_of(space_on(line_mesh(*state, 6, knots), "quadratic-monomial", 1)), 15, expected, 6);
}

/* Barsky's uniformly shaped Beta-spline, in the monomials of each of its four elements. */
static void a_cubic_with_bias_and_tension_is_the_beta_spline(void **state) {
  const double b = 1.7, t = 2.3, b2 = b * b, b3 = b2 * b, knots[] = {0, 1, 3, 4, 8, 9, 10};
  const double spline[6][4] = {
      {0, 0, 0, 0},
      {0, 0, 0, 2},
      {2, 6 * b, 3 * t + 6 * b2, -2 * (t + b2 + b + 1)},
      {t + 4 * b2 + 4 * b, 6 * b3 - 6 * b, -3 * t - 6 * b3 - 6 * b2, 2 * (t + b3 + b2 + b)},
      {2 * b3, -6 * b3, 6 * b3, -2 * b3},
      {0, 0, 0, 0}};
  double expected[24];
  memcpy(expected, spline, sizeof spline);
  ensmap_space *space = space_on(line_mesh(*state, 7, knots), "cubic-monomial", 0);
  OK(ensmap_space_set_continuity(space, NULL, 2, ENSMAP_COORDINATES_ELEMENT, b, t));
  expect_column(map_of(space), 24, expected, 8);

  /* Read from right to left, the same joints have bias 1/b and tension t/b^3. */
  const int64_t backwards[] = {1, 0, 2, 1, 3, 2, 4, 3, 5, 4};
  space = space_on(line_mesh(*state, 7, knots), "cubic-monomial", 0);
  OK(ensmap_space_set_continuity_between(space, 10, backwards, 2, ENSMAP_COORDINATES_ELEMENT, 1 / b, t / b3));
  expect_column(map_of(space), 24, expected, 8);
}

/* On E elements of degree P, each condition takes one parameter, and the supports add up to E (P + 1). */
static void counts_and_supports_on_a_line_are_the_least_possible(void **state) {
  enum { E = 9 };
  const double knots[E + 1] = {0, 1, 1.5, 3, 3.25, 5, 6, 8, 8.5, 10};
  const struct {
    const char *use;
    int degree, order, parameters, support;
  } cases[] = {{"Lagrange-4", 3, -1, 4 * E, 1},     {"Lagrange-2", 1, 0, E + 1, 2},
               {"Legendre-5", 4, 0, 4 * E + 1, 2},  {"Hermite-4", 3, 1, 2 * (E + 1), 2},
               {"Hermite-6", 5, 2, 3 * (E + 1), 2}, {"monomial-3", 2, 1, E + 2, 3},
               {"Bezier-4", 3, 2, E + 3, 4}};
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    ensmap_map *map = map_of(space_on(line_mesh(*state, E + 1, knots), cases[k].use, cases[k].order));
    int64_t supports = 0;
    for (int64_t e = 0; e < E; ++e) {
      int64_t columns = 0;
      OK(ensmap_map_get_block(map, e, 0, NULL, 0, NULL, 0, NULL, NULL, &columns));
      supports += columns;
    }
    assert_int_equal(supports, E * (cases[k].degree + 1));
    NEAR(figure_of(map, "max_support"), cases[k].support, 0);
    expect_space(map, cases[k].parameters);
  }
}

static void a_hanging_node_takes_half_of_each_end(void **state) {
  const double xs[] = {0, 0, 1, 0, 1, 1, 0, 1, 1.5, 0, 1.5, 0.5, 1, 0.5, 1.5, 1};
  const int64_t corners[] = {0, 1, 2, 3, 1, 4, 5, 6, 6, 5, 7, 2};
  ensmap_mesh *mesh = MESH(*state, 2, xs, ENSMAP_SHAPE_QUADRILATERAL, corners);
  OK(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
  ensmap_map *map = map_of(space_on(mesh, "linear-Lagrange", 0));
  double u[12];
  field_of(map, -1, 12, u);
  NEAR(u[6], (u[1] + u[3]) / 2, 1e-16);
  NEAR(u[8], u[6], 0);
  NEAR(figure_of(map, "entries"), 14, 0);
  expect_space(map, 7);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(equal_bases_share_their_parameters),
      cmocka_unit_test(lagrange_meets_monomial_by_a_change_of_basis),
      cmocka_unit_test(a_quadratic_meets_a_linear_by_losing_its_square),
      cmocka_unit_test(triangles_meet_whatever_their_coordinates),
      cmocka_unit_test(the_uneven_quadratic_spline_is_a_column),
      cmocka_unit_test(a_cubic_with_bias_and_tension_is_the_beta_spline),
      cmocka_unit_test(counts_and_supports_on_a_line_are_the_least_possible),
      cmocka_unit_test(a_hanging_node_takes_half_of_each_end),
  };
  return cmocka_run_group_tests(tests, create_context, destroy_context);
}

/* The three programs of Burkardt's lab "FEM basis functions for a triangle" (2018), on its data. Its
 * reference triangle has a = (1, 0), b = (0, 1) and c = (0, 0), so our vertex order is c, a, b. */
#include "fixture.h"

static const double a[2] = {4, 1}, b[2] = {3, 5}, c[2] = {0, 2};
static const double points[][2] = {{4, 1},     {3, 5},    {0, 2},     {2, 1.5},
                                   {0.6, 1.8}, {3.25, 4}, {-1, 3.83}, {7.0 / 3, 8.0 / 3},
                                   {3, 2.5},   {5, 2}};
static const double gradients[3][2] = {{-4.0 / 15, -1.0 / 15}, {1.0 / 5, -1.0 / 5}, {1.0 / 15, 4.0 / 15}};

/* Linear Lagrange on one triangle, whose ensemble parameters are the values at its vertices. */
static ensmap_map *triangle_map(const ensmap_context *context, const double coordinates[6]) {
  const int64_t vertices[] = {0, 1, 2};
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  OK(ensmap_mesh_create(context, 2, 3, coordinates, &mesh));
  OK(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, 3, vertices));
  OK(ensmap_space_create(mesh, "linear-Lagrange", 1, &space));
  OK(ensmap_map_create(space, NULL, &map));
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
  return map;
}

static void program_1_interpolates_in_the_reference_triangle(void **state) {
  /* fc, fa, fb; the point; the value. */
  const double cases[][6] = {{17, 17, 17, 0.2, 0.5, 17},
                             {3, 1, -2, 1, 0, 1},
                             {3, 1, -2, 0, 1, -2},
                             {3, 1, -2, 0, 0, 3},
                             {-30, 10, 5, 1.0 / 3, 1.0 / 3, -5}};
  const double reference[] = {0, 0, 1, 0, 0, 1};
  const int64_t element = 0;
  ensmap_map *map = triangle_map(*state, reference);
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    ensmap_field *field = NULL;
    double value = 0;
    OK(ensmap_field_create(map, 1, 3, cases[k], &field));
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &element, 2, cases[k] + 3, 1, &value, 0,
                             NULL, 0, NULL));
    NEAR(value, cases[k][5], 1e-14);
    ensmap_field_destroy(field);
  }
  ensmap_map_destroy(map);
}

static void program_2_finds_x_y_and_their_complement_even_outside(void **state) {
  const double at[][2] = {{1, 0},         {0, 1},       {0, 0},          {0.5, 0},
                          {0, 0.2},       {0.25, 0.75}, {-0.5, 1.0 / 3}, {1.0 / 3, 1.0 / 3},
                          {0.5, 1.0 / 3}, {1, 1.0 / 3}};
  const double slopes[] = {-1, 1, 0, /**/ -1, 0, 1};
  ensmap_basis *basis = named(*state, "linear-Lagrange", ENSMAP_SHAPE_TRIANGLE);
  for (int64_t k = 0; k < COUNT(at); ++k) {
    double values[3], derivatives[6];
    OK(ensmap_basis_tabulate(basis, 2, at[k], 3, values, 6, derivatives, 0, NULL));
    NEAR(values[1], at[k][0], 1e-15);
    NEAR(values[2], at[k][1], 1e-15);
    NEAR(values[0] + values[1] + values[2], 1, 1e-15);
    for (int j = 0; j < 6; ++j) NEAR(derivatives[j], slopes[j], 1e-15);
  }
  ensmap_basis_destroy(basis);
}

/* The function of vertex u, from the equation of the line through the other two. */
static double by_formula(const double *p, const double *u, const double *v, const double *w) {
  return ((p[0] - w[0]) * (v[1] - w[1]) - (v[0] - w[0]) * (p[1] - w[1])) /
         ((u[0] - w[0]) * (v[1] - w[1]) - (v[0] - w[0]) * (u[1] - w[1]));
}

static double determinant(const double *u, const double *v, const double *w) {
  return u[0] * (v[1] - w[1]) - v[0] * (u[1] - w[1]) + w[0] * (u[1] - v[1]);
}

/* The functions of c, a and b at a point have the values that the formula and the determinants give. */
static void check_values(const double *p, const double values[3]) {
  const double area = determinant(a, b, c);
  NEAR(values[0], by_formula(p, c, a, b), 1e-14);
  NEAR(values[1], by_formula(p, a, b, c), 1e-14);
  NEAR(values[2], by_formula(p, b, c, a), 1e-14);
  NEAR(values[0], determinant(a, b, p) / area, 1e-14);
  NEAR(values[1], determinant(p, b, c) / area, 1e-14);
  NEAR(values[2], determinant(a, p, c) / area, 1e-14);
  NEAR(values[0] + values[1] + values[2], 1, 1e-14);
}

static void program_3_by_nodal_basis_agrees_with_formula_and_determinant(void **state) {
  const double vertices[] = {c[0], c[1], a[0], a[1], b[0], b[1]};
  ensmap_basis *linear = named(*state, "linear-monomial", ENSMAP_SHAPE_TRIANGLE);
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create_nodal(linear, 6, vertices, 0, NULL, &basis));
  for (int64_t k = 0; k < COUNT(points); ++k) {
    double values[3], derivatives[2][3];
    OK(ensmap_basis_tabulate(basis, 2, points[k], 3, values, 6, &derivatives[0][0], 0, NULL));
    check_values(points[k], values);
    for (int j = 0; j < 6; ++j) NEAR(derivatives[j % 2][j / 2], gradients[j / 2][j % 2], 1e-15);
  }
  ensmap_basis_destroy(basis);
  ensmap_basis_destroy(linear);
}

static void program_3_by_mapping_agrees_with_formula_and_determinant(void **state) {
  ensmap_basis *basis = named(*state, "linear-Lagrange", ENSMAP_SHAPE_TRIANGLE);
  const double known[][4] = {
      {4, 64.0 / 75, 4.0 / 25, -1.0 / 75}, {8, 1.0 / 6, 1.0 / 2, 1.0 / 3}, {9, -1.0 / 3, 1, 1.0 / 3}};
  double values[COUNT(points)][3];
  for (int64_t k = 0; k < COUNT(points); ++k) {
    /* The map has the columns a - c = (4, -1) and b - c = (3, 3). */
    const double x = points[k][0] - c[0], y = points[k][1] - c[1];
    const double local[2] = {(3 * x - 3 * y) / 15, (x + 4 * y) / 15};
    OK(ensmap_basis_tabulate(basis, 2, local, 3, values[k], 0, NULL, 0, NULL));
    check_values(points[k], values[k]);
  }
  for (int j = 0; j < 9; ++j) NEAR(values[(int)known[j / 3][0]][j % 3], known[j / 3][1 + j % 3], 1e-15);
  ensmap_basis_destroy(basis);
}

static void program_3_on_a_mesh_finds_the_points_inside_and_no_others(void **state) {
  const double vertices[] = {c[0], c[1], a[0], a[1], b[0], b[1]};
  const double identity[] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
  ensmap_map *map = triangle_map(*state, vertices);
  ensmap_field *field = NULL;
  OK(ensmap_field_create(map, 3, 9, identity, &field));
  for (int64_t k = 0; k < COUNT(points); ++k) {
    double values[3], derivatives[3][2];
    int64_t outside = -1;
    OK(ensmap_field_evaluate_at(field, 0, 2, points[k], 3, values, 6, &derivatives[0][0], 0, NULL, 0, NULL,
                                &outside));
    assert_int_equal(outside, k == 4 || k == 6 || k == 9);
    if (outside) continue;
    check_values(points[k], values);
    for (int j = 0; j < 6; ++j) NEAR(derivatives[j / 2][j % 2], gradients[j / 2][j % 2], 1e-14);
  }
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
}

int main(void) {
  const struct CMUnitTest tests[] = {IN_CONTEXT(program_1_interpolates_in_the_reference_triangle),
                                     IN_CONTEXT(program_2_finds_x_y_and_their_complement_even_outside),
                                     IN_CONTEXT(program_3_by_nodal_basis_agrees_with_formula_and_determinant),
                                     IN_CONTEXT(program_3_by_mapping_agrees_with_formula_and_determinant),
                                     IN_CONTEXT(program_3_on_a_mesh_finds_the_points_inside_and_no_others)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

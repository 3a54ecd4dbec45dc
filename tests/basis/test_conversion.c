/* Conversion of bases, maps and fields; dual and nodal bases; the properties of a basis. */
#include "fixture.h"

#define L2 ENSMAP_INNER_PRODUCT_L2
#define MONOMIAL ENSMAP_INNER_PRODUCT_MONOMIAL

static void the_projection_of_a_square_depends_on_the_inner_product(void **state) {
  /* The nearest line to x² is x - 1/6, which misses it by 1/√180 where its own norm is 1/√5. */
  const double by_integral[] = {1, 0, -1.0 / 6, /**/ 0, 1, 1}, by_coefficients[] = {1, 0, 0, /**/ 0, 1, 0};
  double matrix[36];
  NEAR(convert(*state, "monomial-3", "monomial-2", ENSMAP_SHAPE_LINE, L2, 36, matrix), 1.0 / 6, 1e-14);
  for (int k = 0; k < 6; ++k) NEAR(matrix[k], by_integral[k], 1e-15);
  NEAR(convert(*state, "monomial-3", "monomial-2", ENSMAP_SHAPE_LINE, MONOMIAL, 36, matrix), 1, 1e-15);
  for (int k = 0; k < 6; ++k) NEAR(matrix[k], by_coefficients[k], 1e-15);
  /* x² y² keeps 35/36 of its squared norm along each axis, whether or not the target is a product. */
  NEAR(convert(*state, "monomial-3", "monomial-2", ENSMAP_SHAPE_QUADRILATERAL, L2, 36, matrix),
       sqrt(71.0) / 36, 1e-14);
  NEAR(convert(*state, "monomial-3", "Gmsh-Lagrange-2", ENSMAP_SHAPE_QUADRILATERAL, L2, 36, matrix),
       sqrt(71.0) / 36, 1e-14);
  NEAR(matrix[8], 1.0 / 36, 1e-15);
}

static void an_exact_conversion_keeps_the_functions_in_any_dimension(void **state) {
  const struct {
    const char *from, *to;
    ensmap_shape from_shape, to_shape;
  } cases[] = {{"Hermite-triangle", "Lagrange-5", ENSMAP_SHAPE_TRIANGLE, ENSMAP_SHAPE_TRIANGLE},
               {"Bezier-4", "hierarchical-4", ENSMAP_SHAPE_TETRAHEDRON, ENSMAP_SHAPE_TETRAHEDRON},
               {"Hermite-serendipity", "serendipity-4", ENSMAP_SHAPE_HEXAHEDRON, ENSMAP_SHAPE_HEXAHEDRON},
               {"Lagrange-2, Timmer", "VTK-Lagrange-4", ENSMAP_SHAPE_WEDGE, ENSMAP_SHAPE_WEDGE},
               {"Lagrange-6", "serendipity-6", ENSMAP_SHAPE_TETRAHEDRON, ENSMAP_SHAPE_WEDGE},
               {"Lagrange-7", "serendipity-7", ENSMAP_SHAPE_TETRAHEDRON, ENSMAP_SHAPE_HEXAHEDRON},
               {"Legendre-13", "Lobatto-Lagrange-13", ENSMAP_SHAPE_LINE, ENSMAP_SHAPE_LINE}};
  static double matrix[128 * 128];
  const double point[] = {0.21, 0.34, 0.17};
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    ensmap_basis *from = named(*state, cases[k].from, cases[k].from_shape);
    ensmap_basis *to = named(*state, cases[k].to, cases[k].to_shape);
    int64_t dimension = 0, columns = 0;
    const int64_t rows = function_count(to);
    double old_values[128], new_values[128], error = -1;
    OK(ensmap_basis_get_sizes(from, NULL, &dimension, &columns, NULL, NULL));
    OK(ensmap_basis_get_conversion(from, to, L2, rows * columns, matrix, &error));
    NEAR(error, 0, 0);
    OK(ensmap_basis_tabulate(from, dimension, point, columns, old_values, 0, NULL, 0, NULL));
    OK(ensmap_basis_tabulate(to, dimension, point, rows, new_values, 0, NULL, 0, NULL));
    for (int64_t j = 0; j < columns; ++j) {
      double sum = 0;
      for (int64_t i = 0; i < rows; ++i) sum += new_values[i] * matrix[i * columns + j];
      NEAR(sum, old_values[j], 1e-12);
    }
    ensmap_basis_destroy(from);
    ensmap_basis_destroy(to);
  }
}

static void the_dual_of_barycentric_coordinates_is_known(void **state) {
  /* On a triangle it is 24 λ - 6. */
  const double expected[] = {18, -24, -24, /**/ -6, 24, 0, /**/ -6, 0, 24};
  ensmap_basis *basis = named(*state, "Lagrange-2", ENSMAP_SHAPE_TRIANGLE), *dual = NULL;
  double table[9];
  OK(ensmap_basis_create_dual(basis, L2, &dual));
  OK(ensmap_basis_get_table(dual, 0, NULL, 9, table));
  for (int k = 0; k < 9; ++k) NEAR(table[k], expected[k], 1e-13);
  REFUSED(ensmap_basis_create_dual(basis, 2, &dual), ENSMAP_ERROR_VALUE, "inner product");
  ensmap_basis *line = named(*state, "Lagrange-3", ENSMAP_SHAPE_LINE);
  REFUSED(ensmap_basis_get_conversion(basis, line, L2, 9, table, NULL), ENSMAP_ERROR_VALUE, "same dimension");
  REFUSED(ensmap_basis_get_conversion(basis, dual, L2, 8, table, NULL), ENSMAP_ERROR_SIZE, "matrix");
  ensmap_basis_destroy(line);
  ensmap_basis_destroy(dual);
  ensmap_basis_destroy(basis);
}

static void the_callers_nodes_give_lagrange_and_hermite_functions(void **state) {
  const double nodes[] = {0, 0.25, 1}, thirds[] = {3, -15, 12, /**/ 0, 16, -16, /**/ 0, -1, 4};
  const double ends[] = {0, 0, 1, 1}, hermite[] = {1, 0, -3, 2, 0, 1, -2, 1, 0, 0, 3, -2, 0, 0, -1, 1};
  const int64_t orders[] = {0, 1, 0, 1};
  ensmap_basis *quadratics = named(*state, "monomial-3", ENSMAP_SHAPE_LINE);
  ensmap_basis *cubics = named(*state, "Legendre-4", ENSMAP_SHAPE_LINE);
  ensmap_basis *nodal = NULL;
  OK(ensmap_basis_create_nodal(quadratics, 3, nodes, 0, NULL, &nodal));
  OK(ensmap_context_name_basis(*state, "graded", nodal));
  check_table(nodal, 9, thirds, 3);
  check_table(named(*state, "graded", ENSMAP_SHAPE_LINE), 9, thirds, 3);
  OK(ensmap_basis_create_nodal(cubics, 4, ends, 4, orders, &nodal));
  check_table(nodal, 16, hermite, 1);
  REFUSED(ensmap_basis_create_nodal(quadratics, 3, ends, 0, NULL, &nodal), ENSMAP_ERROR_VALUE,
          "node 1 follows");
  const double far[] = {0, 1, 1e300};
  REFUSED(ensmap_basis_create_nodal(quadratics, 3, far, 0, NULL, &nodal), ENSMAP_ERROR_LIMIT, "entry 2");
  REFUSED(ensmap_basis_create_nodal(cubics, 3, nodes, 0, NULL, &nodal), ENSMAP_ERROR_SIZE, "local");
  ensmap_basis_destroy(quadratics);
  ensmap_basis_destroy(cubics);
}

static void sums_and_conditions_are_those_of_the_mathematics(void **state) {
  /* The mass matrix of Legendre's is diagonal, with 1 / (2 k + 1). That of Bernstein's degree n has the
   * condition number C(2 n + 1, n), and that of a triangle's linear functions 4. */
  const struct {
    const char *use;
    ensmap_shape shape;
    int64_t unity;
    double squared;
  } cases[] = {{"Legendre-13", ENSMAP_SHAPE_LINE, 0, 25},
               {"Bezier-13", ENSMAP_SHAPE_LINE, 1, 5200300},
               {"Bezier-4", ENSMAP_SHAPE_HEXAHEDRON, 1, 35 * 35 * 35},
               {"Gmsh-Lagrange-2", ENSMAP_SHAPE_WEDGE, 1, 4 * 3}};
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    ensmap_basis *basis = named(*state, cases[k].use, cases[k].shape);
    int64_t unity = -1;
    double condition = 0;
    OK(ensmap_basis_get_properties(basis, &unity, &condition));
    assert_int_equal(unity, cases[k].unity);
    NEAR(condition * condition / cases[k].squared, 1, 1e-11);
    ensmap_basis_destroy(basis);
  }
}

/* A map on a grid with this many cells along each axis, whose first element may have a basis of its own. */
static ensmap_map *grid_map(const ensmap_context *context, int64_t dimension, int64_t cells, const char *use,
                            const char *first, int64_t components, double boundary) {
  const int64_t counts[] = {cells, cells, cells}, element = 0;
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_constraints *constraints = NULL;
  ensmap_map *map = NULL;
  OK(ensmap_mesh_create_grid(context, dimension, counts, NULL, NULL, &mesh));
  OK(ensmap_space_create(mesh, use, components, &space));
  OK(ensmap_space_set_bases(space, first, 1, &element));
  OK(ensmap_constraints_create(space, &constraints));
  if (boundary != 0)
    OK(ensmap_constraints_add_boundary_value(constraints, NULL, NULL, 0, NULL, 0, boundary, NULL));
  OK(ensmap_map_create(space, constraints, &map));
  ensmap_constraints_destroy(constraints);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
  return map;
}

static void bezier_extraction_of_a_uniform_cubic_spline_has_the_known_operator(void **state) {
  const double sixths[] = {1, 4, 1, 0, /**/ 0, 4, 2, 0, /**/ 0, 2, 4, 0, /**/ 0, 1, 4, 1};
  ensmap_map *map = grid_map(*state, 1, 1, "cubic-B-spline", "cubic-B-spline", 1, 0), *bezier = NULL;
  double error = -1;
  OK(ensmap_map_convert(map, "Bezier", L2, &bezier, &error));
  NEAR(error, 0, 0);
  for (int j = 0; j < 4; ++j) {
    double ensemble[4] = {0}, control[4], converted[4];
    ensemble[j] = 1;
    OK(ensmap_map_apply(map, 4, ensemble, 4, control));
    OK(ensmap_map_apply(bezier, 4, ensemble, 4, converted));
    for (int i = 0; i < 4; ++i) {
      double sum = 0;
      for (int k = 0; k < 4; ++k) sum += sixths[4 * i + k] * control[k] / 6;
      NEAR(converted[i], sum, 1e-14);
    }
  }
  REFUSED(ensmap_map_convert(map, "Bezeir", L2, &bezier, NULL), ENSMAP_ERROR_NAME, "Bezier");
  ensmap_map_destroy(bezier);
  ensmap_map_destroy(map);
}

static ensmap_field *random_field(const ensmap_map *map) {
  static double ensemble[1000];
  uint64_t seed = 5;
  int64_t count = 0;
  ensmap_field *field = NULL;
  OK(ensmap_map_get_sizes(map, NULL, &count, NULL));
  assert_true(count <= COUNT(ensemble));
  for (int64_t k = 0; k < count; ++k) ensemble[k] = uniform(&seed);
  OK(ensmap_field_create(map, 1, count, ensemble, &field));
  return field;
}

static void a_converted_field_has_the_same_values_with_mixed_degrees_and_a_constant_term(void **state) {
  const char *targets[] = {"monomial", "Bezier", "Hermite", "Gmsh-Lagrange", "Legendre-5"};
  const int64_t functions[] = {6 + 8 * 16, 6 + 8 * 16, 8 + 8 * 16, 9 + 8 * 16, 9 * 25};
  ensmap_map *map = grid_map(*state, 2, 3, "cubic-Lagrange", "Bezier-2, Lagrange-3", 2, 1.5);
  ensmap_field *field = random_field(map);
  for (int64_t k = 0; k < COUNT(targets); ++k) {
    ensmap_field *converted = NULL;
    ensmap_map *its_map = NULL;
    int64_t rows = 0;
    double error = -1;
    OK(ensmap_field_convert(field, targets[k], L2, &converted, &error));
    NEAR(error, 0, 0);
    OK(ensmap_field_get_map(converted, &its_map));
    OK(ensmap_map_get_sizes(its_map, &rows, NULL, NULL));
    assert_int_equal(rows, 2 * functions[k]);
    for (int64_t element = 0; element < 9; ++element) {
      const double local[] = {0.3, 0.9};
      double before[2], after[2];
      OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, &element, 2, local, 2, before, 0, NULL,
                               0, NULL));
      OK(ensmap_field_evaluate(converted, ENSMAP_COORDINATES_ELEMENT, 1, &element, 2, local, 2, after, 0,
                               NULL, 0, NULL));
      NEAR(after[0], before[0], 1e-12);
      NEAR(after[1], before[1], 1e-12);
    }
    ensmap_map_destroy(its_map);
    ensmap_field_destroy(converted);
  }
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
}

static void a_projected_field_keeps_its_integral_and_carries_a_warning(void **state) {
  ensmap_map *map = grid_map(*state, 3, 2, "Lagrange-3", "Lagrange-3", 1, 0), *projected_map = NULL;
  ensmap_field *field = random_field(map), *projected = NULL;
  double error = 0, before = 0, after = 0;
  char warnings[400];
  OK(ensmap_field_convert(field, "Lagrange-2", L2, &projected, &error));
  assert_true(error > 0.1 && error < 1);
  OK(ensmap_field_integrate(field, NULL, 0, 1, &before));
  OK(ensmap_field_integrate(projected, NULL, 0, 1, &after));
  NEAR(after, before, 1e-14);
  OK(ensmap_field_get_map(projected, &projected_map));
  OK(ensmap_map_get_warnings(projected_map, sizeof warnings, warnings, NULL));
  assert_non_null(strstr(warnings, "need not be continuous"));
  ensmap_map_destroy(projected_map);
  ensmap_field_destroy(projected);
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      IN_CONTEXT(the_projection_of_a_square_depends_on_the_inner_product),
      IN_CONTEXT(an_exact_conversion_keeps_the_functions_in_any_dimension),
      IN_CONTEXT(the_dual_of_barycentric_coordinates_is_known),
      IN_CONTEXT(the_callers_nodes_give_lagrange_and_hermite_functions),
      IN_CONTEXT(sums_and_conditions_are_those_of_the_mathematics),
      IN_CONTEXT(bezier_extraction_of_a_uniform_cubic_spline_has_the_known_operator),
      IN_CONTEXT(a_converted_field_has_the_same_values_with_mixed_degrees_and_a_constant_term),
      IN_CONTEXT(a_projected_field_keeps_its_integral_and_carries_a_warning)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

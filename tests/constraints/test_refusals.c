/* Bad equations get a status and a message that names the item, and change nothing. */
#include <math.h>

#include "fixture.h"

static const int64_t first[] = {1, 1};
static const double centre[] = {0.5, 0.5, 0.5, 0.5};

static void assert_empty(const Model *m) {
  int64_t counts[3];
  OK(ensmap_constraints_get_sizes(m->set, counts, counts + 1, counts + 2));
  assert_int_equal(counts[0] + counts[1] + counts[2], 0);
}

static ensmap_status two_terms(Model *m, const int64_t *equations, const int64_t *elements,
                               const int64_t *components, const double *weights) {
  return ensmap_constraints_add_local_terms(m->set, PARAMETER, 2, equations, elements, components, weights, 4,
                                            centre, 0, NULL, GLOBAL);
}

static ensmap_status one_term(Model *m, int64_t n_at, const double *at, int64_t n_orders,
                              const int64_t *orders, ensmap_coordinates with_respect) {
  return ensmap_constraints_add_local_terms(m->set, CONSTRAINT, 1, NULL, first, NULL, NULL, n_at, at,
                                            n_orders, orders, with_respect);
}

static void bad_terms_are_refused_whole(void **state) {
  Model *m = *state;
  use_grid(m, 2, 2, "Lagrange-2", 2);
  REFUSED(two_terms(m, NULL, (int64_t[]){1, 5}, NULL, NULL), ENSMAP_ERROR_INDEX, "no element 5");
  REFUSED(two_terms(m, (int64_t[]){1, 0}, first, NULL, NULL), ENSMAP_ERROR_INDEX, "no parameter 0");
  REFUSED(two_terms(m, NULL, first, (int64_t[]){1, 3}, NULL), ENSMAP_ERROR_INDEX, "no component 3");
  REFUSED(two_terms(m, NULL, first, NULL, (double[]){1, NAN}), ENSMAP_ERROR_VALUE,
          "entry 2 of weights is NaN");
  REFUSED(two_terms(m, NULL, NULL, NULL, NULL), ENSMAP_ERROR_NULL, "elements");
  REFUSED(one_term(m, 1, centre, 0, NULL, GLOBAL), ENSMAP_ERROR_SIZE, "local has length 1");
  REFUSED(one_term(m, 2, (double[]){0, INFINITY}, 0, NULL, GLOBAL), ENSMAP_ERROR_VALUE, "entry 2 of local");
  REFUSED(one_term(m, 2, centre, 1, first, GLOBAL), ENSMAP_ERROR_SIZE, "derivatives has length 1");
  REFUSED(one_term(m, 2, centre, 2, (int64_t[]){0, -1}, GLOBAL), ENSMAP_ERROR_VALUE,
          "entry 2 of derivatives is -1");
  REFUSED(one_term(m, 2, centre, 0, NULL, ENSMAP_COORDINATES_ARC_LENGTH), ENSMAP_ERROR_VALUE,
          "coordinates is 2");
  REFUSED(ensmap_constraints_add_element_terms(m->set, PARAMETER, 1, NULL, first, NULL, NULL, (int64_t[]){5}),
          ENSMAP_ERROR_INDEX, "in element 1 there is no function 5");
  REFUSED(ensmap_constraints_add_element_terms(m->set, 2, 1, NULL, first, NULL, NULL, first),
          ENSMAP_ERROR_VALUE, "role is 2");
  REFUSED(ensmap_constraints_add_element_terms(m->set, PARAMETER, -1, NULL, first, NULL, NULL, first),
          ENSMAP_ERROR_SIZE, "n_terms");
  REFUSED(ensmap_constraints_add_position_terms(m->set, PARAMETER, 1, NULL, NULL, NULL, 2,
                                                (double[]){1.5, 0.25}, 0, NULL, GLOBAL),
          ENSMAP_ERROR_GEOMETRY, "(1.5, 0.25) is outside the mesh, 0.5 from element 2");
  assert_empty(m);
}

static void bad_names_constants_and_options_are_refused(void **state) {
  Model *m = *state;
  use_grid(m, 2, 2, "Lagrange-2", 1);
  OK(one_term(m, 2, centre, 0, NULL, GLOBAL));
  REFUSED(ensmap_constraints_set_constants(m->set, 1, 2, centre), ENSMAP_ERROR_INDEX, "no constraint 2");
  REFUSED(ensmap_constraints_set_constants(m->set, 1, 1, (double[]){NAN}), ENSMAP_ERROR_VALUE, "NaN");
  REFUSED(ensmap_constraints_set_name(m->set, PARAMETER, 1, "a"), ENSMAP_ERROR_INDEX, "no parameter 1");
  REFUSED(ensmap_constraints_set_name(m->set, CONSTRAINT, 1, NULL), ENSMAP_ERROR_NULL, "name");
  REFUSED(ensmap_constraints_set_solve(m->set, 5, 0, 0, 0), ENSMAP_ERROR_VALUE, "method is 5");
  REFUSED(ensmap_constraints_set_solve(m->set, 0, 3, 0, 0), ENSMAP_ERROR_VALUE, "underdetermined is 3");
  REFUSED(ensmap_constraints_set_solve(m->set, 0, 0, -1, 0), ENSMAP_ERROR_VALUE, "inconsistent is -1");
  REFUSED(ensmap_constraints_set_solve(m->set, 0, 0, 0, NAN), ENSMAP_ERROR_VALUE, "tolerance");
  REFUSED(ensmap_constraints_get_sizes(NULL, NULL, NULL, NULL), ENSMAP_ERROR_NULL, "constraints is NULL");
  REFUSED(ensmap_map_create(m->space, m->set, NULL), ENSMAP_ERROR_NULL, "map");
}

static void constraints_belong_to_their_space(void **state) {
  Model *m = *state;
  use_grid(m, 2, 2, "Lagrange-2", 1);
  ensmap_space_destroy(m->space);
  OK(ensmap_space_create(m->mesh, "Lagrange-3", 1, &m->space));
  REFUSED(generate(m), ENSMAP_ERROR_VALUE, "another space");
}

static void a_gap_in_the_numbers_is_named(void **state) {
  Model *m = *state;
  use_grid(m, 2, 2, "Lagrange-2", 1);
  OK(two_terms(m, (int64_t[]){1, 2000000000}, first, NULL, NULL));
  REFUSED(generate(m), ENSMAP_ERROR_STATE, "parameter 2 has no terms");
}

static void a_flat_element_has_no_global_derivative(void **state) {
  Model *m = *state;
  OK(ensmap_mesh_create(m->context, 2, 3, (double[]){0, 0, 0.1, 0.3, 0.7, 2.1}, &m->mesh));
  OK(ensmap_mesh_add_elements(m->mesh, ENSMAP_SHAPE_TRIANGLE, 3, (int64_t[]){1, 2, 3}));
  use_basis(m, "Lagrange-3", 1);
  OK(one_term(m, 2, centre, 2, first, ENSMAP_COORDINATES_ELEMENT));
  OK(generate(m));
  OK(one_term(m, 2, centre, 2, first, GLOBAL));
  REFUSED(generate(m), ENSMAP_ERROR_GEOMETRY, "constraint 2: element 1 is flat");
}

static void a_mesh_without_coordinates_takes_only_what_needs_none(void **state) {
  Model *m = *state;
  OK(ensmap_mesh_create(m->context, 0, 4, NULL, &m->mesh));
  OK(ensmap_mesh_add_elements(m->mesh, ENSMAP_SHAPE_QUADRILATERAL, 4, (int64_t[]){1, 2, 3, 4}));
  use_basis(m, "Lagrange-5", 1);
  OK(ensmap_constraints_add_boundary_value(m->set, NULL, NULL, 0, NULL, 1, 2, NULL));
  OK(generate(m));
  NEAR(figure(m, "ensemble_parameters"), 1, 0);
  REFUSED(ensmap_constraints_get_boundary_points(m->set, 1, 0, NULL, NULL, NULL), ENSMAP_ERROR_STATE,
          "needs coordinates");
  OK(one_term(m, 2, centre, 2, first, GLOBAL));
  REFUSED(generate(m), ENSMAP_ERROR_STATE, "needs coordinates");
}

static void the_dense_method_refuses_a_large_system(void **state) {
  Model *m = *state;
  enum { n = 2100 };
  static double positions[n + 1];
  for (int k = 0; k <= n; ++k) positions[k] = (double)k / n;
  use_grid(m, 1, n, "Lagrange-2", 1);
  OK(ensmap_constraints_add_position_terms(m->set, PARAMETER, n + 1, NULL, NULL, NULL, n + 1, positions, 0,
                                           NULL, GLOBAL));
  OK(ensmap_constraints_set_solve(m->set, ENSMAP_METHOD_SVD, 0, 0, 0));
  REFUSED(generate(m), ENSMAP_ERROR_METHOD, "2101 by 2101. Use \"auto\"");
}

static void bad_boundary_conditions_are_refused(void **state) {
  Model *m = *state;
  use_grid(m, 2, 2, "Lagrange-2", 1);
  REFUSED(ensmap_constraints_add_boundary_value(m->set, NULL, "xmn", 0, NULL, 0, 0, NULL), ENSMAP_ERROR_NAME,
          "xmin");
  REFUSED(ensmap_constraints_add_boundary_value(m->set, NULL, NULL, 0, NULL, 3, 0, NULL), ENSMAP_ERROR_VALUE,
          "0, 1 or 2");
  REFUSED(ensmap_constraints_add_boundary_value(m->set, NULL, NULL, 0, NULL, 0, NAN, NULL),
          ENSMAP_ERROR_VALUE, "finite");
  REFUSED(ensmap_constraints_add_boundary_value(m->set, NULL, NULL, 2, first, 0, 0, NULL), ENSMAP_ERROR_VALUE,
          "component 1 is listed twice");
  REFUSED(ensmap_constraints_add_boundary_derivative(m->set, NULL, NULL, 1, (int64_t[]){2}, 0, NULL),
          ENSMAP_ERROR_INDEX, "no component 2");
  REFUSED(ensmap_constraints_add_boundary_combination(m->set, NULL, NULL, 2, centre, 0, NULL),
          ENSMAP_ERROR_SIZE, "weights");
  REFUSED(ensmap_constraints_add_boundary_combination(m->set, NULL, NULL, 1, (double[]){0}, 0, NULL),
          ENSMAP_ERROR_VALUE, "all 0");
  REFUSED(ensmap_constraints_add_sliding_wall(m->set, NULL, NULL, 40), ENSMAP_ERROR_VALUE,
          "vector of 2 components");
  assert_empty(m);
}

static int32_t failing(void *data, int64_t n, int64_t dimension, const double *points, int64_t width,
                       double *values) {
  for (int64_t k = 0; k < n * width; ++k) values[k] = 1 / points[k / width * dimension];
  return data != NULL;
}

static void bad_boundary_data_are_refused(void **state) {
  Model *m = *state;
  use_grid(m, 2, 2, "Lagrange-2", 2);
  double room[8] = {0, NAN};
  OK(ensmap_constraints_add_boundary_value(m->set, NULL, "xmin", 0, NULL, 0, 0, NULL));
  REFUSED(ensmap_constraints_add_sliding_wall(m->set, NULL, NULL, 90), ENSMAP_ERROR_VALUE,
          "corner angle is 90");
  OK(ensmap_constraints_add_sliding_wall(m->set, NULL, NULL, 40));
  REFUSED(ensmap_constraints_get_boundary_points(m->set, 1, 7, room, NULL, NULL), ENSMAP_ERROR_SIZE,
          "capacity of 8");
  REFUSED(ensmap_constraints_set_boundary_values(m->set, 1, 4, room), ENSMAP_ERROR_SIZE,
          "must have length 8");
  REFUSED(ensmap_constraints_set_boundary_values(m->set, 1, 8, room), ENSMAP_ERROR_VALUE,
          "entry 2 of values");
  REFUSED(ensmap_constraints_set_boundary_values(m->set, 2, 8, room), ENSMAP_ERROR_STATE, "takes no data");
  REFUSED(ensmap_constraints_set_boundary_values(m->set, 3, 8, room), ENSMAP_ERROR_INDEX,
          "no boundary condition 3");
  REFUSED(ensmap_constraints_set_boundary_function(m->set, 1, NULL, NULL), ENSMAP_ERROR_NULL, "function");
  REFUSED(ensmap_constraints_set_boundary_function(m->set, 1, failing, m), ENSMAP_ERROR_CALLBACK, "failure");
  REFUSED(ensmap_constraints_set_boundary_function(m->set, 1, failing, NULL), ENSMAP_ERROR_VALUE,
          "at (0, 0)");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(bad_terms_are_refused_whole),
      TEST(bad_names_constants_and_options_are_refused),
      TEST(constraints_belong_to_their_space),
      TEST(a_gap_in_the_numbers_is_named),
      TEST(a_flat_element_has_no_global_derivative),
      TEST(a_mesh_without_coordinates_takes_only_what_needs_none),
      TEST(the_dense_method_refuses_a_large_system),
      TEST(bad_boundary_conditions_are_refused),
      TEST(bad_boundary_data_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Boundary conditions beside each other and beside the user's other equations. */
#include "fixture.h"

static void hold(Model *m, const char *name, const char *group, double value) {
  OK(ensmap_constraints_add_boundary_value(m->set, name, group, 0, NULL, 0, value, NULL));
}

static void assert_offset(const Model *m, int64_t count, const double *expected) {
  double offset[8];
  OK(ensmap_map_get_offset(m->map, count, offset));
  for (int64_t k = 0; k < count; ++k) NEAR(offset[k], expected[k], 1e-14);
}

static void constants_that_differ_at_a_corner_are_both_named_or_averaged(void **state) {
  Model *m = *state;
  use_grid(m, 2, 1, "Lagrange-2", 1);
  hold(m, "wall", "xmin", 0);
  hold(m, "lid", "ymax", 3);
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT,
          "boundary condition 1 \"wall\" on \"xmin\" and boundary condition 2 \"lid\" on \"ymax\" conflict");
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT, "by 3 in element 1");
  OK(ensmap_constraints_set_solve(m->set, 0, 0, ENSMAP_INCONSISTENT_LEAST_SQUARES, 0));
  OK(generate(m));
  assert_offset(m, 4, (double[]){0, 0, 1.5, 3});
  assert_warning(m, "\"lid\" on \"ymax\" is missed in element 1");
}

static void a_parameter_or_constraint_on_a_held_face_is_traced_to_the_condition(void **state) {
  Model *m = *state;
  use_grid(m, 1, 2, "Lagrange-2", 1);
  hold(m, NULL, "xmax", 2);
  OK(ensmap_constraints_add_position_terms(m->set, CONSTRAINT, 1, NULL, NULL, NULL, 1, (double[]){1}, 0, NULL,
                                           GLOBAL));
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT,
          "constraint 1 and boundary condition 1 on \"xmax\" conflict");
  OK(ensmap_constraints_set_constants(m->set, 1, 1, (double[]){2}));
  OK(ensmap_constraints_add_position_terms(m->set, PARAMETER, 2, NULL, NULL, NULL, 2, (double[]){0, 0.75}, 0,
                                           NULL, GLOBAL));
  OK(generate(m));
  assert_offset(m, 4, (double[]){0, -2, -2, 2});
  OK(ensmap_constraints_add_position_terms(m->set, PARAMETER, 1, NULL, NULL, NULL, 1, (double[]){1}, 0, NULL,
                                           GLOBAL));
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT, "must satisfy U3 = 2");
}

static int32_t plane(void *data, int64_t n, int64_t dimension, const double *points, int64_t width,
                     double *values) {
  for (int64_t k = 0; k < n; ++k)
    values[k * width] = *(double *)data + points[k * dimension] + 2 * points[k * dimension + 1];
  return 0;
}

static void a_function_gives_the_data_of_one_component(void **state) {
  Model *m = *state;
  use_grid(m, 2, 1, "Lagrange-2", 2);
  int64_t condition = 0;
  double height = 5;
  OK(ensmap_constraints_add_boundary_value(m->set, NULL, "all", 1, (int64_t[]){2}, 0, 0, &condition));
  OK(ensmap_constraints_set_boundary_function(m->set, condition, plane, &height));
  OK(generate(m));
  NEAR(figure(m, "ensemble_parameters"), 4, 0);
  assert_offset(m, 8, (double[]){0, 5, 0, 6, 0, 7, 0, 8});
}

static void the_normal_points_outwards_at_both_ends(void **state) {
  Model *m = *state;
  use_grid(m, 1, 1, "monomial-3", 1);
  hold(m, NULL, "xmin", 0);
  OK(ensmap_constraints_add_boundary_derivative(m->set, NULL, NULL, 0, NULL, 1, NULL));
  OK(generate(m));
  assert_offset(m, 3, (double[]){0, -1, 1});
}

static void a_group_of_elements_means_their_outer_faces(void **state) {
  Model *m = *state;
  OK(ensmap_mesh_create_grid(m->context, 2, (int64_t[]){3, 3}, NULL, NULL, &m->mesh));
  OK(ensmap_mesh_add_element_group(m->mesh, "corner", 1, (int64_t[]){1}));
  OK(ensmap_mesh_add_element_group(m->mesh, "middle", 1, (int64_t[]){5}));
  use_basis(m, "Lagrange-2", 1);
  hold(m, NULL, "corner", 1);
  hold(m, NULL, "middle", 1);
  OK(generate(m));
  NEAR(figure(m, "ensemble_parameters"), 16 - 3, 0);
  assert_warning(m, "on \"middle\" has no faces");
}

static void a_sliding_wall_holds_one_component_on_each_side(void **state) {
  Model *m = *state;
  use_grid(m, 2, 2, "Lagrange-3", 3);
  OK(ensmap_constraints_add_sliding_wall(m->set, NULL, NULL, 40));
  OK(generate(m));
  NEAR(figure(m, "ensemble_parameters"), 3 * 25 - 4 * 5, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(constants_that_differ_at_a_corner_are_both_named_or_averaged),
      TEST(a_parameter_or_constraint_on_a_held_face_is_traced_to_the_condition),
      TEST(a_function_gives_the_data_of_one_component),
      TEST(the_normal_points_outwards_at_both_ends),
      TEST(a_group_of_elements_means_their_outer_faces),
      TEST(a_sliding_wall_holds_one_component_on_each_side),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

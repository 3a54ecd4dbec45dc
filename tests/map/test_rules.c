/* Continuity chosen for each interface or group. */
#include "map/maps.h"

#define GLOBAL ENSMAP_COORDINATES_GLOBAL

/* A 4 x 4 grid, whose elements run along x first. "crack" is the left half of the line y = 1/2. */
static ensmap_space *grouped_grid(const ensmap_context *context, const char *use, int64_t order) {
  const int64_t crack[] = {4, 3, 5, 3}, lower[] = {0, 1, 2, 3, 4, 5, 6, 7};
  ensmap_mesh *mesh = grid_mesh(context, 2, 4);
  OK(ensmap_mesh_add_face_group(mesh, "crack", 4, crack));
  OK(ensmap_mesh_add_element_group(mesh, "lower", 8, lower));
  return space_on(mesh, use, order);
}

static void a_cut_along_faces_opens_up_to_its_tip(void **state) {
  ensmap_space *space = grouped_grid(*state, "quadratic-Lagrange", 0);
  OK(ensmap_space_set_continuity(space, "crack", -1, GLOBAL, 0, 0));
  expect_space(map_of(space), 81 + 4); /* Two vertices and two edges are doubled. */
}

static void a_cut_between_a_pair_leaves_the_others_joined(void **state) {
  const int64_t pair[] = {5, 9};
  ensmap_space *space = grouped_grid(*state, "quadratic-Lagrange", 0);
  OK(ensmap_space_set_continuity_between(space, 2, pair, -1, GLOBAL, 0, 0));
  expect_space(map_of(space), 81 + 1);
}

static void a_group_of_elements_can_be_the_only_continuous_part(void **state) {
  ensmap_space *space = grouped_grid(*state, "linear-Lagrange", -1);
  OK(ensmap_space_set_continuity(space, "lower", 0, GLOBAL, 0, 0));
  expect_space(map_of(space), 15 + 8 * 4);
}

static void a_group_of_elements_can_be_smoother_than_the_rest(void **state) {
  ensmap_space *space = grouped_grid(*state, "cubic-Hermite", 0);
  OK(ensmap_space_set_continuity(space, "lower", 1, GLOBAL, 0, 0));
  expect_space(map_of(space), 10 * 6 + 13 * 6); /* Hermite below, and six more rows of nodes above. */
}

static void a_pair_outranks_a_group_and_a_later_group_an_earlier(void **state) {
  const double knots[] = {0, 1, 2, 3, 4, 5};
  const int64_t all[] = {0, 1, 2, 3, 4}, pair[] = {1, 0};
  ensmap_mesh *mesh = line_mesh(*state, 6, knots);
  OK(ensmap_mesh_add_element_group(mesh, "four", 4, all));
  OK(ensmap_mesh_add_element_group(mesh, "three", 3, all));
  ensmap_space *space = space_on(mesh, "Bezier-4", -1);
  OK(ensmap_space_set_continuity_between(space, 2, pair, 0, GLOBAL, 0, 0));
  OK(ensmap_space_set_continuity(space, "four", 1, GLOBAL, 0, 0));
  OK(ensmap_space_set_continuity(space, "three", 2, GLOBAL, 0, 0));
  expect_space(map_of(space), 20 - 1 - 3 - 2);
}

static void a_group_can_have_its_own_basis(void **state) {
  ensmap_space *space = grouped_grid(*state, "linear-Lagrange", 0);
  OK(ensmap_space_set_group_bases(space, "quadratic-Bezier", "lower"));
  expect_space(map_of(space), 9 * 4 + 5 * 3);
}

static void continuous_constants_are_one_constant(void **state) {
  expect_space(map_of(space_on(grid_mesh(*state, 2, 3), "constant-monomial", 0)), 1);
  expect_space(map_of(space_on(grid_mesh(*state, 2, 3), "constant-monomial", -1)), 9);
}

static void bad_rules_are_refused(void **state) {
  const int64_t apart[] = {0, 15}, missing[] = {0, 1, 2, 16};
  ensmap_space *space = grouped_grid(*state, "linear-Lagrange", 0);
  ensmap_map *map = NULL;
  REFUSED(ensmap_space_set_continuity(space, NULL, 3, GLOBAL, 0, 0), ENSMAP_ERROR_VALUE, "is 3");
  REFUSED(ensmap_space_set_continuity(space, NULL, 1, 7, 0, 0), ENSMAP_ERROR_VALUE, "ENSMAP_COORDINATES");
  REFUSED(ensmap_space_set_continuity(space, NULL, 1, GLOBAL, 2, 0), ENSMAP_ERROR_VALUE,
          "element coordinates");
  REFUSED(ensmap_space_set_continuity(space, NULL, 1, ENSMAP_COORDINATES_ELEMENT, -1, 0), ENSMAP_ERROR_VALUE,
          "bias");
  REFUSED(ensmap_space_set_continuity(space, NULL, 2, ENSMAP_COORDINATES_ELEMENT, 1, NAN), ENSMAP_ERROR_VALUE,
          "tension");
  REFUSED(ensmap_space_set_continuity(space, "crak", 1, GLOBAL, 0, 0), ENSMAP_ERROR_NAME, "crack");
  REFUSED(ensmap_space_set_continuity_between(space, 3, missing, 1, GLOBAL, 0, 0), ENSMAP_ERROR_SIZE, "even");
  REFUSED(ensmap_space_set_continuity_between(space, 4, missing, 1, GLOBAL, 0, 0), ENSMAP_ERROR_INDEX,
          "element 16");
  REFUSED(ensmap_space_set_group_bases(space, "cubic-Lagrange", "crack"), ENSMAP_ERROR_NAME, "holds faces");
  REFUSED(ensmap_space_set_bases(space, "cubic-Lagrange", 4, missing), ENSMAP_ERROR_INDEX, "element 16");
  REFUSED(ensmap_space_set_bases(space, "cubic-Lagrang", 3, missing), ENSMAP_ERROR_NAME, "cubic-Lagrange");
  OK(ensmap_space_finish(space));
  REFUSED(ensmap_space_set_continuity(space, NULL, 1, GLOBAL, 0, 0), ENSMAP_ERROR_STATE, "finished");
  expect_space(map_of(space), 25); /* None of them changed anything. */

  space = grouped_grid(*state, "linear-Lagrange", 0);
  OK(ensmap_space_set_continuity_between(space, 2, apart, 1, GLOBAL, 0, 0));
  REFUSED(ensmap_map_create(space, NULL, &map), ENSMAP_ERROR_VALUE,
          "elements 0 and 15, but they do not meet");
  ensmap_space_destroy(space);

  space = space_on(grid_mesh(*state, 2, 2), NULL, 0);
  OK(ensmap_space_set_bases(space, "linear-Lagrange", 3, missing));
  REFUSED(ensmap_space_finish(space), ENSMAP_ERROR_STATE, "element 3, a quadrilateral, has no basis");
  ensmap_space_destroy(space);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_cut_along_faces_opens_up_to_its_tip),
      cmocka_unit_test(a_cut_between_a_pair_leaves_the_others_joined),
      cmocka_unit_test(a_group_of_elements_can_be_the_only_continuous_part),
      cmocka_unit_test(a_group_of_elements_can_be_smoother_than_the_rest),
      cmocka_unit_test(a_pair_outranks_a_group_and_a_later_group_an_earlier),
      cmocka_unit_test(a_group_can_have_its_own_basis),
      cmocka_unit_test(continuous_constants_are_one_constant),
      cmocka_unit_test(bad_rules_are_refused),
  };
  return cmocka_run_group_tests(tests, create_context, destroy_context);
}

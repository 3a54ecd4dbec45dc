/* Hedley's three elements: his map by every method, and what is said when there is none. */
#include "fixture.h"

static const double by_hand[9][6] = {{1, 0, 0, 0, 0, 0}, {1, 0, 0, 0, 1, 0},   {1, 0, 0, 0, 1, 0},
                                     {1, 0, 0, 0, 2, 0}, {0, 1, 0, 0, 0, -1},  {0, 1, 0, 0, 0, 0},
                                     {0, 1, 0, 0, 0, 0}, {0, -3, 4, -1, 0, 0}, {0, 2, -4, 2, 0, 0}};

static void add(Model *m, ensmap_role role, int64_t element, double at, int64_t order) {
  OK(ensmap_constraints_add_local_terms(m->set, role, 1, NULL, &element, NULL, NULL, 1, &at, 1, &order,
                                        GLOBAL));
}

/* The space, with the first so many of his six parameters. */
static Model *three_elements(void **state, int64_t count) {
  Model *m = *state;
  const double vertices[] = {1, 2, 5, 7};
  const int64_t lines[] = {1, 2, 2, 3, 3, 4};
  OK(ensmap_mesh_create(m->context, 1, 4, vertices, &m->mesh));
  OK(ensmap_mesh_add_elements(m->mesh, ENSMAP_SHAPE_LINE, 6, lines));
  OK(ensmap_space_create(m->mesh, "linear-Lagrange", 1, &m->space));
  OK(ensmap_space_set_bases(m->space, "cubic-Bezier", 1, (int64_t[]){2}));
  OK(ensmap_space_set_bases(m->space, "quadratic-monomial", 1, (int64_t[]){3}));
  OK(ensmap_space_set_continuity_between(m->space, 2, lines, 1, GLOBAL, 0, 0));
  OK(ensmap_constraints_create(m->space, &m->set));
  const int64_t elements[] = {1, 3, 3, 3, 1, 2};
  const double at[] = {0, 0, 0.5, 1, 1, 1};
  const int64_t orders[] = {0, 0, 0, 0, 1, 1};
  OK(ensmap_constraints_add_local_terms(m->set, PARAMETER, count, NULL, elements, NULL, NULL, count, at,
                                        count, orders, GLOBAL));
  return m;
}

static void assert_hedleys_map(const Model *m) {
  for (int j = 0; j < 6; ++j) {
    double ensemble[6] = {0};
    double element[9];
    ensemble[j] = 1;
    OK(ensmap_map_apply(m->map, 6, ensemble, 9, element));
    for (int i = 0; i < 9; ++i) NEAR(element[i], by_hand[i][j], 1e-13);
  }
  NEAR(figure(m, "entries"), 17, 0);
  NEAR(figure(m, "residual"), 0, 1e-13);
  NEAR(figure(m, "warnings"), 0, 0);
}

static ensmap_status solve(Model *m, ensmap_method method, ensmap_underdetermined few,
                           ensmap_inconsistent many) {
  OK(ensmap_constraints_set_solve(m->set, method, few, many, 0));
  return generate(m);
}

static void every_method_gives_his_map(void **state) {
  Model *m = three_elements(state, 6);
  for (ensmap_method method = ENSMAP_METHOD_AUTO; method <= ENSMAP_METHOD_SVD; ++method) {
    OK(solve(m, method, 0, 0));
    assert_hedleys_map(m);
  }
}

static void a_redundant_constraint_is_counted_and_only_lu_refuses_it(void **state) {
  Model *m = three_elements(state, 6);
  OK(generate(m));
  const double before = figure(m, "redundant_equations");
  OK(ensmap_constraints_add_local_terms(m->set, CONSTRAINT, 2, (int64_t[]){1, 1}, (int64_t[]){2, 3}, NULL,
                                        (double[]){1, -1}, 2, (double[]){1, 0}, 0, NULL, GLOBAL));
  REFUSED(solve(m, ENSMAP_METHOD_LU, 0, 0), ENSMAP_ERROR_METHOD,
          "not square: 7 equations of rank 6 for 6 freedoms. Use \"normal-equations\"");
  for (ensmap_method method = ENSMAP_METHOD_AUTO; method <= ENSMAP_METHOD_SVD; ++method) {
    if (method == ENSMAP_METHOD_LU) continue;
    OK(solve(m, method, 0, 0));
    assert_hedleys_map(m);
    NEAR(figure(m, "redundant_equations"), before + 1, 0);
  }
}

static void too_few_parameters_are_counted_and_placed(void **state) {
  Model *m = three_elements(state, 5);
  REFUSED(generate(m), ENSMAP_ERROR_UNDERDETERMINED, "leave 1 of 6 freedoms, in element 2. ");
  REFUSED(generate(m), ENSMAP_ERROR_UNDERDETERMINED, "\"minimum-norm\" or \"add-parameters\"");
  REFUSED(solve(m, ENSMAP_METHOD_NORMAL_EQUATIONS, ENSMAP_UNDERDETERMINED_MINIMUM_NORM, 0),
          ENSMAP_ERROR_METHOD, "rank deficient: 5 equations of rank 5 for 6 freedoms. Use \"qr\"");
  OK(solve(m, ENSMAP_METHOD_AUTO, ENSMAP_UNDERDETERMINED_ADD_PARAMETERS, 0));
  NEAR(figure(m, "ensemble_parameters"), 6, 0);
}

static void dependent_parameters_are_named_with_their_relation(void **state) {
  Model *m = three_elements(state, 5);
  add(m, PARAMETER, 2, 1, 0);
  OK(ensmap_constraints_set_name(m->set, PARAMETER, 6, "again"));
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT,
          "parameter 2 and parameter 6 \"again\" depend on each other");
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT, "U2 - U6 = 0");
  REFUSED(solve(m, ENSMAP_METHOD_LU, 0, 0), ENSMAP_ERROR_METHOD, "singular");
  OK(solve(m, ENSMAP_METHOD_AUTO, ENSMAP_UNDERDETERMINED_MINIMUM_NORM, ENSMAP_INCONSISTENT_LEAST_SQUARES));
  char name[8];
  OK(ensmap_map_get_parameter_name(m->map, 6, sizeof name, name, NULL));
  assert_string_equal(name, "again");
}

static void a_conflict_names_only_its_members_and_its_size(void **state) {
  Model *m = three_elements(state, 0);
  add(m, CONSTRAINT, 1, 0, 0);
  add(m, CONSTRAINT, 3, 1, 0);
  add(m, CONSTRAINT, 1, 1, 0);
  add(m, CONSTRAINT, 2, 0, 1);
  OK(ensmap_constraints_set_constants(m->set, 1, 4, (double[]){1, 9, 3, 2}));
  OK(generate(m));
  NEAR(figure(m, "ensemble_parameters"), 3, 0);
  OK(ensmap_constraints_set_constants(m->set, 4, 1, (double[]){2.25}));
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT,
          "constraint 1, constraint 3 and constraint 4 conflict: given the rest, constraint 4 misses its "
          "constant by 0.25");
}

static void his_methods_need_parameters(void **state) {
  REFUSED(solve(three_elements(state, 0), ENSMAP_METHOD_QR, 0, 0), ENSMAP_ERROR_METHOD,
          "\"qr\" needs parameters");
}

static void nearly_equal_parameters_earn_a_warning_and_the_tolerance_decides(void **state) {
  Model *m = three_elements(state, 6);
  OK(generate(m));
  assert_true(figure(m, "rank_margin") > 1e9);
  ensmap_constraints_destroy(m->set);
  OK(ensmap_constraints_create(m->space, &m->set));
  add(m, PARAMETER, 2, 0.4, 0);
  add(m, PARAMETER, 2, 0.4 + 1e-7, 0);
  OK(solve(m, ENSMAP_METHOD_AUTO, ENSMAP_UNDERDETERMINED_ADD_PARAMETERS, 0));
  assert_warning(m, "thin margin: parameter 2");
  OK(ensmap_constraints_set_solve(m->set, ENSMAP_METHOD_AUTO, ENSMAP_UNDERDETERMINED_ADD_PARAMETERS, 0,
                                  1e-5));
  REFUSED(generate(m), ENSMAP_ERROR_INCONSISTENT, "parameter 1 and parameter 2");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(every_method_gives_his_map),
      TEST(a_redundant_constraint_is_counted_and_only_lu_refuses_it),
      TEST(too_few_parameters_are_counted_and_placed),
      TEST(dependent_parameters_are_named_with_their_relation),
      TEST(a_conflict_names_only_its_members_and_its_size),
      TEST(his_methods_need_parameters),
      TEST(nearly_equal_parameters_earn_a_warning_and_the_tolerance_decides),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

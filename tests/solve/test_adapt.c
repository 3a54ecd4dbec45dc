/* Refining spaces, carrying fields and constraints, and the adaptive loop. */
#include "problems.h"

static ensmap_adaptation *adapted(const ensmap_space *space, int64_t to_split, int64_t to_raise) {
  ensmap_adaptation *adaptation = NULL;
  OK(ensmap_adaptation_create(space, to_split >= 0, &to_split, to_raise >= 0, &to_raise, &adaptation));
  return KEEP(adaptation, adaptation);
}

static ensmap_space *fine_space(const ensmap_adaptation *adaptation) {
  ensmap_space *space = NULL;
  OK(ensmap_adaptation_get_space(adaptation, &space));
  return KEEP(space, space);
}

static ensmap_field *random_field(const ensmap_map *map) {
  ensmap_field *field = NULL;
  OK(ensmap_field_create(map, 1, columns_of(map), random_numbers(columns_of(map), 5), &field));
  return KEEP(field, field);
}

/* Refines twice, the second time inside the first, and returns the last number of parameters. */
static int64_t check_transfer(const ensmap_space *space, int dimension, int raise) {
  const ensmap_map *map = map_of(space, NULL);
  const ensmap_field *coarse = random_field(map);
  const ensmap_field *field = coarse;
  for (int step = 0; step < 2; ++step) {
    const ensmap_adaptation *adaptation = adapted(space, step, raise ? 1 - step : -1);
    const int64_t before = columns_of(map);
    space = fine_space(adaptation);
    map = map_of(space, NULL);
    assert_true(columns_of(map) >= before);
    ensmap_field *fine = NULL;
    OK(ensmap_adaptation_transfer_field(adaptation, field, map, &fine, NULL));
    field = KEEP(field, fine);
  }
  const double *x = random_numbers(600, 6);
  for (int k = 0; k < 200; ++k)
    NEAR(value_at(field, dimension, x + 3 * k), value_at(coarse, dimension, x + 3 * k), 1e-11);
  return columns_of(map);
}

static void a_field_is_carried_exactly_on_every_shape(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    check_transfer(space_on(box(shape, 2, 0.2), lagrange(2), 1, 0), dimension_of(shape), 0);
    check_transfer(space_on(box(shape, 2, 0.2), "quadratic-monomial", 1, 0), dimension_of(shape), 1);
  }
}

static void smooth_and_periodic_spaces_are_refined(void **state) {
  (void)state;
  check_transfer(space_on(grid(2, 3), "cubic-Hermite", 1, 1), 2, 1);
  check_transfer(space_on(grid(2, 3), "cubic-Bezier", 1, 2), 2, 0);
  check_transfer(space_on(box(ENSMAP_SHAPE_TRIANGLE, 2, 0.2), "quintic-Bezier", 1, 1), 2, 0);
  ensmap_mesh *ring = grid(1, 3);
  OK(ensmap_mesh_add_periodicity(ring, 1, (double[]){1}, 0, NULL, 0));
  assert_int_equal(check_transfer(space_on(ring, "cubic-Bezier", 1, 2), 1, 0), 5);
}

static void bias_tension_and_cuts_carry_over(void **state) {
  (void)state;
  ensmap_space *beta = space_on(grid(1, 4), "cubic-Bezier", 1, 0);
  OK(ensmap_space_set_continuity(beta, NULL, 2, ENSMAP_COORDINATES_ELEMENT, 1.5, 2));
  OK(ensmap_space_set_continuity_between(beta, 2, (int64_t[]){1, 0}, 2, ENSMAP_COORDINATES_ELEMENT, 3, 1));
  assert_int_equal(check_transfer(beta, 1, 0), 6 + 3);

  ensmap_space *sheet = space_on(grid(2, 2), "cubic-Hermite", 1, 0);
  OK(ensmap_space_set_continuity(sheet, NULL, 1, ENSMAP_COORDINATES_ELEMENT, 0, 0));
  check_transfer(sheet, 2, 0);

  ensmap_mesh *pair = NULL;
  OK(ensmap_mesh_create_grid(context, 2, (int64_t[]){2, 1}, NULL, NULL, &pair));
  ensmap_space *cut = space_on(KEEP(mesh, pair), lagrange(1), 1, 0);
  OK(ensmap_space_set_continuity_between(cut, 2, (int64_t[]){0, 1}, -1, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  ensmap_adaptation *both = NULL;
  OK(ensmap_adaptation_create(cut, 2, (int64_t[]){0, 1}, 0, NULL, &both));
  assert_int_equal(columns_of(map_of(fine_space(KEEP(adaptation, both)), NULL)), 9 + 9);
}

/* Splitting a corner cell of 2 x 2 adds its centre and two boundary nodes; raising one to degree 2 does too.
 */
static void counts_and_parents_are_those_worked_by_hand(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(2, 2), lagrange(1), 1, 0);
  assert_int_equal(columns_of(map_of(fine_space(adapted(space, 1, -1)), NULL)), 9 + 3);
  assert_int_equal(columns_of(map_of(fine_space(adapted(space, -1, 1)), NULL)), 9 + 3);
  int64_t parents[7];
  OK(ensmap_adaptation_get_parents(adapted(space, 1, 1), 7, parents));
  assert_memory_equal(parents, ((int64_t[]){0, 1, 1, 1, 1, 2, 3}), sizeof parents);

  ensmap_adaptation *marked = NULL; /* 25 and 16 are the fewest that make up 60% of 51. */
  OK(ensmap_adaptation_create_from_indicators(random_field(map_of(space, NULL)), 4, (double[]){3, 5, 1, 4},
                                              0.6, ENSMAP_STRATEGY_H, &marked));
  int64_t more[10];
  OK(ensmap_adaptation_get_parents(KEEP(adaptation, marked), 10, more));
  assert_memory_equal(more, ((int64_t[]){0, 1, 1, 1, 1, 2, 3, 3, 3, 3}), sizeof more);
}

FUNCTION(parabola, (y * y))

static void constraints_follow_and_an_inexact_transfer_is_told(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(2, 2), lagrange(1), 1, 0);
  ensmap_constraints *coarse = held(space, "xmin", parabola);
  OK(ensmap_constraints_add_local_terms(coarse, ENSMAP_ROLE_CONSTRAINT, 1, NULL, (int64_t[]){0}, NULL, NULL,
                                        2, (double[]){0.8, 0.3}, 2, (int64_t[]){1, 0},
                                        ENSMAP_COORDINATES_ELEMENT));
  OK(ensmap_constraints_set_constants(coarse, 0, 1, (double[]){7}));
  const ensmap_adaptation *adaptation = adapted(space, 0, 0);
  ensmap_constraints *fine = NULL;
  OK(ensmap_adaptation_transfer_constraints(adaptation, coarse, &fine));
  const ensmap_map *map = map_of(fine_space(adaptation), KEEP(constraints, fine));
  const ensmap_field *any = random_field(map);
  NEAR(value_at(any, 2, (double[]){0, 0.1}), 0.01, 1e-13);
  NEAR(value_at(any, 2, (double[]){0.41, 0.15}) - value_at(any, 2, (double[]){0.39, 0.15}), 7 * 0.04, 1e-12);

  const ensmap_field *field = random_field(map_of(space, coarse));
  ensmap_field *nearest = NULL;
  double mismatch = 0;
  REFUSED(ensmap_adaptation_transfer_field(adaptation, field, map, &nearest, NULL), ENSMAP_ERROR_INCONSISTENT,
          "does not hold the field");
  OK(ensmap_adaptation_transfer_field(adaptation, field, map, &nearest, &mismatch));
  KEEP(field, nearest);
  assert_true(mismatch > 1e-3 && mismatch < 0.1);
  REFUSED(ensmap_adaptation_transfer_field(adaptation, any, map, &nearest, NULL), ENSMAP_ERROR_VALUE,
          "not on the space");
}

static double estimate_of(const ensmap_form *form, const ensmap_field *field) {
  double estimate = 0;
  OK(ensmap_form_estimate_error(form, field, 0, NULL, &estimate));
  return estimate;
}

FUNCTION(quadric, (x * x) + y * z)
FUNCTION(quadric_source, -2)
FUNCTION(quadric_gradient, c == 0 ? 2 * x : c == 1 ? z : y)

static void the_estimate_is_zero_for_an_exact_solution(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const ensmap_space *space = fine_space(adapted(space_on(box(shape, 2, 0.1), lagrange(2), 1, 0), 0, 1));
    ensmap_form *form = poisson(quadric_source);
    NEAR(estimate_of(form, solved(form, map_of(space, held(space, NULL, quadric)))), 0, 1e-11);
    OK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_FLUX_VECTOR, NULL, dimension_of(shape),
                                quadric_gradient, NULL));
    NEAR(estimate_of(form, solved(form, map_of(space, NULL))), 0, 1e-11);
  }
}

/* Linear elements of width h give -u'' = -2 the residual 2, and the slope a jump of 2h at each inner vertex.
 */
static void the_indicator_is_the_documented_sum(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(1, 4), lagrange(1), 1, 0);
  const ensmap_form *form = poisson(quadric_source);
  double indicators[4];
  OK(ensmap_form_estimate_error(form, solved(form, map_of(space, held(space, NULL, quadric))), 4, indicators,
                                NULL));
  for (int e = 0; e < 4; ++e) NEAR(indicators[e], sqrt((4 + (e % 3 == 0 ? 2 : 4)) / 64.0), 1e-13);
}

/* r^(2/3) sin(2θ/3) on the square of side 2 without its fourth quadrant. */
static double angle(double x, double y) { return M_PI * 0.75 + atan2(-x - y, y - x); }
FUNCTION(corner, pow(hypot(x, y), 2.0 / 3) * sin(2 * angle(x, y) / 3))
FUNCTION(corner_gradient,
         2.0 / 3 * pow(hypot(x, y), -1.0 / 3) * (c == 0 ? -sin(angle(x, y) / 3) : cos(angle(x, y) / 3)))

typedef struct {
  double parameters, h1, estimate;
} Outcome;

static Outcome l_shape(ensmap_strategy strategy, double tolerance, int64_t max_parameters) {
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 2, 8, (double[]){-1, -1, 0, -1, -1, 0, 0, 0, 1, 0, -1, 1, 0, 1, 1, 1},
                        &mesh));
  OK(ensmap_mesh_add_elements(KEEP(mesh, mesh), ENSMAP_SHAPE_QUADRILATERAL, 12,
                              (int64_t[]){0, 1, 3, 2, 2, 3, 6, 5, 3, 4, 7, 6}));
  const ensmap_space *space = space_on(mesh, lagrange(2), 1, 0);
  Outcome outcome = {0};
  ensmap_field *field = NULL;
  ensmap_map *map = NULL;
  OK(ensmap_form_solve_adaptively(poisson(NULL), held(space, NULL, corner), strategy, tolerance,
                                  max_parameters, &field, &outcome.estimate, NULL));
  OK(ensmap_field_measure_error(KEEP(field, field), corner, corner_gradient, NULL, NULL, &outcome.h1, NULL));
  OK(ensmap_field_get_map(field, &map));
  outcome.parameters = (double)columns_of(KEEP(map, map));
  assert_true(outcome.estimate > outcome.h1 && outcome.estimate < 10 * outcome.h1);
  return outcome;
}

/* The best rate for quadratics is 1/N; uniform refinement has N^(-1/3) here. */
static void h_adaptivity_regains_the_optimal_rate(void **state) {
  (void)state;
  const Outcome coarse = l_shape(ENSMAP_STRATEGY_H, 0, 300);
  const Outcome fine = l_shape(ENSMAP_STRATEGY_H, 4e-3, 100000);
  assert_true(fine.estimate <= 4e-3 && fine.parameters > 2 * coarse.parameters);
  assert_true(log(coarse.h1 / fine.h1) / log(fine.parameters / coarse.parameters) > 0.95);
}

/* Guo and Babuška: the error falls as exp(-b N^(1/3)). In the end that beats any fixed degree p, whose best
 * rate is N^(-p/2). */
static void hp_converges_exponentially_on_the_l_shape(void **state) {
  (void)state;
  Outcome last = l_shape(ENSMAP_STRATEGY_HP, 0, 27);
  double rate = 0;
  for (int64_t root = 7; root <= 19; root += 4) {
    const Outcome next = l_shape(ENSMAP_STRATEGY_HP, 0, root * root * root);
    const double gain = log(last.h1 / next.h1);
    assert_true(gain / (cbrt(next.parameters) - cbrt(last.parameters)) > 0.35);
    rate = gain / log(next.parameters / last.parameters);
    last = next;
  }
  assert_true(rate > 2 && last.h1 < 2e-5);
}

static void bad_requests_are_refused(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(1, 2), lagrange(1), 1, 0);
  const ensmap_field *field = random_field(map_of(space, NULL));
  ensmap_adaptation *adaptation = NULL;
  REFUSED(ensmap_adaptation_create(space, 1, (int64_t[]){2}, 0, NULL, &adaptation), ENSMAP_ERROR_INDEX,
          "element 2");
  REFUSED(ensmap_adaptation_create(space, 0, NULL, 20, (int64_t[20]){0}, &adaptation), ENSMAP_ERROR_LIMIT,
          "Split it");
  REFUSED(ensmap_adaptation_create_from_indicators(field, 2, (double[]){1, -1}, 0.5, 0, &adaptation),
          ENSMAP_ERROR_VALUE, "element 1 is negative");
  REFUSED(ensmap_adaptation_create_from_indicators(field, 2, (double[]){1, 1}, 0, 0, &adaptation),
          ENSMAP_ERROR_VALUE, "fraction");
  REFUSED(
      ensmap_form_estimate_error(form_with(ENSMAP_INTEGRAL_BENDING, 1, (double[]){1}), field, 0, NULL, NULL),
      ENSMAP_ERROR_UNSUPPORTED, "bending");
  ensmap_constraints *by_values = held(space, "xmin", NULL);
  ensmap_constraints *fine = NULL;
  OK(ensmap_constraints_set_boundary_values(by_values, 0, 1, (double[]){3}));
  REFUSED(ensmap_adaptation_transfer_constraints(adapted(space, 0, -1), by_values, &fine),
          ENSMAP_ERROR_UNSUPPORTED, "Give it a function");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_field_is_carried_exactly_on_every_shape),
      TEST(smooth_and_periodic_spaces_are_refined),
      TEST(bias_tension_and_cuts_carry_over),
      TEST(counts_and_parents_are_those_worked_by_hand),
      TEST(constraints_follow_and_an_inexact_transfer_is_told),
      TEST(the_estimate_is_zero_for_an_exact_solution),
      TEST(the_indicator_is_the_documented_sum),
      TEST(h_adaptivity_regains_the_optimal_rate),
      TEST(hp_converges_exponentially_on_the_l_shape),
      TEST(bad_requests_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The route without a mesh. */
#include <math.h>

#include "fixture.h"

enum { n = 20000, room = 8 * n };

/* The rows being written. */
static int64_t starts[room];
static int64_t unknowns[room];
static double coefficients[room];
static double constants[room];
static int64_t rows;
static int64_t entries;

static void term(int64_t unknown, double coefficient) {
  unknowns[entries] = unknown;
  coefficients[entries++] = coefficient;
}

static void equals(double constant) {
  constants[rows++] = constant;
  starts[rows] = entries + 1;
}

/* u[a] = factor u[b] + constant. */
static void tie(int64_t a, double factor, int64_t b, double constant) {
  term(a, 1);
  term(b, -factor);
  equals(constant);
}

/* Maps the rows written so far, and starts afresh. */
static ensmap_status map_rows(Model *m, int64_t size) {
  ensmap_map_destroy(m->map);
  m->map = NULL;
  starts[0] = 1;
  const ensmap_status status = ensmap_map_create_from_rows(m->context, size, rows, starts, entries, unknowns,
                                                           coefficients, constants, &m->map);
  rows = entries = 0;
  return status;
}

static void assert_map(const Model *m, double columns, double most_entries) {
  NEAR(figure(m, "ensemble_parameters"), columns, 0);
  assert_true(figure(m, "entries") <= most_entries);
  NEAR(figure(m, "residual"), 0, 1e-15 * n * n); /* The rounding of n terms of size n. */
  NEAR(figure(m, "warnings"), 0, 0);
}

static void without_rows_every_unknown_is_free(void **state) {
  OK(map_rows(*state, 0));
  equals(0);
  OK(map_rows(*state, 3));
  assert_map(*state, 3, 3);
}

static void a_cycle_keeps_one_freedom_unless_its_factors_disagree(void **state) {
  const double closing[] = {1, -1, 1.001};
  for (int k = 0; k < 3; ++k) {
    for (int64_t i = 1; i < n; ++i) tie(i + 1, 1, i, 0);
    tie(1, closing[k], n, 0);
    OK(map_rows(*state, n));
    assert_map(*state, k == 0, k == 0 ? n : 0);
    NEAR(figure(*state, "redundant_equations"), k == 0, 0);
  }
}

static void a_chain_of_constants_adds_up_from_the_first_unknown(void **state) {
  Model *m = *state;
  static double offset[n];
  for (int64_t i = 1; i < n; ++i) tie(i + 1, 1, i, 0.1);
  tie(n, 1, 1, 0.1 * (n - 1));
  OK(map_rows(m, n));
  OK(ensmap_map_get_offset(m->map, n, offset));
  NEAR(offset[n - 1] - offset[0], 0.1 * (n - 1), 1e-8);
}

static void a_geometric_chain_is_anchored_at_its_large_end(void **state) {
  Model *m = *state;
  int64_t kept = 0;
  for (int64_t i = 1; i < n; ++i) tie(i + 1, 1.5, i, 0);
  OK(map_rows(m, n));
  OK(ensmap_map_get_free_unknowns(m->map, 1, &kept));
  assert_int_equal(kept, n);
  for (int constant = 0; constant < 2; ++constant) {
    for (int64_t i = 1; i < n; ++i) tie(i + 1, 1.5, i, 0);
    term(1, 1);
    equals(constant);
    if (constant) {
      REFUSED(map_rows(m, n), ENSMAP_ERROR_LIMIT, "too large for a double");
    } else {
      OK(map_rows(m, n));
      assert_map(m, 0, 0);
    }
  }
}

static void a_tiny_coefficient_is_meant(void **state) {
  tie(1, 1e-12, 2, 0);
  term(1, 1e12);
  equals(0);
  OK(map_rows(*state, 2));
  assert_map(*state, 0, 0);
}

static void a_freedom_lost_to_rounding_error_earns_a_warning(void **state) {
  tie(1, 1, 2, 0);
  term(3, 1e-17);
  tie(1, 1, 2, 0);
  OK(map_rows(*state, 3));
  assert_warning(*state, "has 1 ensemble parameters, but would have 2");
  assert_warning(*state, "constraint 2");
}

static void repeats_within_a_row_are_summed(void **state) {
  term(1, 0.1);
  term(1, 0.2);
  term(1, -0.3);
  equals(0);
  OK(map_rows(*state, 1));
  assert_map(*state, 1, 1);
}

static void running_sums_stay_sparse_whatever_their_step(void **state) {
  const double steps[] = {1, 0.9, 1e-12, 1e6};
  for (int k = 0; k < 4; ++k) {
    for (int64_t i = 1; i < n; ++i) {
      term(n + i, -steps[k]);
      tie(i + 1, 1, i, 0);
    }
    OK(map_rows(*state, 2 * n - 1));
    NEAR(figure(*state, "ensemble_parameters"), n, 0);
    assert_true(figure(*state, "entries") <= 10 * n);
  }
}

static void stars_and_a_long_row_stay_sparse(void **state) {
  for (int64_t i = 2; i <= n; ++i) tie(1, 0.5, i, 0);
  for (int64_t i = n + 2; i <= 2 * n; i += 2) tie(i, 1, i - 1, 0);
  for (int64_t i = 1; i <= 2 * n; ++i) term(i, 1);
  equals(1);
  OK(map_rows(*state, 2 * n));
  assert_map(*state, n / 2., 3 * n);
}

static void a_short_conflict_is_found_within_a_long_cycle(void **state) {
  for (int64_t i = 1; i <= n; ++i) tie(i % n + 1, 1, i, 0);
  term(500, 1);
  equals(1);
  term(501, 2);
  equals(2.5);
  REFUSED(map_rows(*state, n), ENSMAP_ERROR_INCONSISTENT,
          ": constraint 500, constraint 20001 and constraint 20002 conflict: given the rest, constraint "
          "20002 misses its constant by 0.5");
  for (int64_t i = 1; i <= n; ++i) tie(i % n + 1, 1, i, 1);
  REFUSED(map_rows(*state, n), ENSMAP_ERROR_INCONSISTENT, "constraint 12 and 19988 more conflict");
  equals(4);
  REFUSED(map_rows(*state, 1), ENSMAP_ERROR_INCONSISTENT, "constraint 1 cannot hold");
}

static void a_cycle_that_nearly_closes_earns_a_warning(void **state) {
  tie(1, 1, 2, 0);
  tie(2, 1 + 1e-8, 1, 0);
  OK(map_rows(*state, 2));
  assert_warning(*state, "thin margin: constraint ");
}

static void bad_rows_are_refused(void **state) {
  tie(1, 1, 3, 0);
  REFUSED(map_rows(*state, 2), ENSMAP_ERROR_INDEX, "unknown 3");
  tie(1, NAN, 2, 0);
  REFUSED(map_rows(*state, 2), ENSMAP_ERROR_VALUE, "NaN");
  tie(1, 1, 2, INFINITY);
  REFUSED(map_rows(*state, 2), ENSMAP_ERROR_VALUE, "entry 1 of constants");
  term(1, 1e-300);
  equals(1e300);
  REFUSED(map_rows(*state, 2), ENSMAP_ERROR_LIMIT, "constraint 1");
  REFUSED(map_rows(*state, -1), ENSMAP_ERROR_SIZE, "n_unknowns");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(without_rows_every_unknown_is_free),
      TEST(a_cycle_keeps_one_freedom_unless_its_factors_disagree),
      TEST(a_chain_of_constants_adds_up_from_the_first_unknown),
      TEST(a_geometric_chain_is_anchored_at_its_large_end),
      TEST(a_tiny_coefficient_is_meant),
      TEST(a_freedom_lost_to_rounding_error_earns_a_warning),
      TEST(repeats_within_a_row_are_summed),
      TEST(running_sums_stay_sparse_whatever_their_step),
      TEST(stars_and_a_long_row_stay_sparse),
      TEST(a_short_conflict_is_found_within_a_long_cycle),
      TEST(a_cycle_that_nearly_closes_earns_a_warning),
      TEST(bad_rows_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

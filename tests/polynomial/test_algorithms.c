/* The polynomial algorithms, against closed forms and sums in extended precision. */
#include <math.h>

#include "support/check.h"

enum { n_points = 29, orders = 10 }; /* More points than one block, and more derivatives than the degree. */

/* A derivative of a sum of powers, term by term. */
static double derivative(int64_t n, const double *a, int order, double x) {
  long double sum = 0;
  for (int p = order; p < n; ++p) {
    long double term = a[p] * powl(x, p - order);
    for (int k = 0; k < order; ++k) term *= p - k;
    sum += term;
  }
  return (double)sum;
}

/* From -1.75 to 1.75, with 0 among them. */
static const double *points(void) {
  static double x[n_points];
  for (int i = 0; i < n_points; ++i) x[i] = (i - 14) / 8.0;
  return x;
}

static void check_derivatives(int64_t n, const double *a, int count, const double *values) {
  for (int k = 0; k < n_points * count; ++k) {
    const double expected = derivative(n, a, k % count, points()[k / count]);
    NEAR(values[k], expected, 1e-12 * (1 + fabs(expected)));
  }
}

static void horner_and_shaw_traub_give_every_derivative(void **state) {
  const double a[] = {3, -1, 0.5, 2, 0, -4, 1.25, 0.75};
  double values[n_points * orders];
  (void)state;
  for (int64_t n = 1; n <= COUNT(a); ++n) {
    for (int64_t count = 1; count <= orders; count += 3) {
      OK(ensmap_polynomial_horner(n, a, count - 1, n_points, points(), n_points * count, values));
      check_derivatives(n, a, (int)count, values);
      OK(ensmap_polynomial_shaw_traub(n, a, count - 1, n_points, points(), n_points * count, values));
      check_derivatives(n, a, (int)count, values);
    }
  }
  const double tiny = 1e-200;
  OK(ensmap_polynomial_shaw_traub(COUNT(a), a, 2, 1, &tiny, 3, values));
  NEAR(values[2], 1, 0);
}

static void clenshaw_and_smith_sum_each_classical_series(void **state) {
  /* 2 q_0 - q_3 + 3 q_4, from the closed forms of degree 3 and 4. */
  const double series[] = {2, 0, 0, -1, 3};
  const struct {
    ensmap_series kind;
    double third[5], fourth[5];
  } forms[] = {{ENSMAP_SERIES_MONOMIAL, {0, 0, 0, 1}, {0, 0, 0, 0, 1}},
               {ENSMAP_SERIES_LEGENDRE, {0, -1.5, 0, 2.5}, {3.0 / 8, 0, -30.0 / 8, 0, 35.0 / 8}},
               {ENSMAP_SERIES_CHEBYSHEV, {0, -3, 0, 4}, {1, 0, -8, 0, 8}},
               {ENSMAP_SERIES_LAGUERRE, {1, -3, 1.5, -1.0 / 6}, {1, -4, 3, -2.0 / 3, 1.0 / 24}},
               {ENSMAP_SERIES_HERMITE, {0, -12, 0, 8}, {12, 0, -48, 0, 16}},
               {ENSMAP_SERIES_RECURRENCE, {0, -4, 0, 8}, {1, 0, -12, 0, 16}}};
  const double second_kind[] = {2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1};
  double values[n_points * orders];
  (void)state;
  for (int64_t k = 0; k < COUNT(forms); ++k) {
    double a[5];
    for (int p = 0; p < 5; ++p) a[p] = (p == 0 ? 2 : 0) - forms[k].third[p] + 3 * forms[k].fourth[p];
    for (int64_t count = 1; count <= orders; count += 3) {
      OK(ensmap_polynomial_clenshaw(forms[k].kind, forms[k].kind == ENSMAP_SERIES_RECURRENCE ? 12 : 0,
                                    second_kind, 5, series, count - 1, n_points, points(), n_points * count,
                                    values));
      check_derivatives(5, a, (int)count, values);
    }
  }
}

static void a_chebyshev_polynomial_of_any_degree_is_a_cosine(void **state) {
  static double series[501];
  const double x = cos(0.3);
  double value = 0;
  (void)state;
  for (int64_t degree = 0; degree <= 500; degree += degree < 4 ? 1 : 124) {
    series[degree] = 1;
    OK(ensmap_polynomial_clenshaw(ENSMAP_SERIES_CHEBYSHEV, 0, NULL, degree + 1, series, 0, 1, &x, 1, &value));
    NEAR(value, cos(0.3 * (double)degree), 1e-12);
    series[degree] = 0;
  }
}

static void a_root_product_is_accurate_beside_its_roots(void **state) {
  const double roots[] = {1, 1, 1, -2}, expanded[] = {-6, 15, -9, -3, 3}, beside = 1 + 0x1p-30;
  double values[n_points * orders];
  (void)state;
  OK(ensmap_polynomial_root_product(3, 4, roots, orders - 1, n_points, points(), COUNT(values), values));
  check_derivatives(5, expanded, orders, values);
  OK(ensmap_polynomial_root_product(3, 4, roots, 0, 1, &beside, 1, values));
  NEAR(values[0] / 0x1p-90, 3 * (3 + 0x1p-30), 1e-14);
}

static void preprocessed_coefficients_give_the_same_polynomial(void **state) {
  const double special[][7] = {
      {0, 0, 0, 0, 0, 0, 1}, {1, 0, -2, 0, 3, 0, 1}, {1, 1, 0, 0, 0, 0, 1}, {1, 6, 15, 20, 15, 6, 1}};
  double a[11], form[12], values[n_points];
  uint64_t seed = 3;
  (void)state;
  for (int trial = 0; trial < 59; ++trial) {
    const int64_t n = trial < 4 ? 7 : 1 + trial % 11;
    for (int p = 0; p < n; ++p)
      a[p] = trial < 4 ? special[trial][p] : p == n - 1 ? 1.5 : 2 * uniform(&seed) - 1;
    OK(ensmap_polynomial_preprocess(n, a, n + 1, form));
    OK(ensmap_polynomial_preprocessed(n + 1, form, n_points, points(), n_points, values));
    for (int i = 0; i < n_points; ++i)
      NEAR(values[i], derivative(n, a, 0, points()[i]), 1e-14 * pow(4, (double)n));
  }
}

static void forward_differences_step_along_a_polynomial(void **state) {
  const double a[] = {3, -1, 0.5, 2, 0, -4, 1.25, 0.75, 1, -1, 0.5, 0.25, -2, 1, 0.5};
  double values[101];
  (void)state;
  for (int64_t n = 1; n <= COUNT(a); ++n) {
    OK(ensmap_polynomial_forward_differences(n, a, 0.7, -0.013, 101, values));
    for (int i = 0; i <= 100; ++i) NEAR(values[i], derivative(n, a, 0, 0.7 - 0.013 * i), 1e-11);
  }
}

static void nested_evaluation_gives_partial_derivatives_in_four_variables(void **state) {
  const int64_t degrees[] = {2, 0, 3, 1},
                wanted[][4] = {{0, 0, 0, 0}, {1, 0, 2, 0}, {2, 0, 0, 1}, {0, 1, 0, 0}};
  double a[24], x[4 * n_points], values[n_points];
  uint64_t seed = 7;
  (void)state;
  for (int k = 0; k < 24; ++k) a[k] = uniform(&seed) - 0.5;
  for (int k = 0; k < 4 * n_points; ++k) x[k] = 2 * uniform(&seed) - 1;
  for (int64_t w = 0; w < COUNT(wanted); ++w) {
    OK(ensmap_polynomial_nested(4, degrees, 24, a, w == 0 ? 0 : 4, wanted[w], COUNT(x), x, n_points, values));
    for (int i = 0; i < n_points; ++i) {
      double sum = 0;
      for (int k = 0; k < 24; ++k) {
        const int powers[] = {k % 3, 0, k / 3 % 4, k / 12};
        const double one[] = {0, 0, 0, 1};
        double term = a[k];
        for (int v = 0; v < 4; ++v)
          term *= derivative(powers[v] + 1, one + 3 - powers[v], (int)wanted[w][v], x[4 * i + v]);
        sum += term;
      }
      NEAR(values[i], sum, 1e-13);
    }
  }
}

static double condition(ensmap_series series, int64_t degree, double lower) {
  double result = 0;
  OK(ensmap_polynomial_form_condition(series, 0, NULL, degree, lower, 1, &result));
  return result;
}

static void forms_have_the_condition_numbers_that_theory_gives(void **state) {
  (void)state;
  /* By Markov's theorem, (P + 1) times the largest coefficient of the interval's Chebyshev polynomial. */
  NEAR(condition(ENSMAP_SERIES_MONOMIAL, 5, -1), 6 * 20, 1e-6);
  NEAR(condition(ENSMAP_SERIES_MONOMIAL, 12, -1), 13 * 6912, 1e-3);
  NEAR(condition(ENSMAP_SERIES_MONOMIAL, 4, 0), 5 * 256, 1e-6);
  /* A cubic bounded by 1 has a first Chebyshev coefficient of at most 2 / √3. */
  NEAR(condition(ENSMAP_SERIES_CHEBYSHEV, 3, -1), 4 * 2 / sqrt(3), 0.01);
  /* No Chebyshev coefficient of a function bounded by 1 passes 4 / π. */
  NEAR(condition(ENSMAP_SERIES_CHEBYSHEV, 32, -1) / 33, 4 / M_PI, 0.006);

  const double cube[] = {-1, 3, -3, 1}, x[] = {0.5, -1, 1};
  double at[3];
  OK(ensmap_polynomial_value_condition(ENSMAP_SERIES_MONOMIAL, 0, NULL, 4, cube, 3, x, 3, at));
  NEAR(at[0], 27, 1e-14);
  NEAR(at[1], 1, 0);
  assert_true(isinf(at[2]));
}

static void bad_arguments_are_refused(void **state) {
  const double a[] = {1, 2, 0}, bad[] = {1, NAN}, flat[] = {0, 1, 0};
  const int64_t degrees[] = {1024, 1024, 1024, 1024};
  double out[4] = {9, 9, 9, 9};
  (void)state;
  REFUSED(ensmap_polynomial_horner(0, a, 0, 1, a, 1, out), ENSMAP_ERROR_SIZE, "n_coefficients");
  REFUSED(ensmap_polynomial_horner(2, a, 1, 1, a, 1, out), ENSMAP_ERROR_SIZE, "must have length 2");
  REFUSED(ensmap_polynomial_horner(2, a, 0, 2, bad, 2, out), ENSMAP_ERROR_VALUE, "entry 1 of points is NaN");
  REFUSED(ensmap_polynomial_shaw_traub(2, NULL, 0, 1, a, 1, out), ENSMAP_ERROR_NULL, "coefficients");
  REFUSED(ensmap_polynomial_shaw_traub(2, a, 171, 0, a, 0, out), ENSMAP_ERROR_LIMIT, "derivatives");
  REFUSED(ensmap_polynomial_clenshaw(9, 0, NULL, 2, a, 0, 1, a, 1, out), ENSMAP_ERROR_VALUE, "series");
  REFUSED(ensmap_polynomial_clenshaw(ENSMAP_SERIES_RECURRENCE, 0, NULL, 2, a, 0, 1, a, 1, out),
          ENSMAP_ERROR_SIZE, "recurrence");
  REFUSED(ensmap_polynomial_root_product(INFINITY, 1, a, 0, 1, a, 1, out), ENSMAP_ERROR_VALUE, "leading");
  REFUSED(ensmap_polynomial_preprocess(3, a, 4, out), ENSMAP_ERROR_VALUE, "last coefficient is 0");
  REFUSED(ensmap_polynomial_forward_differences(2, a, 0, NAN, 4, out), ENSMAP_ERROR_VALUE, "step");
  REFUSED(ensmap_polynomial_nested(4, degrees, 3, a, 0, NULL, 0, NULL, 0, NULL), ENSMAP_ERROR_LIMIT, "terms");
  REFUSED(ensmap_polynomial_form_condition(ENSMAP_SERIES_MONOMIAL, 0, NULL, 2, 1, 1, out), ENSMAP_ERROR_VALUE,
          "empty");
  REFUSED(ensmap_polynomial_form_condition(ENSMAP_SERIES_RECURRENCE, 3, flat, 1, 0, 1, out),
          ENSMAP_ERROR_VALUE, "no basis");
  NEAR(out[0], 9, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(horner_and_shaw_traub_give_every_derivative),
      cmocka_unit_test(clenshaw_and_smith_sum_each_classical_series),
      cmocka_unit_test(a_chebyshev_polynomial_of_any_degree_is_a_cosine),
      cmocka_unit_test(a_root_product_is_accurate_beside_its_roots),
      cmocka_unit_test(preprocessed_coefficients_give_the_same_polynomial),
      cmocka_unit_test(forward_differences_step_along_a_polynomial),
      cmocka_unit_test(nested_evaluation_gives_partial_derivatives_in_four_variables),
      cmocka_unit_test(forms_have_the_condition_numbers_that_theory_gives),
      cmocka_unit_test(bad_arguments_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

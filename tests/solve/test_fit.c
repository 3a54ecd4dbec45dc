/* Fitting values and clouds. */
#include "problems.h"

static ensmap_fit *fit_in(const ensmap_map *map, double first, double second) {
  ensmap_fit *fit = NULL;
  OK(ensmap_fit_create(map, &fit));
  OK(ensmap_fit_set_smoothing(fit, first, second, ENSMAP_COORDINATES_GLOBAL));
  return KEEP(fit, fit);
}

static double figure(const ensmap_fit *fit, const char *name) {
  double value = 0;
  OK(ensmap_fit_get_figure(fit, name, &value));
  return value;
}

static ensmap_field *fitted(ensmap_fit *fit, int64_t n, int64_t d, const double *points, int64_t c,
                            const double *values) {
  ensmap_field *field = NULL;
  OK(ensmap_fit_solve_values(fit, n * d, points, n * c, values, 0, NULL, 0, NULL, &field));
  return KEEP(field, field);
}

static double *sampled(ensmap_function function, int64_t n, int64_t d, const double *points, int64_t c) {
  double *values = ARRAY(double, n *c);
  function(NULL, n, d, points, c, values);
  return values;
}

FUNCTION(quadrics, c == 0 ? x * x - y * z : 1 + x * y)

static void a_field_of_the_space_is_recovered_on_every_shape(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const int d = dimension_of(shape);
    const double *points = random_numbers(4000 * d, 1);
    ensmap_fit *fit = fit_in(map_of(space_on(split(box(shape, 2, 0.1), 0), lagrange(2), 2, 0), NULL), 0, 0);
    NEAR(l2_error(fitted(fit, 4000, d, points, 2, sampled(quadrics, 4000, d, points, 2)), quadrics), 0,
         1e-10);
    NEAR(figure(fit, "max_residual"), 0, 1e-11);
  }
}

/* With u(0) = 1 the line 1 + b x has b = Σ w x (y - 1) / Σ w x² = 2.5 / 1.5. */
static void weights_count_and_constraints_hold_exactly(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(1, 1), lagrange(1), 1, 0);
  ensmap_constraints *constraints = no_constraints(space);
  OK(ensmap_constraints_add_boundary_value(constraints, NULL, "xmin", 0, NULL, 0, 1, NULL));
  ensmap_fit *fit = fit_in(map_of(space, constraints), 0, 0);
  ensmap_field *field = NULL;
  double residuals[3];
  OK(ensmap_fit_solve_values(fit, 3, (double[]){0.5, 1, 0.75}, 3, (double[]){2.5, 2, 100}, 3,
                             (double[]){2, 1, 0}, 3, residuals, &field));
  NEAR(value_at(KEEP(field, field), 1, (double[]){0}), 1, 1e-15);
  NEAR(residuals[0], -2.0 / 3, 1e-14);
  NEAR(residuals[1], 2.0 / 3, 1e-14);
  NEAR(residuals[2], 2.25 - 100, 1e-13);
  NEAR(figure(fit, "rms_residual"), 2.0 / 3, 1e-14);
  NEAR(figure(fit, "max_residual"), 2.0 / 3, 1e-14);
  NEAR(figure(fit, "points"), 2, 0);
}

static void smoothing_minimises_the_documented_sum(void **state) {
  (void)state;
  /* A line from -a to a, with data ∓1 at its ends, costs 2 (1 - a)² + 0.5 (2a)², least at a = 1/2. */
  const ensmap_map *lines = map_of(space_on(grid(1, 4), lagrange(1), 1, 0), NULL);
  ensmap_fit *fit = fit_in(lines, 0.5, 0);
  NEAR(value_at(fitted(fit, 2, 1, (double[]){0, 1}, 1, (double[]){-1, 1}), 1, (double[]){0.75}), 0.25, 1e-14);
  NEAR(figure(fit, "empty_elements"), 2, 0);
  OK(ensmap_fit_set_smoothing(fit, 2, 0,
                              ENSMAP_COORDINATES_ELEMENT)); /* 4 elements of slope a/2 cost the same. */
  NEAR(value_at(fitted(fit, 2, 1, (double[]){0, 1}, 1, (double[]){-1, 1}), 1, (double[]){0.75}), 0.25, 1e-14);

  /* A beam whose middle is d above its ends has ∫ u''² = 48 d²; data 0, 1, 0 add (2/3) (1 - d)². */
  fit = fit_in(map_of(space_on(grid(1, 6), "cubic-Bezier", 1, 2), NULL), 0, 1.0 / 72);
  const ensmap_field *spline = fitted(fit, 3, 1, (double[]){0, 0.5, 1}, 1, (double[]){0, 1, 0});
  NEAR(value_at(spline, 1, (double[]){0.5}), 2.0 / 3, 1e-12);
  NEAR(value_at(spline, 1, (double[]){1}), 1.0 / 6, 1e-12);
}

static void elements_without_data_are_named(void **state) {
  (void)state;
  ensmap_fit *fit = fit_in(map_of(space_on(grid(1, 5), lagrange(1), 1, 0), NULL), 0, 0);
  OK(ensmap_context_set_index_base(context, 1));
  ensmap_field *field = NULL;
  const double values[6] = {1, 2, 3, 4, 5, 6};
  REFUSED(ensmap_fit_solve_values(fit, 6, (double[]){0, 0.1, 0.3, 0.35, 0.9, 1}, 6, values, 0, NULL, 0, NULL,
                                  &field),
          ENSMAP_ERROR_UNDERDETERMINED, "no points in elements 3 and 4.");
  REFUSED(ensmap_fit_solve_values(fit, 5, (double[]){0.1, 0.3, 0.5, 0.7, 0.9}, 5, values, 0, NULL, 0, NULL,
                                  &field),
          ENSMAP_ERROR_UNDERDETERMINED, "too few points");
  /* The last function is met only where it is zero to rounding. */
  REFUSED(ensmap_fit_solve_values(fit, 6, (double[]){0, 0.1, 0.2, 0.4, 0.6, nextafter(0.8, 1)}, 6, values, 0,
                                  NULL, 0, NULL, &field),
          ENSMAP_ERROR_UNDERDETERMINED, "element 5");
  assert_null(field);
}

FUNCTION(hill, sin(3 * x) * cos(2 * y))

static void cross_validation_finds_nearly_the_best_weight(void **state) {
  (void)state;
  const int64_t n = 400;
  const double *points = random_numbers(2 * n, 2);
  const double *noise = random_numbers(n, 3);
  double *values = sampled(hill, n, 2, points, 1);
  for (int64_t k = 0; k < n; ++k) values[k] += 0.4 * (noise[k] - 0.5);
  const ensmap_map *map = map_of(space_on(grid(2, 10), "cubic-Bezier", 1, 2), NULL);
  double best = 1;
  for (int k = -14; k <= 2; ++k)
    best = fmin(best, l2_error(fitted(fit_in(map, 0, pow(10, k / 2.0)), n, 2, points, 1, values), hill));
  ensmap_fit *fit = fit_in(map, 0, 1);
  OK(ensmap_fit_set_cross_validation(fit, 5));
  const double error = l2_error(fitted(fit, n, 2, points, 1, values), hill);
  assert_true(error < 1.2 * best);
  NEAR(figure(fit, "validation_rms"), 0.4 / sqrt(12), 0.012);
  NEAR(l2_error(fitted(fit_in(map, 0, figure(fit, "smoothing")), n, 2, points, 1, values), hill), error,
       1e-10);
}

/* More points than one batch holds; the residual of least squares is orthogonal to the constants. */
static void batches_and_threads_change_nothing(void **state) {
  (void)state;
  const int64_t n = 70000;
  const double *points = random_numbers(2 * n, 4);
  const double *values = random_numbers(n, 5);
  double *residuals = ARRAY(double, 2 * n);
  ensmap_fit *fit = fit_in(map_of(space_on(grid(2, 12), lagrange(1), 1, 0), NULL), 0, 0);
  for (int k = 0; k < 2; ++k) {
    ensmap_field *field = NULL;
    OK(ensmap_context_set_threads(context, 1 + 2 * k));
    OK(ensmap_fit_solve_values(fit, 2 * n, points, n, values, 0, NULL, n, residuals + k * n, &field));
    KEEP(field, field);
  }
  assert_memory_equal(residuals, residuals + n, n * sizeof(double));
  double sum = 0;
  for (int64_t k = 0; k < n; ++k) sum += residuals[k];
  NEAR(sum, 0, 1e-8);
}

/* A closed cubic spline that starts as an octagon. */
static ensmap_map *closed_curve(void) {
  double x[16];
  int64_t lines[16];
  for (int k = 0; k < 8; ++k)
    x[2 * k] = cos(k * M_PI / 4), x[2 * k + 1] = sin(k * M_PI / 4), lines[2 * k] = k,
          lines[2 * k + 1] = (k + 1) % 8;
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 2, 8, x, &mesh));
  OK(ensmap_mesh_add_elements(KEEP(mesh, mesh), ENSMAP_SHAPE_LINE, 16, lines));
  return map_of(space_on(mesh, "cubic-Bezier", 2, 2), NULL);
}

static void a_curve_settles_on_an_ellipse(void **state) {
  (void)state;
  double *points = random_numbers(200, 6);
  for (int k = 0; k < 200; k += 2)
    points[k + 1] = 0.8 * sin(2 * M_PI * points[k]), points[k] = 0.2 + 1.6 * cos(2 * M_PI * points[k]);
  ensmap_fit *fit = fit_in(closed_curve(), 0, 1e-6);
  ensmap_field *field = NULL;
  OK(ensmap_fit_solve_cloud(fit, NULL, 200, points, 0, NULL, 100, 1e-4, 0, NULL, &field));
  assert_true(figure(fit, "iterations") > 1);
  for (int64_t k = 0; k < 40; ++k) {
    double x[2];
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, (int64_t[]){k / 5}, 1,
                             (double[]){(double)(k % 5) / 5}, 2, x, 0, NULL, 0, NULL));
    NEAR(hypot((x[0] - 0.2) / 1.6, x[1] / 0.8), 1, 0.01);
  }
  KEEP(field, field);
}

static void a_noisy_circle_is_smoothed_by_cross_validation(void **state) {
  (void)state;
  double *points = random_numbers(120, 7);
  for (int k = 0; k < 120; k += 2) {
    const double radius = 1.2 + 0.2 * (points[k + 1] - 0.5);
    points[k + 1] = radius * sin(2 * M_PI * points[k]), points[k] = radius * cos(2 * M_PI * points[k]);
  }
  ensmap_fit *fit = fit_in(closed_curve(), 0, 1);
  OK(ensmap_fit_set_cross_validation(fit, 3));
  ensmap_field *field = NULL;
  OK(ensmap_fit_solve_cloud(fit, NULL, 120, points, 0, NULL, 5, 1e-3, 0, NULL, &field));
  KEEP(field, field);
  NEAR(figure(fit, "validation_rms"), 0.2 / sqrt(12), 0.015);
  assert_true(figure(fit, "validation_rms") > figure(fit, "rms_residual"));
}

static void bad_data_are_refused(void **state) {
  (void)state;
  ensmap_fit *fit = fit_in(map_of(space_on(grid(1, 1), lagrange(1), 1, 0), NULL), 0, 0);
  ensmap_field *field = NULL;
  const double x[2] = {0, 1.25};
  const double y[2] = {0, 1};
  double value = 0;
  REFUSED(ensmap_fit_get_figure(fit, "points", &value), ENSMAP_ERROR_STATE, "nothing");
  REFUSED(ensmap_fit_solve_values(fit, 2, x, 2, y, 0, NULL, 0, NULL, &field), ENSMAP_ERROR_GEOMETRY,
          "point 1 at (1.25) is outside the mesh, 0.25");
  REFUSED(ensmap_fit_solve_local_values(fit, 2, (int64_t[]){0, 0}, 2, x, 2, y, 0, NULL, 0, NULL, &field),
          ENSMAP_ERROR_GEOMETRY, "outside element 0");
  REFUSED(ensmap_fit_solve_values(fit, 2, y, 2, (double[]){0, NAN}, 0, NULL, 0, NULL, &field),
          ENSMAP_ERROR_VALUE, "values");
  REFUSED(ensmap_fit_solve_values(fit, 2, y, 2, y, 2, (double[]){1, -1}, 0, NULL, &field), ENSMAP_ERROR_VALUE,
          "point 1 is negative");
  REFUSED(ensmap_fit_solve_values(fit, 0, NULL, 0, NULL, 0, NULL, 0, NULL, &field), ENSMAP_ERROR_SIZE,
          "one or more");
  REFUSED(ensmap_fit_solve_cloud(fit, NULL, 2, y, 0, NULL, 1, 0, 0, NULL, &field), ENSMAP_ERROR_VALUE,
          "not a curve or surface");
  REFUSED(ensmap_fit_set_smoothing(fit, -1, 0, ENSMAP_COORDINATES_GLOBAL), ENSMAP_ERROR_VALUE,
          "first derivatives");
  OK(ensmap_fit_set_reach(fit, 0.3));
  NEAR(value_at(fitted(fit, 2, 1, x, 1, y), 1, (double[]){1}), 1, 1e-14);
  REFUSED(ensmap_fit_get_figure(fit, "rms_residuals", &value), ENSMAP_ERROR_NAME, "\"rms_residual\"");
  OK(ensmap_fit_set_cross_validation(fit, 2));
  REFUSED(ensmap_fit_solve_values(fit, 2, y, 2, y, 0, NULL, 0, NULL, &field), ENSMAP_ERROR_STATE,
          "both of its weights are 0");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(a_field_of_the_space_is_recovered_on_every_shape),
      TEST(weights_count_and_constraints_hold_exactly),
      TEST(smoothing_minimises_the_documented_sum),
      TEST(elements_without_data_are_named),
      TEST(cross_validation_finds_nearly_the_best_weight),
      TEST(batches_and_threads_change_nothing),
      TEST(a_curve_settles_on_an_ellipse),
      TEST(a_noisy_circle_is_smoothed_by_cross_validation),
      TEST(bad_data_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

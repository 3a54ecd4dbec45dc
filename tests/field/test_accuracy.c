/* Every kernel against the closed formulas of the bases, differentiated in extended precision. */
#include <stdio.h>

#include "fields.h"

enum { POINTS = 11, MOST = 13 * 13 * 13 };
typedef enum { LAGRANGE, BEZIER, LOBATTO } Family;
static const char *const family_names[] = {"Lagrange", "Bezier", "Lobatto-Lagrange"};

typedef struct {
  long double value, first[3], second[3][3];
} Jet;

/* Multiplies a jet by the affine function with this value and slope. */
static void multiply(Jet *jet, long double value, const long double *slope) {
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      jet->second[i][j] = jet->second[i][j] * value + jet->first[i] * slope[j] + jet->first[j] * slope[i];
    }
  }
  for (int i = 0; i < 3; ++i) jet->first[i] = jet->first[i] * value + jet->value * slope[i];
  jet->value *= value;
}

/* Multiplies it by (λ - root) scale, where λ is a local coordinate, or 1 less the sum of `count` of them. */
static void multiply_by_root(Jet *jet, const double *xi, int axis, int count, long double root,
                             long double scale) {
  long double slope[3] = {0, 0, 0};
  long double lambda = count == 0 ? xi[axis] : 1;
  slope[axis] = scale;
  for (int i = axis; i < axis + count; ++i) {
    lambda -= xi[i];
    slope[i] = -scale;
  }
  multiply(jet, (lambda - root) * scale, slope);
}

/* The roots of (1 - t²) P_n'(t), on [0, 1]. */
static void lobatto_points(int n, long double *points) {
  for (int k = 0; k <= n; ++k) {
    long double t = -cos(PI * k / n);
    for (int step = 0; step < 12; ++step) {
      long double before = 1, legendre = t;
      for (int m = 2; m <= n; ++m) {
        const long double next = ((2 * m - 1) * t * legendre - (m - 1) * before) / m;
        before = legendre;
        legendre = next;
      }
      t -= (t * legendre - before) / ((n + 1) * legendre);
    }
    points[k] = (1 + t) / 2;
  }
}

typedef struct {
  const Shape *shape;
  Family family;
  int degree[3];
  long double lobatto[3][13];
} Case;

static Jet function_at(const Case *c, const int *exponent, const double *xi) {
  Jet jet = {1, {0}, {{0}}};
  for (int f = 0, axis = 0; f < c->shape->factors; axis += c->shape->factor_dimension[f++]) {
    const int n = c->degree[f], d = c->shape->factor_dimension[f];
    if (c->family == LOBATTO) {
      for (int k = 0; k <= n; ++k) {
        const long double *x = c->lobatto[f];
        if (k != exponent[axis]) multiply_by_root(&jet, xi, axis, 0, x[k], 1 / (x[exponent[axis]] - x[k]));
      }
      continue;
    }
    for (int a = 0, done = 0; a <= d; ++a) {
      const int power = a < d ? exponent[axis + a] : n - done;
      for (int k = 0; k < power; ++k, ++done) {
        const long double root = c->family == LAGRANGE ? (long double)k / n : 0;
        const long double scale = (long double)(c->family == LAGRANGE ? n : done + 1) / (k + 1);
        multiply_by_root(&jet, xi, a < d ? axis + a : axis, a < d ? 0 : d, root, scale);
      }
    }
  }
  return jet;
}

static void add(Jet *sum, const Jet *term, double weight) {
  sum->value += weight * term->value;
  for (int i = 0; i < 3; ++i) sum->first[i] += weight * term->first[i];
  for (int k = 0; k < 9; ++k) sum->second[k / 3][k % 3] += weight * term->second[k / 3][k % 3];
}

/* Each derivative of a polynomial of degree p may be 2 p² times larger (Markov), and its error with it. */
static void compare(const Case *c, const Jet *exact, int order, const double *value, const double *gradient,
                    const double *hessian, int64_t stride) {
  const int d = c->shape->dimension;
  const double p = fmax(1, fmax(c->degree[0], fmax(c->degree[1], c->degree[2])));
  const double tolerance = p <= 3 ? 1e-13 : 1e-12;
  NEAR(*value, (double)exact->value, tolerance);
  for (int i = 0; i < d && order >= 1; ++i)
    NEAR(gradient[i * stride], (double)exact->first[i], tolerance * p * p);
  for (int k = 0; k < d * d && order >= 2; ++k) {
    NEAR(hessian[k * stride], (double)exact->second[k / d][k % d], tolerance * p * p * p * p);
  }
}

static void check_table(const Case *c, const char *use, int64_t n, const double *xi, const Jet *exact) {
  const int64_t d = c->shape->dimension, size = POINTS * n;
  double *table = malloc((size_t)size * 13 * sizeof *table);
  double *gradients = table + size, *hessians = table + 4 * size;
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, use, c->shape->code, &basis));
  for (int order = 0; order <= 2; ++order) {
    for (int64_t k = 0; k < 13 * size; ++k) table[k] = NAN;
    OK(ensmap_basis_tabulate(basis, POINTS * d, xi, size, table, order >= 1 ? size * d : 0, gradients,
                             order >= 2 ? size * d * d : 0, hessians));
    for (int64_t k = 0; k < size; ++k) {
      const int64_t p = k / n, f = k % n;
      compare(c, &exact[k], order, &table[k], &gradients[p * d * n + f], &hessians[p * d * d * n + f], n);
    }
  }
  ensmap_basis_destroy(basis);
  free(table);
}

static void check_field(const Case *c, const char *use, int64_t n, const double *xi, const Jet *exact) {
  const int64_t d = c->shape->dimension, element = 0;
  double *parameters = random_numbers(n, -1, 1, 5);
  ensmap_field *field = field_on(reference_mesh(c->shape), use, parameters);
  for (int order = 0; order <= 2; ++order) {
    double values[POINTS], gradients[POINTS * 3], hessians[POINTS * 9];
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, &element, POINTS * d, xi, POINTS, values,
                             order >= 1 ? POINTS * d : 0, gradients, order >= 2 ? POINTS * d * d : 0,
                             hessians));
    for (int64_t p = 0; p < POINTS; ++p) {
      Jet sum = {0, {0}, {{0}}};
      for (int64_t f = 0; f < n; ++f) add(&sum, &exact[p * n + f], parameters[f]);
      compare(c, &sum, order, &values[p], &gradients[p * d], &hessians[p * d * d], 1);
    }
  }
  ensmap_field_destroy(field);
  free(parameters);
}

static void check(const Shape *shape, Family family, int first, int second, int third) {
  static int exponents[MOST][3];
  Case c = {shape, family, {first, second, third}, {{0}}};
  char use[128] = "";
  for (int f = 0; f < shape->factors; ++f) {
    const size_t used = strlen(use);
    (void)snprintf(use + used, sizeof use - used, "%s%s-%d", f > 0 ? "," : "", family_names[family],
                   c.degree[f] + 1);
    if (family == LOBATTO) lobatto_points(c.degree[f], c.lobatto[f]);
  }
  const int64_t n = list_exponents(shape, c.degree, exponents), d = shape->dimension;
  double xi[POINTS * 3] = {0}; /* The first two points are vertices. */
  xi[2 * d - 1] = 1;
  uint64_t seed = 3;
  Jet *exact = malloc((size_t)(POINTS * n) * sizeof *exact);
  for (int64_t p = 0; p < POINTS; ++p) {
    if (p >= 2) random_local(shape, &seed, &xi[p * d]);
    for (int64_t f = 0; f < n; ++f) exact[p * n + f] = function_at(&c, exponents[f], &xi[p * d]);
  }
  check_table(&c, use, n, xi, exact);
  check_field(&c, use, n, xi, exact);
  free(exact);
}

static void lagrange_bases_on_every_shape_match_their_formula(void **state) {
  (void)state;
  for (int s = 0; s < 6; ++s) {
    for (int p = 0; p <= 5; ++p) check(&shapes[s], LAGRANGE, p, p, p);
  }
}

static void each_factor_may_have_its_own_degree(void **state) {
  (void)state;
  const int degrees[][3] = {{3, 1, 2}, {0, 2, 1}, {1, 6, 0}, {5, 0, 4}, {0, 4, 2}};
  for (int64_t k = 0; k < COUNT(degrees); ++k) {
    for (int s = 0; s < 6; ++s) {
      if (shapes[s].factors > 1) check(&shapes[s], BEZIER, degrees[k][0], degrees[k][1], degrees[k][2]);
    }
  }
}

static void degree_12_is_accurate_to_1e_12(void **state) {
  (void)state;
  for (int s = 0; s < 6; ++s)
    check(&shapes[s], shapes[s].factor_dimension[0] == 1 ? LOBATTO : BEZIER, 12, 12, 12);
}

/* Their Bernstein coefficients run into the thousands, so the sum shows any cancellation. */
static void nodal_functions_of_degree_12_on_a_triangle_sum_to_one(void **state) {
  (void)state;
  enum { N = 91, SAMPLES = 200 };
  static double table[SAMPLES * N];
  double ones[N], xi[2 * SAMPLES], values[SAMPLES];
  uint64_t seed = 1;
  const int64_t element = 0;
  for (int f = 0; f < N; ++f) ones[f] = 1;
  for (int64_t p = 0; p < SAMPLES; ++p) random_local(&shapes[1], &seed, &xi[2 * p]);
  ensmap_field *field = field_on(reference_mesh(&shapes[1]), "Lagrange-13", ones);
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, "Lagrange-13", ENSMAP_SHAPE_TRIANGLE, &basis));
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, &element, COUNT(xi), xi, SAMPLES, values, 0,
                           NULL, 0, NULL));
  OK(ensmap_basis_tabulate(basis, COUNT(xi), xi, COUNT(table), table, 0, NULL, 0, NULL));
  for (int p = 0; p < SAMPLES; ++p) {
    double sum = 0;
    for (int f = 0; f < N; ++f) sum += table[p * N + f];
    NEAR(values[p], 1, 1e-13);
    NEAR(sum, 1, 1e-12);
  }
  ensmap_basis_destroy(basis);
  ensmap_field_destroy(field);
}

static void a_basis_that_is_no_product_is_tabulated_even_outside(void **state) {
  (void)state;
  enum { N = 3, SAMPLES = 300 };
  const int64_t exponents[] = {0, 0, 4, 1, 1, 2}; /* 1 + x⁴y, x y² and 2 x⁴y - x y² */
  const double coefficients[] = {1, 1, 0, 0, 0, 1, 0, 2, -1};
  ensmap_context *own = NULL;
  ensmap_basis *basis = NULL;
  OK(ensmap_context_create(&own));
  OK(ensmap_context_define_basis(own, "odd", 2, N, COUNT(exponents), exponents, COUNT(coefficients),
                                 coefficients, 0, NULL));
  OK(ensmap_basis_create(own, "odd", ENSMAP_SHAPE_QUADRILATERAL, &basis));
  double *xi = random_numbers(2L * SAMPLES, -1, 2, 7);
  double values[SAMPLES][N], gradients[SAMPLES][2][N];
  OK(ensmap_basis_tabulate(basis, 2L * SAMPLES, xi, 1L * SAMPLES * N, values[0], 2L * SAMPLES * N,
                           gradients[0][0], 0, NULL));
  for (int64_t p = 0; p < SAMPLES; ++p) {
    const double x = xi[2 * p], y = xi[2 * p + 1];
    NEAR(values[p][0], 1 + pow(x, 4) * y, 1e-12);
    NEAR(values[p][2], 2 * pow(x, 4) * y - x * y * y, 1e-12);
    NEAR(gradients[p][0][2], 8 * pow(x, 3) * y - y * y, 1e-12);
    NEAR(gradients[p][1][1], 2 * x * y, 1e-12);
  }
  xi[5] = NAN;
  REFUSED(ensmap_basis_tabulate(basis, 6, xi, 9, values[0], 0, NULL, 0, NULL), ENSMAP_ERROR_VALUE,
          "entry 5 of local is NaN");
  REFUSED(ensmap_basis_tabulate(basis, 3, xi, 3, values[0], 0, NULL, 0, NULL), ENSMAP_ERROR_SIZE,
          "2 coordinates for each");
  ensmap_basis_destroy(basis);
  ensmap_context_destroy(own);
  free(xi);
}

static int run(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(lagrange_bases_on_every_shape_match_their_formula),
      cmocka_unit_test(each_factor_may_have_its_own_degree),
      cmocka_unit_test(degree_12_is_accurate_to_1e_12),
      cmocka_unit_test(nodal_functions_of_degree_12_on_a_triangle_sum_to_one),
      cmocka_unit_test(a_basis_that_is_no_product_is_tabulated_even_outside),
  };
  return cmocka_run_group_tests(tests, make_context, release_context);
}

int main(void) { return for_each_target(run); }

/* A context for each test, and short ways to make and compare bases. */
#ifndef ENSMAP_TESTS_BASIS_FIXTURE_H
#define ENSMAP_TESTS_BASIS_FIXTURE_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

static inline int open_context(void **state) { return ensmap_context_create((ensmap_context **)state); }
static inline int close_context(void **state) { return ensmap_context_destroy(*state); }
#define IN_CONTEXT(test) cmocka_unit_test_setup_teardown(test, open_context, close_context)

static inline ensmap_basis *named(const ensmap_context *context, const char *use, ensmap_shape shape) {
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, use, shape, &basis));
  return basis;
}

static inline int64_t function_count(const ensmap_basis *basis) {
  int64_t count = 0;
  OK(ensmap_basis_get_sizes(basis, NULL, NULL, &count, NULL, NULL));
  return count;
}

/* The basis has the table expected / divisor. It is released. */
static inline void check_table(ensmap_basis *basis, int64_t n, const double *expected, double divisor) {
  double *table = malloc(n * sizeof(double));
  OK(ensmap_basis_get_table(basis, 0, NULL, n, table));
  for (int64_t k = 0; k < n; ++k) NEAR(table[k], expected[k] / divisor, 1e-14 * fabs(expected[k] / divisor));
  free(table);
  ensmap_basis_destroy(basis);
}

/* Fills in the conversion matrix, of at most `capacity` entries, and returns its error. */
static inline double convert(const ensmap_context *context, const char *from, const char *to,
                             ensmap_shape shape, ensmap_inner_product product, int64_t capacity,
                             double *matrix) {
  ensmap_basis *source = named(context, from, shape);
  ensmap_basis *target = named(context, to, shape);
  const int64_t n = function_count(source) * function_count(target);
  double error = -1;
  assert_true(n <= capacity);
  OK(ensmap_basis_get_conversion(source, target, product, n, matrix, &error));
  ensmap_basis_destroy(source);
  ensmap_basis_destroy(target);
  return error;
}

#endif

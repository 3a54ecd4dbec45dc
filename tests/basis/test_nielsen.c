/* The conversion tables and the worked example in chapter 2 of Nielsen's thesis (1987). */
#include "fixture.h"

/* The functions in monomials, and the monomials in the functions, each over a divisor. */
struct tables {
  const char *name;
  int64_t n;
  double divisor, functions[36], inverse_divisor, monomials[36];
};

// clang-format off
static const struct tables printed[] = {
    {"linear-Lagrange", 2, 1, {1, -1,  0, 1}, 1, {1, 1,  0, 1}},
    {"quadratic-Lagrange", 3, 1, {1, -3, 2,  0, 4, -4,  0, -1, 2}, 4, {4, 4, 4,  0, 2, 4,  0, 1, 4}},
    {"cubic-Lagrange", 4, 2, {2, -11, 18, -9,  0, 18, -45, 27,  0, -9, 36, -27,  0, 2, -9, 9},
                         27, {27, 27, 27, 27,  0, 9, 18, 27,  0, 3, 12, 27,  0, 1, 8, 27}},
    {"linear-Hermite", 2, 1, {1, -1,  0, 1}, 1, {1, 1,  0, 1}},
    {"cubic-Hermite", 4, 1, {1, 0, -3, 2,  0, 1, -2, 1,  0, 0, 3, -2,  0, 0, -1, 1},
                         1, {1, 0, 1, 0,  0, 1, 1, 1,  0, 0, 1, 2,  0, 0, 1, 3}},
    {"quintic-Hermite", 6, 2, {2, 0, 0, -20, 30, -12,  0, 2, 0, -12, 16, -6,  0, 0, 1, -3, 3, -1,
                               0, 0, 0, 20, -30, 12,   0, 0, 0, -8, 14, -6,   0, 0, 0, 1, -2, 1},
                           1, {1, 0, 0, 1, 0, 0,  0, 1, 0, 1, 1, 0,   0, 0, 2, 1, 2, 2,
                               0, 0, 0, 1, 3, 6,  0, 0, 0, 1, 4, 12,  0, 0, 0, 1, 5, 20}},
    {"cubic-Bezier", 4, 1, {1, -3, 3, -1,  0, 3, -6, 3,  0, 0, 3, -3,  0, 0, 0, 1},
                        3, {3, 3, 3, 3,  0, 1, 2, 3,  0, 0, 1, 3,  0, 0, 0, 3}},
    {"cubic-Timmer", 4, 1, {1, -4, 5, -2,  0, 4, -8, 4,  0, 0, 4, -4,  0, 0, -1, 2},
                        4, {4, 4, 4, 4,  0, 1, 3, 4,  0, 0, 2, 4,  0, 0, 1, 4}}};

static const struct tables chebyshev = {
    "Chebyshev-6", 6, 1, {1, 0, 0, 0, 0, 0,   0, 1, 0, 0, 0, 0,   -1, 0, 2, 0, 0, 0,
                          0, -3, 0, 4, 0, 0,  1, 0, -8, 0, 8, 0,  0, 5, 0, -20, 0, 16},
                     16, {16, 0, 0, 0, 0, 0,  0, 16, 0, 0, 0, 0,  8, 0, 8, 0, 0, 0,
                          0, 12, 0, 4, 0, 0,  6, 0, 8, 0, 2, 0,   0, 10, 0, 5, 0, 1}};
// clang-format on

/* A table of functions is the transpose of the matrix that converts parameters. */
static void check_both_ways(const ensmap_context *context, const struct tables *own, const char *powers) {
  const int64_t n = own->n;
  double there[36], back[36];
  NEAR(convert(context, own->name, powers, ENSMAP_SHAPE_LINE, ENSMAP_INNER_PRODUCT_MONOMIAL, 36, there), 0,
       0);
  NEAR(convert(context, powers, own->name, ENSMAP_SHAPE_LINE, ENSMAP_INNER_PRODUCT_L2, 36, back), 0, 0);
  for (int64_t k = 0; k < n * n; ++k) {
    const int64_t mirrored = k % n * n + k / n;
    NEAR(there[mirrored], own->functions[k] / own->divisor, 1e-15 * fabs(own->functions[k]));
    NEAR(back[mirrored], own->monomials[k] / own->inverse_divisor, 1e-15 * fabs(own->monomials[k]));
  }
}

static void every_printed_table_holds_in_both_directions(void **state) {
  for (int64_t k = 0; k < COUNT(printed); ++k) {
    const struct tables *own = &printed[k];
    char powers[32];
    (void)snprintf(powers, sizeof powers, "monomial-%d", (int)own->n);
    check_table(named(*state, own->name, ENSMAP_SHAPE_LINE), own->n * own->n, own->functions, own->divisor);
    check_both_ways(*state, own, powers);
  }
}

static void the_chebyshev_tables_hold_in_powers_of_two_x_minus_one(void **state) {
  double powers[6][6] = {{1}};
  for (int k = 1; k < 6; ++k) {
    for (int j = 0; j < 6; ++j) powers[k][j] = (j > 0 ? 2 * powers[k - 1][j - 1] : 0) - powers[k - 1][j];
  }
  OK(ensmap_context_define_basis(*state, "centred", 1, 6, 0, NULL, 36, &powers[0][0], 0, NULL));
  check_both_ways(*state, &chebyshev, "centred");
}

static void the_worked_example_has_the_printed_dual_and_transformation(void **state) {
  const double first[] = {1, 0, 0, 1, /**/ 0, 0, 1, 0};
  const double second[] = {1, 0, 1, 1, /**/ 0, 1, 0, 0, /**/ 0, 1, -1, 0};
  const double twice_dual[] = {1, 0, 0, 1, /**/ -1, 2, 2, -1, /**/ 1, 0, -2, 1};
  const double transformation[] = {1, 0, /**/ -1, 1, /**/ 1, -1};
  OK(ensmap_context_define_basis(*state, "first", 1, 2, 0, NULL, 8, first, 0, NULL));
  OK(ensmap_context_define_basis(*state, "second", 1, 3, 0, NULL, 12, second, 0, NULL));

  ensmap_basis *basis = named(*state, "second", ENSMAP_SHAPE_LINE);
  ensmap_basis *dual = NULL;
  double table[12], matrix[6];
  OK(ensmap_basis_create_dual(basis, ENSMAP_INNER_PRODUCT_MONOMIAL, &dual));
  OK(ensmap_basis_get_table(dual, 0, NULL, 12, table));
  for (int k = 0; k < 12; ++k) NEAR(table[k], twice_dual[k] / 2, 1e-15);
  ensmap_basis_destroy(basis);
  ensmap_basis_destroy(dual);

  NEAR(convert(*state, "first", "second", ENSMAP_SHAPE_LINE, ENSMAP_INNER_PRODUCT_MONOMIAL, 6, matrix), 0, 0);
  for (int k = 0; k < 6; ++k) NEAR(matrix[k], transformation[k], 1e-15);

  /* The way back drops x, which is the whole of the second function. */
  const double projection[] = {1, 0, 0, /**/ 1, 0, -1};
  NEAR(convert(*state, "second", "first", ENSMAP_SHAPE_LINE, ENSMAP_INNER_PRODUCT_MONOMIAL, 6, matrix), 1,
       1e-15);
  for (int k = 0; k < 6; ++k) NEAR(matrix[k], projection[k], 1e-15);
}

int main(void) {
  const struct CMUnitTest tests[] = {IN_CONTEXT(every_printed_table_holds_in_both_directions),
                                     IN_CONTEXT(the_chebyshev_tables_hold_in_powers_of_two_x_minus_one),
                                     IN_CONTEXT(the_worked_example_has_the_printed_dual_and_transformation)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

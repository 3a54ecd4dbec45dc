/* Names, defined tables, and plugins given as descriptors in memory. */
#include "fixture.h"

static void check_name(const ensmap_context *context, const char *use, ensmap_shape shape, const char *name,
                       int64_t functions) {
  ensmap_basis *basis = named(context, use, shape);
  char text[100];
  OK(ensmap_basis_get_name(basis, sizeof text, text, NULL));
  assert_string_equal(text, name);
  assert_int_equal(function_count(basis), functions);
  ensmap_basis_destroy(basis);
}

static int64_t family_count(const ensmap_context *context) {
  int64_t count = 0;
  OK(ensmap_context_get_family_count(context, &count));
  return count;
}

static void names_ignore_case_and_space_and_cover_the_factors(void **state) {
  check_name(*state, "  CUBIC-lagrange\n", ENSMAP_SHAPE_LINE, "Lagrange-4", 4);
  check_name(*state, "constant-monomial", ENSMAP_SHAPE_TETRAHEDRON, "monomial-1", 1);
  check_name(*state, "Bezier-3", ENSMAP_SHAPE_WEDGE, "Bezier-3, Bezier-3", 18);
  check_name(*state, "Lagrange-2 , cubic-Hermite", ENSMAP_SHAPE_WEDGE, "Lagrange-2, Hermite-4", 12);
  check_name(*state, "Timmer", ENSMAP_SHAPE_PYRAMID, "Timmer-4, Timmer-4, Timmer-4", 64);
  check_name(*state, "serendipity-3, Lagrange-2", ENSMAP_SHAPE_HEXAHEDRON, "serendipity-3, Lagrange-2", 16);
  check_name(*state, "Hermite-triangle, Hermite-4", ENSMAP_SHAPE_WEDGE, "Hermite-triangle-4, Hermite-4", 40);
}

static void a_bad_name_is_refused_with_the_cure(void **state) {
  ensmap_basis *basis = NULL;
  const struct {
    const char *use;
    ensmap_shape shape;
    const char *words;
  } cases[] = {
      {"cubic-Hermit", ENSMAP_SHAPE_LINE, "nearest is \"cubic-Hermite\""},
      {"Lagrang-9", ENSMAP_SHAPE_LINE, "nearest is \"Lagrange-9\""},
      {"Bezier", ENSMAP_SHAPE_LINE, "such as \"Bezier-4\""},
      {"Hermite-3", ENSMAP_SHAPE_LINE, "n = 2, 4, 6"},
      {"Lagrange-22", ENSMAP_SHAPE_LINE, "n = 1 to 21"},
      {"Lagrange-0", ENSMAP_SHAPE_LINE, "n = 1 to 21"},
      {"cubic-Hermite", ENSMAP_SHAPE_TRIANGLE, "on a triangle: the wrong shape"},
      {"Lagrange-2, Lagrange-2", ENSMAP_SHAPE_HEXAHEDRON, "has 2 names, but a hexahedron has 3 factors"},
      {"Lagrange-2,", ENSMAP_SHAPE_QUADRILATERAL, "is missing"}};
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    REFUSED(ensmap_basis_create(*state, cases[k].use, cases[k].shape, &basis), ENSMAP_ERROR_NAME,
            cases[k].words);
  }
  REFUSED(ensmap_basis_create(*state, NULL, ENSMAP_SHAPE_LINE, &basis), ENSMAP_ERROR_NULL, "use");
  REFUSED(ensmap_basis_create(*state, "Lagrange-2", 0, &basis), ENSMAP_ERROR_VALUE, "shape");
  assert_null(basis);
}

static void a_product_runs_with_its_first_factor_fastest(void **state) {
  const double bilinear[] = {1, -1, -1, 1, /**/ 0, 1, 0, -1, /**/ 0, 0, 1, -1, /**/ 0, 0, 0, 1};
  const int64_t homes[] = {1, 2, 8, 4};
  int64_t dimensions[4], vertices[4];
  ensmap_basis *basis = named(*state, "linear-Lagrange", ENSMAP_SHAPE_QUADRILATERAL);
  OK(ensmap_basis_get_homes(basis, 4, dimensions, 4, vertices));
  assert_memory_equal(vertices, homes, sizeof homes);
  check_table(basis, 16, bilinear, 1);
}

static void a_name_can_be_defined_again_with_the_same_table_alone(void **state) {
  const double hats[] = {1, -1, 0, 1}, other[] = {1, 0, 0, 1};
  const int64_t before = family_count(*state);
  OK(ensmap_context_define_basis(*state, "hats", 1, 2, 0, NULL, 4, hats, 0, NULL));
  OK(ensmap_context_define_basis(*state, " HATS ", 1, 2, 0, NULL, 4, hats, 0, NULL));
  OK(ensmap_context_define_basis(*state, "linear-Lagrange", 1, 2, 0, NULL, 4, hats, 0, NULL));
  assert_int_equal(family_count(*state), before + 1);
  REFUSED(ensmap_context_define_basis(*state, "hats", 1, 2, 0, NULL, 4, other, 0, NULL), ENSMAP_ERROR_NAME,
          "taken");
  REFUSED(ensmap_context_define_basis(*state, "Bezier-2", 1, 2, 0, NULL, 4, other, 0, NULL),
          ENSMAP_ERROR_NAME, "taken");
  check_name(*state, "hats", ENSMAP_SHAPE_HEXAHEDRON, "hats, hats, hats", 8);
}

static void a_bad_table_is_refused(void **state) {
  const double twice[] = {1, 1, 2, 2}, thirds[] = {1, 3, 0.3333333333, 1}, broken[] = {1, 0, NAN, 1};
  const double good[] = {1, 0, 0, 1}, zero[] = {1, 0, 1, 1};
  const int64_t repeated[] = {1, 0, 1, 0}, huge[] = {0, 21};
  ensmap_context *context = *state;
  REFUSED(ensmap_context_define_basis(context, "t", 1, 2, 0, NULL, 4, twice, 0, NULL), ENSMAP_ERROR_VALUE,
          "dependent: function 1");
  REFUSED(ensmap_context_define_basis(context, "t", 1, 2, 0, NULL, 4, thirds, 0, NULL), ENSMAP_ERROR_VALUE,
          "dependent");
  REFUSED(ensmap_context_define_basis(context, "t", 1, 4, 0, NULL, 4, twice, 0, NULL), ENSMAP_ERROR_VALUE,
          "dependent");
  REFUSED(ensmap_context_define_basis(context, "t", 1, 2, 0, NULL, 4, broken, 0, NULL), ENSMAP_ERROR_VALUE,
          "coefficient 0 of function 1 is NaN");
  REFUSED(ensmap_context_define_basis(context, "t", 1, 2, 0, NULL, 4, good, 4, zero), ENSMAP_ERROR_VALUE,
          "coefficient 1 of function 0");
  REFUSED(ensmap_context_define_basis(context, "t", 1, 2, 0, NULL, 3, good, 0, NULL), ENSMAP_ERROR_SIZE,
          "coefficients");
  REFUSED(ensmap_context_define_basis(context, "t", 2, 2, 4, repeated, 4, good, 0, NULL), ENSMAP_ERROR_VALUE,
          "repeats");
  REFUSED(ensmap_context_define_basis(context, "t", 2, 2, 0, NULL, 4, good, 0, NULL), ENSMAP_ERROR_SIZE,
          "exponents");
  REFUSED(ensmap_context_define_basis(context, "t", 1, 2, 2, huge, 4, good, 0, NULL), ENSMAP_ERROR_LIMIT,
          "0 to 20");
  REFUSED(ensmap_context_define_basis(context, "a\nb", 1, 2, 0, NULL, 4, good, 0, NULL), ENSMAP_ERROR_NAME,
          "line break");
  REFUSED(ensmap_context_define_basis(context, "a,b", 1, 2, 0, NULL, 4, good, 0, NULL), ENSMAP_ERROR_NAME,
          "comma");
}

static void a_context_names_at_most_4096_bases(void **state) {
  const double one = 1;
  char name[32];
  for (int64_t k = family_count(*state); k < 4096; ++k) {
    (void)snprintf(name, sizeof name, "b%d", (int)k);
    OK(ensmap_context_define_basis(*state, name, 1, 1, 0, NULL, 1, &one, 0, NULL));
  }
  REFUSED(ensmap_context_define_basis(*state, "last", 1, 1, 0, NULL, 1, &one, 0, NULL), ENSMAP_ERROR_LIMIT,
          "4096");
}

static void rounding_noise_in_a_table_does_not_move_a_function_from_its_home(void **state) {
  enum { n = 28 }; /* Degree 6 on a triangle, whose coefficients have fifths. */
  int64_t exponents[2 * n], exact[2][n], noisy[2][n];
  double table[n * n];
  uint64_t seed = 1;
  ensmap_basis *basis = named(*state, "Lagrange-7", ENSMAP_SHAPE_TRIANGLE);
  OK(ensmap_basis_get_table(basis, COUNT(exponents), exponents, COUNT(table), table));
  OK(ensmap_basis_get_homes(basis, n, exact[0], n, exact[1]));
  ensmap_basis_destroy(basis);
  for (int k = 0; k < n * n; ++k) table[k] += (uniform(&seed) - 0.5) * (4e-15 * fabs(table[k]) + 1e-14);
  OK(ensmap_context_define_basis(*state, "noisy", 2, n, COUNT(exponents), exponents, COUNT(table), table, 0,
                                 NULL));
  basis = named(*state, "noisy", ENSMAP_SHAPE_TRIANGLE);
  OK(ensmap_basis_get_homes(basis, n, noisy[0], n, noisy[1]));
  assert_memory_equal(noisy, exact, sizeof exact);
  ensmap_basis_destroy(basis);
}

/* The family x^k / (k + 1), which can be made to fail at one n. */
enum fault { none, not_a_number, dependent_rows, too_many_rows, overrun, gives_up, offers_nothing };
struct faulty {
  enum fault fault;
  int64_t at;
  int fills;
};

static int32_t measure(void *data, ensmap_shape shape, int64_t n, int64_t *n_functions, int64_t *degree) {
  const struct faulty *own = data;
  *n_functions = own->fault == too_many_rows && n == own->at ? n + 1 : n;
  *degree = n - 1;
  return shape == ENSMAP_SHAPE_LINE && own->fault != offers_nothing ? 0 : 1;
}

static int32_t fill(void *data, ensmap_shape shape, int64_t n, int64_t n_functions, int64_t n_monomials,
                    const int64_t *exponents, double *coefficients, double *corrections,
                    double *denominators) {
  struct faulty *own = data;
  const enum fault fault = n == own->at ? own->fault : none;
  (void)shape, (void)corrections;
  ++own->fills;
  for (int64_t i = 0; i < n_functions; ++i) {
    const int64_t k = i * n_monomials + (fault == dependent_rows && i == n - 1 ? 0 : i);
    coefficients[k] = fault == not_a_number ? NAN : 1;
    denominators[k] = (double)exponents[3 * i] + 1;
  }
  if (fault == overrun) coefficients[n * n] = 1;
  return fault == gives_up ? 7 : 0;
}

static ensmap_status add(ensmap_context *context, const char *name, struct faulty *own) {
  static struct faulty sound = {none, 0, 0};
  const ensmap_family families[] = {{sizeof(ensmap_family), "sound", NULL, measure, fill, &sound},
                                    {sizeof(ensmap_family), name, "Integrals.", measure, fill, own}};
  const ensmap_plugin plugin = {sizeof plugin, ENSMAP_PLUGIN_ABI_VERSION, 2, families};
  return ensmap_context_add_plugin(context, &plugin);
}

static void a_descriptor_in_memory_is_listed_and_fills_each_table_once(void **state) {
  const double sixths[] = {6, 0, 0, /**/ 0, 3, 0, /**/ 0, 0, 2};
  struct faulty own = {none, 0, 0};
  char text[100];
  OK(add(*state, "mine", &own));
  OK(add(*state, "mine", &own));
  const int64_t last = family_count(*state) - 1;
  OK(ensmap_context_get_family(*state, last, ENSMAP_FAMILY_NAME, sizeof text, text, NULL));
  assert_string_equal(text, "mine");
  OK(ensmap_context_get_family(*state, last, ENSMAP_FAMILY_TABLES, sizeof text, text, NULL));
  assert_string_equal(text, "line: n = 1 to 21");
  REFUSED(ensmap_context_get_family(*state, last + 1, ENSMAP_FAMILY_NAME, 0, NULL, NULL), ENSMAP_ERROR_INDEX,
          "family");
  const int fills = own.fills;
  check_table(named(*state, "quadratic-mine", ENSMAP_SHAPE_LINE), 9, sixths, 6);
  check_name(*state, "mine-15", ENSMAP_SHAPE_QUADRILATERAL, "mine-15, mine-15", 225);
  assert_int_equal(own.fills, fills + 1);
}

static void a_failed_plugin_leaves_the_context_as_it_was(void **state) {
  const char *causes[] = {"",           "is NaN",  "dependent: function 2", "wrong shape", "wrong shape",
                          "returned 7", "no table"};
  const int64_t before = family_count(*state);
  ensmap_basis *basis = NULL;
  for (enum fault fault = not_a_number; fault <= offers_nothing; ++fault) {
    struct faulty own = {fault, 3, 0};
    REFUSED(add(*state, "mine", &own), ENSMAP_ERROR_PLUGIN, causes[fault]);
  }
  struct faulty own = {none, 0, 0};
  REFUSED(add(*state, "lagrange", &own), ENSMAP_ERROR_PLUGIN, "is taken");
  REFUSED(add(*state, "cubic-Bezier", &own), ENSMAP_ERROR_PLUGIN, "is taken");
  REFUSED(add(*state, NULL, &own), ENSMAP_ERROR_PLUGIN, "family 1 lacks");
  assert_int_equal(family_count(*state), before);
  REFUSED(ensmap_basis_create(*state, "sound-2", ENSMAP_SHAPE_LINE, &basis), ENSMAP_ERROR_NAME, "no basis");
}

static void a_fault_in_a_large_table_is_found_on_first_use(void **state) {
  struct faulty own = {dependent_rows, 15, 0};
  ensmap_basis *basis = NULL;
  OK(add(*state, "mine", &own));
  REFUSED(ensmap_basis_create(*state, "mine-15", ENSMAP_SHAPE_LINE, &basis), ENSMAP_ERROR_PLUGIN,
          "\"mine-15\" on a line are dependent");
  check_name(*state, "mine-16", ENSMAP_SHAPE_LINE, "mine-16", 16);
}

static void a_descriptor_may_grow_but_not_change_its_abi(void **state) {
  struct faulty own = {none, 0, 0};
  const struct {
    ensmap_family known;
    double later;
  } grown[] = {{{sizeof grown[0], "one", NULL, measure, fill, &own}, 1},
               {{sizeof grown[0], "two", NULL, measure, fill, &own}, 2}};
  ensmap_plugin plugin = {sizeof plugin, ENSMAP_PLUGIN_ABI_VERSION + 1, 2, &grown[0].known};
  REFUSED(ensmap_context_add_plugin(*state, &plugin), ENSMAP_ERROR_PLUGIN, "newer ABI");
  plugin.abi_version = 0;
  REFUSED(ensmap_context_add_plugin(*state, &plugin), ENSMAP_ERROR_PLUGIN, "must start with");
  plugin.abi_version = ENSMAP_PLUGIN_ABI_VERSION;
  OK(ensmap_context_add_plugin(*state, &plugin));
  check_name(*state, "two-2", ENSMAP_SHAPE_LINE, "two-2", 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      IN_CONTEXT(names_ignore_case_and_space_and_cover_the_factors),
      IN_CONTEXT(a_bad_name_is_refused_with_the_cure),
      IN_CONTEXT(a_product_runs_with_its_first_factor_fastest),
      IN_CONTEXT(a_name_can_be_defined_again_with_the_same_table_alone),
      IN_CONTEXT(a_bad_table_is_refused),
      IN_CONTEXT(a_context_names_at_most_4096_bases),
      IN_CONTEXT(rounding_noise_in_a_table_does_not_move_a_function_from_its_home),
      IN_CONTEXT(a_descriptor_in_memory_is_listed_and_fills_each_table_once),
      IN_CONTEXT(a_failed_plugin_leaves_the_context_as_it_was),
      IN_CONTEXT(a_fault_in_a_large_table_is_found_on_first_use),
      IN_CONTEXT(a_descriptor_may_grow_but_not_change_its_abi)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The library's own matrices and loads, against integrals worked by hand. */
#include "problems.h"

static void check_element(const ensmap_form *form, const ensmap_space *space, int64_t n, double scale,
                          const double *expected) {
  double *matrix = ARRAY(double, n *n);
  OK(ensmap_form_integrate(form, space, 0, 1, n * n, matrix, 0, NULL));
  for (int64_t k = 0; k < n * n; ++k) NEAR(matrix[k], scale * expected[k], 1e-12);
}

static void the_hermite_beam_has_its_textbook_matrices(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(1, 1), "cubic-Hermite", 1, 0);
  ensmap_form *mass = form_with(ENSMAP_INTEGRAL_MASS, 1, (double[]){2});
  check_element(mass, space, 4, 2.0 / 420,
                (double[]){156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4});
  check_element(form_with(ENSMAP_INTEGRAL_BENDING, 1, (double[]){3}), space, 4, 3,
                (double[]){12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4});
  OK(ensmap_form_set_quadrature(mass,
                                1)); /* The midpoint rule, where the functions are 4, 1, 4 and -1 eighths. */
  check_element(mass, space, 4, 2.0 / 64,
                (double[]){16, 4, 16, -4, 4, 1, 4, -1, 16, 4, 16, -4, -4, -1, -4, 1});
}

static void an_unsymmetric_tensor_has_v_in_the_rows(void **state) {
  (void)state;
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 2, 3, (double[]){0, 0, 1, 0, 0, 1}, &mesh));
  OK(ensmap_mesh_add_elements(KEEP(mesh, mesh), ENSMAP_SHAPE_TRIANGLE, 3, (int64_t[]){0, 1, 2}));
  const ensmap_space *space = space_on(mesh, lagrange(1), 1, 0);
  const ensmap_form *form = form_with(ENSMAP_INTEGRAL_STIFFNESS, 4, (double[]){1, 2, 3, 4});
  check_element(form, space, 3, 0.5, (double[]){10, -4, -6, -3, 1, 2, -7, 3, 4});
  ensmap_field *field = NULL;
  REFUSED(ensmap_form_solve(form, map_of(space, NULL), &field), ENSMAP_ERROR_UNSUPPORTED, "not symmetric");
}

/* Uᵀ A U for the L2 projection U of a function, by the assembled matrix and by the matrix-free product. */
static double energy(const ensmap_form *form, const ensmap_map *map, int64_t components,
                     ensmap_function function) {
  ensmap_form *projection = form_with(ENSMAP_INTEGRAL_MASS, 1, (double[]){1});
  OK(ensmap_form_add_function(projection, ENSMAP_INTEGRAL_SOURCE, NULL, components, function, NULL));
  ensmap_assembler *assembler = NULL;
  OK(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, &assembler));
  int64_t n = 0;
  int64_t entries = 0;
  OK(ensmap_assembler_get_sizes(KEEP(assembler, assembler), &n, &entries, NULL, NULL));
  double *u = ARRAY(double, n);
  double *product = ARRAY(double, n);
  double *values = ARRAY(double, entries);
  int64_t *starts = ARRAY(int64_t, n + 1);
  int64_t *columns = ARRAY(int64_t, entries);
  OK(ensmap_field_get_ensemble(solved(projection, map), n, u));
  OK(ensmap_assembler_get_pattern(assembler, n + 1, starts, entries, columns));
  OK(ensmap_form_assemble(form, assembler, entries, values, 0, NULL));
  OK(ensmap_form_multiply(form, map, n, u, product));
  double sum = 0;
  for (int64_t i = 0; i < n; ++i) {
    sum += u[i] * product[i];
    for (int64_t k = starts[i]; k < starts[i + 1]; ++k) product[i] -= values[k] * u[columns[k]];
    NEAR(product[i], 0, 1e-9);
  }
  return sum;
}

FUNCTION(bowl, (x * x) + 2 * x * y)
FUNCTION(growing, 1 + x)
FUNCTION(two_fields, c == 0 ? x : 2 * y)

/* u = x² + 2xy on the unit box: ∇u = (2x + 2y, 2x), and ∇∇u has 2, 2, 2 and 0. */
static void energies_are_exact_on_every_shape(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_TRIANGLE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const int solid = dimension_of(shape) == 3;
    const double *tensor = solid ? (double[]){2, 1, 0, 1, 3, 0, 0, 0, 5} : (double[]){2, 1, 1, 3};
    const ensmap_mesh *mesh = box(shape, 2, 0.2);
    for (int degree = 2; degree <= 3; ++degree) {
      const ensmap_map *map = map_of(space_on(mesh, lagrange(degree), 1, 0), NULL);
      ensmap_form *variable = form_with(ENSMAP_INTEGRAL_MASS, 1, (double[]){0});
      OK(ensmap_form_add_function(variable, ENSMAP_INTEGRAL_STIFFNESS, NULL, 1, growing, NULL));
      NEAR(energy(variable, map, 1, bowl), 6 + 4, 1e-9);
      NEAR(energy(form_with(ENSMAP_INTEGRAL_STIFFNESS, solid ? 9 : 4, tensor), map, 1, bowl),
           2 * 14.0 / 3 + 2 * 7.0 / 3 + 3 * 4.0 / 3, 1e-9);
      NEAR(energy(form_with(ENSMAP_INTEGRAL_BENDING, 2, (double[]){2, 0.25}), map, 1, bowl),
           2 * (0.75 * 12 + 0.25 * 4), 1e-7);
    }
  }
}

/* The nodal values of y and of z are their coordinates, and a(z, y) = ∫ ∇y · k ∇z is an entry of k. */
static void a_distorted_hexahedron_has_v_in_the_rows_by_every_rule(void **state) {
  (void)state;
  const ensmap_mesh *mesh = box(ENSMAP_SHAPE_HEXAHEDRON, 2, 0.2);
  ensmap_form *form = form_with(ENSMAP_INTEGRAL_STIFFNESS, 9, (double[]){1, 2, 3, 4, 5, 6, 7, 8, 9});
  for (int64_t side = 3; side <= 4; ++side) {
    const int64_t n = side * side * side;
    double *local = ARRAY(double, 3 * n), *x = ARRAY(double, 3 * n), *k = ARRAY(double, 8 * n * n);
    for (int64_t i = 0; i < 3 * n; ++i)
      local[i] = (double)(i / 3 /
                          (i % 3 == 0   ? 1
                           : i % 3 == 1 ? side
                                        : side * side) %
                          side) /
                 (double)(side - 1);
    for (int64_t points = 3; points <= 5; ++points) {
      OK(ensmap_form_set_quadrature(form, points));
      OK(ensmap_form_integrate(form, space_on(mesh, lagrange((int)side - 1), 1, 0), 0, 8, 8 * n * n, k, 0,
                               NULL));
      double sum = 0;
      for (int64_t e = 0; e < 8; ++e) {
        OK(ensmap_mesh_evaluate(mesh, 1, &e, 3 * n, local, 3 * n, x, 0, NULL, 0, NULL, 0, NULL));
        for (int64_t ij = 0; ij < n * n; ++ij)
          sum += x[ij / n * 3 + 1] * k[e * n * n + ij] * x[ij % n * 3 + 2];
      }
      NEAR(sum, 6, 1e-11);
    }
  }
}

static void a_folded_last_element_leaves_the_sums_as_they_were(void **state) {
  (void)state;
  enum { CELLS = 100, N = 2 * CELLS + 2, ENTRIES = 12 * CELLS + 4 };
  double x[N][2];
  int64_t corners[CELLS][4];
  for (int64_t v = 0; v < N; ++v) x[v][0] = floor((double)v / 2), x[v][1] = (double)((v + (v >= N - 2)) % 2);
  for (int64_t e = 0; e < CELLS; ++e)
    memcpy(corners[e], (int64_t[]){2 * e, 2 * e + 2, 2 * e + 3, 2 * e + 1}, sizeof corners[e]);
  ensmap_mesh *mesh = NULL;
  ensmap_assembler *assembler = NULL;
  OK(ensmap_mesh_create(context, 2, N, x[0], &mesh));
  OK(ensmap_mesh_add_elements(KEEP(mesh, mesh), ENSMAP_SHAPE_QUADRILATERAL, 4L * CELLS, corners[0]));
  OK(ensmap_assembler_create(map_of(space_on(mesh, lagrange(1), 1, 0), NULL), ENSMAP_PACKING_ROWS,
                             ENSMAP_LAYOUT_CSR, &assembler));
  KEEP(assembler, assembler);
  double before[ENTRIES + N] = {0}, sums[ENTRIES + N];
  for (int k = 0; k < ENTRIES + N; k += 17) before[k] = k % 2 ? k : -0.0;
  for (int threads = 1; threads <= 2; ++threads) {
    memcpy(sums, before, sizeof sums);
    OK(ensmap_context_set_threads(context, threads));
    REFUSED(ensmap_form_assemble(poisson(growing), assembler, ENTRIES, sums, N, sums + ENTRIES),
            ENSMAP_ERROR_GEOMETRY, "element 99 is");
    assert_memory_equal(sums, before, sizeof sums);
  }
}

static void components_share_the_matrix(void **state) {
  (void)state;
  const ensmap_map *map = map_of(space_on(split(grid(2, 2), 0), lagrange(1), 2, 0), NULL);
  NEAR(energy(poisson(NULL), map, 2, two_fields), 1 + 4, 1e-12);
}

FUNCTION(height, z)

/* A band of the unit sphere, 30° to 90° from the pole and a quarter of the way round. With u = z = cos θ,
 * |∇u|² = 1 - z², ∇∇u = -z g, and dA = dz dφ. */
static void derivatives_on_a_curved_surface_are_those_along_it(void **state) {
  (void)state;
  double x[9 * 3];
  for (int v = 0; v < 9; ++v) {
    const int row = v / 3;
    x[3 * v] = 1, x[3 * v + 1] = v % 3 * M_PI / 4, x[3 * v + 2] = row * M_PI / 6;
  }
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 3, 9, x, &mesh));
  OK(ensmap_mesh_add_elements(KEEP(mesh, mesh), ENSMAP_SHAPE_QUADRILATERAL, 16,
                              (int64_t[]){0, 1, 4, 3, 1, 2, 5, 4, 3, 4, 7, 6, 4, 5, 8, 7}));
  OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_SPHERICAL, 1));
  const ensmap_map *map = map_of(space_on(mesh, "Bezier-7", 1, 0), NULL);
  const double top = sqrt(0.75);
  const double squares = M_PI / 2 * top * top * top / 3;
  NEAR(energy(form_with(ENSMAP_INTEGRAL_MASS, 1, (double[]){1}), map, 1, height), squares, 1e-9);
  NEAR(energy(poisson(NULL), map, 1, height), M_PI / 2 * top - squares, 1e-8);
  NEAR(energy(form_with(ENSMAP_INTEGRAL_BENDING, 1, (double[]){1}), map, 1, height), 2 * squares, 1e-6);
}

/* The sum of the loads of Lagrange functions is the integral. */
static double total_load(const ensmap_form *form, const ensmap_mesh *mesh) {
  const ensmap_space *space = space_on(mesh, lagrange(2), 1, 0);
  int64_t elements = 0;
  int64_t rows = 0;
  OK(ensmap_space_get_sizes(space, &elements, NULL, &rows));
  double *loads = ARRAY(double, rows);
  OK(ensmap_form_integrate(form, space, 0, elements, 0, NULL, rows, loads));
  double sum = 0;
  for (int64_t i = 0; i < rows; ++i) sum += loads[i];
  return sum;
}

FUNCTION(position, c == 0 ? x : c == 1 ? y : z)

static ensmap_form *outflow(int dimension) {
  ensmap_form *form = poisson(NULL);
  OK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_FLUX_VECTOR, NULL, dimension, position, NULL));
  return form;
}

static void fluxes_obey_the_divergence_theorem(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const int d = dimension_of(shape);
    NEAR(total_load(outflow(d), box(shape, 2, 0.2)), d, 1e-13);
    NEAR(total_load(form_with(ENSMAP_INTEGRAL_FLUX, 1, (double[]){1}), box(shape, 2, 0.2)), 2 * d, 1e-13);
  }
  ensmap_mesh *pyramid = NULL;
  OK(ensmap_mesh_create(context, 3, 5, (double[]){0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.3, 0.4, 3},
                        &pyramid));
  OK(ensmap_mesh_add_elements(KEEP(mesh, pyramid), ENSMAP_SHAPE_PYRAMID, 5, (int64_t[]){0, 1, 2, 3, 4}));
  NEAR(total_load(outflow(3), pyramid), 3, 1e-13);

  /* The parabola that bulges from the top of the unit square by 0.3 adds two thirds of that. */
  ensmap_mesh *curved = grid(2, 1);
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, "quadratic-Lagrange,linear-Lagrange", ENSMAP_SHAPE_QUADRILATERAL, &basis));
  OK(ensmap_mesh_set_geometry(curved, basis, 1, (int64_t[]){0}, 12,
                              (double[]){0, 0, 0.5, 0, 1, 0, 0, 1, 0.5, 1.3, 1, 1}));
  ensmap_basis_destroy(basis);
  NEAR(total_load(outflow(2), curved), 2 * 1.2, 1e-13);
  NEAR(total_load(form_with(ENSMAP_INTEGRAL_SOURCE, 1, (double[]){1}), curved), 1.2, 1e-13);
}

static void groups_limit_a_term_and_an_inner_face_counts_once(void **state) {
  (void)state;
  ensmap_mesh *mesh = grid(2, 2);
  OK(ensmap_mesh_add_element_group(mesh, "corner", 1, (int64_t[]){3}));
  OK(ensmap_mesh_add_face_group_by_vertices(mesh, "seam", 2, 4, (int64_t[]){1, 4, 4, 7}));
  ensmap_form *form = poisson(NULL);
  OK(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_SOURCE, "corner", 1, (double[]){4}));
  OK(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_FLUX, "seam", 1, (double[]){10}));
  NEAR(total_load(form, mesh), 11, 1e-13);
  NEAR(total_load(form, split(mesh, 3)), 11, 1e-13);
}

static int32_t refuse(void *data, int64_t n, int64_t d, const double *points, int64_t width, double *values) {
  return growing(data, n, d, points, width, values) + 7;
}

FUNCTION(undefined, sqrt(-1 - x))

static void bad_terms_and_elements_are_named(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(2, 1), lagrange(1), 1, 0);
  double out[16];
  REFUSED(ensmap_form_integrate(form_with(ENSMAP_INTEGRAL_STIFFNESS, 2, (double[]){1, 1}), space, 0, 1, 16,
                                out, 0, NULL),
          ENSMAP_ERROR_SIZE, "needs 1 or 4");
  REFUSED(ensmap_form_integrate(poisson(refuse), space, 0, 1, 0, NULL, 4, out), ENSMAP_ERROR_CALLBACK,
          "the source returned 7");
  REFUSED(ensmap_form_integrate(poisson(undefined), space, 0, 1, 0, NULL, 4, out), ENSMAP_ERROR_VALUE,
          "the source is not finite at (");
  ensmap_form *form = poisson(NULL);
  REFUSED(ensmap_form_add_constant(form, 7, NULL, 1, out), ENSMAP_ERROR_VALUE, "the integral is 7");
  REFUSED(ensmap_form_set_quadrature(form, 65), ENSMAP_ERROR_VALUE, "1 to 64");
  OK(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_SOURCE, "xmin", 1, (double[]){1}));
  REFUSED(ensmap_form_integrate(form, space, 0, 1, 0, NULL, 4, out), ENSMAP_ERROR_VALUE,
          "needs a group of elements");

  ensmap_mesh *bow_tie = NULL;
  OK(ensmap_mesh_create(context, 2, 4, (double[]){0, 0, 1, 0, 0, 1, 1, 1}, &bow_tie));
  OK(ensmap_mesh_add_elements(KEEP(mesh, bow_tie), ENSMAP_SHAPE_QUADRILATERAL, 4, (int64_t[]){0, 1, 2, 3}));
  REFUSED(ensmap_form_integrate(form, space_on(bow_tie, lagrange(1), 1, 0), 0, 1, 16, out, 0, NULL),
          ENSMAP_ERROR_GEOMETRY, "element 0 is folded");
}

static int run(void) {
  const struct CMUnitTest tests[] = {
      TEST(the_hermite_beam_has_its_textbook_matrices),
      TEST(an_unsymmetric_tensor_has_v_in_the_rows),
      TEST(energies_are_exact_on_every_shape),
      TEST(a_distorted_hexahedron_has_v_in_the_rows_by_every_rule),
      TEST(a_folded_last_element_leaves_the_sums_as_they_were),
      TEST(components_share_the_matrix),
      TEST(derivatives_on_a_curved_surface_are_those_along_it),
      TEST(fluxes_obey_the_divergence_theorem),
      TEST(groups_limit_a_term_and_an_inner_face_counts_once),
      TEST(bad_terms_and_elements_are_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) { return for_each_target(run); }

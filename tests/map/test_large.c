/* Meshes large enough to be shared among threads and merged in regions. The map must be that of one thread,
 * to the bit, and span the space whose dimension the mathematics gives. */
#include "map/maps.h"

/* A lattice of points in the unit square or cube, on which elements are laid. */
typedef struct {
  int64_t dimension, side, n_vertices, n_corners;
  double *coordinates;
  int64_t *number; /* Of each point, as a vertex. */
  int64_t *corners;
  uint64_t seed;
} Lattice;

static Lattice lattice_of(int64_t dimension, int64_t side, int is_shuffled, double jitter, double grading) {
  const int64_t n = (side + 1) * (side + 1) * (dimension == 3 ? side + 1 : 1);
  Lattice lattice = {dimension,
                     side,
                     n,
                     0,
                     calloc(3 * (size_t)n, sizeof(double)),
                     calloc((size_t)n, sizeof(int64_t)),
                     calloc(12 * (size_t)n, sizeof(int64_t)),
                     5};
  for (int64_t k = 0; k < n; ++k) {
    const int64_t other = is_shuffled ? (int64_t)(uniform(&lattice.seed) * (double)(k + 1)) : k;
    lattice.number[k] = lattice.number[other];
    lattice.number[other] = k;
  }
  for (int64_t k = 0; k < n; ++k) {
    for (int64_t i = 0, rest = k; i < dimension; ++i, rest /= side + 1) {
      const double x =
          ((double)(rest % (side + 1)) + jitter * (2 * uniform(&lattice.seed) - 1)) / (double)side;
      lattice.coordinates[lattice.number[k] * dimension + i] = x + grading * x * (1 - x);
    }
  }
  return lattice;
}

/* Adds corners of the box at (x, y, z), named by the bits of their local coordinates. */
static void lay(Lattice *lattice, int64_t x, int64_t y, int64_t z, int64_t size, const char *corners) {
  const int64_t row = lattice->side + 1;
  for (; *corners != '\0'; ++corners) {
    const int64_t bits = *corners - '0';
    const int64_t point =
        x + size * (bits & 1) + row * (y + size * (bits >> 1 & 1) + row * (z + size * (bits >> 2)));
    lattice->corners[lattice->n_corners++] = lattice->number[point];
  }
}

static void lay_everywhere(Lattice *lattice, const char *corners, const char *other_corners) {
  const int64_t n = lattice->side;
  for (int64_t k = 0; k < n * n * (lattice->dimension == 3 ? n : 1); ++k)
    lay(lattice, k % n, k / n % n, k / n / n, 1,
        other_corners && uniform(&lattice->seed) < 0.5 ? other_corners : corners);
}

/* Gives every corner a vertex of its own. */
static void unshare(Lattice *lattice) {
  const int64_t d = lattice->dimension;
  double *own = calloc((size_t)(lattice->n_corners * d), sizeof *own);
  for (int64_t k = 0; k < lattice->n_corners; ++k) {
    memcpy(own + k * d, lattice->coordinates + lattice->corners[k] * d, (size_t)d * sizeof *own);
    lattice->corners[k] = k;
  }
  free(lattice->coordinates);
  lattice->coordinates = own;
  lattice->n_vertices = lattice->n_corners;
}

typedef struct {
  ensmap_shape shape;
  const char *use;
  int64_t order;
  int is_periodic;
  int64_t n_quartic; /* These elements have degree 4 instead. */
  const int64_t *quartic;
  int is_touching;
  int n_warnings;
} Case;

static ensmap_map *map_with(int64_t threads, const Lattice *lattice, const Case *chosen) {
  const double along_y[2] = {0, 1};
  ensmap_context *context = NULL;
  OK(ensmap_context_create(&context));
  OK(ensmap_context_set_threads(context, threads));
  ensmap_mesh *mesh = mesh_from(context, lattice->dimension, lattice->n_vertices * lattice->dimension,
                                lattice->coordinates, chosen->shape, lattice->n_corners, lattice->corners);
  if (chosen->is_touching) OK(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
  if (chosen->is_periodic) OK(ensmap_mesh_add_periodicity(mesh, 2, along_y, 0, NULL, 0));
  ensmap_space *space = space_on(mesh, chosen->use, chosen->order);
  if (chosen->n_quartic > 0)
    OK(ensmap_space_set_bases(space, "quartic-Lagrange", chosen->n_quartic, chosen->quartic));
  ensmap_context_destroy(context);
  return map_of(space);
}

/* Takes over the lattice. */
static void expect_with_any_threads(Lattice lattice, Case chosen, int64_t dimension, int64_t support) {
  ensmap_map *alone = map_with(1, &lattice, &chosen);
  ensmap_map *shared = map_with(3, &lattice, &chosen);
  const int64_t rows = (int64_t)figure_of(alone, "element_parameters");
  double *fields = calloc(2 * (size_t)rows, sizeof *fields);
  field_of(alone, -1, rows, fields);
  field_of(shared, -1, rows, fields + rows);
  assert_memory_equal(fields, fields + rows, (size_t)rows * sizeof *fields);
  assert_int_equal((int64_t)figure_of(shared, "ensemble_parameters"), dimension);
  assert_in_range((int64_t)figure_of(shared, "max_support"), 1, support);
  NEAR(figure_of(shared, "warnings"), chosen.n_warnings, 0);
  /* With one thread, a C0 map takes the same path on a large mesh as on a small one. */
  if (chosen.order > 0 || lattice.side < 10) NEAR(audited(shared, "violation"), 0, 1e-9);
  ensmap_map_destroy(alone);
  ensmap_map_destroy(shared);
  free(fields);
  free(lattice.coordinates);
  free(lattice.number);
  free(lattice.corners);
}

static void shuffled_wedges_have_a_parameter_at_each_lattice_point(void **state) {
  (void)state;
  Lattice lattice = lattice_of(3, 26, 1, 0, 0);
  lay_everywhere(&lattice, "013457032476", NULL);
  expect_with_any_threads(lattice, (Case){.shape = ENSMAP_SHAPE_WEDGE, .use = "quadratic-Lagrange"},
                          53L * 53 * 53, 12);
}

static void linear_triangles_have_one_at_each_vertex(void **state) {
  (void)state;
  Lattice lattice = lattice_of(2, 120, 1, 0.2, 0);
  lay_everywhere(&lattice, "013032", "012132");
  expect_with_any_threads(lattice, (Case){.shape = ENSMAP_SHAPE_TRIANGLE, .use = "linear-Lagrange"},
                          121L * 121, 8);
}

static void hermite_slopes_keep_their_signs_in_turned_elements(void **state) {
  (void)state;
  Lattice lattice = lattice_of(2, 160, 1, 0, 0);
  lay_everywhere(&lattice, "0132", "3201");
  expect_with_any_threads(lattice, (Case){.shape = ENSMAP_SHAPE_QUADRILATERAL, .use = "cubic-Hermite"},
                          481L * 481, 4);
}

static void an_edge_between_unequal_degrees_has_the_lower(void **state) {
  (void)state;
  enum { n = 160 };
  static int64_t quartic[n * n];
  static int is_quartic[n * n];
  Lattice lattice = lattice_of(2, n, 1, 0, 0);
  lay_everywhere(&lattice, "0132", NULL);
  /* Linear elements have one parameter a vertex; a quartic has 9 inside, and 3 on an edge without a linear.
   */
  int64_t count = 0, dimension = (n + 1L) * (n + 1);
  for (int k = 0; k < n * n; ++k) {
    const int x = k % n, y = k / n;
    is_quartic[k] = uniform(&lattice.seed) < 0.3;
    if (!is_quartic[k]) continue;
    quartic[count++] = k;
    dimension +=
        9 + 3 * ((x == 0 || is_quartic[k - 1]) + (y == 0 || is_quartic[k - n]) + (x == n - 1) + (y == n - 1));
  }
  expect_with_any_threads(lattice,
                          (Case){ENSMAP_SHAPE_QUADRILATERAL, "linear-Lagrange", 0, 0, count, quartic, 0, 0},
                          dimension, 4);
}

static void expect_hanging_columns(int shares_vertices) {
  const int64_t n = 65; /* Columns, of which the odd ones are halved. */
  Lattice lattice = lattice_of(2, 2 * n, 1, 0, 0);
  for (int64_t y = 0; y < 2 * n; ++y) {
    for (int64_t x = 0; x < 2 * n; ++x) {
      if (x % 4 >= 2) lay(&lattice, x, y, 0, 1, "0132");
      if (x % 4 == 0 && y % 2 == 0) lay(&lattice, x, y, 0, 2, "0132");
    }
  }
  if (!shares_vertices) unshare(&lattice);
  /* Three lines of nodes in each coarse column, and three finer ones within each halved column. */
  const int64_t dimension = 3 * (n / 2 + 1) * (2 * n + 1) + 3 * (n / 2) * (4 * n + 1);
  expect_with_any_threads(
      lattice, (Case){.shape = ENSMAP_SHAPE_QUADRILATERAL, .use = "quadratic-Lagrange", .is_touching = 1},
      dimension, 6);
}

static void halved_columns_hang_on_their_neighbours(void **state) {
  (void)state;
  expect_hanging_columns(1);
  expect_hanging_columns(0);
}

static void wedges_with_vertices_of_their_own_join_on_triangles_and_warped_quadrilaterals(void **state) {
  (void)state;
  Lattice lattice = lattice_of(3, 6, 1, 0.15, 0);
  lay_everywhere(&lattice, "013457032476", "130574647203");
  unshare(&lattice);
  expect_with_any_threads(lattice,
                          (Case){.shape = ENSMAP_SHAPE_WEDGE, .use = "cubic-Lagrange", .is_touching = 1},
                          19L * 19 * 19, 12);
}

static void a_copy_of_an_element_in_its_place_does_not_touch_it(void **state) {
  (void)state;
  Lattice lattice = lattice_of(2, 1, 0, 0, 0);
  lay_everywhere(&lattice, "01320132", NULL);
  unshare(&lattice);
  expect_with_any_threads(
      lattice,
      (Case){
          .shape = ENSMAP_SHAPE_QUADRILATERAL, .use = "linear-Lagrange", .is_touching = 1, .n_warnings = 1},
      8, 1);
}

static void c2_bicubics_on_a_graded_grid_are_as_many_and_as_local_as_b_splines(void **state) {
  (void)state;
  Lattice lattice = lattice_of(2, 66, 0, 0, 0.8);
  lay_everywhere(&lattice, "0132", NULL);
  expect_with_any_threads(
      lattice, (Case){.shape = ENSMAP_SHAPE_QUADRILATERAL, .use = "cubic-Bezier", .order = 2}, 69L * 69, 16);
}

/* Round a cylinder the basis is only close to B-splines: a function may be one element wider each way. */
static void c2_bicubics_join_across_a_period_from_the_first_region_to_the_last(void **state) {
  (void)state;
  Lattice lattice = lattice_of(2, 66, 0, 0, 0.8);
  lay_everywhere(&lattice, "0132", NULL);
  expect_with_any_threads(
      lattice,
      (Case){.shape = ENSMAP_SHAPE_QUADRILATERAL, .use = "cubic-Bezier", .order = 2, .is_periodic = 1},
      66L * 69, 25);
}

static void c1_quintics_on_irregular_triangles_have_the_dimension_of_morgan_and_scott(void **state) {
  (void)state;
  const int64_t n = 48, inner_edges = 3 * n * n - 2 * n, inner_vertices = (n - 1) * (n - 1);
  Lattice lattice = lattice_of(2, n, 0, 0.2, 0);
  lay_everywhere(&lattice, "013032", "012132");
  expect_with_any_threads(lattice,
                          (Case){.shape = ENSMAP_SHAPE_TRIANGLE, .use = "quintic-Bezier", .order = 1},
                          21 + 10 * inner_edges - 18 * inner_vertices, 10);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(shuffled_wedges_have_a_parameter_at_each_lattice_point),
      cmocka_unit_test(linear_triangles_have_one_at_each_vertex),
      cmocka_unit_test(hermite_slopes_keep_their_signs_in_turned_elements),
      cmocka_unit_test(an_edge_between_unequal_degrees_has_the_lower),
      cmocka_unit_test(halved_columns_hang_on_their_neighbours),
      cmocka_unit_test(wedges_with_vertices_of_their_own_join_on_triangles_and_warped_quadrilaterals),
      cmocka_unit_test(a_copy_of_an_element_in_its_place_does_not_touch_it),
      cmocka_unit_test(c2_bicubics_on_a_graded_grid_are_as_many_and_as_local_as_b_splines),
      cmocka_unit_test(c2_bicubics_join_across_a_period_from_the_first_region_to_the_last),
      cmocka_unit_test(c1_quintics_on_irregular_triangles_have_the_dimension_of_morgan_and_scott),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

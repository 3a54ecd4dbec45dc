/* Splitting elements. */
#include "mesh/meshes.h"

/* Each child is at the place in its parent that the mesh says. */
static void check_geometry(const ensmap_mesh *coarse, const ensmap_mesh *fine) {
  int64_t space = 0;
  int64_t d = 0;
  int64_t n = 0;
  OK(ensmap_mesh_get_sizes(fine, &space, &d, NULL, &n, NULL));
  static int64_t parents[max_soup];
  static double maps[12 * max_soup];
  assert_true(n <= max_soup);
  OK(ensmap_mesh_get_parents(fine, n, parents, n * d * (d + 1), maps));
  const double xi[] = {0.11, 0.23, 0.37};
  for (int64_t element = 0; element < n && space > 0; ++element) {
    const double *map = maps + element * d * (d + 1);
    double in_parent[3] = {0};
    for (int i = 0; i < d; ++i) {
      in_parent[i] = map[i];
      for (int j = 0; j < d; ++j) in_parent[i] += xi[j] * map[(j + 1) * d + i];
    }
    double x[2][3];
    OK(ensmap_mesh_evaluate(fine, 1, &element, d, xi, space, x[0], 0, NULL, 0, NULL, 0, NULL));
    OK(ensmap_mesh_evaluate(coarse, 1, parents + element, d, in_parent, space, x[1], 0, NULL, 0, NULL, 0,
                            NULL));
    for (int i = 0; i < space; ++i) NEAR(x[0][i], x[1][i], 1e-14);
  }
}

/* Replaces a mesh by one in which about a share of the elements is split. */
static ensmap_mesh *split_some(ensmap_mesh *mesh, double share, uint64_t *seed) {
  static int64_t marked[max_soup];
  int64_t n = 0;
  for (int64_t element = element_count(mesh) - 1; element >= 0; --element) {
    if (uniform(seed) < share || (element == 0 && n == 0)) marked[n++] = element;
  }
  ensmap_mesh *refined = NULL;
  OK(ensmap_mesh_refine(mesh, n, marked, &refined));
  check_geometry(mesh, refined);
  ensmap_mesh_destroy(mesh);
  return refined;
}

static ensmap_mesh *split_one(ensmap_mesh *mesh, int64_t element) {
  ensmap_mesh *refined = NULL;
  OK(ensmap_mesh_refine(mesh, 1, &element, &refined));
  ensmap_mesh_destroy(mesh);
  return refined;
}

/* The same straight elements, knowing nothing of how they were made. */
static ensmap_mesh *plain_copy(const ensmap_mesh *mesh, ensmap_shape shape) {
  static double x[24 * max_soup];
  static int64_t vertices[8 * max_soup];
  int64_t space = 0;
  int64_t n_vertices = 0;
  int64_t n_indices = 0;
  OK(ensmap_mesh_get_sizes(mesh, &space, NULL, &n_vertices, NULL, &n_indices));
  OK(ensmap_mesh_get_vertices(mesh, space * n_vertices, x));
  OK(ensmap_mesh_get_elements(mesh, 0, NULL, n_indices, vertices));
  return make_mesh(space, space * n_vertices, x, shape, n_indices, vertices);
}

static void splitting_everything_gives_a_matching_mesh_in_any_order(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const int d = dimension_of(shape);
    ensmap_mesh *mesh = serve(block_of(shape, 2), 1);
    const int64_t n = element_count(mesh);
    for (int64_t element = n - 1; element >= 0; --element) mesh = split_one(mesh, element);
    assert_int_equal(element_count(mesh), n << d);
    assert_int_equal(interface_count(mesh), 0);
    assert_int_equal(parameters(mesh, "Lagrange-3"), lround(pow(9, d)));
    ensmap_mesh_destroy(mesh);
  }
}

static void inherited_joins_are_those_that_a_search_finds(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int k = 0; k < 18; ++k) {
    const ensmap_shape shape = ENSMAP_SHAPE_LINE + k % 6;
    const int d = dimension_of(shape);
    const int periodic = k / 6 == 1;
    const double period[] = {2, 0, 0};
    soup *all = block_of(shape, 1); /* Matching, then 1 against 3, then 1 against 2 and turned. */
    const int n = k < 6 || d == 1 ? 1 : periodic ? 3 : 2;
    add_block(all, shape, 1, (int[]){1, n, d == 3 ? n : 1});
    if (k < 6) distort(all);
    if (!periodic) place(all, 1, 0);
    ensmap_mesh *mesh = touching(serve(all, 1));
    if (periodic) OK(ensmap_mesh_add_periodicity(mesh, d, period, 0, NULL, 0));
    for (int level = 0; level < 3; ++level) mesh = split_some(mesh, d == 3 ? 0.12 : 0.4, &seed);

    ensmap_mesh *searched = touching(plain_copy(mesh, shape));
    if (periodic) OK(ensmap_mesh_add_periodicity(searched, d, period, 0, NULL, 0));
    const int64_t count = interface_count(searched);
    assert_int_equal(interface_count(mesh), count);
    assert_int_equal(boundary_faces(mesh), boundary_faces(searched));
    static int64_t faces[2][8 * max_soup];
    static double maps[2][12 * max_soup];
    OK(ensmap_mesh_get_interfaces(mesh, COUNT(faces[0]), faces[0], COUNT(maps[0]), maps[0], NULL));
    OK(ensmap_mesh_get_interfaces(searched, COUNT(faces[1]), faces[1], COUNT(maps[1]), maps[1], NULL));
    assert_memory_equal(faces[0], faces[1], 4 * count * sizeof(int64_t));
    assert_memory_equal(maps[0], maps[1], count * d * (d - 1) * sizeof(double));
    assert_int_equal(parameters(mesh, "Lagrange-3"), parameters(searched, "Lagrange-3"));
    ensmap_mesh_destroy(searched);
    ensmap_mesh_destroy(mesh);
  }
}

static void curved_geometry_is_kept_exactly(void **state) {
  (void)state;
  const int64_t sizes[] = {0, 4, 10, 16, 20, 64, 40};
  uint64_t seed = 2;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const double x[24] = {0};
    const int64_t vertices[] = {0, 1, 2, 3, 4, 5, 6, 7};
    ensmap_mesh *mesh = make_mesh(3, 24, x, shape, corner_count(shape), vertices);
    double coefficients[3 * 64];
    for (int k = 0; k < COUNT(coefficients); ++k) coefficients[k] = uniform(&seed) / 8;
    curve(mesh, "Lagrange-4", shape, 0, 3 * sizes[shape], coefficients);
    if (shape % 2 == 0) OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_PROLATE, 2));
    ensmap_mesh_destroy(split_some(split_some(mesh, 1, &seed), 0.5, &seed));
  }
}

static void tetrahedra_keep_their_orientation_and_do_not_flatten(void **state) {
  (void)state;
  const double corners[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 1};
  const int64_t tetrahedron[] = {0, 1, 2, 3};
  ensmap_mesh *mesh = MESH(3, corners, TETRAHEDRON, tetrahedron);
  uint64_t seed = 3;
  for (int level = 0; level < 3; ++level) mesh = split_some(mesh, 1, &seed);
  static double x[165][3];
  static int64_t vertices[512][4];
  OK(ensmap_mesh_get_vertices(mesh, COUNT(x) * 3, (double *)x));
  OK(ensmap_mesh_get_elements(mesh, 0, NULL, COUNT(vertices) * 4, (int64_t *)vertices));
  for (int k = 0; k < 512; ++k) { /* Each is half of a cube's third, of side 1/8. */
    double e[3][3];
    for (int i = 0; i < 9; ++i) {
      e[i / 3][i % 3] = 8 * (x[vertices[k][i / 3 + 1]][i % 3] - x[vertices[k][0]][i % 3]);
      assert_true(fabs(e[i / 3][i % 3]) <= 1);
    }
    double volume = 0;
    for (int i = 0; i < 3; ++i)
      volume += e[0][i] * (e[1][(i + 1) % 3] * e[2][(i + 2) % 3] - e[1][(i + 2) % 3] * e[2][(i + 1) % 3]);
    NEAR(volume, 1, 0);
  }
  ensmap_mesh_destroy(mesh);
}

static void groups_pass_to_the_children(void **state) {
  (void)state;
  ensmap_mesh *mesh = unit_grid(2, 2);
  OK(ensmap_mesh_add_element_group(mesh, "bottom", 2, (int64_t[]){0, 1}));
  OK(ensmap_mesh_add_face_group(mesh, "seam", 2, (int64_t[]){0, 1}));
  mesh = split_one(mesh, 0);
  int64_t members[6];
  int64_t n = 0;
  OK(ensmap_mesh_get_group(mesh, "bottom", 6, members, &n, NULL));
  assert_true(n == 5 && members[4] == 4);
  OK(ensmap_mesh_get_group(mesh, "xmin", 6, members, NULL, NULL));
  assert_memory_equal(members, ((int64_t[]){0, 0, 2, 0, 5, 0}), sizeof members);
  OK(ensmap_mesh_get_group(mesh, "seam", 6, members, NULL, NULL));
  assert_memory_equal(members, ((int64_t[]){1, 1, 3, 1, 4, 0}), sizeof members);
  ensmap_mesh_destroy(mesh);
}

static void refining_goes_deeper_than_a_search_could_see_and_needs_no_coordinates(void **state) {
  (void)state;
  const int64_t squares[] = {0, 1, 4, 3, 1, 2, 5, 4};
  ensmap_mesh *mesh = BARE_MESH(6, QUADRILATERAL, squares);
  for (int level = 0; level < 40; ++level) mesh = split_one(mesh, 1); /* Towards vertex 1. */
  assert_int_equal(parameters(mesh, "Lagrange-2"), 6 + 4 + 39 * 2);
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);
}

static void collapsed_elements_split(void **state) {
  (void)state;
  const double x[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0.5, 1, 0.5, -1, 0.5};
  const int64_t fan[] = {0, 1, 4, 4, 1, 2, 4, 4, 2, 3, 4, 4, 3, 0, 4, 4};
  uint64_t seed = 4;
  ensmap_mesh *mesh = split_some(MESH(3, x, QUADRILATERAL, fan), 1, &seed);
  assert_int_equal(parameters(mesh, "Lagrange-3"), 16 * 4 + 1);
  ensmap_mesh_destroy(mesh);

  const int64_t wedges[] = {0, 1, 2, 2, 3, 4, 5, 5, 3, 4, 5, 5, 6, 7, 8, 8};
  mesh = split_one(split_one(BARE_MESH(9, HEXAHEDRON, wedges), 1), 0);
  assert_int_equal(interface_count(mesh), 0);
  assert_int_equal(parameters(mesh, "Lagrange-3"), (5 * 4 + 1) * 9);
  ensmap_mesh_destroy(mesh);

  /* Whichever side is split, the triangle that they share stays linear. */
  const int64_t pyramid[] = {0, 1, 2, 3, 4};
  const int64_t expected[] = {19 - 4 + 1, 10 - 3 + 2};
  for (int side = 0; side < 3; ++side) {
    mesh = MESH(3, x, PYRAMID, pyramid);
    OK(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TETRAHEDRON, 4, (int64_t[]){0, 1, 4, 5}));
    mesh = side < 2 ? split_one(mesh, side) : split_some(mesh, 1, &seed);
    assert_int_equal(boundary_faces(mesh), (side == 1 ? 4 : 16) + (side == 0 ? 3 : 12));
    if (side < 2) assert_int_equal(parameters(mesh, "Lagrange-2"), expected[side]);
    WARNS(mesh, side < 2 ? NULL : "locks");
    ensmap_mesh_destroy(mesh);
  }
}

static void solids_that_meet_in_an_edge_alone_are_split_together(void **state) {
  (void)state;
  const int64_t hinge[] = {0, 1, 2, 3, 4, 5, 1, 0};
  ensmap_mesh *mesh = split_one(BARE_MESH(6, TETRAHEDRON, hinge), 0);
  assert_int_equal(element_count(mesh), 16);
  assert_int_equal(parameters(mesh, "Lagrange-2"), 10 + 10 - 3);
  ensmap_mesh_destroy(mesh);
}

static void bad_refinements_are_refused(void **state) {
  (void)state;
  ensmap_mesh *mesh = unit_grid(1, 2);
  ensmap_mesh *refined = NULL;
  int64_t parents[3];
  REFUSED(ensmap_mesh_refine(mesh, 1, (int64_t[]){2}, &refined), ENSMAP_ERROR_INDEX, "no element 2");
  REFUSED(ensmap_mesh_refine(mesh, 0, NULL, NULL), ENSMAP_ERROR_NULL, "refined");
  REFUSED(ensmap_mesh_get_parents(mesh, 2, parents, 0, NULL), ENSMAP_ERROR_STATE, "not made by refining");
  mesh = split_one(mesh, 1);
  REFUSED(ensmap_mesh_get_parents(mesh, 2, parents, 0, NULL), ENSMAP_ERROR_SIZE, "must have length 3");
  REFUSED(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING), ENSMAP_ERROR_STATE, "finished");
  ensmap_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(splitting_everything_gives_a_matching_mesh_in_any_order),
      cmocka_unit_test(inherited_joins_are_those_that_a_search_finds),
      cmocka_unit_test(curved_geometry_is_kept_exactly),
      cmocka_unit_test(tetrahedra_keep_their_orientation_and_do_not_flatten),
      cmocka_unit_test(groups_pass_to_the_children),
      cmocka_unit_test(refining_goes_deeper_than_a_search_could_see_and_needs_no_coordinates),
      cmocka_unit_test(collapsed_elements_split),
      cmocka_unit_test(solids_that_meet_in_an_edge_alone_are_split_together),
      cmocka_unit_test(bad_refinements_are_refused),
  };
  return cmocka_run_group_tests(tests, open_context, close_context);
}

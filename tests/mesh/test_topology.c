/* Elements that meet by sharing vertices. */
#include "mesh/meshes.h"

static void a_block_of_any_shape_has_a_lattice_of_nodes(void **state) {
  (void)state;
  const int64_t faces[] = {0, 2, 12, 12, 108, 54, 72};
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    ensmap_mesh *mesh = serve(block_of(shape, 3), 1);
    assert_int_equal(parameters(mesh, "Lagrange-4"), lround(pow(10, dimension_of(shape))));
    assert_int_equal(boundary_faces(mesh), faces[shape]);
    QUIET(mesh);
    ensmap_mesh_destroy(mesh);
  }
}

static void numbering_and_orientation_do_not_matter(void **state) {
  (void)state;
  enum { n = 5, n_vertices = 216, n_indices = 8 * n * n * n };
  static const int turns[2][8] = {{1, 2, 3, 0, 5, 6, 7, 4}, {0, 4, 5, 1, 3, 7, 6, 2}};
  int64_t vertices[n_indices];
  ensmap_mesh *grid = unit_grid(3, n);
  OK(ensmap_mesh_get_elements(grid, 0, NULL, n_indices, vertices));
  ensmap_mesh_destroy(grid);
  uint64_t seed = 1;
  for (int k = 0; k < n_indices; ++k) vertices[k] = vertices[k] * 101 % n_vertices;
  for (int k = 0; k < 2000; ++k) {
    int64_t *element = vertices + 8 * (int64_t)(uniform(&seed) * n * n * n);
    int64_t before[8];
    memcpy(before, element, sizeof before);
    for (int corner = 0; corner < 8; ++corner) element[corner] = before[turns[k % 2][corner]];
  }
  ensmap_mesh *mesh = BARE_MESH(n_vertices, HEXAHEDRON, vertices);
  assert_int_equal(parameters(mesh, "Lagrange-4"), 16 * 16 * 16);
  assert_int_equal(boundary_faces(mesh), 6 * n * n);
  ensmap_mesh_destroy(mesh);
}

static void elements_may_meet_in_less_than_a_face_or_many_in_one(void **state) {
  (void)state;
  const int64_t branch[] = {0, 1, 0, 2, 3, 0};
  const int64_t bow_tie[] = {0, 1, 2, 0, 3, 4};
  const int64_t book[] = {0, 1, 2, 1, 0, 3, 4, 0, 1};
  const int64_t hinge[] = {0, 1, 2, 3, 4, 5, 1, 0};
  ensmap_mesh *meshes[] = {BARE_MESH(4, LINE, branch), BARE_MESH(5, TRIANGLE, bow_tie),
                           BARE_MESH(5, TRIANGLE, book), BARE_MESH(6, TETRAHEDRON, hinge)};
  const int64_t nodes[] = {4 + 3, 5 + 6, 5 + 7, 6 + 11};
  const int64_t faces[] = {3, 6, 6, 8};
  for (int k = 0; k < 4; ++k) {
    assert_int_equal(parameters(meshes[k], "Lagrange-3"), nodes[k]);
    assert_int_equal(boundary_faces(meshes[k]), faces[k]);
    ensmap_mesh_destroy(meshes[k]);
  }
}

static void a_pyramid_joins_a_hexahedron_and_a_tetrahedron(void **state) {
  (void)state;
  for (int turn = 0; turn < 4; ++turn) {
    const int64_t cube[] = {0, 1, 2, 3, 4, 5, 6, 7};
    ensmap_mesh *mesh = BARE_MESH(10, HEXAHEDRON, cube);
    OK(ensmap_mesh_add_elements(
        mesh, ENSMAP_SHAPE_PYRAMID, 5,
        (int64_t[]){4 + turn, 4 + (turn + 1) % 4, 4 + (turn + 2) % 4, 4 + (turn + 3) % 4, 8}));
    OK(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TETRAHEDRON, 4, (int64_t[]){8, 9, 5, 4}));
    assert_int_equal(boundary_faces(mesh), 5 + 3 + 3);
    assert_int_equal(parameters(mesh, "Lagrange-2"), 10);
    /* 10 vertices, 19 edges, the cube's 6 faces, the pyramid's 3 free faces, and 2 interiors. */
    assert_int_equal(parameters(mesh, "Lagrange-3"), 10 + 19 + 6 + 3 + 2);
    ensmap_mesh_destroy(mesh);
  }
}

/* Work that grew with the square of the valence would take minutes. */
static void a_vertex_may_have_a_huge_valence(void **state) {
  (void)state;
  enum { n = 100000 };
  double(*x)[3] = calloc(n + 2, sizeof *x);
  int64_t(*fan)[4] = calloc(n, sizeof *fan);
  assert_true(x != NULL && fan != NULL);
  x[1][2] = 1;
  for (int k = 0; k < n; ++k) {
    x[k + 2][0] = cos(2 * M_PI * k / n);
    x[k + 2][1] = sin(2 * M_PI * k / n);
    memcpy(fan[k], (int64_t[]){0, 1, k + 2, (k + 1) % n + 2}, sizeof *fan);
  }
  ensmap_mesh *mesh = make_mesh(3, 3 * (int64_t)(n + 2), (double *)x, ENSMAP_SHAPE_TETRAHEDRON,
                                4 * (int64_t)n, (int64_t *)fan);
  assert_int_equal(boundary_faces(mesh), 2 * n);
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);
  free(x);
  free(fan);
}

static void the_halves_of_a_curved_ring_meet_only_at_their_ends(void **state) {
  (void)state;
  const double x[] = {1, 0, 2, 0, -2, 0, -1, 0};
  const int64_t halves[] = {0, 1, 2, 3, 3, 2, 1, 0};
  ensmap_mesh *mesh = MESH(2, x, QUADRILATERAL, halves);
  curve(mesh, "Lagrange-2, Lagrange-3", ENSMAP_SHAPE_QUADRILATERAL, 0, 12,
        (double[]){1, 0, 2, 0, 0, 1, 0, 2, -1, 0, -2, 0});
  curve(mesh, "Lagrange-2, Lagrange-3", ENSMAP_SHAPE_QUADRILATERAL, 1, 12,
        (double[]){-1, 0, -2, 0, 0, -1, 0, -2, 1, 0, 2, 0});
  assert_int_equal(boundary_faces(mesh), 4);
  assert_int_equal(parameters(mesh, "Lagrange-3"), 3 * 4);
  QUIET(mesh);

  ensmap_mesh *half_split = NULL;
  ensmap_mesh *split = NULL;
  OK(ensmap_mesh_refine(mesh, 1, (int64_t[]){0}, &half_split));
  OK(ensmap_mesh_refine(half_split, 1, (int64_t[]){4}, &split));
  assert_int_equal(parameters(split, "Lagrange-3"), 5 * 8);
  ensmap_mesh_destroy(split);
  ensmap_mesh_destroy(half_split);
  ensmap_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_block_of_any_shape_has_a_lattice_of_nodes),
      cmocka_unit_test(numbering_and_orientation_do_not_matter),
      cmocka_unit_test(elements_may_meet_in_less_than_a_face_or_many_in_one),
      cmocka_unit_test(a_pyramid_joins_a_hexahedron_and_a_tetrahedron),
      cmocka_unit_test(a_vertex_may_have_a_huge_valence),
      cmocka_unit_test(the_halves_of_a_curved_ring_meet_only_at_their_ends),
  };
  return cmocka_run_group_tests(tests, open_context, close_context);
}

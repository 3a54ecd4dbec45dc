/* Describing a mesh, reading it back, and each refusal. */
#include "mesh/meshes.h"

static const double strip[] = {0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1};
static const int64_t two_squares[] = {0, 1, 4, 3, 1, 2, 5, 4};

static void a_mesh_reads_back_in_either_numbering(void **state) {
  (void)state;
  for (int64_t base = 1; base >= 0; --base) {
    OK(ensmap_context_set_index_base(context, base));
    const int64_t square[] = {base, base + 1, base + 4, base + 3};
    const int64_t triangle[] = {base + 1, base + 2, base + 4};
    ensmap_mesh *mesh = MESH(2, strip, QUADRILATERAL, square);
    OK(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, 3, triangle));
    int64_t sizes[5];
    OK(ensmap_mesh_get_sizes(mesh, sizes, sizes + 1, sizes + 2, sizes + 3, sizes + 4));
    assert_memory_equal(sizes, ((int64_t[]){2, 2, 6, 2, 7}), sizeof sizes);
    double x[12];
    OK(ensmap_mesh_get_vertices(mesh, 12, x));
    assert_memory_equal(x, strip, sizeof x);
    int64_t shapes[2];
    int64_t vertices[7];
    OK(ensmap_mesh_get_elements(mesh, 2, shapes, 7, vertices));
    assert_true(shapes[0] == ENSMAP_SHAPE_QUADRILATERAL && shapes[1] == ENSMAP_SHAPE_TRIANGLE);
    assert_memory_equal(vertices, square, sizeof square);
    assert_memory_equal(vertices + 4, triangle, sizeof triangle);

    const int64_t expected[] = {0, 0, 0, 2, 0, 3, 1, 1, 1, 2};
    int64_t faces[10];
    OK(ensmap_mesh_get_boundary(mesh, 10, faces, NULL));
    for (int k = 0; k < 10; ++k) assert_int_equal(faces[k], expected[k] + base);
    REFUSED(ensmap_mesh_get_boundary(mesh, 9, faces, NULL), ENSMAP_ERROR_SIZE, "capacity of 10");
    REFUSED(ensmap_mesh_get_vertices(mesh, 11, x), ENSMAP_ERROR_SIZE, "must have length 12");
    REFUSED(ensmap_mesh_get_elements(mesh, 2, shapes, 6, vertices), ENSMAP_ERROR_SIZE, "must have length 7");
    ensmap_mesh_destroy(mesh);
  }
}

static void groups_are_sorted_and_hold_both_sides_of_a_face(void **state) {
  (void)state;
  ensmap_mesh *mesh = MESH(2, strip, QUADRILATERAL, two_squares);
  OK(ensmap_mesh_add_element_group(mesh, "body", 2, (int64_t[]){1, 1}));
  OK(ensmap_mesh_add_element_group(mesh, "body", 1, (int64_t[]){0}));
  OK(ensmap_mesh_add_face_group(mesh, "by face", 2, (int64_t[]){1, 0}));
  OK(ensmap_mesh_add_face_group_by_vertices(mesh, "by vertices", 2, 2, (int64_t[]){4, 1}));
  char names[64];
  OK(ensmap_mesh_get_group_names(mesh, sizeof names, names, NULL));
  assert_string_equal(names, "body\nby face\nby vertices\n");
  int64_t members[4];
  int64_t of_faces = -1;
  int64_t n = 0;
  OK(ensmap_mesh_get_group(mesh, "body", 4, members, &n, &of_faces));
  assert_true(of_faces == 0 && n == 2 && members[0] == 0 && members[1] == 1);
  for (int k = 0; k < 2; ++k) {
    OK(ensmap_mesh_get_group(mesh, k == 0 ? "by face" : "by vertices", 4, members, &n, &of_faces));
    assert_true(of_faces == 1 && n == 4);
    assert_memory_equal(members, ((int64_t[]){0, 1, 1, 0}), sizeof members);
  }
  REFUSED(ensmap_mesh_get_group(mesh, "Bdy", 0, NULL, NULL, NULL), ENSMAP_ERROR_NAME, "mean \"body\"");
  ensmap_mesh_destroy(mesh);
}

static void a_grid_has_its_bounds_and_named_sides(void **state) {
  (void)state;
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create_grid(context, 3, (int64_t[]){2, 3, 4}, (double[]){-1, 0, 0.1}, (double[]){1, 3, 0.7},
                             &mesh));
  double x[60 * 3];
  OK(ensmap_mesh_get_vertices(mesh, COUNT(x), x));
  assert_true(x[0] == -1 && x[2] == 0.1 && x[3] == 0 && x[177] == 1 && x[178] == 3 && x[179] == 0.7);
  int64_t n = 0;
  OK(ensmap_mesh_get_group(mesh, "ymax", 0, NULL, &n, NULL));
  assert_int_equal(n, 2 * 2 * 4);
  assert_int_equal(boundary_faces(mesh), 2 * (6 + 8 + 12));
  ensmap_mesh_destroy(mesh);
  REFUSED(ensmap_mesh_create_grid(context, 2, (int64_t[]){2, 0}, NULL, NULL, &mesh), ENSMAP_ERROR_VALUE,
          "0 cells along y");
  REFUSED(ensmap_mesh_create_grid(context, 1, (int64_t[]){2}, (double[]){1}, NULL, &mesh), ENSMAP_ERROR_VALUE,
          "ascending");
  REFUSED(ensmap_mesh_create_grid(context, 2, (int64_t[]){100000, INT64_MAX}, NULL, NULL, &mesh),
          ENSMAP_ERROR_LIMIT, "limit");
  REFUSED(ensmap_mesh_create_grid(context, 0, NULL, NULL, NULL, &mesh), ENSMAP_ERROR_VALUE, "1 to 3");
}

static void bad_vertices_are_refused(void **state) {
  (void)state;
  ensmap_mesh *mesh = NULL;
  REFUSED(ensmap_mesh_create(NULL, 2, 6, strip, &mesh), ENSMAP_ERROR_NULL, "context");
  REFUSED(ensmap_mesh_create(context, 2, 6, NULL, &mesh), ENSMAP_ERROR_NULL, "coordinates");
  REFUSED(ensmap_mesh_create(context, 2, 6, strip, NULL), ENSMAP_ERROR_NULL, "mesh");
  REFUSED(ensmap_mesh_create(context, 4, 3, strip, &mesh), ENSMAP_ERROR_VALUE, "dimension is 4");
  REFUSED(ensmap_mesh_create(context, 2, -1, strip, &mesh), ENSMAP_ERROR_SIZE, "negative");
  REFUSED(ensmap_mesh_create(context, 2, INT64_MAX, strip, &mesh), ENSMAP_ERROR_LIMIT, "limit");
  REFUSED(ensmap_mesh_create(context, 2, 2, (double[]){0, 0, NAN, 1}, &mesh), ENSMAP_ERROR_VALUE,
          "coordinate 0 of vertex 1 is NaN");
  REFUSED(ensmap_mesh_create(context, 1, 1, (double[]){1e200}, &mesh), ENSMAP_ERROR_VALUE, "no larger than");
  assert_null(mesh);
  OK(ensmap_mesh_destroy(NULL));
}

static void bad_elements_are_refused_and_change_nothing(void **state) {
  (void)state;
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 2, 6, strip, &mesh));
  REFUSED(ensmap_mesh_finish(mesh), ENSMAP_ERROR_STATE, "no elements");
  const ensmap_shape square = ENSMAP_SHAPE_QUADRILATERAL;
  REFUSED(ensmap_mesh_add_elements(mesh, 9, 4, two_squares), ENSMAP_ERROR_VALUE, "ENSMAP_SHAPE");
  REFUSED(ensmap_mesh_add_elements(mesh, square, 7, two_squares), ENSMAP_ERROR_SIZE, "no multiple");
  REFUSED(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_PYRAMID, 8, two_squares), ENSMAP_ERROR_SIZE,
          "pyramid has 5");
  REFUSED(ensmap_mesh_add_elements(mesh, square, 4, NULL), ENSMAP_ERROR_NULL, "vertices");
  REFUSED(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TETRAHEDRON, 4, two_squares), ENSMAP_ERROR_VALUE,
          "needs 3 coordinates");
  REFUSED(
      ensmap_mesh_add_elements(mesh, square, 8, (int64_t[]){1, 2, 5, 4, 2, 3, 6, 5}), ENSMAP_ERROR_INDEX,
      "element 1 refers to vertex 6, but this mesh numbers its vertices 0 to 5. If your array counts from 1");
  REFUSED(ensmap_mesh_add_elements(mesh, square, 4, (int64_t[]){0, 1, INT64_MIN, 3}), ENSMAP_ERROR_INDEX,
          "vertex -9");
  REFUSED(ensmap_mesh_add_elements(mesh, square, 4, (int64_t[]){0, 1, 0, 3}), ENSMAP_ERROR_VALUE,
          "opposite corners");
  OK(ensmap_context_set_index_base(context, 1));
  REFUSED(ensmap_mesh_add_elements(mesh, square, 8, two_squares), ENSMAP_ERROR_INDEX, "index base to 0");
  OK(ensmap_context_set_index_base(context, 0));
  OK(ensmap_mesh_add_elements(mesh, square, 8, two_squares));
  REFUSED(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, 2, two_squares), ENSMAP_ERROR_VALUE,
          "have dimension 2");
  assert_int_equal(parameters(mesh, "Lagrange-2"), 6);
  REFUSED(ensmap_mesh_add_elements(mesh, square, 4, two_squares), ENSMAP_ERROR_STATE, "finished");
  ensmap_mesh_destroy(mesh);
}

static void bad_groups_are_refused(void **state) {
  (void)state;
  ensmap_mesh *mesh = MESH(2, strip, QUADRILATERAL, two_squares);
  const int64_t first[] = {0, 0};
  OK(ensmap_mesh_add_element_group(mesh, "body", 1, first));
  REFUSED(ensmap_mesh_add_element_group(mesh, "", 1, first), ENSMAP_ERROR_NAME, "empty");
  REFUSED(ensmap_mesh_add_element_group(mesh, NULL, 1, first), ENSMAP_ERROR_NULL, "name");
  REFUSED(ensmap_mesh_add_face_group(mesh, "all", 2, first), ENSMAP_ERROR_NAME, "whole boundary");
  REFUSED(ensmap_mesh_add_face_group(mesh, "body", 2, first), ENSMAP_ERROR_NAME, "holds elements");
  REFUSED(ensmap_mesh_add_element_group(mesh, "g", 1, (int64_t[]){2}), ENSMAP_ERROR_INDEX, "no element 2");
  REFUSED(ensmap_mesh_add_face_group(mesh, "g", 2, (int64_t[]){1, 4}), ENSMAP_ERROR_INDEX,
          "no face 4 of element 1");
  REFUSED(ensmap_mesh_add_face_group(mesh, "g", 1, first), ENSMAP_ERROR_SIZE, "multiple of 2");
  REFUSED(ensmap_mesh_add_face_group_by_vertices(mesh, "g", 0, 2, first), ENSMAP_ERROR_VALUE, "1 to 4");
  REFUSED(ensmap_mesh_add_face_group_by_vertices(mesh, "g", 2, 2, (int64_t[]){0, 7}), ENSMAP_ERROR_INDEX,
          "no vertex 7");

  /* A failed finish leaves the mesh open, so that it can be mended. */
  OK(ensmap_mesh_add_face_group_by_vertices(mesh, "diagonal", 2, 2, (int64_t[]){5, 0}));
  REFUSED(ensmap_mesh_finish(mesh), ENSMAP_ERROR_GEOMETRY,
          "\"diagonal\" lists a face with the vertices 0, 5");
  OK(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, 3, (int64_t[]){0, 5, 3}));
  OK(ensmap_mesh_finish(mesh));
  ensmap_mesh_destroy(mesh);
}

static void bad_joins_and_geometry_are_refused(void **state) {
  (void)state;
  ensmap_mesh *mesh = MESH(2, strip, QUADRILATERAL, two_squares);
  const double t[] = {2, 0};
  REFUSED(ensmap_mesh_set_join(mesh, 2), ENSMAP_ERROR_VALUE, "ENSMAP_JOIN");
  REFUSED(ensmap_mesh_add_periodicity(mesh, 1, t, 0, NULL, 0), ENSMAP_ERROR_SIZE, "must have length 2");
  REFUSED(ensmap_mesh_add_periodicity(mesh, 0, NULL, 0, NULL, 0), ENSMAP_ERROR_VALUE, "moves nothing");
  REFUSED(ensmap_mesh_add_periodicity(mesh, 2, t, 4, (double[]){1, 0, 0, 2}, 0), ENSMAP_ERROR_VALUE,
          "not orthogonal");
  REFUSED(ensmap_mesh_add_periodicity(mesh, 2, (double[]){NAN, 0}, 0, NULL, 0), ENSMAP_ERROR_VALUE, "NaN");
  REFUSED(ensmap_mesh_add_periodicity(mesh, 2, t, 0, NULL, 2), ENSMAP_ERROR_VALUE, "0 or 1");

  const int64_t faces[] = {0, 0, 1, 1};
  REFUSED(ensmap_mesh_add_interfaces(mesh, 2, faces, 2, t), ENSMAP_ERROR_SIZE, "multiple of 4");
  REFUSED(ensmap_mesh_add_interfaces(mesh, 4, faces, 1, t), ENSMAP_ERROR_SIZE, "must have length 2");
  REFUSED(ensmap_mesh_add_interfaces(mesh, 4, faces, 2, (double[]){0.5, 0}), ENSMAP_ERROR_GEOMETRY,
          "singular");
  REFUSED(ensmap_mesh_add_interfaces(mesh, 4, faces, 2, (double[]){1, 1}), ENSMAP_ERROR_GEOMETRY,
          "does not put any of face 1 of element 1");

  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, "Lagrange-2", ENSMAP_SHAPE_TRIANGLE, &basis));
  REFUSED(ensmap_mesh_set_geometry(mesh, basis, 1, faces, 6, strip), ENSMAP_ERROR_VALUE,
          "is a quadrilateral");
  REFUSED(ensmap_mesh_set_geometry(mesh, basis, 1, faces, 8, strip), ENSMAP_ERROR_SIZE, "need 6");
  REFUSED(ensmap_mesh_set_geometry(mesh, NULL, 1, faces, 6, strip), ENSMAP_ERROR_NULL, "basis");
  REFUSED(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_PROLATE, 1), ENSMAP_ERROR_VALUE,
          "needs 3 coordinates");
  REFUSED(ensmap_mesh_set_coordinate_system(mesh, 5, 1), ENSMAP_ERROR_VALUE, "ENSMAP_SYSTEM");
  assert_int_equal(interface_count(mesh), 0);
  ensmap_mesh_destroy(mesh);

  mesh = unit_grid(3, 1);
  REFUSED(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_OBLATE, 0), ENSMAP_ERROR_VALUE, "focus");
  ensmap_mesh_destroy(mesh);

  mesh = BARE_MESH(6, QUADRILATERAL, two_squares);
  REFUSED(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING), ENSMAP_ERROR_STATE, "needs coordinates");
  REFUSED(ensmap_mesh_add_periodicity(mesh, 2, t, 0, NULL, 0), ENSMAP_ERROR_STATE, "needs coordinates");
  REFUSED(ensmap_mesh_set_geometry(mesh, basis, 1, faces, 6, strip), ENSMAP_ERROR_STATE, "needs coordinates");
  ensmap_mesh_destroy(mesh);
  ensmap_basis_destroy(basis);
}

static void likely_mistakes_earn_warnings(void **state) {
  (void)state;
  const int64_t row_by_row[] = {0, 1, 3, 4};
  ensmap_mesh *mesh = MESH(2, strip, QUADRILATERAL, row_by_row);
  WARNS(mesh, "element 0 is twisted");
  ensmap_mesh_destroy(mesh);

  const double polar[] = {0, 0, 1, 0, 1, 5, 0, 5};
  const int64_t square[] = {0, 1, 2, 3};
  mesh = MESH(2, polar, QUADRILATERAL, square);
  OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_CYLINDRICAL, 0));
  WARNS(mesh, "the long way round");
  WARNS(mesh, "face 0 of element 0 has no length");
  ensmap_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_mesh_reads_back_in_either_numbering),
      cmocka_unit_test(groups_are_sorted_and_hold_both_sides_of_a_face),
      cmocka_unit_test(a_grid_has_its_bounds_and_named_sides),
      cmocka_unit_test(bad_vertices_are_refused),
      cmocka_unit_test(bad_elements_are_refused_and_change_nothing),
      cmocka_unit_test(bad_groups_are_refused),
      cmocka_unit_test(bad_joins_and_geometry_are_refused),
      cmocka_unit_test(likely_mistakes_earn_warnings),
  };
  return cmocka_run_group_tests(tests, open_context, close_context);
}

/* Faces that a motion carries onto each other. */
#include <stdio.h>
#include <unistd.h>

#include "mesh/meshes.h"

static ensmap_mesh *wrapped(ensmap_mesh *mesh, int dimension, int axis, double period) {
  double translation[3] = {0};
  translation[axis] = period;
  OK(ensmap_mesh_add_periodicity(mesh, dimension, translation, 0, NULL, 0));
  return mesh;
}

static void a_box_of_any_shape_wraps_down_to_one_element_a_period(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    for (int n = 1; n <= 3; ++n) {
      const int d = dimension_of(shape);
      ensmap_mesh *mesh = serve(block_of(shape, n), 1);
      for (int axis = 0; axis < d; ++axis) wrapped(mesh, d, axis, n == 2 ? -1 : 1);
      assert_int_equal(boundary_faces(mesh), 0);
      assert_int_equal(parameters(mesh, "Lagrange-4"), lround(pow(3 * n, d)));
      QUIET(mesh);
      ensmap_mesh_destroy(mesh);
    }
  }
}

static void a_repeated_or_reversed_motion_joins_nothing_twice(void **state) {
  (void)state;
  ensmap_mesh *mesh = wrapped(wrapped(wrapped(unit_grid(2, 3), 2, 0, 1), 2, 0, -1), 2, 0, 1);
  assert_int_equal(interface_count(mesh), 3);
  ensmap_mesh_destroy(mesh);
}

static void periodic_faces_may_hang(void **state) {
  (void)state;
  soup *all = block_of(ENSMAP_SHAPE_HEXAHEDRON, 1);
  add_block(all, ENSMAP_SHAPE_HEXAHEDRON, 1, (int[]){1, 3, 2});
  ensmap_mesh *mesh = wrapped(touching(serve(all, 1)), 3, 0, 2);
  assert_int_equal(interface_count(mesh), 12);
  assert_int_equal(parameters(mesh, "Lagrange-3"), 27 + 7 * 5);
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);
}

static void a_rotation_joins_the_sides_of_a_sector(void **state) {
  (void)state;
  ensmap_mesh *mesh = unit_grid(2, 3); /* A quarter turn takes the bottom to the left side. */
  OK(ensmap_mesh_add_periodicity(mesh, 0, NULL, 4, (double[]){0, -1, 1, 0}, 0));
  assert_int_equal(parameters(mesh, "Lagrange-3"), 49 - 6);
  ensmap_mesh_destroy(mesh);

  const double angle = 0.9;
  OK(ensmap_mesh_create_grid(context, 2, (int64_t[]){2, 3}, (double[]){1, 0}, (double[]){2, angle}, &mesh));
  OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_CYLINDRICAL, 0));
  OK(ensmap_mesh_add_periodicity(mesh, 0, NULL, 4,
                                 (double[]){cos(angle), -sin(angle), sin(angle), cos(angle)}, 0));
  assert_int_equal(parameters(mesh, "Lagrange-3"), 5 * 6);
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);
}

static void a_half_turn_may_fold_a_face_onto_itself(void **state) {
  (void)state;
  ensmap_mesh *mesh = unit_grid(2, 3); /* About the middle of the bottom. */
  OK(ensmap_mesh_add_periodicity(mesh, 2, (double[]){1, 0}, 4, (double[]){-1, 0, 0, -1}, 0));
  assert_int_equal(interface_count(mesh), 2);
  assert_int_equal(parameters(mesh, "Lagrange-3"), 49 - 3);
  ensmap_mesh *refined = NULL;
  OK(ensmap_mesh_refine(mesh, 3, (int64_t[]){0, 1, 2}, &refined));
  assert_int_equal(interface_count(refined), 3 + 6);
  QUIET(refined);
  ensmap_mesh_destroy(refined);
  ensmap_mesh_destroy(mesh);
}

static void a_motion_that_joins_nothing_is_refused(void **state) {
  (void)state;
  ensmap_mesh *mesh = wrapped(unit_grid(2, 2), 2, 0, 1.5);
  REFUSED(ensmap_mesh_finish(mesh), ENSMAP_ERROR_GEOMETRY, "(1.5, 0), carries no unshared face onto another");
  ensmap_mesh_destroy(mesh);
  mesh = wrapped(unit_grid(2, 2), 2, 0, 1.00001);
  REFUSED(ensmap_mesh_finish(mesh), ENSMAP_ERROR_GEOMETRY, "more digits");
  ensmap_mesh_destroy(mesh);
}

/* A 1 x 2 grid of unit squares with this $Periodic section. */
static ensmap_status read_with_links(const char *links, ensmap_mesh **mesh) {
  const char *path = BINARY_DIR "/tests/mesh_periodic.msh";
  FILE *file = fopen(path, "w");
  assert_non_null(file);
  assert_true(fprintf(file,
                      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 1 "
                      "0\n5 0 2 0\n6 1 2 0\n"
                      "$EndNodes\n$Elements\n2\n1 3 2 1 1 1 2 4 3\n2 3 2 1 1 3 4 6 "
                      "5\n$EndElements\n$Periodic\n%s$EndPeriodic\n",
                      links) > 0);
  assert_int_equal(fclose(file), 0);
  return ensmap_mesh_read(context, path, 1, mesh);
}

static void a_file_joins_the_faces_that_it_pairs_and_no_others(void **state) {
  (void)state;
  ensmap_mesh *mesh = NULL;
  OK(read_with_links("2\n1 1 2\n2\n2 1\n4 3\n0 1 2\n1\n2 1\n", &mesh));
  assert_int_equal(parameters(mesh, "Lagrange-2"), 4);
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);

  OK(read_with_links("1\n1 1 2\n2\n1 1\n3 2\n", &mesh)); /* A quarter turn, which must be fitted. */
  assert_int_equal(parameters(mesh, "Lagrange-2"), 5);
  ensmap_mesh_destroy(mesh);

  OK(read_with_links("2\n1 1 2\n2\n2 1\n4 3\n0 1 2\n1\n5 1\n", &mesh));
  WARNS(mesh, "no periodic faces hold them");
  ensmap_mesh_destroy(mesh);

  REFUSED(read_with_links("1\n1 1 2\n2\n2 1\n6 3\n", &mesh), ENSMAP_ERROR_GEOMETRY,
          "no translation or rotation fits");
  REFUSED(read_with_links("1\n0 1 2\n1\n2 1\n", &mesh), ENSMAP_ERROR_STATE, "makes no faces periodic");
}

static void real_periodic_files_have_their_known_sizes(void **state) {
  (void)state;
#define FOLDER SOURCE_DIR "/../shared/data/gmsh/"
  const char *paths[] = {FOLDER "mfem_periodic-square.msh", FOLDER "mfem_periodic-cube.msh",
                         FOLDER "petsc_square_periodic_bin.msh", FOLDER "mfem_periodic-torus-sector.msh"};
  const int64_t expected[] = {16, 64, 90, 51};
  if (access(paths[0], R_OK) != 0) skip();
  for (int k = 0; k < 4; ++k) {
    ensmap_mesh *mesh = NULL;
    OK(ensmap_mesh_read(context, paths[k], 1, &mesh));
    assert_int_equal(parameters(mesh, "Lagrange-2"), expected[k]);
    QUIET(mesh);
    ensmap_mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_box_of_any_shape_wraps_down_to_one_element_a_period),
      cmocka_unit_test(a_repeated_or_reversed_motion_joins_nothing_twice),
      cmocka_unit_test(periodic_faces_may_hang),
      cmocka_unit_test(a_rotation_joins_the_sides_of_a_sector),
      cmocka_unit_test(a_half_turn_may_fold_a_face_onto_itself),
      cmocka_unit_test(a_motion_that_joins_nothing_is_refused),
      cmocka_unit_test(a_file_joins_the_faces_that_it_pairs_and_no_others),
      cmocka_unit_test(real_periodic_files_have_their_known_sizes),
  };
  return cmocka_run_group_tests(tests, open_context, close_context);
}

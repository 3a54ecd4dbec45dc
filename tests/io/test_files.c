#include "io/scratch.h"

#define HEDLEY SOURCE_DIR "/docs/examples/hedley.json"
#define ON_TWO_LINES "{\"ensmap\": 1, \"mesh\": {\"grid\": {\"cells\": [2]}}, "

static void a_model_gives_handles_to_which_more_can_be_added(void **state) {
  ensmap_space *space = NULL;
  ensmap_constraints *constraints = NULL;
  ensmap_map *map = NULL;
  int64_t rows = 0, columns = 0;
  (void)state;
  file_of(ON_TWO_LINES
          "\"bases\": [{\"use\": \"Lagrange-3\"}], \"constraints\": [{\"boundary\": \"xmin\"}]}");
  OK(ensmap_model_read(context, path, NULL, &space, &constraints));
  OK(ensmap_constraints_add_boundary_value(constraints, NULL, "xmax", 0, NULL, 0, 1, NULL));
  OK(ensmap_map_create(space, constraints, &map));
  OK(ensmap_map_get_sizes(map, &rows, &columns, NULL));
  assert_true(rows == 6 && columns == 3);
  ensmap_space_destroy(space);
  ensmap_constraints_destroy(constraints);
  ensmap_map_destroy(map);
}

static void messages_count_from_1_in_a_context_that_counts_from_0(void **state) {
  ensmap_mesh *mesh = NULL;
  int64_t base = -1;
  (void)state;
  file_of(ON_TWO_LINES "\"bases\": [{\"use\": \"Lagrange-2\", \"elements\": [1]}]}");
  REFUSED(ensmap_model_read(context, path, &mesh, NULL, NULL), ENSMAP_ERROR_STATE, "bases: element 2");
  assert_null(mesh);
  OK(ensmap_context_get_settings(context, &base, NULL, NULL));
  assert_int_equal(base, 0);
}

static void the_bases_of_a_model_stay_its_own(void **state) {
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  (void)state;
  file_of(ON_TWO_LINES
          "\"bases\": [{\"use\": \"mine\"}], "
          "\"define_bases\": [{\"name\": \"mine\", \"monomial_coefficients\": [[1, -1], [0, 1]]}]}");
  OK(ensmap_model_read(context, path, &mesh, NULL, NULL));
  REFUSED(ensmap_space_create(mesh, "mine", 1, &space), ENSMAP_ERROR_NAME, "mine");
  ensmap_mesh_destroy(mesh);
}

static void a_mesh_that_was_read_can_still_be_described(void **state) {
  const int64_t element = 0;
  ensmap_mesh *mesh = NULL;
  (void)state;
  OK(ensmap_mesh_read(context, SOURCE_DIR "/docs/examples/bracket.msh", 0, &mesh));
  OK(ensmap_mesh_add_element_group(mesh, "first", 1, &element));
  OK(ensmap_mesh_finish(mesh));
  ensmap_mesh_destroy(mesh);
}

static void a_written_map_reads_back_and_a_full_disk_is_reported(void **state) {
  const double ensemble[6] = {1, 1, 6, 1, 2, 2}, by_hand[9] = {1, 3, 3, 5, -1, 1, 1, 20, -20};
  double element[9];
  ensmap_space *space = NULL;
  ensmap_constraints *constraints = NULL;
  ensmap_map *map = NULL, *copy = NULL;
  ensmap_format format = ENSMAP_FORMAT_UNKNOWN;
  (void)state;
  OK(ensmap_model_read(context, HEDLEY, NULL, &space, &constraints));
  OK(ensmap_map_create(space, constraints, &map));

  REFUSED(ensmap_map_write_matrix(map, file_of("old"), "/dev/full"), ENSMAP_ERROR_FILE, "No space left");
  OK(ensmap_file_get_format(context, path, &format));
  assert_int_equal(format, ENSMAP_FORMAT_UNKNOWN);

  OK(ensmap_map_write_matrix(map, path, NULL));
  OK(ensmap_file_get_format(context, path, &format));
  assert_int_equal(format, ENSMAP_FORMAT_MATRIX_MARKET);
  OK(ensmap_map_read_matrix(space, path, NULL, &copy));
  OK(ensmap_map_apply(copy, 6, ensemble, 9, element));
  for (int i = 0; i < 9; ++i) NEAR(element[i], by_hand[i], 1e-12);
  REFUSED(ensmap_map_read_matrix(space, path, path, &copy), ENSMAP_ERROR_SIZE, "9 element parameters");
  ensmap_space_destroy(space);
  ensmap_constraints_destroy(constraints);
  ensmap_map_destroy(map);
  ensmap_map_destroy(copy);
}

static void missing_arguments_and_files_are_refused(void **state) {
  ensmap_mesh *mesh = NULL;
  ensmap_map *map = NULL;
  (void)state;
  REFUSED(ensmap_model_read(NULL, HEDLEY, NULL, NULL, NULL), ENSMAP_ERROR_NULL, "context");
  REFUSED(ensmap_model_read(context, NULL, NULL, NULL, NULL), ENSMAP_ERROR_NULL, "path");
  REFUSED(ensmap_model_read(context, file_of("$MeshFormat"), NULL, NULL, NULL), ENSMAP_ERROR_FORMAT,
          "not a model");
  REFUSED(ensmap_mesh_read(context, HEDLEY, 0, NULL), ENSMAP_ERROR_NULL, "mesh");
  REFUSED(ensmap_mesh_read(context, HEDLEY, 2, &mesh), ENSMAP_ERROR_VALUE, "0 or 1");
  REFUSED(ensmap_mesh_read(context, "/dev/zero", 0, &mesh), ENSMAP_ERROR_FILE, "device");
  REFUSED(ensmap_map_read_rows(context, "absent.mtx", NULL, &map), ENSMAP_ERROR_FILE, "absent.mtx");
  REFUSED(ensmap_array_write(context, "absent/a.mtx", 1, 0, NULL), ENSMAP_ERROR_FILE, "absent/a.mtx");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_model_gives_handles_to_which_more_can_be_added),
      cmocka_unit_test(messages_count_from_1_in_a_context_that_counts_from_0),
      cmocka_unit_test(the_bases_of_a_model_stay_its_own),
      cmocka_unit_test(a_mesh_that_was_read_can_still_be_described),
      cmocka_unit_test(a_written_map_reads_back_and_a_full_disk_is_reported),
      cmocka_unit_test(missing_arguments_and_files_are_refused),
  };
  return cmocka_run_group_tests(tests, make_scratch, remove_scratch);
}

/* Applying a map, exporting it, and reading its blocks and report. */
#include "map/maps.h"

enum { ROWS = 4, COLUMNS = 3, ENTRIES = 5 };
static const double dense[ROWS][COLUMNS] = {{0, 0, 1}, {2, -3, 0}, {0, 0, 0}, {0.5, 0, 4}};
static const double constant[ROWS] = {0, 1, 7, 0};

/* That matrix on two linear elements, given out of order and with one entry in two parts. Numbered from base.
 */
static ensmap_map *given_map(ensmap_context *context, int64_t base) {
  const double knots[] = {0, 1, 2}, values[] = {1, -3, 2, 1, 0.5, 3};
  int64_t starts[] = {0, 1, 3, 3, 6}, columns[] = {2, 1, 0, 2, 0, 2};
  ensmap_map *map = NULL;
  OK(ensmap_context_set_index_base(context, 0));
  ensmap_space *space = space_on(line_mesh(context, 3, knots), "linear-Lagrange", 0);
  OK(ensmap_context_set_index_base(context, base));
  for (int k = 0; k < 5; ++k) starts[k] += base;
  for (int k = 0; k < 6; ++k) columns[k] += base;
  OK(ensmap_map_create_from_matrix(space, COLUMNS, ROWS, starts, 6, columns, values, constant, &map));
  ensmap_space_destroy(space);
  return map;
}

static void products_are_those_of_the_matrix(void **state) {
  const double ensemble[COLUMNS] = {1, 10, 100}, load[ROWS] = {1, 10, 100, 1000};
  double affine[ROWS], linear[ROWS], offset[ROWS], gathered[COLUMNS];
  ensmap_map *map = given_map(*state, 0);
  OK(ensmap_map_apply(map, COLUMNS, ensemble, ROWS, affine));
  OK(ensmap_map_apply_linear(map, COLUMNS, ensemble, ROWS, linear));
  OK(ensmap_map_get_offset(map, ROWS, offset));
  OK(ensmap_map_apply_transpose(map, ROWS, load, COLUMNS, gathered));
  for (int i = 0; i < ROWS; ++i) {
    NEAR(linear[i], dense[i][0] + 10 * dense[i][1] + 100 * dense[i][2], 0);
    NEAR(offset[i], constant[i], 0);
    NEAR(affine[i], linear[i] + constant[i], 0);
  }
  for (int j = 0; j < COLUMNS; ++j) NEAR(gathered[j], dense[0][j] + 10 * dense[1][j] + 1000 * dense[3][j], 0);
  ensmap_map_destroy(map);
}

static void every_layout_comes_out_sorted_in_either_numbering(void **state) {
  static const struct {
    ensmap_layout layout;
    int64_t n_rows, rows[5], n_columns, columns[5];
    double values[ENTRIES];
  } layouts[] = {{ENSMAP_LAYOUT_CSR, 5, {0, 1, 3, 3, 5}, 5, {2, 0, 1, 0, 2}, {1, 2, -3, 0.5, 4}},
                 {ENSMAP_LAYOUT_CSC, 5, {1, 3, 1, 0, 3}, 4, {0, 2, 3, 5}, {2, 0.5, -3, 1, 4}},
                 {ENSMAP_LAYOUT_TRIPLETS, 5, {0, 1, 1, 3, 3}, 5, {2, 0, 1, 0, 2}, {1, 2, -3, 0.5, 4}}};
  for (int64_t base = 0; base <= 1; ++base) {
    ensmap_map *map = given_map(*state, base);
    for (int64_t k = 0; k < COUNT(layouts); ++k) {
      const int64_t n_rows = layouts[k].n_rows, n_columns = layouts[k].n_columns;
      int64_t rows[5], columns[5];
      int32_t rows32[5], columns32[5];
      double values[ENTRIES], values32[ENTRIES];
      OK(ensmap_map_export(map, layouts[k].layout, n_rows, rows, n_columns, columns, ENTRIES, values));
      OK(ensmap_map_export32(map, layouts[k].layout, n_rows, rows32, n_columns, columns32, ENTRIES,
                             values32));
      for (int i = 0; i < n_rows; ++i)
        assert_true(rows[i] == layouts[k].rows[i] + base && rows32[i] == rows[i]);
      for (int i = 0; i < n_columns; ++i)
        assert_true(columns[i] == layouts[k].columns[i] + base && columns32[i] == columns[i]);
      assert_memory_equal(values, layouts[k].values, sizeof values);
      assert_memory_equal(values32, values, sizeof values);
    }
    ensmap_map_destroy(map);
  }
}

static void a_block_holds_an_elements_rows(void **state) {
  ensmap_map *map = given_map(*state, 1);
  int64_t n_rows = 0, n_columns = 0, columns[3];
  double matrix[6], offset[2];
  OK(ensmap_map_get_max_block(map, &n_rows, &n_columns));
  assert_true(n_rows == 2 && n_columns == 3);
  for (int e = 0; e < 2; ++e) {
    OK(ensmap_map_get_block(map, e + 1, 3, columns, 6, matrix, 2, offset, &n_rows, &n_columns));
    assert_true(n_rows == 2 && n_columns == 3 - e);
    for (int i = 0; i < 2; ++i) {
      NEAR(offset[i], constant[2 * e + i], 0);
      for (int j = 0; j < n_columns; ++j)
        NEAR(matrix[i * n_columns + j], dense[2 * e + i][columns[j] - 1], 0);
    }
  }
  ensmap_map_destroy(map);
}

static void linear_elements_keep_the_vertex_numbers_with_components_fastest(void **state) {
  const double xs[] = {0, 0, 1, 0, 0, 1, 1, 1};
  const int64_t corners[] = {3, 2, 1, 1, 2, 0};
  int64_t columns[9], starts[3];
  ensmap_space *space = NULL;
  OK(ensmap_context_set_index_base(*state, 0));
  ensmap_mesh *mesh = MESH(*state, 2, xs, ENSMAP_SHAPE_TRIANGLE, corners);
  OK(ensmap_space_create(mesh, "linear-Lagrange", 3, &space));
  OK(ensmap_space_get_starts(space, 3, starts));
  assert_true(starts[0] == 0 && starts[1] == 9 && starts[2] == 18);
  ensmap_mesh_destroy(mesh);
  ensmap_map *map = map_of(space);
  for (int e = 0; e < 2; ++e) {
    OK(ensmap_map_get_block(map, e, 9, columns, 0, NULL, 0, NULL, NULL, NULL));
    for (int i = 0; i < 9; ++i) assert_int_equal(columns[i], 3 * corners[3 * e + i / 3] + i % 3);
  }
  expect_space(map, 12);
}

static void bad_arguments_are_named_and_change_nothing(void **state) {
  double ensemble[COLUMNS] = {1, NAN, 3}, element[ROWS] = {9, 9, 9, 9}, value = 0;
  int64_t indices[5], starts[] = {1, 2, 2, 2, 2}, column = 4;
  char text[1];
  ensmap_map *map = given_map(*state, 1), *other = NULL;
  ensmap_space *space = NULL;
  REFUSED(ensmap_map_apply(NULL, COLUMNS, ensemble, ROWS, element), ENSMAP_ERROR_NULL,
          "ensmap_map_apply: the map is NULL");
  REFUSED(ensmap_map_apply(map, COLUMNS, NULL, ROWS, element), ENSMAP_ERROR_NULL, "ensemble is NULL");
  REFUSED(ensmap_map_apply(map, 2, ensemble, ROWS, element), ENSMAP_ERROR_SIZE,
          "length 2, but must have length 3");
  REFUSED(ensmap_map_apply(map, COLUMNS, ensemble, ROWS, element), ENSMAP_ERROR_VALUE,
          "entry 2 of ensemble is NaN");
  REFUSED(ensmap_map_export(map, 3, 5, indices, 5, indices, 5, element), ENSMAP_ERROR_VALUE, "layout is 3");
  REFUSED(ensmap_map_export(map, ENSMAP_LAYOUT_CSR, 5, indices, 5, indices, 4, element), ENSMAP_ERROR_SIZE,
          "values");
  REFUSED(ensmap_map_get_block(map, 0, 0, NULL, 0, NULL, 0, NULL, NULL, NULL), ENSMAP_ERROR_INDEX,
          "index base to 0");
  REFUSED(ensmap_map_get_block(map, 1, 0, NULL, 4, element, 2, element, NULL, NULL), ENSMAP_ERROR_SIZE,
          "needs 6");
  REFUSED(ensmap_map_get_free_unknowns(map, 3, indices), ENSMAP_ERROR_STATE, "on a mesh");
  REFUSED(ensmap_map_get_figure(map, "max_suport", &value), ENSMAP_ERROR_NAME, "\"max_support\"");
  REFUSED(ensmap_map_get_parameter_name(map, 4, 1, text, NULL), ENSMAP_ERROR_INDEX, "ensemble parameter 4");
  for (int i = 0; i < ROWS; ++i) NEAR(element[i], 9, 0);
  OK(ensmap_map_get_space(map, &space));
  REFUSED(ensmap_map_create_from_matrix(space, 3, 4, starts, 1, &column, &value, NULL, &other),
          ENSMAP_ERROR_INDEX, "row 1 refers to column 4");
  REFUSED(ensmap_map_create_from_matrix(space, 3, 3, starts, 1, &column, &value, NULL, &other),
          ENSMAP_ERROR_SIZE, "3 rows");
  assert_null(other);
  ensmap_space_destroy(space);
  ensmap_map_destroy(map);
}

static int32_t cancel(void *calls, const char *stage, double fraction) {
  assert_true(stage[0] != '\0' && fraction >= 0 && fraction <= 1);
  return --*(int *)calls < 0;
}

static void cancelling_at_any_stage_leaves_the_space_usable(void **state) {
  ensmap_context *context = NULL;
  ensmap_map *map = NULL;
  (void)state;
  OK(ensmap_context_create(&context));
  ensmap_space *space = space_on(grid_mesh(context, 2, 5), "Bezier-4", 2);
  int calls = 0, allowed = 0;
  OK(ensmap_context_set_progress(context, cancel, &calls));
  for (ensmap_status status; (status = ensmap_map_create(space, NULL, &map)) != ENSMAP_OK;
       calls = ++allowed) {
    REFUSED(status, ENSMAP_ERROR_CANCELLED, "cancelled while");
  }
  assert_true(allowed >= 3);
  OK(ensmap_context_set_progress(context, NULL, NULL));
  ensmap_context_destroy(context); /* The map outlives everything it was made from. */
  ensmap_space_destroy(space);
  expect_space(map, 64);
}

static void bad_settings_are_refused(void **state) {
  REFUSED(ensmap_context_create(NULL), ENSMAP_ERROR_NULL, "context is NULL");
  REFUSED(ensmap_context_set_index_base(*state, 2), ENSMAP_ERROR_VALUE, "0 or 1");
  REFUSED(ensmap_context_set_threads(*state, -1), ENSMAP_ERROR_VALUE, "thread count is -1");
  REFUSED(ensmap_context_set_tolerance(*state, NAN), ENSMAP_ERROR_VALUE, "tolerance is nan");
  OK(ensmap_map_destroy(NULL));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(products_are_those_of_the_matrix),
      cmocka_unit_test(every_layout_comes_out_sorted_in_either_numbering),
      cmocka_unit_test(a_block_holds_an_elements_rows),
      cmocka_unit_test(linear_elements_keep_the_vertex_numbers_with_components_fastest),
      cmocka_unit_test(bad_arguments_are_named_and_change_nothing),
      cmocka_unit_test(cancelling_at_any_stage_leaves_the_space_usable),
      cmocka_unit_test(bad_settings_are_refused),
  };
  return cmocka_run_group_tests(tests, create_context, destroy_context);
}

/* What a plot refuses. test_pictures.py looks at what it draws. */
#include <stdio.h>

#include "fields.h"

static const char *const path = BINARY_DIR "/tests/field_plot.svg";

static void a_refused_panel_leaves_the_plot_empty(void **state) {
  (void)state;
  const double parameters[] = {0, 1, 2}, huge[] = {0, 1e300, 2}, point[] = {0.2, 0.2};
  const int64_t functions[65] = {0, 3};
  ensmap_field *field = field_on(reference_mesh(&shapes[1]), "linear-Lagrange", parameters);
  ensmap_field *large = field_on(reference_mesh(&shapes[1]), "linear-Lagrange", huge);
  ensmap_field *nowhere =
      field_on(single_element(ENSMAP_SHAPE_TRIANGLE, 0, 3, NULL), "linear-Lagrange", parameters);
  ensmap_map *map = NULL;
  ensmap_plot *plot = NULL;
  OK(ensmap_field_get_map(field, &map));
  OK(ensmap_plot_create(context, &plot));
  REFUSED(ensmap_plot_add_field(plot, NULL, 0, NULL), ENSMAP_ERROR_NULL, "field");
  REFUSED(ensmap_plot_add_field(plot, field, 1, NULL), ENSMAP_ERROR_INDEX, "no component 1");
  REFUSED(ensmap_plot_add_field(plot, large, 0, NULL), ENSMAP_ERROR_VALUE, "the limit is 1e+150");
  REFUSED(ensmap_plot_add_field(plot, nowhere, 0, NULL), ENSMAP_ERROR_STATE, "coordinates");
  REFUSED(ensmap_field_write_vtu(nowhere, path, NULL), ENSMAP_ERROR_STATE, "coordinates");
  REFUSED(ensmap_plot_add_shape(plot, field, NULL), ENSMAP_ERROR_VALUE, "2 or 3 components");
  REFUSED(ensmap_plot_add_basis_functions(plot, map, 2, functions, NULL), ENSMAP_ERROR_INDEX, "parameter 3");
  REFUSED(ensmap_plot_add_basis_functions(plot, map, 65, functions, NULL), ENSMAP_ERROR_LIMIT, "1 to 64");
  REFUSED(ensmap_plot_add_points(plot, 2, 2, point), ENSMAP_ERROR_STATE, "Add that first");
  REFUSED(ensmap_plot_set_view(plot, NAN, 0), ENSMAP_ERROR_VALUE, "finite");
  REFUSED(ensmap_plot_write_svg(plot, path), ENSMAP_ERROR_STATE, "no panel");

  OK(ensmap_plot_add_sparsity(plot, map, NULL));
  REFUSED(ensmap_plot_add_points(plot, 2, 2, point), ENSMAP_ERROR_STATE, "Add that first");
  OK(ensmap_plot_add_field(plot, field, 0, "u"));
  OK(ensmap_plot_add_points(plot, 2, 2, point));
  ensmap_map_destroy(map);
  ensmap_field_destroy(field);
  REFUSED(ensmap_plot_write_svg(plot, BINARY_DIR "/no such folder/plot.svg"), ENSMAP_ERROR_FILE,
          "no such folder");
  OK(ensmap_plot_write_svg(plot, path));
  assert_int_equal(remove(path), 0);
  ensmap_plot_destroy(plot);
  ensmap_field_destroy(large);
  ensmap_field_destroy(nowhere);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_refused_panel_leaves_the_plot_empty)};
  return cmocka_run_group_tests(tests, make_context, release_context);
}

/* EX documents through the C interface: what they hold, and how bad ones are refused. */
#include <stdio.h>
#include <string.h>

#include "support/check.h"

#define FILES SOURCE_DIR "/tests/ex/files/"
#define SCRATCH BINARY_DIR "/tests/ex_document.exf"

static ensmap_context *context;
static char text[8192];

static ensmap_ex *read_file(const char *path) {
  ensmap_ex *ex = NULL;
  OK(ensmap_ex_read(context, path, &ex));
  return ex;
}

static size_t load(const char *path) {
  FILE *file = fopen(path, "rb");
  assert_non_null(file);
  const size_t size = fread(text, 1, sizeof text - 1, file);
  text[size] = 0;
  fclose(file);
  return size;
}

static void save(const char *start, size_t size, const char *middle, const char *end) {
  FILE *file = fopen(SCRATCH, "wb");
  assert_non_null(file);
  fprintf(file, "%.*s%s%s", (int)size, start, middle, end);
  fclose(file);
}

/* Saves a file with the first occurrence of some text replaced. */
static void save_changed(const char *path, const char *from, const char *to) {
  load(path);
  const char *place = strstr(text, from);
  assert_non_null(place);
  save(text, (size_t)(place - text), to, place + strlen(from));
}

static double value_at(const ensmap_ex *ex, const char *name, const char *component, int64_t element,
                       int64_t dimension, const double *xi) {
  ensmap_field *field = NULL;
  double value = 0;
  OK(ensmap_ex_get_field(ex, name, component, &field));
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, &element, dimension, xi, 1, &value, 0, NULL,
                           0, NULL));
  ensmap_field_destroy(field);
  return value;
}

static void either_file_of_a_pair_brings_the_other(void **state) {
  (void)state;
  const char *const paths[] = {FILES "strip.exnode", FILES "strip.exelem"};
  const double top[] = {0.5, 1};
  for (int k = 0; k < 2; ++k) {
    ensmap_ex *ex = read_file(paths[k]);
    int64_t identifiers[2];
    OK(ensmap_ex_get_elements(ex, NULL, 2, identifiers, NULL));
    assert_true(identifiers[0] == 7 && identifiers[1] == 9);
    NEAR(value_at(ex, "coordinates", "y", 0, 2, top), 1 + 2 * 0.5 / 8, 1e-15);
    NEAR(value_at(ex, "temperature", NULL, 1, 2, top), (25 + 30) / 2.0, 1e-14);
    ensmap_ex_destroy(ex);
  }
}

static void the_map_names_its_parameters_and_the_audit_finds_the_step(void **state) {
  (void)state;
  ensmap_ex *ex = read_file(FILES "strip.exnode");
  ensmap_field *field = NULL;
  ensmap_map *map = NULL;
  ensmap_audit *audit = NULL;
  int64_t parameters = 0;
  double jump = 0;
  OK(ensmap_ex_get_field(ex, "temperature", NULL, &field));
  OK(ensmap_audit_create_from_ex(ex, "temperature", 0, 0, &audit));
  ensmap_ex_destroy(ex);
  OK(ensmap_field_get_map(field, &map));
  OK(ensmap_map_get_sizes(map, NULL, &parameters, NULL));
  assert_int_equal(parameters, 8);
  OK(ensmap_map_get_parameter_name(map, 2, sizeof text, text, NULL));
  assert_string_equal(text, "t value(2) of node 12");
  OK(ensmap_audit_get_figure(audit, "value_jump", &jump));
  NEAR(jump, 25 - 20, 1e-13);
  ensmap_audit_destroy(audit);
  ensmap_map_destroy(map);
  ensmap_field_destroy(field);
}

static void data_points_keep_their_values_through_writing(void **state) {
  (void)state;
  ensmap_ex *ex = read_file(FILES "strip.exnode");
  OK(ensmap_ex_merge(ex, FILES "strip.exdata"));
  OK(ensmap_ex_write(ex, SCRATCH));
  ensmap_ex_destroy(ex);
  ex = read_file(SCRATCH);
  int64_t count = 0;
  int64_t points[2];
  double values[6];
  OK(ensmap_ex_get_members(ex, ENSMAP_EX_DATA_POINTS, "probes", "host", 2, points, &count));
  assert_true(count == 2 && points[0] == 1 && points[1] == 5);
  OK(ensmap_ex_get_values(ex, ENSMAP_EX_DATA_POINTS, "host", NULL, 2, points, 6, values));
  const double hosts[] = {7, 0.5, 0.25, 9, 0.5, 0.75};
  assert_memory_equal(values, hosts, sizeof hosts);
  OK(ensmap_ex_get_text(ex, ENSMAP_EX_DATA_POINTS, "label", 1, sizeof text, text, NULL));
  assert_string_equal(text, "left \"probe\", near\tthe inlet");
  const int64_t node = 22;
  OK(ensmap_ex_get_values(ex, ENSMAP_EX_NODES, "temperature", "value(2)", 1, &node, 1, values));
  NEAR(values[0], 25, 0);

  REFUSED(ensmap_ex_get_values(ex, ENSMAP_EX_NODES, "temperature", "d/ds1", 1, &node, 1, values),
          ENSMAP_ERROR_INDEX, "node 22 has no d/ds1");
  REFUSED(ensmap_ex_get_values(ex, ENSMAP_EX_NODES, "temperature", "slope", 1, &node, 1, values),
          ENSMAP_ERROR_NAME, "not a label");
  REFUSED(ensmap_ex_get_values(ex, ENSMAP_EX_NODES, "temperature", NULL, 1, points, 1, values),
          ENSMAP_ERROR_INDEX, "no node 1");
  REFUSED(ensmap_ex_get_values(ex, ENSMAP_EX_DATA_POINTS, "label", NULL, 1, points, 1, values),
          ENSMAP_ERROR_VALUE, "holds text");
  REFUSED(ensmap_ex_get_members(ex, ENSMAP_EX_NODES, "inlets", NULL, 0, NULL, &count), ENSMAP_ERROR_NAME,
          "\"inlet\"");
  REFUSED(ensmap_ex_get_members(ex, ENSMAP_EX_NODES, NULL, NULL, 2, points, &count), ENSMAP_ERROR_SIZE,
          "there are 6");
  ensmap_ex_destroy(ex);
}

static void what_is_not_supported_is_named_and_the_rest_is_read(void **state) {
  (void)state;
  ensmap_ex *ex = read_file(FILES "kinds.exf");
  OK(ensmap_ex_get_warnings(ex, sizeof text, text, NULL));
  assert_non_null(strstr(text, "line 13: the field \"pulse\" has a time sequence"));
  assert_non_null(strstr(text, "\"cells\" is grid based"));
  OK(ensmap_ex_get_field_names(ex, sizeof text, text, NULL));
  assert_string_equal(text, "coordinates\nheight\nstress\ngravity");
  ensmap_field *field = NULL;
  REFUSED(ensmap_ex_get_field(ex, "pulse", NULL, &field), ENSMAP_ERROR_UNSUPPORTED, "time sequence");
  REFUSED(ensmap_ex_get_field(ex, "height", "z", &field), ENSMAP_ERROR_NAME, "no component \"z\"");
  const double middle = 0.5;
  /* From 0 to 3, with a starting slope of 2 * 1 - 2 * 7. */
  NEAR(value_at(ex, "height", NULL, 0, 1, &middle), 1.5 - 12.0 / 8, 1e-14);
  NEAR(value_at(ex, "stress", NULL, 0, 1, &middle), 2, 1e-14);
  NEAR(value_at(ex, "gravity", "along", 0, 1, &middle), -9.81, 1e-14);
  ensmap_ex_destroy(ex);
}

static void an_indexed_field_is_passed_over(void **state) {
  (void)state;
  save_changed(FILES "kinds.exf", "field, constant,", "field, indexed, Index_field=kind, #Values=1,");
  ensmap_ex *ex = read_file(SCRATCH);
  ensmap_field *field = NULL;
  const double middle = 0.5;
  REFUSED(ensmap_ex_get_field(ex, "gravity", NULL, &field), ENSMAP_ERROR_UNSUPPORTED, "is indexed");
  NEAR(value_at(ex, "stress", NULL, 0, 1, &middle), 2, 1e-14);
  ensmap_ex_destroy(ex);
}

static void faults_are_refused_with_their_line(void **state) {
  (void)state;
  const struct {
    const char *from;
    const char *to;
    ensmap_status status;
    const char *words;
  } faults[] = {
      {"Version: 3", "Version: 4", ENSMAP_ERROR_UNSUPPORTED, "line 2: EX version 4"},
      {"Region: /rod", "Region: rod", ENSMAP_ERROR_FORMAT, "line 4: the path"},
      {"#Fields=3", "#Fields=1000000", ENSMAP_ERROR_FORMAT, "line 10: the file announces"},
      {"#Fields=3", "#Fields=1000000000", ENSMAP_ERROR_LIMIT, "line 10"},
      {"#Components=1", "#Components=5000", ENSMAP_ERROR_LIMIT, "line 11"},
      {"sequence=beats", "sequence=bets", ENSMAP_ERROR_FORMAT, "line 13: the time sequence \"bets\""},
      {"#Values=3", "#Values=4", ENSMAP_ERROR_FORMAT, "line 16: #Values is 4"},
      {"Node template: all\nNode:", "Node template: al\nNode:", ENSMAP_ERROR_FORMAT, "line 17: the template"},
      {"70 80", "70 eighty", ENSMAP_ERROR_FORMAT, "line 19: expected a value"},
      {"70 80", "70 80 90", ENSMAP_ERROR_FORMAT, "line 19: expected a statement"},
      {"70 80", "70", ENSMAP_ERROR_FORMAT, "line 20: expected a value"},
      {"Dimension=1, line", "Dimension=2, polygon(5;2)*polygon", ENSMAP_ERROR_UNSUPPORTED,
       "line 26: polygon"},
      {"general(1)", "general(1,2)", ENSMAP_ERROR_FORMAT, "line 28: there are 3 identifiers"},
      {"#Nodes=2", "#Nodes=10000000", ENSMAP_ERROR_FORMAT, "expected a node identifier"},
      {"x. l.Lagrange", "x. Fourier", ENSMAP_ERROR_UNSUPPORTED, "line 32: the basis \"Fourier\""},
      {"x. l.Lagrange", "x. l.Lagrange*l.Lagrange", ENSMAP_ERROR_FORMAT, "has 2 directions"},
      {"  2. #Values=1", "  3. #Values=1", ENSMAP_ERROR_FORMAT, "line 36: expected a position"},
  };
  for (int k = 0; k < COUNT(faults); ++k) {
    ensmap_ex *ex = NULL;
    save_changed(FILES "kinds.exf", faults[k].from, faults[k].to);
    REFUSED(ensmap_ex_read(context, SCRATCH, &ex), faults[k].status, faults[k].words);
    assert_null(ex);
  }
}

static void a_fault_in_one_field_leaves_out_that_field_alone(void **state) {
  (void)state;
  const char *const faults[][3] = {
      {"2+1*2", "2+1*3", "line 46: scale factor 3 is outside"},
      {"2) height, field, rectangular cartesian", "2) height, field, fibre", "declared before"},
  };
  const double middle = 0.5;
  for (int k = 0; k < COUNT(faults); ++k) {
    save_changed(FILES "kinds.exf", faults[k][0], faults[k][1]);
    ensmap_ex *ex = read_file(SCRATCH);
    ensmap_field *field = NULL;
    OK(ensmap_ex_get_warnings(ex, sizeof text, text, NULL));
    assert_non_null(strstr(text, "the field \"height\" is left out"));
    REFUSED(ensmap_ex_get_field(ex, "height", NULL, &field), ENSMAP_ERROR_UNSUPPORTED, faults[k][2]);
    NEAR(value_at(ex, "stress", NULL, 0, 1, &middle), 2, 1e-14);
    NEAR(value_at(ex, "gravity", "along", 0, 1, &middle), -9.81, 1e-14);
    ensmap_ex_destroy(ex);
  }
}

static void a_missing_node_or_parameter_names_the_element(void **state) {
  (void)state;
  ensmap_ex *ex = NULL;
  ensmap_mesh *mesh = NULL;
  ensmap_field *field = NULL;
  OK(ensmap_ex_create(context, &ex));
  REFUSED(ensmap_ex_get_mesh(ex, &mesh), ENSMAP_ERROR_STATE, "no element");
  OK(ensmap_ex_merge(ex, FILES "strip.exelem"));
  REFUSED(ensmap_ex_get_mesh(ex, &mesh), ENSMAP_ERROR_FORMAT, "strip.exelem, line 51: element 7");
  REFUSED(ensmap_ex_write(ex, SCRATCH), ENSMAP_ERROR_FORMAT, "node 11, which no file defines");
  ensmap_ex_destroy(ex);

  save_changed(FILES "kinds.exf", "d/ds1+d/ds1(2)", "d/ds1+d/ds1(3)");
  ex = read_file(SCRATCH);
  REFUSED(ensmap_ex_get_field(ex, "height", NULL, &field), ENSMAP_ERROR_FORMAT,
          "node 2, which has no d/ds1(3)");
  ensmap_ex_destroy(ex);
}

static void a_failed_call_changes_nothing(void **state) {
  (void)state;
  ensmap_ex *ex = read_file(FILES "strip.exnode");
  ensmap_field *field = NULL;
  ensmap_mesh *mesh = NULL;
  int64_t count = -1;
  save_changed(FILES "strip.exdata", "right", "\"right");
  REFUSED(ensmap_ex_merge(ex, SCRATCH), ENSMAP_ERROR_FORMAT, "never closed");
  REFUSED(ensmap_ex_select(ex, "/heart", 0, NULL), ENSMAP_ERROR_NAME, "no region");
  OK(ensmap_ex_get_field(ex, "temperature", NULL, &field));
  OK(ensmap_ex_get_mesh(ex, &mesh));
  REFUSED(ensmap_ex_add_field(ex, "a,b", field, ENSMAP_EX_ROLE_FIELD, ENSMAP_SYSTEM_CARTESIAN, 0),
          ENSMAP_ERROR_VALUE, "comma");
  REFUSED(ensmap_ex_add_field(ex, "inlet", field, ENSMAP_EX_ROLE_FIELD, ENSMAP_SYSTEM_CARTESIAN, 0),
          ENSMAP_ERROR_NAME, "group");
  REFUSED(ensmap_ex_add_mesh(ex, mesh), ENSMAP_ERROR_STATE, "has elements already");
  REFUSED(ensmap_ex_write(ex, BINARY_DIR "/no such folder/a.exf"), ENSMAP_ERROR_FILE, "no such folder");
  OK(ensmap_ex_get_members(ex, ENSMAP_EX_NODES, NULL, NULL, 0, NULL, &count));
  assert_int_equal(count, 6);
  OK(ensmap_ex_get_field_names(ex, sizeof text, text, NULL));
  assert_string_equal(text, "coordinates\ntemperature");
  ensmap_mesh_destroy(mesh);
  ensmap_field_destroy(field);
  ensmap_ex_destroy(ex);
}

static void a_file_cut_anywhere_is_read_or_refused(void **state) {
  (void)state;
  const size_t size = load(FILES "kinds.exf");
  int64_t refused = 0;
  for (size_t cut = 1; cut < size; ++cut) {
    ensmap_ex *ex = NULL;
    ensmap_mesh *mesh = NULL;
    save(text, cut, "", "");
    ensmap_status status = ensmap_ex_read(context, SCRATCH, &ex);
    if (status == ENSMAP_OK) status = ensmap_ex_get_mesh(ex, &mesh);
    assert_true(status == ENSMAP_OK || status == ENSMAP_ERROR_FORMAT || status == ENSMAP_ERROR_STATE ||
                status == ENSMAP_ERROR_UNSUPPORTED);
    refused += status != ENSMAP_OK;
    ensmap_mesh_destroy(mesh);
    ensmap_ex_destroy(ex);
  }
  assert_true(refused > (int64_t)size * 9 / 10);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(either_file_of_a_pair_brings_the_other),
      cmocka_unit_test(the_map_names_its_parameters_and_the_audit_finds_the_step),
      cmocka_unit_test(data_points_keep_their_values_through_writing),
      cmocka_unit_test(what_is_not_supported_is_named_and_the_rest_is_read),
      cmocka_unit_test(an_indexed_field_is_passed_over),
      cmocka_unit_test(faults_are_refused_with_their_line),
      cmocka_unit_test(a_fault_in_one_field_leaves_out_that_field_alone),
      cmocka_unit_test(a_missing_node_or_parameter_names_the_element),
      cmocka_unit_test(a_failed_call_changes_nothing),
      cmocka_unit_test(a_file_cut_anywhere_is_read_or_refused),
  };
  if (ensmap_context_create(&context) != ENSMAP_OK) return 1;
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  ensmap_context_destroy(context);
  return failures;
}

#include "io/scratch.h"

static ensmap_table *table_of(const char *text, const char *separator, const char *decimal) {
  ensmap_table *table = NULL;
  if (ensmap_table_read(context, file_of(text), separator, decimal, &table) != ENSMAP_OK) {
    fail_msg("%s\n%s", text, ensmap_error_message());
  }
  return table;
}

/* Checks the numbers of a table, and releases it. */
static void expect(ensmap_table *table, const char *columns, int64_t count, const double *expected) {
  double values[16];
  OK(ensmap_table_get_values(table, columns, count, values));
  for (int64_t i = 0; i < count; ++i) NEAR(values[i], expected[i], 0);
  ensmap_table_destroy(table);
}

static const double numbers[] = {1.5, -2, 300, 0.25, 4, 6};

static void every_way_of_saving_gives_the_same_numbers(void **state) {
  const char *const texts[] = {
      "1.5,-2,300\n0.25,4,6",
      "\xEF\xBB\xBFx,y,z\r\n1.5,-2,300\r\n0.25,4,6\r\n",
      "x;y;z\r1,5;-2;300\r0,25;4;6\r",
      "sep=;\nx;y;z\n1.5;-2;300\n0.25;4;6\n",
      "x\ty\tz\n1,5\t-2\t3E2\n,25\t+4\t6,0\n",
      "  1.5D+00   -2.   0.3d3  \n\t.25 4\t\t6\n",
      "1,5 -2 300\n0,25 4 6\n",
      "1.5 | -2 | 300\n0.25 | 4 | 6\n",
      "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"300\"\n\"0,25\",\"4\",\"6\"\n",
      "Scan of 12 March 2020, left side\n\nx, y, z\nmm, mm, mm\n1.5, -2, 300\n\n,,\n0.25, 4, 6\n",
      "Title,,,,\n,x,y,z,\n,1.5,-2,300,\n,0.25,4,6,\n",
      ",x,y,z\n0,1.5,-2,300\n1,0.25,4,6\n",
      "\"x\" \"y\" \"z\"\n\"1\" 1.5 -2 300\n\"2\" 0.25 4 6\n",
      "# x y z\n1.5 -2 300\n# 9 9 9\n0.25 4 6\nEND\n",
      "site,x,y,z,note\n-,-,-,-,-\nA1,1.5,-2,300,\nB2,0.25,4,6,checked\n",
      "2\n1.5 -2 300\n0.25 4 6\n",
      "x,y,z\n1.5,\342\210\2222,300\302\240\nx,y,z\n0.25,4,6\n",
      "%%MatrixMarket matrix array real general\n2 3\n1.5\n0.25\n-2\n4\n300\n6\n",
  };
  (void)state;
  for (int64_t k = 0; k < COUNT(texts); ++k) expect(table_of(texts[k], NULL, NULL), NULL, 6, numbers);
}

static void numbers_take_fortrans_exponents_and_underflow_to_zero(void **state) {
  const double expected[] = {2.5e-101, 1e100, 0, -100};
  (void)state;
  expect(table_of("2.5-101 1.0+100 1e-999 -1Q2", NULL, NULL), NULL, 4, expected);
}

static void what_could_mean_two_things_needs_an_option(void **state) {
  const double two[] = {1, 5, 2, 25}, one[] = {1.5, 2.25}, thousandths[] = {1.234, 5}, zero[] = {1.05, 2.5};
  ensmap_table *table = NULL;
  (void)state;
  REFUSED(ensmap_table_read(context, file_of("1,5\n2,25\n"), NULL, NULL, &table), ENSMAP_ERROR_FORMAT,
          "line 1: \"1,5\" may be two numbers");
  expect(table_of("1,5\n2,25\n", "comma", NULL), NULL, 4, two);
  expect(table_of("x,u\n1,5\n2,25\n", NULL, NULL), NULL, 4, two);
  expect(table_of("1,5\n2,25\n", NULL, "comma"), NULL, 2, one);
  expect(table_of("1,05\n2,5\n", NULL, NULL), NULL, 2, zero);
  REFUSED(ensmap_table_read(context, file_of("1,234\t5\n"), NULL, NULL, &table), ENSMAP_ERROR_FORMAT,
          "thousands");
  REFUSED(ensmap_table_read(context, file_of("1.234;5\n"), NULL, NULL, &table), ENSMAP_ERROR_FORMAT,
          "thousands");
  expect(table_of("1,234\t5\n", NULL, "comma"), NULL, 2, thousandths);
  REFUSED(ensmap_table_read(context, path, "colon", NULL, &table), ENSMAP_ERROR_VALUE, "semicolon");
  assert_null(table);
}

static void count_warning(void *count, const char *message) {
  *(int *)count += strstr(message, "order") != NULL;
}

static void an_order_that_the_header_contradicts_earns_a_warning(void **state) {
  const double as_saved[] = {2.5, 1.5}, as_named[] = {1.5, 2.5};
  int warnings = 0;
  (void)state;
  OK(ensmap_context_set_log(context, count_warning, &warnings));
  expect(table_of("x,y\n1.5,2.5\n", NULL, NULL), NULL, 2, as_named);
  expect(table_of("y,x\n2.5,1.5\n", NULL, NULL), "x,y", 2, as_named);
  assert_int_equal(warnings, 0);
  expect(table_of("y,x\n2.5,1.5\n", NULL, NULL), NULL, 2, as_saved);
  assert_int_equal(warnings, 1);
  OK(ensmap_context_set_log(context, NULL, NULL));
}

static void a_damaged_row_is_never_dropped(void **state) {
  const char *const cases[][2] = {
      {"1.O,2.0\n3.0,4.0\n5.0,6.0\n", "line 1: column 1 holds \"1.O\""},
      {"x,y\nNaN,NaN\n3.0,4.0\n5.0,6.0\n", "line 2: column 1 (\"x\") holds \"NaN\""},
      {"x,y\n1.0,2.0\n#N/A,4.0\n5.0,6.0\n", "line 3: column 1 (\"x\") holds \"#N/A\""},
      {"x\ty\n1.0\t\n3.0\t4.0\n5.0\t6.0\n", "line 2: column 2 (\"y\") is empty"},
      {"0,5;2\n1.234;4\n5;6\n", "line 2: column 1 holds \"1.234\""},
      {"x,y,u\n1.0,,2.0\n3.0,,4.0\n", "line 2: column 2 (\"y\") is empty"},
      {"1 2\n3 4\n5 1e999\n", "line 3: column 2"},
  };
  (void)state;
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    double values[6] = {0};
    ensmap_table *table = table_of(cases[k][0], NULL, NULL);
    REFUSED(ensmap_table_get_values(table, NULL, 6, values), ENSMAP_ERROR_FORMAT, cases[k][1]);
    for (int i = 0; i < 6; ++i) NEAR(values[i], 0, 0);
    ensmap_table_destroy(table);
  }
}

static void a_file_that_is_no_table_is_refused(void **state) {
  const char *const cases[][2] = {
      {" \n", "is empty"},
      {"x,y\n", "no row of numbers"},
      {"1 2\n3 4 5\n6 7 8\n", "line 1: the number of cells is 2 here, but 3 in line 2"},
      {"1.0,2.0\n3.0,4.0\n5.\n", "line 3: the number of cells is 1"},
      {"x,y\n1,5,2,5\n3,5,4,5\n", "Decimal commas need another separator"},
      {"PK\x03\x04", "workbook"},
  };
  ensmap_table *table = NULL;
  (void)state;
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    REFUSED(ensmap_table_read(context, file_of(cases[k][0]), NULL, NULL, &table), ENSMAP_ERROR_FORMAT,
            cases[k][1]);
  }
}

static const char *const labelled =
    "x (mm)\tH\xF6he\tcontour type\tframe\n"
    "1\t10\tSAX LV 1\t0\n"
    "2\t20\t\"two\nlines, \"\"quoted\"\"\"\t0\n"
    "\n"
    "3\t30\tLAX LV 2\t1.0\n"
    "4\t40\tvalve\t1\n";

static void columns_are_chosen_by_name_number_or_range(void **state) {
  const double swapped[] = {10, 1, 20, 2, 30, 3, 40, 4}, frames[] = {0, 0, 1, 1};
  ensmap_table *table = table_of(labelled, NULL, NULL);
  int64_t rows = 0, columns = 0, lines[4];
  char names[40];
  (void)state;
  OK(ensmap_table_get_sizes(table, "1-2,FRAME", &rows, &columns));
  assert_true(rows == 4 && columns == 3);
  OK(ensmap_table_get_names(table, "2-3", sizeof names, names, NULL));
  assert_string_equal(names, "H\xC3\xB6he\ncontour type");
  OK(ensmap_table_get_lines(table, 4, lines));
  assert_true(lines[0] == 2 && lines[1] == 3 && lines[2] == 6 && lines[3] == 7);
  REFUSED(ensmap_table_get_sizes(table, "frme", NULL, NULL), ENSMAP_ERROR_NAME, "Did you mean \"frame\"?");
  REFUSED(ensmap_table_get_sizes(table, "0", NULL, NULL), ENSMAP_ERROR_INDEX, "from 1 to 4");
  REFUSED(ensmap_table_get_values(table, "1", 3, NULL), ENSMAP_ERROR_SIZE, "length 4");
  expect(table, "2, X", 8, swapped);
  expect(table_of(labelled, NULL, NULL), "4-", 4, frames);
}

static void rows_are_chosen_by_range_and_by_text(void **state) {
  const struct {
    const char *rows, *where;
    double x[2];
  } cases[] = {{"4-,1", NULL, {1, 4}},
               {NULL, "contour type=* lv*", {1, 3}},
               {NULL, "3 != sax*, VALVE", {2, 3}},
               {NULL, "frame=1", {3, 4}},
               {"2-4", "contour type=\"two lines, \"\"quoted\"\"\",*LV 2", {2, 3}}};
  ensmap_table *table = table_of(labelled, NULL, NULL), *selection = NULL;
  (void)state;
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    OK(ensmap_table_select(table, cases[k].rows, cases[k].where, &selection));
    expect(selection, "x", 2, cases[k].x);
  }
  REFUSED(ensmap_table_select(table, "2-5", NULL, &selection), ENSMAP_ERROR_INDEX, "no row 5");
  REFUSED(ensmap_table_select(table, "3-2", NULL, &selection), ENSMAP_ERROR_VALUE, "backwards");
  REFUSED(ensmap_table_select(table, NULL, "frame", &selection), ENSMAP_ERROR_VALUE, "COLUMN=TEXT");
  ensmap_table_destroy(table);
}

static void an_array_reads_back_exactly(void **state) {
  const double values[] = {0.1, 1.0 / 3, -2.2250738585072014e-308, 1.7976931348623157e308, 0, 5e-324};
  ensmap_table *table = NULL;
  (void)state;
  OK(ensmap_array_write(context, path, 2, 6, values));
  OK(ensmap_table_read(context, path, NULL, NULL, &table));
  expect(table, "1,2", 6, values);
  REFUSED(ensmap_array_write(context, path, 4, 6, values), ENSMAP_ERROR_SIZE, "whole rows");
}

static void real_guide_points_are_read(void **state) {
  const char *file = SOURCE_DIR "/../shared/data/mri/example_patient1_GPFile_000.txt";
  ensmap_table *table = NULL, *inner = NULL;
  int64_t rows = 0, expected = 0;
  char line[200];
  FILE *stream = fopen(file, "r");
  (void)state;
  if (stream == NULL) skip();
  while (fgets(line, sizeof line, stream)) expected += strstr(line, "_LV_ENDOCARDIAL") != NULL;
  fclose(stream);
  OK(ensmap_table_read(context, file, NULL, NULL, &table));
  OK(ensmap_table_select(table, NULL, "contour type=*_LV_ENDOCARDIAL", &inner));
  OK(ensmap_table_get_sizes(inner, "x,y,z,time frame", &rows, NULL));
  assert_true(rows == expected && rows > 0);
  ensmap_table_destroy(table);
  ensmap_table_destroy(inner);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_way_of_saving_gives_the_same_numbers),
      cmocka_unit_test(numbers_take_fortrans_exponents_and_underflow_to_zero),
      cmocka_unit_test(what_could_mean_two_things_needs_an_option),
      cmocka_unit_test(an_order_that_the_header_contradicts_earns_a_warning),
      cmocka_unit_test(a_damaged_row_is_never_dropped),
      cmocka_unit_test(a_file_that_is_no_table_is_refused),
      cmocka_unit_test(columns_are_chosen_by_name_number_or_range),
      cmocka_unit_test(rows_are_chosen_by_range_and_by_text),
      cmocka_unit_test(an_array_reads_back_exactly),
      cmocka_unit_test(real_guide_points_are_read),
  };
  return cmocka_run_group_tests(tests, make_scratch, remove_scratch);
}

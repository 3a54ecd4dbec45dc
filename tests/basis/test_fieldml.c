/* Reading and writing <element-bases>. */
#include <unistd.h>

#include "fixture.h"

static char path[] = "/tmp/ensmap-fieldml-XXXXXX";

static void save(const char *text, size_t size) {
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_int_equal(fwrite(text, 1, size, file), size);
  assert_int_equal(fclose(file), 0);
}

/* A row of so many elements, which have no basis unless one is given. */
static ensmap_space *row_of(const ensmap_context *context, int64_t dimension, int64_t elements,
                            const char *use) {
  const int64_t cells[] = {elements, 1, 1};
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  OK(ensmap_mesh_create_grid(context, dimension, cells, NULL, NULL, &mesh));
  OK(ensmap_space_create(mesh, use, 1, &space));
  ensmap_mesh_destroy(mesh);
  return space;
}

static ensmap_status read_inside(ensmap_space *space, const char *content) {
  char text[2000];
  save(text, snprintf(text, sizeof text, "<element-bases>\n%s\n</element-bases>\n", content));
  return ensmap_space_read_fieldml(space, path);
}

static ensmap_basis *basis_of(const ensmap_space *space, int64_t element) {
  ensmap_basis *basis = NULL;
  OK(ensmap_space_get_basis(space, element, &basis));
  return basis;
}

static void check_name(const ensmap_space *space, int64_t element, const char *expected) {
  ensmap_basis *basis = basis_of(space, element);
  char name[100];
  OK(ensmap_basis_get_name(basis, sizeof name, name, NULL));
  assert_string_equal(name, expected);
  ensmap_basis_destroy(basis);
}

static void the_three_documents_of_the_1999_minutes_load_as_printed(void **state) {
  static char minutes[8000];
  FILE *file = fopen(SOURCE_DIR "/../shared/sources/fieldml-1999-element-bases.txt", "rb");
  if (file == NULL) {
    skip();
    return;
  }
  assert_true(fread(minutes, 1, sizeof minutes - 1, file) > 0);
  assert_int_equal(fclose(file), 0);
  ensmap_space *spaces[3];
  const char *end = minutes;
  for (int k = 0; k < 3; ++k) {
    const char *start = strstr(end, "<element-bases>");
    end = strstr(start, "</element-bases>") + strlen("</element-bases>");
    save(start, end - start);
    spaces[k] = row_of(*state, 3 - k, 5, NULL);
    OK(ensmap_space_read_fieldml(spaces[k], path));
    OK(ensmap_context_load_plugin(*state, path));
  }
  check_name(spaces[0], 4, "Lagrange-2, FieldML-Hermite-4, monomial-4");
  check_name(spaces[1], 0, "Lagrange-2, Lagrange-2");
  check_name(spaces[1], 2, "Lagrange-2, FieldML-Hermite-4");
  check_name(spaces[1], 3, "monomial-4, monomial-4");
  check_name(spaces[2], 0, "Bezier-4");
  for (int k = 0; k < 3; ++k) ensmap_space_destroy(spaces[k]);
}

static void lists_and_ranges_outrank_all_wherever_it_stands(void **state) {
  const double values_first[] = {1, 0, -3, 2, /**/ 0, 0, 3, -2, /**/ 0, 1, -2, 1, /**/ 0, 0, -1, 1};
  ensmap_space *space = row_of(*state, 1, 12, NULL);
  OK(read_inside(space,
                 "\u00A0<use-bases>\u00A0CUBIC-hermite </use-bases>"
                 "<use-bases elements='2 4 - 5, 12'>Lagrange-3<!-- why --></use-bases>"
                 "<use-bases elements='7..8,10:11'>Hermite-4</use-bases>"));
  for (int element = 1; element <= 12; ++element) {
    const char kind = "fLfLLfHHfHHL"[element - 1];
    check_name(space, element - 1,
               kind == 'f'   ? "FieldML-Hermite-4"
               : kind == 'L' ? "Lagrange-3"
                             : "Hermite-4");
  }
  check_table(basis_of(space, 0), 16, values_first, 1);
  ensmap_space_destroy(space);
}

#define DEFINE(counts, rows)                                                      \
  "<define-bases><name>mine</name>" counts "<monomial-coefficients><matrix>" rows \
  "</matrix></monomial-coefficients></define-bases>"
#define ROW(a, b) "<matrixrow><cn>" a "</cn><cn>" b "</cn></matrixrow>"

static void a_definition_may_use_the_numbers_of_mathml_and_is_local_unless_it_is_a_plugin(void **state) {
  const double thirds[] = {1, -75, 0, 3};
  ensmap_space *space = row_of(*state, 1, 1, NULL);
  ensmap_basis *basis = NULL;
  OK(read_inside(space, "<use-bases>mine</use-bases>" DEFINE(
                            "",
                            "<m:matrixrow><m:cn type='rational'>1 <m:sep/> 3</m:cn>"
                            "<m:cn type='e-notation'>-2.5<sep/>1</m:cn></m:matrixrow>" ROW("0", "+1.0D0"))));
  check_table(basis_of(space, 0), 4, thirds, 3);
  REFUSED(ensmap_basis_create(*state, "mine", ENSMAP_SHAPE_LINE, &basis), ENSMAP_ERROR_NAME, "mine");
  OK(ensmap_context_load_plugin(*state, path));
  check_table(named(*state, "mine", ENSMAP_SHAPE_LINE), 4, thirds, 3);
  ensmap_space_destroy(space);
}

static void a_bad_document_is_refused_and_changes_nothing(void **state) {
  const struct {
    const char *content;
    ensmap_status status;
    const char *words;
  } cases[] = {
      {"<use-bases elements='1-3'>Bezier-2</use-bases>\n<use-bases elements='3'>Bezier-3</use-bases>",
       ENSMAP_ERROR_FORMAT, "line 3: element 3 is repeated"},
      {"<use-bases elements='2, 2'>Bezier-2</use-bases>", ENSMAP_ERROR_FORMAT, "element 2 is repeated"},
      {"<use-bases>Bezier-2</use-bases><use-bases elements='all'>Bezier-3</use-bases>", ENSMAP_ERROR_FORMAT,
       "only one"},
      {"<use-bases elements='0'>Bezier-2</use-bases>", ENSMAP_ERROR_FORMAT, "counts from 1"},
      {"<use-bases elements=''>Bezier-2</use-bases>", ENSMAP_ERROR_FORMAT, "expected an element's number"},
      {"<use-bases elements='1.5'>Bezier-2</use-bases>", ENSMAP_ERROR_FORMAT, "expected an element's number"},
      {"<use-bases elements='3-2'>Bezier-2</use-bases>", ENSMAP_ERROR_FORMAT, "backwards"},
      {"<use-bases elements='1-9999999999999'>Bezier-2</use-bases>", ENSMAP_ERROR_INDEX,
       "no element 9999999999999"},
      {"<use-bases element='1'>Bezier-2</use-bases>", ENSMAP_ERROR_FORMAT, "\"element\""},
      {"<use-basis>Bezier-2</use-basis>", ENSMAP_ERROR_FORMAT, "<use-bases>"},
      {"<use-bases>Bezier-2", ENSMAP_ERROR_FORMAT, "not well-formed"},
      {"</element-bases><element-bases>", ENSMAP_ERROR_FORMAT, "second <element-bases>"},
      {"<use-bases elements='1'>Bezier-2</use-bases><use-bases>Bezir-2</use-bases>", ENSMAP_ERROR_NAME,
       "for element 2"},
      {DEFINE("<num-functions>3</num-functions>", ROW("1", "0") ROW("0", "1")), ENSMAP_ERROR_FORMAT,
       "2 rows"},
      {DEFINE("<monomial-order>1</monomial-order>", ROW("1", "0")), ENSMAP_ERROR_FORMAT, "2 columns"},
      {DEFINE("", ROW("1", "0") "<matrixrow><cn>1</cn></matrixrow>"), ENSMAP_ERROR_FORMAT, "wrong shape"},
      {DEFINE("", ROW("1", "0,5")), ENSMAP_ERROR_FORMAT, "\"0,5\" is not a finite number"},
      {DEFINE("", ROW("1", "NaN")), ENSMAP_ERROR_FORMAT, "\"NaN\""},
      {DEFINE("", ROW("1", "2") ROW("2", "4")), ENSMAP_ERROR_VALUE, "dependent: function 2"},
      {DEFINE("", ROW("1", "2")) DEFINE("", ROW("1", "3")), ENSMAP_ERROR_NAME, "taken"}};
  ensmap_space *space = row_of(*state, 1, 4, "Legendre-2");
  for (int64_t k = 0; k < COUNT(cases); ++k) {
    REFUSED(read_inside(space, cases[k].content), cases[k].status, cases[k].words);
    assert_non_null(strstr(ensmap_error_message(), path));
  }
  check_name(space, 0, "Legendre-2");
  ensmap_space_destroy(space);
}

static void check_same_table(ensmap_basis *expected, ensmap_basis *actual) {
  static double table[4096];
  int64_t functions = 0, monomials = 0;
  OK(ensmap_basis_get_sizes(expected, NULL, NULL, &functions, &monomials, NULL));
  OK(ensmap_basis_get_table(expected, 0, NULL, functions * monomials, table));
  check_table(actual, functions * monomials, table, 1);
  ensmap_basis_destroy(expected);
}

static void what_is_written_reads_back_the_same_in_another_context(void **state) {
  const char *uses[] = {"Hermite-4, FieldML-Hermite", "<a> & b, B-spline-4", "Lobatto-Lagrange-5, monomial-2",
                        "Hermite-serendipity"};
  const double table[] = {0.1, 1, -1, 1.0 / 3}, nodes[] = {0, 0, 1, 0, 0, 1, 0.9, 0.7};
  const int64_t elements[] = {0, 1, 2, 3, 4, 5, 6, 7};
  ensmap_context *other = NULL;
  ensmap_basis *bilinear = named(*state, "Lagrange-2", ENSMAP_SHAPE_QUADRILATERAL), *nodal = NULL;
  ensmap_space *space = row_of(*state, 2, 12, "Lagrange-3");
  OK(ensmap_context_define_basis(*state, "<a> & b", 1, 2, 0, NULL, 4, table, 0, NULL));
  for (int k = 0; k < 4; ++k)
    OK(ensmap_space_set_bases(space, uses[k], k < 3 ? 2 : 1, elements + 2 * (size_t)k));
  OK(ensmap_basis_create_nodal(bilinear, 8, nodes, 0, NULL, &nodal));
  OK(ensmap_space_set_bases_by_handle(space, nodal, 1, elements + 7));
  OK(ensmap_space_write_fieldml(space, path));

  OK(ensmap_context_create(&other));
  ensmap_space *copy = row_of(other, 2, 12, NULL);
  OK(ensmap_space_read_fieldml(copy, path));
  for (int element = 0; element < 12; ++element)
    check_same_table(basis_of(space, element), basis_of(copy, element));
  REFUSED(ensmap_space_read_fieldml(copy, path), ENSMAP_ERROR_STATE, "finished");
  REFUSED(ensmap_basis_write_fieldml(nodal, "/no/such/folder/bases.xml"), ENSMAP_ERROR_FILE, "bases.xml");
  ensmap_basis_destroy(nodal);
  ensmap_basis_destroy(bilinear);
  ensmap_space_destroy(copy);
  ensmap_space_destroy(space);
  ensmap_context_destroy(other);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      IN_CONTEXT(the_three_documents_of_the_1999_minutes_load_as_printed),
      IN_CONTEXT(lists_and_ranges_outrank_all_wherever_it_stands),
      IN_CONTEXT(a_definition_may_use_the_numbers_of_mathml_and_is_local_unless_it_is_a_plugin),
      IN_CONTEXT(a_bad_document_is_refused_and_changes_nothing),
      IN_CONTEXT(what_is_written_reads_back_the_same_in_another_context)};
  if (close(mkstemp(path)) != 0) return 1;
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  return remove(path) != 0 || failures != 0;
}

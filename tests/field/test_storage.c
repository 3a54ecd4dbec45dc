/* Saved maps and fields: what comes back, and what is refused. */
#include <stdio.h>

#include "fields.h"

static const char *const path = BINARY_DIR "/tests/field_storage.ensmap";
/* What rich_field() gave in version 1 of the format. It must never be made anew. */
static const char *const fixture = SOURCE_DIR "/tests/abi/version1/field.ensmap";

typedef struct {
  unsigned char bytes[1 << 14];
  size_t size;
} File;

static void read_file(const char *name, File *file) {
  FILE *stream = fopen(name, "rb");
  assert_non_null(stream);
  file->size = fread(file->bytes, 1, sizeof file->bytes, stream);
  assert_true(feof(stream) && fclose(stream) == 0);
}

static void write_file(const File *file) {
  (void)remove(path);
  FILE *stream = fopen(path, "wb");
  assert_non_null(stream);
  assert_true(fwrite(file->bytes, 1, file->size, stream) == file->size && fclose(stream) == 0);
}

/* Ends a file with the CRC-32 of the rest, so that a change passes for intended. */
static void seal(File *file) {
  uint32_t crc = 0xFFFFFFFF;
  for (size_t k = 0; k + 4 < file->size; ++k) {
    crc ^= file->bytes[k];
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (0xEDB88320 & (0 - (crc & 1)));
  }
  for (int k = 0; k < 4; ++k) file->bytes[file->size - 4 + k] = (unsigned char)(~crc >> 8 * k);
}

/* Two squares on [0, 2] x [0, 1], periodic in y, the second with a geometry of its own, and the first split
 * in four. The field is (x, x²), in a basis that only its own context knows. */
static ensmap_field *rich_field(void) {
  const int64_t cells[] = {2, 1}, first = 0, second = 1;
  const double low[] = {0, 0}, high[] = {2, 1}, up[] = {0, 1}, nodes[] = {1, 0, 2, 0, 1, 1, 2, 1};
  const double table[] = {3, 0, 0, 0, 3, 0, 0, 0, 1}, thirds[] = {3, 3, 3, 3, 3, 3, 3, 3, 3}; /* 1, x, x²/3 */
  ensmap_context *own = NULL;
  ensmap_mesh *coarse = NULL, *mesh = NULL;
  ensmap_basis *basis = NULL;
  ensmap_space *space = NULL;
  OK(ensmap_context_create(&own));
  OK(ensmap_context_define_basis(own, "ours", 1, 3, 3, (int64_t[]){0, 1, 2}, 9, table, 9, thirds));
  OK(ensmap_mesh_create_grid(own, 2, cells, low, high, &coarse));
  OK(ensmap_basis_create(own, "linear-Lagrange", ENSMAP_SHAPE_QUADRILATERAL, &basis));
  OK(ensmap_mesh_set_geometry(coarse, basis, 1, &second, 8, nodes));
  OK(ensmap_mesh_add_element_group(coarse, "größer", 1, &second));
  OK(ensmap_mesh_add_periodicity(coarse, 2, up, 0, NULL, 0));
  OK(ensmap_mesh_refine(coarse, 1, &first, &mesh));
  OK(ensmap_space_create(mesh, "ours,constant-Lagrange", 1, &space));
  OK(ensmap_space_set_continuity(space, "größer", 0, ENSMAP_COORDINATES_ELEMENT, 2, 0));
  double parameters[5][3][2];
  for (int64_t e = 0; e < 5; ++e) {
    double x[2], j[4];
    OK(ensmap_mesh_evaluate(mesh, 1, &e, 2, low, 2, x, 4, j, 0, NULL, 0, NULL));
    const double both[3][2] = {{x[0], x[0] * x[0]}, {j[0], 2 * x[0] * j[0]}, {0, 3 * j[0] * j[0]}};
    memcpy(parameters[e], both, sizeof both);
  }
  ensmap_field *field = field_of_parameters(space, 2, parameters[0][0]);
  ensmap_basis_destroy(basis);
  ensmap_mesh_destroy(coarse);
  ensmap_mesh_destroy(mesh);
  ensmap_context_destroy(own);
  return field;
}

static void check_rich_field(const char *name) {
  ensmap_field *field = NULL;
  ensmap_map *map = NULL, *anew = NULL;
  ensmap_space *space = NULL;
  OK(ensmap_field_load(context, name, &field));
  const double positions[] = {0.2, 0.7, 0.9, 0.1, 1.5, 0.5};
  double values[3][2], integrals[2];
  int64_t outside = 0, parameters = 0;
  OK(ensmap_field_evaluate_at(field, 0, 6, positions, 6, values[0], 0, NULL, 0, NULL, 0, NULL, &outside));
  for (int64_t p = 0; p < 3; ++p) {
    NEAR(values[p][0], positions[2 * p], 1e-14);
    NEAR(values[p][1], positions[2 * p] * positions[2 * p], 1e-14);
  }
  OK(ensmap_field_integrate(field, "größer", 0, 2, integrals));
  NEAR(integrals[1], 7. / 3, 1e-14);
  OK(ensmap_field_integrate(field, "all", 0, 2, integrals)); /* The sides x = 0 and x = 2 alone. */
  NEAR(integrals[1], 4, 1e-14);

  /* Its space makes new maps: continuous quadratics in x, on three intervals. */
  OK(ensmap_map_load(context, name, &map));
  OK(ensmap_map_get_space(map, &space));
  OK(ensmap_map_create(space, NULL, &anew));
  OK(ensmap_map_get_sizes(anew, NULL, &parameters, NULL));
  assert_int_equal(parameters, 7);
  ensmap_map_destroy(anew);
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  ensmap_field_destroy(field);
}

static void a_field_comes_back_without_its_context_and_saves_the_same_bytes(void **state) {
  (void)state;
  static File first, second;
  ensmap_field *field = rich_field();
  OK(ensmap_field_save(field, path));
  ensmap_field_destroy(field);
  check_rich_field(path);
  read_file(path, &first);
  OK(ensmap_field_load(context, path, &field));
  OK(ensmap_field_save(field, path));
  read_file(path, &second);
  assert_int_equal(first.size, second.size);
  assert_memory_equal(first.bytes, second.bytes, first.size);
  REFUSED(ensmap_field_save(field, BINARY_DIR "/no such folder/u.ensmap"), ENSMAP_ERROR_FILE,
          "no such folder");
  ensmap_field_destroy(field);
}

static void a_file_of_version_1_still_loads(void **state) {
  (void)state;
  check_rich_field(fixture);
}

static void a_map_without_a_mesh_comes_back(void **state) {
  (void)state;
  const int64_t starts[] = {0, 3}, unknowns[] = {0, 1, 3}; /* 4 u0 - u1 - u3 = 2 */
  const double coefficients[] = {4, -1, -1}, constant = 2, ensemble[] = {3, 5, 7};
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  OK(ensmap_map_create_from_rows(context, 4, 1, starts, 3, unknowns, coefficients, &constant, &map));
  OK(ensmap_map_save(map, path));
  ensmap_map_destroy(map);
  OK(ensmap_map_load(context, path, &map));
  double u[4];
  int64_t free_unknowns[3];
  OK(ensmap_map_apply(map, 3, ensemble, 4, u));
  OK(ensmap_map_get_free_unknowns(map, 3, free_unknowns));
  NEAR(4 * u[0] - u[1] - u[3], 2, 1e-14);
  for (int k = 0; k < 3; ++k) NEAR(u[free_unknowns[k]], ensemble[k], 0);
  REFUSED(ensmap_field_load(context, path, &field), ENSMAP_ERROR_STATE, "holds a map");
  REFUSED(ensmap_field_create(map, 1, 3, ensemble, &field), ENSMAP_ERROR_STATE, "without a mesh");
  ensmap_map_destroy(map);
}

static void an_interpolating_spline_stays_factored(void **state) {
  (void)state;
  enum { CELLS = 5000 };
  static int64_t equations[CELLS + 1];
  static double knots[CELLS + 1], ensemble[CELLS + 1];
  const int64_t cells = CELLS, second[] = {2, 2};
  const double ends[] = {0, CELLS}, x = 2500.25;
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_constraints *natural = NULL;
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  for (int k = 0; k <= CELLS; ++k) {
    knots[k] = (double)(equations[k] = k);
    ensemble[k] = pow(k - 2500, 2);
  }
  OK(ensmap_mesh_create_grid(context, 1, &cells, &ends[0], &ends[1], &mesh));
  OK(ensmap_space_create(mesh, "cubic-Bezier", 1, &space));
  OK(ensmap_space_set_continuity(space, NULL, 2, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  OK(ensmap_constraints_create(space, &natural));
  OK(ensmap_constraints_add_position_terms(natural, ENSMAP_ROLE_PARAMETER, CELLS + 1, equations, NULL, NULL,
                                           CELLS + 1, knots, 0, NULL, ENSMAP_COORDINATES_GLOBAL));
  OK(ensmap_constraints_add_position_terms(natural, ENSMAP_ROLE_CONSTRAINT, 2, equations, NULL, NULL, 2, ends,
                                           2, second, ENSMAP_COORDINATES_GLOBAL));
  OK(ensmap_constraints_set_name(natural, ENSMAP_ROLE_PARAMETER, 1, "second knot"));
  OK(ensmap_map_create(space, natural, &map));
  OK(ensmap_map_save(map, path));
  ensmap_map_destroy(map);

  OK(ensmap_map_load(context, path, &map));
  double factored = 0, value = 0;
  char name[32];
  int64_t outside = 0;
  OK(ensmap_map_get_figure(map, "factored", &factored));
  NEAR(factored, 1, 0);
  OK(ensmap_map_get_parameter_name(map, 1, sizeof name, name, NULL));
  assert_string_equal(name, "second knot");
  OK(ensmap_field_create(map, 1, CELLS + 1, ensemble, &field));
  OK(ensmap_field_evaluate_at(field, 0, 1, &x, 1, &value, 0, NULL, 0, NULL, 0, NULL, &outside));
  NEAR(value, 0.0625, 1e-9); /* So far from its ends, the spline is the parabola. */
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
  ensmap_constraints_destroy(natural);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
}

static void refuse(const File *file, ensmap_status status, const char *words) {
  ensmap_map *map = NULL;
  write_file(file);
  REFUSED(ensmap_map_load(context, path, &map), status, words);
  assert_null(map);
}

static void a_damaged_file_is_refused_with_the_cause(void **state) {
  (void)state;
  static File good, file;
  read_file(fixture, &good);
  for (size_t at = 0; at < good.size; at += at < 32 ? 1 : 61) {
    file = good;
    file.bytes[at] ^= 4;
    refuse(&file, ENSMAP_ERROR_FORMAT,
           at < 8                ? "is not a saved map"
           : at >= 16 && at < 24 ? "claims"
                                 : "checksum");
    file = good;
    file.size = at;
    refuse(&file, ENSMAP_ERROR_FORMAT, at < 8 ? "is not a saved map" : "cut short");
  }
  file = good;
  file.bytes[7] = '\r';
  refuse(&file, ENSMAP_ERROR_FORMAT, "copied as text");
  file = good;
  file.bytes[8] = 3;
  seal(&file);
  refuse(&file, ENSMAP_ERROR_UNSUPPORTED, "version 3");
  file = good;
  file.bytes[28] = 0x40; /* A thousand million vertices. */
  seal(&file);
  refuse(&file, ENSMAP_ERROR_FORMAT, "a count");
  ensmap_map *map = NULL;
  REFUSED(ensmap_map_load(context, BINARY_DIR "/absent.ensmap", &map), ENSMAP_ERROR_FILE, "absent.ensmap");
}

static void a_sealed_change_of_any_byte_is_refused_or_harmless(void **state) {
  (void)state;
  static File good, file;
  read_file(fixture, &good);
  int64_t refused = 0;
  for (size_t at = 24; at + 4 < good.size; ++at) {
    file = good;
    file.bytes[at] ^= at % 3 == 0 ? 0x01 : at % 3 == 1 ? 0xC0 : 0x7F;
    seal(&file);
    write_file(&file);
    ensmap_field *field = NULL;
    ensmap_status status = ensmap_field_load(context, path, &field);
    refused += status != ENSMAP_OK;
    assert_true(status == ENSMAP_OK || status == ENSMAP_ERROR_FORMAT);
    if (status != ENSMAP_OK) continue;
    double integrals[2];
    status = ensmap_field_integrate(field, "all", 1, 2, integrals);
    assert_true(status == ENSMAP_OK || status == ENSMAP_ERROR_SIZE);
    ensmap_field_destroy(field);
  }
  assert_true(refused > 500);
}

int main(void) {
  if (getenv("MAKEFIX")) {
    make_context(0);
    return ensmap_field_save(rich_field(), fixture);
  }
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_field_comes_back_without_its_context_and_saves_the_same_bytes),
      cmocka_unit_test(a_file_of_version_1_still_loads),
      cmocka_unit_test(a_damaged_file_is_refused_with_the_cause),
      cmocka_unit_test(a_sealed_change_of_any_byte_is_refused_or_harmless),
      cmocka_unit_test(a_map_without_a_mesh_comes_back),
      cmocka_unit_test(an_interpolating_spline_stays_factored),
  };
  return cmocka_run_group_tests(tests, make_context, release_context);
}

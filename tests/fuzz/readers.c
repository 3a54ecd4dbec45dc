/* libFuzzer's entry point for one of the file readers, which -DREADER=read_<name> chooses. What was read is
 * then used, if it is small. Any status is fine but ENSMAP_ERROR_INTERNAL; the sanitizers catch the rest. */
#include <ensmap/ensmap.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { most_mapped = 160, most_used = 4096 }; /* Element parameters. */

static ensmap_context *context;
static int input;      /* The file in memory that holds the bytes being tried. */
static size_t variant; /* Chooses among the ways to use an input, and depends on its length alone. */
static double ones[most_used], results[3 * most_used];

static int succeeded(ensmap_status status) {
  if (status == ENSMAP_ERROR_INTERNAL) {
    fprintf(stderr, "%s\n", ensmap_error_message());
    abort();
  }
  return status == ENSMAP_OK;
}

static void use_field(const ensmap_field *field, int64_t n_elements) {
  const double local[3] = {0.25, 0.25, 0.25};
  const int64_t last = n_elements - 1;
  int64_t components = 0, dimension = 0;
  succeeded(ensmap_field_get_sizes(field, &components, NULL, &dimension, NULL, NULL));
  if (components > 16) return;
  succeeded(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, &last, dimension, local, components,
                                  results, components * dimension, results + components, 0, NULL));
  if (variant % 4 == 0) succeeded(ensmap_field_write_vtu(field, "/dev/null", "u"));
}

/* Uses a map and a field on it, which is made if none is given, and destroys both. */
static void use_map(ensmap_map *map, ensmap_field *field) {
  int64_t n_element = 0, n_ensemble = 0, n_elements = 0;
  ensmap_space *space = NULL;
  if (succeeded(ensmap_map_get_sizes(map, &n_element, &n_ensemble, NULL)) && n_element <= most_used &&
      n_ensemble <= most_used) {
    succeeded(ensmap_map_apply(map, n_ensemble, ones, n_element, results));
    succeeded(ensmap_map_apply_transpose(map, n_element, ones, n_ensemble, results));
    if (variant % 4 == 1) succeeded(ensmap_map_write_matrix(map, "/dev/null", "/dev/null"));
    if (variant % 4 == 2) succeeded(ensmap_map_save(map, "/dev/null"));
    if (succeeded(ensmap_map_get_space(map, &space)) &&
        succeeded(ensmap_space_get_sizes(space, &n_elements, NULL, NULL)) &&
        (field != NULL || succeeded(ensmap_field_create(map, 1, n_ensemble, ones, &field)))) {
      use_field(field, n_elements);
    }
  }
  ensmap_space_destroy(space);
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
}

static void use_space(ensmap_space *space, const ensmap_constraints *constraints) {
  int64_t n_element = 0;
  ensmap_map *map = NULL;
  if (succeeded(ensmap_space_get_sizes(space, NULL, NULL, &n_element)) && n_element <= most_mapped &&
      succeeded(ensmap_map_create(space, constraints, &map))) {
    use_map(map, NULL);
  }
  ensmap_space_destroy(space);
}

static void use_mesh(ensmap_mesh *mesh) {
  ensmap_space *space = NULL;
  if (succeeded(ensmap_mesh_finish(mesh)) && succeeded(ensmap_space_create(mesh, "Lagrange-3", 1, &space))) {
    use_space(space, NULL);
  }
  ensmap_mesh_destroy(mesh);
}

void read_gmsh(const char *path) {
  ensmap_mesh *mesh = NULL;
  if (succeeded(ensmap_mesh_read(context, path, variant % 3 == 0, &mesh))) use_mesh(mesh);
}

/* Its "define_bases" is also what reads a plugin's tables in JSON. */
void read_model(const char *path) {
  ensmap_space *space = NULL;
  ensmap_constraints *constraints = NULL;
  if (succeeded(ensmap_model_read(context, path, NULL, &space, &constraints))) use_space(space, constraints);
  ensmap_constraints_destroy(constraints);
}

void read_matrix(const char *path) {
  ensmap_map *map = NULL;
  if (succeeded(ensmap_map_read_rows(context, path, variant % 5 == 0 ? path : NULL, &map)))
    use_map(map, NULL);
}

void read_table(const char *path) {
  ensmap_table *table = NULL, *selection = NULL;
  int64_t rows = 0, columns = 0;
  const char *separator = variant % 7 == 0 ? "comma" : NULL, *decimal = variant % 5 == 0 ? "comma" : NULL;
  if (!succeeded(ensmap_table_read(context, path, separator, decimal, &table))) return;
  succeeded(ensmap_table_get_sizes(table, NULL, &rows, &columns));
  double *values = malloc((size_t)(rows * columns + 1) * sizeof *values);
  int64_t *lines = malloc((size_t)(rows + 1) * sizeof *lines);
  succeeded(ensmap_table_get_values(table, NULL, rows * columns, values));
  succeeded(ensmap_table_get_lines(table, rows, lines));
  free(lines);
  free(values);
  succeeded(ensmap_table_get_names(table, "x,2", 0, NULL, NULL));
  succeeded(ensmap_table_select(table, "1-", "2=*a*,1", &selection));
  ensmap_table_destroy(selection);
  ensmap_table_destroy(table);
}

static void use_ex_field(ensmap_ex *ex, const char *name) {
  ensmap_field *field = NULL;
  ensmap_map *map = NULL;
  if (!succeeded(ensmap_ex_get_field(ex, name, NULL, &field))) return;
  if (variant % 3 == 1) {
    succeeded(ensmap_ex_add_field(ex, "copy", field, ENSMAP_EX_ROLE_FIELD, ENSMAP_SYSTEM_CARTESIAN, 1));
  }
  succeeded(ensmap_field_get_map(field, &map));
  use_map(map, field);
}

void read_ex(const char *path) {
  ensmap_ex *ex = NULL;
  ensmap_mesh *mesh = NULL;
  char names[1024] = "";
  if (!succeeded(ensmap_ex_read(context, path, &ex))) return;
  if (variant % 3 == 0 && succeeded(ensmap_ex_get_mesh(ex, &mesh))) use_mesh(mesh);
  succeeded(ensmap_ex_get_field_names(ex, sizeof names, names, NULL));
  char *name = strtok(names, "\n");
  for (int k = 0; k < 3 && name != NULL; ++k, name = strtok(NULL, "\n")) use_ex_field(ex, name);
  succeeded(ensmap_ex_write(ex, "/dev/null"));
  ensmap_ex_destroy(ex);
}

/* Gives a saved file the right length and CRC-32, without which every mutation would be turned away. */
static void reseal(void) {
  enum { length_at = 16, header_size = 24 };
  const int64_t content = lseek(input, 0, SEEK_END) - header_size - 4;
  uint32_t crc = 0xFFFFFFFF;
  if (content < 0 || pwrite(input, &content, 8, length_at) != 8) return;
  uint8_t *bytes = malloc((size_t)(header_size + content));
  const ssize_t size = pread(input, bytes, (size_t)(header_size + content), 0);
  for (ssize_t i = 0; i < size; ++i) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
  }
  free(bytes);
  crc = ~crc;
  if (pwrite(input, &crc, 4, size) != 4) abort();
}

void read_saved(const char *path) {
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  ensmap_space *space = NULL;
  reseal();
  if (!succeeded(ensmap_map_load(context, path, &map))) return;
  succeeded(ensmap_field_load(context, path, &field));
  if (succeeded(ensmap_map_get_space(map, &space))) use_space(space, NULL);
  use_map(map, field);
}

/* Through a model, so that what the file defines does not stay in the context. */
void read_fieldml(const char *path) {
  static char model[32];
  if (model[0] == '\0') {
    const int file = memfd_create("model", 0);
    dprintf(file,
            "{\"ensmap\": 1, \"mesh\": {\"grid\": {\"cells\": [3, 1]}}, \"bases\": {\"fieldml\": \"%s\"}}",
            path);
    snprintf(model, sizeof model, "/dev/fd/%d", file);
  }
  read_model(model);
}

/* libFuzzer limits only the time on the clock. This signal makes it stop and print its figures. */
static void stop_when_processor_time_is_spent(void) {
  const char *seconds = getenv("FUZZ_SECONDS");
  if (seconds != NULL && clock() / CLOCKS_PER_SEC >= atol(seconds)) raise(SIGUSR1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static char path[32];
  if (context == NULL) {
    input = memfd_create("input", 0);
    snprintf(path, sizeof path, "/dev/fd/%d", input);
    if (ensmap_context_create(&context) != ENSMAP_OK) abort();
    for (int i = 0; i < most_used; ++i) ones[i] = 1;
  }
  if (ftruncate(input, (off_t)size) != 0 || pwrite(input, data, size, 0) != (ssize_t)size) abort();
  variant = size;
  /* Two threads make the readers work in pieces; the library that is fuzzed takes those in turn. */
  succeeded(ensmap_context_set_threads(context, 1 + (int64_t)(variant / 4 % 2)));
  READER(path);
  stop_when_processor_time_is_spent();
  return 0;
}

/* libFuzzer's entry point for one of the file readers, which -DREADER=read_<name> chooses. Any status is
 * fine but ENSMAP_ERROR_INTERNAL; the sanitizers catch the rest. */
#include <ensmap/ensmap.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static ensmap_context *context;
static int input; /* The file in memory that holds the bytes being tried. */

static int succeeded(ensmap_status status) {
  if (status == ENSMAP_ERROR_INTERNAL) {
    fprintf(stderr, "%s\n", ensmap_error_message());
    abort();
  }
  return status == ENSMAP_OK;
}

void read_gmsh(const char *path) {
  for (int64_t periodic = 0; periodic < 2; ++periodic) {
    ensmap_mesh *mesh = NULL;
    if (!succeeded(ensmap_mesh_read(context, path, periodic, &mesh))) return;
    succeeded(ensmap_mesh_finish(mesh));
    ensmap_mesh_destroy(mesh);
  }
}

void read_model(const char *path) { succeeded(ensmap_model_read(context, path, NULL, NULL, NULL)); }

void read_matrix(const char *path) {
  ensmap_map *map = NULL;
  succeeded(ensmap_map_read_rows(context, path, NULL, &map));
  ensmap_map_destroy(map);
}

void read_table(const char *path) {
  ensmap_table *table = NULL, *selection = NULL;
  int64_t rows = 0, columns = 0;
  if (!succeeded(ensmap_table_read(context, path, NULL, NULL, &table))) return;
  succeeded(ensmap_table_get_sizes(table, NULL, &rows, &columns));
  double *values = malloc((size_t)(rows * columns + 1) * sizeof *values);
  succeeded(ensmap_table_get_values(table, NULL, rows * columns, values));
  free(values);
  succeeded(ensmap_table_get_names(table, "x,2", 0, NULL, NULL));
  succeeded(ensmap_table_select(table, "1-", "2=*a*,1", &selection));
  ensmap_table_destroy(selection);
  ensmap_table_destroy(table);
}

void read_ex(const char *path) {
  ensmap_ex *ex = NULL;
  ensmap_mesh *mesh = NULL;
  ensmap_field *field = NULL;
  if (!succeeded(ensmap_ex_read(context, path, &ex))) return;
  succeeded(ensmap_ex_get_mesh(ex, &mesh));
  succeeded(ensmap_ex_get_field(ex, "coordinates", NULL, &field));
  succeeded(ensmap_ex_write(ex, "/dev/null"));
  ensmap_field_destroy(field);
  ensmap_mesh_destroy(mesh);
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
  reseal();
  succeeded(ensmap_map_load(context, path, &map));
  succeeded(ensmap_field_load(context, path, &field));
  ensmap_field_destroy(field);
  ensmap_map_destroy(map);
}

/* Through a model, so that a file that looks like a library is never loaded as one. */
void read_fieldml(const char *path) {
  static char model[32];
  if (model[0] == '\0') {
    const int file = memfd_create("model", 0);
    dprintf(file,
            "{\"ensmap\": 1, \"mesh\": {\"grid\": {\"cells\": [3, 2]}}, \"bases\": {\"fieldml\": \"%s\"}}",
            path);
    snprintf(model, sizeof model, "/dev/fd/%d", file);
  }
  read_model(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static char path[32];
  if (context == NULL) {
    input = memfd_create("input", 0);
    snprintf(path, sizeof path, "/dev/fd/%d", input);
    if (ensmap_context_create(&context) != ENSMAP_OK) abort();
  }
  if (ftruncate(input, (off_t)size) != 0 || pwrite(input, data, size, 0) != (ssize_t)size) abort();
  READER(path);
  return 0;
}

/* Prints the size of a map whose basis comes from a plugin, and the file of that plugin. */
#include <ensmap/ensmap.h>
#include <stdio.h>

int main(void) {
  const int64_t cells[2] = {2, 2};
  ensmap_context *context;
  ensmap_mesh *mesh;
  ensmap_space *space;
  ensmap_map *map;
  int64_t rows, columns, families;
  char file[4096];
  if (ensmap_context_create(&context) || ensmap_mesh_create_grid(context, 2, cells, NULL, NULL, &mesh) ||
      ensmap_space_create(mesh, "quadratic-Lagrange", 1, &space) || ensmap_map_create(space, NULL, &map) ||
      ensmap_map_get_sizes(map, &rows, &columns, NULL) ||
      ensmap_context_get_family_count(context, &families) ||
      ensmap_context_get_family(context, families - 1, ENSMAP_FAMILY_FILE, sizeof file, file, NULL)) {
    puts(ensmap_error_message());
    return 1;
  }
  printf("%d by %d %s\n", (int)rows, (int)columns, file);
  return 0;
}

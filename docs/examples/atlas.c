/* Counts the parameters of the Cardiac Atlas left ventricle, with its apex open and closed. */
#include "atlas.h"

static void report(const char *apex, ensmap_map *map) {
  int64_t parameters = 0;
  must(ensmap_map_get_sizes(map, NULL, &parameters, NULL));
  printf("%s apex: %d parameters\n", apex, (int)parameters);
  ensmap_map_destroy(map);
}

int main(void) {
  ensmap_context *context = NULL;
  must(ensmap_context_create(&context));
  ensmap_space *wall = atlas_space(context, 2, 1);
  ensmap_map *open = NULL;
  must(ensmap_map_create(wall, NULL, &open));
  report("open", open);
  report("closed", closed_at_apex(wall, 2, 1));
  ensmap_space_destroy(wall);
  ensmap_context_destroy(context);
  return 0;
}

#include <ensmap/storage.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "io/saved/saved_map.hpp"

using namespace ensmap;

ensmap_status ensmap_map_save(const ensmap_map *map, const char *path) {
  return guarded(__func__, map, [&] { save({map->map, nullptr}, text_argument(path, "path")); });
}

ensmap_status ensmap_map_load(const ensmap_context *context, const char *path, ensmap_map **map) {
  return create(__func__, context, map, "map", [&] {
    return new ensmap_map{context->context, load_saved(text_argument(path, "path")).map};
  });
}

ensmap_status ensmap_field_save(const ensmap_field *field, const char *path) {
  return guarded(__func__, field, [&] {
    save({field->field->map(), field->field}, text_argument(path, "path"));
  });
}

ensmap_status ensmap_field_load(const ensmap_context *context, const char *path, ensmap_field **field) {
  return create(__func__, context, field, "field", [&] {
    FieldPointer loaded = load_saved(text_argument(path, "path")).field;
    if (!loaded)
      fail(ENSMAP_ERROR_STATE, path, " holds a map, but no values of its parameters. Load it as a map.");
    return new ensmap_field{context->context, std::move(loaded)};
  });
}

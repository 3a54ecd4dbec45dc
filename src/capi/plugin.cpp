#include <ensmap/plugin.h>

#include "basis/family.hpp"
#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "io/plugin_files.hpp"

using namespace ensmap;

namespace {

std::string family_text(const Family &family, ensmap_family_item item) {
  switch (item) {
    case ENSMAP_FAMILY_NAME: return family.name();
    case ENSMAP_FAMILY_DESCRIPTION: return family.description();
    case ENSMAP_FAMILY_FILE: return family.origin().file;
    case ENSMAP_FAMILY_TABLES: return family.summary();
    default:
      fail(ENSMAP_ERROR_VALUE, "the item is ", item, ", which is none of the ENSMAP_FAMILY constants.");
  }
}

}  // namespace

ensmap_status ensmap_context_load_plugin(ensmap_context *context, const char *path) {
  return guarded(__func__, context, [&] {
    const std::string file(text_argument(path, "path"));
    change_registry(*context, [&](Registry &registry) { load_plugin(registry, file); });
  });
}

ensmap_status ensmap_context_add_plugin(ensmap_context *context, const ensmap_plugin *plugin) {
  return guarded(__func__, context, [&] {
    change_registry(*context, [&](Registry &registry) { registry.add(required(plugin, "plugin"), {}); });
  });
}

ensmap_status ensmap_context_get_family_count(const ensmap_context *context, int64_t *n_families) {
  return guarded(__func__, context, [&] {
    required(n_families, "n_families") = length(context->context->registry->families());
  });
}

ensmap_status ensmap_context_get_family(const ensmap_context *context, int64_t family,
                                        ensmap_family_item item, int64_t capacity, char *text,
                                        int64_t *length) {
  return guarded(__func__, context, [&] {
    const auto families = context->context->registry->families();
    const Id chosen = index_argument(family, ensmap::length(families), "family");
    text_output(family_text(*families[chosen], item), capacity, text, length);
  });
}

#pragma once
#include "basis/registry.hpp"

namespace ensmap {

/// Adds a shared library, tables in JSON or FieldML, or a folder of those. Fails with ENSMAP_ERROR_PLUGIN,
/// and may have added some by then.
void load_plugin(Registry &registry, const std::string &path);

/// What a new context knows: Registry::standard(), and the files and folders of ENSMAP_PLUGIN_PATH.
[[nodiscard]] std::shared_ptr<const Registry> initial_registry();

}  // namespace ensmap

#pragma once
#include "basis/registry.hpp"

namespace ensmap {

/// Fails with ENSMAP_ERROR_PLUGIN if a file or folder is missing or cannot be read.
void require_readable(const std::string &path);

/// Opens a shared library and adds its families. Fails with ENSMAP_ERROR_PLUGIN, naming the file. For
/// `proven` see Origin.
void load_library(Registry &registry, const std::string &path, bool proven = false);

/// ensmap/plugins beside the library's own file, wherever that is now.
[[nodiscard]] std::string shipped_plugin_folder();

/// Whether a file in that folder has the name of one that the project builds.
[[nodiscard]] bool is_shipped(std::string_view path);

/// The paths of what a folder holds, sorted and without hidden files; none if it cannot be read.
[[nodiscard]] std::vector<std::string> files_in(const std::string &folder);

}  // namespace ensmap

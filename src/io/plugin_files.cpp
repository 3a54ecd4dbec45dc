#include "io/plugin_files.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>

#include "basis/plugin_library.hpp"
#include "io/formats.hpp"
#include "io/text/messages.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

/// A file that starts or is named as a table is never run as code.
void load_plugin_file(Registry &registry, const std::string &path) {
  try {
    const auto load = detect_plugin_format(read_start(path).value_or(""), path).load_bases;
    load != nullptr ? load(registry, path) : load_library(registry, path);
  } catch (const Error &error) {
    if (error.status() == ENSMAP_ERROR_PLUGIN) throw;
    fail(ENSMAP_ERROR_PLUGIN, "a plugin cannot be loaded: ", error.what());
  }
}

bool has_type(const std::string &path, mode_t type) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && (status.st_mode & S_IFMT) == type;
}

void load_plugin_folder(Registry &registry, const std::string &folder) {
  for (const std::string &file : files_in(folder)) {
    if (detect_plugin_format("", file).load_bases != nullptr && !has_type(file, S_IFDIR))
      load_plugin(registry, file);
  }
}

}  // namespace

void load_plugin(Registry &registry, const std::string &path) {
  require_readable(path);
  if (has_type(path, S_IFDIR)) {
    load_plugin_folder(registry, path);
  } else if (has_type(path, S_IFREG)) {
    load_plugin_file(registry, path);
  } else {
    fail(ENSMAP_ERROR_PLUGIN, "plugin ", path, " is neither a file nor a folder.");
  }
}

std::shared_ptr<const Registry> initial_registry() {
  auto registry = std::make_shared<Registry>(Registry::standard());
  // A program with raised privileges ignores the variable, and an empty entry never means the current folder.
  const char *variable = secure_getenv("ENSMAP_PLUGIN_PATH");
  for (std::string_view rest = variable != nullptr ? variable : ""; !rest.empty();) {
    const std::string_view entry = rest.substr(0, rest.find(':'));
    rest.remove_prefix(std::min(rest.size(), entry.size() + 1));
    if (!entry.empty())
      naming_file("ENSMAP_PLUGIN_PATH", [&] { load_plugin(*registry, std::string(entry)); });
  }
  return registry;
}

}  // namespace ensmap

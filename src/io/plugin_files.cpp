#include "io/plugin_files.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>

#include "basis/plugin_library.hpp"
#include "io/fieldml/fieldml.hpp"
#include "io/file_format.hpp"
#include "io/model/model_file.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

enum class PluginKind : std::uint8_t { library, json, fieldml };

std::optional<PluginKind> kind_by_ending(std::string_view path) {
  const std::string lower = lowered(path);
  if (lower.ends_with(".so") || lower.ends_with(".dylib")) return PluginKind::library;
  if (lower.ends_with(".json")) return PluginKind::json;
  if (lower.ends_with(".xml") || lower.ends_with(".fieldml")) return PluginKind::fieldml;
  return std::nullopt;
}

/// A file's first character shows a table in any encoding. One that is named as a table is never run as code.
PluginKind plugin_kind(const std::string &path) {
  const std::string head = read_start(path).value_or("");
  const auto first = std::ranges::find_if(head, [](unsigned char byte) { return byte > ' ' && byte < 128; });
  if (first != head.end() && *first == '<') return PluginKind::fieldml;
  if (first != head.end() && (*first == '{' || *first == '/')) return PluginKind::json;
  return kind_by_ending(path).value_or(PluginKind::library);
}

/// The "define_bases" of a model file, or of a file that has nothing else.
void load_json_tables(Registry &registry, const std::string &path) {
  const CountFromOne counting;
  const JsonDocument document(read_text(path), path);
  const std::optional<Json> version = document.root().find("ensmap");
  if (version && version->number() != 1) version->fail("this library reads version 1 of the format.");
  define_bases(document.root().at("define_bases"), registry);
}

void load_plugin_file(Registry &registry, const std::string &path) {
  try {
    switch (plugin_kind(path)) {
      case PluginKind::library: load_library(registry, path); break;
      case PluginKind::json: load_json_tables(registry, path); break;
      case PluginKind::fieldml: static_cast<void>(read_element_bases(path, registry)); break;
    }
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
    if (kind_by_ending(file) && !has_type(file, S_IFDIR)) load_plugin(registry, file);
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

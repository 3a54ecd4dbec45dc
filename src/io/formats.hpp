#pragma once
#include <ensmap/model.h>

#include "io/text/input_file.hpp"
#include "mesh/mesh_data.hpp"

// The one table of file formats, which is in formats.cpp.

namespace ensmap {

class Registry;
namespace ex {
struct Selection;
}

/// How to know a format, and what can be read from it. Lists are in lower case and separated by "|".
struct FileFormat {
  ensmap_format code = ENSMAP_FORMAT_UNKNOWN;
  std::string_view name = {};       ///< For messages.
  std::string_view signature = {};  ///< The first bytes of a binary file.
  std::string_view starts = {};     ///< How its text may start, in any encoding and letter case.
  std::string_view endings = {};    ///< Of its path, if no format's start fits. A last "*" is any text.
  std::string_view keyword = {};    ///< Anywhere near the start, this counts as much as an ending.
  MeshData (*read_mesh)(Bytes bytes, const std::string &path, const ex::Selection *selection) = nullptr;
  void (*load_bases)(Registry &registry, const std::string &path) = nullptr;
  std::string_view refusal = {};  ///< For a format that is known but not read: what to do instead.
};

/// The format that the first bytes of a file show, or failing that its name; a blank one if there is none.
[[nodiscard]] const FileFormat &detect_format(std::string_view bytes, std::string_view path);
/// The same among the formats of plugins.
[[nodiscard]] const FileFormat &detect_plugin_format(std::string_view bytes, std::string_view path);

/// Fails, naming the format, if it has a refusal.
void require_supported(const FileFormat &format, std::string_view path);

/// The mesh in a file whose bytes have been read. A selection is for an EX file alone.
[[nodiscard]] MeshData parse_mesh_file(Bytes bytes, const std::string &path,
                                       const ex::Selection *selection = nullptr);

}  // namespace ensmap

#pragma once
#include <ensmap/ensmap.h>

#include "command.hpp"

namespace ensmap::cli {

struct Model {
  Handle<ensmap_mesh> mesh{ensmap_mesh_destroy};
  Handle<ensmap_space> space{ensmap_space_destroy};
  Handle<ensmap_constraints> constraints{ensmap_constraints_destroy};  ///< Never NULL; more can be added.
  double seconds = 0;                                                  ///< To read it and finish its mesh.
};

/// The MODEL of a command: a model file, or a mesh file and options that say what a simple model would.
struct ModelInput {
  std::string path;
  std::string basis;
  std::optional<int64_t> continuity;
  std::optional<int64_t> components;
  bool touching = false;
  bool periodic = false;

  /// Adds MODEL and the options.
  void describe(Options &options, const char *help = "A model file, or a mesh file with --basis");
  /// Adds the options alone, for a command that sets `path` itself.
  void describe_mesh_options(Options &options);
  [[nodiscard]] bool has_mesh_options() const noexcept;

  [[nodiscard]] Model read(Session &session) const;
};

/// Generates the model's map and reports it, with `seconds` for `read`, `topology` and `map`.
[[nodiscard]] Handle<ensmap_map> generate_map(Session &session, const Model &model, bool expand = false);

/// Reports a map's figures and warnings. Entries and support are left out for a factored map, unless asked
/// for, since they expand it.
void report_map(Session &session, const ensmap_map *map, bool expand = false);

[[nodiscard]] double map_figure(const ensmap_map *map, const char *name);
[[nodiscard]] ensmap_format file_format(Session &session, const std::string &path);
/// Whether ensmap_mesh_read() is the reader for it, as it is for any format that the library gains.
[[nodiscard]] bool is_mesh_format(ensmap_format format) noexcept;

}  // namespace ensmap::cli

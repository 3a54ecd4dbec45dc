#pragma once
#include <ensmap/ensmap.h>

#include "command.hpp"

namespace ensmap::cli {

/// The options that say what to read of EX files.
struct ExInput {
  std::vector<std::string> more_files;
  std::string region;
  int64_t dimension = 0;
  std::string coordinates;

  void describe(Options &options);
  /// Throws a UsageError if any is given: the file is not EX, or is only the mesh of a map.
  void refuse(const std::string &path, bool is_ex) const;
  [[nodiscard]] Handle<ensmap_ex> read(Session &session, const std::string &path) const;
};

/// The identifiers of the elements that define a field, or with NULL of the mesh; none if there is no mesh.
[[nodiscard]] std::vector<int64_t> element_identifiers(const ensmap_ex *document, const char *field);

/// Reports `regions`, `nodes`, `data_points` and `fields`.
void report_document(Session &session, const ensmap_ex *document);

/// Audits the values and the map of each field that the mesh's elements define.
void audit_fields(Session &session, const ensmap_ex *document, int64_t worst);

}  // namespace ensmap::cli

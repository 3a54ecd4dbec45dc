#pragma once
#include <ensmap/ensmap.h>

#include "session.hpp"

namespace ensmap::cli {

/// What to call the things that an audit names.
struct AuditNames {
  std::string field;                 ///< Empty for a map on its own.
  const ensmap_map *map = nullptr;   ///< For the names of its parameters.
  std::vector<int64_t> identifiers;  ///< Of the elements; empty if they go by their numbers.
};

/// Adds a row to `audits`, and up to `worst` rows for the value and for the slope to `worst_places`. The
/// audit is of a map, or else of a field's values.
void report_audit(Session &session, const ensmap_audit *audit, bool of_map, const AuditNames &names,
                  int64_t worst);

}  // namespace ensmap::cli

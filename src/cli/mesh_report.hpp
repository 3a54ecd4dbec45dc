#pragma once
#include "session.hpp"

namespace ensmap::cli {

/// Reports a mesh: `elements`, their shapes, `measure` with so many Gauss points a direction (0 for the
/// library's choice), the bounds, the boundary and the groups.
void report_mesh(Session &session, const ensmap_mesh *mesh, int64_t gauss);

}  // namespace ensmap::cli

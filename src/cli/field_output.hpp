#pragma once
#include "model_input.hpp"

namespace ensmap::cli {

/// With --out, writes a computed field: ensemble.mtx, element.mtx, field.vtu and field.ensmap. Reports the
/// time.
void write_field(Session &session, const ensmap_field *field);

}  // namespace ensmap::cli

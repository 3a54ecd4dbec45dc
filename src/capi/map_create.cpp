#include <ensmap/map.h>

#include "capi/arguments.hpp"
#include "capi/constraints_handle.hpp"
#include "capi/handles.hpp"
#include "capi/sparse_argument.hpp"
#include "map/generate.hpp"

using namespace ensmap;

ensmap_status ensmap_map_create(const ensmap_space *space, const ensmap_constraints *constraints,
                                ensmap_map **map) {
  return guarded(__func__, space, [&] {
    required(map, "map");
    note_use(constraints);
    const SpacePointer &finished = space->space.finished();
    if (constraints != nullptr && constraints->space != finished) {
      fail(ENSMAP_ERROR_VALUE, "the constraints were made for another space.");
    }
    MapPointer made =
        constraints == nullptr ? generate_map(finished) : generate_map(finished, constraints->constraints);
    *map = new ensmap_map{space->context, std::move(made)};
  });
}

ensmap_status ensmap_map_create_from_rows(const ensmap_context *context, int64_t n_unknowns,
                                          int64_t n_constraints, const int64_t *starts, int64_t n_entries,
                                          const int64_t *unknowns, const double *coefficients,
                                          const double *constants, ensmap_map **map) {
  return guarded(__func__, context, [&] {
    required(map, "map");
    Equations equations;
    equations.matrix = sparse_argument(count_argument(n_constraints, "n_constraints"),
                                       count_argument(n_unknowns, "n_unknowns"), starts, n_entries, unknowns,
                                       coefficients, "unknown");
    if (constants != nullptr) equations.constants.assign(constants, constants + n_constraints);
    require_finite(equations.constants, "constants");
    MapPointer made = map_from_rows(std::move(equations));
    *map = new ensmap_map{context->context, std::move(made)};
  });
}

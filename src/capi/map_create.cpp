#include <ensmap/map.h>

#include "capi/arguments.hpp"
#include "capi/constraints_handle.hpp"
#include "capi/handles.hpp"
#include "map/generate.hpp"

using namespace ensmap;

ensmap_status ensmap_map_create(const ensmap_space *space, const ensmap_constraints *constraints,
                                ensmap_map **map) {
  return guarded(__func__, space, [&] {
    required(map, "map");
    const SpacePointer &finished = space->space.finished();
    if (constraints != nullptr && constraints->space != finished) {
      fail(ENSMAP_ERROR_VALUE, "the constraints were made for another space.");
    }
    MapPointer made =
        constraints == nullptr ? generate_map(finished) : generate_map(finished, constraints->constraints);
    *map = new ensmap_map{space->context, std::move(made)};
  });
}

#include "map/generate.hpp"

#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "map/continuous_basis.hpp"

namespace ensmap {

MapPointer generate_map(const SpacePointer &space, const Constraints &constraints) {
  if (constraints.parameters.count + constraints.constraints.count + length(constraints.boundary) > 0) {
    fail(ENSMAP_ERROR_UNSUPPORTED, "constraints and parameters are not handled.");
  }
  const Stopwatch watch;
  auto map = std::make_shared<Map>();
  map->space = space;
  map->z = continuous_basis(*space, map->report).z;
  map->report.seconds = watch.seconds();
  return map;
}

}  // namespace ensmap

#pragma once
#include "basis/conversion.hpp"
#include "basis/registry.hpp"
#include "map/map.hpp"

namespace ensmap {

struct ConvertedMap {
  MapPointer map;
  double error = 0;  ///< The greatest of any element's Conversion.
};

/// The map from the same ensemble parameters to other element bases: those that Registry::find_like() gives
/// for `use`. Unless it is exact it has a warning, and its space no continuity.
[[nodiscard]] ConvertedMap convert_map(const Map &map, const Registry &registry, std::string_view use,
                                       ensmap_inner_product inner_product);

}  // namespace ensmap

#pragma once
#include "mesh/geometry.hpp"

namespace ensmap {

/// Which coordinate is the angle that goes round the axis; -1 if there is none.
[[nodiscard]] int azimuth_of(CoordinateSystem system) noexcept;

}  // namespace ensmap

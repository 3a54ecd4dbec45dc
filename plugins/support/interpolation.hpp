#pragma once
#include <ensmap/types.h>

#include "support/polynomial.hpp"

namespace plugins {

using Position = std::array<Quad, 3>;

/// For each node in a simplex, the polynomial of a degree that is 1 there and 0 at the others.
[[nodiscard]] Functions interpolants(ensmap_shape shape, int degree, const std::vector<Position> &nodes);

}  // namespace plugins

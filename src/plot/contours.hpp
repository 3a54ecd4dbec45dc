#pragma once
#include "plot/canvas.hpp"

namespace ensmap::plot {

/// The closed outline of where values on a square grid of `side` × `side` spots reach a level.
[[nodiscard]] Outline region_above(std::span<const Spot> spots, std::span<const double> values, int side,
                                   double level);

}  // namespace ensmap::plot

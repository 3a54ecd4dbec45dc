#pragma once
#include "mesh/geometry/geometry.hpp"

namespace ensmap {

/// A function of one coordinate; cosh and sinh are times the focus.
enum class AxisFunction : std::uint8_t { one, identity, cos, sin, cosh, sinh };
/// In each system, Cartesian coordinate c is the product over m of function [c][m] of coordinate m.
using SystemProducts = std::array<std::array<AxisFunction, 3>, 3>;

[[nodiscard]] const SystemProducts &products_of(CoordinateSystem system) noexcept;

/// Which coordinate is the angle that goes round the axis; -1 if there is none.
[[nodiscard]] int azimuth_of(CoordinateSystem system) noexcept;

}  // namespace ensmap

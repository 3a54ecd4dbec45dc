#pragma once
#include "field/field.hpp"

namespace ensmap {

inline constexpr int max_gauss_points = 64;

// `group` names elements or faces, or is "all" for the boundary, or empty for every element. `gauss` counts
// the points along each direction; with 0 they are chosen from the degrees.

/// Length, area or volume.
[[nodiscard]] double measure(const Mesh &mesh, std::string_view group, int gauss);

/// The integral of each component.
[[nodiscard]] std::vector<double> integrate(const Field &field, std::string_view group, int gauss);

}  // namespace ensmap

#pragma once
#include "mesh/geometry/point_algebra.hpp"
#include "mesh/mesh_data.hpp"

namespace ensmap {

/// R x + t.
[[nodiscard]] inline Point moved_by(const Periodicity &motion, const Point &x) noexcept {
  return dots(motion.rotation, x) + motion.translation;
}

/// Whether two motions are the same or each other's inverse, with translations equal to within `slack`.
[[nodiscard]] bool equivalent_motions(const Periodicity &a, const Periodicity &b, double slack) noexcept;

}  // namespace ensmap

#include "solve/metric.hpp"

#include <cmath>

#include "core/error.hpp"

namespace ensmap::solver {

Metric::Metric(const Frame &frame, int dimension, int space_dimension) noexcept {
  const auto &[a, b, c] = frame.first;
  const Point normal = cross(a, b);
  const double volume = dot(normal, c);
  const double square = dimension == 1 ? dot(a, a) : dimension == 2 ? dot(normal, normal) : volume * volume;
  double upright = 1;
  for (int i = 0; i < dimension; ++i) upright *= dot(frame.first[i], frame.first[i]);
  if (!(square > 1e-28 * upright)) return;
  density = dimension == 3 ? std::abs(volume) : std::sqrt(square);
  dual = dual_vectors(frame.first, dimension);
  mirrored = dimension == space_dimension && (dimension == 1   ? a[0]
                                              : dimension == 2 ? normal[2]
                                                               : volume) < 0;
}

Point Metric::area_vector(Shape shape, int face) const noexcept {
  const Reference &element = reference(shape);
  const Part &part = element.faces()[face];
  const Point local = element.dimension == 1   ? Point{1, 0, 0}
                      : element.dimension == 2 ? cross(part.axes[0], {0, 0, 1})
                                               : cross(part.axes[0], part.axes[1]);
  const double factor = dot(local, part.origin) > dot(local, element.centre) ? density : -density;
  return factor * combination(dual, local);
}

void require_regular(const Metric &here, const Metric &before, Index element) {
  if (here.density == 0)
    fail(ENSMAP_ERROR_GEOMETRY, "element ", label(element), " is flat, so it has no integrals.");
  if (before.density != 0 && here.mirrored != before.mirrored) {
    fail(ENSMAP_ERROR_GEOMETRY, "element ", label(element),
         " is folded: its Jacobian changes sign. Check the order of its vertices.");
  }
}

}  // namespace ensmap::solver

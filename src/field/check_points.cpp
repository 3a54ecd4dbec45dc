#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "field/evaluator.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {
namespace {

bool sum_fits(Shape shape, const double *xi) noexcept {
  const int summed = simplex_dimension(shape);
  return summed == 1 || xi[0] + xi[1] + (summed == 3 ? xi[2] : 0) <= 1 + input_precision;
}

void check_point(const Mesh &mesh, Index element, const double *xi, Index point) {
  const Point at = point_from(xi, 0, mesh.dimension());
  if (!std::ranges::all_of(at, [](double x) { return std::isfinite(x); })) {
    fail(ENSMAP_ERROR_VALUE, "point ", label(point), " has the local coordinates ",
         brief(at, mesh.dimension()), ", which must be finite numbers.");
  }
  const bool in_box =
      std::ranges::all_of(at, [](double x) { return std::abs(x - 0.5) <= 0.5 + input_precision; });
  if (in_box && sum_fits(mesh.shape(element), xi)) return;
  fail(ENSMAP_ERROR_GEOMETRY, "point ", label(point), ", at ", brief(at, mesh.dimension()),
       ", is outside element ", label(element), ". Local coordinates run from 0 to 1 in a ",
       reference(mesh.shape(element)).name, ", and fields are not extrapolated.");
}

/// Checks some local points, of which element_of(p) gives the element, quickly if they are good.
template <class ElementOf>
void check_range(const Mesh &mesh, std::span<const double> local, Index begin, Index end, bool has_simplices,
                 const ElementOf &element_of) {
  const Index dimension = mesh.dimension();
  bool good = kernels().all_within(local.subspan(begin * dimension, (end - begin) * dimension), 0.5,
                                   0.5 + input_precision);
  for (Index p = begin; p < end && has_simplices; ++p) {
    good &= sum_fits(mesh.shape(element_of(p)), &local[p * dimension]);
  }
  for (Index p = begin; p < end && !good; ++p) check_point(mesh, element_of(p), &local[p * dimension], p);
}

void check_regular(const Mesh &mesh, const LocalPoints &points) {
  const Geometry::Inverses &inverses = Geometry::of(mesh).inverses();
  if (!inverses.any_flat) return;
  for (const Index element : points.elements) {
    if (inverses.kind[element - points.base] != Geometry::Kind::flat) continue;
    fail(ENSMAP_ERROR_GEOMETRY, "element ", label(element - points.base),
         " is flat, so it has no global derivatives. Check its vertices, or use element coordinates.");
  }
}

}  // namespace

void check_points(const Mesh &mesh, const LocalPoints &points, bool regular) {
  const Index count = length(points.local) / mesh.dimension();
  if (points.in_each || length(points.elements) == 1) {
    std::array<bool, shape_count> checked{};
    for (const Index given : points.elements) {
      const Index element = given - points.base;
      if (std::exchange(checked[static_cast<int>(mesh.shape(element))], true)) continue;
      parallel_for(count, chunk_points, [&](Index begin, Index end) {
        check_range(mesh, points.local, begin, end, simplex_dimension(mesh.shape(element)) > 1,
                    [element](Index /*p*/) { return element; });
      });
    }
  } else {
    const auto is_simplicial = [](Shape shape) { return simplex_dimension(shape) > 1; };
    const bool has_simplices =
        count < mesh.element_count() || std::ranges::any_of(mesh.data().shapes, is_simplicial);
    parallel_for(count, chunk_points, [&](Index begin, Index end) {
      check_range(mesh, points.local, begin, end, has_simplices,
                  [&](Index p) { return points.elements[p] - points.base; });
    });
  }
  if (regular) check_regular(mesh, points);
}

}  // namespace ensmap

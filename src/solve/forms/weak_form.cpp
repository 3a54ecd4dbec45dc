#include "solve/forms/weak_form.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace ensmap::solver {

std::vector<double> Function::at(std::span<const double> points, int dimension, Index width,
                                 const char *what) const {
  const Index count = length(points) / dimension;
  std::vector<double> values(count * width, std::numeric_limits<double>::quiet_NaN());
  if (count == 0) return values;
  if (const auto code = call(data, count, dimension, points.data(), width, values.data()); code != 0)
    fail(ENSMAP_ERROR_CALLBACK, "the function for ", what, " returned ", code, ".");
  for (Index k = 0; k < length(values); ++k) {
    if (std::isfinite(values[k])) continue;
    Point position{};
    std::copy_n(&points[k / width * dimension], dimension, position.begin());
    fail(ENSMAP_ERROR_VALUE, what, " is not finite at ", brief(position, dimension), ".");
  }
  return values;
}

const char *Integral::name() const noexcept {
  constexpr std::array names{"the mass coefficient", "the stiffness coefficient", "the bending coefficient",
                             "the source",           "the Robin coefficient",     "the flux",
                             "the flux vector"};
  return names[kind];
}

void Integral::check(int space_dimension, int components) const {
  Index usual = is_load() ? components : 1;
  if (kind == ENSMAP_INTEGRAL_FLUX_VECTOR) usual *= space_dimension;
  Index other = usual;
  if (kind == ENSMAP_INTEGRAL_STIFFNESS) other = Index{space_dimension} * space_dimension;
  if (kind == ENSMAP_INTEGRAL_BENDING) other = 2;
  if (width == usual || width == other) return;
  fail(ENSMAP_ERROR_SIZE, name(), " has ", width, " values, but with ", components, " components and ",
       space_dimension, " coordinates it needs ", usual, other == usual ? "" : cat(" or ", other), ".");
}

}  // namespace ensmap::solver

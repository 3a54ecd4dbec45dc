#include "solve/fit/fit.hpp"

#include <ensmap/fit.h>

#include <algorithm>
#include <cmath>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "mesh/geometry/face_map.hpp"

using namespace ensmap;
using namespace ensmap::solver;

struct ensmap_fit {
  static constexpr const char *noun = "fit";
  ContextPointer context;
  MapPointer map;
  FitOptions options{};
  double reach = 0;
  std::optional<FitResult> last{};
};

namespace {

/// How far outside its element a point may lie, relative to the element's width.
constexpr double local_slack = 1e-9;

double not_negative(double value, const char *name) {
  if (!(value >= 0) || !std::isfinite(value))
    fail(ENSMAP_ERROR_VALUE, name, " is ", value, ", but must be finite and not negative.");
  return value;
}

/// How many points an array holds, of so many coordinates each.
Index point_count(std::span<const double> points, const char *name, Index dimension) {
  if (points.empty()) fail(ENSMAP_ERROR_SIZE, name, " has length 0, but must hold one or more points.");
  require_finite(points_argument(length(points), points.data(), name, dimension), name);
  return length(points) / dimension;
}

std::span<const double> weights_argument(Index n_weights, const double *weights, Index count) {
  if (n_weights == 0) return {};
  const auto all = finite_array(n_weights, weights, "weights", count);
  const auto negative = std::ranges::find_if(all, [](double weight) { return weight < 0; });
  if (negative != all.end())
    fail(ENSMAP_ERROR_VALUE, "the weight of point ", label(negative - all.begin()),
         " is negative: ", *negative, ".");
  if (std::ranges::max(all) == 0) fail(ENSMAP_ERROR_VALUE, "every weight is 0, so there is nothing to fit.");
  return all;
}

/// Calls solve(residuals), and hands over its field and residuals once nothing can fail.
template <class Solve>
void solve_and_keep(ensmap_fit &fit, std::span<double> residuals, ensmap_field **field, const Solve &solve) {
  Array<double> held(residuals.size());
  FitResult result = solve(held);
  *field = new ensmap_field{fit.context, std::move(result.field)};
  fit.last = std::move(result);
  std::ranges::copy(held, residuals.begin());
}

void fit_data(ensmap_fit &fit, FitData data, Index n_values, const double *values, Index n_weights,
              const double *weights, Index n_residuals, double *residuals, ensmap_field **field) {
  required(field, "field");
  data.values = finite_array(n_values, values, "values", data.count * fit.map->space->components());
  data.weights = weights_argument(n_weights, weights, data.count);
  data.reach = fit.reach;
  const auto out = optional_array(n_residuals, residuals, "residuals", n_values);
  solve_and_keep(fit, out, field,
                 [&](std::span<double> held) { return fit_values(fit.map, fit.options, data, held); });
}

}  // namespace

ensmap_status ensmap_fit_create(const ensmap_map *map, ensmap_fit **fit) {
  return create(__func__, map, fit, "fit", [&] {
    space_of(*map->map, "a fit");
    return new ensmap_fit{map->context, map->map};
  });
}

ensmap_status ensmap_fit_destroy(ensmap_fit *fit) { return destroy(fit); }

ensmap_status ensmap_fit_set_smoothing(ensmap_fit *fit, double first, double second,
                                       ensmap_coordinates coordinates) {
  return guarded(__func__, fit, [&] {
    fit->options.smoothing = {not_negative(first, "the weight of the first derivatives"),
                              not_negative(second, "the weight of the second derivatives"),
                              !global_argument(coordinates)};
  });
}

ensmap_status ensmap_fit_set_cross_validation(ensmap_fit *fit, int64_t folds) {
  return guarded(__func__, fit, [&] {
    if (folds < 0 || folds == 1 || folds > 100)
      fail(ENSMAP_ERROR_VALUE, "the number of folds is ", folds, ", but must be 2 to 100, or 0 for none.");
    fit->options.folds = static_cast<int>(folds);
  });
}

ensmap_status ensmap_fit_set_reach(ensmap_fit *fit, double reach) {
  return guarded(__func__, fit, [&] { fit->reach = not_negative(reach, "the reach"); });
}

ensmap_status ensmap_fit_solve_values(ensmap_fit *fit, int64_t n_positions, const double *positions,
                                      int64_t n_values, const double *values, int64_t n_weights,
                                      const double *weights, int64_t n_residuals, double *residuals,
                                      ensmap_field **field) {
  return guarded(__func__, fit, [&] {
    const Mesh &mesh = fit->map->space->mesh();
    require_coordinates(mesh.data(), "a fit to points in space");
    FitData data;
    data.coordinates = array_argument(n_positions, positions, "positions");
    data.count = point_count(data.coordinates, "positions", mesh.space_dimension());
    fit_data(*fit, data, n_values, values, n_weights, weights, n_residuals, residuals, field);
  });
}

ensmap_status ensmap_fit_solve_local_values(ensmap_fit *fit, int64_t n_elements, const int64_t *elements,
                                            int64_t n_local, const double *local, int64_t n_values,
                                            const double *values, int64_t n_weights, const double *weights,
                                            int64_t n_residuals, double *residuals, ensmap_field **field) {
  return guarded(__func__, fit, [&] {
    const Mesh &mesh = fit->map->space->mesh();
    FitData data;
    data.coordinates = array_argument(n_local, local, "local");
    data.count = point_count(data.coordinates, "local", mesh.dimension());
    data.elements = array_argument(n_elements, elements, "elements", data.count);
    data.base = settings().index_base;
    for (Index k = 0; k < data.count; ++k) {
      const Point xi = point_from(local, k, mesh.dimension());
      if (depth_in(mesh.shape(index_argument(elements[k], mesh.element_count(), "element")), xi) >=
          -local_slack)
        continue;
      fail(ENSMAP_ERROR_GEOMETRY, "point ", label(k), " has the local coordinates ",
           brief(xi, mesh.dimension()), ", which are outside element ", elements[k], ".");
    }
    fit_data(*fit, data, n_values, values, n_weights, weights, n_residuals, residuals, field);
  });
}

ensmap_status ensmap_fit_solve_cloud(ensmap_fit *fit, const ensmap_field *start, int64_t n_positions,
                                     const double *positions, int64_t n_weights, const double *weights,
                                     int64_t max_iterations, double tolerance, int64_t n_residuals,
                                     double *residuals, ensmap_field **field) {
  return guarded(__func__, fit, [&] {
    note_use(start);
    required(field, "field");
    if (max_iterations < 1)
      fail(ENSMAP_ERROR_VALUE, "max_iterations is ", max_iterations, ", but must be at least 1.");
    Cloud cloud{array_argument(n_positions, positions, "positions"),
                {},
                max_iterations,
                not_negative(tolerance, "the tolerance")};
    cloud.weights = weights_argument(n_weights, weights,
                                     point_count(cloud.points, "positions", fit->map->space->components()));
    const auto out = optional_array(n_residuals, residuals, "residuals", n_positions);
    solve_and_keep(*fit, out, field, [&](std::span<double> held) {
      return fit_cloud(fit->map, fit->options, start != nullptr ? start->field.get() : nullptr, cloud, held);
    });
  });
}

ensmap_status ensmap_fit_get_figure(const ensmap_fit *fit, const char *name, double *value) {
  return guarded(__func__, fit, [&] {
    required(value, "value");
    if (!fit->last) fail(ENSMAP_ERROR_STATE, "nothing has been fitted yet.");
    const FitResult &last = *fit->last;
    const std::array<std::string, 7> names{"points",    "rms_residual",   "max_residual", "empty_elements",
                                           "smoothing", "validation_rms", "iterations"};
    const std::array<double, 7> figures{static_cast<double>(last.misfit.points),
                                        std::sqrt(last.misfit.squares / last.total_weight),
                                        last.misfit.largest,
                                        static_cast<double>(last.empty_elements),
                                        last.choice.factor,
                                        std::sqrt(last.choice.squares / last.total_weight),
                                        static_cast<double>(last.iterations)};
    const auto *const found = std::ranges::find(names, text_argument(name, "name"));
    if (found == names.end())
      fail(ENSMAP_ERROR_NAME, "a fit has no figure \"", name, "\". Did you mean \"",
           nearest_word(name, names), "\"?");
    *value = figures[found - names.begin()];
  });
}

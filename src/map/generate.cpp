#include "map/generate.hpp"

#include "conditions/term_rows.hpp"
#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/boundary.hpp"
#include "map/parameters/user_equations.hpp"

namespace ensmap {
namespace {

/// Tries the finished map on one vector, in which each parameter has the size of its coefficients.
void report_misses(const UserEquations &user, bool compromised, Map &map) {
  Report &report = map.report;
  const auto size_of = [](const Equations &equations, Index row) {
    const double size = largest(row_values(equations.matrix, row));
    return size > 0 ? size : 1;
  };
  const Index parameters = user.parameters;
  Array<double> ensemble(map.columns());
  for (Index k = 0; k < length(ensemble); ++k)
    ensemble[k] = pseudo_random_nonzero(k) * (k < parameters ? size_of(user.rows, k) : 1);
  Array<double> u(map.rows());
  map.apply(ensemble, u);
  const double size = largest(u);
  if (!std::isfinite(size)) {
    fail(ENSMAP_ERROR_LIMIT, "the equations make the field too large for a double in element ",
         label(user.space.element_of_row(place_of_largest(u))), ".");
  }
  Array<double> misses = misses_of(user.rows, u);
  for (Index k = 0; k < user.rows.size(); ++k)
    misses[k] = (misses[k] + (k < parameters ? ensemble[k] : 0)) / size_of(user.rows, k);
  Index row = 0;
  for (const double miss : misses_of(user.boundary, u))
    misses.push_back(miss / size_of(user.boundary, row++));
  const double residual = largest(misses);
  report.residual = std::max(report.residual, residual);
  if (!compromised && residual > 10 * settings().tolerance * std::max(1.0, size)) {
    const Index worst = place_of_largest(misses) - user.rows.size();
    warn(report.warnings,
         cat(worst < 0 ? user.rows.names(worst + user.rows.size()) : user.boundary.names(worst),
             " is missed by ", residual, "."));
  }
}

}  // namespace

MapPointer generate_map(const SpacePointer &space, const Constraints &constraints) {
  const Stopwatch watch;
  Settings own = settings();
  if (constraints.solve.tolerance != 0) {
    own.tolerance = constraints.solve.tolerance;
    own.tolerance_is_set = true;
  }
  const SettingsScope scope(own);
  check_method(constraints);
  auto map = std::make_shared<Map>();
  map->space = space;
  UserEquations user{
      *space, constraints.solve, constraints.parameters.count, term_rows(*space, constraints), {}};
  LocalBasis basis = continuous_basis(*space, map->report);
  user.boundary = apply_boundary(*space, constraints, basis, map->report);
  SolvedMap solved = solve_user_equations(user, std::move(basis), map->report);
  map->z = std::move(solved.z);
  map->factor = std::move(solved.factor);
  if (user.rows.size() + user.boundary.size() > 0) report_misses(user, solved.compromised, *map);
  for (const auto &[parameter, text] : constraints.parameters.names) {
    map->parameter_names.resize(parameter + 1);
    map->parameter_names.back() = text;
  }
  map->report.seconds = watch.seconds();
  return map;
}

}  // namespace ensmap

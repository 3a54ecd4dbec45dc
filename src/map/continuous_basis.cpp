#include "map/continuous_basis.hpp"

#include "continuity/derivative_equations.hpp"
#include "continuity/value_equations.hpp"
#include "core/error.hpp"
#include "map/merge/merging.hpp"
#include "map/number/numbering.hpp"
#include "map/proof/continuity_report.hpp"
#include "map/substitute/substitution.hpp"

namespace ensmap {
namespace {

/// Errors of geometry add up round a vertex, so ranks are decided this far above them.
constexpr double noise_allowance = 30;

/// The parameters that are left after identifying, as a map to the working ones, for each component.
Numbering numbered_nodes(const WorkingSpace &working, const Traces &traces) {
  Numbering nodes = number_nodes(working.space, working.bases, working.start, traces,
                                 Sharing(working.mesh(), working.rules));
  if (working.components == 1) return nodes;
  nodes.map = with_components(std::move(nodes.map), working.components);
  Array<std::int8_t> dimension;
  for (const std::int8_t each : nodes.dimension) dimension.insert(dimension.end(), working.components, each);
  nodes.dimension = std::move(dimension);
  return nodes;
}

Owners owners_of(const SparseMap &nodes, const WorkingSpace &working) {
  const auto list = [&](const auto &put) {
    Array<Id> last(nodes.columns(), no_id);
    for (Id element = 0; element < working.mesh().element_count(); ++element) {
      for (Index row = working.first_row(element); row < working.first_row(element + 1); ++row) {
        nodes.for_each_entry(row, [&](Id node, double /*value*/) {
          if (std::exchange(last[node], element) != element) put(node, element);
        });
      }
    }
  };
  return {{nodes.columns(), list}, working.mesh().element_count()};
}

/// Adds the decisions on some equations to the report, and returns their solution.
SparseMap recorded(Substitution result, const PlacedEquations &equations, const WorkingSpace &working,
                   Report &report) {
  report.redundant_equations += result.ranks.redundant * working.space.components() / working.components;
  report_ranks(report, result.ranks.margin, equations, result.ranks.tolerance);
  return std::move(result.map);
}

/// The combinations of the columns of `start`, whose rows are the nodes, that satisfy the equations from an
/// order on.
SparseMap merged_columns(const WorkingSpace &working, const SparseMap &nodes, const SparseMap &start,
                         const DerivativeEquations &equations, int order, double tolerance, Report &report) {
  const WrittenEquations written = written_out(equations, order, nodes);
  MergeOptions options{tolerance, 3 * equations.notes.noise, written.stage_ends};
  // Each small number that is dropped comes back magnified at a nearly special vertex.
  if (equations.notes.is_general()) options.noise = options.negligible = 0;
  Merged result = merge(start, owners_of(nodes, working), working.mesh(), written.equations, options);
  RankJudge ranks{tolerance};
  ranks.include(result.ranks, [&](Index row) { return written.numbers[row]; });
  ranks.redundant = written.given - (start.columns() - result.map.columns());
  SparseMap map = recorded({std::move(result.map), ranks}, equations.rows, working, report);
  report_condition(report, result);
  return map;
}

/// `z` takes the nodes to the working parameters. Without `free`, every node is.
SparseMap smoothed(const WorkingSpace &working, SparseMap z, const std::optional<SparseMap> &free,
                   DerivativeEquations &equations, double tolerance, Report &report) {
  int order = 1;
  if (!free && define_means(equations, z)) {
    std::optional<Substitution> means = substitute_definitions(equations.rows, equations.order_ends[0], z,
                                                               {tolerance, {}, 3 * equations.notes.noise});
    if (means) {
      z = compose(std::move(z), recorded(std::move(*means), equations.rows, working, report));
      if (++order > working.rules.highest_order()) return z;
    }
  }
  SparseMap merged = merged_columns(working, z, free ? *free : SparseMap::identity(z.columns()), equations,
                                    order, tolerance, report);
  return compose(std::move(z), std::move(merged));
}

/// The stages of docs/method.md, in order.
LocalBasis generated_basis(const Space &space, double least_noise, Report &report) {
  const Mesh &mesh = space.mesh();
  const RuleTable rules(space);
  rules.check_pairs();
  if (rules.highest_order() < 0 && mesh.collapsed_elements().empty())
    return {SparseMap::identity(space.rows())};
  const Interfaces interfaces = list_interfaces(mesh, rules);
  const WorkingSpace working(space, rules, interfaces.smooth, least_noise);
  const Traces traces(working.bases);
  Numbering nodes = numbered_nodes(working, traces);
  SparseMap z = std::move(nodes.map);

  PlacedEquations values = value_equations(working, traces, interfaces.unmatched, nodes.links);
  DerivativeEquations derivatives =
      derivative_equations(working, interfaces.smooth, least_noise, working.needs_merging ? nullptr : &z);
  const GeometryNotes &notes = derivatives.notes;
  if (notes.disparate) report_disparate_sizes(report, (*notes.disparate)[0], (*notes.disparate)[1]);
  const double tolerance =
      std::max(settings().tolerance, noise_allowance * std::max(notes.noise, mesh.join_noise()));
  if (!working.needs_merging)
    values.append(std::exchange(derivatives.rows, {working.start, working.components}));

  std::optional<SparseMap> free;
  if (values.size() > 0) {
    // Freeing a vertex's value before an edge's would spread its support, so the higher dimension goes.
    const EliminationOptions options{tolerance, nodes.dimension, noise_allowance * notes.noise};
    free = recorded(substitute(values, z, options), values, working, report);
    if (!working.needs_merging || free->combinations.rows() == 0)
      z = compose(std::move(z), *std::exchange(free, {}));
  }
  if (working.needs_merging) z = smoothed(working, std::move(z), free, derivatives, tolerance, report);
  report_residual(report, z, values);
  report_residual(report, z, derivatives.rows);
  return {working.in_user_bases(std::move(z)), working.needs_merging, tolerance};
}

/// A basis with its own report, of which the caller's log has heard nothing.
struct Attempt {
  Report report;
  LocalBasis basis;
  double noise = 0;

  Attempt(const Space &space, double least_noise) : noise(least_noise) {
    Settings quiet = settings();
    quiet.log = nullptr;
    const SettingsScope scope(quiet);
    basis = generated_basis(space, least_noise, report);
  }
  /// Whether what counted as zero lies well apart from what did not.
  [[nodiscard]] bool is_clear() const noexcept { return report.margin.ratio() >= clear_gap; }
};

/// Quantities close to the tolerance on both sides of it are noise in the coordinates, and those above it
/// each cost a dimension. So the tolerance rises to a clear gap, if one is near and the caller has chosen
/// none.
Attempt clearest_attempt(const Space &space) {
  Attempt first(space, 0);
  if (first.is_clear() || settings().tolerance != Settings().tolerance ||
      RuleTable(space).highest_order() < 1)
    return first;
  for (const double rise : {10.0, 100.0, 1000.0}) {
    Attempt next(space, rise * first.basis.tolerance / noise_allowance);
    if (!next.is_clear()) continue;
    return std::move(next.basis.z.columns() > first.basis.z.columns() ? next : first);
  }
  return first;
}

}  // namespace

LocalBasis continuous_basis_again(const Space &space) { return clearest_attempt(space).basis; }

LocalBasis continuous_basis(const Space &space, Report &report) {
  Attempt attempt = clearest_attempt(space);
  if (attempt.noise > 0) {
    warn(report.warnings,
         cat("the coordinates are noisy, so ranks were decided at ", attempt.basis.tolerance,
             ". The space is that of the exact arrangement which the mesh is close to. Give more digits, or "
             "set the tolerance to decide otherwise."));
  }
  for (std::string &message : attempt.report.warnings) warn(report.warnings, std::move(message));
  report.redundant_equations += attempt.report.redundant_equations;
  report.residual = std::max(report.residual, attempt.report.residual);
  report.margin.include(attempt.report.margin);
  return std::move(attempt.basis);
}

}  // namespace ensmap

#include "map/continuous_basis.hpp"

#include "continuity/derivative_equations.hpp"
#include "continuity/value_equations.hpp"
#include "core/error.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/diagnose/locking.hpp"
#include "map/merge/merging.hpp"
#include "map/number/numbering.hpp"
#include "map/proof/continuity_report.hpp"
#include "map/proof/known_fields.hpp"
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

/// The first element that has a column of a map to the working parameters.
Index element_with(const WorkingSpace &working, const SparseMap &z, Index column) {
  const Index row = std::find(z.source.begin(), z.source.end(), column) - z.source.begin();
  return std::upper_bound(working.start.begin(), working.start.end() - 1, row / working.components) -
         working.start.begin() - 1;
}

/// Adds what solving some equations showed to the report. Its rows are the columns of `nodes`.
void record(const Substitution &result, const Condition &condition, bool is_doubtful,
            const PlacedEquations &equations, const WorkingSpace &working, const SparseMap &nodes,
            Report &report) {
  const auto element = [&](Index node, bool is_needed) {
    return is_needed ? element_with(working, nodes, node) : 0;
  };
  const double tolerance = result.ranks.tolerance;
  report.redundant_equations += result.ranks.redundant * working.space.components() / working.components;
  require_known_fields(report, result.reproduction, tolerance,
                       element(result.reproduction.row, result.reproduction.is_lost(tolerance)));
  report_ranks(report, result.ranks.margin, equations, tolerance, is_doubtful);
  report_condition(report, condition.value, element(condition.row, condition.value > most_condition));
}

/// A space after the stages that substitute.
struct Substituted {
  SparseMap z;                    ///< To the working parameters.
  std::optional<SparseMap> free;  ///< To the columns of z, if merging is to follow and they are not all free.
  PlacedEquations values;
  DerivativeEquations derivatives;
  double tolerance = 0;
  int next_order = 0;  ///< Of the derivatives that are left to merge; 0 if none is.
};

Substituted substituted(const WorkingSpace &working, const Interfaces &interfaces, double least_noise,
                        Report &report) {
  const Traces traces(working.bases);
  Numbering nodes = numbered_nodes(working, traces);
  std::vector<const Interface *> locked;
  PlacedEquations values = value_equations(working, traces, interfaces.unmatched, nodes.links, locked);
  DerivativeEquations derivatives = derivative_equations(working, interfaces.smooth, least_noise,
                                                         working.needs_merging ? nullptr : &nodes.map);
  const GeometryNotes notes = derivatives.notes;
  if (notes.disparate) report_disparate_sizes(report, (*notes.disparate)[0], (*notes.disparate)[1]);
  warn_of_locked_interfaces(locked, report.warnings);
  const double tolerance =
      std::max(settings().tolerance, noise_allowance * std::max(notes.noise, working.mesh().join_noise()));
  if (!working.needs_merging)
    values.append(std::exchange(derivatives.rows, {working.start, working.components}));

  SparseMap z = std::move(nodes.map);
  std::optional<SparseMap> free;
  if (values.size() > 0) {
    // Freeing a vertex's value before an edge's would spread its support, so the higher dimension goes.
    Substitution solved =
        substitute(values, z, {tolerance, nodes.dimension, noise_allowance * notes.noise},
                   [&](std::span<const Id> some) { return known_fields(working, z, some); });
    record(solved, condition_of_definitions(solved.map), false, values, working, z, report);
    if (working.needs_merging && solved.map.combinations.rows() > 0) {
      free = std::move(solved.map);
    } else {
      z = compose(std::move(z), std::move(solved.map));
    }
  }
  int order = working.needs_merging ? 1 : 0;
  if (order == 1 && !free && define_means(derivatives, z)) {
    if (auto means = substitute_definitions(derivatives.rows, derivatives.order_ends[0], z,
                                            {tolerance, {}, 3 * notes.noise})) {
      record(*means, {}, false, derivatives.rows, working, z, report);
      z = compose(std::move(z), std::move(means->map));
      order = working.rules.highest_order() > 1 ? 2 : 0;
    }
  }
  return {std::move(z), std::move(free), std::move(values), std::move(derivatives), tolerance, order};
}

/// The known fields at the columns with which merging starts.
Array<Known> known_at_start(const WorkingSpace &working, const Substituted &stage) {
  const std::vector<Id> all = complement({}, stage.free ? stage.free->columns() : stage.z.columns());
  return known_fields(working, stage.free ? compose(stage.z, *stage.free) : stage.z, all);
}

MergedSystem system_of(const SparseMap &start, const SparseMatrix &rows, Array<Known> known) {
  return {start, product(rows, start.expanded()), std::move(known)};
}

/// The combinations of the columns of stage.z that satisfy the equations which are left. A trial is not
/// proved if its margin is unclear, since another will take its place.
Merged merged_columns(const WorkingSpace &working, const Substituted &stage, bool is_trial, Report &report) {
  const DerivativeEquations &equations = stage.derivatives;
  const WrittenEquations written = written_out(equations, stage.next_order, stage.z);
  const SparseMap identity = SparseMap::identity(stage.free ? 0 : stage.z.columns());
  const SparseMap &start = stage.free ? *stage.free : identity;
  Array<Known> known = known_at_start(working, stage);
  MergeOptions options{stage.tolerance, equations.is_exact ? 0 : 3 * equations.notes.noise,
                       written.stage_ends};
  options.known = known;
  // Each small number that is dropped comes back magnified at a nearly special vertex.
  if (equations.notes.is_general()) options.noise = options.negligible = 0;
  Merged result = merge(start, owners_of(stage.z, working), working.mesh(), written.equations, options);
  if (is_trial && result.ranks.margin.ratio() < clear_gap) {
    report.margin.include(result.ranks.margin);
    return result;
  }
  if (needs_second_opinion(result, start.columns(), working.mesh().dimension()))
    decide_again(system_of(start, written.equations.matrix, std::move(known)), result);
  restore_known_fields(result);

  Substitution summary{{}, {stage.tolerance}, result.reproduction};
  summary.ranks.include(result.ranks, [&](Index row) { return written.numbers[row]; });
  summary.ranks.redundant = written.given - (start.columns() - result.map.columns());
  record(summary, estimate_condition(result.map, result.worst_column), result.is_doubtful, equations.rows,
         working, stage.z, report);
  return result;
}

/// The stages of docs/method.md, in order.
LocalBasis generated_basis(const Space &space, double least_noise, bool is_trial, Report &report) {
  const RuleTable rules(space);
  rules.check_pairs();
  report.condition = 1;
  if (rules.highest_order() < 0 && space.mesh().collapsed_elements().empty())
    return {SparseMap::identity(space.rows())};
  const Interfaces interfaces = list_interfaces(space.mesh(), rules);
  const WorkingSpace working(space, rules, interfaces.smooth, least_noise);
  Substituted stage = substituted(working, interfaces, least_noise, report);
  LocalBasis basis{{}, working.needs_merging, stage.tolerance, least_noise};
  if (stage.next_order > 0) {
    Merged merged = merged_columns(working, stage, is_trial, report);
    stage.z = compose(std::move(stage.z), std::move(merged.map));
    basis.drift = merged.drift;
    basis.was_decided_again = merged.was_decided_again;
    for (const Known &each : merged.known)
      basis.known.insert(basis.known.end(), space.components() / working.components, each);
  }
  report_residual(report, stage.z, stage.values);
  report_residual(report, stage.z, stage.derivatives.rows);
  basis.z = working.in_user_bases(std::move(stage.z));
  return basis;
}

/// While it lives, the caller's log hears nothing.
SettingsScope without_log() {
  Settings quiet = settings();
  quiet.log = nullptr;
  return SettingsScope(quiet);
}

/// A basis with its own report, of which the caller's log has heard nothing.
struct Attempt {
  Report report;
  LocalBasis basis;

  Attempt(const Space &space, double least_noise, bool is_trial) {
    const SettingsScope quiet = without_log();
    basis = generated_basis(space, least_noise, is_trial, report);
  }
  /// Whether what counted as zero lies well apart from what did not, or has been looked into.
  [[nodiscard]] bool is_clear() const noexcept {
    return basis.was_decided_again || report.margin.ratio() >= clear_gap;
  }
};

/// Quantities close to the tolerance on both sides of it are noise in the coordinates, and those above it
/// each cost a dimension. So the tolerance rises to a clear gap, if one is near and the caller has chosen
/// none.
Attempt clearest_attempt(const Space &space) {
  const bool may_rise = !settings().tolerance_is_set && RuleTable(space).highest_order() > 0;
  Attempt first(space, 0, may_rise);
  if (first.is_clear() || !may_rise) return first;
  for (const double rise : {10.0, 100.0, 1000.0}) {
    Attempt next(space, rise * first.basis.tolerance / noise_allowance, true);
    if (!next.is_clear()) continue;
    if (next.basis.z.columns() > first.basis.z.columns()) return next;
    break;
  }
  return {space, 0, false};
}

}  // namespace

MergedSystem continuity_system(const Space &space, const LocalBasis &basis) {
  const SettingsScope quiet = without_log();
  Report unused;
  const RuleTable rules(space);
  const Interfaces interfaces = list_interfaces(space.mesh(), rules);
  const WorkingSpace working(space, rules, interfaces.smooth, basis.least_noise);
  Substituted stage = substituted(working, interfaces, basis.least_noise, unused);
  const SparseMap start = stage.free ? *stage.free : SparseMap::identity(stage.z.columns());
  const int order = stage.next_order > 0 ? stage.next_order : rules.highest_order() + 1;
  const MergedSystem scalar = system_of(
      start, written_out(stage.derivatives, order, stage.z).equations.matrix, known_at_start(working, stage));
  const int copies = space.components() / working.components;
  MergedSystem system{working.in_user_bases(compose(std::move(stage.z), start)),
                      with_components(SparseMap::from_rows(scalar.rows), copies).expanded(),
                      {}};
  for (const Known &each : scalar.known) system.known.insert(system.known.end(), copies, each);
  return system;
}

LocalBasis continuous_basis_again(const Space &space) { return clearest_attempt(space).basis; }

LocalBasis continuous_basis(const Space &space, Report &report) {
  Attempt attempt = clearest_attempt(space);
  if (attempt.basis.least_noise > 0) {
    warn(report.warnings,
         cat("the coordinates are noisy, so ranks were decided at ", attempt.basis.tolerance,
             ". The space is that of the exact arrangement which the mesh is close to. Give more digits, or "
             "set the tolerance to decide otherwise."));
  }
  for (std::string &message : attempt.report.warnings) warn(report.warnings, std::move(message));
  report.redundant_equations += attempt.report.redundant_equations;
  report.residual = std::max(report.residual, attempt.report.residual);
  report.reproduction_error = attempt.report.reproduction_error;
  report.condition = attempt.report.condition;
  report.margin.include(attempt.report.margin);
  warn_of_flat_vertices(space, attempt.basis.z, report.warnings);
  return std::move(attempt.basis);
}

}  // namespace ensmap

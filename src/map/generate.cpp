#include "map/generate.hpp"

#include "conditions/term_rows.hpp"
#include "core/error.hpp"
#include "core/random.hpp"
#include "core/stopwatch.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/boundary.hpp"
#include "map/diagnose/diagnosis.hpp"
#include "map/parameters/solution.hpp"

namespace ensmap {
namespace {

const char *method_name(ensmap_method method) {
  constexpr std::array names = {"auto", "lu", "normal-equations", "qr", "svd"};
  return names.at(method);
}

/// Rescales the columns of Z that are far from size 1, so that ranks do not depend on them.
void balance_columns(SparseMap &z) {
  std::vector<double> sizes(z.columns());
  for (Index row = 0; row < z.rows(); ++row) {
    z.for_each_entry(
        row, [&](Id column, double value) { sizes[column] = std::max(sizes[column], std::abs(value)); });
  }
  const auto is_balanced = [](double size) { return size >= 1e-2 && size <= 1e2; };
  if (std::ranges::all_of(sizes, is_balanced)) return;
  SparseMap scaling = SparseMap::identity(z.columns());
  for (const double size : sizes) scaling.weight.push_back(is_balanced(size) ? 1 : unit_scale(size));
  z = compose(std::move(z), std::move(scaling));
}

/// Adds Z y to the constant term of Z.
void shift(SparseMap &z, std::span<double> y) {
  const double noise = 1e-16 * largest(y);
  if (noise == 0) return;
  for (double &value : y) value = std::abs(value) <= noise ? 0 : value;
  SparseMap moved = SparseMap::identity(z.columns());
  set_offset(moved, y);
  z = compose(std::move(z), std::move(moved));
}

/// Merging takes quadratic time over a row that spans the mesh, such as a mean. Such rows go last, and each
/// just eliminates one parameter.
Outcome impose_any_length(const Space &space, const Equations &equations, LocalBasis &basis) {
  constexpr Index long_row = 512;
  std::array<std::vector<Id>, 2> lists;
  for (Id row = 0; row < equations.size(); ++row) {
    const std::span<const Id> columns = row_columns(equations.matrix, row);
    const bool spans =
        basis.merged && length(columns) > long_row &&
        space.element_of_row(std::ranges::min(columns)) != space.element_of_row(std::ranges::max(columns));
    lists[spans ? 1 : 0].push_back(row);
  }
  if (lists[1].empty()) return impose(space, equations, basis);
  Outcome total;
  for (const std::vector<Id> &rows : lists) {
    Equations part{select_rows(equations.matrix, rows), {}};
    for (const Id row : rows) part.constants.push_back(equations.constant(row));
    const Outcome outcome = impose(space, part, basis);
    const Margin &margin = outcome.margin;
    total.redundant += outcome.redundant;
    for (const Index k : outcome.conflicts) total.conflicts.push_back(rows[k]);
    if (margin.kept_at >= 0) total.margin.keep(margin.smallest_kept, rows[margin.kept_at]);
    if (margin.dropped_at >= 0) total.margin.drop(margin.largest_dropped, rows[margin.dropped_at]);
    basis.merged = false;
  }
  return total;
}

/// The augmented system loses more digits to a poor condition than QR does, which a small system can afford.
bool is_better_by_qr(const Restriction &system, const Plan &plan, const Solution &solution) {
  const Index count = system.equations.size();
  return (plan.minimum_norm || !plan.slack.empty()) && solution.growth.factor > 1e3 &&
         std::max(count, system.matrix().columns) <= 1000 && largest(plan.weights(count)) <= 1e3;
}

/// Applies the user's equations to the continuous basis.
class UserStage {
 public:
  UserStage(const Space &space, const Constraints &constraints, Map &map)
      : space_(space), constraints_(constraints), options_(constraints.solve), map_(map) {}

  void run() {
    const Index parameters = constraints_.parameters.count;
    if (parameters == 0 && options_.method != ENSMAP_METHOD_AUTO) {
      fail(ENSMAP_ERROR_METHOD, "the method \"", method_name(options_.method),
           "\" needs parameters. Give some, or use \"auto\", which chooses them.");
    }
    if (parameters + constraints_.constraints.count > 0) rows_ = term_rows(space_, constraints_);
    basis_ = continuous_basis(space_, map_.report);
    if (!constraints_.boundary.empty()) boundary_ = apply_boundary(space_, constraints_, basis_, map_.report);
    if (parameters > 0) {
      solve_for_parameters();
    } else if (rows_.size() > 0) {
      impose_constraints();
    }
    map_.z = std::move(basis_.z);
    if (rows_.size() + boundary_.equations.size() > 0) prove();
    for (const auto &[parameter, text] : constraints_.parameters.names) {
      map_.parameter_names.resize(parameter + 1);
      map_.parameter_names.back() = text;
    }
  }

 private:
  /// The rows of terms come first, then those of the boundary.
  [[nodiscard]] Namer namer() const {
    return [this](Index row) {
      return row < rows_.size() ? term_row_name(constraints_, row)
                                : condition_name(constraints_, boundary_.condition[row - rows_.size()]);
    };
  }

  [[nodiscard]] bool allows_conflict() const {
    return options_.inconsistent == ENSMAP_INCONSISTENT_LEAST_SQUARES;
  }

  /// The boundary conditions may take part, so the search goes back to the basis without them.
  [[nodiscard]] std::string conflict_message(Index suspect) const {
    Equations all = rows_;
    append(all, boundary_.equations);
    SparseMap z = continuous_basis_again(space_).z;
    balance_columns(z);
    return explain_conflict(space_, z, all, constraints_.parameters.count, namer(), suspect);
  }

  [[nodiscard]] static Reduction reduced(const Restriction &system) {
    const Equations trial = system.with_arbitrary_parameters();
    return reduce(trial.matrix, trial.constants, system.reduction_options());
  }

  Plan plan_of(const Restriction &system, const Reduction &reduction, bool minimum_norm) {
    Plan plan = Plan::from(system, reduction, minimum_norm);
    if (plan.swamping_row != no_id) {
      warn(map_.report.warnings,
           cat(namer()(plan.swamping_row),
               " and those that it depends on outweigh other equations so far that "
               "rounding may decide the least-squares solution. Bring the weights closer together."));
    }
    return plan;
  }

  /// Without parameters the basis stays local.
  void impose_constraints() {
    std::optional<LocalBasis> before;
    if (allows_conflict()) before = basis_;
    const Outcome outcome = impose_any_length(space_, rows_, basis_);
    map_.report.redundant_equations += outcome.redundant;
    note_margin(outcome.margin, namer(), map_.report);
    if (outcome.conflicts.empty()) return;
    if (!before) fail(ENSMAP_ERROR_INCONSISTENT, conflict_message(outcome.conflicts[0]));

    // The compromise changes the constant term alone.
    compromised_ = true;
    balance_columns(before->z);
    const Restriction system = restrict_to(before->z, rows_);
    const Solution solution =
        checked(solve_in_blocks(before->z, system, plan_of(system, reduced(system), false)));
    Array<double> offset(space_.rows());
    before->z.apply(solution.particular, offset, true);
    set_offset(basis_.z, offset);
  }

  void solve_for_parameters() {
    SparseMap &z = basis_.z;
    balance_columns(z);
    Solution solution = solve(restrict_to(z, rows_, constraints_.parameters.count));
    shift(z, solution.particular);
    if (solution.factor) {
      std::optional<SparseMap> sparse = options_.method == ENSMAP_METHOD_LU
                                            ? solution.factor->expanded()
                                            : solution.factor->expanded_if_sparse();
      if (!sparse) {
        map_.factor = std::move(solution.factor);
        return;
      }
      solution.s = std::move(*sparse);
    }
    z = compose(std::move(z), solution.s);
  }

  Solution solve(const Restriction &system) {
    const SparseMap &z = basis_.z;
    const bool in_blocks = options_.method == ENSMAP_METHOD_AUTO || options_.method == ENSMAP_METHOD_LU;
    if (in_blocks &&
        system.equations.size() == z.columns()) {  // A well-conditioned system needs no analysis.
      std::optional<Solution> solution = solve_in_blocks(z, system, Plan::regular(z.columns()));
      if (solution && solution->growth.factor < 1e-3 / settings().tolerance)
        return checked(std::move(solution));
    }
    const Plan plan = analyse(system);
    if (!in_blocks) return checked(solve_by_columns(z, system, plan, options_.method));
    std::optional<Solution> solution = solve_in_blocks(z, system, plan);
    if (solution && is_better_by_qr(system, plan, *solution)) {
      solution = solve_by_columns(z, system, plan, ENSMAP_METHOD_QR);
    }
    return checked(std::move(solution));
  }

  Plan analyse(const Restriction &system) {
    const Reduction reduction = reduced(system);
    refuse_if_unsolvable(reduction);
    compromised_ = !reduction.conflicts.empty();
    map_.report.redundant_equations += length(reduction.redundant);
    note_margin(reduction.margin, namer(), map_.report);
    return plan_of(system, reduction, options_.underdetermined == ENSMAP_UNDERDETERMINED_MINIMUM_NORM);
  }

  void refuse_if_unsolvable(const Reduction &reduction) const {
    const Index freedoms = basis_.z.columns();
    const bool deficient = reduction.rank() < freedoms;
    const bool conflicts = !reduction.conflicts.empty() && !allows_conflict();
    std::string cause = conflicts ? conflict_message(reduction.conflicts[0].row) : "";
    if (deficient && options_.underdetermined == ENSMAP_UNDERDETERMINED_ERROR) {
      cause += cat(conflicts ? " Also, " : "", explain_freedoms(space_, basis_.z, reduction));
    }
    const bool is_lu = options_.method == ENSMAP_METHOD_LU;
    if (is_lu ? deficient || rows_.size() != freedoms
              : deficient && options_.method == ENSMAP_METHOD_NORMAL_EQUATIONS) {
      const char *fault = !is_lu ? "rank deficient" : rows_.size() == freedoms ? "singular" : "not square";
      fail(ENSMAP_ERROR_METHOD, "the method \"", method_name(options_.method),
           "\" cannot solve this system, which is ", fault, ": ", rows_.size(), " equations of rank ",
           reduction.rank(), " for ", freedoms, " freedoms. Use ", deficient ? "" : "\"normal-equations\", ",
           "\"qr\", \"svd\" or \"auto\".", cause.empty() ? "" : " Also, ", cause);
    }
    if (!cause.empty()) fail(conflicts ? ENSMAP_ERROR_INCONSISTENT : ENSMAP_ERROR_UNDERDETERMINED, cause);
  }

  /// Elimination sees each equation apart. This catches a dependence that builds up along many of them.
  Solution checked(std::optional<Solution> solution) {
    if (!solution || !(solution->growth.factor < 1e15)) {
      fail(ENSMAP_ERROR_INCONSISTENT,
           "the equations are inconsistent: they depend on each other to within rounding",
           solution ? cat(", so that a change in ", namer()(solution->growth.row), " grows without bound")
                    : "",
           ". Spread them over the mesh: a spline, for one, needs conditions at both ends.");
    }
    const auto [growth, row] = solution->growth;
    map_.report.margin.keep(1 / std::max(1.0, growth), row);
    if (growth > 1e-3 / settings().tolerance) {
      warn(map_.report.warnings, cat("thin margin: the equations are nearly dependent, so that a change in ",
                                     namer()(row), " is magnified ", growth, " times."));
    }
    return std::move(*solution);
  }

  /// Tries the finished map on one vector, in which each parameter has the size of its coefficients.
  void prove() {
    const auto size_of = [](const Equations &equations, Index row) {
      const double size = largest(row_values(equations.matrix, row));
      return size > 0 ? size : 1;
    };
    const Index parameters = constraints_.parameters.count;
    Array<double> ensemble(map_.columns());
    for (Index k = 0; k < length(ensemble); ++k)
      ensemble[k] = pseudo_random_nonzero(k) * (k < parameters ? size_of(rows_, k) : 1);
    Array<double> u(map_.rows());
    map_.apply(ensemble, u);
    const double size = largest(u);
    if (!std::isfinite(size)) {
      fail(ENSMAP_ERROR_LIMIT, "the equations make the field too large for a double in element ",
           label(space_.element_of_row(place_of_largest(u))), ".");
    }
    Array<double> misses = misses_of(rows_, u);
    for (Index k = 0; k < rows_.size(); ++k)
      misses[k] = (misses[k] + (k < parameters ? ensemble[k] : 0)) / size_of(rows_, k);
    Index row = 0;
    for (const double miss : misses_of(boundary_.equations, u))
      misses.push_back(miss / size_of(boundary_.equations, row++));
    const double residual = largest(misses);
    map_.report.residual = std::max(map_.report.residual, residual);
    if (!compromised_ && residual > 10 * settings().tolerance * std::max(1.0, size)) {
      warn(map_.report.warnings, cat(namer()(place_of_largest(misses)), " is missed by ", residual, "."));
    }
  }

  const Space &space_;
  const Constraints &constraints_;
  const SolveOptions &options_;
  Map &map_;
  Equations rows_;
  BoundaryRows boundary_;
  LocalBasis basis_;
  bool compromised_ = false;  ///< Whether equations are meant to be missed.
};

}  // namespace

MapPointer generate_map(const SpacePointer &space, const Constraints &constraints) {
  const Stopwatch watch;
  Settings own = settings();
  if (constraints.solve.tolerance != 0) own.tolerance = constraints.solve.tolerance;
  const SettingsScope scope(own);
  auto map = std::make_shared<Map>();
  map->space = space;
  UserStage(*space, constraints, *map).run();
  map->report.seconds = watch.seconds();
  return map;
}

}  // namespace ensmap

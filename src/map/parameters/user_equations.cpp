#include "map/parameters/user_equations.hpp"

#include "core/error.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/diagnose/diagnosis.hpp"
#include "map/impose.hpp"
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
  constexpr double balanced_size = 100;  // Relative to 1, either way.
  const auto is_balanced = [](double size) { return size * balanced_size >= 1 && size <= balanced_size; };
  if (std::ranges::all_of(sizes, is_balanced)) return;
  SparseMap scaling = SparseMap::identity(z.columns());
  for (const double size : sizes) scaling.weight.push_back(is_balanced(size) ? 1 : unit_scale(size));
  z = compose(std::move(z), std::move(scaling));
}

/// Adds Z y to the constant term of Z.
void shift(SparseMap &z, std::span<const double> y) {
  if (largest(y) == 0) return;
  SparseMap moved = SparseMap::identity(z.columns());
  set_offset(moved, y);
  z = compose(std::move(z), std::move(moved));
}

/// The augmented system loses more digits to a poor condition than QR does, which a small system can afford.
bool is_better_by_qr(const Restriction &system, const Plan &plan, const Solution &solution) {
  constexpr double mild_condition = 1e3;  // It costs three digits, or six if it is squared.
  const Index count = system.equations.size();
  return (plan.minimum_norm || !plan.slack.empty()) && solution.growth.factor > mild_condition &&
         std::max(count, system.matrix().columns) <= 1000 && largest(plan.weights(count)) <= mild_condition;
}

bool allows_conflict(const UserEquations &user) {
  return user.options.inconsistent == ENSMAP_INCONSISTENT_LEAST_SQUARES;
}

/// The boundary conditions may take part, so the search goes back to the basis without them.
std::string conflict_message(const UserEquations &user, Index suspect) {
  Equations all = user.rows;
  append(all, user.boundary);
  SparseMap z = continuous_basis_again(user.space).z;
  balance_columns(z);
  return explain_conflict(user.space, z, all, user.parameters, suspect);
}

Reduction reduced(const Restriction &system) {
  return reduce(system.with_arbitrary_parameters(), system.reduction_options());
}

Plan plan_of(const Restriction &system, const Reduction &reduction, bool minimum_norm, Report &report) {
  Plan plan = Plan::from(system, reduction, minimum_norm);
  if (plan.swamping_row != no_id) {
    warn(report.warnings,
         cat(system.equations.names(plan.swamping_row),
             " and those that it depends on outweigh other equations so far that "
             "rounding may decide the least-squares solution. Bring the weights closer together."));
  }
  return plan;
}

void refuse_if_unsolvable(const UserEquations &user, const SparseMap &z, const Reduction &reduction) {
  const Index freedoms = z.columns();
  const bool deficient = reduction.rank() < freedoms;
  const bool conflicts = !reduction.ranks.conflicts.empty() && !allows_conflict(user);
  std::string cause = conflicts ? conflict_message(user, reduction.ranks.conflicts[0].row) : "";
  if (deficient && user.options.underdetermined == ENSMAP_UNDERDETERMINED_ERROR) {
    cause += cat(conflicts ? " Also, " : "", explain_freedoms(user.space, z, reduction));
  }
  const bool is_lu = user.options.method == ENSMAP_METHOD_LU;
  if (is_lu ? deficient || user.rows.size() != freedoms
            : deficient && user.options.method == ENSMAP_METHOD_NORMAL_EQUATIONS) {
    const char *fault = !is_lu ? "rank deficient" : user.rows.size() == freedoms ? "singular" : "not square";
    fail(ENSMAP_ERROR_METHOD, "the method \"", method_name(user.options.method),
         "\" cannot solve this system, which is ", fault, ": ", user.rows.size(), " equations of rank ",
         reduction.rank(), " for ", freedoms, " freedoms. Use ", deficient ? "" : "\"normal-equations\", ",
         "\"qr\", \"svd\" or \"auto\".", cause.empty() ? "" : " Also, ", cause);
  }
  if (!cause.empty()) fail(conflicts ? ENSMAP_ERROR_INCONSISTENT : ENSMAP_ERROR_UNDERDETERMINED, cause);
}

/// Elimination sees each equation apart. This catches a dependence that builds up along many of them.
Solution checked(const UserEquations &user, std::optional<Solution> solution, Report &report) {
  if (!solution || !(solution->growth.factor < 1 / table_rounding)) {
    fail(ENSMAP_ERROR_INCONSISTENT,
         "the equations are inconsistent: they depend on each other to within rounding",
         solution
             ? cat(", so that a change in ", user.rows.names(solution->growth.row), " grows without bound")
             : "",
         ". Spread them over the mesh: a spline, for one, needs conditions at both ends.");
  }
  const auto [growth, row] = solution->growth;
  report.margin.keep(1 / std::max(1.0, growth), row);
  report.condition = std::max(report.condition, growth);
  if (growth > most_growth()) {
    warn(report.warnings, cat("thin margin: the equations are nearly dependent, so that a change in ",
                              user.rows.names(row), " is magnified ", growth, " times."));
  }
  return std::move(*solution);
}

SolvedMap impose_constraints(const UserEquations &user, LocalBasis basis, Report &report) {
  SparseMap before = allows_conflict(user) ? basis.z : SparseMap();
  const RankJudge ranks = impose(user.space, user.rows, basis, report);
  report.redundant_equations += ranks.redundant;
  note_margin(ranks.margin, user.rows.names, report);
  if (ranks.conflicts.empty()) return {std::move(basis.z)};
  if (!allows_conflict(user)) fail(ENSMAP_ERROR_INCONSISTENT, conflict_message(user, ranks.conflicts[0].row));
  // The compromise changes the constant term alone.
  balance_columns(before);
  const Restriction system = restrict_to(before, user.rows);
  const Plan plan = plan_of(system, reduced(system), false, report);
  Array<double> offset(user.space.rows());
  before.apply(checked(user, solve_in_blocks(before, system, plan), report).particular, offset, true);
  set_offset(basis.z, offset);
  return {std::move(basis.z), {}, true};
}

/// Also says whether the equations conflict, so that the solution is a compromise.
std::pair<Solution, bool> solve_within(const UserEquations &user, const SparseMap &z, Report &report) {
  const Restriction system = restrict_to(z, user.rows, user.parameters);
  const ensmap_method method = user.options.method;
  const bool in_blocks = method == ENSMAP_METHOD_AUTO || method == ENSMAP_METHOD_LU;
  if (in_blocks && system.equations.size() == z.columns()) {  // A well-conditioned system needs no analysis.
    std::optional<Solution> solution = solve_in_blocks(z, system, Plan::regular(z.columns()));
    if (solution && solution->growth.factor < most_growth())
      return {checked(user, std::move(solution), report), false};
  }
  const Reduction reduction = reduced(system);
  refuse_if_unsolvable(user, z, reduction);
  report.redundant_equations += reduction.ranks.redundant;
  note_margin(reduction.ranks.margin, user.rows.names, report);
  const Plan plan =
      plan_of(system, reduction, user.options.underdetermined == ENSMAP_UNDERDETERMINED_MINIMUM_NORM, report);
  std::optional<Solution> solution =
      in_blocks ? solve_in_blocks(z, system, plan) : solve_by_columns(z, system, plan, method);
  if (in_blocks && solution && is_better_by_qr(system, plan, *solution))
    solution = solve_by_columns(z, system, plan, ENSMAP_METHOD_QR);
  return {checked(user, std::move(solution), report), !reduction.ranks.conflicts.empty()};
}

SolvedMap solve_for_parameters(const UserEquations &user, SparseMap z, Report &report) {
  balance_columns(z);
  auto [solution, compromised] = solve_within(user, z, report);
  shift(z, solution.particular);
  if (solution.factor) {
    std::optional<SparseMap> sparse = user.options.method == ENSMAP_METHOD_LU
                                          ? solution.factor->expanded()
                                          : solution.factor->expanded_if_sparse();
    if (!sparse) return {std::move(z), std::move(solution.factor), compromised};
    solution.s = std::move(*sparse);
  }
  return {compose(std::move(z), std::move(solution.s)), {}, compromised};
}

}  // namespace

void check_method(const Constraints &constraints) {
  if (constraints.parameters.count > 0 || constraints.solve.method == ENSMAP_METHOD_AUTO) return;
  fail(ENSMAP_ERROR_METHOD, "the method \"", method_name(constraints.solve.method),
       "\" needs parameters. Give some, or use \"auto\", which chooses them.");
}

SolvedMap solve_user_equations(const UserEquations &user, LocalBasis basis, Report &report) {
  if (user.parameters > 0) return solve_for_parameters(user, std::move(basis.z), report);
  if (user.rows.size() > 0) return impose_constraints(user, std::move(basis), report);
  return {std::move(basis.z)};
}

}  // namespace ensmap

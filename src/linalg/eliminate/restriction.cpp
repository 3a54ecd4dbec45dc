#include "linalg/eliminate/restriction.hpp"

#include "core/error.hpp"
#include "core/random.hpp"
#include "core/settings.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// Relative to a row's largest entry: its terms count as at least this, so that rounding noise in Z is never
/// magnified into an equation.
constexpr double least_terms = 1e-4;

}  // namespace

Equations Restriction::with_arbitrary_parameters() const {
  Equations trial = equations;
  const double size = constant_size > 0 ? constant_size : 1;
  for (Index row = 0; row < parameters; ++row) {
    trial.constants[row] = size * pseudo_random_nonzero(row);
    trial.derived[row] = Constant(trial.constants[row]);
  }
  return trial;
}

ReductionOptions Restriction::reduction_options() const {
  return {.tolerance = settings().tolerance, .keep_steps = true};
}

Restriction restrict_to(const SparseMap &z, const Equations &equations, Index parameters) {
  const SparseMatrix &rows = equations.matrix;
  Restriction result;
  result.parameters = parameters;
  SparseMatrix &a = result.equations.matrix;
  a.columns = z.columns();
  result.equations.names = equations.names;
  const bool has_constants = parameters > 0 || !equations.constants.empty() || !z.constants.empty();
  RowSum sum;
  for (Index row = 0; row < rows.rows(); ++row) {
    const double first_scale = unit_scale(largest(row_values(rows, row)));
    sum.constant = equations.traced_constant(row).times(-first_scale);
    for (Index k = rows.start[row]; k < rows.start[row + 1]; ++k)
      add_row(z, rows.index[k], first_scale * rows.value[k], sum, 1);
    // A row is measured by its terms, so that what cancels stays small.
    const std::vector<SummedEntry> &entries = sum.finish();
    double terms = entries.empty() ? 1 : least_terms;
    for (const SummedEntry &entry : entries) terms = std::max(terms, entry.terms);
    const double second_scale = unit_scale(terms);
    for (const SummedEntry &entry : entries) {
      if (std::abs(entry.value) > cancellation * terms && !entry.cancels(RankJudge().negligible()))
        a.push(entry.index, second_scale * entry.value);
    }
    a.end_row();
    const Constant constant = sum.take_constant().times(-second_scale);
    result.scale.push_back(first_scale * second_scale);
    if (!std::isfinite(constant.terms) || !std::isfinite(result.scale.back()))
      fail(ENSMAP_ERROR_LIMIT, "the numbers of an equation span more than the range of a double.");
    result.equations.constants.push_back(constant.value + 0.0);
    if (has_constants) result.equations.derived.push_back(constant);
    result.constant_size = std::max(result.constant_size, constant.terms);
  }
  return result;
}

}  // namespace ensmap

#include "linalg/eliminate/restriction.hpp"

#include "core/error.hpp"
#include "core/random.hpp"
#include "core/settings.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {

Equations Restriction::with_arbitrary_parameters() const {
  Equations trial = equations;
  const double size = constant_size > 0 ? constant_size : 1;
  for (Index row = 0; row < parameters; ++row) trial.constants[row] = size * pseudo_random_nonzero(row);
  return trial;
}

ReductionOptions Restriction::reduction_options() const {
  return {.tolerance = settings().tolerance, .keep_steps = true, .constant_floor = 1e-3 * constant_size};
}

Restriction restrict_to(const SparseMap &z, const Equations &equations, Index parameters) {
  const SparseMatrix &rows = equations.matrix;
  Restriction result;
  result.parameters = parameters;
  SparseMatrix &a = result.equations.matrix;
  a.columns = z.columns();
  Accumulator sum(z.columns());
  for (Index row = 0; row < rows.rows(); ++row) {
    double constant = equations.constant(row);
    double constant_size = std::abs(constant);
    const double first_scale = unit_scale(largest(row_values(rows, row)));
    for (Index k = rows.start[row]; k < rows.start[row + 1]; ++k) {
      const double factor = first_scale * rows.value[k];
      z.for_each_entry(rows.index[k], [&](Id column, double value) { sum.add(column, factor * value); });
      const double term = rows.value[k] * z.offset(rows.index[k]);
      constant -= term;
      constant_size = std::max(constant_size, std::abs(term));
    }
    // A row is measured by its terms, so that what cancels stays small; and with a floor, so that rounding
    // noise in Z is never magnified into an equation.
    std::vector<Accumulator::Sum> &entries = sum.finish();
    double terms = entries.empty() ? 1 : 1e-4;
    for (const Accumulator::Sum &entry : entries) terms = std::max(terms, entry.terms);
    const double second_scale = unit_scale(terms);
    for (const Accumulator::Sum &entry : entries) {
      if (std::abs(entry.value) > cancellation * terms) a.push(entry.index, second_scale * entry.value);
    }
    a.end_row();
    const double scale = first_scale * second_scale;
    if (!std::isfinite(scale * constant_size)) {
      fail(ENSMAP_ERROR_LIMIT, "the numbers of an equation span more than the range of a double.");
    }
    result.scale.push_back(scale);
    result.equations.constants.push_back(
        std::abs(constant) <= cancellation * constant_size ? 0 : scale * constant);
    result.constant_size = std::max(result.constant_size, scale * constant_size);
  }
  return result;
}

Array<double> offset_of(const SparseMap &z) {
  Array<double> offset(z.rows());
  for (Index row = 0; row < z.rows(); ++row) offset[row] = z.offset(row);
  return offset;
}

void set_offset(SparseMap &z, std::span<const double> offset) {
  z.constants.assign(z.combinations.rows(), 0);
  // Rows that were equal and get the same constant go on sharing one combination.
  struct Copy {
    Id source = 0;
    double constant = 0;
  };
  Array<Copy> copies(z.columns() + z.combinations.rows());
  for (Index row = 0; row < z.rows(); ++row) {
    if (offset[row] == 0) continue;
    const Id from = z.source[row];
    const double constant = offset[row] / z.row_weight(row);
    Copy &copy = copies[from >= 0 ? from : z.columns() + ~from];
    if (copy.constant != constant) {
      if (from >= 0) {
        z.combinations.push(from, 1);
      } else {
        push_row(z.combinations, z.combinations, ~from);
      }
      copy = {~static_cast<Id>(z.combinations.rows()), constant};
      z.combinations.end_row();
      z.constants.push_back(constant);
    }
    z.source[row] = copy.source;
  }
  if (largest(z.constants) == 0) z.constants = {};
}

}  // namespace ensmap

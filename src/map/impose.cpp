#include <numeric>

#include "linalg/eliminate/elimination.hpp"
#include "map/continuous_basis.hpp"
#include "map/merge/merging.hpp"

namespace ensmap {
namespace {

Equations scaled(Equations equations) {
  SparseMatrix &matrix = equations.matrix;
  for (Index row = 0; row < matrix.rows(); ++row) {
    const std::span values = std::span(matrix.value).subspan(matrix.start[row], matrix.row_length(row));
    double size = 0;
    for (const double value : values) size = std::max(size, std::abs(value));
    if (size == 0) continue;
    for (double &value : values) value /= size;
    if (!equations.constants.empty()) equations.constants[row] /= size;
  }
  return equations;
}

/// The same equations on the parameters of z.
Equations pulled_back(const Equations &equations, const SparseMap &z) {
  const SparseMatrix &matrix = equations.matrix;
  const bool has_constants = !equations.constants.empty() || !z.constants.empty();
  Equations result;
  result.matrix.columns = z.columns();
  Accumulator sum(z.columns());
  for (Index row = 0; row < matrix.rows(); ++row) {
    Accumulator::Sum constant{0, equations.constant(row), 0};
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      z.for_each_entry(matrix.index[k],
                       [&](Id column, double value) { sum.add(column, matrix.value[k] * value); });
      constant.value -= matrix.value[k] * z.offset(matrix.index[k]);
      constant.terms += std::abs(z.offset(matrix.index[k]));
    }
    for (const Accumulator::Sum &entry : sum.finish()) {
      if (!entry.cancels(50 * cancellation)) result.matrix.push(entry.index, entry.value);
    }
    result.matrix.end_row();
    if (has_constants) result.constants.push_back(constant.cancels(50 * cancellation) ? 0 : constant.value);
  }
  return result;
}

/// The columns of z that are not free, one in each row.
SparseMatrix other_columns(const SparseMap &z, std::span<const Id> free) {
  Array<Id> number(z.columns(), 0);
  for (const Id column : free) number[column] = no_id;
  SparseMatrix part;
  for (Id &each : number) each = each == no_id ? no_id : static_cast<Id>(part.columns++);
  part.start.reserve(z.rows() + 1);
  for (Index row = 0; row < z.rows(); ++row) {
    z.for_each_entry(row, [&](Id column, double value) {
      if (number[column] != no_id) part.push(number[column], value);
    });
    part.end_row();
  }
  return transposed(part);
}

Owners row_owners(const Space &space) {
  Owners owners{space.mesh().element_count(), Array<Index>(space.rows() + 1), Array<Id>(space.rows())};
  std::iota(owners.start.begin(), owners.start.end(), 0);
  for (Id element = 0; element < owners.element_count; ++element) {
    std::fill(owners.elements.begin() + space.row(element), owners.elements.begin() + space.row(element + 1),
              element);
  }
  return owners;
}

}  // namespace

Outcome impose(const Space &space, const Equations &equations, LocalBasis &basis, bool keep_removed) {
  const double tolerance = std::max(settings().tolerance, basis.tolerance);
  if (equations.size() == 0) return {0, {}, {}, {space.rows(), {0}, {}, {}}};
  if (basis.merged) {
    Merged result = merge(basis.z, row_owners(space), space.mesh(), scaled(equations),
                          {tolerance, 0, {equations.size()}, keep_removed});
    basis.z = std::move(result.map);
    return std::move(result.outcome);
  }
  Elimination result = eliminate(pulled_back(scaled(equations), basis.z), {tolerance, {}, {}});
  Outcome outcome{result.redundant, std::move(result.conflicts), result.margin, {}};
  if (keep_removed) outcome.removed = other_columns(basis.z, result.free);
  basis.z = compose(std::move(basis.z), std::move(result.map));
  return outcome;
}

}  // namespace ensmap

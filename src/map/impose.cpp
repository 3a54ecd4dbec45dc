#include "map/impose.hpp"

#include "linalg/eliminate/elimination.hpp"
#include "linalg/eliminate/restriction.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/merge/merging.hpp"

namespace ensmap {
namespace {

Equations scaled(Equations equations) {
  SparseMatrix &matrix = equations.matrix;
  for (Index row = 0; row < matrix.rows(); ++row) {
    const std::span values = row_values(matrix, row);
    const double size = largest(values);
    if (size == 0) continue;
    for (double &value : values) value /= size;
    if (!equations.constants.empty()) equations.constants[row] /= size;
  }
  return equations;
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
  const auto list = [&](const auto &put) {
    for (Id element = 0; element < space.mesh().element_count(); ++element) {
      for (Index row = space.row(element); row < space.row(element + 1); ++row) put(row, element);
    }
  };
  return {{space.rows(), list}, space.mesh().element_count()};
}

RankJudge by_merging(const Space &space, const Equations &equations, double tolerance, SparseMap &z,
                     SparseMatrix *removed) {
  Merged result = merge(z, row_owners(space), space.mesh(), scaled(equations),
                        {tolerance, 0, {equations.size()}, removed != nullptr});
  z = std::move(result.map);
  if (removed != nullptr) *removed = std::move(result.removed);
  return std::move(result.ranks);
}

RankJudge by_elimination(const Equations &equations, double tolerance, SparseMap &z, SparseMatrix *removed) {
  Elimination result = eliminate(restrict_to(z, equations).equations, {tolerance, {}});
  if (removed != nullptr) *removed = other_columns(z, result.free);
  z = compose(std::move(z), std::move(result.map));
  return std::move(result.ranks);
}

}  // namespace

RankJudge impose(const Space &space, const Equations &equations, LocalBasis &basis, SparseMatrix *removed) {
  const double tolerance = std::max(settings().tolerance, basis.tolerance);
  if (!basis.merged) return by_elimination(equations, tolerance, basis.z, removed);
  // Merging takes quadratic time over a row that spans the mesh, such as a mean. Such rows go last, and each
  // just eliminates one parameter.
  constexpr Index long_row = 512;
  std::vector<Id> spanning;
  for (Id row = 0; row < equations.size() && removed == nullptr; ++row) {
    const std::span<const Id> columns = row_columns(equations.matrix, row);
    if (length(columns) > long_row &&
        space.element_of_row(std::ranges::min(columns)) != space.element_of_row(std::ranges::max(columns)))
      spanning.push_back(row);
  }
  if (spanning.empty()) return by_merging(space, equations, tolerance, basis.z, removed);
  const std::vector<Id> local = complement(spanning, equations.size());
  RankJudge ranks{tolerance};
  if (!local.empty()) {
    ranks.include(by_merging(space, select_rows(equations, local), tolerance, basis.z, nullptr),
                  [&](Index row) { return local[row]; });
  }
  basis.merged = false;
  ranks.include(by_elimination(select_rows(equations, spanning), tolerance, basis.z, nullptr),
                [&](Index row) { return spanning[row]; });
  return ranks;
}

}  // namespace ensmap

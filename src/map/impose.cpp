#include "map/impose.hpp"

#include "linalg/eliminate/elimination.hpp"
#include "linalg/eliminate/restriction.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/merge/conditioning.hpp"
#include "map/merge/merging.hpp"
#include "map/proof/continuity_report.hpp"
#include "map/proof/known_fields.hpp"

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

/// The basis in Bernstein coefficients, so that its condition leaves out that of the elements' own functions.
SparseMap in_bernstein_form(const Space &space, const SparseMap &z, Array<Index> &start) {
  std::vector<SparseMatrix> tables;
  for (const BasisPointer &basis : space.data().bases)
    tables.push_back(without_zeros(transposed(basis->bernstein())));
  std::vector<const SparseMatrix *> blocks;
  for (const SparseMatrix &table : tables) blocks.push_back(&table);
  start = {0};
  for (const Id basis : space.data().basis_of) start.push_back(start.back() + tables[basis].rows());
  return in_other_bases(z, space.function_start(), start, space.components(), space.data().basis_of, blocks,
                        cancellation);
}

RankJudge by_merging(const Space &space, const Equations &given, double tolerance, LocalBasis &basis,
                     Report &report, SparseMatrix *removed) {
  const Equations equations = scaled(given);
  MergeOptions options{tolerance, 0, {equations.size()}, removed != nullptr};
  options.known = basis.known;
  options.first_drift = basis.drift;
  Merged result = merge(basis.z, row_owners(space), space.mesh(), equations, options);
  append_rows(basis.imposed, equations.matrix);
  const Index columns = result.map.columns();
  if (needs_second_opinion(result, space.rows() / 2, space.mesh().dimension())) {
    MergedSystem system = continuity_system(space, basis);
    append_rows(system.rows, product(basis.imposed, system.unknowns.expanded()));
    decide_again(std::move(system), result);
    result.ranks.redundant += result.map.columns() - columns;
  }
  restore_known_fields(result);
  if (result.is_doubtful)
    result.ranks.margin.smallest_kept = std::min(result.ranks.margin.smallest_kept, 10 * tolerance);
  require_known_fields(report, result.reproduction, tolerance, space.element_of_row(result.reproduction.row));
  // A few rows cannot spoil a basis unless one of them is weak, or leaves it a large coordinate.
  if (result.growth > Conditioner::suspect_growth ||
      result.ranks.margin.smallest_kept < 1 / Conditioner::suspect_growth || result.map.columns() > columns) {
    Array<Index> start;
    const Condition condition =
        estimate_condition(in_bernstein_form(space, result.map, start), result.worst_column);
    report_condition(report, condition.value,
                     std::ranges::upper_bound(start, condition.row / space.components()) - start.begin() - 1);
  }
  basis.z = std::move(result.map);
  basis.known = std::move(result.known);
  basis.drift = std::max(basis.drift, result.drift);
  if (removed != nullptr) *removed = std::move(result.removed);
  return std::move(result.ranks);
}

RankJudge by_elimination(const Space &space, const Equations &equations, double tolerance, LocalBasis &basis,
                         Report &report, SparseMatrix *removed) {
  SparseMap &z = basis.z;
  Elimination result = eliminate(restrict_to(z, equations).equations, {tolerance, {}});
  if (removed != nullptr) *removed = other_columns(z, result.free);
  const Condition condition = condition_of_definitions(result.map);
  const Index row =
      condition.value > most_condition ? std::ranges::find(z.source, condition.row) - z.source.begin() : 0;
  report_condition(report, condition.value, space.element_of_row(std::min(row, z.rows() - 1)));
  z = compose(std::move(z), std::move(result.map));
  basis.merged = false;
  return std::move(result.ranks);
}

}  // namespace

RankJudge impose(const Space &space, const Equations &equations, LocalBasis &basis, Report &report,
                 SparseMatrix *removed) {
  const double tolerance = std::max(settings().tolerance, basis.tolerance);
  if (!basis.merged) return by_elimination(space, equations, tolerance, basis, report, removed);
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
  if (spanning.empty()) return by_merging(space, equations, tolerance, basis, report, removed);
  const std::vector<Id> local = complement(spanning, equations.size());
  RankJudge ranks{tolerance};
  if (!local.empty()) {
    ranks.include(by_merging(space, select_rows(equations, local), tolerance, basis, report, nullptr),
                  [&](Index row) { return local[row]; });
  }
  ranks.include(by_elimination(space, select_rows(equations, spanning), tolerance, basis, report, nullptr),
                [&](Index row) { return spanning[row]; });
  return ranks;
}

}  // namespace ensmap

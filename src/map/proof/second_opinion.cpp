#include "map/proof/second_opinion.hpp"

#include "core/settings.hpp"
#include "linalg/dense/echelon.hpp"
#include "linalg/eliminate/reduction.hpp"
#include "linalg/factor/inverse_iteration.hpp"
#include "linalg/factor/least_squares.hpp"
#include "linalg/factor/sparse_qr.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// The most unknowns to factorise, by the dimension of the elements. Beyond these it takes minutes.
constexpr std::array<Index, 4> most_unknowns = {0, 4'000'000, 200'000, 12'000};

/// Adds rows which set one well chosen entry of each column to 0, so that no field of the basis is left.
/// Returns what all the rows give for one random field that satisfies the others.
std::vector<double> pin_columns(MergedSystem &system, const SparseMap &z) {
  std::vector<double> values(system.rows.rows());
  const Reduction pivots = reduce({transposed(z.expanded())}, {.tolerance = dense_rounding});
  RowSum sum;
  for (const Id row : pivots.columns) {
    double size = 0;
    system.unknowns.for_each_entry(
        row, [&](Id /*column*/, double value) { size = std::max(size, std::abs(value)); });
    add_row(system.unknowns, row, unit_scale(size), sum);
    sum.end_row(system.rows);
    double &value = values.emplace_back();
    z.for_each_entry(
        row, [&](Id column, double entry) { value += unit_scale(size) * entry * pseudo_random(column); });
  }
  return values;
}

double length_of_misses(const Equations &equations, std::span<const double> x) {
  Array<double> misses = misses_of(equations, x);
  return normalise(misses);
}

/// The least by which a field with these pinned values must miss the rows.
double least_miss(const SparseMatrix &rows, std::span<const double> values) {
  const std::vector<double> x = LeastSquares::by_qr(rows).solve(values);
  return length_of_misses({rows, {values.begin(), values.end()}}, x) / std::max(1.0, largest(x));
}

/// For each of some columns, a row with 1 there and 0 in the others, which makes |A x| least.
Matrix<Wide> null_vectors(const SparseMatrix &a, std::span<const Id> dependent) {
  const std::vector<Id> others = complement(dependent, a.columns);
  const LeastSquares solver = LeastSquares::by_qr(select_columns(a, others));
  const SparseMatrix by_columns = transposed(a);
  Matrix<Wide> vectors(length(dependent), a.columns);
  for (Index k = 0; k < length(dependent); ++k) {
    report_progress("deciding ranks again", static_cast<double>(k) / static_cast<double>(dependent.size()));
    std::vector<double> b(a.rows());
    add_row(by_columns, dependent[k], -1, b);
    const std::vector<double> x = solver.solve(b);
    const double size = std::max(1.0, largest(x));
    vectors(k, dependent[k]) = 1 / size;
    for (Index j = 0; j < length(others); ++j) vectors(k, others[j]) = x[j] / size;
  }
  return vectors;
}

/// The first choice of columns may make the vectors nearly parallel, so they are found again from their
/// peaks.
Matrix<Wide> well_spread_null_vectors(const SparseMatrix &a, std::span<const Id> dependent) {
  Matrix<Wide> vectors = null_vectors(a, dependent);
  const Echelon form = echelon(vectors, 0);
  if (form.smallest_pivot > 0.1 || form.pivots.size() < dependent.size()) return vectors;
  return null_vectors(a, std::vector<Id>(form.pivots.begin(), form.pivots.end()));
}

void append_columns(SparseMap &z, const SparseMap &unknowns, const Matrix<Wide> &vectors) {
  SparseMatrix by_columns = transposed(z.expanded());
  std::vector<double> field(z.rows());
  for (Index k = 0; k < vectors.rows(); ++k) {
    unknowns.apply(std::vector<double>(vectors.row(k).begin(), vectors.row(k).end()), field, false);
    const double peak = field[place_of_largest(field)];
    for (Index row = 0; row < z.rows(); ++row) {
      if (std::abs(field[row]) > dense_rounding * std::abs(peak)) by_columns.push(row, field[row] / peak);
    }
    by_columns.end_row();
  }
  const Array<double> offset = z.constants.empty() ? Array<double>() : offset_of(z);
  z = SparseMap::from_rows(transposed(by_columns), offset);
}

/// Finds the coordinates of the known fields afresh, by least squares.
void fit_known(Merged &merged, double slack) {
  const Array<Known> &values = merged.known_values;
  const LeastSquares solver = LeastSquares::by_qr(merged.map.expanded());
  merged.known.resize(merged.map.columns());
  std::vector<double> b(values.size());
  for (int f = 0; f < 4; ++f) {
    for (Index row = 0; row < length(b); ++row) b[row] = values[row][f];
    const std::vector<double> x = solver.solve(b);
    for (Index j = 0; j < length(x); ++j) merged.known[j][f] = x[j];
  }
  merged.reproduction = reproduction_of(merged.map, merged.known, values, slack);
}

}  // namespace

bool needs_second_opinion(const Merged &merged, Index unknowns, int dimension) noexcept {
  const RankJudge &ranks = merged.ranks;
  return unknowns <= most_unknowns[dimension] &&
         (merged.is_doubtful || merged.reproduction.is_lost(ranks.tolerance) ||
          ranks.margin.barely_kept(ranks.tolerance / 10) || ranks.margin.barely_dropped(ranks.tolerance));
}

void decide_again(MergedSystem system, Merged &merged) {
  const double tolerance = merged.ranks.tolerance;
  const double slack = std::max(merged.reproduction.slack, admit_known(system.rows, tolerance, system.known));
  const std::vector<double> pinned = pin_columns(system, merged.map);
  const ColumnRank rank = column_rank(system.rows, tolerance);
  Margin &margin = merged.ranks.margin;
  margin.smallest_kept = rank.margin.smallest_kept;
  if (margin.largest_dropped > merged.ranks.negligible()) {
    // If a field so near satisfies the rows to rounding, what was dropped was that rounding, magnified.
    const double least = least_miss(select_columns(system.rows, rank.independent), pinned);
    if (least <= RankJudge().negligible()) margin.largest_dropped = least;
  }
  merged.is_doubtful = false;
  merged.was_decided_again = true;
  merged.known.resize(merged.map.columns() + rank.dependent.size(), Known{});
  if (!rank.dependent.empty()) {
    const Matrix<Wide> vectors = well_spread_null_vectors(system.rows, rank.dependent);
    const Equations all{std::move(system.rows)};
    for (Index k = 0; k < vectors.rows(); ++k) {
      const std::vector<double> x(vectors.row(k).begin(), vectors.row(k).end());
      margin.drop(length_of_misses(all, x), margin.kept_at);
    }
    append_columns(merged.map, system.unknowns, vectors);
  }
  merged.known_values = apply_to_known(system.unknowns, system.known);
  if (merged.reproduction.error > merged.ranks.negligible()) fit_known(merged, slack);
}

}  // namespace ensmap

#include "solve/assembly/condense.hpp"

#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "core/settings.hpp"
#include "linalg/dense/largest.hpp"
#include "solve/assembly/bordered.hpp"
#include "solve/assembly/long_rows.hpp"

namespace ensmap::solver {

SparseMatrix condensed(const SparseMap &map, const SparseMatrix &k) {
  const SparseMatrix by_column = transposed(map.expanded());
  SparseMatrix result;
  result.columns = map.columns();
  std::vector<double> sum(map.columns());
  std::vector<Index> last_row(map.columns(), -1);
  for (Index row = 0; row < map.columns(); ++row) {
    if (row % 65536 == 0)
      report_progress("condensing", static_cast<double>(row) / static_cast<double>(map.columns()));
    for (Index a = by_column.start[row]; a < by_column.start[row + 1]; ++a) {
      const Id i = by_column.index[a];
      for (Index b = k.start[i]; b < k.start[i + 1]; ++b) {
        map.for_each_entry(k.index[b], [&](Id column, double weight) {
          if (std::exchange(last_row[column], row) != row) result.index.push_back(column);
          sum[column] += by_column.value[a] * k.value[b] * weight;
        });
      }
    }
    std::sort(result.index.begin() + result.start.back(), result.index.end());
    for (Index a = result.start.back(); a < result.entries(); ++a)
      result.value.push_back(std::exchange(sum[result.index[a]], 0));
    result.end_row();
  }
  return result;
}

std::vector<double> condensed_load(const SparseMap &map, const SparseMatrix &k, std::span<const double> f) {
  std::vector<double> rest(map.rows());
  std::ranges::copy(f, rest.begin());
  for (Index i = 0; i < k.rows(); ++i) {
    for (Index b = k.start[i]; b < k.start[i + 1]; ++b) rest[i] -= k.value[b] * map.offset(k.index[b]);
  }
  std::vector<double> load(map.columns());
  map.apply_transpose(rest, load);
  return load;
}

namespace {

Array<double> residual(const SparseMap &map, std::span<const double> ensemble, std::span<const double> u,
                       bool with_offset) {
  Array<double> result(map.rows());
  map.apply(ensemble, result, with_offset);
  for (Index row = 0; row < map.rows(); ++row) result[row] = u[row] - result[row];
  return result;
}

SparseMatrix identity_matrix(Index n) {
  SparseMatrix result{n, Array<Index>(n + 1), Array<Id>(n), Array<double>(n, 1)};
  std::iota(result.start.begin(), result.start.end(), 0);
  std::iota(result.index.begin(), result.index.end(), 0);
  return result;
}

/// Of a matrix with sorted rows. The diagonal is always stored.
SparseMatrix upper_triangle(const SparseMatrix &a) {
  SparseMatrix upper;
  upper.columns = a.columns;
  for (Index i = 0; i < a.rows(); ++i) {
    upper.push(i, 0);
    for (Index k = a.start[i]; k < a.start[i + 1]; ++k) {
      if (a.index[k] == i) upper.value.back() = a.value[k];
      if (a.index[k] > i) upper.push(a.index[k], a.value[k]);
    }
    upper.end_row();
  }
  return upper;
}

}  // namespace

double mismatch(const SparseMap &map, std::span<const double> ensemble, std::span<const double> u,
                bool with_offset) {
  const double worst = largest(residual(map, ensemble, u, with_offset));
  return worst == 0 ? 0 : worst / std::max(largest(u), worst);
}

std::vector<double> nearest_ensemble(const SparseMap &map, std::span<const double> u, bool with_offset) {
  constexpr double copied = 1e-14;  // Of the largest element parameter: the rounding of one row of the map.
  constexpr double dependent = 1e-15;  // Of its diagonal entry: a pivot that is all rounding.
  // In most maps every parameter has a row that copies it, and then nothing need be solved.
  std::vector<double> ensemble(map.columns());
  for (Index row = 0; row < map.rows(); ++row) {
    if (map.source[row] >= 0 && map.row_weight(row) != 0)
      ensemble[map.source[row]] = u[row] / map.row_weight(row);
  }
  if (ensemble.empty() || mismatch(map, ensemble, u, with_offset) <= copied) return ensemble;

  const std::optional<LongRows> split = split_long_rows(map);
  const SparseMap &sparse = split ? split->rest : map;
  const SparseMatrix gram = upper_triangle(condensed(sparse, identity_matrix(map.rows())));
  BorderedCholesky cholesky(gram, split ? split->sums : SparseMatrix(), dependent);
  if (const auto column = cholesky.factorise(gram)) {
    fail(ENSMAP_ERROR_UNDERDETERMINED, "ensemble parameter ", label(std::min(*column, map.columns() - 1)),
         " of the map depends on the others, so a field does not determine it.");
  }
  std::vector<double> step(sparse.columns());
  for (int pass = 0; pass < 3; ++pass) {  // The later passes win back what the normal equations lose.
    sparse.apply_transpose(residual(map, ensemble, u, with_offset), step);
    cholesky.solve(step);
    for (Index j = 0; j < map.columns(); ++j) ensemble[j] += step[j];
  }
  return ensemble;
}

}  // namespace ensmap::solver

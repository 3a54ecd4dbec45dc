#include "map/proof/condition.hpp"

#include <numeric>

#include "linalg/factor/inverse_iteration.hpp"
#include "linalg/factor/sparse_qr.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// A condition up to this is that of an ordinary basis, and is not looked into further.
constexpr double ordinary_condition = 300;
/// The first sample has this many columns, or this share of them if that is more.
constexpr Index least_sample = 256;
constexpr Index sample_share = 128;
/// The sample stops growing once it has this many entries.
constexpr Index most_sampled_entries = 2'000'000;

/// The first `count` columns by descending merit, ascending.
std::vector<Id> best_columns(std::span<const float> merit, Index count) {
  std::vector<Id> columns(merit.size());
  std::iota(columns.begin(), columns.end(), 0);
  std::nth_element(columns.begin(), columns.begin() + (count - 1), columns.end(),
                   [&](Id a, Id b) { return merit[a] > merit[b] || (merit[a] == merit[b] && a < b); });
  columns.resize(count);
  std::sort(columns.begin(), columns.end());
  return columns;
}

std::vector<Id> sample_of(const SparseMatrix &table, std::span<const float> widths, Index count) {
  if (count >= table.columns) return complement({}, table.columns);
  std::vector<bool> is_seed(table.columns);
  std::vector<float> overlap(table.columns);
  for (const Id seed : best_columns(widths, count / 4)) {
    is_seed[seed] = true;
    overlap[seed] = HUGE_VALF;
  }
  for (Index row = 0; row < table.rows(); ++row) {
    const std::span<const Id> columns = row_columns(table, row);
    if (std::none_of(columns.begin(), columns.end(), [&](Id j) { return is_seed[j]; })) continue;
    for (const Id j : columns) overlap[j] += 1 / widths[j];
  }
  return best_columns(overlap, count);
}

/// Those columns alone, without the rows that they leave empty, and the row of the map that each row is.
SparseMatrix part_of(const SparseMap &z, std::span<const Id> columns, std::vector<Id> &rows) {
  std::vector<Id> place(z.columns(), no_id);
  for (Id j = 0; j < length(columns); ++j) place[columns[j]] = j;
  SparseMatrix part;
  part.columns = length(columns);
  rows.clear();
  for (Id row = 0; row < z.rows(); ++row) {
    z.for_each_entry(row, [&](Id column, double value) {
      if (place[column] != no_id) part.push(place[column], value);
    });
    if (part.entries() == part.start.back()) continue;
    part.end_row();
    rows.push_back(row);
  }
  return part;
}

Condition condition_of(const SparseMatrix &part, std::span<const Id> rows) {
  SparseMatrix columns = transposed(part);
  for (Index j = 0; j < columns.rows(); ++j) normalise(row_values(columns, j));
  const auto times_gram = [&](std::span<double> x) {
    std::vector<double> u(part.rows());
    for (Index j = 0; j < length(x); ++j) add_row(columns, j, x[j], u);
    for (Index j = 0; j < length(x); ++j) x[j] = dot(columns, j, u);
    return true;
  };
  const double greatest = 1 / std::sqrt(inverse_iteration(part.columns, 4, times_gram).value);
  const ColumnRank rank = column_rank(part, table_rounding);
  const Index worst = rank.dependent.empty() ? std::max<Index>(rank.margin.kept_at, 0) : rank.dependent[0];
  const double least = rank.dependent.empty() ? rank.margin.smallest_kept : table_rounding;
  if (columns.row_length(worst) == 0) return {1 / table_rounding};
  return {std::max(1.0, greatest / least),
          rows[row_columns(columns, worst)[place_of_largest(row_values(columns, worst))]]};
}

}  // namespace

Condition estimate_condition(const SparseMap &z, Id suspect) {
  if (z.combinations.entries() == 0) return {};
  std::vector<float> widths(z.columns(), 1);
  for (const Id column : z.combinations.index) ++widths[column];
  widths[suspect] = HUGE_VALF;
  Condition worst;
  std::vector<Id> rows;
  for (Index count = std::max(least_sample, z.columns() / sample_share);; count *= 4) {
    const SparseMatrix part = part_of(z, sample_of(z.combinations, widths, count), rows);
    const Condition found = condition_of(part, rows);
    const bool grew = found.value > 2 * worst.value;
    if (found.value > worst.value) worst = found;
    if (count >= z.columns() || !grew || worst.value <= ordinary_condition ||
        4 * part.entries() > most_sampled_entries)
      return worst;
  }
}

Condition condition_of_definitions(const SparseMap &z) {
  const double size = largest(z.combinations.value);
  return size <= ordinary_condition ? Condition{std::max(1.0, size)} : estimate_condition(z);
}

}  // namespace ensmap

#include "solve/assembly/long_rows.hpp"

#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap::solver {
namespace {

/// A row of n entries puts a dense block of n² in the factor. Up to this length, and up to twice the root of
/// the number of columns, that is no more than a mesh's own separators do.
constexpr Index longest_short_row = 256;
/// Each sum costs one solve with the factor, and its share of a dense system of this size.
constexpr Index max_sums = 512;
/// Relative to its terms: what is left of an entry that two multiples of one long row have in common.
constexpr double common_entry = 1e-13;

/// The size that a quarter of the entries reach. The few entries of a row's short part do not move it.
double upper_quartile(std::span<const double> values) {
  constexpr Index samples = 255;
  std::vector<double> sizes;
  for (Index k = 0; k < samples; ++k) sizes.push_back(std::abs(values[k * length(values) / samples]));
  std::ranges::nth_element(sizes, sizes.begin() + 3 * samples / 4);
  return sizes[3 * samples / 4];
}

/// Gaussian elimination that stops as soon as a row is short. A row that stays long becomes the next sum.
class SumFinder {
 public:
  SumFinder(Index columns, Index limit) : limit_(limit), value_(columns), size_(columns) {
    sums_.columns = columns;
  }

  [[nodiscard]] SparseMatrix &sums() noexcept { return sums_; }

  /// Appends a row of `from` to `to`, as a short row over the columns and the sums.
  void shorten(const SparseMatrix &from, Index row, SparseMatrix &to) {
    for (Index k = from.start[row]; k < from.start[row + 1]; ++k)
      add(from.index[k], from.value[k], std::abs(from.value[k]));
    std::vector<std::pair<Index, double>> multiples;
    for (Index sum = 0; sum < sums_.rows(); ++sum) {
      const Id pivot = sums_.index[pivots_[sum]];
      if (!survives(pivot)) continue;
      const double factor = value_[pivot] / sums_.value[pivots_[sum]];
      multiples.emplace_back(sum, factor);
      for (Index k = sums_.start[sum]; k < sums_.start[sum + 1]; ++k)
        add(sums_.index[k], -factor * sums_.value[k], std::abs(factor) * term_sizes_[k]);
    }
    std::vector<Id> left;
    std::ranges::copy_if(touched_, std::back_inserter(left), [&](Id j) { return survives(j); });
    if (!std::ranges::is_sorted(left)) std::ranges::sort(left);
    if (length(left) > limit_) {
      multiples.emplace_back(sums_.rows(), 1);
      add_sum(left);
    } else {
      for (const Id j : left) to.push(j, value_[j]);
    }
    for (const auto &[sum, factor] : multiples) to.push(sums_.columns + sum, factor);
    to.end_row();
    for (const Id j : touched_) value_[j] = size_[j] = 0;
    touched_.clear();
  }

 private:
  void add(Id column, double value, double size) {
    if (size == 0) return;
    if (size_[column] == 0) touched_.push_back(column);
    value_[column] += value;
    size_[column] += size;
  }
  [[nodiscard]] bool survives(Id j) const noexcept { return std::abs(value_[j]) > common_entry * size_[j]; }

  /// The pivot is a large entry taken at random, because the very largest tend to be in a short part.
  void add_sum(std::span<const Id> columns) {
    const Index first = sums_.entries();
    for (const Id j : columns) {
      sums_.push(j, value_[j]);
      term_sizes_.push_back(size_[j]);
    }
    sums_.end_row();
    const double large = upper_quartile(row_values(sums_, sums_.rows() - 1));
    const auto merit = [&](Index k) { return std::abs(sums_.value[k]) >= large ? pseudo_random(k) : -2; };
    Index pivot = first;
    for (Index k = first; k < sums_.entries(); ++k) pivot = merit(k) > merit(pivot) ? k : pivot;
    pivots_.push_back(pivot);
  }

  Index limit_;
  SparseMatrix sums_;
  std::vector<double> term_sizes_;  ///< For each entry of the sums, the size of the terms that made it.
  std::vector<Index> pivots_;       ///< For each sum, one of its entries.
  std::vector<double> value_, size_;
  std::vector<Id> touched_;
};

/// Takes the largest rows first, so that the others are small multiples of them.
std::optional<LongRows> split_above(const SparseMap &map, Index limit, Index most_sums) {
  const SparseMatrix &table = map.combinations;
  std::vector<std::pair<double, Id>> order;
  for (Id row = 0; row < table.rows(); ++row) {
    if (table.row_length(row) > limit) order.emplace_back(-upper_quartile(row_values(table, row)), row);
  }
  std::ranges::sort(order);
  SumFinder finder(map.columns(), limit);
  SparseMatrix shortened;
  std::vector<Id> place(table.rows(), no_id);
  for (const auto &[size, row] : order) {
    place[row] = static_cast<Id>(shortened.rows());
    finder.shorten(table, row, shortened);
    if (finder.sums().rows() > most_sums) return std::nullopt;
  }
  LongRows split{{map.source, map.weight, {}, map.constants}, std::move(finder.sums())};
  split.rest.combinations.columns = map.columns() + split.sums.rows();
  for (Index row = 0; row < table.rows(); ++row) {
    const bool is_long = place[row] != no_id;
    push_row(split.rest.combinations, is_long ? shortened : table, is_long ? place[row] : row);
    split.rest.combinations.end_row();
  }
  return split;
}

}  // namespace

std::optional<LongRows> split_long_rows(const SparseMap &map) {
  Index longest = 0;
  for (Index row = 0; row < map.combinations.rows(); ++row)
    longest = std::max(longest, map.combinations.row_length(row));
  const auto root = static_cast<Index>(std::sqrt(static_cast<double>(map.columns())));
  // Where the long rows are too many, the very long ones may still be few.
  for (Index limit = std::max(longest_short_row, 2 * root); limit < longest; limit *= 4) {
    if (auto split = split_above(map, limit, std::min(max_sums, longest / 8))) return split;
  }
  return std::nullopt;
}

void set_sums(const SparseMatrix &sums, std::span<double> unknowns) noexcept {
  for (Index k = 0; k < sums.rows(); ++k) unknowns[sums.columns + k] = dot(sums, k, unknowns);
}

SplitMap::SplitMap(MapPointer map) : whole(std::move(map)), sparse(whole) {
  std::optional<LongRows> split = split_long_rows(whole->sparse());
  if (!split) return;
  const auto rest = std::make_shared<Map>();
  rest->space = whole->space;
  rest->z = std::move(split->rest);
  sparse = rest;
  sums = std::move(split->sums);
}

}  // namespace ensmap::solver

#include "linalg/eliminate/known_solutions.hpp"

#include "linalg/eliminate/rank.hpp"

namespace ensmap {
namespace {

/// Relative to a known solution: what one step of elimination may lose of it without a correction.
constexpr double harmless_loss = dense_rounding;
/// Relative to the loss that it prevents: the largest change of a row that is worth making.
constexpr double most_change = 100;
/// Relative to the slack: how far a sound basis may magnify it.
constexpr double most_magnification = 1e4;

void add_multiple(Known &sum, double factor, const Known &term) noexcept {
  for (int f = 0; f < 4; ++f) sum[f] += factor * term[f];
}

Known row_times(const SparseMatrix &a, Index row, std::span<const Known> x) noexcept {
  Known sum{};
  for (Index k = a.start[row]; k < a.start[row + 1]; ++k) add_multiple(sum, a.value[k], x[a.index[k]]);
  return sum;
}

Known row_times(const SparseMap &map, Index row, std::span<const Known> x) noexcept {
  Known sum{};
  map.for_each_entry(row, [&](Id column, double value) { add_multiple(sum, value, x[column]); });
  return sum;
}

}  // namespace

bool Reproduction::is_lost(double tolerance) const noexcept {
  return !(error <= 10 * std::max(tolerance, default_tolerance) + most_magnification * slack);
}

Array<Known> apply_to_known(const SparseMap &map, std::span<const Known> coordinates) {
  Array<Known> values(map.rows());
  for (Index row = 0; row < map.rows(); ++row) values[row] = row_times(map, row, coordinates);
  return values;
}

double admit_known(const SparseMatrix &rows, double tolerance, std::span<Known> values,
                   std::span<Known> coordinates) {
  Known misses{};
  for (Index row = 0; row < rows.rows(); ++row) {
    const Known sum = row_times(rows, row, values);
    for (int f = 0; f < 4; ++f) misses[f] = std::max(misses[f], std::abs(sum[f]));
  }
  double slack = 0;
  for (int f = 0; f < 4; ++f) {
    if (misses[f] <= tolerance) {
      slack = std::max(slack, misses[f]);
      continue;
    }
    for (Known &each : values) each[f] = 0;
    for (Known &each : coordinates) each[f] = 0;
  }
  return slack;
}

Reproduction reproduction_of(const SparseMap &basis, std::span<const Known> coordinates,
                             std::span<const Known> values, double slack) {
  Reproduction worst{.slack = slack};
  for (Index row = 0; row < basis.rows(); ++row) {
    const Known sum = row_times(basis, row, coordinates);
    for (int f = 0; f < 4; ++f) {
      const double miss = std::abs(sum[f] - values[row][f]);
      if (!(miss <= worst.error)) worst = {std::isfinite(miss) ? miss : 1, row, f, slack};
    }
  }
  return worst;
}

bool KnownProjection::project(double tolerance, double noise) {
  Known misses{};
  double pivot = 0;
  for (const Item &item : items_) {
    add_multiple(misses, item.entry, item.known);
    pivot = std::max(pivot, std::abs(item.entry));
  }
  double loss = 0;
  for (const double miss : misses) loss = std::max(loss, std::abs(miss) / pivot);
  if (!(loss > std::max(harmless_loss, noise))) return false;
  // Gram-Schmidt on the solutions, the longest first. They may be nearly dependent among so few unknowns.
  const auto products_with = [&](int f) {
    Known sum{};
    for (const Item &item : items_) add_multiple(sum, item.known[f], item.known);
    return sum;
  };
  bool changed = false;
  for (int step = 0; step < 4; ++step) {
    Known squares{};
    for (const Item &item : items_) {
      for (int f = 0; f < 4; ++f) squares[f] += item.known[f] * item.known[f];
    }
    const auto f = static_cast<int>(std::max_element(squares.begin(), squares.end()) - squares.begin());
    double miss = 0;
    for (const Item &item : items_) miss += item.entry * item.known[f];
    if (!(std::abs(miss) < std::min(tolerance, most_change * loss) * std::sqrt(squares[f]))) break;
    if (std::sqrt(squares[f]) < dense_rounding) break;
    const Known products = products_with(f);
    for (Item &item : items_) {
      const double share = item.known[f] / squares[f];
      item.entry -= miss * share;
      add_multiple(item.known, -share, products);
      item.known[f] = 0;
    }
    changed = true;
  }
  return changed;
}

}  // namespace ensmap

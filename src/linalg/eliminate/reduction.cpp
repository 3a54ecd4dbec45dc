#include "linalg/eliminate/reduction.hpp"

#include <bit>
#include <map>
#include <tuple>

#include "core/random.hpp"
#include "core/settings.hpp"
#include "linalg/eliminate/active_rows.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// Relative to the largest: pivots this close count as equal.
constexpr double equal_pivots = 1e-10;
/// Relative to the pivot: an entry that may be rounding is left out of a definition if it is larger than
/// this.
constexpr double harmless_entry = 1e-6;
/// Relative to its terms: a weight in a dependence that has cancelled.
constexpr double cancelled_weight = 1e-11;
/// Absolute, for rows that began at 1: a row this small is scaled up again.
constexpr double near_underflow = 1e-100;
/// Caps on estimates that are kept in single precision, far above any value that decides something.
constexpr float most_uses = 1e7F;
constexpr double most_sensitivity = 1e12;

/// Rows by key, first in first out. A row whose key changes is pushed again, and the caller skips stale ones.
class RowQueue {
 public:
  static constexpr int lengths = 160;
  static constexpr int tiers = 18;

  /// Every eightfold weakening puts a row behind all stronger ones, which is nearly complete pivoting and
  /// keeps rounding from passing for rank. Within a tier, shorter rows go first.
  static int key(Index size, double strength) noexcept {
    int tier = 0;
    for (; size > 0 && strength < 0.125 && tier + 1 < tiers; strength *= 8) ++tier;
    const int shift = std::max(0, static_cast<int>(std::bit_width(static_cast<std::uint64_t>(size))) - 3);
    return tier * lengths + static_cast<int>(4 * Index{shift} + (size >> shift));
  }

  void push(int key, Id row) { buckets_[key].rows.push_back(row); }

  bool pop(int &key, Id &row) noexcept {
    // An emptied bucket is kept until the next call, since a chain refills it at once.
    while (!buckets_.empty() && buckets_.begin()->second.is_spent()) buckets_.erase(buckets_.begin());
    if (buckets_.empty()) return false;
    auto &[lowest, bucket] = *buckets_.begin();
    key = lowest;
    row = bucket.rows[bucket.next++];
    return true;
  }

 private:
  struct Bucket {
    std::vector<Id> rows;
    Index next = 0;

    [[nodiscard]] bool is_spent() const noexcept { return next == length(rows); }
  };
  std::map<int, Bucket> buckets_;
};

class Reducer {
 public:
  Reducer(const Equations &equations, const ReductionOptions &options)
      : options_(options),
        drop_(std::min(cancellation, options.tolerance)),
        active_(equations.matrix),
        rows_(equations.size()),
        columns_(equations.matrix.columns) {
    const SparseMatrix &a = equations.matrix;
    result_.ranks.tolerance = options.tolerance;
    for (Id j = 0; j < a.columns; ++j)
      columns_[j] = {.sensitivity = static_cast<float>(pseudo_random_nonzero(j))};
    for (Index k = 0; k < a.entries() && options.small_pivots; ++k) {
      float &size = columns_[a.index[k]].largest;
      size = std::max(size, static_cast<float>(std::abs(a.value[k])));
    }
    for (Id row = 0; row < a.rows(); ++row) {
      rows_[row] = {.largest = largest(row_values(a, row)), .constant = equations.traced_constant(row)};
      enqueue(row);
    }
    const Index most = std::min(a.rows(), a.columns);
    result_.rows.reserve(most);
    result_.columns.reserve(most);
    result_.constants.reserve(most);
    result_.definitions.columns = a.columns;
    result_.definitions.start.reserve(most + 1);
    result_.definitions.index.reserve(a.entries());
    result_.definitions.value.reserve(a.entries());
  }

  /// The rows in `last` are taken after all the others, in that order.
  Reduction run(std::span<const Id> last = {}) {
    for (const Id row : last) rows_[row].key = unqueued;
    int key = 0;
    for (Id row = 0; queue_.pop(key, row);) {
      if (key != rows_[row].key) continue;
      measure(row);
      if (!enqueue(row) && !advance(row)) return {};
    }
    for (const Id row : last) {
      if (!advance(row)) return {};
    }
    result_.finished = true;
    return std::move(result_);
  }

 private:
  static constexpr int unqueued = -1;

  struct Row {
    double largest = 0;  ///< Of its entries; for a long row, perhaps only a bound.
    double scale = 1;    ///< The largest term that it has held.
    Constant constant = {};
    float noise = 1;  ///< How far the errors of other rows are magnified in it, over `scale`.
    int key = RowQueue::lengths * RowQueue::tiers;
  };

  struct Column {
    float uses = 1;  ///< About how many unknowns are defined through it, itself included.
    /// Its coefficient in a sum of all unknowns with random signs. Beyond the root of `uses`, this shows that
    /// the definitions magnify it.
    float sensitivity = 1;
    float largest = 0;
    Id slot = no_id;  ///< Its place in the pivot row.

    [[nodiscard]] double magnification() const noexcept {
      return std::max(1.0F, std::abs(sensitivity) / (4 * std::sqrt(uses)));
    }
  };

  /// One term of the pivot's definition.
  struct DefinitionTerm {
    Id column;
    Id seen;  ///< The last row found to have this column.
    double value;
    double size;  ///< Of the terms that made it.
  };

  [[nodiscard]] double size_of(const ActiveEntry &entry, const Row &row) const noexcept {
    return options_.noisy ? row.scale : std::abs(entry.value) * entry.error_growth;
  }

  void measure(Id row) {
    double size = 0;
    for (const ActiveEntry &entry : active_[row]) size = std::max(size, std::abs(entry.value));
    rows_[row].largest = size;
  }

  /// Returns whether the row moved in the queue.
  bool enqueue(Id row) {
    Row &state = rows_[row];
    const int key = RowQueue::key(length(active_[row]), state.largest / (state.scale * state.noise));
    if (key == state.key || state.key == unqueued) return false;
    queue_.push(state.key = key, row);
    return true;
  }

  /// Takes a row, and returns whether the budget allows more.
  bool advance(Id row) {
    rows_[row].key = unqueued;
    take(row);
    if (++done_ % 16384 == 0) {
      report_progress("eliminating", static_cast<double>(done_) / static_cast<double>(rows_.size()));
    }
    return active_.footprint() <= options_.budget;
  }

  /// Uses a row to eliminate an unknown, or finds that it depends on those used before.
  void take(Id row) {
    const Row &state = rows_[row];
    double clearest = 0;
    for (const ActiveEntry &entry : active_[row]) {
      clearest = std::max(clearest, std::abs(entry.value) / size_of(entry, state));
    }
    if (result_.ranks.is_zero(clearest)) {
      result_.ranks.drop(row, clearest, state.constant);
      return active_.clear(row);
    }
    result_.ranks.keep(row, clearest);
    eliminate(row, choose_pivot(row));
  }

  [[nodiscard]] bool may_be_rounding(const ActiveEntry &entry, const Row &row) const noexcept {
    return result_.ranks.is_zero(std::abs(entry.value) / size_of(entry, row));
  }

  /// Among the largest entries, the one whose elimination spreads least; of equals, the last unknown.
  ActiveEntry choose_pivot(Id row) {
    const std::span<ActiveEntry> entries = active_[row];
    const auto strength = [&](const ActiveEntry &entry) {
      return may_be_rounding(entry, rows_[row])
                 ? 0
                 : std::abs(entry.value) / columns_[entry.column].magnification();
    };
    double strongest = 0;
    for (const ActiveEntry &entry : entries) strongest = std::max(strongest, strength(entry));
    const bool spreads = entries.size() > 2;
    const auto is_safe = [&](const ActiveEntry &entry) {
      const Column &column = columns_[entry.column];
      if (strength(entry) >= strongest * (1 - equal_pivots)) return true;
      return options_.small_pivots && spreads && strength(entry) > 0 && column.magnification() == 1 &&
             (active_.count(entry.column) == 1 || std::abs(entry.value) >= 0.1 * column.largest);
    };
    const auto cost = [&](const ActiveEntry &entry) {
      const double uses = spreads ? columns_[entry.column].uses : 0;
      return std::tuple(uses + active_.count(entry.column), -static_cast<float>(strength(entry) / strongest),
                        -entry.column);
    };
    const ActiveEntry *best = nullptr;
    for (const ActiveEntry &entry : entries) {
      if (is_safe(entry) && (best == nullptr || cost(entry) < cost(*best))) best = &entry;
    }
    return best == nullptr ? entries.front() : *best;
  }

  void eliminate(Id row, ActiveEntry pivot) {
    const Column through = columns_[pivot.column];
    terms_.clear();
    for (const ActiveEntry &entry : active_[row]) {
      const double value = -entry.value / pivot.value;
      if (entry.column == pivot.column ||
          (may_be_rounding(entry, rows_[row]) && std::abs(value) > harmless_entry))
        continue;
      Column &column = columns_[entry.column];
      column.slot = static_cast<Id>(terms_.size());
      column.uses = std::min(column.uses + through.uses, most_uses);
      column.sensitivity = static_cast<float>(
          std::clamp(column.sensitivity + value * through.sensitivity, -most_sensitivity, most_sensitivity));
      terms_.push_back(
          {entry.column, no_id, value, std::abs(value) * std::max(entry.error_growth, pivot.error_growth)});
      result_.definitions.push(entry.column, value);
    }
    result_.definitions.end_row();
    result_.rows.push_back(row);
    result_.columns.push_back(pivot.column);
    result_.constants.push_back(rows_[row].constant.value / pivot.value);
    active_.clear(row);
    active_.drain(pivot.column, [&](Id target) { substitute(target, row, pivot); });
    for (const DefinitionTerm &term : terms_) columns_[term.column].slot = no_id;
  }

  /// Replaces the pivot's unknown in a row by its definition.
  void substitute(Id row, Id source, const ActiveEntry &pivot) {
    const std::span<ActiveEntry> entries = active_[row];
    const bool sweep = entries.size() <= 16 * terms_.size() + 64;
    if (sweep) active_.forget_places(row);
    const auto place = sweep
                           ? static_cast<Id>(std::ranges::find(entries, pivot.column, &ActiveEntry::column) -
                                             entries.begin())
                           : active_.find(row, pivot.column);
    if (place == no_id || place == length(entries)) return;
    const ActiveEntry replaced = entries[place];
    active_.remove(row, place);

    if (sweep) {
      sweep_terms(row, replaced);
    } else {
      for (const DefinitionTerm &term : terms_) add_term(row, active_.find(row, term.column), replaced, term);
    }
    carry_constant(row, source, replaced.value / pivot.value, pivot.value);
    if (!options_.noisy && rows_[row].largest < near_underflow) magnify(row);
    enqueue(row);
  }

  void sweep_terms(Id row, const ActiveEntry &replaced) {
    for (Id place = static_cast<Id>(active_[row].size()); place-- > 0;) {
      const Id slot = columns_[active_[row][place].column].slot;
      if (slot == no_id) continue;
      terms_[slot].seen = row;
      add_term(row, place, replaced, terms_[slot]);
    }
    for (const DefinitionTerm &term : terms_) {
      if (term.seen != row) add_term(row, no_id, replaced, term);
    }
    measure(row);
  }

  /// Adds a multiple of a term to the entry at a place, or with no_id as a new entry.
  void add_term(Id row, Id place, const ActiveEntry &replaced, const DefinitionTerm &term) {
    Row &state = rows_[row];
    ActiveEntry entry = place == no_id ? ActiveEntry{term.column, 1, 0} : active_[row][place];
    const double change = replaced.value * term.value;
    state.scale = std::max({state.scale, std::abs(change), std::abs(entry.value)});
    double size = state.scale;
    if (!options_.noisy) {
      size = std::min(size, std::max({size_of(entry, state), std::abs(change) * replaced.error_growth,
                                      std::abs(replaced.value) * term.size}));
    }
    entry.value += change;
    if (std::abs(entry.value) <= drop_ * size) {
      if (place != no_id) active_.remove(row, place);
      return;
    }
    if (!options_.noisy) entry.error_growth = static_cast<float>(size / std::abs(entry.value));
    state.largest = std::max(state.largest, std::abs(entry.value));
    if (place == no_id) {
      active_.add(row, entry);
    } else {
      active_[row][place] = entry;
    }
  }

  void carry_constant(Id row, Id source, double factor, double pivot) {
    Row &to = rows_[row];
    const Row &from = rows_[source];
    to.constant.add(-factor, from.constant, options_.noisy ? to.scale / std::abs(pivot) : 0);
    const double noise = std::abs(factor) * from.noise * from.scale / to.scale;
    to.noise = std::max(to.noise, static_cast<float>(std::min(noise, 32.0)));
    if (options_.keep_steps) result_.steps.push_back({row, source, factor});
  }

  /// Keeps a row that shrinks along a chain from underflowing.
  void magnify(Id row) {
    Row &state = rows_[row];
    if (state.largest == 0) return;
    const double factor = unit_scale(state.largest);
    for (ActiveEntry &entry : active_[row]) entry.value *= factor;
    state.largest *= factor;
    state.constant = state.constant.times(factor);
    state.scale = 1 / table_rounding;  // So that it stays behind the rows that have not shrunk.
    if (options_.keep_steps) result_.steps.push_back({row, row, 1 - factor});
  }

  ReductionOptions options_;
  double drop_;
  ActiveRows active_;
  Array<Row> rows_;
  Array<Column> columns_;
  RowQueue queue_;
  std::vector<DefinitionTerm> terms_;
  Index done_ = 0;
  Reduction result_;
};

/// The rows that the pattern alone shows to be independent of all others: each has an unknown that only the
/// rows after it share.
std::vector<Id> structurally_independent(const SparseMatrix &a) {
  struct Users {
    Id count = 0;
    Id mixed = 0;  ///< The exclusive or of the rows, which is the row itself once it is alone.
  };
  Array<Users> users(a.columns);
  for (Id row = 0; row < a.rows(); ++row) {
    for (const Id column : row_columns(a, row))
      users[column] = {users[column].count + 1, users[column].mixed ^ row};
  }
  std::vector<Id> alone;
  for (Id column = 0; column < a.columns; ++column) {
    if (users[column].count == 1) alone.push_back(column);
  }
  std::vector<Id> rows;
  for (Index next = 0; next < length(alone); ++next) {
    if (users[alone[next]].count != 1) continue;
    const Id row = rows.emplace_back(users[alone[next]].mixed);
    for (const Id column : row_columns(a, row)) {
      users[column].mixed ^= row;
      if (--users[column].count == 1) alone.push_back(column);
    }
  }
  std::ranges::reverse(rows);
  return rows;
}

}  // namespace

Reduction reduce(const Equations &equations, const ReductionOptions &options) {
  const SparseMatrix &a = equations.matrix;
  Reduction reduction = Reducer(equations, options).run();
  if (options.noisy || !reduction.finished || reduction.rank() == a.rows()) return reduction;
  // Exact rows can cancel below any tolerance and yet be independent, as a long run of fourth differences
  // does. Taking those that the pattern vouches for in its order leaves each an untouched entry.
  const std::vector<Id> independent = structurally_independent(a);
  std::vector<bool> used(a.rows());
  for (const Id row : reduction.rows) used[row] = true;
  if (std::ranges::all_of(independent, [&](Id row) { return used[row]; })) return reduction;
  return Reducer(equations, options).run(independent);
}

void Reduction::complete_dependency(std::span<double> weights) const {
  std::vector<double> terms(weights.size());
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    const double change = step->factor * weights[step->target];
    double &weight = weights[step->source];
    weight -= change;
    terms[step->source] = std::max(terms[step->source], std::abs(change));
    if (std::abs(weight) <= cancelled_weight * terms[step->source]) weight = 0;
  }
}

void Reduction::complete_null_vector(std::span<double> x) const {
  for (Index k = rank(); k-- > 0;) x[columns[k]] = dot(definitions, k, x);
}

}  // namespace ensmap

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

using Entry = ActiveRows::Entry;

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
  Reducer(const SparseMatrix &a, std::span<const double> constants, const ReductionOptions &options)
      : options_(options),
        drop_(std::min(cancellation, options.tolerance)),
        largest_constant_(largest(constants)),
        active_(a),
        rows_(a.rows()),
        columns_(a.columns) {
    for (Id j = 0; j < a.columns; ++j) columns_[j] = {.echo = static_cast<float>(pseudo_random_nonzero(j))};
    for (Index k = 0; k < a.entries() && options.small_pivots; ++k) {
      float &size = columns_[a.index[k]].largest;
      size = std::max(size, static_cast<float>(std::abs(a.value[k])));
    }
    for (Id row = 0; row < a.rows(); ++row) {
      const double constant = constants.empty() ? 0 : constants[row];
      rows_[row] = {
          .largest = largest(row_values(a, row)), .constant = constant, .terms = std::abs(constant)};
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
    double constant = 0;
    double terms = 0;  ///< The largest term of the constant.
    float noise = 1;   ///< How far the errors of other rows are magnified in it, over `scale`.
    int key = RowQueue::lengths * RowQueue::tiers;
  };

  struct Column {
    float uses = 1;  ///< About how many unknowns are defined through it, itself included.
    /// Its coefficient in a sum of all unknowns with random signs. Beyond the root of `uses`, this shows that
    /// the definitions magnify it.
    float echo = 1;
    float largest = 0;
    Id slot = no_id;  ///< Its place in the pivot row.

    [[nodiscard]] double magnification() const noexcept {
      return std::max(1.0F, std::abs(echo) / (4 * std::sqrt(uses)));
    }
  };

  /// One term of the pivot's definition.
  struct Term {
    Id column;
    Id seen;  ///< The last row found to have this column.
    double value;
    double size;  ///< Of the terms that made it.
  };

  [[nodiscard]] double size_of(const Entry &entry, const Row &row) const noexcept {
    return options_.noisy ? row.scale : std::abs(entry.value) * entry.doubt;
  }

  void measure(Id row) {
    double size = 0;
    for (const Entry &entry : active_[row]) size = std::max(size, std::abs(entry.value));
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
    for (const Entry &entry : active_[row]) {
      clearest = std::max(clearest, std::abs(entry.value) / size_of(entry, state));
    }
    if (!(clearest <= options_.tolerance)) {
      result_.margin.keep(clearest, row);
      eliminate(row, choose_pivot(row));
      return;
    }
    result_.margin.drop(clearest, row);
    active_.clear(row);
    if (std::abs(state.constant) <= options_.tolerance * std::max(state.terms, options_.constant_floor)) {
      result_.redundant.push_back(row);
    } else {
      result_.conflicts.push_back({row, state.constant});
    }
  }

  [[nodiscard]] bool is_doubtful(const Entry &entry, const Row &row) const noexcept {
    return std::abs(entry.value) <= options_.tolerance * size_of(entry, row);
  }

  /// Among the largest entries, the one whose elimination spreads least; of equals, the last unknown.
  Entry choose_pivot(Id row) {
    const std::span<Entry> entries = active_[row];
    const auto strength = [&](const Entry &entry) {
      return is_doubtful(entry, rows_[row]) ? 0
                                            : std::abs(entry.value) / columns_[entry.column].magnification();
    };
    double strongest = 0;
    for (const Entry &entry : entries) strongest = std::max(strongest, strength(entry));
    const bool spreads = entries.size() > 2;
    const auto is_safe = [&](const Entry &entry) {
      const Column &column = columns_[entry.column];
      if (strength(entry) >= strongest * (1 - 1e-10)) return true;
      return options_.small_pivots && spreads && strength(entry) > 0 && column.magnification() == 1 &&
             (active_.count(entry.column) == 1 || std::abs(entry.value) >= 0.1 * column.largest);
    };
    const auto cost = [&](const Entry &entry) {
      const double uses = spreads ? columns_[entry.column].uses : 0;
      return std::tuple(uses + active_.count(entry.column), -static_cast<float>(strength(entry) / strongest),
                        -entry.column);
    };
    const Entry *best = nullptr;
    for (const Entry &entry : entries) {
      if (is_safe(entry) && (best == nullptr || cost(entry) < cost(*best))) best = &entry;
    }
    return best == nullptr ? entries.front() : *best;
  }

  void eliminate(Id row, Entry pivot) {
    const Column through = columns_[pivot.column];
    terms_.clear();
    for (const Entry &entry : active_[row]) {
      const double value = -entry.value / pivot.value;
      if (entry.column == pivot.column || (is_doubtful(entry, rows_[row]) && std::abs(value) > 1e-6))
        continue;
      Column &column = columns_[entry.column];
      column.slot = static_cast<Id>(terms_.size());
      column.uses = std::min(column.uses + through.uses, 1e7F);
      column.echo = static_cast<float>(std::clamp(column.echo + value * through.echo, -1e12, 1e12));
      terms_.push_back({entry.column, no_id, value, std::abs(value) * std::max(entry.doubt, pivot.doubt)});
      result_.definitions.push(entry.column, value);
    }
    result_.definitions.end_row();
    result_.rows.push_back(row);
    result_.columns.push_back(pivot.column);
    result_.constants.push_back(rows_[row].constant / pivot.value);
    active_.clear(row);
    active_.drain(pivot.column, [&](Id target) { substitute(target, row, pivot); });
    for (const Term &term : terms_) columns_[term.column].slot = no_id;
  }

  /// Replaces the pivot's unknown in a row by its definition.
  void substitute(Id row, Id source, const Entry &pivot) {
    const std::span<Entry> entries = active_[row];
    const bool sweep = entries.size() <= 16 * terms_.size() + 64;
    if (sweep) active_.forget_places(row);
    const auto place =
        sweep ? static_cast<Id>(std::ranges::find(entries, pivot.column, &Entry::column) - entries.begin())
              : active_.find(row, pivot.column);
    if (place == no_id || place == length(entries)) return;
    const Entry replaced = entries[place];
    active_.remove(row, place);

    if (sweep) {
      sweep_terms(row, replaced);
    } else {
      for (const Term &term : terms_) add_term(row, active_.find(row, term.column), replaced, term);
    }
    carry_constant(row, source, replaced.value / pivot.value);
    if (!options_.noisy && rows_[row].largest < 1e-100) magnify(row);
    enqueue(row);
  }

  void sweep_terms(Id row, const Entry &replaced) {
    for (Id place = static_cast<Id>(active_[row].size()); place-- > 0;) {
      const Id slot = columns_[active_[row][place].column].slot;
      if (slot == no_id) continue;
      terms_[slot].seen = row;
      add_term(row, place, replaced, terms_[slot]);
    }
    for (const Term &term : terms_) {
      if (term.seen != row) add_term(row, no_id, replaced, term);
    }
    measure(row);
  }

  /// Adds a multiple of a term to the entry at a place, or with no_id as a new entry.
  void add_term(Id row, Id place, const Entry &replaced, const Term &term) {
    Row &state = rows_[row];
    Entry entry = place == no_id ? Entry{term.column, 1, 0} : active_[row][place];
    const double change = replaced.value * term.value;
    state.scale = std::max({state.scale, std::abs(change), std::abs(entry.value)});
    double size = state.scale;
    if (!options_.noisy) {
      size = std::min(size, std::max({size_of(entry, state), std::abs(change) * replaced.doubt,
                                      std::abs(replaced.value) * term.size}));
    }
    entry.value += change;
    if (std::abs(entry.value) <= drop_ * size) {
      if (place != no_id) active_.remove(row, place);
      return;
    }
    if (!options_.noisy) entry.doubt = static_cast<float>(size / std::abs(entry.value));
    state.largest = std::max(state.largest, std::abs(entry.value));
    if (place == no_id) {
      active_.add(row, entry);
    } else {
      active_[row][place] = entry;
    }
  }

  void carry_constant(Id row, Id source, double factor) {
    Row &to = rows_[row];
    const Row &from = rows_[source];
    const double change = factor * from.constant;
    largest_constant_ = std::max(largest_constant_, std::abs(change));
    // The caps keep these bounds from running away in a long elimination.
    to.terms = std::max(
        {to.terms, std::abs(to.constant), std::min(std::abs(factor) * from.terms, largest_constant_)});
    to.constant -= change;
    if (std::abs(to.constant) <= drop_ * std::abs(change)) to.constant = 0;
    const double noise = std::abs(factor) * from.noise * from.scale / to.scale;
    to.noise = std::max(to.noise, static_cast<float>(std::min(noise, 32.0)));
    if (options_.keep_steps) result_.steps.push_back({row, source, factor});
  }

  /// Keeps a row that shrinks along a chain from underflowing.
  void magnify(Id row) {
    Row &state = rows_[row];
    if (state.largest == 0) return;
    const double factor = unit_scale(state.largest);
    for (Entry &entry : active_[row]) entry.value *= factor;
    state.largest *= factor;
    state.constant *= factor;
    state.terms *= factor;
    state.scale = 1e15;
    if (options_.keep_steps) result_.steps.push_back({row, row, 1 - factor});
  }

  ReductionOptions options_;
  double drop_;
  double largest_constant_;
  ActiveRows active_;
  Array<Row> rows_;
  Array<Column> columns_;
  RowQueue queue_;
  std::vector<Term> terms_;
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

Reduction reduce(const SparseMatrix &a, std::span<const double> constants, const ReductionOptions &options) {
  Reduction reduction = Reducer(a, constants, options).run();
  if (options.noisy || !reduction.finished || reduction.rank() == a.rows()) return reduction;
  // Exact rows can cancel below any tolerance and yet be independent, as a long run of fourth differences
  // does. Taking those that the pattern vouches for in its order leaves each an untouched entry.
  const std::vector<Id> independent = structurally_independent(a);
  std::vector<bool> used(a.rows());
  for (const Id row : reduction.rows) used[row] = true;
  if (std::ranges::all_of(independent, [&](Id row) { return used[row]; })) return reduction;
  return Reducer(a, constants, options).run(independent);
}

void Reduction::complete_dependency(std::span<double> weights) const {
  std::vector<double> terms(weights.size());
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    const double change = step->factor * weights[step->target];
    double &weight = weights[step->source];
    weight -= change;
    terms[step->source] = std::max(terms[step->source], std::abs(change));
    if (std::abs(weight) <= 1e-11 * terms[step->source]) weight = 0;
  }
}

void Reduction::complete_null_vector(std::span<double> x) const {
  for (Index k = rank(); k-- > 0;) x[columns[k]] = dot(definitions, k, x);
}

}  // namespace ensmap

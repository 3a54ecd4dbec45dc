#include "map/diagnose/conflict.hpp"

#include <numeric>
#include <unordered_set>

#include "core/text.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

constexpr Index most_seeds = 32;
constexpr Index neighbourhood = 4096;  ///< How far to look once a conflict is known.
constexpr Index exhaustive_rows = 24;  ///< How many of the nearest rows are tried in every combination.
constexpr Index exhaustive_work = 2'000'000;  ///< About the most entries to visit in doing so.

class ConflictSearch {
 public:
  ConflictSearch(const Equations &equations, const ReductionOptions &options)
      : equations_(equations),
        options_(options),
        users_(transposed(equations.matrix)),
        place_(equations.matrix.columns, no_id),
        uses_(equations.matrix.columns, 0) {}

  Conflict run(std::span<const Contradiction> suspects) {
    // Every conflict holds one of the suspects, since the other rows agree.
    suspects = suspects.first(std::min(length(suspects), most_seeds));
    for (const Contradiction &suspect : suspects) grow_from(suspect.row);
    if (best_.rows.empty()) {  // At the edge of the tolerance, only the original order shows it.
      std::vector<Id> all(equations_.size());
      std::iota(all.begin(), all.end(), 0);
      try_rows(all);
    }
    for (Index size = 2; size < std::min(length(best_.rows), exhaustive_rows); ++size) {
      for (const Contradiction &suspect : suspects) {
        if (work_left_ <= 0) break;
        choose(suspect.row);
        try_subsets(nearest(suspect.row, exhaustive_rows), 1, size);
        unchoose();
      }
    }
    if (best_.rows.empty()) return {{suspects[0].row}, {1}, suspects[0].excess};
    return std::move(best_);
  }

 private:
  /// Up to `count` rows, breadth first from one through the unknowns that they share.
  std::vector<Id> nearest(Id seed, Index count) const {
    std::vector<Id> rows = {seed};
    std::vector<bool> has_row(equations_.size());
    std::vector<bool> has_column(users_.rows());
    has_row[seed] = true;
    for (Index next = 0; next < length(rows); ++next) {
      for (const Id column : row_columns(equations_.matrix, rows[next])) {
        if (has_column[column]) continue;
        has_column[column] = true;
        for (const Id row : row_columns(users_, column)) {
          if (length(rows) == count) return rows;
          if (!has_row[row]) rows.push_back(row);
          has_row[row] = true;
        }
      }
    }
    return rows;
  }

  void grow_from(Id seed) {
    for (Index count = 4; best_.rows.empty() || count <= neighbourhood; count *= 4) {
      const std::vector<Id> rows = nearest(seed, count);
      if (try_rows(rows) || length(rows) < count) return;
    }
  }

  void count_uses(Id row, Id change) {
    for (const Id column : row_columns(equations_.matrix, row)) {
      lonely_ -= uses_[column] == 1 ? 1 : 0;
      uses_[column] += change;
      lonely_ += uses_[column] == 1 ? 1 : 0;
    }
    work_left_ -= 1 + equations_.matrix.row_length(row);
  }
  void choose(Id row) { count_uses(chosen_.emplace_back(row), 1); }
  void unchoose() {
    count_uses(chosen_.back(), -1);
    chosen_.pop_back();
  }

  void try_subsets(std::span<const Id> rows, Index first, Index size) {
    if (length(chosen_) == size) {
      if (lonely_ > 0) return;  // An unknown that only one row has cannot cancel.
      for (const Id row : chosen_) work_left_ -= 30 * (1 + equations_.matrix.row_length(row));
      try_rows(chosen_);
      return;
    }
    for (Index k = first; k + size - length(chosen_) <= length(rows); ++k) {
      if (work_left_ <= 0 || size >= length(best_.rows)) return;
      choose(rows[k]);
      try_subsets(rows, k + 1, size);
      unchoose();
    }
  }

  /// Some rows alone, on the unknowns that they use, which keep their order.
  Equations subsystem(std::span<const Id> rows) {
    Equations part = select_rows(equations_, rows);
    std::vector<Id> used(part.matrix.index.begin(), part.matrix.index.end());
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (Id k = 0; k < length(used); ++k) place_[used[k]] = k;
    for (Id &column : part.matrix.index) column = place_[column];
    part.matrix.columns = length(used);
    return part;
  }

  /// Keeps the least conflict that eliminating these rows shows, and returns whether there was one.
  bool try_rows(std::span<const Id> rows) {
    const Equations part = subsystem(rows);
    const Reduction reduction = reduce(part, options_);
    for (Index k = 0; k < std::min(length(reduction.ranks.conflicts), most_seeds); ++k) {
      std::vector<double> weights(rows.size());
      weights[reduction.ranks.conflicts[k].row] = 1;
      reduction.complete_dependency(weights);
      std::vector<std::pair<Id, double>> members;
      for (Index i = 0; i < length(rows); ++i) {
        if (weights[i] != 0) members.emplace_back(rows[i], weights[i]);
      }
      if (!best_.rows.empty() && members.size() >= best_.rows.size()) continue;
      std::ranges::sort(members);
      best_ = {{}, {}, reduction.ranks.conflicts[k].excess};
      for (const auto &[row, weight] : members) {
        best_.rows.push_back(row);
        best_.weights.push_back(weight);
      }
    }
    return !reduction.ranks.conflicts.empty();
  }

  const Equations &equations_;
  ReductionOptions options_;
  SparseMatrix users_;
  std::vector<Id> place_;
  std::vector<Id> chosen_;
  std::vector<Id> uses_;  ///< How many of the chosen rows have each unknown.
  Index lonely_ = 0;      ///< The unknowns with one use.
  Index work_left_ = exhaustive_work;
  Conflict best_;
};

}  // namespace

Conflict smallest_conflict(const Equations &equations, std::span<const Contradiction> suspects,
                           ReductionOptions options) {
  options.keep_steps = true;
  options.budget = ReductionOptions{}.budget;
  return ConflictSearch(equations, options).run(suspects);
}

std::string listed(Index count, const Namer &item) {
  constexpr Index most = 12;
  std::string text;
  for (Index k = 0; k < std::min(count, most); ++k) {
    text += cat(k == 0 ? "" : k + 1 == count ? " and " : ", ", item(k));
  }
  return count > most ? cat(text, " and ", count - most, " more") : text;
}

std::string describe(const Conflict &conflict, std::span<const double> scales, const Names &name) {
  std::vector<std::string> names;
  std::unordered_set<std::string> seen;
  for (const Id row : conflict.rows) {
    if (std::string text = name(row); seen.insert(text).second) names.push_back(std::move(text));
  }
  // The last of the rows that weigh in: a slight one would miss by a misleadingly large amount.
  Index last = length(conflict.rows) - 1;
  for (const double most = largest(conflict.weights); std::abs(conflict.weights[last]) < 0.1 * most;) --last;
  const double miss = std::abs(conflict.excess / conflict.weights[last] / scales[conflict.rows[last]]);
  if (names.size() == 1) return cat(names[0], " cannot hold: it misses its constant by ", miss);
  return cat(listed(length(names), [&](Index k) { return names[k]; }), " conflict: given the rest, ",
             name(conflict.rows[last]), " misses its constant by ", miss);
}

void warn_if_thin(const Margin &margin, const Names &name, Warnings &warnings) {
  const double tolerance = settings().tolerance;
  if (margin.kept_at >= 0 && margin.barely_kept(tolerance)) {
    warn(warnings,
         cat("thin margin: ", name(margin.kept_at), " is within ", margin.smallest_kept,
             " of depending on the other equations, and was kept. The tolerance is ", tolerance, "."));
  }
  if (margin.dropped_at >= 0 && margin.barely_dropped(tolerance)) {
    warn(warnings,
         cat("thin margin: ", name(margin.dropped_at), " is ", margin.largest_dropped,
             " from depending on the other equations, and was taken to. The tolerance is ", tolerance, "."));
  }
}

}  // namespace ensmap

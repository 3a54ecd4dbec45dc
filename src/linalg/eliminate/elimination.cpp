#include "linalg/eliminate/elimination.hpp"

#include <tuple>

#include "core/settings.hpp"

namespace ensmap {
namespace {

/// Relative to the largest entry of its row: the least pivot, and an entry that is only rounding.
constexpr double safe_pivot = 1e-2;
constexpr double rounding_in_row = cancellation / 2;

/// Each eliminated unknown is defined by others, which may be eliminated later. A definition is brought up to
/// date only when it is used, which for rows of two terms is a weighted union-find with path compression.
class Eliminator {
 public:
  Eliminator(const Equations &equations, const EliminationOptions &options)
      : equations_(equations),
        options_(options),
        result_{{}, {}, {options.tolerance}},
        drop_(std::max(result_.ranks.negligible(), options.noise)),
        definition_of_(equations.matrix.columns, no_id) {
    definitions_.reserve(std::min(equations.size(), equations.matrix.columns));
    index_.reserve(2 * equations.matrix.entries());
    value_.reserve(2 * equations.matrix.entries());
  }

  Elimination run() {
    std::vector<Index> deferred;
    for (Index row = 0; row < equations_.size(); ++row) {
      if (row % 65536 == 0)
        report_progress("substituting", static_cast<double>(row) / static_cast<double>(equations_.size()));
      const Id target = equations_.defines.empty() ? any_unknown : equations_.defines[row];
      if (target == no_id || !try_to_define(row, target)) deferred.push_back(row);
    }
    for (const Index row : deferred) take(row, no_id);
    collect();
    return std::move(result_);
  }

 private:
  struct Definition {
    Index start;
    Id count;
    Constant constant;
  };

  [[nodiscard]] bool is_free(Id unknown) const noexcept { return definition_of_[unknown] == no_id; }

  /// Adds weight times an unknown, in free unknowns. Its definition must be up to date.
  void add(Id unknown, double weight) {
    if (is_free(unknown)) return sum_.add(unknown, weight);
    const Definition &definition = definitions_[definition_of_[unknown]];
    for (Index k = definition.start; k < definition.start + definition.count; ++k)
      sum_.add(index_[k], weight * value_[k]);
    sum_.constant.add(weight, definition.constant, 1);
  }

  [[nodiscard]] bool is_stale(Id unknown) const noexcept {
    if (is_free(unknown)) return false;
    const Definition &definition = definitions_[definition_of_[unknown]];
    for (Index k = definition.start; k < definition.start + definition.count; ++k) {
      if (!is_free(index_[k])) return true;
    }
    return false;
  }

  /// Rewrites a definition in free unknowns. Chains can be a million long, so there is no recursion.
  void refresh(Id unknown) {
    if (!is_stale(unknown)) return;
    stack_.push_back(unknown);
    while (!stack_.empty()) {
      const Id top = stack_.back();
      const std::size_t height = stack_.size();
      Definition &definition = definitions_[definition_of_[top]];
      const Index end = definition.start + definition.count;
      for (Index k = definition.start; k < end; ++k) {
        if (is_stale(index_[k])) stack_.push_back(index_[k]);
      }
      if (stack_.size() > height) continue;
      stack_.pop_back();
      sum_.constant = definition.constant;
      for (Index k = definition.start; k < end; ++k) add(index_[k], value_[k]);
      std::vector<SummedEntry> &sums = sum_.finish();
      std::erase_if(sums, [&](const SummedEntry &sum) { return sum.cancels(drop_); });
      store(definition, sums, 1, sum_.take_constant());
    }
  }

  void store(Definition &definition, std::span<const SummedEntry> sums, double divisor,
             const Constant &constant) {
    if (length(sums) > definition.count) {
      definition.start = length(index_);
      index_.resize(index_.size() + sums.size());
      value_.resize(index_.size());
    }
    definition.count = static_cast<Id>(sums.size());
    definition.constant = constant.times(1 / divisor);
    definition.constant.value = constant.value / divisor;
    for (Index k = 0; k < definition.count; ++k) {
      index_[definition.start + k] = sums[k].index;
      value_[definition.start + k] = sums[k].value / divisor;
    }
  }

  /// How far a row is from zero, on the scale at which the tolerance applies.
  [[nodiscard]] static double size_of(std::span<const SummedEntry> sums) noexcept {
    double size = 0;
    double terms = 1;
    for (const SummedEntry &sum : sums) {
      size = std::max(size, std::abs(sum.value));
      terms = std::max(terms, sum.terms);
    }
    return size / terms;
  }

  [[nodiscard]] const SummedEntry *choose_pivot(std::span<const SummedEntry> sums, Id target,
                                                double safe) const noexcept {
    double largest = 0;
    for (const SummedEntry &sum : sums) largest = std::max(largest, std::abs(sum.value));
    if (target != no_id) {
      const auto found = std::ranges::find(sums, target, &SummedEntry::index);
      return found != sums.end() && std::abs(found->value) >= safe * largest ? &*found : nullptr;
    }
    const auto merit = [&](const SummedEntry &sum) {
      return std::tuple(options_.priority.empty() ? 0 : options_.priority[sum.index],
                        static_cast<float>(std::abs(sum.value) / largest), sum.index);
    };
    const SummedEntry *best = nullptr;
    for (const SummedEntry &sum : sums) {
      if (std::abs(sum.value) >= safe * largest && (best == nullptr || merit(sum) > merit(*best)))
        best = &sum;
    }
    return best;
  }

  bool try_to_define(Index row, Id target) {
    if (target == any_unknown) return take(row, no_id);
    if (is_free(target)) return take(row, target, safe_definition);
    // An unknown that is a mere multiple of another stands for that one.
    refresh(target);
    const Definition &definition = definitions_[definition_of_[target]];
    return definition.count == 1 && take(row, index_[definition.start], 0.5);
  }

  /// Returns whether that changed the row.
  bool keep_known(std::span<SummedEntry> sums) {
    if (options_.known.empty()) return false;
    projection_.clear();
    for (const SummedEntry &sum : sums) projection_.add(sum.value, options_.known[sum.index]);
    if (!projection_.project(options_.tolerance, options_.noise)) return false;
    for (Index k = 0; k < length(sums); ++k) sums[k].value = projection_[k];
    return true;
  }

  /// Takes a row in. With a target, declines if the row cannot safely define that unknown.
  bool take(Index row, Id target, double safe = safe_pivot) {
    const SparseMatrix &matrix = equations_.matrix;
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) refresh(matrix.index[k]);
    sum_.constant = equations_.traced_constant(row).times(-1);
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) add(matrix.index[k], matrix.value[k]);
    std::vector<SummedEntry> &sums = sum_.finish();
    const Constant constant = sum_.take_constant();
    const double size = size_of(sums);
    if (result_.ranks.is_zero(size)) {
      result_.ranks.drop(row, size, constant);
      return true;
    }
    std::erase_if(sums, [&](const SummedEntry &sum) {
      return sum.cancels(drop_) || std::abs(sum.value) < rounding_in_row * size;
    });
    if (keep_known(sums) && result_.ranks.is_zero(size_of(sums))) {
      result_.ranks.drop(row, size_of(sums), constant);
      return true;
    }
    const SummedEntry *place = choose_pivot(sums, target, safe);
    if (place == nullptr) return false;
    result_.ranks.keep(row, size);
    const SummedEntry pivot = *place;
    sums.erase(sums.begin() + (place - sums.data()));
    definition_of_[pivot.index] = static_cast<Id>(definitions_.size());
    store(definitions_.emplace_back(Definition{0, 0, {}}), sums, -pivot.value, constant);
    return true;
  }

  void collect() {
    const Index n = equations_.matrix.columns;
    SparseMap &map = result_.map;
    map.source.resize(n);
    result_.free.reserve(n - length(definitions_));
    std::vector<Id> defined;
    Index entry_count = 0;
    for (Id unknown = 0; unknown < n; ++unknown) {
      map.source[unknown] = static_cast<Id>(result_.free.size());
      if (is_free(unknown)) {
        result_.free.push_back(unknown);
        continue;
      }
      refresh(unknown);
      defined.push_back(unknown);
      entry_count += definitions_[definition_of_[unknown]].count;
    }
    map.combinations.columns = length(result_.free);
    map.combinations.start.reserve(definitions_.size() + 1);
    map.combinations.index.reserve(entry_count);
    map.combinations.value.reserve(entry_count);
    set_rows(map, length(defined), 0, [&](Index k, RowSum &sum) {
      const Definition &definition = definitions_[definition_of_[defined[k]]];
      for (Index i = definition.start; i < definition.start + definition.count; ++i)
        sum.add(map.source[index_[i]], value_[i]);
      sum.constant = definition.constant;
      return defined[k];
    });
  }

  const Equations &equations_;
  const EliminationOptions &options_;
  Elimination result_;
  double drop_;
  Array<Id> definition_of_;
  Array<Definition> definitions_;
  Array<Id> index_;
  Array<double> value_;
  KnownProjection projection_;
  RowSum sum_;
  std::vector<Id> stack_;
};

}  // namespace

Elimination eliminate(const Equations &equations, const EliminationOptions &options) {
  if (options.known.empty()) return Eliminator(equations, options).run();
  const double slack = admit_known(equations.matrix, options.tolerance, options.known);
  Elimination result = Eliminator(equations, options).run();
  Array<Known> coordinates;
  for (const Id unknown : result.free) coordinates.push_back(options.known[unknown]);
  result.reproduction = reproduction_of(result.map, coordinates, options.known, slack);
  return result;
}

}  // namespace ensmap

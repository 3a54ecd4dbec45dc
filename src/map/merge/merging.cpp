// The order in which rows are merged, which is the same for any number of threads.
#include "map/merge/merging.hpp"

#include <atomic>
#include <deque>
#include <map>
#include <numeric>

#include "core/parallel/loops.hpp"
#include "map/merge/row_merger.hpp"
#include "map/merge/shrinking.hpp"

namespace ensmap {
namespace {

/// Regions are ranges of element numbers, so they are compact only where the numbering is.
Id region_count(const SparseMap &start, const Owners &owners, const Equations &equations,
                const MergeOptions &options) {
  if (!start.constants.empty() || !equations.constants.empty() || options.keep_removed) return 1;
  return static_cast<Id>(std::clamp<Index>(owners.element_count / 2048, 1, 8));
}

class Merger {
 public:
  Merger(const SparseMap &start, const Owners &owners, const Equations &equations,
         const MergeOptions &options)
      : regions_(region_count(start, owners, equations, options)),
        state_(start, owners, equations, options, std::min(regions_, settings().threads)) {
    for (int worker = 0; worker < std::min(regions_, settings().threads); ++worker)
      workers_.emplace_back(state_, worker);
    log_.ranks.tolerance = options.tolerance;
    log_.removed.columns = start.rows();
  }

  Merged run(const Mesh &mesh) {
    Index first = 0;
    for (const Index end : state_.options.stage_ends) take_stage(std::exchange(first, end), end);
    ColumnBasis &basis = state_.basis;
    shrink(basis, mesh, std::min(100 * state_.noise, state_.options.tolerance / 4));
    Merged result;
    for (Id j = 0, column = 0; j < basis.size(); ++j) {
      if (basis.entries(j).empty()) continue;
      if (basis.growth(j) > result.growth) {
        result.growth = basis.growth(j);
        result.worst_column = column;
      }
      ++column;
    }
    for (const MergeState::Node &node : state_.nodes)
      result.drift = std::max<double>(result.drift, std::abs(node.drift));
    result.is_doubtful = log_.is_doubtful;
    result.known = basis.known_in_map();
    Array<double> offset;
    for (const Constant &constant : state_.offset)
      offset.push_back(std::abs(constant.value) <= cancellation * constant.terms ? 0 : constant.value);
    result.map = basis.to_map(offset);
    result.ranks = std::move(log_.ranks);
    result.removed = std::move(log_.removed);
    return result;
  }

 private:
  /// Takes the rows whose columns cover the fewest elements first. Covers grow as columns merge, so a row's
  /// place in the queue is a lower bound, which is checked when its turn comes.
  void take_stage(Index first, Index end) {
    // A first pass at a level that no row meets would be wasted, so it takes that of a sample's lowest tenth.
    std::vector<Index> sample;
    for (Index row = first; row < end && end - first > 4096; row += (end - first) / 256) {
      if (const Index cover = workers_[0].cover_of(static_cast<Id>(row)); cover > 0) sample.push_back(cover);
    }
    std::sort(sample.begin(), sample.end());
    std::vector<Id> &all = queue_[sample.empty() ? 0 : sample[sample.size() / 10]];
    all.resize(end - first);
    std::iota(all.begin(), all.end(), static_cast<Id>(first));
    while (!queue_.empty()) {
      auto level = queue_.extract(queue_.begin());
      take_level(level.key(), std::move(level.mapped()));
    }
  }

  /// Rows on the seams between regions get a second chance in regions shifted by half, and the rest go alone.
  void take_level(Index level, std::vector<Id> rows) {
    if (!std::ranges::is_sorted(rows)) std::stable_sort(rows.begin(), rows.end());
    const auto width = static_cast<Id>(state_.basis.owners().element_count / regions_ + 1);
    for (const Id shift : {0, width / 2}) {
      if (regions_ > 1 && length(rows) >= 256) rows = take_in_regions(level, rows, width, shift);
    }
    visit(workers_[0], rows, level, nullptr, log_);
    enqueue(log_);
  }

  /// Returns the rows that no region could take.
  std::vector<Id> take_in_regions(Index level, std::span<const Id> rows, Id width, Id shift) {
    const SparseMatrix &matrix = state_.equations.matrix;
    std::vector<std::vector<Id>> shares(regions_ + 1);
    for (const Id row : rows) {
      const Id home =
          matrix.row_length(row) > 0 ? state_.nodes[matrix.index[matrix.start[row]]].first_owner : 0;
      shares[(std::max(home, 0) + shift) / width].push_back(row);
    }
    std::vector<MergeLog> logs(shares.size());
    std::atomic<Id> next = 0;
    report();
    parallel_for(length(workers_), 1, [&](Index worker, Index /*end*/) {
      for (Id k = next++; k < length(shares); k = next++) {
        const Region region{std::max(0, k * width - shift), (k + 1) * width - shift};
        MergeLog log;
        log.ranks.tolerance = state_.options.tolerance;
        visit(workers_[worker], shares[k], level, &region, log);
        logs[k] = std::move(log);
      }
    });
    std::vector<Id> strays;
    for (MergeLog &log : logs) {
      strays.insert(strays.end(), log.strays.begin(), log.strays.end());
      log_.ranks.include(log.ranks);
      log_.retired += log.retired;
      log_.is_doubtful = log_.is_doubtful || log.is_doubtful;
      enqueue(log);
      std::sort(log.suspects.begin(), log.suspects.end());
      log.suspects.erase(std::unique(log.suspects.begin(), log.suspects.end()), log.suspects.end());
      workers_[0].keep_conditioned(log.suspects);
    }
    return strays;
  }

  void visit(RowMerger &worker, std::span<const Id> rows, Index level, const Region *region,
             MergeLog &log) const {
    constexpr Index batch = 16384;
    for (Index k = 0; k < length(rows); k += batch) {
      report();
      worker.visit(rows.subspan(k, std::min(batch, length(rows) - k)), level, region, log);
    }
  }

  void enqueue(MergeLog &log) {
    for (const auto &[row, level] : log.waiting) queue_[level].push_back(row);
    log.waiting.clear();
  }

  void report() const {
    report_progress("merging",
                    static_cast<double>(log_.retired) / static_cast<double>(state_.equations.size()));
  }

  Id regions_;
  MergeState state_;
  std::deque<RowMerger> workers_;
  std::map<Index, std::vector<Id>> queue_;  ///< Rows by level.
  MergeLog log_;
};

}  // namespace

Merged merge(const SparseMap &start, const Owners &owners, const Mesh &mesh, const Equations &equations,
             const MergeOptions &options) {
  if (options.known.empty()) return Merger(start, owners, equations, options).run(mesh);
  Array<Known> values = apply_to_known(start, options.known);
  const double slack = admit_known(equations.matrix, options.tolerance, values, options.known);
  Merged result = Merger(start, owners, equations, options).run(mesh);
  result.reproduction =
      reproduction_of(result.map, result.known, values, std::max(slack, options.noise / 100));
  result.known_values = std::move(values);
  return result;
}

}  // namespace ensmap

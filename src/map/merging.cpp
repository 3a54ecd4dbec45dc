#include "map/merging.hpp"

#include <cstdlib>

#include "map/conditioning.hpp"
#include "map/shrinking.hpp"

namespace ensmap {
namespace {

/// The most by which a column's weight in a row may exceed that of the column it is paired with.
double knob(const char *n, double d) { return std::getenv(n) ? std::atof(std::getenv(n)) : d; }
const double drop = knob("DROP", 1e-3), ignore = knob("IGN", 1e-3), largest_ratio = knob("RATIO", 4),
             weak = knob("WEAK", 1e-2), adapt = knob("ADAPT", 1e300), power = knob("POWER", 1),
             mode = knob("MODE", 0);

class Merger {
 public:
  Merger(const SparseMap &start, const Owners &owners, const Equations &equations,
         const MergeOptions &options)
      : equations_(equations),
        options_(options),
        basis_(start, owners, drop * options.tolerance),
        nodes_(start.rows()),
        uses_(8 * start.rows()),
        place_(start.columns(), no_id),
        bit_of_(owners.element_count, no_id) {
    for (const Id node : equations.matrix.index) ++nodes_[node].pending;
    for (Index node = 0; node < start.rows(); ++node) {
      if (nodes_[node].pending == 0) continue;
      start.for_each_entry(node, [&](Id column, double value) {
        uses_.push(nodes_[node].uses, {column, value});
      });
    }
    if (!start.constants.empty() || !equations.constants.empty()) {
      offset_.resize(start.rows());
      for (Index node = 0; node < start.rows(); ++node) offset_[node] = start.offset(node);
      for (const double constant : offset_) constant_scale_ = std::max(constant_scale_, std::abs(constant));
      for (const double constant : equations.constants)
        constant_scale_ = std::max(constant_scale_, std::abs(constant));
    }
    result_.outcome.removed.columns = start.rows();
  }

  Merged run(const Mesh &mesh) {
    Index first = 0;
    for (const Index end : options_.stage_ends) take_stage(std::exchange(first, end), end);
    if (!std::getenv("NOSHRINK")) shrink(basis_, mesh, options_.tolerance);
    for (Id j = 0; j < basis_.size(); ++j) {
      const double growth = basis_.growth(j);
      if (basis_.entries(j).empty() || growth <= result_.condition) continue;
      result_.condition = growth;
      result_.worst_element = basis_.support(j)[0];
    }
    for (double &constant : offset_) constant = std::abs(constant) <= 1e-14 * constant_scale_ ? 0 : constant;
    result_.map = basis_.to_map(offset_);
    std::ranges::sort(result_.outcome.conflicts);
    return std::move(result_);
  }

 private:
  struct Node {
    ListPool<Entry>::List uses;  ///< The columns that are not zero here, with their values.
    Id pending = 0;              ///< Rows still to come. With none, the uses are no longer kept.
  };
  /// A column that the row in hand involves.
  struct Candidate {
    Id column;
    double product;   ///< Of the row and the column.
    double size = 0;  ///< Its absolute value, for the scaled column.
    int parent = -1;
    int joint = 0;  ///< Elements in the supports of the two together.
  };

  /// Takes the rows whose columns cover the fewest elements first. Covers grow as columns merge, so a row's
  /// place in the queue is a lower bound, which is checked when its turn comes.
  void take_stage(Index first, Index end) {
    queue_.clear();
    for (Index row = first; row < end; ++row) visit(row, 0);
    for (std::size_t level = 1; level < queue_.size(); ++level) {
      std::vector<Id> rows = std::move(queue_[level]);
      if (!std::ranges::is_sorted(rows)) std::ranges::stable_sort(rows);
      for (const Id row : rows) visit(row, level);
    }
  }

  void visit(Index row, std::size_t level) {
    const double size = find_candidates(row);
    if (size <= options_.tolerance) {
      result_.outcome.margin.drop(size, row);
      if (std::abs(shortfall(row)) <= options_.tolerance * constant_scale_) {
        ++result_.outcome.redundant;
      } else {
        result_.outcome.conflicts.push_back(row);
      }
      return retire(row);
    }
    const std::size_t cover = find_cover();
    // A small product is known to few digits. It waits, since stronger rows often make it redundant.
    const auto due = static_cast<std::size_t>(
        size >= weak ? cover : static_cast<double>(cover) * (1 + power * std::log10(weak / size)));
    if (due > level) {
      const std::size_t later = due <= 64 ? due : due + due / 16;
      if (later >= queue_.size()) queue_.resize(later + 1);
      queue_[later].push_back(static_cast<Id>(row));
      return;
    }
    result_.outcome.margin.keep(size, row);
    const double missing = shortfall(row);
    retire(row);
    grow_tree();
    combine(missing);
    keep_conditioned();
  }

  /// Lists the columns that a row involves, and returns its largest product with a scaled column.
  double find_candidates(Index row) {
    const SparseMatrix &matrix = equations_.matrix;
    candidates_.clear();
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      for (const auto &[column, value] : uses_[nodes_[matrix.index[k]].uses]) {
        if (place_[column] == no_id) {
          place_[column] = static_cast<Id>(candidates_.size());
          candidates_.push_back({column, 0});
        }
        candidates_[place_[column]].product += matrix.value[k] * value;
      }
    }
    double largest = 0;
    for (Candidate &candidate : candidates_) {
      place_[candidate.column] = no_id;
      candidate.size = std::abs(candidate.product) / basis_.scale(candidate.column);
      largest = std::max(largest, candidate.size);
    }
    std::erase_if(candidates_,
                  [&](const Candidate &candidate) { return candidate.size <= ignore * options_.tolerance; });
    return largest;
  }

  /// Lists the elements that the candidates cover, and returns how many there are.
  std::size_t find_cover() {
    for (const Id element : cover_) bit_of_[element] = no_id;
    cover_.clear();
    for (const Candidate &candidate : candidates_) {
      for (const Id element : basis_.support(candidate.column)) {
        if (bit_of_[element] != no_id) continue;
        bit_of_[element] = static_cast<Id>(cover_.size());
        cover_.push_back(element);
      }
    }
    return cover_.size();
  }

  /// By how much the constant term misses a row.
  [[nodiscard]] double shortfall(Index row) const noexcept {
    if (offset_.empty()) return 0;
    const SparseMatrix &matrix = equations_.matrix;
    double sum = equations_.constant(row);
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
      sum -= matrix.value[k] * offset_[matrix.index[k]];
    return sum;
  }

  void retire(Index row) {
    const SparseMatrix &matrix = equations_.matrix;
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      Node &node = nodes_[matrix.index[k]];
      if (--node.pending == 0) uses_.release(node.uses);
    }
    if (++retired_ % 65536 == 0)
      report_progress("merging", static_cast<double>(retired_) / static_cast<double>(equations_.size()));
  }

  /// Orders the candidates as a spanning tree, grown from the largest by the pair of least joint support.
  void grow_tree() {
    const int count = static_cast<int>(candidates_.size());
    std::swap(candidates_[0], *std::ranges::max_element(candidates_, {}, &Candidate::size));
    double growth = 1;
    for (const Candidate &candidate : candidates_)
      growth = std::max(growth, std::abs(basis_.probe(candidate.column)) * basis_.scale(candidate.column));
    const double ratio = std::clamp(adapt / growth, 1.0, largest_ratio);
    const std::size_t words = (cover_.size() + 63) / 64;
    bits_.assign(count * words, 0);
    for (int i = 0; i < count; ++i) {
      for (const Id element : basis_.support(candidates_[i].column)) {
        bits_[i * words + bit_of_[element] / 64] |= std::uint64_t{1} << bit_of_[element] % 64;
      }
    }
    for (int newest = 0; newest + 1 < count; ++newest) {
      int best = newest + 1;
      for (int i = newest + 1; i < count; ++i) {
        Candidate &candidate = candidates_[i];
        int joint = 0;
        for (std::size_t w = 0; w < words; ++w)
          joint += std::popcount(bits_[i * words + w] | bits_[newest * words + w]);
        const bool is_safe = candidate.size <= ratio * candidates_[newest].size;
        if (is_safe &&
            (candidate.parent < 0 || joint < candidate.joint ||
             (joint == candidate.joint && candidates_[newest].size > candidates_[candidate.parent].size))) {
          candidate.parent = newest;
          candidate.joint = joint;
        }
        if (std::pair(candidate.joint, -candidate.size) <
            std::pair(candidates_[best].joint, -candidates_[best].size))
          best = i;
      }
      std::swap(candidates_[newest + 1], candidates_[best]);
      if (best != newest + 1)
        std::swap_ranges(&bits_[best * words], &bits_[best * words] + words, &bits_[(newest + 1) * words]);
    }
  }

  /// Takes the probe to the nearest field that satisfies the row.
  void project_probe() {
    double miss = 0;
    double norm = 0;
    for (const Candidate &candidate : candidates_) {
      miss += candidate.product * basis_.probe(candidate.column);
      norm += candidate.size * candidate.size;
    }
    for (const Candidate &candidate : candidates_) {
      basis_.probe(candidate.column) -= miss / norm * candidate.size * candidate.size / candidate.product;
    }
  }

  /// Subtracts from each column the multiple of its parent that satisfies the row, and removes the root.
  void combine(double missing) {
    project_probe();
    for (std::size_t i = candidates_.size(); i-- > 1;) {
      const Candidate &child = candidates_[i];
      const Candidate &parent = candidates_[child.parent];
      subtract(child.column, child.product / parent.product, parent.column);
    }
    const Candidate &root = candidates_[0];
    for (const auto &[node, value] : basis_.entries(root.column)) {
      record(nodes_[node], root.column, 0);
      if (missing != 0) offset_[node] += missing / root.product * value;
      if (options_.keep_removed) result_.outcome.removed.push(node, value / basis_.scale(root.column));
    }
    if (options_.keep_removed) result_.outcome.removed.end_row();
    constant_scale_ = std::max(constant_scale_, std::abs(missing) / root.size);
    basis_.remove(root.column);
  }

  void keep_conditioned() {
    bool needed = false;
    for (const Candidate &candidate : candidates_) needed = conditioner_.notice(candidate.column) || needed;
    if (!needed) return;
    std::sort(candidates_.begin(), candidates_.end(), [&](const Candidate &a, const Candidate &b) {
      return basis_.growth(a.column) > basis_.growth(b.column);
    });
    for (const Candidate &candidate : candidates_) {
      if (!conditioner_.notice(candidate.column)) continue;
      for (const auto &[source, factor] : conditioner_.remedy(candidate.column))
        subtract(candidate.column, factor, source);
      conditioner_.notice(candidate.column);
    }
  }

  void subtract(Id target, double factor, Id source) {
    for (const Entry &change : basis_.subtract(target, factor, source))
      record(nodes_[change.index], target, change.value);
  }

  void record(Node &node, Id column, double value) {
    if (node.pending == 0) return;
    const std::span<Entry> uses = uses_[node.uses];
    for (Entry &use : uses) {
      if (use.index != column) continue;
      use.value = value;
      if (value == 0) use = uses[--node.uses.size];
      return;
    }
    if (value != 0) uses_.push(node.uses, {column, value});
  }

  const Equations &equations_;
  const MergeOptions &options_;
  ColumnBasis basis_;
  Conditioner conditioner_{basis_};
  Array<Node> nodes_;
  ListPool<Entry> uses_;
  Array<double> offset_;
  double constant_scale_ = 0;
  std::vector<std::vector<Id>> queue_;
  Index retired_ = 0;
  Merged result_;

  // Of the row in hand.
  std::vector<Candidate> candidates_;
  Array<Id> place_;
  std::vector<Id> cover_;
  Array<Id> bit_of_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace

Merged merge(const SparseMap &start, const Owners &owners, const Mesh &mesh, const Equations &equations,
             const MergeOptions &options) {
  return Merger(start, owners, equations, options).run(mesh);
}

}  // namespace ensmap

#include "map/merging.hpp"

#include "map/conditioning.hpp"
#include "map/shrinking.hpp"

namespace ensmap {
namespace {

/// The most by which a column's product with a row may exceed that of the column it is paired with.
constexpr double largest_ratio = 4;
/// A row whose products are below this is known to fewer digits.
constexpr double weak_product = 1e-2;

/// As std::popcount, which is a library call unless the instruction may be assumed.
constexpr int count_bits(std::uint64_t x) noexcept {
  x -= x >> 1 & 0x5555555555555555U;
  x = (x & 0x3333333333333333U) + (x >> 2 & 0x3333333333333333U);
  return static_cast<int>(((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56);
}

/// Distinct numbers in order of arrival. It has no branch, since whether one is new cannot be predicted.
class Distinct {
 public:
  explicit Distinct(Index bound) : seen_(bound, 0), list_(bound + 1) {}

  template <class Items, class Key>
  void add(const Items &items, const Key &key) noexcept {
    Id *end = list_.data() + count_;
    std::uint16_t *seen = seen_.data();
    for (const auto &item : items) {
      const Id id = key(item);
      *end = id;
      end += 1 - std::exchange(seen[id], 1);
    }
    count_ = end - list_.data();
  }
  /// The numbers so far, valid until the next add(), which starts afresh.
  std::span<const Id> finish() noexcept {
    const std::span<const Id> all(list_.data(), std::exchange(count_, 0));
    for (const Id id : all) seen_[id] = 0;
    return all;
  }

 private:
  Array<std::uint16_t> seen_;
  Array<Id> list_;
  std::size_t count_ = 0;
};

class Merger {
 public:
  Merger(const SparseMap &start, const Owners &owners, const Equations &equations,
         const MergeOptions &options)
      : equations_(equations),
        options_(options),
        noise_(std::max(1e-14, options.noise)),
        basis_(start, owners, noise_),
        nodes_(start.rows()),
        uses_(8 * start.rows()),
        products_(start.columns(), 0),
        columns_(start.columns()),
        elements_(owners.element_count),
        bit_of_(owners.element_count) {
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
    shrink(basis_, mesh, std::min(100 * noise_, options_.tolerance / 4));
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
    // A first pass at a level that no row meets would be wasted, so it takes that of a sample's lowest tenth.
    std::vector<std::size_t> sample;
    for (Index row = first; row < end && end - first > 4096; row += (end - first) / 256) {
      if (find_candidates(row) > options_.tolerance) sample.push_back(find_cover());
    }
    std::sort(sample.begin(), sample.end());
    for (Index row = first; row < end; ++row) visit(row, sample.empty() ? 0 : sample[sample.size() / 10]);
    for (std::size_t level = 1; level < queue_.size(); ++level) {
      std::vector<Id> rows = std::move(queue_[level]);
      std::stable_sort(rows.begin(), rows.end());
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
    // A weak row waits, since stronger ones often make it redundant.
    const std::size_t due =
        size >= weak_product
            ? cover
            : static_cast<std::size_t>(static_cast<double>(cover) * (1 + std::log10(weak_product / size)));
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
    double *products = products_.data();
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      columns_.add(uses_[nodes_[matrix.index[k]].uses],
                   [products, weight = matrix.value[k]](const Entry &use) {
                     products[use.index] += weight * use.value;
                     return use.index;
                   });
    }
    candidates_.clear();
    double largest = 0;
    for (const Id column : columns_.finish()) {
      const double product = std::exchange(products[column], 0);
      const double size = std::abs(product) / basis_.scale(column);
      largest = std::max(largest, size);
      if (size > ignored_) candidates_.push_back({column, product, size});
    }
    return largest;
  }

  /// Lists the elements that the candidates cover, and returns how many there are.
  std::size_t find_cover() {
    for (const Candidate &candidate : candidates_)
      elements_.add(basis_.support(candidate.column), [](Id element) { return element; });
    cover_ = elements_.finish();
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
    if (count <= 2) {
      candidates_.back().parent = 0;
      return;
    }
    for (Id bit = 0; bit < length(cover_); ++bit) bit_of_[cover_[bit]] = bit;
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
          joint += count_bits(bits_[i * words + w] | bits_[newest * words + w]);
        const bool is_safe = candidate.size <= largest_ratio * candidates_[newest].size;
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
  double noise_;
  double ignored_ = std::min(std::max(options_.negligible, noise_),
                             options_.tolerance);  ///< A product up to this counts as 0.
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
  Array<double> products_;
  Distinct columns_;
  Distinct elements_;
  std::span<const Id> cover_;
  Array<Id> bit_of_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace

Merged merge(const SparseMap &start, const Owners &owners, const Mesh &mesh, const Equations &equations,
             const MergeOptions &options) {
  return Merger(start, owners, equations, options).run(mesh);
}

}  // namespace ensmap

#include "map/merge/row_merger.hpp"

#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// The most by which a column's product with a row may exceed that of the column it is paired with.
constexpr double largest_ratio = 4;
/// A row whose products are below this is known to fewer digits.
constexpr double weak_product = 1e-2;

/// Relative to a row: an error that each row taken so far may be suspected of. It is far above their
/// rounding, since the drift that magnifies it is only one sample.
constexpr double suspect_error = 1e-10;
/// Keeps the drift within the range of a float.
constexpr double most_drift = 1e30;

/// As std::popcount, which is a library call unless the instruction may be assumed.
constexpr int count_bits(std::uint64_t x) noexcept {
  x -= x >> 1 & 0x5555555555555555U;
  x = (x & 0x3333333333333333U) + (x >> 2 & 0x3333333333333333U);
  return static_cast<int>(((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56);
}

}  // namespace

MergeState::MergeState(const SparseMap &start, const Owners &owners, const Equations &rows,
                       const MergeOptions &chosen, int workers)
    : equations(rows),
      options(chosen),
      noise(std::max(cancellation / 2, options.noise)),
      basis(start, chosen.known, owners, noise, workers) {
  nodes.resize(start.rows());
  for (const Id node : equations.matrix.index) ++nodes[node].pending;
  Index count = 0;
  for (Index k = 0; k < start.rows(); ++k) count += nodes[k].pending > 0 ? start.row_length(k) : 0;
  first_uses.resize(count);
  ColumnEntry *next = first_uses.data();
  for (Index k = 0; k < start.rows(); ++k) {
    if (nodes[k].pending == 0) continue;
    nodes[k].uses = PooledList<ColumnEntry>::over({next, next + start.row_length(k)});
    start.for_each_entry(k, [&](Id column, double value) { *next++ = {column, value}; });
    nodes[k].first_owner = owners[k].empty() ? no_id : owners[k].front();
    nodes[k].last_owner = owners[k].empty() ? no_id : owners[k].back();
  }
  if (start.constants.empty() && equations.constants.empty()) return;
  offset.resize(start.rows());
  for (Index node = 0; node < start.rows(); ++node) offset[node] = Constant(start.offset(node));
}

template <class Items, class Key>
void RowMerger::Distinct::add(const Items &items, const Key &key) noexcept {
  Id *end = list_.data() + count_;
  std::uint16_t *seen = seen_.data();
  for (const auto &item : items) {
    const Id id = key(item);
    *end = id;
    end += 1 - std::exchange(seen[id], 1);
  }
  count_ = end - list_.data();
}

std::span<const Id> RowMerger::Distinct::finish() noexcept {
  const std::span<const Id> all(list_.data(), std::exchange(count_, 0));
  for (const Id id : all) seen_[id] = 0;
  return all;
}

RowMerger::RowMerger(MergeState &state, int worker)
    : state_(state),
      basis_(state.basis),
      worker_(worker),
      ignored_(std::min(std::max(state.options.negligible, state.noise), state.options.tolerance)),
      products_(basis_.size(), 0),
      columns_(basis_.size()),
      elements_(basis_.owners().element_count),
      bit_of_(basis_.owners().element_count) {}

Index RowMerger::cover_of(Id row) {
  return find_candidates(row) > state_.options.tolerance ? find_cover() : 0;
}

void RowMerger::visit(std::span<const Id> rows, Index level, const Region *region, MergeLog &log) {
  const SparseMatrix &matrix = state_.equations.matrix;
  for (Index k = 0; k < length(rows); ++k) {
    // The rows of a level lie far apart, and each link from a row to its columns is a cache miss.
    if (k + 8 < length(rows)) {
      __builtin_prefetch(&matrix.start[rows[k + 8]]);
      __builtin_prefetch(matrix.index.data() + matrix.start[rows[k + 5]]);
      __builtin_prefetch(matrix.value.data() + matrix.start[rows[k + 5]]);
      for (const Id node : row_columns(matrix, rows[k + 3])) __builtin_prefetch(&state_.nodes[node]);
      for (const Id node : row_columns(matrix, rows[k + 1])) {
        if (region == nullptr || region->holds(state_.nodes[node]))
          __builtin_prefetch(state_.nodes[node].uses.items);
      }
    }
    visit_row(rows[k], level, region, log);
  }
}

void RowMerger::visit_row(Id row, Index level, const Region *region, MergeLog &log) {
  if (region != nullptr && !has_nodes_in(row, *region)) return log.strays.push_back(row);
  double size = find_candidates(row);
  const auto drop = [&] {
    log.ranks.drop(row, size, shortfall(row));
    retire(row, log);
  };
  if (log.ranks.is_zero(size)) return drop();
  // A weak row waits, since stronger ones often make it redundant.
  const auto due = static_cast<Index>(static_cast<double>(find_cover()) *
                                      (size >= weak_product ? 1 : 1 + std::log10(weak_product / size)));
  if (due > level)
    return log.waiting.push_back(
        {row, static_cast<Id>(std::min(due <= 64 ? due : due + due / 16, max_count))});
  if (region != nullptr && !has_candidates_in(*region)) return log.strays.push_back(row);
  size = keep_known(size);
  if (log.ranks.is_zero(size)) return drop();
  log.ranks.keep(row, size);
  const double drift = drift_of(row);
  if (size < weak_product && size < suspect_error * (std::abs(drift) + state_.options.first_drift))
    log.is_doubtful = true;
  const Constant missing = shortfall(row);
  retire(row, log);
  grow_tree();
  combine(missing, drift, log.removed);
  std::vector<Id> &suspects = region != nullptr ? log.suspects : suspects_;
  for (const Candidate &candidate : candidates_) {
    if (basis_.growth(candidate.column) >= Conditioner::suspect_growth) suspects.push_back(candidate.column);
  }
  if (suspects_.empty()) return;
  keep_conditioned(suspects_);
  suspects_.clear();
}

bool RowMerger::has_nodes_in(Id row, const Region &region) const noexcept {
  return std::ranges::all_of(row_columns(state_.equations.matrix, row),
                             [&](Id node) { return region.holds(state_.nodes[node]); });
}

/// A column that needs mending counts as outside, since its remedy may reach anywhere.
bool RowMerger::has_candidates_in(const Region &region) const noexcept {
  return std::ranges::all_of(candidates_, [&](const Candidate &candidate) {
    const std::span<const Id> support = basis_.support(candidate.column);
    return support.front() >= region.begin && support.back() < region.end &&
           basis_.growth(candidate.column) <= Conditioner::intolerable_growth;
  });
}

/// Lists the columns that a row involves, and returns its largest product with a scaled column.
double RowMerger::find_candidates(Id row) {
  const SparseMatrix &matrix = state_.equations.matrix;
  double *products = products_.data();
  for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
    columns_.add(state_.nodes[matrix.index[k]].uses.span(),
                 [products, weight = matrix.value[k]](const ColumnEntry &use) {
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
Index RowMerger::find_cover() {
  for (const Candidate &candidate : candidates_)
    elements_.add(basis_.support(candidate.column), [](Id element) { return element; });
  cover_ = elements_.finish();
  return length(cover_);
}

/// By how much the constant term misses a row.
Constant RowMerger::shortfall(Id row) const noexcept {
  if (state_.offset.empty()) return {};
  const SparseMatrix &matrix = state_.equations.matrix;
  Constant sum = state_.equations.traced_constant(row);
  for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
    sum.add(-matrix.value[k], state_.offset[matrix.index[k]], 1);
  return sum;
}

void RowMerger::retire(Id row, MergeLog &log) {
  for (const Id node : row_columns(state_.equations.matrix, row)) {
    if (--state_.nodes[node].pending == 0) uses_.release(state_.nodes[node].uses);
  }
  ++log.retired;
}

/// Takes from the products the error by which they miss the known fields. Returns their new size.
double RowMerger::keep_known(double size) {
  projection_.clear();
  for (const Candidate &candidate : candidates_) {
    const double scale = basis_.scale(candidate.column);
    Known known = basis_.known(candidate.column);
    for (double &value : known) value *= scale;
    projection_.add(candidate.product / scale, known);
  }
  if (!projection_.project(state_.options.tolerance, 10 * state_.options.noise)) return size;
  size = 0;
  for (Index k = 0; k < length(candidates_); ++k) {
    candidates_[k].product = projection_[k] * basis_.scale(candidates_[k].column);
    candidates_[k].size = std::abs(projection_[k]);
    size = std::max(size, candidates_[k].size);
  }
  std::erase_if(candidates_, [](const Candidate &candidate) { return candidate.product == 0; });
  return size;
}

/// By how much the drift misses a row, given an error of its own: about the sum of the weights with which
/// the earlier rows come nearest to this one.
double RowMerger::drift_of(Id row) const noexcept {
  const SparseMatrix &matrix = state_.equations.matrix;
  double sum = pseudo_random_nonzero(row);
  for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
    sum -= matrix.value[k] * state_.nodes[matrix.index[k]].drift;
  return sum;
}

/// Orders the candidates as a spanning tree, grown from the largest by the pair of least joint support.
void RowMerger::grow_tree() {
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
void RowMerger::project_probe() {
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
void RowMerger::combine(const Constant &missing, double drift, SparseMatrix &removed) {
  project_probe();
  for (std::size_t i = candidates_.size(); i-- > 1;) {
    const Candidate &child = candidates_[i];
    const Candidate &parent = candidates_[child.parent];
    subtract(child.column, child.product / parent.product, parent.column);
  }
  const Candidate &root = candidates_[0];
  const bool keeps = state_.options.keep_removed;
  for (const auto &[node, value] : basis_.entries(root.column)) {
    record(state_.nodes[node], root.column, 0);
    float &moved = state_.nodes[node].drift;
    moved = static_cast<float>(std::clamp(moved + drift / root.product * value, -most_drift, most_drift));
    if (missing.terms != 0) state_.offset[node].add(value / root.product, missing, 1 / root.size);
    if (keeps) removed.push(node, value / basis_.scale(root.column));
  }
  if (keeps) removed.end_row();
  basis_.remove(root.column, worker_);
}

void RowMerger::keep_conditioned(std::span<Id> columns) {
  Conditioner &conditioner = state_.conditioner;
  bool needed = false;
  for (const Id column : columns) needed = conditioner.notice(column) || needed;
  if (!needed) return;
  std::sort(columns.begin(), columns.end(), [&](Id a, Id b) { return basis_.growth(a) > basis_.growth(b); });
  for (const Id column : columns) {
    if (!conditioner.notice(column)) continue;
    for (const auto &[source, factor] : conditioner.remedy(column)) subtract(column, factor, source);
    conditioner.notice(column);
  }
}

void RowMerger::subtract(Id target, double factor, Id source) {
  for (const ColumnEntry &change : basis_.subtract(target, factor, source, worker_))
    record(state_.nodes[change.index], target, change.value);
}

void RowMerger::record(MergeState::Node &node, Id column, double value) {
  if (node.pending == 0) return;
  for (ColumnEntry &use : node.uses.span()) {
    if (use.index != column) continue;
    use.value = value;
    if (value == 0) use = node.uses.items[--node.uses.size];
    return;
  }
  if (value != 0) uses_.push(node.uses, {column, value});
}

}  // namespace ensmap

#include "map/number/numbering.hpp"

#include <optional>

#include "core/parallel/loops.hpp"

namespace ensmap {
namespace {

/// How the parts of one dimension of one basis are numbered.
struct PartPlan {
  int count = 0;  ///< Of the parts; 0 if nothing lives on them.
  /// Whether each has one function, and the same trace however it is turned and whichever element has it.
  bool is_plain = false;
  std::array<int, 12> functions{};  ///< Then these are they.
};

struct BasisPlan {
  const Reference *shape = nullptr;
  std::array<PartPlan, 3> parts;
  std::vector<int> interior;
};

/// What the ranges of elements have in common. Each writes its own rows of the map.
struct NumberingTask {
  const Mesh &mesh;
  const Array<Id> &basis_of;
  std::span<const Index> start;
  const Traces &traces;
  const Sharing &sharing;
  SparseMap &map;
  std::vector<BasisPlan> plans = {};
  std::array<bool, 3> uniform{};    ///< Whether the parts of a dimension and shape all have one trace.
  std::array<bool, 4> inhabited{};  ///< Whether any function lives on parts of a dimension.

  void plan(std::span<const WorkingBasis> bases) {
    plans.resize(bases.size());
    for (std::size_t b = 0; b < bases.size(); ++b) {
      for (int f = 0; f < length(bases[b].homes); ++f) {
        inhabited[bases[b].homes[f].dimension] = true;
        if (bases[b].homes[f].dimension == mesh.dimension()) plans[b].interior.push_back(f);
      }
    }
    for (int d = 0; d < mesh.dimension(); ++d) {
      uniform[d] = traces.is_uniform(d);
      for (Id b = 0; b < length(bases); ++b) {
        if (!bases[b].basis) continue;
        plans[b].shape = &reference(bases[b].basis->shape());
        if (has_table(d)) plans[b].parts[d] = plan_parts(b, d);
      }
    }
  }

  [[nodiscard]] bool is_at_vertices() const noexcept {
    return !inhabited[1] && !inhabited[2] && !inhabited[3];
  }
  [[nodiscard]] bool has_table(int dimension) const noexcept {
    return inhabited[dimension] || !uniform[dimension];
  }

  /// Whether any orientation of any part scales a function.
  [[nodiscard]] bool may_be_weighted() const noexcept {
    for (Id b = 0; b < length(plans); ++b) {
      for (int d = 0; d < 3; ++d) {
        for (int k = 0; k < 8 * plans[b].parts[d].count; ++k) {
          if (traces.view(b, d, k / 8, k % 8).is_weighted) return true;
        }
      }
    }
    return false;
  }

  [[nodiscard]] PartPlan plan_parts(Id basis, int dimension) const noexcept {
    PartPlan own{static_cast<int>(plans[basis].shape->parts[dimension].size()), uniform[dimension]};
    for (int k = 0; k < own.count && own.is_plain; ++k) {
      const TraceView &view = traces.view(basis, dimension, k);
      own.is_plain = view.ignores_orientation && view.own == 1;
      if (own.is_plain) own.functions[k] = view.members[0].function;
    }
    return own;
  }
};

/// The number, or `next` if it is no_id; in that case `next` moves on. Whether a part is new cannot be
/// predicted, so this has no branch: the sign of the number makes a mask.
[[gnu::always_inline]] inline Id known_or_next(Id number, Id &next) noexcept {
  const Id is_new = number >> 31;
  number += is_new & (next + 1);
  next -= is_new;
  return number;
}

/// Numbers the nodes of a range of elements as if there were no others.
class Numberer {
 public:
  Numberer(const NumberingTask &task, Index begin, Index end)
      : task_(task), mesh_(task.mesh), begin_(begin), end_(end), follower_mark_(begin == 0 ? 0 : follower) {}

  void run() {
    for (int d = 0; d < mesh_.dimension(); ++d) {
      if (task_.has_table(d)) first_[d].assign(task_.sharing.count(d), no_id);
    }
    dimension_.resize(task_.start.back() + 1);  // Only what is used is ever touched.
    if (!task_.uniform[1] || !task_.uniform[2])
      variants_.reserve(first_[1].size() + first_[2].size() + mesh_.element_count());
    const std::span collapsed = mesh_.collapsed_elements();
    auto next_collapsed = std::ranges::lower_bound(collapsed, begin_);
    for (auto element = static_cast<Id>(begin_); element < end_; ++element) {
      if (element % 65536 == 0)
        report_progress("numbering", element / static_cast<double>(mesh_.element_count()));
      const bool is_collapsed = next_collapsed != collapsed.end() && *next_collapsed == element;
      next_collapsed += is_collapsed ? 1 : 0;
      const BasisPlan &plan = task_.plans[task_.basis_of[element]];
      Id *source = task_.map.source.data() + task_.start[element];
      number_parts<0>(element, plan, source, is_collapsed);
      number_parts<1>(element, plan, source, is_collapsed);
      number_parts<2>(element, plan, source, is_collapsed);
      Id node = allocate(static_cast<int>(plan.interior.size()), mesh_.dimension());
      for (const int f : plan.interior) source[f] = node++;
    }
  }

  /// Takes over the nodes of the next range, so that all is as if this one had gone on.
  void absorb(const Numberer &later) {
    Array<Id> renamed = shared_with(later);
    const Index first_new = length(variants_);
    for (const Variant &variant : later.variants_) adopt(variant, renamed);
    Id count = node_count_;
    bool is_shared = false;
    for (Id node = 0; node < later.node_count_; ++node) {
      const std::int8_t mark = later.dimension_[node];
      if ((mark & follower) == 0) is_shared = renamed[node] != no_id;
      if (!is_shared) {
        dimension_[count] = static_cast<std::int8_t>(mark & ~follower);
        renamed[node] = count++;
      } else if ((mark & follower) != 0) {
        renamed[node] = renamed[node - 1] + 1;
      }
    }
    node_count_ = count;
    for (Variant &variant : std::span(variants_).subspan(first_new))
      variant.node = variant.node == no_id ? no_id : renamed[variant.node];
    later.rename_rows(renamed);
    if (later.is_weighted_) start_weights();
    if (is_weighted_ && !later.is_weighted_) later.fill_weights();
    end_ = later.end_;
    if (end_ == mesh_.element_count() && !task_.is_at_vertices()) return;
    for_each_uniform_part(later, [&](Id &own, Id other) { own = renamed[other]; });
  }

  /// Once this has all the elements.
  void finish(Numbering &result) {
    for (int d = 1; d < mesh_.dimension(); ++d) link_variants(d, result.links);
    if (task_.is_at_vertices()) order_by_vertex();
    dimension_.resize(node_count_);
    result.dimension = std::move(dimension_);
    result.map.combinations.columns = node_count_;
    if (!is_weighted_) result.map.weight = Array<double>();
  }

 private:
  static constexpr Id lookahead = 8;
  /// Added to the dimension of a node that is not the first of its part, in a range that will be absorbed.
  static constexpr std::int8_t follower = 4;

  /// The nodes of one trace on a part that may carry several, and the first use of it.
  struct Variant {
    Id trace;
    Id node;  ///< The first, if there are any.
    Id next;
    Id element;
    std::uint8_t dimension;
    std::uint8_t part;
  };

  Id allocate(int count, int dimension) noexcept {
    std::int8_t *marks = dimension_.data() + node_count_;
    const auto later = static_cast<std::int8_t>(dimension + follower_mark_);
    marks[0] = static_cast<std::int8_t>(dimension);
    for (int k = 1; k < count; ++k) marks[k] = later;
    return std::exchange(node_count_, node_count_ + count);
  }

  [[nodiscard]] const Variant *find_variant(Id head, Id trace) const noexcept {
    while (head != no_id && variants_[head].trace != trace) head = variants_[head].next;
    return head == no_id ? nullptr : &variants_[head];
  }

  Id add_variant(Id &head, Variant variant) {
    variant.next = std::exchange(head, static_cast<Id>(variants_.size()));
    variants_.push_back(variant);
    return variant.node;
  }

  template <int dimension>
  void number_parts(Id element, const BasisPlan &basis, Id *source, bool is_collapsed) {
    const PartPlan &plan = basis.parts[dimension];
    if (plan.count == 0) return;
    const Id *ids = task_.sharing.parts(dimension, element);
    // With shuffled numbering, each part is a cache miss.
    const bool looks_ahead = element + 2 * lookahead < mesh_.element_count();
    const Id *coming = looks_ahead ? task_.sharing.parts(dimension, element + lookahead) : ids;
    Id *first = first_[dimension].data();
    if (!plan.is_plain || is_collapsed) {
      for (int k = 0; k < plan.count; ++k) __builtin_prefetch(first + std::max(coming[k], 0));
      return number_any_parts<dimension>(element, basis.shape->parts[dimension], ids, source, is_collapsed);
    }
    std::int8_t *marks = dimension_.data();
    Id count = node_count_;
    for (int k = 0, end = plan.count; k < end; ++k) {
      __builtin_prefetch(first + std::max(coming[k], 0));
      marks[count] = dimension;
      source[plan.functions[k]] = first[ids[k]] = known_or_next(first[ids[k]], count);
    }
    node_count_ = count;
  }

  template <int dimension>
  void number_any_parts(Id element, std::span<const Part> parts, const Id *ids, Id *source,
                        bool is_collapsed) {
    const Id *corners = mesh_.corners(element).data();
    const TraceView *views = &task_.traces.view(task_.basis_of[element], dimension, 0);
    Id *first = first_[dimension].data();
    const bool is_uniform = task_.uniform[dimension];
    for (int k = 0; k < length(parts); ++k) {
      const TraceView *view = views + 8 * k;
      if (!view->ignores_orientation) view += orientation(parts[k], corners);
      const int own = view->own;
      Id node = no_id;
      if (is_collapsed && distinct_vertices(parts[k], corners) < parts[k].corner_count) {
        node = allocate(own, dimension);
      } else if (is_uniform) {
        if (first[ids[k]] == no_id && own > 0) first[ids[k]] = allocate(own, dimension);
        node = first[ids[k]];
      } else if (const Variant *known = find_variant(first[ids[k]], view->trace)) {
        node = known->node;
      } else {
        node = add_variant(first[ids[k]], {view->trace, own > 0 ? allocate(own, dimension) : no_id, no_id,
                                           element, dimension, static_cast<std::uint8_t>(k)});
      }
      const TraceView::Member *member = view->members.data();
      for (const Id end = node + own; node < end; ++node, ++member) source[member->function] = node;
      if (view->is_weighted) set_weights(task_.start[element], *view);
    }
  }

  void rename_rows(const Array<Id> &renamed) const {
    Id *source = task_.map.source.data() + task_.start[begin_];
    parallel_for(task_.start[end_] - task_.start[begin_], Index{1} << 17, [&](Index begin, Index end) {
      for (Id &node : std::span(source + begin, source + end)) node = renamed[node];
    });
  }

  void order_by_vertex() const {
    Array<Id> renamed(node_count_);
    Id count = 0;
    for (const Id node : first_[0]) {
      if (node != no_id) renamed[node] = count++;
    }
    rename_rows(renamed);
  }

  void fill_weights() const noexcept {
    std::fill(task_.map.weight.begin() + task_.start[begin_], task_.map.weight.begin() + task_.start[end_],
              1);
  }
  void start_weights() noexcept {
    if (!std::exchange(is_weighted_, true)) fill_weights();
  }
  void set_weights(Index first_row, const TraceView &view) noexcept {
    start_weights();
    for (int i = 0; i < view.own; ++i)
      task_.map.weight[first_row + view.members[i].function] = view.members[i].weight;
  }

  /// Calls visit(own, other) with both first nodes of each part that the other range has, where traces agree.
  template <class Visit>
  void for_each_uniform_part(const Numberer &other, const Visit &visit) {
    for (int d = 0; d < mesh_.dimension(); ++d) {
      parallel_for(task_.uniform[d] ? length(first_[d]) : 0, Index{1} << 16, [&](Index begin, Index end) {
        for (Index part = begin; part < end; ++part) {
          if (other.first_[d][part] != no_id) visit(first_[d][part], other.first_[d][part]);
        }
      });
    }
  }

  /// For each node of a later range that is the first on a part of this one too, its number here.
  Array<Id> shared_with(const Numberer &later) {
    Array<Id> renamed(later.node_count_);
    parallel_for(length(renamed), Index{1} << 19, [&](Index begin, Index end) {
      std::fill(renamed.begin() + begin, renamed.begin() + end, no_id);
    });
    for_each_uniform_part(later, [&](Id own, Id other) {
      if (own != no_id) renamed[other] = own;
    });
    return renamed;
  }

  void adopt(const Variant &variant, Array<Id> &renamed) {
    Id &head =
        first_[variant.dimension][task_.sharing.parts(variant.dimension, variant.element)[variant.part]];
    if (const Variant *known = find_variant(head, variant.trace); known == nullptr) {
      add_variant(head, variant);
    } else if (variant.node != no_id) {
      renamed[variant.node] = known->node;
    }
  }

  [[nodiscard]] PartUse use_of(const Variant &variant) const noexcept {
    const Id basis = task_.basis_of[variant.element];
    const Part &part = task_.plans[basis].shape->parts[variant.dimension][variant.part];
    const int turn = orientation(part, mesh_.corners(variant.element).data());
    return {variant.element, &task_.traces.view(basis, variant.dimension, variant.part, turn)};
  }

  /// Links every trace on a part to the one with the fewest functions.
  void link_variants(int dimension, std::vector<std::array<PartUse, 2>> &links) const {
    if (task_.uniform[dimension]) return;
    const auto size = [&](Id k) { return task_.traces[variants_[k].trace].size(); };
    for (const Id head : first_[dimension]) {
      if (head == no_id || variants_[head].next == no_id) continue;
      Id least = head;
      for (Id k = head; k != no_id; k = variants_[k].next) least = size(k) <= size(least) ? k : least;
      for (Id k = head; k != no_id; k = variants_[k].next) {
        if (k != least) links.push_back({use_of(variants_[least]), use_of(variants_[k])});
      }
    }
  }

  const NumberingTask &task_;
  const Mesh &mesh_;
  Index begin_;
  Index end_;
  int follower_mark_;
  /// For each part its first node, or where traces differ its latest variant. Empty if nothing lives there.
  std::array<Array<Id>, 3> first_;
  Array<Variant> variants_;
  Array<std::int8_t> dimension_;
  Id node_count_ = 0;
  bool is_weighted_ = false;  ///< Until then the weights of its rows are not set.
};

}  // namespace

Numbering number_nodes(const Space &space, std::span<const WorkingBasis> bases, std::span<const Index> start,
                       const Traces &traces, const Sharing &sharing) {
  Numbering result;
  result.map.source.resize(start.back());
  NumberingTask task{space.mesh(), space.data().basis_of, start, traces, sharing, result.map};
  task.plan(bases);
  if (task.may_be_weighted()) result.map.weight.resize(start.back());
  const Chunks ranges = Chunks::per_thread(space.mesh().element_count(), 8192);
  std::vector<std::optional<Numberer>> numberers(ranges.size());
  parallel_for(
      ranges,
      [&](const Chunk &chunk) {
        const Index begin = chunk.begin;
        const Index end = chunk.end;
        Numberer own(task, begin, end);  // On the stack, so that no two threads write to one cache line.
        own.run();
        numberers[chunk.number].emplace(std::move(own));
      },
      "numbering");
  for (const std::optional<Numberer> &later : std::span(numberers).subspan(1)) numberers[0]->absorb(*later);
  numberers[0]->finish(result);
  return result;
}

}  // namespace ensmap

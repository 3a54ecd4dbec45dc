#include "map/numbering.hpp"

namespace ensmap {
namespace {

class Numberer {
 public:
  Numberer(const Space &space, std::span<const WorkingBasis> bases, std::span<const Index> start,
           const Traces &traces, const Sharing &sharing)
      : mesh_(space.mesh()),
        basis_of_(space.data().basis_of),
        start_(start),
        traces_(traces),
        sharing_(sharing),
        interiors_(bases.size()) {
    std::array<bool, 4> inhabited{};
    for (std::size_t b = 0; b < bases.size(); ++b) {
      references_.push_back(bases[b].basis ? &reference(bases[b].basis->shape()) : nullptr);
      for (int f = 0; f < length(bases[b].homes); ++f) {
        inhabited[bases[b].homes[f].dimension] = true;
        if (bases[b].homes[f].dimension == mesh_.dimension()) interiors_[b].push_back(f);
      }
    }
    for (int d = 0; d < mesh_.dimension(); ++d) {
      uniform_[d] = traces.is_uniform(d);
      if (inhabited[d] || !uniform_[d]) first_[d].assign(sharing.count(d), no_id);
    }
    result_.map.source.resize(start.back());
    result_.dimension.resize(start.back());  // Only what is used is ever touched.
    if (!uniform_[1] || !uniform_[2])
      variants_.reserve(first_[1].size() + first_[2].size() + mesh_.element_count());
    if (!inhabited[1] && !inhabited[2] && !inhabited[3]) number_vertices();
  }

  Numbering run() {
    const std::span collapsed = mesh_.collapsed_elements();
    auto next_collapsed = collapsed.begin();
    for (Id element = 0; element < mesh_.element_count(); ++element) {
      if (element % 65536 == 0)
        report_progress("numbering", element / static_cast<double>(mesh_.element_count()));
      const bool is_collapsed = next_collapsed != collapsed.end() && *next_collapsed == element;
      next_collapsed += is_collapsed ? 1 : 0;
      const Reference &whole = *references_[basis_of_[element]];
      number_parts<0>(element, whole, is_collapsed);
      number_parts<1>(element, whole, is_collapsed);
      number_parts<2>(element, whole, is_collapsed);
      const std::vector<int> &interior = interiors_[basis_of_[element]];
      Id node = allocate(static_cast<int>(interior.size()), mesh_.dimension());
      for (const int f : interior) result_.map.source[start_[element] + f] = node++;
    }
    for (int d = 1; d < mesh_.dimension(); ++d) link_variants(d);
    result_.dimension.resize(node_count_);
    result_.map.combinations.columns = node_count_;
    return std::move(result_);
  }

 private:
  static constexpr Id lookahead = 8;

  /// The nodes of one trace on a part that may carry several.
  struct Variant {
    PartUse use;
    Id node;
    Id next;
  };

  Id allocate(int count, int dimension) {
    for (int k = 0; k < count; ++k) result_.dimension[node_count_ + k] = static_cast<std::int8_t>(dimension);
    return std::exchange(node_count_, node_count_ + count);
  }

  void number_vertices() {
    for (Index element = 0; element < mesh_.element_count(); ++element) {
      for (const Id vertex : std::span(sharing_.parts(0, element), mesh_.corners(element).size()))
        first_[0][vertex] = 0;
    }
    for (Id &node : first_[0]) node = node == no_id ? no_id : allocate(1, 0);
  }

  Id variant_node(Id &head, const PartUse &use, int dimension) {
    for (Id k = head; k != no_id; k = variants_[k].next) {
      if (variants_[k].use.view->trace == use.view->trace) return variants_[k].node;
    }
    variants_.push_back({use, allocate(use.view->own, dimension), head});
    head = static_cast<Id>(variants_.size() - 1);
    return variants_.back().node;
  }

  template <int dimension>
  void number_parts(Id element, const Reference &whole, bool is_collapsed) {
    if (first_[dimension].empty()) return;
    const std::span<const Part> parts = whole.parts[dimension];
    const Id *corners = mesh_.corners(element).data();
    const Id *ids = sharing_.parts(dimension, element);
    const TraceView *views = &traces_.view(basis_of_[element], dimension, 0);
    Id *source = result_.map.source.data() + start_[element];
    Id *first = first_[dimension].data();
    if (element + lookahead < mesh_.element_count()) {  // With shuffled numbering, each part is a cache miss.
      const Id *coming = sharing_.parts(dimension, element + lookahead);
      const Index count = length(references_[basis_of_[element + lookahead]]->parts[dimension]);
      for (Index k = 0; k < count; ++k) __builtin_prefetch(first + std::max(coming[k], 0));
    }
    const bool is_uniform = uniform_[dimension];
    for (int k = 0; k < length(parts); ++k) {
      const TraceView *view = views + 8 * k;
      if (!is_uniform || !view->ignores_orientation) view += orientation(parts[k], corners);
      Id node = no_id;
      if (is_collapsed && distinct_vertices(parts[k], corners) < parts[k].corner_count) {
        node = allocate(view->own, dimension);
      } else {
        node = is_uniform ? first[ids[k]] : variant_node(first[ids[k]], {element, view}, dimension);
      }
      if (node == no_id) node = first[ids[k]] = allocate(view->own, dimension);
      const TraceView::Member *member = view->members.data();
      for (const Id end = node + view->own; node < end; ++node, ++member) source[member->function] = node;
      if (view->is_weighted) set_weights(start_[element], *view);
    }
  }

  void set_weights(Index first_row, const TraceView &view) {
    if (result_.map.weight.empty()) result_.map.weight.assign(start_.back(), 1);
    for (int i = 0; i < view.own; ++i)
      result_.map.weight[first_row + view.members[i].function] = view.members[i].weight;
  }

  /// Links every trace on a part to the one with the fewest functions.
  void link_variants(int dimension) {
    if (uniform_[dimension]) return;
    const auto size = [&](Id k) { return traces_[variants_[k].use.view->trace].size(); };
    for (const Id head : first_[dimension]) {
      if (head == no_id || variants_[head].next == no_id) continue;
      Id least = head;
      for (Id k = head; k != no_id; k = variants_[k].next) least = size(k) <= size(least) ? k : least;
      for (Id k = head; k != no_id; k = variants_[k].next) {
        if (k != least) result_.links.push_back({variants_[least].use, variants_[k].use});
      }
    }
  }

  const Mesh &mesh_;
  const Array<Id> &basis_of_;
  std::span<const Index> start_;
  const Traces &traces_;
  const Sharing &sharing_;
  std::vector<std::vector<int>> interiors_;
  std::vector<const Reference *> references_;
  std::array<bool, 3> uniform_{};
  /// For each part its first node, or where traces differ its latest variant. Empty if nothing lives there.
  std::array<Array<Id>, 3> first_;
  Array<Variant> variants_;
  Id node_count_ = 0;
  Numbering result_;
};

}  // namespace

int distinct_vertices(const Part &part, const Id *corners) noexcept {
  int count = 0;
  for (int i = 0; i < part.corner_count; ++i) {
    int first = 0;
    while (corners[part.corners[first]] != corners[part.corners[i]]) ++first;
    count += first == i ? 1 : 0;
  }
  return count;
}

Numbering number_nodes(const Space &space, std::span<const WorkingBasis> bases, std::span<const Index> start,
                       const Traces &traces, const Sharing &sharing) {
  return Numberer(space, bases, start, traces, sharing).run();
}

}  // namespace ensmap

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
      prefetch(element + lookahead);
      number_parts<0>(element, is_collapsed);
      number_parts<1>(element, is_collapsed);
      number_parts<2>(element, is_collapsed);
      const std::vector<int> &interior = interiors_[basis_of_[element]];
      Id node = allocate(static_cast<int>(interior.size()), mesh_.dimension());
      for (const int f : interior) result_.map.source[start_[element] + f] = node++;
    }
    for (int d = 1; d < mesh_.dimension(); ++d) link_variants(d);
    result_.map.combinations.columns = length(result_.dimension);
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
    const auto first = static_cast<Id>(result_.dimension.size());
    for (int k = 0; k < count; ++k) result_.dimension.push_back(static_cast<std::int8_t>(dimension));
    return first;
  }

  void number_vertices() {
    for (Index element = 0; element < mesh_.element_count(); ++element) {
      for (const Id vertex : std::span(sharing_.parts(0, element), mesh_.corners(element).size()))
        first_[0][vertex] = 0;
    }
    for (Id &node : first_[0]) node = node == no_id ? no_id : allocate(1, 0);
  }

  /// With shuffled numbering, each part is a cache miss.
  void prefetch(Id element) const noexcept {
    if (element >= mesh_.element_count()) return;
    for (int d = 0; d < mesh_.dimension(); ++d) {
      if (first_[d].empty()) continue;
      for (const Id id :
           std::span(sharing_.parts(d, element), reference(mesh_.shape(element)).parts[d].size())) {
        __builtin_prefetch(&first_[d][std::max(id, 0)]);
      }
    }
  }

  Id variant_node(Id &head, const PartUse &use, int dimension) {
    for (Id k = head; k != no_id; k = variants_[k].next) {
      if (variants_[k].use.view->trace == use.view->trace) return variants_[k].node;
    }
    variants_.push_back({use, allocate(traces_[use.view->trace].own, dimension), head});
    head = static_cast<Id>(variants_.size() - 1);
    return variants_.back().node;
  }

  template <int dimension>
  void number_parts(Id element, bool is_collapsed) {
    if (first_[dimension].empty()) return;
    const std::span<const Part> parts = reference(mesh_.shape(element)).parts[dimension];
    const Id *corners = mesh_.corners(element).data();
    const Id *ids = sharing_.parts(dimension, element);
    const TraceView *views = &traces_.view(basis_of_[element], dimension, 0);
    Id *source = result_.map.source.data() + start_[element];
    for (int k = 0; k < length(parts); ++k) {
      const TraceView &view = views[8 * k + (dimension == 0 ? 0 : orientation(parts[k], corners))];
      const int own = dimension == 0 ? 1 : traces_[view.trace].own;
      Id node = no_id;
      if (is_collapsed && distinct_vertices(parts[k], corners) < parts[k].corner_count) {
        node = allocate(own, dimension);
      } else if (!uniform_[dimension]) {
        node = variant_node(first_[dimension][ids[k]], {element, &view}, dimension);
      } else {
        Id &first = first_[dimension][ids[k]];
        if (first == no_id) first = allocate(own, dimension);
        node = first;
      }
      for (int i = 0; i < own; ++i) {
        const TraceView::Member &member = view.members[i];
        source[member.function] = node + i;
        if (member.weight != 1) set_weight(start_[element] + member.function, member.weight);
      }
    }
  }

  void set_weight(Index row, double weight) {
    if (result_.map.weight.empty()) result_.map.weight.assign(start_.back(), 1);
    result_.map.weight[row] = weight;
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
  std::array<bool, 3> uniform_{};
  /// For each part its first node, or where traces differ its latest variant. Empty if nothing lives there.
  std::array<Array<Id>, 3> first_;
  Array<Variant> variants_;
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

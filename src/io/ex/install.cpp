#include "io/ex/install.hpp"

#include <algorithm>
#include <cmath>

namespace ensmap::ex {
namespace {

struct NodeSlot {
  Id node = no_id;
  Slot slot;
};

class Installer {
 public:
  Installer(Region &region, Host &host, Id field, std::span<const ZincBasis *const> bases,
            std::span<const ComponentRows> components)
      : region_(region),
        host_(host),
        field_(field),
        bases_(bases),
        components_(components),
        slots_(components.size()) {}

  void run() {
    for (Index c = 0; c < length(components_); ++c) {
      slots_[c].resize(components_[c].values.size());
      if (components_[c].has_constant) give(c, length(slots_[c]) - 1, constant_node(), 0);
      place_copied(c, true);
      place_copied(c, false);
      place_the_rest(c);
    }
    define_nodes();
    define_elements();
  }

 private:
  Id new_node() { return region_.nodes.add(region_.nodes.roster.next_identifier()); }

  Id constant_node() {
    if (constant_ == no_id) {
      constant_ = new_node();
      extend(region_.groups[region_.add_group(constant_group)].sets[ENSMAP_EX_NODES],
             region_.nodes.roster.identifier(constant_));
    }
    return constant_;
  }

  /// Makes a column the next version of a label at a node.
  void give(Index component, Index column, Id node, int label) {
    std::vector<double> &versions = held_[{node, component, label}];
    slots_[component][column] = {node, {label, static_cast<int>(versions.size())}};
    versions.push_back(components_[component].values[column]);
  }

  /// A parameter that some function copies, or scales, goes to that function's basis node, under its label.
  void place_copied(Index c, bool unscaled) {
    const SparseMatrix &rows = components_[c].rows;
    Index row = 0;
    for (Index element = 0; element < length(bases_); ++element) {
      const ZincBasis &basis = *bases_[element];
      for (Index k = 0; k < length(basis.tags); ++k, ++row) {
        if (rows.row_length(row) != 1) continue;
        const Id column = rows.index[rows.start[row]];
        if (slots_[c][column].node != no_id || (unscaled && rows.value[rows.start[row]] != 1)) continue;
        Id &node =
            host_.node_at.try_emplace(site_of(host_.mesh, element, basis.nodes[k]), no_id).first->second;
        if (node == no_id) node = new_node();
        give(c, column, node, basis.tags[k].label());
      }
    }
  }

  /// One that occurs only in sums, such as a control point of a spline, is the value of a node of its own.
  void place_the_rest(Index c) {
    std::vector<bool> used(slots_[c].size());
    for (const Id column : components_[c].rows.index) used[column] = true;
    Index next = 0;
    for (Index column = 0; column < length(used); ++column) {
      if (!used[column] || slots_[c][column].node != no_id) continue;
      if (next == length(free_nodes_)) free_nodes_.push_back(new_node());
      give(c, column, free_nodes_[next++], 0);
    }
  }

  void define_nodes() {
    NodeSet &set = region_.nodes;
    std::map<std::vector<std::array<int, 8>>, Id> patterns;
    for (auto item = held_.begin(); item != held_.end();) {
      const Id node = std::get<0>(item->first);
      const Index start = length(set.reals);
      NodeField field = {field_, std::vector<NodeLayout>(components_.size())};
      std::vector<std::array<int, 8>> key;
      for (Index c = 0; c < length(components_); ++c) {
        NodeLayout &layout = field.components[c];
        const auto append = [&](int label, const std::vector<double> &versions) {
          layout.labels.push_back(label);
          layout.versions[label] = static_cast<int>(versions.size());
          layout.first[label] = length(set.reals) - start;
          set.reals.insert(set.reals.end(), versions.begin(), versions.end());
        };
        for (; item != held_.end() && std::get<0>(item->first) == node && std::get<1>(item->first) == c;
             ++item) {
          append(std::get<2>(item->first), item->second);
        }
        if (layout.labels.empty()) append(0, {0});
        key.push_back(layout.versions);
      }
      const auto [place, is_new] = patterns.try_emplace(key, static_cast<Id>(set.templates.size()));
      if (is_new) set.templates.push_back({std::move(field)});
      set.appear(node, {place->second, no_id, start, 0, no_id, 0});
    }
  }

  /// The terms of the functions whose rows start at `first`, with their nodes and scale factors.
  Stencil stencil_for(Index c, const ZincBasis &basis, Index first, std::vector<Id> &nodes,
                      std::vector<double> &scales) {
    const SparseMatrix &rows = components_[c].rows;
    Stencil stencil;
    stencil.basis = basis.file;
    stencil.functions = static_cast<int>(basis.tags.size());
    // Zinc finds faces from the first node of each sum, so each node should lead somewhere.
    std::vector<Id> leaders;
    for (Index row = first; row < first + stencil.functions; ++row) {
      if (rows.row_length(row) == 1) leaders.push_back(slots_[c][rows.index[rows.start[row]]].node);
    }
    local_.resize(region_.nodes.roster.size(), -1);
    for (int function = 0; function < stencil.functions; ++function) {
      const Index start = rows.start[first + function];
      const Index count = rows.row_length(first + function);
      const auto slot = [&](Index k) -> const NodeSlot & { return slots_[c][rows.index[start + k]]; };
      Index lead = 0;
      while (count > 1 && lead < count && std::ranges::count(leaders, slot(lead).node) > 0) ++lead;
      if (count > 1 && lead < count) leaders.push_back(slot(lead).node);
      for (Index turn = 0; turn < count; ++turn) {
        const Index k = (lead + turn) % count;
        int &local = local_[slot(k).node];
        if (local < 0) {
          local = stencil.nodes++;
          nodes.push_back(slot(k).node);
        }
        stencil.terms.push_back({function, local, slot(k).slot, {}});
        if (rows.value[start + k] == 1) continue;
        stencil.terms.back().scales = {static_cast<int>(scales.size())};
        stencil.scales.push_back({0, 0, local});
        scales.push_back(rows.value[start + k]);
      }
    }
    for (const Id node : nodes) local_[node] = -1;
    return stencil;
  }

  void define_elements() {
    ElementSet &set = region_.mesh(host_.dimension);
    std::map<ElementField, Id> patterns;
    Index first_row = 0;
    for (Index element = 0; element < length(bases_); ++element) {
      if (element % 4096 == 0)
        report_progress("adding the field",
                        static_cast<double>(element) / static_cast<double>(bases_.size()));
      Appearance appearance = {no_id, no_id, length(set.reals), length(set.nodes), no_id, 0};
      ElementField field = {field_, {}};
      for (Index c = 0; c < length(components_); ++c) {
        std::vector<Id> nodes;
        std::vector<double> scales;
        ElementComponent &component = field.components.emplace_back();
        component.stencil = region_.stencils.add(stencil_for(c, *bases_[element], first_row, nodes, scales));
        for (const Id node : nodes) {
          component.nodes.push_back(static_cast<int>(length(set.nodes) - appearance.others));
          set.nodes.push_back(region_.nodes.roster.identifier(node));
        }
        for (const double scale : scales) {
          component.reals.push_back(length(set.reals) - appearance.reals);
          set.reals.push_back(scale);
        }
      }
      const auto [place, is_new] = patterns.try_emplace(field, static_cast<Id>(set.templates.size()));
      if (is_new) set.templates.push_back({std::move(field)});
      appearance.pattern = place->second;
      set.appear(host_.elements[element], appearance);
      first_row += length(bases_[element]->tags);
    }
  }

  Region &region_;
  Host &host_;
  Id field_;
  std::span<const ZincBasis *const> bases_;
  std::span<const ComponentRows> components_;
  std::vector<std::vector<NodeSlot>> slots_;                        ///< For each component and column.
  std::map<std::tuple<Id, Index, int>, std::vector<double>> held_;  ///< By node, component and label.
  std::vector<Id> free_nodes_;
  Id constant_ = no_id;
  std::vector<int> local_;  ///< For each node, its number in the stencil being made.
};

}  // namespace

std::size_t SiteHash::operator()(const Site &site) const noexcept {
  std::size_t hash = 0;
  for (const auto &[vertex, weight] : site)
    hash = (hash * 1000003 + static_cast<std::size_t>(weight)) * 8191 + static_cast<std::size_t>(vertex);
  return hash;
}

Site site_of(const Mesh &mesh, Index element, const Point &xi) {
  // Basis nodes lie at halves and thirds, so the weights are multiples of 1/6³.
  constexpr double steps = 216;
  const std::array<double, 8> weights = corner_weights(mesh.shape(element), xi);
  Site site;
  site.reserve(weights.size() - std::ranges::count(weights, 0.0));
  for (Index corner = 0; corner < length(mesh.corners(element)); ++corner) {
    const int weight = static_cast<int>(std::lround(weights[corner] * steps));
    if (weight == 0) continue;
    const Id vertex = mesh.corners(element)[corner];
    const auto known = std::ranges::find(site, vertex, &Site::value_type::first);
    if (known == site.end()) {
      site.emplace_back(vertex, weight);
    } else {
      known->second += weight;
    }
  }
  std::ranges::sort(site);
  return site;
}

void install(Region &region, Host &host, FieldInfo info, std::span<const ZincBasis *const> bases,
             std::span<const ComponentRows> components) {
  Installer(region, host, region.add_field(std::move(info)), bases, components).run();
}

}  // namespace ensmap::ex

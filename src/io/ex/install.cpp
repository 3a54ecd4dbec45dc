#include "io/ex/install.hpp"

#include <algorithm>
#include <numeric>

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
      versions_.assign(region_.nodes.roster.size(), {});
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
    if (node >= length(versions_)) versions_.resize(node + 1, std::array<int, 8>{});
    slots_[component][column] = {node, {label, versions_[node][label]++}};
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
        Id &node = host_.node_at[{host_.mesh, element, basis.nodes[k]}];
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

  /// For each node, its columns as (component, column).
  [[nodiscard]] std::pair<Array<Index>, Array<std::array<Id, 2>>> columns_by_node() const {
    Array<Index> start(region_.nodes.roster.size() + 2, 0);
    for (const Array<NodeSlot> &slots : slots_) {
      for (const NodeSlot &slot : slots) start[slot.node + 2] += slot.node != no_id ? 1 : 0;
    }
    std::partial_sum(start.begin(), start.end(), start.begin());
    Array<std::array<Id, 2>> columns(start.back());
    for (Id c = 0; c < length(slots_); ++c) {
      for (Id column = 0; column < length(slots_[c]); ++column) {
        if (const Id node = slots_[c][column].node; node != no_id) columns[start[node + 1]++] = {c, column};
      }
    }
    return {std::move(start), std::move(columns)};
  }

  /// Adds the template of nodes that have so many versions of each label in each component.
  Id add_node_template(const std::vector<std::array<int, 8>> &versions) {
    NodeField field = {field_, {}};
    Index next = 0;
    for (const std::array<int, 8> &counts : versions) {
      NodeLayout &layout = field.components.emplace_back();
      layout.versions = counts;
      for (int label = 0; label < length(counts); ++label) {
        if (counts[label] == 0) continue;
        layout.labels.push_back(label);
        layout.first[label] = std::exchange(next, next + counts[label]);
      }
    }
    region_.nodes.templates.push_back({std::move(field)});
    return static_cast<Id>(region_.nodes.templates.size() - 1);
  }

  /// A component that has nothing at a node gets a value of 0 there.
  void define_nodes() {
    NodeSet &set = region_.nodes;
    const auto [start, columns] = columns_by_node();
    std::map<std::vector<std::array<int, 8>>, Id> patterns;
    std::vector<std::array<int, 8>> versions;
    set.appearances.reserve(set.appearances.size() + set.roster.size());
    for (Id node = 0; node < set.roster.size(); ++node) {
      const std::span own = std::span(columns).subspan(start[node], start[node + 1] - start[node]);
      if (own.empty()) continue;
      versions.assign(components_.size(), {});
      for (const auto &[c, column] : own) ++versions[c][slots_[c][column].slot.label];
      Index count = length(own);
      for (std::array<int, 8> &counts : versions) {
        if (counts == std::array<int, 8>{}) count += counts[0] = 1;
      }
      const auto [pattern, is_new] = patterns.try_emplace(versions, no_id);
      if (is_new) pattern->second = add_node_template(versions);
      const std::vector<NodeLayout> &layouts = set.templates[pattern->second][0].components;
      const Index first = length(set.reals);
      set.reals.resize(first + count);
      for (const auto &[c, column] : own)
        set.reals[first + layouts[c].place(slots_[c][column].slot)] = components_[c].values[column];
      set.appear(node, {pattern->second, no_id, first, 0, no_id, 0});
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
    leaders.reserve(stencil.functions);
    stencil.terms.reserve(rows.start[first + stencil.functions] - rows.start[first]);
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
    std::vector<Id> nodes;
    std::vector<double> scales;
    for (Index element = 0; element < length(bases_); ++element) {
      if (element % 4096 == 0)
        report_progress("adding the field",
                        static_cast<double>(element) / static_cast<double>(bases_.size()));
      Appearance appearance = {no_id, no_id, length(set.reals), length(set.nodes), no_id, 0};
      ElementField field = {field_, {}};
      for (Index c = 0; c < length(components_); ++c) {
        nodes.clear();
        scales.clear();
        ElementComponent &component = field.components.emplace_back();
        component.stencil = region_.stencils.add(stencil_for(c, *bases_[element], first_row, nodes, scales));
        component.nodes.reserve(nodes.size());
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
  std::vector<Array<NodeSlot>> slots_;  ///< For each component and column.
  Array<std::array<int, 8>>
      versions_;  ///< Of each label so far, at each node, in the component being placed.
  std::vector<Id> free_nodes_;
  Id constant_ = no_id;
  std::vector<int> local_;  ///< For each node, its number in the stencil being made.
};

}  // namespace

void install(Region &region, Host &host, FieldInfo info, std::span<const ZincBasis *const> bases,
             std::span<const ComponentRows> components) {
  Installer(region, host, region.add_field(std::move(info)), bases, components).run();
}

}  // namespace ensmap::ex

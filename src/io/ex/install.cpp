#include "io/ex/install.hpp"

#include <algorithm>

#include "core/containers/buckets.hpp"

namespace ensmap::ex {
namespace {

/// The node parameter that stands for a column.
struct NodeParameter {
  Id node = no_id;
  NodeLabel slot;
};

/// For each component and column.
using NodeParameters = std::vector<Array<NodeParameter>>;

Id new_node(Region &region) { return region.nodes.add(region.nodes.numbering.next_identifier()); }

/// A parameter that some function copies, or scales, goes to that function's basis node, under its label.
template <class Give>
void place_copied(Region &region, HostMesh &host, std::span<const ZincBasis *const> bases,
                  const SparseMatrix &rows, bool unscaled, std::span<const NodeParameter> slots,
                  const Give &give) {
  Index row = 0;
  for (Index element = 0; element < length(bases); ++element) {
    const ZincBasis &basis = *bases[element];
    for (Index k = 0; k < length(basis.tags); ++k, ++row) {
      if (rows.row_length(row) != 1) continue;
      const Id column = rows.index[rows.start[row]];
      if (slots[column].node != no_id || (unscaled && rows.value[rows.start[row]] != 1)) continue;
      Id &node = host.node_at[{host.mesh, element, basis.nodes[k]}];
      if (node == no_id) node = new_node(region);
      give(column, node, basis.tags[k].label());
    }
  }
}

NodeParameters place_parameters(Region &region, HostMesh &host, std::span<const ZincBasis *const> bases,
                                std::span<const ComponentRows> components) {
  NodeParameters all;
  Id constant = no_id;
  std::vector<Id> free_nodes;
  for (const ComponentRows &component : components) {
    Array<NodeParameter> &slots = all.emplace_back(component.values.size());
    Array<std::array<int, 8>> versions(region.nodes.numbering.size(), std::array<int, 8>{});
    const auto give = [&](Index column, Id node, int label) {  // The next version of a label at a node.
      if (node >= length(versions)) versions.resize(node + 1, std::array<int, 8>{});
      slots[column] = {node, {label, versions[node][label]++}};
    };
    if (component.has_constant && constant == no_id) {
      constant = new_node(region);
      extend(region.groups[region.add_group(constant_group)].sets[ENSMAP_EX_NODES],
             region.nodes.numbering.identifier(constant));
    }
    if (component.has_constant) give(length(slots) - 1, constant, 0);
    for (const bool unscaled : {true, false})
      place_copied(region, host, bases, component.rows, unscaled, slots, give);
    // One that occurs only in sums, such as a control point of a spline, is the value of a node of its own.
    std::vector<bool> used(slots.size());
    for (const Id column : component.rows.index) used[column] = true;
    for (Index column = 0, next = 0; column < length(used); ++column) {
      if (!used[column] || slots[column].node != no_id) continue;
      if (next == length(free_nodes)) free_nodes.push_back(new_node(region));
      give(column, free_nodes[next++], 0);
    }
  }
  return all;
}

/// Adds the template of nodes that have so many versions of each label in each component.
Id add_node_template(NodeSet &set, Id field_number, const std::vector<std::array<int, 8>> &versions) {
  NodeField field = {field_number, {}};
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
  return set.add_template({std::move(field)});
}

/// A component that has nothing at a node gets a value of 0 there.
void define_nodes(NodeSet &set, Id field, std::span<const ComponentRows> components,
                  const NodeParameters &slots) {
  const Buckets<std::array<Id, 2>> columns_at(set.numbering.size(), [&](const auto &put) {
    for (Id c = 0; c < length(slots); ++c) {
      for (Id column = 0; column < length(slots[c]); ++column) {
        if (const Id node = slots[c][column].node; node != no_id) put(node, std::array{c, column});
      }
    }
  });
  std::map<std::vector<std::array<int, 8>>, Id> template_ids;
  std::vector<std::array<int, 8>> versions;
  set.appearances.reserve(set.appearances.size() + set.numbering.size());
  for (Id node = 0; node < set.numbering.size(); ++node) {
    const std::span own = columns_at[node];
    if (own.empty()) continue;
    versions.assign(components.size(), {});
    for (const auto &[c, column] : own) ++versions[c][slots[c][column].slot.label];
    Index count = length(own);
    for (std::array<int, 8> &counts : versions) {
      if (counts == std::array<int, 8>{}) count += counts[0] = 1;
    }
    const auto [template_id, is_new] = template_ids.try_emplace(versions, no_id);
    if (is_new) template_id->second = add_node_template(set, field, versions);
    const std::vector<NodeLayout> &layouts = set.templates[template_id->second][0].components;
    const Index first = length(set.reals);
    set.reals.resize(first + count);
    for (const auto &[c, column] : own)
      set.reals[first + layouts[c].place(slots[c][column].slot)] = components[c].values[column];
    set.appear(node, {template_id->second, no_id, first, 0, no_id, 0});
  }
}

/// The terms of the functions whose rows start at `first`, with their nodes and scale factors. `local_of` has
/// -1 for each node of the document, before and after.
FieldStencil stencil_for(const SparseMatrix &rows, std::span<const NodeParameter> slots,
                         const ZincBasis &basis, Index first, std::span<int> local_of, std::vector<Id> &nodes,
                         std::vector<double> &scales) {
  FieldStencil stencil;
  stencil.basis = basis.file;
  stencil.functions = static_cast<int>(basis.tags.size());
  // Zinc finds faces from the first node of each sum, so each node should lead somewhere.
  std::vector<Id> leaders;
  leaders.reserve(stencil.functions);
  stencil.terms.reserve(rows.start[first + stencil.functions] - rows.start[first]);
  for (Index row = first; row < first + stencil.functions; ++row) {
    if (rows.row_length(row) == 1) leaders.push_back(slots[rows.index[rows.start[row]]].node);
  }
  for (int function = 0; function < stencil.functions; ++function) {
    const Index start = rows.start[first + function];
    const Index count = rows.row_length(first + function);
    const auto slot = [&](Index k) -> const NodeParameter & { return slots[rows.index[start + k]]; };
    Index lead = 0;
    while (count > 1 && lead < count && std::ranges::count(leaders, slot(lead).node) > 0) ++lead;
    if (count > 1 && lead < count) leaders.push_back(slot(lead).node);
    for (Index turn = 0; turn < count; ++turn) {
      const Index k = (lead + turn) % count;
      int &local = local_of[slot(k).node];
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
  for (const Id node : nodes) local_of[node] = -1;
  return stencil;
}

void define_elements(Region &region, const HostMesh &host, Id field_number,
                     std::span<const ZincBasis *const> bases, std::span<const ComponentRows> components,
                     const NodeParameters &slots) {
  std::vector<int> local_of(region.nodes.numbering.size(), -1);
  ElementSet &set = region.mesh(host.dimension);
  std::map<ElementField, Id> template_ids;
  Index first_row = 0;
  std::vector<Id> nodes;
  std::vector<double> scales;
  for (Index element = 0; element < length(bases); ++element) {
    if (element % 4096 == 0)
      report_progress("adding the field", static_cast<double>(element) / static_cast<double>(bases.size()));
    Appearance appearance = {no_id, no_id, length(set.reals), length(set.nodes), no_id, 0};
    ElementField field = {field_number, {}};
    for (Index c = 0; c < length(components); ++c) {
      nodes.clear();
      scales.clear();
      ElementComponent &component = field.components.emplace_back();
      component.stencil = region.stencils.add(
          stencil_for(components[c].rows, slots[c], *bases[element], first_row, local_of, nodes, scales));
      component.nodes.reserve(nodes.size());
      for (const Id node : nodes) {
        component.nodes.push_back(static_cast<int>(length(set.nodes) - appearance.others));
        set.nodes.push_back(region.nodes.numbering.identifier(node));
      }
      for (const double scale : scales) {
        component.reals.push_back(length(set.reals) - appearance.reals);
        set.reals.push_back(scale);
      }
    }
    const auto [place, is_new] = template_ids.try_emplace(field, static_cast<Id>(set.templates.size()));
    if (is_new) set.add_template({std::move(field)});
    appearance.template_id = place->second;
    set.appear(host.elements[element], appearance);
    first_row += length(bases[element]->tags);
  }
}

}  // namespace

void install(Region &region, HostMesh &host, FieldInfo info, std::span<const ZincBasis *const> bases,
             std::span<const ComponentRows> components) {
  const Id field = region.add_field(std::move(info));
  const NodeParameters slots = place_parameters(region, host, bases, components);
  define_nodes(region.nodes, field, components, slots);
  define_elements(region, host, field, bases, components, slots);
}

}  // namespace ensmap::ex

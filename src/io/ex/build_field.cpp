#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/containers/hash_table.hpp"
#include "io/ex/element_map.hpp"
#include "io/ex/model.hpp"
#include "io/text/text_file.hpp"

namespace ensmap::ex {
namespace {

/// A number of the document that some element uses. They are ordered by node, then by element.
struct Parameter {
  bool in_element = false;
  Id owner = 0;    ///< The identifier of the node or element.
  NodeLabel slot;  ///< In an element, the version is the function.
  int component = 0;
  Index source = 0;
  Id arrival = 0;  ///< How many were met before it.
  auto operator<=>(const Parameter &) const = default;
};

std::string parameter_name(const FieldInfo &info, const Parameter &parameter) {
  const std::string &component = info.components[parameter.component];
  if (info.constant) return component;
  if (parameter.in_element)
    return cat(component, " parameter ", parameter.slot.version + 1, " of element ", parameter.owner);
  return cat(component, " ", slot_name(parameter.slot), " of node ", parameter.owner);
}

/// Collects a field's rows, numbering its parameters as they come.
class RowCollector {
 public:
  RowCollector(const Region &region, const ElementMapper &mapper, int first_component)
      : region_(region), components_(mapper.components()), first_component_(first_component) {}

  void add(const ElementParameters &map, Id identifier) {
    entries_ = map.entries;
    std::ranges::stable_sort(entries_, {}, &ParameterTerm::row);
    auto entry = entries_.begin();
    for (int row = 0; row < length(map.offset); ++row) {
      for (; entry != entries_.end() && entry->row == row; ++entry) {
        if (entry->weight != 0) rows.push(column(*entry, identifier), entry->weight);
      }
      rows.end_row();
    }
    offset.insert(offset.end(), map.offset.begin(), map.offset.end());
  }

  /// Puts the parameters in order.
  void finish() {
    std::ranges::sort(parameters);
    std::vector<Id> place(parameters.size());
    for (Id k = 0; k < length(parameters); ++k) place[parameters[k].arrival] = k;
    for (Id &index : rows.index) index = place[index];
    rows.columns = length(parameters);
    if (std::ranges::count(offset, 0.0) == length(offset)) offset.clear();
  }

  SparseMatrix rows;
  std::vector<double> offset;
  std::vector<Parameter> parameters;

 private:
  Id column(const ParameterTerm &entry, Id element) {
    columns_.reserve(length(parameters), 1, [&](Id k) { return hash_in(0, parameters[k].source); });
    Id &column =
        columns_.slot(hash_in(0, entry.source), [&](Id k) { return parameters[k].source == entry.source; });
    if (column != no_id) return column;
    const int component = first_component_ + entry.row % components_;
    if (entry.node == no_id) {
      parameters.push_back({true, element, {0, entry.row / components_}, component, entry.source});
    } else {
      parameters.push_back(
          {false, region_.nodes.numbering.identifier(entry.node), entry.slot, component, entry.source});
    }
    column = parameters.back().arrival = static_cast<Id>(parameters.size() - 1);
    return column;
  }

  const Region &region_;
  int components_;
  int first_component_;
  HashTable columns_;  ///< By source. A field may have few of the document's many numbers.
  std::vector<ParameterTerm> entries_;
};

}  // namespace

FieldPointer build_field(const Document &document, const MeshChoice &choice, const MeshPointer &mesh,
                         Id field, int component) {
  const Region &region = document.region();
  const ElementSet &set = region.mesh(choice.dimension);
  ZincBases bases;
  ElementMapper mapper(document, choice.dimension, field, component, bases);
  RowCollector collector(region, mapper, std::max(component, 0));
  SpaceData space(mesh);
  space.components = mapper.components();
  for (Index k = 0; k < length(choice.elements); ++k) {
    if (k % 4096 == 0)
      report_progress("building the map",
                      static_cast<double>(k) / static_cast<double>(choice.elements.size()));
    const Id element = choice.elements[k];
    const ElementParameters &map = mapper.map(element);
    if (!std::ranges::all_of(map.values, [](double value) { return std::isfinite(value); })) {
      fail(ENSMAP_ERROR_FORMAT, document.origin(*set.find(element, field).appearance), "in element ",
           set.numbering.identifier(element), " the parameters of ", excerpt(region.fields[field].name),
           " overflow.");
    }
    space.assign(k, space.add_basis(map.basis->basis));
    collector.add(map, set.numbering.identifier(element));
  }
  collector.finish();

  auto map = std::make_shared<Map>();
  map->space = std::make_shared<const Space>(std::move(space));
  map->z = SparseMap::from_rows(collector.rows, collector.offset);
  std::vector<double> ensemble;
  for (const Parameter &parameter : collector.parameters) {
    ensemble.push_back(mapper.value(parameter.source));
    map->parameter_names.push_back(parameter_name(region.fields[field], parameter));
  }
  return std::make_shared<const Field>(std::move(map), std::move(ensemble));
}

}  // namespace ensmap::ex

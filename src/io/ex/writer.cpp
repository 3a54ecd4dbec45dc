#include "io/ex/writer.hpp"

#include "io/ex/element_map.hpp"

namespace ensmap::ex {
namespace {

void write_text(OutputFile &out, std::string_view text) {
  out << " \"";
  for (const char letter : text) {
    const std::size_t special = std::string_view("\n\t\r\"\\").find(letter);
    if (special == std::string_view::npos) {
      out << letter;
    } else {
      out << '\\' << "ntr\"\\"[special];
    }
  }
  out << '"';
}

void write_location(OutputFile &out, const FieldInfo &info, const double *location) {
  out << ' ' << static_cast<Index>(location[0]);
  for (int i = 1; i <= info.host_dimension; ++i) out << ' ' << location[i];
}

/// "#Values=5 (value,d/ds1(3),d/ds2)".
void write_layout(OutputFile &out, const NodeLayout &layout) {
  Index count = 0;
  std::string labels;
  for (int label = 0; label < length(layout.versions); ++label) {
    if (layout.versions[label] == 0) continue;
    labels += cat(count > 0 ? "," : "", slot_name({label, layout.versions[label] - 1}));
    count += layout.versions[label];
  }
  out << " #Values=" << count << " (" << labels << ')';
}

class NodeWriter {
 public:
  NodeWriter(OutputFile &out, const Region &region, const NodeSet &set)
      : out_(out), region_(region), set_(set) {}

  void write(std::string_view name) {
    if (set_.numbering.size() == 0) return;
    out_ << "!#nodeset " << name << '\n';
    Index done = 0;
    Id before = no_id;
    std::vector<Id> fields;
    for (const Id node : set_.numbering.sorted()) {
      if (done++ % 16384 == 0)
        report_progress("writing nodes",
                        static_cast<double>(done - 1) / static_cast<double>(set_.numbering.size()));
      if (!is_like(node, std::exchange(before, node))) {
        list_fields(region_, set_, node, fields);
        select_template(node, fields);
      }
      out_ << "Node: " << set_.numbering.identifier(node) << '\n';
      for (const Id field : fields) write_values(region_.fields[field], set_.find(node, field));
    }
  }

 private:
  /// Whether two nodes have appeared under the same templates.
  [[nodiscard]] bool is_like(Id node, Id other) const noexcept {
    if (other == no_id) return false;
    Id a = set_.latest[node];
    Id b = set_.latest[other];
    while (a != no_id && b != no_id && set_.appearances[a].template_id == set_.appearances[b].template_id) {
      a = set_.appearances[a].earlier;
      b = set_.appearances[b].earlier;
    }
    return a == no_id && b == no_id;
  }

  void select_template(Id node, std::span<const Id> fields) {
    std::vector<int> key;
    for (const Id field : fields) {
      key.push_back(field);
      for (const NodeLayout &layout : set_.find(node, field).definition->components) {
        key.insert(key.end(), layout.versions.begin(), layout.versions.end());
      }
    }
    const auto [place, is_new] = templates_.try_emplace(std::move(key), length(templates_) + 1);
    if (is_new) define_template(place->second, node, fields);
    if (std::exchange(current_, place->second) != place->second)
      out_ << "Node template: node" << current_ << '\n';
  }

  void define_template(Index number, Id node, std::span<const Id> fields) {
    out_ << "Define node template: node" << number << "\nShape. Dimension=0\n#Fields=" << fields.size()
         << '\n';
    for (Index k = 0; k < length(fields); ++k) {
      const FieldInfo &info = region_.fields[fields[k]];
      write_declaration(out_, k + 1, info);
      for (Index c = 0; c < length(info.components); ++c) {
        out_ << ' ' << info.components[c] << '.';
        if (!info.constant) write_layout(out_, set_.find(node, fields[k]).definition->components[c]);
        out_ << '\n';
      }
    }
    write_constants(out_, region_, fields);
  }

  void write_values(const FieldInfo &info, const NodeSet::Found &found) {
    for (const NodeLayout &layout : found.definition->components) {
      if (info.type == ENSMAP_EX_TYPE_TEXT) {
        write_text(out_, set_.texts[found.appearance->others + layout.place({})]);
      } else if (info.type == ENSMAP_EX_TYPE_LOCATION) {
        write_location(out_, info, &set_.reals[found.appearance->reals + layout.place({})]);
      } else {
        for (NodeLabel slot; slot.label < length(layout.versions); ++slot.label) {
          for (slot.version = 0; layout.has(slot); ++slot.version) {
            write_number(out_, info, set_.reals[found.appearance->reals + layout.place(slot)]);
          }
        }
      }
      out_ << '\n';
    }
  }

  OutputFile &out_;
  const Region &region_;
  const NodeSet &set_;
  std::map<std::vector<int>, Index> templates_;
  Index current_ = 0;
};

void write_mesh_directive(OutputFile &out, int dimension) {
  out << "!#mesh mesh" << dimension << "d, dimension=" << dimension;
  if (dimension > 1) out << ", face mesh=mesh" << dimension - 1 << 'd';
  out << ", nodeset=nodes\n";
}

void write_members(OutputFile &out, ensmap_ex_set set, const IdentifierRanges &ranges) {
  if (ranges.empty()) return;
  if (set == ENSMAP_EX_NODES || set == ENSMAP_EX_DATA_POINTS) {
    out << "!#nodeset " << (set == ENSMAP_EX_NODES ? "nodes" : "datapoints") << "\nNode group:\n";
  } else {
    write_mesh_directive(out, set);
    out << "Element group:\n";
  }
  for (Index k = 0; k < length(ranges); ++k) {
    if (k > 0) out << (k % 10 == 0 ? ",\n" : ",");
    out << ranges[k][0];
    if (ranges[k][1] > ranges[k][0]) out << ".." << ranges[k][1];
  }
  out << '\n';
}

void write_groups(OutputFile &out, const Region &region) {
  std::array<std::vector<Id>, 5> sorted;
  for (ensmap_ex_set set = 0; set < length(sorted); ++set) sorted[set] = region.numbering(set).sorted();
  for (const NamedGroup &group : region.groups) {
    out << "Group name: " << group.name << '\n';
    for (ensmap_ex_set set = 0; set < length(sorted); ++set) {
      const Numbering &numbering = region.numbering(set);
      IdentifierRanges ranges;
      for (const Id index : members(group.sets[set], numbering, sorted[set]))
        extend(ranges, numbering.identifier(index));
      write_members(out, set, ranges);
    }
  }
}

/// The fields that elements take from node parameters that do not exist, each with its first fault.
std::map<Id, Error> broken_fields(const Document &document, const Region &region) {
  std::map<Id, Error> faults;
  std::vector<Id> fields;
  for (int dimension = 1; dimension <= 3; ++dimension) {
    const ElementSet &set = region.mesh(dimension);
    for (Id element = 0; element < set.numbering.size(); ++element) {
      list_fields(region, set, element, fields);
      for (const Id field : fields) {
        if (faults.contains(field)) continue;
        ComponentUse use = {document, region, dimension, element, field, 0, set.find(element, field)};
        try {
          for (; use.component < length(region.fields[field].components); ++use.component)
            use.require_parameters();
        } catch (const Error &error) {
          if (region.is_essential(field)) throw;
          faults.emplace(field, error);
        }
      }
    }
  }
  return faults;
}

/// A copy in which those are left out; nothing if there is none.
std::optional<Document> without_broken_fields(const Document &document) {
  std::optional<Document> copy;
  for (Index k = 0; k < length(document.regions) && !document.files.empty(); ++k) {
    for (const auto &[field, fault] : broken_fields(document, document.regions[k])) {
      if (!copy) copy = document;
      leave_out_broken(copy->regions[k].fields[field], fault, copy->warnings);
    }
  }
  return copy;
}

}  // namespace

void write_number(OutputFile &out, const FieldInfo &info, double value) {
  if (info.type == ENSMAP_EX_TYPE_INTEGER) {
    out << ' ' << static_cast<Index>(value);
  } else {
    out << ' ' << value;
  }
}

void write_declaration(OutputFile &out, Index number, const FieldInfo &info) {
  out << number << ") " << info.name << ", " << role_names[info.role] << (info.constant ? ", constant" : "");
  if (info.numeric()) out << ", " << (info.fibre ? "fibre" : system_names[static_cast<int>(info.system)]);
  if (info.system >= CoordinateSystem::prolate && !info.fibre) out << ", focus=" << info.focus;
  out << ", " << type_names[info.type] << ", #Components=" << info.components.size();
  if (info.type == ENSMAP_EX_TYPE_LOCATION) {
    out << ", host mesh=mesh" << info.host_dimension << "d, host mesh dimension=" << info.host_dimension;
  }
  out << '\n';
}

void write_constants(OutputFile &out, const Region &region, std::span<const Id> fields) {
  bool first = true;
  for (const Id field : fields) {
    const FieldInfo &info = region.fields[field];
    if (!info.constant) continue;
    if (std::exchange(first, false)) out << "Values:\n";
    for (const std::string &text : info.constant_texts) write_text(out, text);
    if (info.type == ENSMAP_EX_TYPE_LOCATION) {
      write_location(out, info, info.constants.data());
    } else {
      for (const double value : info.constants) write_number(out, info, value);
    }
    out << '\n';
  }
}

void write_document(const Document &given, const std::string &path) {
  const std::optional<Document> mended = without_broken_fields(given);
  const Document &document = mended ? *mended : given;
  OutputFile out(path);
  out << "EX Version: 3\n";
  for (const Region &region : document.regions) {
    out << "Region: " << region.path << '\n';
    NodeWriter(out, region, region.nodes).write("nodes");
    for (int dimension = 1; dimension <= 3; ++dimension) {
      if (region.mesh(dimension).numbering.size() == 0) continue;
      write_mesh_directive(out, dimension);
      write_elements(out, document, region, dimension);
    }
    NodeWriter(out, region, region.data_points).write("datapoints");
    write_groups(out, region);
  }
  out.commit();
}

}  // namespace ensmap::ex

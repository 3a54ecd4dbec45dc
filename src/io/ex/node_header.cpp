#include "io/ex/headers.hpp"

namespace ensmap::ex {
namespace {

void add_label(Lexer &in, NodeLayout &layout, int label, int versions) {
  if (layout.versions[label] != 0) in.fail("the label ", label_names[label], " is listed twice.");
  layout.labels.push_back(label);
  layout.versions[label] = versions;
}

/// "Value index=1, #Derivatives=2 (d/ds1,d/ds2), #Versions=2": labels are adjacent.
NodeLayout read_old_layout(Lexer &in, Index &next) {
  in.require("Value index=");
  in.number("a value index", 0, max_count);
  in.require(", #Derivatives=");
  const int derivatives = in.number("a count of derivatives", 0, 7);
  NodeLayout layout;
  add_label(in, layout, 0, 1);
  if (in.mark('(')) {
    for (int k = 0; k < derivatives; ++k) {
      if (k > 0) in.require(",");
      const NodeLabel slot = in.slot();
      if (slot.version != 0)
        in.fail("a version 1 file gives the versions in \"#Versions=\", not in brackets.");
      add_label(in, layout, slot.label, 1);
    }
    in.require(")");
  } else if (derivatives > 0) {
    in.warn_once(
        "the derivatives have no labels, and are taken as d/ds1, d/ds2, d2/ds1ds2, d/ds3 and so on.");
    for (int k = 1; k <= derivatives; ++k) add_label(in, layout, k, 1);
  }
  int versions = 1;
  if (in.mark(',')) {
    in.require("#Versions=");
    versions = in.number("a count of versions", 1, max_header_count);
  }
  layout.stride = derivatives + 1;
  for (int k = 0; k < layout.stride; ++k) {
    layout.versions[layout.labels[k]] = versions;
    layout.first[layout.labels[k]] = next + k;
  }
  next += Index{versions} * layout.stride;
  return layout;
}

/// "#Values=5 (value,d/ds1(3),d/ds2)": versions are adjacent.
NodeLayout read_layout(Lexer &in, Index &next) {
  in.require("#Values=");
  const Index count = in.number("a count of values", 0, max_header_count);
  const Index start = next;
  NodeLayout layout;
  in.require("(");
  while (!in.mark(')')) {
    if (!layout.labels.empty()) in.require(",");
    const NodeLabel slot = in.slot();
    add_label(in, layout, slot.label, slot.version + 1);
    layout.first[slot.label] = next;
    next += slot.version + 1;
  }
  if (next - start != count)
    in.fail("#Values is ", count, ", but the labels and their versions make ", next - start, ".");
  in.ignore(in.pairs());
  return layout;
}

}  // namespace

Header read_node_header(const HeaderScope &scope, NodeSet &set) {
  Lexer &in = scope.in;
  const int count = in.number("a count of fields", 0, max_header_count);
  in.require_room(count, 16, "fields");
  Header header;
  std::vector<NodeField> fields;
  std::set<Id> declared;
  Index reals = 0;
  Index texts = 0;
  for (int k = 0; k < count; ++k) {
    const Declaration declaration = read_declaration(scope, declared);
    const FieldInfo &info = scope.region.fields[declaration.field];
    Index &next = info.type == ENSMAP_EX_TYPE_TEXT ? texts : reals;
    const Index start = next;
    NodeField &field = fields.emplace_back(NodeField{declaration.field, {}});
    for (int c = 0; c < declaration.components; ++c) {
      read_component_name(scope, declaration, c);
      if (declaration.fixed > 0) continue;
      field.components.push_back(scope.version == 1 ? read_old_layout(in, next) : read_layout(in, next));
      if (!info.numeric() && (next - start != c + 1 || !field.components.back().has({}))) {
        in.fail("a field of type ", type_names[info.type],
                " has one value, without derivatives or versions.");
      }
    }
    if (declaration.fixed > 0) {
      header.fixed.push_back({declaration.field, declaration.fixed * declaration.components});
      continue;
    }
    if (next - start > max_count / declaration.times) {
      in.fail_as(ENSMAP_ERROR_LIMIT, cat("a node may hold at most ", max_count, " values of a field."));
    }
    header.values.push_back({declaration.field, (next - start) * declaration.times});
    next = start + header.values.back().count * (info.type == ENSMAP_EX_TYPE_LOCATION ? location_size : 1);
  }
  header.template_id = set.add_template(std::move(fields));
  return header;
}

}  // namespace ensmap::ex

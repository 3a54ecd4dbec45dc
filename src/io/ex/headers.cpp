// What node and element headers share: the lines that declare a field and its components.
#include "io/ex/headers.hpp"

#include <cmath>

namespace ensmap::ex {
namespace {

double read_focus(Lexer &in) {
  in.mark(',');
  if (!in.keyword("focus=")) return 1;
  in.skip_space();
  double focus = 0;
  const std::size_t size = scan_real(in.rest(), focus);
  if (size == 0 || !std::isfinite(focus) || focus <= 0) in.fail_expecting("a positive focus");
  in.seek(in.position() + size);
  return focus;
}

/// Reads the role, storage, system and type, up to "#Components=". Returns the values of an indexed field.
Index read_kind(Lexer &in, FieldInfo &info) {
  info.role = in.one_of(role_names);
  if (info.role < 0) in.fail_expecting("coordinate, anatomical or field");
  Index indexed = 0;
  while (true) {
    in.mark(',');
    if (in.keyword("#Components=")) return indexed;
    if (const int system = in.one_of(system_names); system >= 0) {
      info.system = static_cast<CoordinateSystem>(system);
      if (info.system >= CoordinateSystem::prolate) info.focus = read_focus(in);
    } else if (const int type = in.one_of(type_names); type >= 0) {
      info.type = type;
    } else if (in.keyword("fibre")) {
      info.fibre = true;
    } else if (in.keyword("constant")) {
      info.constant = true;
    } else if (in.keyword("indexed , Index_field=")) {
      in.until(",");
      in.require(", #Values=");
      indexed = in.number("a count of values", 1, max_header_count);
    } else {
      in.fail_expecting("a coordinate system, real, integer, string, element_xi or #Components=");
    }
  }
}

bool agree(const FieldInfo &a, const FieldInfo &b) {
  return a.type == b.type && a.system == b.system && a.fibre == b.fibre && a.constant == b.constant &&
         std::abs(a.focus - b.focus) <= six_digits * a.focus && a.components.size() == b.components.size() &&
         (a.host_dimension == b.host_dimension || a.host_dimension == 0 || b.host_dimension == 0);
}

Id merge_field(const HeaderScope &scope, FieldInfo info) {
  const auto known = scope.region.field_numbers.find(info.name);
  if (known == scope.region.field_numbers.end()) return scope.region.add_field(std::move(info));
  FieldInfo &earlier = scope.region.fields[known->second];
  if (!agree(earlier, info)) {
    const Error fault(
        ENSMAP_ERROR_FORMAT,
        cat(scope.in.name(), ", line ", scope.in.line_number(), ": the field ", excerpt(info.name),
            " was declared before with another type, coordinate system, focus or number of components."));
    // A file that is merged may not take away a field that the document had.
    if (scope.region.is_essential(known->second) || known->second < scope.earlier_fields)
      fail(fault.status(), fault.what());
    info.left_out = earlier.left_out;
    leave_out_broken(info, fault, scope.in.warnings());
    return scope.region.add_field(std::move(info));
  }
  earlier.host_dimension = std::max(earlier.host_dimension, info.host_dimension);
  return known->second;
}

void read_host(Lexer &in, std::map<std::string, std::string> &pairs, FieldInfo &info) {
  take(pairs, "host mesh");
  for (const char *key : {"host mesh dimension", "mesh dimension"}) {
    const std::optional<std::string> text = take(pairs, key);
    if (!text) continue;
    const Index dimension = parse_integer(*text).value_or(0);
    if (dimension < 1 || dimension > 3)
      in.fail("the ", key, " is ", excerpt(*text), ", but must be 1, 2 or 3.");
    info.host_dimension = static_cast<int>(dimension);
  }
  if (info.components.size() != 1) in.fail("an element_xi field must have one component.");
}

}  // namespace

Declaration read_declaration(const HeaderScope &scope, std::set<Id> &declared) {
  Lexer &in = scope.in;
  in.number("the number of a field, as in \"1) coordinates, ...\"", 0, max_count);
  in.require(")");
  FieldInfo info;
  info.name = in.until(",");
  if (info.name.empty() || !in.mark(',')) in.fail("expected the name of a field, and a comma after it.");
  const Index indexed = read_kind(in, info);
  if (!info.numeric()) {
    info.system = CoordinateSystem::cartesian;
    info.fibre = false;
    info.focus = 1;
  }

  Declaration declaration;
  declaration.components = in.number("a count of components", 1, max_components);
  in.require_room(declaration.components, 2, "components");
  info.components.resize(declaration.components);
  declaration.fixed = info.constant ? 1 : indexed;
  auto pairs = in.pairs();
  if (info.type == ENSMAP_EX_TYPE_LOCATION) read_host(in, pairs, info);
  if (info.type == ENSMAP_EX_TYPE_LOCATION && scope.version > 1 && info.host_dimension == 0) {
    in.fail("an element_xi field needs \"host mesh dimension=\".");
  }
  const std::optional<std::string> sequence = take(pairs, "time sequence");
  in.ignore(pairs);

  declaration.field = merge_field(scope, std::move(info));
  if (!declared.insert(declaration.field).second) {
    in.fail("this header declares the field ", excerpt(scope.region.fields[declaration.field].name),
            " twice.");
  }
  if (indexed > 0) leave_out(scope, declaration.field, "is indexed");
  if (sequence) {
    const auto found = scope.time_sequences.find(*sequence);
    if (found == scope.time_sequences.end())
      in.fail("the time sequence ", excerpt(*sequence), " is not defined.");
    declaration.times = found->second;
    leave_out(scope, declaration.field, "has a time sequence");
  }
  return declaration;
}

void read_component_name(const HeaderScope &scope, const Declaration &declaration, int component) {
  Lexer &in = scope.in;
  in.skip_space();
  const Scanner start = in;
  const std::string_view name = in.until(".");
  if (name.empty() || !in.mark('.')) start.fail_expecting("the name of a component and a full stop");
  scope.region.fields[declaration.field].components[component] = name;
}

void leave_out(const HeaderScope &scope, Id field, std::string_view reason) {
  FieldInfo &info = scope.region.fields[field];
  if (!info.left_out.empty()) return;
  info.left_out = cat(scope.in.name(), ", line ", scope.in.line_number(), ": the field ", excerpt(info.name),
                      " ", reason, ", which is not supported, so it is left out.");
  warn(scope.in.warnings(), info.left_out);
}

}  // namespace ensmap::ex

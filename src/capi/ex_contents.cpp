// Looking up what an EX document holds.
#include <ensmap/ex.h>

#include <algorithm>
#include <functional>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "io/ex/lexer.hpp"
#include "io/ex/model.hpp"

using namespace ensmap;

namespace {

/// Hands out the lines that `line_of` gives for some items; an empty one is passed over.
template <class Items, class LineOf>
void lines_output(const Items &items, const LineOf &line_of, Index capacity, char *text, Index *text_length) {
  std::string lines;
  for (const auto &item : items) {
    const std::string_view line = line_of(item);
    if (!line.empty()) lines += cat(lines.empty() ? "" : "\n", line);
  }
  text_output(lines, capacity, text, text_length);
}

void identifiers_output(const ex::Numbering &numbering, std::span<const Id> indices, Index *count,
                        Index capacity, Index *identifiers) {
  const std::span<Index> room = array_argument(capacity, identifiers, "identifiers");
  if (capacity > 0 && capacity < length(indices)) {
    fail(ENSMAP_ERROR_SIZE, "identifiers has room for ", capacity, ", but there are ", indices.size(), ".");
  }
  if (capacity > 0)
    std::ranges::transform(indices, room.begin(), [&](Id index) { return numbering.identifier(index); });
  optional_output(count, indices.size());
}

const ex::NodeSet &point_set(const ex::Region &region, ensmap_ex_set set) {
  if (set != ENSMAP_EX_NODES && set != ENSMAP_EX_DATA_POINTS) {
    fail(ENSMAP_ERROR_VALUE, "the set is ", set, ", but must be ENSMAP_EX_NODES or ENSMAP_EX_DATA_POINTS.");
  }
  return set == ENSMAP_EX_NODES ? region.nodes : region.data_points;
}

const char *point_noun(ensmap_ex_set set) noexcept {
  return set == ENSMAP_EX_NODES ? "node " : "data point ";
}

ex::NodeSet::Found definition_at(const ex::Region &region, ensmap_ex_set set, Index identifier, Id field) {
  const ex::NodeSet &points = point_set(region, set);
  const Id index = points.numbering.find(identifier);
  if (index == no_id) fail(ENSMAP_ERROR_INDEX, "there is no ", point_noun(set), identifier, ".");
  const ex::NodeSet::Found found = points.find(index, field);
  const ex::FieldInfo &info = region.fields[field];
  if (!found || (info.constant && info.constants.empty() && info.constant_texts.empty())) {
    fail(ENSMAP_ERROR_INDEX, point_noun(set), identifier, " does not define the field ", excerpt(info.name),
         ".");
  }
  return found;
}

ex::NodeLabel slot_argument(std::string_view label) {
  if (label.empty()) return {};
  Warnings none;
  ex::Lexer in(label, {}, none);
  try {
    const ex::NodeLabel slot = in.slot();
    if (in.at_end()) return slot;
  } catch (const Error &) {  // NOLINT(bugprone-empty-catch): the message below fits an argument better.
  }
  fail(ENSMAP_ERROR_NAME, excerpt(label),
       " is not a label such as \"value\", \"d/ds1\" or \"d2/ds1ds2(2)\".");
}

Index value_count(const ex::FieldInfo &info) noexcept {
  return info.type == ENSMAP_EX_TYPE_LOCATION ? 1 + info.host_dimension : length(info.components);
}

void append_values(const ex::Region &region, ensmap_ex_set set, Index identifier, Id field,
                   const ex::NodeLabel &slot, std::vector<double> &values) {
  const ex::FieldInfo &info = region.fields[field];
  const ex::NodeSet::Found found = definition_at(region, set, identifier, field);
  const Index each = value_count(info) / length(info.components);
  for (Index c = 0; c < length(info.components); ++c) {
    if (info.constant ? slot != ex::NodeLabel{} : !found.definition->components[c].has(slot)) {
      fail(ENSMAP_ERROR_INDEX, point_noun(set), identifier, " has no ", ex::slot_name(slot),
           " for component ", excerpt(info.components[c]), " of ", excerpt(info.name), ".");
    }
    const double *first =
        info.constant ? &info.constants[c]
                      : &point_set(region, set)
                             .reals[found.appearance->reals + found.definition->components[c].place(slot)];
    values.insert(values.end(), first, first + each);
  }
}

}  // namespace

ensmap_status ensmap_ex_get_region_names(const ensmap_ex *ex, int64_t capacity, char *text, int64_t *length) {
  return guarded(__func__, ex, [&] {
    lines_output(ex->document().regions, std::mem_fn(&ex::Region::path), capacity, text, length);
  });
}

ensmap_status ensmap_ex_get_field_names(const ensmap_ex *ex, int64_t capacity, char *text, int64_t *length) {
  return guarded(__func__, ex, [&] {
    const auto name = [](const ex::FieldInfo &info) {
      return info.usable() ? std::string_view(info.name) : "";
    };
    lines_output(ex->document().region().fields, name, capacity, text, length);
  });
}

ensmap_status ensmap_ex_get_group_names(const ensmap_ex *ex, int64_t capacity, char *text, int64_t *length) {
  return guarded(__func__, ex, [&] {
    lines_output(ex->document().region().groups, std::mem_fn(&ex::NamedGroup::name), capacity, text, length);
  });
}

ensmap_status ensmap_ex_get_warnings(const ensmap_ex *ex, int64_t capacity, char *text, int64_t *length) {
  return guarded(__func__, ex,
                 [&] { lines_output(ex->document().warnings, std::identity(), capacity, text, length); });
}

ensmap_status ensmap_ex_get_field_properties(const ensmap_ex *ex, const char *name, ensmap_ex_role *role,
                                             ensmap_ex_type *type, int64_t *components, ensmap_system *system,
                                             double *focus) {
  return guarded(__func__, ex, [&] {
    const ex::Region &region = ex->document().region();
    const ex::FieldInfo &info = region.fields[region.field(text_argument(name, "name"))];
    optional_output(role, info.role);
    optional_output(type, info.type);
    optional_output(components, value_count(info));
    optional_output(system, info.system);
    optional_output(focus, info.focus);
  });
}

ensmap_status ensmap_ex_get_members(const ensmap_ex *ex, ensmap_ex_set set, const char *group,
                                    const char *field, int64_t capacity, int64_t *identifiers,
                                    int64_t *n_members) {
  return guarded(__func__, ex, [&] {
    if (set < ENSMAP_EX_NODES || set > ENSMAP_EX_DATA_POINTS)
      fail(ENSMAP_ERROR_VALUE, "the set is ", set, ", which is no ensmap_ex_set_code.");
    const ex::Region &region = ex->document().region();
    std::vector<Id> indices = region.numbering(set).sorted();
    if (!optional_text(group).empty())
      indices = ex::members(region.group(group).sets[set], region.numbering(set), indices);
    if (!optional_text(field).empty()) {
      const Id number = region.field(field);
      const bool of_points = set == ENSMAP_EX_NODES || set == ENSMAP_EX_DATA_POINTS;
      std::erase_if(indices, [&](Id index) {
        return of_points ? !point_set(region, set).find(index, number)
                         : !region.mesh(set).find(index, number);
      });
    }
    identifiers_output(region.numbering(set), indices, n_members, capacity, identifiers);
  });
}

ensmap_status ensmap_ex_get_elements(const ensmap_ex *ex, const char *field, int64_t capacity,
                                     int64_t *identifiers, int64_t *n_elements) {
  return guarded(__func__, ex, [&] {
    const ex::Region &region = ex->document().region();
    ex::MeshChoice choice = ex->choice();
    const Id number = optional_text(field).empty() ? choice.field : region.field(field);
    std::erase_if(choice.elements,
                  [&](Id element) { return !region.mesh(choice.dimension).find(element, number); });
    identifiers_output(region.numbering(choice.dimension), choice.elements, n_elements, capacity,
                       identifiers);
  });
}

ensmap_status ensmap_ex_get_values(const ensmap_ex *ex, ensmap_ex_set set, const char *field,
                                   const char *label, int64_t n_identifiers, const int64_t *identifiers,
                                   int64_t n_values, double *values) {
  return guarded(__func__, ex, [&] {
    const ex::Region &region = ex->document().region();
    const Id number = region.usable_field(text_argument(field, "field"));
    const ex::FieldInfo &info = region.fields[number];
    if (info.type == ENSMAP_EX_TYPE_TEXT)
      fail(ENSMAP_ERROR_VALUE, "the field ", excerpt(info.name), " holds text; use ensmap_ex_get_text().");
    const auto points =
        array_argument(count_argument(n_identifiers, "n_identifiers"), identifiers, "identifiers");
    const std::span<double> room =
        array_argument(n_values, values, "values", n_identifiers * value_count(info));
    const ex::NodeLabel slot = slot_argument(optional_text(label));
    std::vector<double> found;
    for (const Index identifier : points) append_values(region, set, identifier, number, slot, found);
    std::ranges::copy(found, room.begin());
  });
}

ensmap_status ensmap_ex_get_text(const ensmap_ex *ex, ensmap_ex_set set, const char *field,
                                 int64_t identifier, int64_t capacity, char *text, int64_t *length) {
  return guarded(__func__, ex, [&] {
    const ex::Region &region = ex->document().region();
    const Id number = region.usable_field(text_argument(field, "field"));
    const ex::FieldInfo &info = region.fields[number];
    if (info.type != ENSMAP_EX_TYPE_TEXT)
      fail(ENSMAP_ERROR_VALUE, "the field ", excerpt(info.name),
           " holds numbers; use ensmap_ex_get_values().");
    const ex::NodeSet::Found found = definition_at(region, set, identifier, number);
    std::string lines;
    for (std::size_t c = 0; c < info.components.size(); ++c) {
      lines += c > 0 ? "\n" : "";
      lines += info.constant
                   ? info.constant_texts[c]
                   : point_set(region, set)
                         .texts[found.appearance->others + found.definition->components[c].place({})];
    }
    text_output(lines, capacity, text, length);
  });
}

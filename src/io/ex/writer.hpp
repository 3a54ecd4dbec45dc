#pragma once
#include <algorithm>

#include "io/ex/document.hpp"
#include "io/text/output_file.hpp"

namespace ensmap::ex {

/// Writes version 3, atomically. A broken field is left out, with a warning.
void write_document(const Document &given, const std::string &path);

// The parts that nodes and elements have in common.

/// "1) coordinates, coordinate, ...".
void write_declaration(OutputFile &out, Index number, const FieldInfo &info);
/// The "Values:" of those fields that are constant, if there are any.
void write_constants(OutputFile &out, const Region &region, std::span<const Id> fields);
void write_number(OutputFile &out, const FieldInfo &info, double value);

/// Lists the fields that a node or element defines and that can be written, ascending.
template <class Definition>
void list_fields(const Region &region, const EntitySet<Definition> &set, Id index, std::vector<Id> &fields) {
  fields.clear();
  for (Id at = set.latest[index]; at != no_id; at = set.appearances[at].earlier) {
    for (const Definition &definition : set.templates[set.appearances[at].template_id]) {
      const FieldInfo &info = region.fields[definition.field];
      if (info.usable() && !(info.constant && info.constants.empty() && info.constant_texts.empty()))
        fields.push_back(definition.field);
    }
  }
  std::ranges::sort(fields);
  fields.erase(std::unique(fields.begin(), fields.end()), fields.end());
}

void write_elements(OutputFile &out, const Document &document, const Region &region, int dimension);

}  // namespace ensmap::ex

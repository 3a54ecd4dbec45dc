#pragma once
#include "io/ex/lexer.hpp"

namespace ensmap::ex {

/// A run of values of one field, in the order in which a file lists them.
struct ValueRun {
  Id field = no_id;
  Index count = 0;
};

/// What a node or element header says of the data that follow it.
struct Header {
  Id template_id = no_id;        ///< The template that it added.
  std::vector<ValueRun> values;  ///< Of each node or element.
  std::vector<ValueRun> fixed;   ///< Of constant and indexed fields, once.
  FileShape shape;
  int nodes = 0;
  Index scales = 0;
  bool shares_scales = false;
};

/// What reading a header depends on.
struct HeaderScope {
  Lexer &in;
  Region &region;
  int version = 1;
  const std::map<std::string, Index> &time_sequences;  ///< How many times each has.
  Index earlier_fields = 0;  ///< How many of the region's fields came from other files.
};

/// A field as one header declares it. Its component entries are still to be read.
struct Declaration {
  Id field = no_id;
  int components = 0;
  Index fixed = 0;  ///< Values of each component under "Values:"; 0 unless it is constant or indexed.
  Index times = 1;
};

/// `declared` holds the fields that this header has had so far.
[[nodiscard]] Declaration read_declaration(const HeaderScope &scope, std::set<Id> &declared);
/// Reads "NAME." and keeps the name.
void read_component_name(const HeaderScope &scope, const Declaration &declaration, int component);
/// Marks a field as unusable, and warns. The reason follows the field's name in a sentence.
void leave_out(const HeaderScope &scope, Id field, std::string_view reason);

/// Reads from after "#Fields=".
[[nodiscard]] Header read_node_header(const HeaderScope &scope, NodeSet &set);
/// Reads from after "#Scale factor sets=".
[[nodiscard]] Header read_element_header(const HeaderScope &scope, const FileShape &shape);

}  // namespace ensmap::ex

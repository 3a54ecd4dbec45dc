#pragma once
#include "field/field.hpp"
#include "io/ex/document.hpp"

// From our meshes and fields to the chosen region of a document, which is unusable after a failure.

namespace ensmap::ex {

void add_mesh(Document &document, const Mesh &mesh);

/// `info` gives the name, role, system and focus.
void add_field(Document &document, FieldInfo info, const Field &field);

}  // namespace ensmap::ex

#pragma once
#include "field/field.hpp"

namespace ensmap {

/// Writes a field as a VTK unstructured grid, with one cell for each element.
void write_vtu(const Field &field, std::string_view name, const std::string &path);

}  // namespace ensmap

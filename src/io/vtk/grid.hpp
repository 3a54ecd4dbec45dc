#pragma once
#include "field/field.hpp"

namespace ensmap {

/// The arrays of a VTU file. Cells share a point where they have the same node and the field is continuous.
struct VtuGrid {
  Array<double> points;
  Array<double> values;
  Array<Id> connectivity;
  Array<Index> offsets;
  Array<std::uint8_t> types;
  Array<std::uint8_t> degrees;
};

/// One cell for each element.
[[nodiscard]] VtuGrid vtu_grid(const Field &field);

}  // namespace ensmap

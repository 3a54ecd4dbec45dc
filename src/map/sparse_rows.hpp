#pragma once
#include "map/sparse_map.hpp"

namespace ensmap {

/// Fills in a row, given by ascending column, of a map whose `source` has its full length already.
void set_row(SparseMap &map, Index row, std::span<const Accumulator::Sum> entries, double constant);

/// As compose(), taking over the table of `inner` instead of copying it.
[[nodiscard]] SparseMap compose_taking(SparseMap outer, SparseMap inner);

}  // namespace ensmap

#pragma once
#include "continuity/traces/traces.hpp"
#include "linalg/sparse/sparse_map.hpp"
#include "space/sharing.hpp"

namespace ensmap {

/// The working parameters of all elements, with those that matching parts make equal merged into nodes.
struct Numbering {
  SparseMap map;                 ///< From nodes to working parameters: one entry in each row.
  Array<std::int8_t> dimension;  ///< For each node, that of the part on which it lives.
  /// Pairs of uses of one part whose traces differ, so that equations must join them.
  std::vector<std::array<PartUse, 2>> links;
};

/// Numbers the nodes as the elements first meet them; if all are at vertices, in the order of the vertices.
/// `start` says where each element's working parameters begin.
[[nodiscard]] Numbering number_nodes(const Space &space, std::span<const WorkingBasis> bases,
                                     std::span<const Index> start, const Traces &traces,
                                     const Sharing &sharing);

}  // namespace ensmap

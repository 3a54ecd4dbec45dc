#pragma once
#include <map>
#include <set>

#include "io/gmsh/element.hpp"
#include "io/text/input_file.hpp"
#include "mesh/mesh_data.hpp"

namespace ensmap {

/// What a Gmsh file says, in its own tags.
struct GmshFile {
  /// Consecutive elements of one type that belong to the same physical groups.
  struct Block {
    GmshType type;
    int node_count = 0;
    std::vector<Index> physicals;
    /// Element after element. Each is a tag, or if negative the complement of a place in `wide_tags`.
    Array<Id> nodes;

    [[nodiscard]] Index count() const noexcept { return length(nodes) / node_count; }
    /// Returns where to put their nodes.
    Id *add_elements(Index more) {
      nodes.resize(nodes.size() + more * node_count);
      return nodes.data() + nodes.size() - more * node_count;
    }
  };
  /// A periodic entity, and the one that it copies.
  struct Link {
    int dimension = 0;
    std::optional<Periodicity> motion;
    std::vector<std::array<Index, 2>> pairs;  ///< A node of the copy, then its source.
  };

  bool repeats_elements = false;  ///< Version 2 lists an element again for each further physical group.
  Array<Index> node_tags;
  Array<Point> positions;
  std::vector<Block> blocks;
  std::vector<Index> wide_tags;  ///< Those of the nodes of elements that an Id cannot hold.
  /// Of the physical groups that the file declares, by dimension and tag. A name may be empty.
  std::map<std::pair<Index, Index>, std::string> names;
  std::set<std::string> fields;  ///< The names of its data on nodes and elements, which are not read.
  std::vector<Link> links;
};

/// The group that a physical tag means. A sign only tells an orientation.
[[nodiscard]] inline Index group_tag(Index physical) noexcept {
  return std::abs(std::max(physical, -std::numeric_limits<Index>::max()));
}

/// Parses version 2 or 4.1, in ASCII or in binary of either byte order. `name` is for messages.
[[nodiscard]] GmshFile parse_gmsh(Bytes bytes, std::string_view name);

/// The elements of the highest dimension with their geometry, groups and periodic links. The vertices are all
/// the nodes, by ascending tag.
[[nodiscard]] MeshData gmsh_mesh(GmshFile file);

}  // namespace ensmap

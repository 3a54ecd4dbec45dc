#pragma once
#include <map>

#include "mesh/geometry/element_map.hpp"

namespace ensmap {

/// Gives a refined mesh its vertices: the old ones, and one at the centre of each part that is split. A part
/// whose centre an earlier refinement made, from the other side, gets that vertex.
class Midpoints {
 public:
  Midpoints(const Mesh &old, MeshData &refined);

  /// The vertices at the centres of some parts of an element, each given by its dimension and place.
  void find(Id element, std::span<const std::pair<int, int>> parts, std::span<Id> vertices);

 private:
  Id centre_of(Id element, const ElementMap &geometry, int dimension, int place);
  [[nodiscard]] Id made_earlier(const std::array<Id, 4> &key, const Point &centre) const;
  Id add_vertex(const Point &coordinates);

  const Mesh *old_;
  MeshData *refined_;
  std::vector<Midpoint> earlier_;              ///< Sorted.
  std::array<std::vector<Id>, 2> made_;        ///< For each edge and polygon of the old mesh.
  std::map<std::array<Id, 4>, Id> collapsed_;  ///< For each quadrilateral that repeats a vertex.
};

}  // namespace ensmap

#pragma once
#include "io/ex/element_map.hpp"

namespace ensmap::ex {

/// Turns the corners of elements into the vertices of a mesh. A file has nodes instead, and a corner may use
/// any version of one, or a sum of several. Corners are one vertex if they copy the same node parameters, or
/// if they share nodes and lie at one place.
class VertexFinder {
 public:
  /// Adds to the vertices of `data`, whose dimension and coordinate system are set.
  VertexFinder(MeshData &data, Index node_count) : data_(data), at_node_(node_count) {}

  /// The vertices of an element, given the map of the field that describes the mesh.
  std::vector<Index> find(const ElementParameters &map, int components);
  /// The faces at which elements that form a ring on their own meet themselves.
  [[nodiscard]] std::span<const DeclaredInterface> seams() const noexcept { return seams_; }

 private:
  struct Corner {
    Point coordinates{};
    Point position{};
    std::vector<Id> nodes;       ///< Ascending.
    std::vector<Index> sources;  ///< One for each component, or none if any has a sum or no term.
  };
  /// An edge that returns to its vertex, and the second vertex that it was given so as not to be collapsed.
  struct Loop {
    Point early{};  ///< Its position a quarter of the way from the first vertex.
    Index twin = 0;
  };
  [[nodiscard]] Point position_at(const ElementParameters &map, int components, const Point &xi) const;
  void open_ring(const ElementParameters &map, int components, int face, std::vector<Index> &vertices);
  void open_loop(const Point &early, const Point &late, double tolerance, Index &first, Index &second);
  [[nodiscard]] Corner describe(const ElementParameters &map, int components, int corner) const;
  Index vertex_for(Corner corner, double size, double spacing);
  Index add_vertex(Corner corner);

  MeshData &data_;
  std::vector<Corner> vertices_;
  std::vector<std::vector<Id>> at_node_;
  std::multimap<Index, Loop> loops_;
  std::vector<DeclaredInterface> seams_;
};

}  // namespace ensmap::ex

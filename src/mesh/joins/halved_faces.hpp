#pragma once
#include "mesh/joins/snapping.hpp"

namespace ensmap {

/// Faces of straight-sided elements that fill a space of two or three dimensions.
struct FaceList {
  std::vector<Face> faces;
  Array<std::array<Id, 4>> vertices;  ///< Of each, padded with no_id.
  bool is_welded = false;             ///< Whether one vertex stands for all that have its coordinates.

  /// Keeps the faces that pass a test of their place in the list.
  template <class Test>
  void keep(const Test &passes) {
    Index count = 0;
    for (Index k = 0; k < length(faces); ++k) {
      if (!passes(k)) continue;
      faces[count] = faces[k];
      vertices[count++] = vertices[k];
    }
    faces.resize(count);
    vertices.resize(count);
  }
};

/// Whether the centres of the elements of two faces in the list lie well on either side of the first.
[[nodiscard]] bool are_opposed(const Mesh &mesh, const FaceList &list, Index first, Index second) noexcept;

/// Joins each edge or quadrilateral that has its exact halves or quarters against it, sharing its vertices,
/// and removes them from the list.
void join_halved_faces(const Mesh &mesh, FaceList &list, Snapper &joins);

}  // namespace ensmap

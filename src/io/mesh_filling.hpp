#pragma once
#include <unordered_map>

#include "mesh/builders.hpp"

// What the readers of large meshes add to mesh/builders.hpp.

namespace ensmap {

/// Passes elements of one shape to a mesh in batches that stay in the cache.
class ElementBatch {
 public:
  /// Makes room for `expected` elements.
  ElementBatch(MeshData &data, Shape shape, bool pyramids, Index expected);

  [[nodiscard]] int corner_count() const noexcept { return corners_; }
  /// Where to put the vertices of one more element.
  [[nodiscard]] Index *next() {
    if (filled_ == length(vertices_)) flush();
    filled_ += corners_;
    return &vertices_[filled_ - corners_];
  }
  /// Adds the elements that wait.
  void flush();

 private:
  MeshData &data_;
  Shape shape_;
  int corners_;
  Array<Index> vertices_;
  Index filled_ = 0;
};

/// Makes room for more elements with so many corners in all, at a cost that stays linear over many calls.
void reserve_elements(MeshData &data, Index elements, Index corners);

/// Adds to the groups of a mesh without searching among them. A polycrystal has one for each grain and facet.
class GroupIndex {
 public:
  explicit GroupIndex(MeshData &data);

  /// add_element_group().
  void add_elements(std::string_view name, std::span<const Id> elements);
  /// add_face_group(), in either form.
  void add_faces(std::string_view name, std::span<const Face> faces);
  void add_faces(std::string_view name, Index corners, std::span<const Id> vertices);

 private:
  template <class Add>
  void with_group_alone(std::string_view name, const Add &add);

  MeshData &data_;
  std::unordered_map<std::string, Index> places_;
};

}  // namespace ensmap

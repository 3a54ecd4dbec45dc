#pragma once
#include "mesh/mesh_data.hpp"

namespace ensmap {

/// The numbers that elements give their parts of one dimension. Parts with the same set of vertices have the
/// same number. A part collapsed to a lower dimension has no_id; a quadrilateral collapsed to a triangle is
/// numbered as that triangle.
struct PartNumbers {
  Index count = 0;
  int stride = 0;  ///< The most such parts that an element of this mesh has.
  Array<Id> ids;   ///< Part k of element e is ids[e * stride + k].

  [[nodiscard]] Id operator()(Index element, int part) const noexcept { return ids[element * stride + part]; }
};

class Geometry;
class SearchIndex;

/// A finished mesh: its description and its topology. Immutable.
class Mesh {
 public:
  /// Checks the description, and finds how the elements meet. If that fails, `data` is left as it was.
  explicit Mesh(MeshData &&data);

  [[nodiscard]] const MeshData &data() const noexcept { return data_; }
  /// Of the elements, which all have the same.
  [[nodiscard]] int dimension() const noexcept { return dimension_; }
  [[nodiscard]] int space_dimension() const noexcept { return data_.space_dimension; }
  [[nodiscard]] Index element_count() const noexcept { return length(data_.shapes); }
  [[nodiscard]] Shape shape(Index element) const noexcept { return data_.shapes[element]; }
  [[nodiscard]] std::span<const Id> corners(Index element) const noexcept {
    return {data_.corners.data() + data_.corner_start[element],
            data_.corners.data() + data_.corner_start[element + 1]};
  }
  [[nodiscard]] const Part &part(const Face &face) const noexcept {
    return reference(shape(face.element)).faces()[face.local];
  }

  /// The numbers of the edges (1) or polygons (2), for dimensions below that of the elements.
  [[nodiscard]] const PartNumbers &parts(int dimension) const noexcept { return parts_[dimension - 1]; }
  /// The elements that repeat a vertex, ascending.
  [[nodiscard]] std::span<const Id> collapsed_elements() const noexcept { return collapsed_; }
  /// The interfaces that sharing vertices does not give: touching, periodic and declared ones.
  [[nodiscard]] std::span<const Interface> joins() const noexcept { return joins_; }
  /// Every pair of faces with the same vertices, a being the lower, ordered by b. Made on each call.
  [[nodiscard]] std::vector<Interface> shared_interfaces() const;
  /// The faces that are joined to nothing and not collapsed, ascending.
  [[nodiscard]] std::span<const Face> boundary() const noexcept { return boundary_; }
  /// The faces of which only a part is joined, ascending. They are not in boundary().
  [[nodiscard]] std::span<const Face> partly_joined() const noexcept { return partly_joined_; }
  /// How far the maps of joins() may be from consistent, relative to the faces; 0 if all snapped exactly.
  [[nodiscard]] double join_noise() const noexcept { return join_noise_; }

  /// The Bernstein coefficients of a curved element's coordinates, in the space of its basis and in the
  /// mesh's coordinate system; empty for a straight-sided element.
  [[nodiscard]] std::span<const Point> control_points(Index element) const noexcept {
    if (control_start_.empty()) return {};
    return {control_.data() + control_start_[element], control_.data() + control_start_[element + 1]};
  }
  /// Where field/geometry.hpp keeps the elements' polynomials.
  [[nodiscard]] const Lazy<Geometry> &geometry() const noexcept { return geometry_; }
  /// Where mesh/search/search.hpp keeps its index.
  [[nodiscard]] const Lazy<std::shared_ptr<const SearchIndex>> &search_index() const noexcept {
    return search_index_;
  }

  /// Fails, suggesting the nearest name, if there is no such group.
  [[nodiscard]] const Group &group(std::string_view name) const;
  [[nodiscard]] const Warnings &warnings() const noexcept { return warnings_; }
  /// How long finishing took.
  [[nodiscard]] double seconds() const noexcept { return seconds_; }

 private:
  void finish();

  MeshData data_;
  int dimension_ = 0;
  std::array<PartNumbers, 2> parts_;
  std::vector<Id> collapsed_;
  std::vector<Interface> joins_;
  std::vector<Face> boundary_;
  std::vector<Face> partly_joined_;
  double join_noise_ = 0;
  Warnings warnings_;
  double seconds_ = 0;
  Array<Index> control_start_;
  Array<Point> control_;
  Lazy<Geometry> geometry_;
  Lazy<std::shared_ptr<const SearchIndex>> search_index_;
};

using MeshPointer = std::shared_ptr<const Mesh>;

/// "face 2 of element 7", as the caller counts, for messages.
[[nodiscard]] std::string describe(const Face &face);

/// The same point on both sides of an interface, in each face's coordinates.
struct PointPair {
  Point a;
  Point b;
};

/// At least n points a direction, spread over the inside of the overlap, for any interface.
[[nodiscard]] std::vector<PointPair> matching_points(const Mesh &mesh, const Interface &interface, int n);

}  // namespace ensmap

#pragma once
#include <optional>

#include "basis/basis.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// One of Gmsh's kinds of element.
struct GmshType {
  Shape shape = Shape::point;  ///< A hexahedron for a pyramid.
  bool pyramid = false;
  int order = 1;
  bool edges_only = false;  ///< Whether it is incomplete (serendipity): no nodes inside faces or the volume.

  [[nodiscard]] int dimension() const noexcept { return reference(shape).dimension; }
  [[nodiscard]] int corner_count() const noexcept { return pyramid ? 5 : reference(shape).corner_count(); }
  [[nodiscard]] int node_count() const;
};

/// Nothing for a number that is no point, line, polygon or solid of order 1 to 10.
[[nodiscard]] std::optional<GmshType> gmsh_type(Index number) noexcept;

/// Turns the nodes of curved elements of one type into coefficients of a basis.
class GmshGeometry {
 public:
  explicit GmshGeometry(const GmshType &type);

  [[nodiscard]] const BasisPointer &basis() const noexcept { return basis_; }
  /// Whether the nodes are where the corners alone would put them, but for a mesher's noise.
  [[nodiscard]] bool is_straight(std::span<const Point> nodes) const noexcept;
  /// Appends the coefficients, function after function, each with `dimension` coordinates.
  void append_coefficients(std::span<const Point> nodes, int dimension, Array<double> &coefficients) const;

 private:
  int corners_;
  BasisPointer basis_;
  std::vector<std::array<double, 8>> straight_;  ///< For each node, the weight of each corner.
  SparseMatrix conversion_;                      ///< For each function, the weight of each node.
};

}  // namespace ensmap

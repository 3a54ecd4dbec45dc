#pragma once
#include "conditions/constraints.hpp"
#include "mesh/geometry/geometry.hpp"

namespace ensmap {

[[nodiscard]] bool is_whole_boundary(const BoundaryCondition &condition) noexcept;

/// What messages call a boundary condition.
[[nodiscard]] std::string condition_name(const Constraints &constraints, Index condition);

/// The faces on which a condition holds, ascending.
[[nodiscard]] std::vector<Face> faces_of(const Mesh &mesh, const BoundaryCondition &condition);

/// Points of a face, in its own coordinates, that determine a polynomial of a space on it.
[[nodiscard]] std::vector<std::array<Wide, 3>> nodes_of(const BernsteinSpace &space);

/// The local coordinates at which a value or a normal derivative is sampled on each face. They are the
/// element's own nodes where it has them, and otherwise Gauss-Lobatto points.
class FaceNodes {
 public:
  explicit FaceNodes(const Space &space) : space_(space) {}
  const std::vector<Point> &operator()(const Face &face, int derivative);

 private:
  const Space &space_;
  std::map<std::array<int, 3>, std::vector<Point>> known_;
};

}  // namespace ensmap

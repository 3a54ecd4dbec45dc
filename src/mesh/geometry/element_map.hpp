#pragma once
#include "mesh/geometry/geometry.hpp"

namespace ensmap {

/// The geometry of one element, gathered once for many evaluations. The mesh must outlive it.
class ElementMap {
 public:
  ElementMap(const Mesh &mesh, Index element) noexcept;

  /// As frame_at().
  [[nodiscard]] Frame frame(const Point &xi, int order) const;
  [[nodiscard]] Point position(const Point &xi) const { return frame(xi, 0).position; }
  /// The coordinates in the mesh's own system.
  [[nodiscard]] Point coordinates(const Point &xi) const { return own_frame(xi, 0).position; }

  /// Whether the Cartesian position is multilinear, and so fixed by that of the corners.
  [[nodiscard]] bool straight() const noexcept {
    return control_.empty() && data_->system == CoordinateSystem::cartesian;
  }
  /// Of a straight element: the coefficient of the product of the local coordinates whose bits are set.
  [[nodiscard]] const std::array<Point, 8> &terms() const noexcept { return terms_; }
  /// As is_affine().
  [[nodiscard]] bool affine() const;

 private:
  [[nodiscard]] Frame own_frame(const Point &xi, int order) const;
  void multilinear_frame(const Point &xi, int order, Frame &frame) const noexcept;
  void curved_frame(const Point &xi, int order, Frame &frame) const;

  const MeshData *data_;
  const BernsteinSpace *space_ = nullptr;  ///< Of a curved element.
  std::span<const Point> control_;
  std::array<Point, 8> terms_{};
};

/// The Bernstein coefficients of every curved element, and where each element's start.
void find_control_points(const MeshData &data, Array<Index> &start, Array<Point> &control);

/// The equally spaced node that goes with each Bernstein function of a space.
[[nodiscard]] std::vector<Point> bernstein_nodes(const BernsteinSpace &space);

}  // namespace ensmap

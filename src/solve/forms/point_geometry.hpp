#pragma once
#include "mesh/geometry/geometry.hpp"
#include "solve/forms/element_rule.hpp"

namespace ensmap::solver {

/// The fast form of mesh/geometry/geometry.hpp at the points of a rule: how local derivatives and measures
/// turn into those of space, or of a curve or surface in it. It is computed once where the element is affine.
class PointGeometry {
 public:
  /// With `local`, the geometry is that of the reference element. Fails if a rule of the element itself finds
  /// it flat or folded.
  void compute(const Mesh &mesh, Index element, const ElementRule &rule, int face, int order,
               bool local = false);

  [[nodiscard]] bool uniform() const noexcept { return step_ == 0; }
  /// A derivative of the position, numbered as in Derivatives. Only the first ones if uniform().
  [[nodiscard]] Point derivative(Index q, Index which) const noexcept {
    return column(derivatives_, 0, which * metrics_.stride() + q * step_);
  }
  /// As coordinate_gradients(), so that ∇u = combination(duals(q), ∂u/∂ξ); zero where the element is flat.
  [[nodiscard]] Triad duals(Index q) const noexcept {
    const auto dual = [&](Index i) { return i < dimension_ ? column(metrics_, 3 * i, q * step_) : Point{}; };
    return {dual(0), dual(1), dual(2)};
  }
  /// The length, area or volume per unit of the rule's weight.
  [[nodiscard]] double density(Index q) const noexcept {
    return std::abs(metrics_.row(density_row)[q * step_]);
  }
  /// On a face, the unit outward normal; zero where the face is collapsed.
  [[nodiscard]] Point normal(Index q) const noexcept {
    return normals_.empty() ? Point{} : normals_[q * step_];
  }
  /// As find_metrics() leaves them.
  [[nodiscard]] const Panel &metrics() const noexcept { return metrics_; }

 private:
  [[nodiscard]] static Point column(const Panel &panel, Index row, Index q) noexcept {
    return {panel.row(row)[q], panel.row(row + 1)[q], panel.row(row + 2)[q]};
  }
  void set_uniform(const Triad &tangents);
  void set_frame(Index q, const Frame &frame, int order);
  void tabulate(const Mesh &mesh, Index element, const ElementRule &rule, Derivatives derivatives);
  void require_regular(Index count, Index element) const;
  void turn_to_face(const Reference &element, int face, Index count);

  int dimension_ = 0;
  Index step_ = 0;
  Panel control_;
  Panel derivatives_;  ///< Row k holds one derivative of xk after another, each at all points.
  Panel metrics_;
  std::vector<Point> normals_;
};

}  // namespace ensmap::solver

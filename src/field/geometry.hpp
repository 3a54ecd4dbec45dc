#pragma once
#include "field/piecewise.hpp"
#include "mesh/geometry/geometry.hpp"

namespace ensmap {

/// The coordinates of a mesh as a field, made from control_net(): the fast form of frame_at(). Immutable.
class Geometry {
 public:
  enum class Kind : std::uint8_t { curved, affine, flat };

  /// What global derivatives need to know of each element.
  struct Inverses {
    Array<Kind> kind;
    Array<double> duals;  ///< For each element, as in Duals; valid where it is affine.
    int stride = 0;
    bool any_flat = false;

    /// Null unless the element is affine.
    [[nodiscard]] const double *of(Index element) const noexcept {
      return kind[element] == Kind::affine ? &duals[element * stride] : nullptr;
    }
  };

  /// That of a mesh, which makes it on first use. Fails if the mesh has no coordinates.
  [[nodiscard]] static const Geometry &of(const Mesh &mesh);

  [[nodiscard]] const Piecewise &coordinates() const noexcept { return coordinates_; }
  /// The coordinates at ξ = 0, in the mesh's own system.
  [[nodiscard]] const Point &origin(Index element) const noexcept { return origins_[element]; }
  /// Made on first use.
  [[nodiscard]] const Inverses &inverses() const;

  /// Cartesian positions and their local derivatives up to an order, at the points of a block.
  void evaluate(const Kernels &vector, const PointBlock &block, int order, Frames &frames) const;

 private:
  explicit Geometry(const Mesh &mesh);
  void classify(Index begin, Index end, Inverses &inverses) const;

  const Mesh *mesh_;
  Array<Point> origins_;
  Piecewise coordinates_;  ///< Less the origin, so that derivatives stay accurate far from it.
  Lazy<Inverses> inverses_;
};

/// Frame::first at one point of a block.
[[nodiscard]] inline Triad tangents_at(const Frames &frames, int dimension, int point) noexcept {
  Triad tangents{};
  for (int i = 0; i < dimension; ++i)
    tangents[i] = {frames[0][first_row(i)][point], frames[1][first_row(i)][point],
                   frames[2][first_row(i)][point]};
  return tangents;
}

}  // namespace ensmap

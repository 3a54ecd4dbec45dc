#pragma once
#include <span>
#include <string_view>

#include "polynomial/bernstein.hpp"

namespace ensmap {

/// Numbered as ensmap_shape. A pyramid is stored as a collapsed hexahedron; a point is only ever a part.
enum class Shape : std::uint8_t { point, line, triangle, quadrilateral, tetrahedron, hexahedron, wedge };
inline constexpr int shape_count = 7;

/// A vertex, edge or face of a reference element, or the element itself.
struct Part {
  Shape shape = Shape::point;
  int corner_count = 0;
  std::array<int, 8> corners{};  ///< The element's corners, in the order of the part's own shape.
  unsigned mask = 0;             ///< One bit for each of those corners.
  Point origin{};                ///< The part's coordinates s give the element's origin + Σ s[i] axes[i].
  std::array<Point, 3> axes{};

  template <class Real>
  [[nodiscard]] std::array<Real, 3> embed(const std::array<Real, 3> &s) const noexcept {
    std::array<Real, 3> xi{};
    for (int i = 0; i < 3; ++i) xi[i] = origin[i] + s[0] * axes[0][i] + s[1] * axes[1][i] + s[2] * axes[2][i];
    return xi;
  }
};

/// A reference element. ensmap/types.h documents the numbering of its corners and faces.
struct Reference {
  std::string_view name;
  int dimension = 0;
  BernsteinSpace linear;                   ///< Its factors, each of degree 1.
  std::vector<Point> corners;              ///< Local coordinates.
  std::array<std::vector<Part>, 4> parts;  ///< By dimension; parts[dimension] is the element itself.
  std::vector<Point> inward;               ///< For each face, the local direction that crosses it inwards.
  Point centre{};

  [[nodiscard]] int corner_count() const noexcept { return static_cast<int>(corners.size()); }
  /// The parts of one dimension less: a line's ends, a polygon's edges, a solid's faces.
  [[nodiscard]] std::span<const Part> faces() const noexcept { return parts[dimension - 1]; }
};

[[nodiscard]] const Reference &reference(Shape shape) noexcept;

/// The vertex, edge or polygon of a reference element that has these corners, in this order.
[[nodiscard]] Part make_part(const Reference &whole, Shape shape, std::span<const int> corners);

/// The polynomials on a shape with one degree on every factor.
[[nodiscard]] BernsteinSpace polynomials_on(Shape shape, int degree) noexcept;

/// The multilinear function of each corner, at a point.
[[nodiscard]] std::array<double, 8> corner_weights(Shape shape, const Point &xi) noexcept;

}  // namespace ensmap

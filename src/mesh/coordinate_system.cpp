#include "mesh/coordinate_system.hpp"

#include "mesh/point_algebra.hpp"

namespace ensmap {
namespace {

/// A function of one variable at a point: its value and two derivatives.
using Jet = std::array<double, 3>;
/// In each system, a Cartesian coordinate is a product of one function of each coordinate.
using Product = std::array<Jet, 3>;

struct Circular {
  Jet cos;
  Jet sin;
};

Circular circular(double angle) noexcept {
  const double c = std::cos(angle);
  const double s = std::sin(angle);
  return {{c, -s, -c}, {s, c, -s}};
}

Circular hyperbolic(double lambda, double focus) noexcept {
  const double c = focus * std::cosh(lambda);
  const double s = focus * std::sinh(lambda);
  return {{c, s, c}, {s, c, s}};
}

std::array<Product, 3> products_at(const MeshData &data, const Point &q) noexcept {
  constexpr Jet one = {1, 0, 0};
  const Jet radius = {q[0], 1, 0};
  const Circular b = circular(q[1]);
  if (data.system == CoordinateSystem::cylindrical) {
    return {{{radius, b.cos, one}, {radius, b.sin, one}, {one, one, Jet{q[2], 1, 0}}}};
  }
  const Circular c = circular(q[2]);
  if (data.system == CoordinateSystem::spherical) {
    return {{{radius, b.cos, c.cos}, {radius, b.sin, c.cos}, {radius, one, c.sin}}};
  }
  const Circular a = hyperbolic(q[0], data.focus);
  if (data.system == CoordinateSystem::prolate)
    return {{{a.cos, b.cos, one}, {a.sin, b.sin, c.cos}, {a.sin, b.sin, c.sin}}};
  return {{{a.cos, b.cos, c.sin}, {a.sin, b.sin, one}, {a.cos, b.cos, c.cos}}};
}

/// The derivative of a product along coordinates k and l; -1 stands for neither.
double derivative(const Product &product, int k, int l) noexcept {
  double result = 1;
  for (int m = 0; m < 3; ++m) result *= product[m][static_cast<int>(m == k) + static_cast<int>(m == l)];
  return result;
}

}  // namespace

Frame to_cartesian(const MeshData &data, const Frame &own, int order) noexcept {
  if (data.system == CoordinateSystem::cartesian) return own;
  Frame frame;
  const std::array<Product, 3> products = products_at(data, own.position);
  for (int c = 0; c < 3; ++c) {
    const auto gradient_along = [&](int l) {
      return Point{derivative(products[c], 0, l), derivative(products[c], 1, l),
                   derivative(products[c], 2, l)};
    };
    frame.position[c] = derivative(products[c], -1, -1);
    if (order == 0) continue;
    const Point gradient = gradient_along(-1);
    for (int i = 0; i < 3; ++i) frame.first[i][c] = dot(gradient, own.first[i]);
    if (order == 1) continue;
    const Triad hessian = {gradient_along(0), gradient_along(1), gradient_along(2)};
    for (int i = 0; i < 3; ++i) {
      const Point bent = dots(hessian, own.first[i]);
      for (int j = 0; j < 3; ++j)
        frame.second[i][j][c] = dot(gradient, own.second[i][j]) + dot(bent, own.first[j]);
    }
  }
  return frame;
}

Point to_cartesian(const MeshData &data, const Point &coordinates) noexcept {
  if (data.system == CoordinateSystem::cartesian) return coordinates;
  Frame frame;
  frame.position = coordinates;
  return to_cartesian(data, frame, 0).position;
}

int azimuth_of(CoordinateSystem system) noexcept {
  if (system == CoordinateSystem::cartesian) return -1;
  return system == CoordinateSystem::cylindrical || system == CoordinateSystem::spherical ? 1 : 2;
}

}  // namespace ensmap

#include "mesh/geometry/coordinate_system.hpp"

namespace ensmap {
namespace {

/// A function of one variable at a point: its value and two derivatives.
using Jet = std::array<double, 3>;
/// The factors of one Cartesian coordinate.
using Product = std::array<Jet, 3>;

std::array<Product, 3> products_at(const MeshData &data, const Point &q) noexcept {
  const SystemProducts &functions = products_of(data.system);
  std::array<Product, 3> products{};
  for (int m = 0; m < 3; ++m) {
    const auto uses = [&](AxisFunction function) {
      return std::ranges::any_of(functions, [&](const auto &row) { return row[m] == function; });
    };
    std::array<Jet, 6> jets = {{{1, 0, 0}, {q[m], 1, 0}}};  // In the order of AxisFunction.
    if (uses(AxisFunction::cos)) {
      const double c = std::cos(q[m]);
      const double s = std::sin(q[m]);
      jets[2] = {c, -s, -c};
      jets[3] = {s, c, -s};
    } else if (uses(AxisFunction::cosh)) {
      const double c = data.focus * std::cosh(q[m]);
      const double s = data.focus * std::sinh(q[m]);
      jets[4] = {c, s, c};
      jets[5] = {s, c, s};
    }
    for (int c = 0; c < 3; ++c) products[c][m] = jets[static_cast<int>(functions[c][m])];
  }
  return products;
}

/// The derivative of a product along coordinates k and l; -1 stands for neither.
double derivative(const Product &product, int k, int l) noexcept {
  double result = 1;
  for (int m = 0; m < 3; ++m) result *= product[m][static_cast<int>(m == k) + static_cast<int>(m == l)];
  return result;
}

}  // namespace

const SystemProducts &products_of(CoordinateSystem system) noexcept {
  using F = AxisFunction;
  static constexpr std::array<SystemProducts, 5> systems = {{
      {{{F::identity, F::one, F::one}, {F::one, F::identity, F::one}, {F::one, F::one, F::identity}}},
      {{{F::identity, F::cos, F::one}, {F::identity, F::sin, F::one}, {F::one, F::one, F::identity}}},
      {{{F::identity, F::cos, F::cos}, {F::identity, F::sin, F::cos}, {F::identity, F::one, F::sin}}},
      {{{F::cosh, F::cos, F::one}, {F::sinh, F::sin, F::cos}, {F::sinh, F::sin, F::sin}}},
      {{{F::cosh, F::cos, F::sin}, {F::sinh, F::sin, F::one}, {F::cosh, F::cos, F::cos}}},
  }};
  return systems[static_cast<int>(system)];
}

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
  return data.system == CoordinateSystem::cartesian ? coordinates
                                                    : to_cartesian(data, Frame{coordinates}, 0).position;
}

int azimuth_of(CoordinateSystem system) noexcept {
  if (system == CoordinateSystem::cartesian) return -1;
  return system == CoordinateSystem::cylindrical || system == CoordinateSystem::spherical ? 1 : 2;
}

}  // namespace ensmap

#include "mesh/geometry/local_map.hpp"

#include "mesh/geometry/point_algebra.hpp"

namespace ensmap {
namespace {

/// A child of a simplex: each of its vertices is the midpoint of two of the parent's, written as two digits.
using Child = std::array<int, 4>;

std::span<const Child> simplex_children(int dimension) {
  static constexpr std::array<Child, 2> line = {{{0, 1}, {1, 11}}};
  static constexpr std::array<Child, 4> triangle = {{{0, 1, 2}, {1, 11, 12}, {2, 12, 22}, {12, 2, 1}}};
  // Every tetrahedron is cut along the diagonal from 02 to 13. With this order of the vertices, repeated
  // splitting gives only three shapes, so they never flatten.
  static constexpr std::array<Child, 8> tetrahedron = {{{0, 1, 2, 3},
                                                        {1, 11, 12, 13},
                                                        {2, 12, 22, 23},
                                                        {3, 13, 23, 33},
                                                        {1, 2, 3, 13},
                                                        {12, 2, 1, 13},
                                                        {2, 3, 13, 23},
                                                        {13, 12, 2, 23}}};
  if (dimension == 1) return line;
  if (dimension == 2) return triangle;
  return tetrahedron;
}

std::vector<LocalMap> make_child_maps(const BernsteinSpace &factors) {
  std::vector<LocalMap> children(1);
  LocalMap identity;
  for (int factor = 0, axis = 0; factor < factors.factors; axis += factors.dimension[factor++]) {
    const int dimension = factors.dimension[factor];
    const auto midpoint = [&](int pair) {
      Point point{};
      for (const int vertex : {pair / 10, pair % 10}) {
        if (vertex > 0) point[axis + vertex - 1] += 0.5;
      }
      return point;
    };
    std::vector<LocalMap> product;
    for (const Child &child : simplex_children(dimension)) {
      for (LocalMap map : children) {
        map.origin += midpoint(child[0]);
        for (int k = 0; k < dimension; ++k) map.axes[axis + k] = midpoint(child[k + 1]) - midpoint(child[0]);
        product.push_back(map);
      }
    }
    children = std::move(product);
    for (int k = axis; k < axis + dimension; ++k) identity.axes[k][k] = 1;
  }
  children.insert(children.begin(), identity);
  return children;
}

using Barycentric = std::array<double, 4>;

/// Bernstein coefficient α of p(map(xi)) is the blossom of p at the images of the vertices, vertex k taken
/// α_k times. So row α holds the coefficients of the product of those vertices' barycentric forms.
Matrix<double> simplex_restriction(int dimension, int degree, const std::array<Barycentric, 4> &vertices) {
  const std::vector<Orders> powers = exponents({1, {dimension}, {degree}});
  const Index side = degree + 1;
  const std::array<Index, 4> stride = {0, 1, side, side * side};
  const auto place = [&](const Orders &power) {
    return power[0] + power[1] * stride[2] + power[2] * stride[3];
  };
  Matrix<double> result(length(powers), length(powers));
  std::vector<double> product(place(powers.back()) + 1);
  for (Index row = 0; row < length(powers); ++row) {
    std::ranges::fill(product, 0);
    product[0] = 1;
    const Orders &own = powers[row];
    const std::array<int, 4> times = {degree - own[0] - own[1] - own[2], own[0], own[1], own[2]};
    for (int vertex = 0; vertex <= dimension; ++vertex) {
      for (int repeat = 0; repeat < times[vertex]; ++repeat) {
        for (auto power = powers.rbegin(); power != powers.rend(); ++power) {
          const Index at = place(*power);
          product[at] *= vertices[vertex][0];
          for (int i = 1; i <= dimension; ++i) {
            if ((*power)[i - 1] > 0) product[at] += vertices[vertex][i] * product[at - stride[i]];
          }
        }
      }
    }
    for (Index column = 0; column < length(powers); ++column)
      result(row, column) = product[place(powers[column])];
  }
  return result;
}

}  // namespace

LocalMap compose(const LocalMap &outer, const LocalMap &inner) noexcept {
  return {outer(inner.origin), combinations(outer.axes, inner.axes)};
}

std::span<const LocalMap> child_maps(Shape shape) {
  static const auto maps = [] {
    std::array<std::vector<LocalMap>, shape_count> all;
    for (int s = 0; s < shape_count; ++s) all[s] = make_child_maps(reference(static_cast<Shape>(s)).linear);
    return all;
  }();
  return maps[static_cast<int>(shape)];
}

Matrix<double> restriction(const BernsteinSpace &space, const LocalMap &map) {
  Matrix<double> result = Matrix<double>::identity(1);
  for (int factor = 0, axis = 0; factor < space.factors; axis += space.dimension[factor++]) {
    const int dimension = space.dimension[factor];
    std::array<Barycentric, 4> vertices{};
    for (int k = 0; k <= dimension; ++k) {
      const Point image = k == 0 ? map.origin : map.origin + map.axes[axis + k - 1];
      vertices[k][0] = 1;
      for (int i = 1; i <= dimension; ++i) {
        vertices[k][i] = image[axis + i - 1];
        vertices[k][0] -= vertices[k][i];
      }
    }
    result = tensor_product(result, simplex_restriction(dimension, space.degree[factor], vertices));
  }
  return result;
}

}  // namespace ensmap

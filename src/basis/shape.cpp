#include "basis/shape.hpp"

namespace ensmap {
namespace {

using Lists = std::vector<std::vector<int>>;

/// A face where a coordinate is 0 is crossed along that coordinate, and a factor's far face towards the
/// factor's origin.
std::vector<Point> inward_directions(const BernsteinSpace &linear) {
  std::vector<Point> directions;
  for (int factor = 0, axis = 0; factor < linear.factors; ++factor) {
    Point back{};
    for (int k = 0; k < linear.dimension[factor]; ++k, ++axis) {
      directions.emplace_back()[axis] = 1;
      back[axis] = -1.0 / linear.dimension[factor];
    }
    directions.push_back(back);
  }
  return directions;
}

Reference make_reference(Shape shape, std::string_view name, const std::vector<int> &factors,
                         std::vector<Point> corners, const Lists &edges = {}, const Lists &polygons = {}) {
  Reference result;
  result.name = name;
  for (const int dimension : factors) {
    result.linear.dimension[result.linear.factors] = dimension;
    result.linear.degree[result.linear.factors++] = 1;
  }
  result.dimension = result.linear.variables();
  result.corners = std::move(corners);
  result.inward = inward_directions(result.linear);

  Part whole;
  whole.shape = shape;
  for (int corner = 0; corner < result.corner_count(); ++corner) {
    if (result.dimension > 0) result.parts[0].push_back(make_part(result, Shape::point, {&corner, 1}));
    whole.corners[whole.corner_count++] = corner;
    whole.mask |= 1U << corner;
    for (int i = 0; i < 3; ++i) result.centre[i] += result.corners[corner][i] / result.corner_count();
  }
  for (int i = 0; i < result.dimension; ++i) whole.axes[i][i] = 1;
  for (const auto &edge : edges) result.parts[1].push_back(make_part(result, Shape::line, edge));
  for (const auto &polygon : polygons) {
    result.parts[2].push_back(
        make_part(result, polygon.size() == 3 ? Shape::triangle : Shape::quadrilateral, polygon));
  }
  result.parts[result.dimension].push_back(whole);
  return result;
}

// clang-format off
const std::array<Reference, shape_count> references = {
    make_reference(Shape::point, "point", {}, {{0, 0, 0}}),
    make_reference(Shape::line, "line", {1}, {{0, 0, 0}, {1, 0, 0}}),
    make_reference(Shape::triangle, "triangle", {2}, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                   {{0, 2}, {0, 1}, {1, 2}}),
    make_reference(Shape::quadrilateral, "quadrilateral", {1, 1}, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
                   {{0, 3}, {1, 2}, {0, 1}, {3, 2}}),
    make_reference(Shape::tetrahedron, "tetrahedron", {3}, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                   {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}},
                   {{0, 2, 3}, {0, 1, 3}, {0, 1, 2}, {1, 2, 3}}),
    make_reference(Shape::hexahedron, "hexahedron", {1, 1, 1},
                   {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
                   {{0, 1}, {3, 2}, {4, 5}, {7, 6}, {0, 3}, {1, 2}, {4, 7}, {5, 6}, {0, 4}, {1, 5}, {3, 7}, {2, 6}},
                   {{0, 3, 7, 4}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 2, 6, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}}),
    make_reference(Shape::wedge, "wedge", {2, 1},
                   {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
                   {{0, 2}, {0, 1}, {1, 2}, {3, 5}, {3, 4}, {4, 5}, {0, 3}, {1, 4}, {2, 5}},
                   {{0, 2, 5, 3}, {0, 1, 4, 3}, {1, 2, 5, 4}, {0, 1, 2}, {3, 4, 5}})};
// clang-format on

}  // namespace

Part make_part(const Reference &whole, Shape shape, std::span<const int> corners) {
  Part part;
  part.shape = shape;
  for (const int corner : corners) {
    part.corners[part.corner_count++] = corner;
    part.mask |= 1U << corner;
  }
  part.origin = whole.corners[corners[0]];
  for (int i = 0; i < 3 && corners.size() > 1; ++i) {
    part.axes[0][i] = whole.corners[corners[1]][i] - part.origin[i];
    if (corners.size() > 2) part.axes[1][i] = whole.corners[corners.back()][i] - part.origin[i];
  }
  return part;
}

const Reference &reference(Shape shape) noexcept { return references[static_cast<int>(shape)]; }

BernsteinSpace polynomials_on(Shape shape, int degree) noexcept {
  BernsteinSpace space = reference(shape).linear;
  for (int factor = 0; factor < space.factors; ++factor) space.degree[factor] = degree;
  return space;
}

std::array<double, 8> corner_weights(Shape shape, const Point &xi) noexcept {
  const auto [x, y, z] = xi;
  switch (shape) {
    case Shape::point: return {1};
    case Shape::line: return {1 - x, x};
    case Shape::triangle: return {1 - x - y, x, y};
    case Shape::quadrilateral: return {(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y};
    case Shape::tetrahedron: return {1 - x - y - z, x, y, z};
    case Shape::wedge:
      return {(1 - x - y) * (1 - z), x * (1 - z), y * (1 - z), (1 - x - y) * z, x * z, y * z};
    case Shape::hexahedron: break;
  }
  std::array<double, 8> weights = corner_weights(Shape::quadrilateral, xi);
  for (int i = 0; i < 4; ++i) {
    weights[i + 4] = weights[i] * z;
    weights[i] *= 1 - z;
  }
  return weights;
}

}  // namespace ensmap

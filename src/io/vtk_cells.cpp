#include "io/vtk_cells.hpp"

#include "mesh/point_algebra.hpp"

namespace ensmap {
namespace {

// Nodes are kept as whole steps along each local coordinate.

/// VTK's edges and faces of a shape, each as the corners at its origin and at the ends of its axes.
std::vector<std::string_view> vtk_parts(Shape shape) {
  switch (shape) {
    case Shape::triangle: return {"01", "12", "20"};
    case Shape::quadrilateral: return {"01", "12", "32", "03"};
    case Shape::tetrahedron: return {"01", "12", "20", "03", "13", "23", "013", "231", "032", "021"};
    case Shape::hexahedron:  // Files of version 2.1 and later exchange the edges 37 and 26.
      return {"01", "12", "32", "03",  "45",  "56",  "76",  "47",  "04",
              "15", "37", "26", "034", "125", "014", "327", "013", "457"};
    case Shape::wedge:
      return {"01", "12", "20", "34", "45", "53", "03", "14", "25", "012", "345", "013", "124", "205"};
    default: return {};
  }
}

std::vector<Point> steps_of(Shape shape, int degree);

/// The nodes strictly inside a shape, row by row.
std::vector<Point> inner_rows(Shape shape, int degree) {
  const Reference &cell = reference(shape);
  std::vector<Point> nodes;
  for (const Orders &e : exponents(polynomials_on(shape, degree))) {
    bool inside = cell.linear.dimension[0] == 1 || e[0] + e[1] < degree;
    for (int i = 0; i < cell.dimension; ++i) inside = inside && e[i] > 0 && e[i] < degree;
    if (inside) nodes.push_back({1.0 * e[0], 1.0 * e[1], 1.0 * e[2]});
  }
  return nodes;
}

/// The nodes strictly inside a part of a cell. In a triangle or tetrahedron they form a smaller cell.
std::vector<Point> inner_nodes(Shape part, Shape cell, int degree) {
  if (part == Shape::line || (cell != Shape::triangle && cell != Shape::tetrahedron))
    return inner_rows(part, degree);
  std::vector<Point> nodes = steps_of(part, degree - reference(part).corner_count());
  for (Point &node : nodes) node += Point{1, 1, part == Shape::tetrahedron ? 1.0 : 0.0};
  return nodes;
}

std::vector<Point> steps_of(Shape shape, int degree) {
  if (degree <= 0) return std::vector<Point>(degree == 0 ? 1 : 0);
  const std::vector<Point> &corners = reference(shape).corners;
  std::vector<Point> nodes = corners;
  for (Point &node : nodes) node = degree * node;
  for (const std::string_view part : vtk_parts(shape)) {
    const Point &origin = corners[part[0] - '0'];
    const Triad axes = {corners[part[1] - '0'] - origin, corners[part.back() - '0'] - origin};
    const bool is_triangle = shape == Shape::tetrahedron || (shape == Shape::wedge && axes[1][2] == 0);
    const Shape own = part.size() == 2 ? Shape::line : is_triangle ? Shape::triangle : Shape::quadrilateral;
    for (const Point &step : inner_nodes(own, shape, degree))
      nodes.push_back(degree * origin + combination(axes, step));
  }
  for (const Point &step : inner_nodes(shape, shape, degree)) nodes.push_back(step);
  return nodes;
}

}  // namespace

std::uint8_t vtk_cell_type(Shape shape, int degree) noexcept {
  constexpr std::array<std::uint8_t, shape_count> linear = {1, 3, 5, 9, 10, 12, 13};
  constexpr std::array<std::uint8_t, shape_count> lagrange = {1, 68, 69, 70, 71, 72, 73};
  return (degree == 1 ? linear : lagrange)[static_cast<int>(shape)];
}

std::vector<Point> vtk_nodes(Shape shape, int degree) {
  std::vector<Point> nodes = steps_of(shape, degree);
  for (Point &node : nodes) {
    for (double &coordinate : node) coordinate /= degree;
  }
  return nodes;
}

}  // namespace ensmap

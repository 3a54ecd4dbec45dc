#include "io/gmsh/element.hpp"

#include <algorithm>
#include <cmath>

#include "basis/node_order.hpp"
#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "linalg/dense/echelon.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// Relative to the shortest edge: nodes this close to where a straight element has them do not curve it.
constexpr double straight_gap = 1e-10;

/// Gmsh's numbers for one shape at the orders 1 to 10; 0 where there is none.
struct TypeNumbers {
  Shape shape;
  bool pyramid;
  bool edges_only;
  std::array<int, 10> numbers;
};

constexpr std::array<TypeNumbers, 14> type_numbers = {{
    {Shape::point, false, false, {15}},
    {Shape::line, false, false, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}},
    {Shape::triangle, false, false, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}},
    {Shape::triangle, false, true, {0, 0, 20, 22, 24, 52, 53, 54, 55, 56}},
    {Shape::quadrilateral, false, false, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}},
    {Shape::quadrilateral, false, true, {0, 16, 39, 40, 41, 57, 58, 59, 60, 61}},
    {Shape::tetrahedron, false, false, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}},
    {Shape::tetrahedron, false, true, {0, 0, 137, 32, 33, 79, 80, 81, 82, 83}},
    {Shape::hexahedron, false, false, {5, 12, 92, 93, 94, 95, 96, 97, 98}},
    {Shape::hexahedron, false, true, {0, 17, 99, 100, 101, 102, 103, 104, 105}},
    {Shape::wedge, false, false, {6, 13, 90, 91, 106, 107, 108, 109, 110}},
    {Shape::wedge, false, true, {0, 18, 111, 112, 113, 114, 115, 116, 117}},
    {Shape::hexahedron, true, false, {7, 14, 118, 119, 120, 121, 122, 123, 124}},
    {Shape::hexahedron, true, true, {0, 19, 125, 126, 127, 128, 129, 130, 131}},
}};

ensmap_shape public_shape(const GmshType &type) {
  return type.pyramid ? ensmap_shape{ENSMAP_SHAPE_PYRAMID} : static_cast<ensmap_shape>(type.shape);
}

/// The edges in the order and direction in which Gmsh lists their nodes.
std::vector<std::vector<int>> gmsh_edges(const GmshType &type) {
  auto parts = ordered_parts(NodeOrder::gmsh, public_shape(type));
  std::erase_if(parts, [](const std::vector<int> &part) { return part.size() > 2; });
  return parts;
}

/// The nodes in Gmsh's order, in steps of 1 / order. A pyramid's apex is above its first corner.
std::vector<Orders> node_lattice(const GmshType &type) {
  std::vector<Orders> nodes = ordered_nodes(NodeOrder::gmsh, public_shape(type), type.order);
  if (type.edges_only) nodes.resize(type.corner_count() + length(gmsh_edges(type)) * (type.order - 1));
  return nodes;
}

/// A node in our local coordinates, in which each level of a pyramid is a whole square.
WidePoint local_point(const GmshType &type, const Orders &node) {
  const Wide width = type.pyramid ? std::max(type.order - node[2], 1) : type.order;
  return {node[0] / width, node[1] / width, node[2] / static_cast<Wide>(type.order)};
}

std::array<double, 8> linear_weights(const GmshType &type, const WidePoint &xi) {
  const Point point = {static_cast<double>(xi[0]), static_cast<double>(xi[1]), static_cast<double>(xi[2])};
  std::array<double, 8> weights = corner_weights(type.shape, point);
  if (type.pyramid) weights = {weights[0], weights[1], weights[2], weights[3], point[2]};
  return weights;
}

/// The Lagrange function of a node of a complete element: a product over its barycentric coordinates.
Wide lagrange_value(const GmshType &type, const Orders &node, const WidePoint &xi) {
  Wide value = 1;
  const auto multiply = [&](int steps, Wide coordinate) {
    for (int m = 0; m < steps; ++m) value *= (type.order * coordinate - m) / (m + 1);
  };
  const BernsteinSpace &linear = reference(type.shape).linear;
  for (int factor = 0, axis = 0; factor < linear.factors; ++factor) {
    int steps_left = type.order;
    Wide last = 1;
    for (int k = 0; k < linear.dimension[factor]; ++k, ++axis) {
      multiply(node[axis], xi[axis]);
      steps_left -= node[axis];
      last -= xi[axis];
    }
    multiply(steps_left, last);
  }
  return value;
}

/// How much of an edge's bulge reaches a point: 1 on the edge, falling linearly across the other factors.
double edge_reach(const GmshType &type, const std::vector<int> &edge, const std::array<double, 8> &linear) {
  const double sum = linear[edge[0]] + linear[edge[1]];
  if (type.pyramid)
    return edge[1] == 4 ? 1 : sum / std::max(1 - linear[4], std::numeric_limits<double>::min());
  if (type.shape == Shape::triangle || type.shape == Shape::tetrahedron) return 1;
  if (type.shape != Shape::wedge || edge[1] - edge[0] == 3) return sum;
  const int first = edge[0] < 3 ? 0 : 3;
  return linear[first] + linear[first + 1] + linear[first + 2];
}

/// The weight of each node of an incomplete element: the straight element, plus each edge's departure from
/// its chord, blended inwards. A face then depends on its own edges alone, and quadratics are reproduced.
void blended_weights(const GmshType &type, const WidePoint &xi, std::span<Wide> weights) {
  const std::array<double, 8> linear = linear_weights(type, xi);
  std::copy_n(linear.begin(), type.corner_count(), weights.begin());
  const Wide order = type.order;
  Index node = type.corner_count();
  for (const auto &edge : gmsh_edges(type)) {
    const Wide reach = edge_reach(type, edge, linear);
    for (int m = 1; m < type.order; ++m, ++node) {
      if (reach < cancellation) continue;
      const Wide a = linear[edge[0]] / reach;
      const Wide b = linear[edge[1]] / reach;
      Wide weight = reach * a * b * order * order / (m * (order - m));
      for (int other = 1; other < type.order; ++other) {
        if (other != m) weight *= (order * (1 + b - a) / 2 - other) / (m - other);
      }
      weights[node] = weight;
      weights[edge[0]] -= weight * (1 - m / order);
      weights[edge[1]] -= weight * m / order;
    }
  }
}

/// Column j holds, at the points, a function for node j. Together these span a complete pyramid's space:
/// at each level, Bernstein polynomials of a degree that falls to 0 at the apex, without their constant
/// factors.
Matrix<Wide> pyramid_functions(int order, std::span<const Orders> nodes, std::span<const WidePoint> points) {
  Matrix<Wide> values(length(points), length(nodes));
  for (Index i = 0; i < values.rows(); ++i) {
    for (Index j = 0; j < values.columns(); ++j) {
      values(i, j) = 1;
      for (int axis = 0; axis < 3; ++axis) {
        const int degree = axis < 2 ? order - nodes[j][2] : order;
        for (int k = 0; k < degree; ++k)
          values(i, j) *= 2 * (k < nodes[j][axis] ? points[i][axis] : 1 - points[i][axis]);
      }
    }
  }
  return values;
}

/// Row i holds the weight of each node at point i.
Matrix<Wide> node_weights(const GmshType &type, std::span<const Orders> nodes,
                          std::span<const WidePoint> points) {
  if (type.pyramid && !type.edges_only) {
    std::vector<WidePoint> at_nodes;
    for (const Orders &node : nodes) at_nodes.push_back(local_point(type, node));
    const auto weights = solve(transposed(pyramid_functions(type.order, nodes, at_nodes)),
                               transposed(pyramid_functions(type.order, nodes, points)));
    if (!weights)
      fail(ENSMAP_ERROR_INTERNAL, "the nodes of a pyramid of order ", type.order, " are singular.");
    return transposed(*weights);
  }
  Matrix<Wide> weights(length(points), length(nodes));
  for (Index i = 0; i < weights.rows(); ++i) {
    if (type.edges_only) {
      blended_weights(type, points[i], weights.row(i));
    } else {
      for (Index j = 0; j < weights.columns(); ++j) weights(i, j) = lagrange_value(type, nodes[j], points[i]);
    }
  }
  return weights;
}

}  // namespace

int GmshType::node_count() const {
  return order == 1 ? corner_count() : static_cast<int>(node_lattice(*this).size());
}

std::optional<GmshType> gmsh_type(Index number) noexcept {
  for (const TypeNumbers &row : type_numbers) {
    const auto *found = std::ranges::find(row.numbers, number);
    if (number == 0 || found == row.numbers.end()) continue;
    return GmshType{row.shape, row.pyramid, static_cast<int>(found - row.numbers.begin()) + 1,
                    row.edges_only};
  }
  return std::nullopt;
}

GmshGeometry::GmshGeometry(const GmshType &type)
    : corners_(type.corner_count()),
      basis_(lobatto_basis(type.shape, polynomials_on(type.shape, type.order))) {
  const std::vector<Orders> nodes = node_lattice(type);
  for (const Orders &node : nodes) straight_.push_back(linear_weights(type, local_point(type, node)));
  const Matrix<Wide> weights = node_weights(type, nodes, lobatto_nodes(basis_->space()));
  for (Index i = 0; i < weights.rows(); ++i) {
    for (Index j = 0; j < weights.columns(); ++j) {
      if (std::abs(weights(i, j)) > table_rounding) conversion_.push(j, static_cast<double>(weights(i, j)));
    }
    conversion_.end_row();
  }
}

bool GmshGeometry::is_straight(std::span<const Point> nodes) const noexcept {
  double shortest = HUGE_VAL;
  for (int corner = 1; corner < corners_; ++corner) {
    double distance = 0;
    for (int i = 0; i < 3; ++i) distance = std::max(distance, std::abs(nodes[corner][i] - nodes[0][i]));
    shortest = std::min(shortest, distance);
  }
  for (Index node = corners_; node < length(nodes); ++node) {
    for (int i = 0; i < 3; ++i) {
      double gap = nodes[0][i] - nodes[node][i];
      for (int corner = 1; corner < corners_; ++corner)
        gap += straight_[node][corner] * (nodes[corner][i] - nodes[0][i]);
      if (std::abs(gap) > straight_gap * shortest + table_rounding * std::abs(nodes[0][i])) return false;
    }
  }
  return true;
}

void GmshGeometry::append_coefficients(std::span<const Point> nodes, int dimension,
                                       Array<double> &coefficients) const {
  for (Index row = 0; row < conversion_.rows(); ++row) {
    // The weights sum to 1. Differences keep the digits far from the origin, and copy a lone node exactly.
    const Point &origin = nodes[conversion_.index[conversion_.start[row]]];
    for (int i = 0; i < dimension; ++i) {
      double shift = 0;
      for (Index k = conversion_.start[row] + 1; k < conversion_.start[row + 1]; ++k) {
        shift += conversion_.value[k] * (nodes[conversion_.index[k]][i] - origin[i]);
      }
      coefficients.push_back(origin[i] + shift);
    }
  }
}

}  // namespace ensmap

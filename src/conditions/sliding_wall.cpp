#include "conditions/sliding_wall.hpp"

#include <map>
#include <numbers>
#include <numeric>

#include "conditions/boundary_nodes.hpp"
#include "conditions/derivative.hpp"
#include "linalg/eliminate/restriction.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

// Holding u·n = 0 on every facet of a curved wall would stop the field wherever two facets meet. So the
// samples that are one node, as the continuous basis shows, share one equation with their mean normal, and
// nodes that merely follow others, as hanging ones do, get none.
namespace ensmap {
namespace {

/// Every node of every face of the wall.
struct Samples {
  std::vector<Id> face;
  std::vector<double> measure;
  std::vector<Point> direction;  ///< The outward normal.
  Equations components;          ///< A row for each component at each sample.
  Equations normal;              ///< A row u·n for each sample.
};

Samples sample_wall(const Space &space, std::span<const Face> faces) {
  const int dimension = space.mesh().space_dimension();
  Samples samples;
  FaceNodes nodes(space);
  PointRow point_row;
  for (Id k = 0; k < length(faces); ++k) {
    for (const Point &xi : nodes(faces[k], 0)) {
      const FacePoint point = face_point(space.mesh(), faces[k], xi);
      const std::span<const double> row = point_row(space.basis(faces[k].element), xi);
      for (int c = 0; c < dimension; ++c) {
        for (Index f = 0; f < length(row); ++f) {
          if (row[f] == 0) continue;
          const Index column = space.row(faces[k].element, f, c);
          samples.components.matrix.push(column, row[f]);
          if (point.normal[c] != 0) samples.normal.matrix.push(column, point.normal[c] * row[f]);
        }
        samples.components.matrix.end_row();
      }
      samples.normal.matrix.end_row();
      samples.face.push_back(k);
      samples.measure.push_back(point.measure);
      samples.direction.push_back(point.normal);
    }
  }
  return samples;
}

/// Samples of one node, in groups of nearly the same normal.
using Node = std::vector<std::vector<Id>>;

constexpr double same_normal = 1e-7;  ///< Normals this near, in radians, are the same.

/// How much the vector at a sample depends on each ensemble parameter, rounded. Turning the vector, as a
/// periodic join may, does not change it.
std::vector<std::pair<Id, Index>> signature(const Restriction &values, Index dimension, Index sample,
                                            RowSum &sum) {
  const SparseMatrix &a = values.matrix();
  for (Index row = sample * dimension; row < (sample + 1) * dimension; ++row) {
    for (Index k = a.start[row]; k < a.start[row + 1]; ++k) {
      sum.add(a.index[k], std::pow(a.value[k] / values.scale[row], 2));
    }
  }
  constexpr double steps = 1e4;  // To a unit of the root of those sums.
  std::vector<std::pair<Id, Index>> key;
  for (const SummedEntry &entry : sum.finish()) {
    // The irrational factor keeps simple fractions away from the edges of the rounding.
    const Index rounded = std::llround(std::sqrt(entry.value) * std::numbers::pi * steps);
    if (rounded != 0) key.emplace_back(entry.index, rounded);
  }
  return key;
}

/// The angle between the normals at two samples of one node.
double angle(const SparseMatrix &normals, Id a, Id b, RowSum &sum) {
  const auto size = [&](Id row) {
    const std::span<const double> values = row_values(normals, row);
    return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
  };
  if (size(a) == 0 || size(b) == 0) return 0;
  add_row(normals, a, 1 / size(a), sum);
  add_row(normals, b, -1 / size(b), sum);
  double chord = 0;
  for (const SummedEntry &entry : sum.finish()) chord += entry.value * entry.value;
  return 2 * std::asin(std::min(1.0, std::sqrt(chord) / 2));
}

std::vector<Node> find_nodes(const Restriction &values, const SparseMatrix &normals, Index dimension,
                             double corner, RowSum &sum) {
  std::map<std::vector<std::pair<Id, Index>>, Index> number;
  std::vector<Node> nodes;
  for (Id sample = 0; sample < normals.rows(); ++sample) {
    const auto [place, is_new] = number.try_emplace(signature(values, dimension, sample, sum), length(nodes));
    if (is_new) nodes.emplace_back();
    Node &node = nodes[place->second];
    auto side = std::ranges::find_if(node, [&](const std::vector<Id> &members) {
      return std::ranges::any_of(members,
                                 [&](Id member) { return angle(normals, member, sample, sum) <= corner; });
    });
    if (side == node.end()) side = node.emplace(side);
    side->push_back(sample);
  }
  return nodes;
}

/// For each face, whether the wall curves in it or at its rim.
std::vector<bool> bent_faces(std::span<const Node> nodes, const Samples &samples, const SparseMatrix &normals,
                             RowSum &sum) {
  std::vector<bool> bent(samples.face.empty() ? 0 : samples.face.back() + 1);
  for (const Node &node : nodes) {
    for (const std::vector<Id> &side : node) {
      if (std::ranges::all_of(side,
                              [&](Id sample) { return angle(normals, side[0], sample, sum) <= same_normal; }))
        continue;
      for (const Id sample : side) bent[samples.face[sample]] = true;
    }
  }
  for (Index sample = 1; sample < length(samples.face); ++sample) {
    if (samples.face[sample] != samples.face[sample - 1]) continue;
    if (norm(samples.direction[sample] - samples.direction[sample - 1]) > same_normal)
      bent[samples.face[sample]] = true;
  }
  return bent;
}

/// The nodes whose values are independent, and every node of a flat part, where all the equations agree.
std::vector<bool> needed_nodes(std::span<const Node> nodes, const Samples &samples,
                               const std::vector<bool> &bent, const Restriction &values, int dimension) {
  std::vector<bool> needed(nodes.size());
  std::vector<Id> first_rows;
  for (Index k = 0; k < length(nodes); ++k) {
    first_rows.push_back(nodes[k][0][0] * dimension);
    for (const std::vector<Id> &side : nodes[k]) {
      for (const Id sample : side) needed[k] = needed[k] || !bent[samples.face[sample]];
    }
  }
  const Reduction reduction =
      reduce({select_rows(values.matrix(), first_rows)}, {.tolerance = settings().tolerance});
  for (const Id k : reduction.rows) needed[k] = true;
  return needed;
}

}  // namespace

void append_wall_rows(const Space &space, const SparseMap &continuous, const BoundaryCondition &wall,
                      Equations &equations) {
  const int dimension = space.mesh().space_dimension();
  const Samples samples = sample_wall(space, faces_of(space.mesh(), wall));
  const Restriction values = restrict_to(continuous, samples.components);
  const SparseMatrix normals = restrict_to(continuous, samples.normal).equations.matrix;
  const double corner = std::max(same_normal, wall.corner_angle * std::numbers::pi / 180);
  RowSum sum;
  const std::vector<Node> nodes = find_nodes(values, normals, dimension, corner, sum);
  const std::vector<bool> needed =
      needed_nodes(nodes, samples, bent_faces(nodes, samples, normals, sum), values, dimension);
  for (Index k = 0; k < length(nodes); ++k) {
    if (!needed[k]) continue;
    for (const std::vector<Id> &side : nodes[k]) {
      double total = 0;
      for (const Id sample : side) total += samples.measure[sample];
      for (const Id sample : side)
        add_row(samples.normal.matrix, sample, samples.measure[sample] / total, sum);
      sum.end_row(equations.matrix);
      equations.constants.push_back(0);
    }
  }
}

}  // namespace ensmap

#include "io/ex/vertices.hpp"

#include <algorithm>
#include <cmath>

#include "core/tolerances.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap::ex {
namespace {

/// Corners with the same nodes are one vertex if they are this close, relative to the element's shortest
/// edge. The gap that a faulty map leaves is then for the audit to find.
constexpr double faulty_gap = 0.2;
/// Bounds the work at a node that very many corners use.
constexpr Index max_vertex_candidates = 256;

Point coordinates_from(const ElementParameters &map, int components, int dimension,
                       std::span<const double> weights) {
  Point coordinates{};
  for (int c = 0; c < std::min(components, dimension); ++c) {
    for (Index k = 0; k < length(weights); ++k) coordinates[c] += weights[k] * map.values[k * components + c];
  }
  return coordinates;
}

}  // namespace

VertexFinder::Corner VertexFinder::describe(const ElementParameters &map, int components, int corner) const {
  const std::span<const double> weights = map.basis->at_corners.row(corner);
  Corner result;
  result.coordinates = coordinates_from(map, components, data_.space_dimension, weights);
  result.position = to_cartesian(data_, result.coordinates);
  std::vector<int> terms(components);
  for (const ParameterTerm &entry : map.entries) {
    if (weights[entry.row / components] == 0 || entry.weight == 0 || entry.node == no_id) continue;
    result.nodes.push_back(entry.node);
    result.sources.push_back(entry.source);
    ++terms[entry.row % components];
  }
  if (std::ranges::count(terms, 1) != components) result.sources.clear();
  std::ranges::sort(result.nodes);
  result.nodes.erase(std::unique(result.nodes.begin(), result.nodes.end()), result.nodes.end());
  return result;
}

Index VertexFinder::vertex_for(Corner corner, double size, double spacing) {
  const double near = six_digits * size + parameter_rounding * norm(corner.position);
  for (const Id node : corner.nodes) {
    const std::vector<Id> &candidates = at_node_[node];
    for (Index k = std::max<Index>(length(candidates) - max_vertex_candidates, 0); k < length(candidates);
         ++k) {
      const Corner &known = vertices_[candidates[k]];
      if (!corner.sources.empty() && known.sources == corner.sources) return candidates[k];
      const bool same_nodes = known.nodes == corner.nodes;
      if (data_.space_dimension == 0 && !same_nodes) continue;
      if (norm(known.position - corner.position) <= near + (same_nodes ? faulty_gap * spacing : 0))
        return candidates[k];
    }
  }
  for (const Id node : corner.nodes) at_node_[node].push_back(static_cast<Id>(vertices_.size()));
  return add_vertex(std::move(corner));
}

Index VertexFinder::add_vertex(Corner corner) {
  data_.coordinates.insert(data_.coordinates.end(), corner.coordinates.begin(),
                           corner.coordinates.begin() + data_.space_dimension);
  vertices_.push_back(std::move(corner));
  return data_.vertex_count++;
}

Point VertexFinder::position_at(const ElementParameters &map, int components, const Point &xi) const {
  std::vector<double> weights(map.basis->tags.size());
  map.basis->basis->evaluate<double>(xi, {}, weights);
  return to_cartesian(data_, coordinates_from(map, components, data_.space_dimension, weights));
}

void VertexFinder::open_loop(const Point &early, const Point &late, double tolerance, Index &first,
                             Index &second) {
  const auto [begin, end] = loops_.equal_range(first);
  for (auto known = begin; known != end; ++known) {
    const bool forwards = norm(known->second.early - early) <= tolerance;
    if (!forwards && norm(known->second.early - late) > tolerance) continue;
    (forwards ? second : first) = known->second.twin;
    return;
  }
  second = add_vertex(vertices_[first]);
  loops_.emplace(first, Loop{early, second});
}

/// If a face and the next, which is opposite, have the same vertices although the element between them is
/// not flat, gives one of them vertices of its own and joins the two by a seam.
void VertexFinder::open_ring(const ElementParameters &map, int components, int face,
                             std::vector<Index> &vertices) {
  const Reference &shape = reference(map.basis->shape.shape());
  const Part &near = shape.faces()[face];
  const Part &far = shape.faces()[face + 1];
  for (int k = 0; k < near.corner_count; ++k) {
    if (vertices[near.corners[k]] != vertices[far.corners[k]]) return;
  }
  const auto along = [&](int k, double t) {
    return position_at(map, components, shape.corners[near.corners[k]] + t * shape.inward[face]);
  };
  double size = 0;
  for (int k = 0; k < near.corner_count; ++k) size = std::max(size, norm(along(k, 0.5) - along(k, 0)));
  if (!(size > flatness * norm(along(0, 0)))) return;
  for (int k = 0; k < near.corner_count; ++k) {
    const double across = norm(along(k, 0.5) - along(k, 0));
    if (across <= six_digits * size) continue;
    open_loop(along(k, 0.25), along(k, 0.75), faulty_gap * across, vertices[near.corners[k]],
              vertices[far.corners[k]]);
  }
  const Id element = static_cast<Id>(data_.shapes.size());
  DeclaredInterface &seam = seams_.emplace_back(DeclaredInterface{{element, face}, {element, face + 1}, {}});
  for (int i = 0; i + 1 < shape.dimension; ++i) seam.map.axes[i][i] = 1;
}

std::vector<Index> VertexFinder::find(const ElementParameters &map, int components) {
  std::vector<Corner> corners(map.basis->at_corners.rows());
  for (int k = 0; k < length(corners); ++k) corners[k] = describe(map, components, k);
  double size = 0;
  for (const Corner &corner : corners) size = std::max(size, norm(corner.position - corners[0].position));
  double spacing = size;
  for (const Corner &a : corners) {
    for (const Corner &b : corners) {
      const double distance = norm(a.position - b.position);
      if (distance > six_digits * size) spacing = std::min(spacing, distance);
    }
  }
  std::vector<Index> vertices;
  vertices.reserve(corners.size());
  for (Corner &corner : corners) vertices.push_back(vertex_for(std::move(corner), size, spacing));
  const BernsteinSpace &factors = reference(map.basis->shape.shape()).linear;
  for (int factor = 0, face = 0; factor < factors.factors && data_.space_dimension > 0;
       face += factors.dimension[factor++] + 1) {
    if (factors.dimension[factor] == 1) open_ring(map, components, face, vertices);
  }
  return vertices;
}

}  // namespace ensmap::ex

#include "core/parallel.hpp"
#include "field/evaluator.hpp"
#include "mesh/point_algebra.hpp"

namespace ensmap {
namespace {

void store_geometry(const Mesh &mesh, const Frames &frames, int p, Index point, const GeometryResults &to) {
  const int n = mesh.dimension();
  const int d = mesh.space_dimension();
  for (int k = 0; k < d && to.positions != nullptr; ++k) to.positions[point * d + k] = frames[k][0][p];
  if (to.order() == 0) return;
  std::array<Point, 3> tangents{};
  for (int i = 0; i < n; ++i) tangents[i] = tangent(frames, i, p);
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k < d && to.jacobians != nullptr; ++k)
      to.jacobians[(point * d + k) * n + i] = tangents[i][k];
    for (int j = 0; j < n && to.metrics != nullptr; ++j) {
      to.metrics[(point * n + j) * n + i] = dot(tangents[i], tangents[j]);
    }
  }
  if (to.densities != nullptr) to.densities[point] = spanned_measure(tangents, n);
}

/// For the usual heavy work, a scalar's gradient at a full block of points.
void set_look_ahead(const EvaluationPlan &plan, const LocalPoints &points, Index first, Index end,
                    BlockPoints &xi) noexcept {
  const Results &to = plan.results;
  xi.next_local = xi.values = xi.gradients = nullptr;
  if (to.gradients == nullptr || first + block_points > end || plan.polynomials.components() > 1) return;
  const Index next = (first + block_points) * plan.dimension;
  const bool has_next =
      !points.in_each && next + Index{block_points} * plan.dimension <= length(points.local);
  xi.next_local = has_next ? &points.local[next] : xi[0];
  xi.values = to.values != nullptr ? to.values + first : xi[0];
  xi.gradients = to.gradients + first * plan.directions;
}

}  // namespace

void evaluate(const Field &field, const LocalPoints &points, bool global, const Results &results) {
  const EvaluationPlan plan(field, global, results);
  const auto work = [&](Index begin, Index end) {
    const auto evaluator = std::make_unique_for_overwrite<BlockEvaluator>();
    for (Index first = begin; first < end; first += block_points) {
      fill_block(plan.vector, points, plan.dimension, first, end, evaluator->block);
      set_look_ahead(plan, points, first, end, evaluator->block.xi);
      evaluator->run(plan, first);
    }
  };
  parallel_for(points.count(plan.dimension), chunk_points, work);
}

void evaluate_geometry(const Mesh &mesh, const LocalPoints &points, const GeometryResults &results) {
  const Geometry &geometry = Geometry::of(mesh);
  const Kernels &vector = kernels();
  parallel_for(points.count(mesh.dimension()), chunk_points, [&](Index begin, Index end) {
    PointBlock block;
    const auto frames = std::make_unique_for_overwrite<Frames>();
    for (Index first = begin; first < end; first += block_points) {
      fill_block(vector, points, mesh.dimension(), first, end, block);
      geometry.evaluate(vector, block, results.order(), *frames);
      for (int p = 0; p < block.size(); ++p) store_geometry(mesh, *frames, p, first + p, results);
    }
  });
}

}  // namespace ensmap

#include <algorithm>
#include <memory>

#include "core/parallel/loops.hpp"
#include "field/evaluator.hpp"

namespace ensmap {
namespace {

void store_geometry(const Mesh &mesh, const Frames &frames, int p, Index point, const GeometryResults &to) {
  const int n = mesh.dimension();
  const int d = mesh.space_dimension();
  for (int k = 0; k < d && to.positions != nullptr; ++k) to.positions[point * d + k] = frames[k][0][p];
  if (to.order() == 0) return;
  const Triad tangents = tangents_at(frames, n, p);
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

/// Fewer points of one element than this are quicker in a block.
constexpr Index shortest_stream = 32;

/// Neighbouring points in one element.
struct ElementRun {
  Index element = 0;
  const double *local = nullptr;
  Index count = 0;
};

/// The run that starts at a point and ends by `end`. One that is too short for a stream may be given as
/// empty.
ElementRun run_from(const EvaluationPlan &plan, const LocalPoints &points, Index first, Index end) {
  if (points.in_each) {
    const Index each = length(points.local) / plan.dimension;
    return {points.elements[first / each] - points.base, &points.local[first % each * plan.dimension],
            std::min(end - first, each - first % each)};
  }
  const double *local = &points.local[first * plan.dimension];
  if (length(points.elements) == 1) return {points.elements[0] - points.base, local, end - first};
  const auto elements = points.elements.subspan(first, end - first);
  if (length(elements) < shortest_stream || elements[0] != elements[shortest_stream - 1]) return {};
  return {elements[0] - points.base, local, plan.vector.leading_equal(elements)};
}

/// The last `rest` points of a stream, which do not fill a vector.
void finish_stream(Kernels::Streamer kernel, const Stream &job, Index dimension, Index rest) {
  std::array<double, std::size_t{3} * max_lanes> local{};
  std::array<double, std::size_t{3} * max_lanes> gradients;
  std::array<double, max_lanes> values;
  std::copy_n(job.local + job.count * dimension, rest * dimension, local.begin());
  kernel({job.coefficients, job.duals, local.data(), max_lanes, values.data(), gradients.data()});
  if (job.values != nullptr) std::copy_n(values.begin(), rest, job.values + job.count);
  if (job.gradients != nullptr)
    std::copy_n(gradients.begin(), rest * dimension, job.gradients + job.count * dimension);
}

/// Evaluates the run that starts at a point as a stream, if it can be. Returns how many points it did.
Index try_stream(const EvaluationPlan &plan, const LocalPoints &points, Index first, Index end) {
  const Results &to = plan.results;
  const bool global = plan.inverses != nullptr;
  if (plan.polynomials.components() > 1 || (global && plan.directions != plan.dimension)) return 0;
  const ElementRun run = run_from(plan, points, first, end);
  if (run.count < shortest_stream) return 0;
  const Kernels::Streamer kernel = plan.vector.streamer(plan.polynomials.form(run.element), to.order());
  const Index rest = run.count % max_lanes;
  const Stream job{plan.polynomials.coefficients(run.element),
                   global ? plan.inverses->of(run.element) : nullptr,
                   run.local,
                   run.count - rest,
                   to.values != nullptr ? to.values + first : nullptr,
                   to.gradients != nullptr ? to.gradients + first * plan.dimension : nullptr};
  if (kernel == nullptr || (global && job.duals == nullptr)) return 0;
  kernel(job);
  if (rest > 0) finish_stream(kernel, job, plan.dimension, rest);
  return run.count;
}

}  // namespace

void evaluate(const Field &field, const LocalPoints &points, bool global, const Results &results) {
  const EvaluationPlan plan(field, global, results);
  const auto work = [&](BlockEvaluator &evaluator, Index begin, Index end) {
    for (Index first = begin; first < end;) {
      if (const Index done = try_stream(plan, points, first, end); done > 0) {
        first += done;
        continue;
      }
      fill_block(plan.vector, points, plan.dimension, first, end, evaluator.block);
      set_look_ahead(plan, points, first, end, evaluator.block.xi);
      evaluator.run(plan, first);
      first += block_points;
    }
  };
  parallel_for_with([] { return std::make_unique_for_overwrite<BlockEvaluator>(); },
                    Chunks(points.count(plan.dimension), chunk_points), work);
}

void evaluate_geometry(const Mesh &mesh, const LocalPoints &points, const GeometryResults &results) {
  const Geometry &geometry = Geometry::of(mesh);
  const Kernels &vector = kernels();
  const auto work = [&](Frames &frames, Index begin, Index end) {
    PointBlock block;
    for (Index first = begin; first < end; first += block_points) {
      fill_block(vector, points, mesh.dimension(), first, end, block);
      geometry.evaluate(vector, block, results.order(), frames);
      for (int p = 0; p < block.size(); ++p) store_geometry(mesh, frames, p, first + p, results);
    }
  };
  parallel_for_with([] { return std::make_unique_for_overwrite<Frames>(); },
                    Chunks(points.count(mesh.dimension()), chunk_points), work);
}

}  // namespace ensmap

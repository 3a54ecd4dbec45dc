#include "field/evaluator.hpp"

#include <algorithm>

namespace ensmap {

void fill_block(const Kernels &vector, const LocalPoints &points, int dimension, Index first, Index end,
                PointBlock &block) {
  const auto count = static_cast<int>(std::min<Index>(block_points, end - first));
  block.clear();
  if (points.in_each) {
    const Index each = length(points.local) / dimension;
    Index place = first / each;
    for (Index from = first % each; block.size() < count; from = 0, ++place) {
      const auto taken = static_cast<int>(std::min<Index>(count - block.size(), each - from));
      vector.load(dimension, &points.local[from * dimension], taken, block.xi, block.size());
      block.add_run(points.elements[place] - points.base, taken);
    }
    return;
  }
  vector.load(dimension, &points.local[first * dimension], count, block.xi, 0);
  if (length(points.elements) == 1) return block.add_run(points.elements[0] - points.base, count);
  const Index *elements = &points.elements[first];
  if (elements[0] == elements[count - 1] &&
      vector.leading_equal(points.elements.subspan(first, count)) == count)
    return block.add_run(elements[0] - points.base, count);
  block.add_points(count, [&, base = points.base](int p) { return elements[p] - base; });
}

EvaluationPlan::EvaluationPlan(const Field &field, bool global, const Results &to)
    : vector(kernels()),
      polynomials(field.polynomials()),
      results(to),
      dimension(field.mesh().dimension()),
      directions(global ? field.mesh().space_dimension() : dimension) {
  if (!global || results.order() == 0) return;
  geometry = &Geometry::of(field.mesh());
  inverses = &geometry->inverses();
}

void BlockEvaluator::run(const EvaluationPlan &plan, Index first) {
  const int components = plan.polynomials.components();
  const int order = plan.results.order();
  if (plan.geometry != nullptr) prepare_geometry(plan);
  for (int c = 0; c < components; ++c) {
    const Index value = first * components + c;
    plan.polynomials.evaluate(plan.vector, block, c, order, local_);
    if (plan.results.values != nullptr) {
      const double *row = local_[0];
      plan.vector.store(&row, block.size(), {plan.results.values + value, components, 1});
    }
    if (plan.geometry != nullptr) {
      const std::span<const Segment> segments = std::span(segments_).first(block.runs);
      plan.vector.to_global(plan.dimension, order, segments, local_, frames_, duals_, global_);
    }
    if (order > 0) store_derivatives(plan, plan.geometry != nullptr ? global_ : local_, value);
  }
}

void BlockEvaluator::prepare_geometry(const EvaluationPlan &plan) {
  bool all_affine = true;
  for (int run = 0; run < block.runs; ++run) {
    segments_[run] = {plan.inverses->of(block.element[run]), block.start[run], block.start[run + 1]};
    __builtin_prefetch(segments_[run].data);
    all_affine = all_affine && segments_[run].data != nullptr;
  }
  if (all_affine) return;
  plan.geometry->evaluate(plan.vector, block, plan.results.order(), frames_);
  plan.vector.invert(plan.dimension, frames_, block.size(), duals_);
}

void BlockEvaluator::store_derivatives(const EvaluationPlan &plan, const Jets &jets, Index value) const {
  const int d = plan.directions;
  const Index components = plan.polynomials.components();
  std::array<const double *, 9> rows{};
  if (plan.results.gradients != nullptr) {
    for (int i = 0; i < d; ++i) rows[i] = jets[first_row(i)];
    plan.vector.store(rows.data(), block.size(), {plan.results.gradients + value * d, components * d, d});
  }
  if (plan.results.hessians != nullptr) {
    const int square = d * d;
    for (int n = 0; n < square; ++n) rows[n] = jets[second_row(n / d, n % d)];
    plan.vector.store(rows.data(), block.size(),
                      {plan.results.hessians + value * square, components * square, square});
  }
}

}  // namespace ensmap

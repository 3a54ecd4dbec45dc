#include <algorithm>
#include <atomic>
#include <memory>

#include "core/parallel/loops.hpp"
#include "field/evaluator.hpp"
#include "mesh/search/search.hpp"

namespace ensmap {
namespace {

/// Fills blocks with the points at some positions. Positions that are sorted, or lie along a path or a
/// raster, mostly fall in the element of the one before, and in an affine element they then need no search.
class BlockLocator {
 public:
  BlockLocator(const Mesh &mesh, std::span<const double> positions, double reach, double *distances)
      : mesh_(mesh),
        geometry_(Geometry::of(mesh)),
        positions_(positions),
        reach_(reach),
        distances_(distances) {
    if (mesh.dimension() == mesh.space_dimension()) inverses_ = &geometry_.inverses();
  }

  void fill(const Kernels &vector, Index first, int count, PointBlock &block) {
    block.clear();
    outside_count_ = 0;
    if (distances_ != nullptr) std::fill_n(distances_ + first, count, 0.0);
    for (int misses = 0; block.size() < count;) {
      misses = follow(vector, first, count, block) >= 2 ? 0 : misses + 1;
      const int left = count - block.size();
      if (left > 0) search(first, misses < 3 && inverses_ != nullptr ? 1 : left, block);
    }
  }

  /// The points of the last block that are beyond reach.
  [[nodiscard]] std::span<const int> outside() const noexcept {
    return std::span(outside_).first(outside_count_);
  }

 private:
  int follow(const Kernels &vector, Index first, int count, PointBlock &block) const {
    const double *duals = last_ == no_id || inverses_ == nullptr ? nullptr : inverses_->of(last_);
    if (duals == nullptr) return 0;
    const int at = block.size();
    const int taken =
        vector.follow({mesh_.shape(last_), duals, geometry_.origin(last_).data()},
                      &positions_[(first + at) * mesh_.space_dimension()], count - at, block.xi, at);
    if (taken > 0) block.add_run(last_, taken);
    return taken;
  }

  void search(Index first, int count, PointBlock &block) {
    const int at = block.size();
    const Index dimension = mesh_.space_dimension();
    const std::span<Location> found = std::span(found_).first(count);
    std::ranges::fill(found, Location{});
    locate(mesh_, positions_.subspan((first + at) * dimension, count * dimension), found);
    for (int p = 0; p < count; ++p) {
      for (int i = 0; i < 3; ++i) block.xi[i][at + p] = found[p].xi[i];
      if (found[p].inside) continue;
      if (distances_ != nullptr) distances_[first + at + p] = found[p].distance;
      if (!(found[p].distance <= reach_) || reach_ == 0) outside_[outside_count_++] = at + p;
    }
    block.add_points(count, [&](int p) { return found[p].element; });
    last_ = found.back().element;
  }

  const Mesh &mesh_;
  const Geometry &geometry_;
  const Geometry::Inverses *inverses_ = nullptr;  ///< Null on curves and surfaces in space.
  std::span<const double> positions_;
  double reach_;
  double *distances_;
  Id last_ = no_id;
  std::array<Location, block_points> found_;
  std::array<int, block_points> outside_{};
  std::size_t outside_count_ = 0;
};

void blank(const EvaluationPlan &plan, Index point) noexcept {
  Index size = plan.polynomials.components();
  for (double *results : {plan.results.values, plan.results.gradients, plan.results.hessians}) {
    if (results != nullptr)
      std::fill_n(results + point * size, size, std::numeric_limits<double>::quiet_NaN());
    size *= plan.directions;
  }
}

}  // namespace

Index evaluate_at(const Field &field, std::span<const double> positions, double reach, const Results &results,
                  double *distances) {
  prepare_search(field.mesh());
  const EvaluationPlan plan(field, true, results);
  const BlockLocator prepared(field.mesh(), positions, reach, distances);
  Settings quiet = settings();  // The search would report on each block.
  quiet.progress = nullptr;
  quiet.threads = 1;
  std::atomic<Index> outside = 0;
  const auto work = [&](BlockEvaluator &evaluator, Index begin, Index end) {
    const SettingsScope scope(quiet);
    BlockLocator locator = prepared;
    for (Index first = begin; first < end; first += block_points) {
      locator.fill(plan.vector, first, static_cast<int>(std::min<Index>(block_points, end - first)),
                   evaluator.block);
      evaluator.run(plan, first);
      for (const int p : locator.outside()) blank(plan, first + p);
      if (!locator.outside().empty()) outside += length(locator.outside());
    }
  };
  parallel_for_with([] { return std::make_unique_for_overwrite<BlockEvaluator>(); },
                    Chunks(length(positions) / field.mesh().space_dimension(), chunk_points), work,
                    "evaluating");
  return outside;
}

}  // namespace ensmap

#pragma once
#include "field/evaluate.hpp"
#include "field/geometry.hpp"

namespace ensmap {

/// The points that one thread takes at a time: a whole number of blocks.
inline constexpr Index chunk_points = 64 * Index{block_points};

/// Fills a block with the points from `first` on, up to `end` or until it is full.
void fill_block(const Kernels &vector, const LocalPoints &points, int dimension, Index first, Index end,
                PointBlock &block);

/// What evaluating a field needs, gathered once for all threads.
struct EvaluationPlan {
  EvaluationPlan(const Field &field, bool global, const Results &to);

  const Kernels &vector;
  const Piecewise &polynomials;
  Results results;
  int dimension;
  int directions;                                ///< Of the derivatives that are wanted.
  const Geometry *geometry = nullptr;            ///< Null unless those are global.
  const Geometry::Inverses *inverses = nullptr;  ///< Likewise.
};

/// One thread's workspace, which is too large for a small stack. Its rows start uninitialised.
class BlockEvaluator {
 public:
  PointBlock block;

  /// Evaluates the block, whose first point is number `first` of the results.
  void run(const EvaluationPlan &plan, Index first);

 private:
  void prepare_geometry(const EvaluationPlan &plan);
  void store_derivatives(const EvaluationPlan &plan, const Jets &jets, Index value) const;

  std::array<Segment, block_points> segments_;
  Jets local_;
  Jets global_;
  Duals duals_;
  Frames frames_;
};

}  // namespace ensmap

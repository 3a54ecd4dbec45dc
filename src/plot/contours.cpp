#include "plot/contours.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace ensmap::plot {
namespace {

/// Marching squares. The grid is ringed by nodes that are below every level and lie on its border, so that
/// every contour closes along that border. Edge 2 n runs right from node n, and edge 2 n + 1 runs up.
class ContourTracer {
 public:
  ContourTracer(std::span<const Spot> spots, std::span<const double> values, int side, double level)
      : spots_(spots),
        values_(values),
        level_(level),
        side_(side),
        stride_(side + 2),
        next_(2 * Index{stride_} * stride_, -1) {
    for (int j = 0; j <= side; ++j) {
      for (int i = 0; i <= side; ++i) link_cell(j * stride_ + i);
    }
  }

  Outline trace() {
    Outline outline;
    std::vector<Spot> loop;
    for (int start = 0; start < length(next_); ++start) {
      loop.clear();
      for (int edge = start; next_[edge] >= 0; edge = std::exchange(next_[edge], -1))
        loop.push_back(crossing(edge));
      outline.add(loop, true);
    }
    return outline;
  }

 private:
  /// The sample of a node; -1 on the ring.
  [[nodiscard]] int sample(int node) const noexcept {
    const int i = node % stride_ - 1;
    const int j = node / stride_ - 1;
    return i < 0 || j < 0 || i >= side_ || j >= side_ ? -1 : j * side_ + i;
  }

  /// Going round the cell, joins each edge that leaves the region to the next that enters it.
  void link_cell(int node) noexcept {
    const std::array corners = {node, node + 1, node + stride_ + 1, node + stride_};
    const std::array edges = {2 * node, 2 * node + 3, 2 * (node + stride_), 2 * node + 1};
    std::array<bool, 4> inside{};
    for (int k = 0; k < 4; ++k) inside[k] = sample(corners[k]) >= 0 && values_[sample(corners[k])] >= level_;
    for (int k = 0; k < 4; ++k) {
      if (!inside[k] || inside[(k + 1) % 4]) continue;
      int entry = k + 1;
      while (!inside[(entry + 1) % 4]) ++entry;
      next_[edges[k]] = edges[entry % 4];
    }
  }

  [[nodiscard]] Spot crossing(int edge) const noexcept {
    const int a = sample(edge / 2);
    const int b = sample(edge / 2 + (edge % 2 == 0 ? 1 : stride_));
    if (a < 0 || b < 0) return spots_[std::max(a, b)];
    const double t = (level_ - values_[a]) / (values_[b] - values_[a]);
    return {std::lerp(spots_[a].x, spots_[b].x, t), std::lerp(spots_[a].y, spots_[b].y, t)};
  }

  std::span<const Spot> spots_;
  std::span<const double> values_;
  double level_;
  int side_;
  int stride_;
  std::vector<int> next_;  ///< For each edge that a contour crosses, the edge that it crosses next.
};

}  // namespace

Outline region_above(std::span<const Spot> spots, std::span<const double> values, int side, double level) {
  return ContourTracer(spots, values, side, level).trace();
}

}  // namespace ensmap::plot

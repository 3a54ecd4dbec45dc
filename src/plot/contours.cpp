#include "plot/contours.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace ensmap::plot {

/// Marching squares. The grid is ringed by nodes that are below every level and lie on its border, so that
/// every contour closes along that border. Edge 2 n runs right from node n, and edge 2 n + 1 runs up.
Outline region_above(std::span<const Spot> spots, std::span<const double> values, int side, double level) {
  const int stride = side + 2;
  const auto sample = [&](int node) {  // -1 on the ring.
    const int i = node % stride - 1;
    const int j = node / stride - 1;
    return i < 0 || j < 0 || i >= side || j >= side ? -1 : j * side + i;
  };
  const auto crossing = [&](int edge) -> Spot {
    const int a = sample(edge / 2);
    const int b = sample(edge / 2 + (edge % 2 == 0 ? 1 : stride));
    if (a < 0 || b < 0) return spots[std::max(a, b)];
    const double t = (level - values[a]) / (values[b] - values[a]);
    return {std::lerp(spots[a].x, spots[b].x, t), std::lerp(spots[a].y, spots[b].y, t)};
  };

  // Going round each cell, join each edge that leaves the region to the next that enters it.
  std::vector<int> next(2 * Index{stride} * stride, -1);
  for (int node = 0; node <= side * stride + side; ++node) {
    if (node % stride > side) continue;  // No cell lies right of the last column.
    const std::array corners = {node, node + 1, node + stride + 1, node + stride};
    const std::array edges = {2 * node, 2 * node + 3, 2 * (node + stride), 2 * node + 1};
    std::array<bool, 4> inside{};
    for (int k = 0; k < 4; ++k) inside[k] = sample(corners[k]) >= 0 && values[sample(corners[k])] >= level;
    for (int k = 0; k < 4; ++k) {
      if (!inside[k] || inside[(k + 1) % 4]) continue;
      int entry = k + 1;
      while (!inside[(entry + 1) % 4]) ++entry;
      next[edges[k]] = edges[entry % 4];
    }
  }

  Outline outline;
  std::vector<Spot> loop;
  for (int start = 0; start < length(next); ++start) {
    loop.clear();
    for (int edge = start; next[edge] >= 0; edge = std::exchange(next[edge], -1))
      loop.push_back(crossing(edge));
    outline.add(loop, true);
  }
  return outline;
}

}  // namespace ensmap::plot

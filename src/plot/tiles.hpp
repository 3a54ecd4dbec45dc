#pragma once
#include "field/evaluate.hpp"
#include "plot/panel.hpp"

namespace ensmap::plot {

/// A piece of an element or of a boundary face, small enough to be drawn with one shade at one depth.
struct Tile {
  Id element;
  /// Which of its sides lie on edges of the element: t = 0, s = 1, t = 1, s = 0. On a line only the ends
  /// count.
  std::array<bool, 4> on_edge;
};

/// What can be seen of a mesh, sampled on a grid over each tile, s fastest. A triangle's grid is collapsed.
struct Tiling {
  Tiling(const SceneContent &content, bool in_space);

  int columns;   ///< Samples along s.
  int rows;      ///< Samples along t; 1 on a line.
  Index pieces;  ///< The elements or faces that were cut into tiles.
  std::vector<Tile> tiles;
  std::vector<Point> positions;
  std::vector<double> values;  ///< The content's values or degrees, if it shows either.
  std::vector<Point> inwards;  ///< For each tile of a solid, a direction into it.

  [[nodiscard]] Index samples() const noexcept { return Index{columns} * rows; }
};

/// Fails if there are more elements or faces than a picture can hold.
void require_drawable(Index count);

[[nodiscard]] std::vector<double> component_values(const Series &series, const LocalPoints &points);

}  // namespace ensmap::plot

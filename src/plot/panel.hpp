#pragma once
#include "field/field.hpp"
#include "plot/canvas.hpp"

namespace ensmap::plot {

/// One picture of a page.
class Panel {
 public:
  virtual ~Panel() = default;
  virtual void draw(Canvas &canvas, const Box &box) const = 0;
  /// The width that suits it, for a height of 1.
  [[nodiscard]] virtual double aspect() const = 0;
  [[nodiscard]] virtual bool takes_points() const noexcept { return true; }

  std::string title;
  std::vector<Point> points;  ///< To be marked.
};

using PanelPointer = std::unique_ptr<Panel>;

/// The direction of the viewer, in degrees.
struct View {
  double azimuth = -60;
  double elevation = 25;
};

/// One component of a field.
struct Series {
  FieldPointer field;
  int component = 0;
  std::string name;
};

/// Graphs of fields on one mesh of lines along the x axis.
[[nodiscard]] PanelPointer graph_panel(std::span<const Series> series);

/// A mesh in the plane or in space, and what colours it.
struct SceneContent {
  const Space *space = nullptr;
  const Field *shape = nullptr;    ///< Gives the positions, in place of the mesh's own.
  const Series *values = nullptr;  ///< Is shown by contours.
  bool shows_support = false;      ///< Whether elements in which those are 0 throughout are left grey.
  bool shows_degree = false;
  std::span<const Id> elements = {};  ///< Of a curve or surface, the only ones to show; empty for all.
};

[[nodiscard]] PanelPointer scene_panel(const SceneContent &content, const View &view);

[[nodiscard]] PanelPointer sparsity_panel(const MapPointer &map);

}  // namespace ensmap::plot

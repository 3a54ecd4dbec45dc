#include <numbers>

#include "mesh/geometry/point_algebra.hpp"
#include "plot/contours.hpp"
#include "plot/scales.hpp"
#include "plot/tiles.hpp"

namespace ensmap::plot {
namespace {

constexpr Colour surface_colour = {236, 176, 160};
constexpr Colour point_colour = {24, 72, 140};
constexpr double bar_room = 66;

/// The directions right, up and towards the viewer.
Triad view_axes(const View &view) noexcept {
  const double a = std::fmod(view.azimuth, 360) * std::numbers::pi / 180;
  const double e = std::fmod(view.elevation, 360) * std::numbers::pi / 180;
  const Point right = {-std::sin(a), std::cos(a), 0};
  const Point towards = {std::cos(a) * std::cos(e), std::sin(a) * std::cos(e), std::sin(e)};
  return {right, cross(towards, right), towards};
}

bool is_in_space(const SceneContent &content) noexcept {
  const Mesh &mesh = content.space->mesh();
  return mesh.dimension() == 3 ||
         (content.shape != nullptr ? content.shape->components() : mesh.space_dimension()) == 3;
}

/// From the viewer's coordinates to the page, at one scale along both axes.
struct Projection {
  Spot centre;
  Spot middle;
  double scale;

  [[nodiscard]] Spot operator()(const Point &seen) const noexcept {
    return {centre.x + scale * (seen[0] - middle.x), centre.y - scale * (seen[1] - middle.y)};
  }
};

/// Tiles and points are painted from the back to the front.
class Scene : public Panel {
 public:
  Scene(const SceneContent &content, const View &view)
      : in_space_(is_in_space(content)), shows_support_(content.shows_support), tiling_(content, in_space_) {
    if (in_space_) axes_ = view_axes(view);
    for (Point &position : tiling_.positions) position = dots(axes_, position);
    for (Point &direction : tiling_.inwards) direction = dots(axes_, direction);
    Range range;
    for (const double value : tiling_.values) range.include(value);
    const bool has_both_signs = std::min(-range.low, range.high) > 0.05 * range.width();
    if (tiling_.values.empty()) return;
    bands_ = content.shows_degree ? Bands::for_counts(range)
                                  : Bands::for_values(range, shows_support_ || has_both_signs);
  }

  [[nodiscard]] double aspect() const override {
    const auto [x, y] = extent();
    const double own = x.width() >= 2 * y.width() ? 2 : std::max(0.6, x.width() / y.width());
    return own + (bands_.colours.empty() ? 0 : 0.2);
  }

  void draw(Canvas &canvas, const Box &whole) const override {
    const Box box = whole.inset(6, 6, bands_.colours.empty() ? 6 : bar_room, 6);
    const auto [x, y] = extent();
    const double size = std::max(x.width() / box.width, y.width() / box.height);
    const Projection page = {box.centre(), {x.middle(), y.middle()}, std::isnormal(size) ? 1 / size : 1};
    const Index tiles = length(tiling_.tiles);
    for (const auto &[depth, item] : back_to_front(page)) {
      if (item >= tiles) {
        canvas.dot(page(dots(axes_, points[item - tiles])), points.size() > 2000 ? 1 : 1.9, point_colour);
      } else if (tiling_.rows == 1) {
        draw_segment(canvas, page, item);
      } else {
        draw_tile(canvas, page, item);
      }
    }
    for (Index tile = 0; tile < tiles && tiling_.rows == 1 && tiling_.pieces <= 200; ++tile) {
      if (tiling_.tiles[tile].on_edge[3]) canvas.dot(page(positions_of(tile).front()), 2.8, ink);
      if (tiling_.tiles[tile].on_edge[1]) canvas.dot(page(positions_of(tile).back()), 2.8, ink);
    }
    Outline edges;
    for (Index tile = 0; tile < tiles && !in_space_ && tiling_.rows > 1; ++tile)
      add_edges(spots_of(page, tile), tile, edges);
    canvas.stroke(edges, edge_colour(), edge_width());
    if (!bands_.colours.empty())
      draw_bar(canvas, {box.centre().x + x.width() * page.scale / 2 + 14, box.top, 11, box.height});
  }

 private:
  [[nodiscard]] std::pair<Range, Range> extent() const {
    std::pair<Range, Range> ranges;
    const auto include = [&](const Point &seen) {
      ranges.first.include(seen[0]);
      ranges.second.include(seen[1]);
    };
    std::ranges::for_each(tiling_.positions, include);
    for (const Point &point : points) include(dots(axes_, point));
    if (tiling_.positions.empty()) include({});
    return ranges;
  }

  [[nodiscard]] std::span<const Point> positions_of(Index tile) const noexcept {
    return std::span(tiling_.positions).subspan(tile * tiling_.samples(), tiling_.samples());
  }
  [[nodiscard]] std::span<const double> values_of(Index tile) const noexcept {
    return std::span(tiling_.values).subspan(tile * tiling_.samples(), tiling_.samples());
  }
  [[nodiscard]] std::vector<Spot> spots_of(const Projection &page, Index tile) const {
    std::vector<Spot> spots;
    for (const Point &position : positions_of(tile)) spots.push_back(page(position));
    return spots;
  }

  /// Tiles, then points, with their depths. A point just under a surface is shown.
  [[nodiscard]] std::vector<std::pair<double, Index>> back_to_front(const Projection &page) const {
    std::vector<std::pair<double, Index>> order;
    for (Index tile = 0; tile < length(tiling_.tiles); ++tile) {
      double depth = 0;
      for (const Point &position : positions_of(tile))
        depth += position[2] / static_cast<double>(tiling_.samples());
      order.emplace_back(depth, tile);
    }
    for (const Point &point : points) {
      order.emplace_back(in_space_ ? dot(axes_[2], point) + 24 / page.scale : unbounded, length(order));
    }
    std::ranges::sort(order);
    return order;
  }

  /// The unit normal on the viewer's side.
  [[nodiscard]] Point normal_of(Index tile) const noexcept {
    const std::span<const Point> at = positions_of(tile);
    const Index last = tiling_.columns - 1;
    const Point normal =
        cross(direction_of(at.back() - at[0]), direction_of(at[last * tiling_.columns] - at[last]));
    return direction_of(normal[2] < 0 ? -1 * normal : normal);
  }

  [[nodiscard]] Colour edge_colour() const noexcept {
    return shows_support_ || !in_space_ ? Colour{70, 76, 88} : ink;
  }
  [[nodiscard]] double edge_width() const noexcept {
    return std::clamp(2.2 / std::cbrt(static_cast<double>(tiling_.pieces)), 0.05, 0.8);
  }

  void add_edges(std::span<const Spot> spots, Index tile, Outline &edges) const {
    const int n = tiling_.columns;
    const std::array<std::array<int, 2>, 4> sides = {{{0, 1}, {n - 1, n}, {n * (n - 1), 1}, {0, n}}};
    std::vector<Spot> line(n);
    for (int side = 0; side < 4; ++side) {
      if (!tiling_.tiles[tile].on_edge[side]) continue;
      for (int k = 0; k < n; ++k) line[k] = spots[sides[side][0] + k * sides[side][1]];
      edges.add(line, false);
    }
  }

  void draw_tile(Canvas &canvas, const Projection &page, Index tile) const {
    double light = 1;
    if (in_space_) {
      const Point normal = normal_of(tile);
      if (!tiling_.inwards.empty() && dot(normal, tiling_.inwards[tile]) > 0 && normal[2] > 0.1) return;
      const double shadow = bands_.colours.empty() ? 0.5 : 0.3;
      light = 1.02 - shadow * (1 - std::max(0.0, dot(normal, direction_of({-0.35, 0.5, 0.8}))));
    }
    const std::vector<Spot> spots = spots_of(page, tile);
    const std::vector<double> level(spots.size());
    const Outline all = region_above(spots, level, tiling_.columns, 0);
    const double seam = in_space_ ? 0.5 : std::min(0.5, 2 * edge_width());
    if (bands_.colours.empty()) {
      canvas.fill(all, light * surface_colour, seam);
    } else if (const auto [low, high] = std::ranges::minmax(values_of(tile));
               shows_support_ && low == 0 && high == 0) {
      canvas.fill(all, light * Colour{233, 235, 239}, seam);
    } else {
      canvas.fill(all, light * bands_.colours[bands_.band_of(low)], seam);
      for (Index band = bands_.band_of(low) + 1; band <= bands_.band_of(high); ++band) {
        canvas.fill(region_above(spots, values_of(tile), tiling_.columns, bands_.threshold(band)),
                    light * bands_.colours[band], seam);
      }
    }
    if (!in_space_) return;
    Outline edges;
    add_edges(spots, tile, edges);
    canvas.stroke(edges, edge_colour(), 1.3 * edge_width());
  }

  void draw_segment(Canvas &canvas, const Projection &page, Index tile) const {
    const std::vector<Spot> spots = spots_of(page, tile);
    Outline line;
    line.add(spots, false);
    const Colour colour =
        bands_.colours.empty() ? series_colour(3) : bands_.colours[bands_.band_of(values_of(tile)[1])];
    canvas.stroke(line, 0.92 * colour, bands_.colours.empty() ? 2.2 : 4);
  }

  void draw_bar(Canvas &canvas, const Box &room) const {
    const double height = std::min(0.7 * room.height, 26.0 * static_cast<double>(bands_.colours.size()));
    const Box bar = {room.left, room.centre().y - height / 2, room.width, height};
    bands_.draw(canvas, bar);
    if (bands_.counts) canvas.text({bar.left, bar.top - 12}, "degree", {});
  }

  bool in_space_;
  bool shows_support_;
  Triad axes_ = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Tiling tiling_;  ///< In the viewer's coordinates.
  Bands bands_;    ///< Empty for a plain surface.
};

}  // namespace

PanelPointer scene_panel(const SceneContent &content, const View &view) {
  return std::make_unique<Scene>(content, view);
}

}  // namespace ensmap::plot

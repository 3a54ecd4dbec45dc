#include <algorithm>

#include "plot/scales.hpp"
#include "plot/tiles.hpp"

namespace ensmap::plot {
namespace {

constexpr Index most_in_legend = 8;
constexpr Index most_marked_elements = 100;

/// From the coordinates of a graph to the page.
struct Axes {
  Box box;
  Range x;
  Range y;

  [[nodiscard]] Spot operator()(double at, double value) const noexcept {
    return {box.left + (at - x.low) / x.width() * box.width,
            box.bottom() - (value - y.low) / y.width() * box.height};
  }
};

class Graph : public Panel {
 public:
  explicit Graph(std::span<const Series> series) {
    const Mesh &mesh = series[0].field->mesh();
    require_drawable(mesh.element_count());
    samples_ = std::clamp<Index>(1500 / mesh.element_count(), 1, 96) + 1;
    std::vector<Index> elements(mesh.element_count());
    for (Index e = 0; e < length(elements); ++e) elements[e] = e;
    std::vector<double> local(samples_);
    for (Index k = 0; k < samples_; ++k)
      local[k] = static_cast<double>(k) / static_cast<double>(samples_ - 1);
    const LocalPoints all = {elements, local, true};
    at_.resize(all.count(1));
    evaluate_geometry(mesh, all, {.positions = at_.data()});
    for (const double x : at_) x_.include(x);
    for (const Series &one : series) {
      curves_.push_back({one.name, component_values(one, all)});
      for (const double value : curves_.back().values) y_.include(value);
    }
  }

  [[nodiscard]] double aspect() const override { return has_legend() ? 1.8 : 1.5; }

  void draw(Canvas &canvas, const Box &box) const override {
    Axes axes = {box.inset(44, 8, has_legend() ? 110 : 12, 28), x_, y_};
    for (const Point &point : points) {
      axes.x.include(point[0]);
      axes.y.include(point[1]);
    }
    axes.x = axes.x.opened();
    const std::vector<double> heights = round_numbers(axes.y.opened(), 8);
    axes.y = {heights.front(), heights.back()};
    draw_elements(canvas, axes);
    draw_axes(canvas, axes, heights);
    for (Index k = 0; k < length(curves_); ++k)
      canvas.stroke(outline(curves_[k], axes), series_colour(k), 2.2);
    for (const Point &point : points)
      canvas.dot(axes(point[0], point[1]), points.size() > 200 ? 1.3 : 3, ink);
    for (Index k = 0; has_legend() && k < length(curves_); ++k) {
      const Spot at = {axes.box.right() + 14, axes.box.top + 8 + 19 * static_cast<double>(k)};
      canvas.line(at, {at.x + 14, at.y}, series_colour(k), 2.6);
      canvas.text({at.x + 21, at.y}, curves_[k].name, {.colour = ink, .size = 12}, 80);
    }
  }

 private:
  struct Curve {
    std::string name;
    std::vector<double> values;
  };

  [[nodiscard]] bool has_legend() const noexcept {
    return length(curves_) > 1 && length(curves_) <= most_in_legend;
  }

  /// Every other element is shaded.
  void draw_elements(Canvas &canvas, const Axes &axes) const {
    if (length(at_) > most_marked_elements * samples_) return;
    std::vector<std::pair<double, double>> spans;
    for (Index first = 0; first < length(at_); first += samples_) {
      spans.emplace_back(std::minmax({axes(at_[first], 0).x, axes(at_[first + samples_ - 1], 0).x}));
    }
    std::ranges::sort(spans);
    for (Index e = 0; e < length(spans); e += 2) {
      canvas.fill(Box{spans[e].first, axes.box.top, spans[e].second - spans[e].first, axes.box.height}, pale);
    }
  }

  static void draw_axes(Canvas &canvas, const Axes &axes, std::span<const double> heights) {
    for (const double value : heights) {
      const Spot left = axes(axes.x.low, value);
      canvas.line(left, axes(axes.x.high, value), value == 0 ? muted : faint, 0.8);
      canvas.text({left.x - 7, left.y}, tick_label(value), {Anchor::end});
    }
    for (const double x : round_numbers(axes.x, 8)) {
      const Spot foot = axes(x, axes.y.low);
      if (foot.x < axes.box.left - 0.1 || foot.x > axes.box.right() + 0.1) continue;
      canvas.line(foot, {foot.x, foot.y + 4}, muted, 0.8);
      canvas.text({foot.x, foot.y + 14}, tick_label(x), {Anchor::middle});
    }
  }

  /// A jump breaks the line. Among several curves, each is drawn over its support alone.
  [[nodiscard]] Outline outline(const Curve &curve, const Axes &axes) const {
    Outline result;
    std::vector<Spot> spots;
    for (Index first = 0; first < length(at_); first += samples_) {
      const auto own = std::span(curve.values).subspan(first, samples_);
      if (length(curves_) > 1 && std::ranges::all_of(own, [](double value) { return value == 0; })) continue;
      const Spot start = axes(at_[first], own[0]);
      if (!spots.empty() && std::abs(start.x - spots.back().x) + std::abs(start.y - spots.back().y) > 0.01) {
        result.add(spots, false);
        spots.clear();
      }
      for (Index k = 0; k < samples_; ++k) spots.push_back(axes(at_[first + k], own[k]));
    }
    result.add(spots, false);
    return result;
  }

  Index samples_;  ///< In each element.
  std::vector<double> at_;
  std::vector<Curve> curves_;
  Range x_;
  Range y_;
};

}  // namespace

PanelPointer graph_panel(std::span<const Series> series) { return std::make_unique<Graph>(series); }

}  // namespace ensmap::plot

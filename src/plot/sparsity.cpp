#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "plot/panel.hpp"
#include "plot/scales.hpp"

namespace ensmap::plot {
namespace {

/// The most cells along a side; a larger map has several rows or columns in a cell.
constexpr Index most_cells = 300;
constexpr Index most_printed_rows = 24;
constexpr Index most_printed_columns = 12;

enum class Mark : std::uint8_t { empty, one, weight };

Mark mark_of(double entry) noexcept {
  return std::abs(entry - 1) <= table_tolerance ? Mark::one : Mark::weight;
}
Colour colour_of(Mark mark) noexcept { return series_colour(mark == Mark::one ? 0 : 1); }

class Sparsity : public Panel {
 public:
  explicit Sparsity(MapPointer map)
      : map_(std::move(map)),
        nu_(map_->sparse()),
        marks_(std::min(nu_.rows(), most_cells), std::min(nu_.columns(), most_cells)) {
    for (Index row = 0; row < nu_.rows(); ++row) {
      nu_.for_each_entry(row, [&](Index column, double entry) {
        Mark &mark = marks_(row * marks_.rows() / nu_.rows(), column * marks_.columns() / nu_.columns());
        mark = std::max(mark, mark_of(entry));
      });
    }
  }

  [[nodiscard]] double aspect() const override { return 1; }
  [[nodiscard]] bool takes_points() const noexcept override { return false; }

  void draw(Canvas &canvas, const Box &whole) const override {
    const Box box = whole.inset(26, 20, 8, 28);
    canvas.fill(box, pale);
    canvas.text({box.centre().x, box.top - 11}, cat(nu_.columns(), " ensemble parameters"), {Anchor::middle});
    canvas.text({box.left - 12, box.centre().y},
                cat(nu_.rows(), map_->space ? " element parameters" : " unknowns"),
                {.anchor = Anchor::middle, .upright = true});
    draw_marks(canvas, box);
    if (prints_entries()) draw_entries(canvas, box);
    const double y = box.bottom() + 15;
    canvas.text({box.right(), y}, cat(nu_.entries(), " entries"), {Anchor::end});
    for (const Mark mark : {Mark::one, Mark::weight}) {
      const double x = box.left + (mark == Mark::one ? 0 : 40);
      canvas.fill(Box{x, y - 4.5, 9, 9}, colour_of(mark));
      canvas.text({x + 14, y}, mark == Mark::one ? "1" : "other weights", {});
    }
  }

 private:
  [[nodiscard]] bool prints_entries() const noexcept {
    return nu_.rows() <= most_printed_rows && nu_.columns() <= most_printed_columns;
  }

  [[nodiscard]] Box cell(const Box &box, Index row, Index column) const noexcept {
    const double width = box.width / static_cast<double>(std::max<Index>(marks_.columns(), 1));
    const double height = box.height / static_cast<double>(marks_.rows());
    return {box.left + static_cast<double>(column) * width, box.top + static_cast<double>(row) * height,
            width, height};
  }

  void draw_marks(Canvas &canvas, const Box &box) const {
    const double gap = prints_entries() ? 1 : -0.15;
    for (const Mark mark : {Mark::one, Mark::weight}) {
      Outline cells;
      for (Index row = 0; row < marks_.rows(); ++row) {
        for (Index column = 0; column < marks_.columns(); ++column) {
          if (marks_(row, column) != mark) continue;
          Box run = cell(box, row, column);
          while (!prints_entries() && column + 1 < marks_.columns() && marks_(row, column + 1) == mark) {
            run.width = cell(box, row, ++column).right() - run.left;
          }
          cells.add(run.inset(gap, gap, gap, gap));
        }
      }
      canvas.fill(cells, colour_of(mark));
    }
  }

  /// With a rule between elements.
  void draw_entries(Canvas &canvas, const Box &box) const {
    for (Index row = 0; row < nu_.rows(); ++row) {
      nu_.for_each_entry(row, [&](Index column, double entry) {
        const Box own = cell(box, row, column);
        canvas.text(own.centre(), tick_label(entry, 3),
                    {Anchor::middle, white, std::min({13.0, own.width / 3.4, own.height * 0.8})});
      });
      if (!map_->space || row == 0 ||
          map_->space->element_of_row(row) == map_->space->element_of_row(row - 1))
        continue;
      const double y = cell(box, row, 0).top;
      canvas.line({box.left, y}, {box.right(), y}, muted, 0.8);
    }
  }

  MapPointer map_;
  const SparseMap &nu_;
  Matrix<Mark> marks_;
};

}  // namespace

PanelPointer sparsity_panel(const MapPointer &map) { return std::make_unique<Sparsity>(map); }

}  // namespace ensmap::plot

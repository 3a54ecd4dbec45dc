#include "mesh/search/element_grid.hpp"

#include "core/parallel/loops.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/search/cell_axis.hpp"
#include "mesh/search/element_piece.hpp"

namespace ensmap {
namespace {

/// A cell with more elements than this lists none, and leaves them to a tree.
constexpr Index crowded_cell = 48;
/// Points go through each stage in blocks, so that the memory for the next stage is on its way.
constexpr Index points_in_block = 32;

/// An element stays out of a cell that it enters by less than this part of its width.
constexpr double sliver = 1e-6;
/// In local coordinates: an element in which rounding alone moves a point so far is flat.
constexpr double flat_slack = 1e-2;
/// In local coordinates: Newton's last step, whose square is rounding; and how far outside an iterate strays.
constexpr double last_newton_step = 1e-8, newton_overshoot = 1e-3;
/// The most cells along an axis, and entries in all, which 32 bits can count.
constexpr double most_cells = 1e9, most_entries = 4e9;

/// The box of an element's corners, and of its faces' centres if it is curved.
BoundingBox rough_box(const Reference &shape, const ElementMap &geometry) {
  BoundingBox box;
  for (const Point &corner : shape.corners) box.add(geometry.position(corner));
  for (int k = 0; k < length(shape.faces()) && !geometry.straight(); ++k) {
    box.add(geometry.position(shape.faces()[k].embed(reference(shape.faces()[k].shape).centre)));
  }

  return box;
}

/// The distinct places at which boxes start along an axis.
std::vector<double> walls_along(int axis, std::span<const BoundingBox> boxes) {
  std::vector<std::pair<double, double>> starts;
  starts.reserve(boxes.size());
  for (const BoundingBox &box : boxes) starts.emplace_back(box.low[axis], box.high[axis] - box.low[axis]);
  std::ranges::sort(starts, {}, &std::pair<double, double>::first);
  std::vector<double> walls;
  for (const auto &[start, width] : starts) {
    if (walls.empty() || start - walls.back() > sliver * width) walls.push_back(start);
  }
  return walls;
}

template <int D>
class Grid final : public ElementGrid {
 public:
  explicit Grid(const Mesh &mesh) : mesh_(&mesh), inverses_(mesh.element_count()) {
    Array<BoundingBox> boxes(mesh.element_count());
    if constexpr (D > 1)
      terms_.resize(mesh.element_count());  // Pages that affine elements leave untouched cost nothing.
    parallel_for(
        mesh.element_count(), 16384,
        [&](Index begin, Index end) {
          for (Index element = begin; element < end; ++element) {
            const ElementMap geometry(mesh, element);
            boxes[element] = rough_box(reference(mesh.shape(element)), geometry);
            inverses_[element] = inverse_of(mesh.shape(element), geometry, boxes[element].magnitude());
            if (inverses_[element].form != Form::multilinear) continue;
            for (int k = 0; k < 1 << D; ++k)
              std::copy_n(geometry.terms()[k].begin(), D, terms_[element][k].begin());
          }
        },
        "indexing");
    choose_cells(boxes);
    fill_cells(boxes);
  }

  Index find(const double *positions, std::span<Location> locations) const override {
    Index missed = 0;
    for (Index start = 0; start < length(locations); start += points_in_block) {
      missed += find_block(positions + start * D,
                           locations.subspan(start, std::min(points_in_block, length(locations) - start)));
    }
    return missed;
  }

  bool find_in(Id element, const Point &position, Location &location) const override {
    const Point xi = estimate(element, position.data());
    switch (inverses_[element].form) {
      case Form::affine: return accept(element, xi, location);
      case Form::multilinear:
        return iterate(element, xi, location,
                       [&](const Point &at) { return multilinear_step(terms_[element], at, position); });
      case Form::curved: break;
    }
    const ElementMap geometry(*mesh_, element);
    return iterate(element, xi, location, [&](const Point &at) {
      const Frame frame = geometry.frame(at, 1);
      return dots(dual_vectors(frame.first, D), position - frame.position);
    });
  }

 private:
  enum class Form : std::uint8_t { affine, multilinear, curved };
  /// ξ = dual (x - origin): exactly if the element is affine, and otherwise to first order about its centre.
  struct Inverse {
    std::array<double, D> origin;
    std::array<std::array<double, D>, D> dual;
    float slack;  ///< How far outside rounding may put ξ; negative if the element is flat.
    Shape shape;
    Form form;
  };
  /// As ElementMap::terms().
  using Coefficients = std::array<std::array<double, D>, 1 << D>;
  /// The elements that are not affine and seem most likely to hold a point, with its estimated depth in them.
  using Shortlist = std::array<std::pair<double, Id>, 3>;
  /// Its elements are `first`, and others_ from `more` up to the next cell's.
  struct Cell {
    Id first;
    std::uint32_t more;
  };
  using Counts = std::array<Index, 3>;

  static Inverse inverse_of(Shape shape, const ElementMap &geometry, double magnitude) {
    Inverse inverse{};
    inverse.shape = shape;
    inverse.form = geometry.affine() ? Form::affine : geometry.straight() ? Form::multilinear : Form::curved;
    const Point about = inverse.form == Form::affine ? Point{} : reference(shape).centre;
    const Frame frame = geometry.frame(about, 1);
    const Point origin = frame.position - combination(frame.first, about);
    const Triad dual = dual_vectors(frame.first, D);
    const double slack =
        8 * unit_rounding * (1 + magnitude * (norm(dual[0]) + norm(dual[1]) + norm(dual[2])));
    const bool flat = !(slack < flat_slack);
    inverse.slack = flat ? -1 : static_cast<float>(slack);
    if (flat) inverse.form = Form::affine;
    for (int i = 0; i < D && !flat; ++i) {
      inverse.origin[i] = origin[i];
      std::copy_n(dual[i].begin(), D, inverse.dual[i].begin());
    }
    return inverse;
  }

  [[nodiscard, gnu::always_inline]] Point estimate(Id element, const double *x) const noexcept {
    const Inverse &inverse = inverses_[element];
    Point xi{};
#pragma GCC unroll 3
    for (int i = 0; i < D; ++i) {
      xi[i] = inverse.dual[i][0] * (x[0] - inverse.origin[0]);
#pragma GCC unroll 2
      for (int j = 1; j < D; ++j) xi[i] += inverse.dual[i][j] * (x[j] - inverse.origin[j]);
    }
    return xi;
  }

  [[gnu::always_inline]] bool accept(Id element, const Point &xi, Location &location) const noexcept {
    const Inverse &inverse = inverses_[element];
    const double depth = depth_in(inverse.shape, xi);
    if (!(depth >= -inverse.slack)) return false;
    location.element = element;
    location.inside = true;
    location.xi[0] = xi[0];
    location.xi[1] = xi[1];
    location.xi[2] = xi[2];
    location.distance = 0;
    if (depth < 0) [[unlikely]]
      location.xi = clamped_to(inverse.shape, xi);
    return true;
  }

  [[gnu::always_inline]] static Point multilinear_step(const Coefficients &terms, const Point &xi,
                                                       const Point &position) noexcept {
    Triad tangents{};
    Point residual{};
#pragma GCC unroll 3
    for (int i = 0; i < D; ++i) {
      const auto t = [&](int k) { return k < 1 << D ? terms[k % (1 << D)][i] : 0.0; };
      const auto level = [&](int k) { return D == 3 ? t(k) + xi[2] * t(k + 4) : t(k); };
      tangents[0][i] = level(1) + xi[1] * level(3);
      tangents[1][i] = level(2) + xi[0] * level(3);
      residual[i] = (position[i] - t(0)) - (xi[0] * tangents[0][i] + xi[1] * level(2) + xi[2] * t(4));
      if (D == 3) tangents[2][i] = t(4) + xi[1] * t(6) + xi[0] * (t(5) + xi[1] * t(7));
    }
    if (D == 3) return dots(dual_vectors(tangents, 3), residual);
    const auto &[u, v, unused] = tangents;
    const double scale = 1 / (u[0] * v[1] - u[1] * v[0]);
    return {scale * (residual[0] * v[1] - residual[1] * v[0]),
            scale * (u[0] * residual[1] - u[1] * residual[0]), 0};
  }

  /// Newton's method, which gives up as soon as it leads well away from the element.
  template <class Step>
  bool iterate(Id element, const Point &start, Location &location, const Step &step_from) const {
    const Inverse &inverse = inverses_[element];
    Point xi = clamped_to(inverse.shape, start);
    for (int step = 0; step < 12; ++step) {
      const Point change = step_from(xi);
      xi += change;
      const double size = std::abs(change[0]) + std::abs(change[1]) + std::abs(change[2]);
      if (size <= last_newton_step + 4 * inverse.slack) return accept(element, xi, location);
      if (!(size < 4) || (step > 0 && depth_in(inverse.shape, xi) < -size - newton_overshoot)) return false;
    }
    return false;
  }

  template <class T>
  [[gnu::always_inline]] static void fetch(const T &record) noexcept {
    const auto *bytes = reinterpret_cast<const char *>(&record);  // NOLINT(*-reinterpret-cast)
#pragma GCC unroll 4
    for (std::size_t offset = 0; offset < sizeof(T); offset += 64) __builtin_prefetch(bytes + offset);
    __builtin_prefetch(bytes + sizeof(T) - 1);
  }

  /// Tries the affine elements of a cell, and lists the best of the others.
  bool find_among(const Cell &cell, const double *x, Location &location, Shortlist &best) const {
    best.fill({-1, no_id});
    const Index end = (&cell + 1)->more;
    for (Index k = Index{cell.more} - 1; k < end && cell.first != no_id; ++k) {
      const Id element = k < cell.more ? cell.first : others_[k];
      const Point xi = estimate(element, x);
      if (inverses_[element].form == Form::affine) {
        if (accept(element, xi, location)) return true;
        continue;
      }
      std::pair candidate(depth_in(inverses_[element].shape, xi), element);
      for (auto &kept : best) {
        if (candidate.first > kept.first) std::swap(candidate, kept);
      }
    }
    if (D > 1 && best[0].second != no_id) fetch(terms_[best[0].second]);
    return false;
  }

  /// Each stage settles some points, and asks for the memory that the rest need in the next.
  Index find_block(const double *x, std::span<Location> locations) const {
    const int count = static_cast<int>(locations.size());
    std::array<const Cell *, points_in_block>
        cells;                              // NOLINT(*-member-init): these are written before they are read.
    std::array<int, points_in_block> open;  // NOLINT(*-member-init)
    for (Index k = 0; k < count; ++k) {
      cells[k] = &cells_[cell_of(x + k * D)];
      __builtin_prefetch(cells[k]);
    }
    for (int k = 0; k < count; ++k) {
      fetch(inverses_[std::max(cells[k]->first, 0)]);
      __builtin_prefetch(others_.data() + cells[k]->more);
    }
    int left = 0;
    for (int k = 0; k < count; ++k) {
      const Id first = cells[k]->first;
      if (first != no_id && inverses_[first].form == Form::affine &&
          accept(first, estimate(first, x + Index{k} * D), locations[k]))
        continue;
      open[left++] = k;
      for (Index other = cells[k]->more; other < (cells[k] + 1)->more; ++other)
        fetch(inverses_[others_[other]]);
    }
    if (left == 0) return 0;

    std::array<Shortlist, points_in_block> shortlists;
    int unsettled = 0;
    for (const int k : std::span(open).first(left)) {
      if (!find_among(*cells[k], x + Index{k} * D, locations[k], shortlists[k])) open[unsettled++] = k;
    }
    Index missed = 0;
    for (const int k : std::span(open).first(unsettled)) {
      const auto holds = [&](const auto &kept) {
        return kept.second != no_id && find_in(kept.second, point_from(x, k, D), locations[k]);
      };
      if (std::ranges::any_of(shortlists[k], holds)) continue;
      locations[k] = {};
      ++missed;
    }
    return missed;
  }

  [[nodiscard, gnu::always_inline]] Index cell_of(const double *x) const noexcept {
    Index cell = axes_[D - 1].cell_of(x[D - 1]);
#pragma GCC unroll 2
    for (int i = D - 2; i >= 0; --i) cell = cell * axes_[i].count() + axes_[i].cell_of(x[i]);
    return cell;
  }

  /// The first and last cell that a box enters along each axis.
  [[nodiscard]] std::array<Counts, 2> range_of(const BoundingBox &box) const noexcept {
    std::array<Counts, 2> range{};
    for (int i = 0; i < D; ++i) {
      const double margin = sliver * (box.high[i] - box.low[i]);
      range[0][i] = axes_[i].cell_of(box.low[i] + margin);
      range[1][i] = axes_[i].cell_of(box.high[i] - margin);
    }
    return range;
  }

  /// Whether there are no more cells, and entries in them, than these.
  [[nodiscard]] bool within(double max_cells, double max_entries,
                            std::span<const BoundingBox> boxes) const noexcept {
    double cells = 1;
    for (const CellAxis &axis : axes_) cells *= static_cast<double>(axis.count());
    double entries = 0;
    for (Index k = 0; k < length(boxes) && cells <= max_cells && entries <= max_entries; ++k) {
      const auto [from, to] = range_of(boxes[k]);
      double own = 1;
      for (int i = 0; i < D; ++i) own *= static_cast<double>(to[i] - from[i] + 1);
      entries += own;
    }
    return cells <= max_cells && entries <= max_entries;
  }

  /// Whether a sample of the elements are boxes along the axes.
  [[nodiscard]] bool looks_rectilinear() const noexcept {
    for (Index k = 0; k < length(inverses_); k += length(inverses_) / 64 + 1) {
      const auto aligned = [](const auto &row) { return std::ranges::count(row, 0.0) == D - 1; };
      if (inverses_[k].form != Form::affine || !std::ranges::all_of(inverses_[k].dual, aligned)) return false;
    }
    return true;
  }

  /// Gives each element a cell of its own if it can, as in a regular or a graded grid. Otherwise the cells
  /// are smaller than the mean element, as far as the memory stays in proportion.
  void choose_cells(std::span<const BoundingBox> boxes) {
    BoundingBox all;
    Point sum{};
    for (const BoundingBox &box : boxes) {
      all.add(box);
      sum += box.high - box.low;
    }
    const auto n = static_cast<double>(boxes.size());
    const auto divide_equally = [&](double cells_in_element) {
      for (int i = 0; i < D; ++i) {
        const double count = std::round(cells_in_element * n * (all.high[i] - all.low[i]) / sum[i]);
        axes_[i] =
            CellAxis(all.low[i], all.high[i],
                     std::isfinite(count) ? static_cast<Index>(std::clamp(count, 1.0, most_cells)) : 1);
      }
    };
    const double budget = std::min(24 * n + 65536, most_entries);
    divide_equally(1);
    if (within(budget, 1.1 * n, boxes)) return;
    if (looks_rectilinear()) {
      for (int i = 0; i < D; ++i) axes_[i] = CellAxis(walls_along(i, boxes), all.high[i]);
      if (within(4 * n, std::min(4 * n, budget), boxes)) return;
    }
    for (int shrinks = 0;; ++shrinks) {
      divide_equally(2 * std::pow(0.7, shrinks));
      if (within(budget / 2, budget, boxes)) return;
    }
  }

  template <class Visit>
  void for_each_entry(std::span<const BoundingBox> boxes, const Visit &visit) const {
    for (Id element = 0; element < length(boxes); ++element) {
      const auto [from, to] = range_of(boxes[element]);
      for (Index k = from[2]; k <= to[2]; ++k) {
        for (Index j = from[1]; j <= to[1]; ++j) {
          for (Index i = from[0]; i <= to[0]; ++i)
            visit((k * axes_[1].count() + j) * axes_[0].count() + i, element);
        }
      }
    }
  }

  void fill_cells(std::span<const BoundingBox> boxes) {
    const Index count = axes_[0].count() * axes_[1].count() * axes_[2].count();
    Array<Id> waiting(count, 0);
    for_each_entry(boxes, [&](Index cell, Id) { ++waiting[cell]; });
    cells_.resize(count + 1);
    std::uint32_t total = 0;
    for (Index cell = 0; cell < count; ++cell) {
      if (waiting[cell] > crowded_cell) waiting[cell] = 0;
      cells_[cell] = {no_id, total};
      total += std::max(waiting[cell] - 1, 0);
    }
    cells_[count] = {no_id, total};
    others_.resize(total);
    for_each_entry(boxes, [&](Index cell, Id element) {
      if (waiting[cell] == 0) return;
      const Id place = --waiting[cell];
      (place == 0 ? cells_[cell].first : others_[Index{cells_[cell].more} + place - 1]) = element;
    });
  }

  const Mesh *mesh_;
  Array<Inverse> inverses_;
  Array<Coefficients> terms_;  ///< Set for the multilinear elements alone.
  std::array<CellAxis, 3> axes_;
  Array<Cell> cells_;
  Array<Id> others_;
};

}  // namespace

std::unique_ptr<const ElementGrid> ElementGrid::of(const Mesh &mesh) {
  if (mesh.dimension() == 1) return std::make_unique<Grid<1>>(mesh);
  if (mesh.dimension() == 2) return std::make_unique<Grid<2>>(mesh);
  return std::make_unique<Grid<3>>(mesh);
}

}  // namespace ensmap

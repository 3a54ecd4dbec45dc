#include "mesh/element_grid.hpp"

#include <numeric>

#include "core/parallel.hpp"
#include "mesh/element_piece.hpp"
#include "mesh/face_map.hpp"

namespace ensmap {
namespace {

/// A cell with more elements than this lists none, and leaves them to a tree.
constexpr Index crowd = 48;
/// Points go through each stage in blocks, so that the memory for the next stage is on its way.
constexpr Index block = 64;

/// The box of an element's corners, and of its faces' centres if it is curved, less a sliver all round so
/// that it stays out of the cells that it only abuts.
BoundingBox rough_box(const Reference &shape, const ElementMap &geometry) {
  BoundingBox box;
  for (const Point &corner : shape.corners) box.add(geometry.position(corner));
  for (int k = 0; k < length(shape.faces()) && !geometry.straight(); ++k) {
    box.add(geometry.position(shape.faces()[k].embed(reference(shape.faces()[k].shape).centre)));
  }
  box.widen(-1e-6 * (box.high - box.low));
  return box;
}

template <int D>
class Grid final : public ElementGrid {
 public:
  explicit Grid(const Mesh &mesh) : mesh_(&mesh), inverses_(mesh.element_count()) {
    Array<BoundingBox> boxes(mesh.element_count());
    parallel_for(
        mesh.element_count(), 16384,
        [&](Index begin, Index end) {
          for (Index element = begin; element < end; ++element) {
            const ElementMap geometry(mesh, element);
            boxes[element] = rough_box(reference(mesh.shape(element)), geometry);
            inverses_[element] = inverse_of(mesh.shape(element), geometry, boxes[element].magnitude());
          }
        },
        "indexing");
    choose_cells(boxes);
    fill_cells(boxes);
  }

  Index find(const double *positions, std::span<Location> locations) const override {
    Index missed = 0;
    std::array<const Cell *, block> cells{};
    for (Index start = 0; start < length(locations); start += block) {
      const Index count = std::min(block, length(locations) - start);
      const double *x = positions + start * D;
      for (Index k = 0; k < count; ++k) {
        cells[k] = &cells_[cell_of(x + k * D)];
        __builtin_prefetch(cells[k]);
      }
      for (Index k = 0; k < count; ++k) {
        const Inverse &inverse = inverses_[std::max(cells[k]->first, 0)];
        __builtin_prefetch(&inverse);
        __builtin_prefetch(&inverse.affine);
      }
      for (Index k = 0; k < count; ++k) {
        Location &location = locations[start + k];
        const Id first = cells[k]->first;
        if (first != no_id && inverses_[first].affine && accept(first, estimate(first, x + k * D), location))
          continue;
        if (first != no_id && find_among(*cells[k], x + k * D, location)) continue;
        location = {};
        ++missed;
      }
    }
    return missed;
  }

  bool find_in(Id element, const Point &position, Location &location) const override {
    const Point xi = estimate(element, position.data());
    return inverses_[element].affine ? accept(element, xi, location)
                                     : iterate(element, position, xi, location);
  }

 private:
  /// ξ = dual (x - origin): exactly if the element is affine, and otherwise to first order about its centre.
  struct Inverse {
    std::array<double, D> origin;
    std::array<std::array<double, D>, D> dual;
    float slack;  ///< How far outside rounding may put ξ; negative if the element is flat.
    Shape shape;
    bool affine;
  };
  /// Its elements are `first`, and others_ from `more` up to the next cell's.
  struct Cell {
    Id first;
    std::uint32_t more;
  };
  using Counts = std::array<Index, 3>;

  static Inverse inverse_of(Shape shape, const ElementMap &geometry, double magnitude) {
    Inverse inverse{};
    inverse.shape = shape;
    inverse.affine = geometry.affine();
    const Point about = inverse.affine ? Point{} : reference(shape).centre;
    const Frame frame = geometry.frame(about, 1);
    const Point origin = frame.position - combination(frame.first, about);
    const Triad dual = dual_vectors(frame.first, D);
    const double slack =
        8 * unit_rounding * (1 + magnitude * (norm(dual[0]) + norm(dual[1]) + norm(dual[2])));
    const bool flat = !(slack < 1e-2);
    inverse.slack = flat ? -1 : static_cast<float>(slack);
    inverse.affine = inverse.affine || flat;
    for (int i = 0; i < D && !flat; ++i) {
      inverse.origin[i] = origin[i];
      std::copy_n(dual[i].begin(), D, inverse.dual[i].begin());
    }
    return inverse;
  }

  [[nodiscard]] Point estimate(Id element, const double *x) const noexcept {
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

  /// Newton's method, which gives up as soon as it leads well away from the element.
  bool iterate(Id element, const Point &position, const Point &start, Location &location) const {
    const Inverse &inverse = inverses_[element];
    const ElementMap geometry(*mesh_, element);
    Point xi = clamped_to(inverse.shape, start);
    for (int step = 0; step < 12; ++step) {
      const Frame frame = geometry.frame(xi, 1);
      const Point change = dots(dual_vectors(frame.first, D), position - frame.position);
      xi += change;
      const double size = std::abs(change[0]) + std::abs(change[1]) + std::abs(change[2]);
      if (size <= 1e-8 + 4 * inverse.slack) return accept(element, xi, location);
      if (!(size < 4) || (step > 0 && depth_in(inverse.shape, xi) < -size - 1e-3)) return false;
    }
    return false;
  }

  /// Tries the affine elements of a cell, then the others in the order of their promise.
  bool find_among(const Cell &cell, const double *x, Location &location) const {
    std::array<std::pair<double, Id>, 3> best;
    best.fill({-1, no_id});
    const Index end = (&cell + 1)->more;
    for (Index k = Index{cell.more} - 1; k < end; ++k) {
      const Id element = k < cell.more ? cell.first : others_[k];
      const Point xi = estimate(element, x);
      if (inverses_[element].affine) {
        if (accept(element, xi, location)) return true;
        continue;
      }
      std::pair candidate(depth_in(inverses_[element].shape, xi), element);
      for (auto &kept : best) {
        if (candidate.first > kept.first) std::swap(candidate, kept);
      }
    }
    return std::ranges::any_of(best, [&](const auto &kept) {
      return kept.second != no_id && find_in(kept.second, point_from(x, 0, D), location);
    });
  }

  [[nodiscard]] Index place_along(int i, double x) const noexcept {
    return static_cast<Index>(std::min(std::max(0.0, (x - low_[i]) * scale_[i]), last_[i]));
  }

  [[nodiscard]] Index cell_of(const double *x) const noexcept {
    Index cell = place_along(D - 1, x[D - 1]);
#pragma GCC unroll 2
    for (int i = D - 2; i >= 0; --i) cell = cell * counts_[i] + place_along(i, x[i]);
    return cell;
  }

  /// The first and last cell that a box meets along each axis.
  [[nodiscard]] std::array<Counts, 2> range_of(const BoundingBox &box) const noexcept {
    std::array<Counts, 2> range{};
    for (int i = 0; i < D; ++i) {
      range[0][i] = place_along(i, box.low[i]);
      range[1][i] = place_along(i, box.high[i]);
    }
    return range;
  }

  /// Sets the cells along each axis. Returns how many there are, and how many entries they would list.
  std::array<double, 2> try_cells(const Point &wanted, const Point &extent,
                                  std::span<const BoundingBox> boxes) noexcept {
    double cells = 1;
    for (int i = 0; i < D; ++i) {
      const double count = std::clamp(std::round(wanted[i]), 1.0, 1e9);
      counts_[i] = static_cast<Index>(count);
      last_[i] = count - 1;
      scale_[i] = extent[i] > 0 ? count / extent[i] : 0;
      cells *= count;
    }
    double entries = 0;
    for (const BoundingBox &box : boxes) {
      const auto [from, to] = range_of(box);
      double own = 1;
      for (int i = 0; i < D; ++i) own *= static_cast<double>(to[i] - from[i] + 1);
      entries += own;
    }
    return {cells, entries};
  }

  /// Cells of the elements' mean size, if each element then has its own, as in a regular grid. Otherwise
  /// smaller ones, as far as the memory stays in proportion.
  void choose_cells(std::span<const BoundingBox> boxes) {
    BoundingBox all;
    Point sum{};
    for (const BoundingBox &box : boxes) {
      all.add(box);
      sum += box.high - box.low;
    }
    const auto n = static_cast<double>(boxes.size());
    const Point extent = all.high - all.low;
    Point wanted{};
    for (int i = 0; i < D; ++i)
      wanted[i] = sum[i] > 0 && std::isfinite(sum[i]) ? std::min(1e9, n * extent[i] / sum[i]) : 1;
    low_ = all.low;
    const double budget = std::min(16 * n + 65536, 4e9);
    if (const auto [cells, entries] = try_cells(wanted, extent, boxes); entries <= 1.1 * n && cells <= budget)
      return;
    for (double factor = D == 3 ? 2 : 3;; factor *= 0.7) {  // NOLINT(*-flp30-c, *FloatLoopCounter)
      const auto [cells, entries] = try_cells(factor * wanted, extent, boxes);
      if (cells + entries <= 2 * budget && entries <= 4e9) return;
    }
  }

  template <class Visit>
  void for_each_entry(std::span<const BoundingBox> boxes, const Visit &visit) const {
    for (Id element = 0; element < length(boxes); ++element) {
      const auto [from, to] = range_of(boxes[element]);
      for (Index k = from[2]; k <= to[2]; ++k) {
        for (Index j = from[1]; j <= to[1]; ++j) {
          for (Index i = from[0]; i <= to[0]; ++i) visit((k * counts_[1] + j) * counts_[0] + i, element);
        }
      }
    }
  }

  void fill_cells(std::span<const BoundingBox> boxes) {
    const Index count = counts_[0] * counts_[1] * counts_[2];
    Array<Id> waiting(count, 0);
    for_each_entry(boxes, [&](Index cell, Id) { ++waiting[cell]; });
    cells_.resize(count + 1);
    std::uint32_t total = 0;
    for (Index cell = 0; cell < count; ++cell) {
      if (waiting[cell] > crowd) waiting[cell] = 0;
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
  Point low_{};
  Point scale_{};  ///< Cells in a unit of length.
  Point last_{};
  Counts counts_ = {1, 1, 1};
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

#include "map/proof/known_fields.hpp"

#include <map>

#include "basis/conversion.hpp"
#include "core/error.hpp"
#include "linalg/dense/echelon.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "mesh/geometry/geometry.hpp"

namespace ensmap {
namespace {

/// The middle of the box round the vertices, and the inverse of half its longest side.
std::pair<Point, double> unit_box(const MeshData &data) {
  Point low = {unbounded, unbounded, unbounded};
  Point high = -1 * low;
  for (Index vertex = 0; vertex < data.vertex_count; ++vertex) {
    const Point x = point_from(data.coordinates.data(), vertex, data.space_dimension);
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], x[i]);
      high[i] = std::max(high[i], x[i]);
    }
  }
  return {0.5 * low + 0.5 * high, unit_scale(max_norm(0.5 * high - 0.5 * low))};
}

/// The parameters of 1 and the coordinates, element by element.
class KnownParameters {
 public:
  explicit KnownParameters(const WorkingSpace &working)
      : working_(working), mesh_(working.mesh()), box_(unit_box(mesh_.data())) {}

  Known at(Id element, Index function) {
    if (std::exchange(element_, element) != element) {
      const BernsteinSpace geometry = geometry_space(mesh_, element);
      Matrix<double> &table = tables_[{working_.basis_of(element), geometry.degree}];
      if (table.rows() == 0) {
        const Basis &basis = *working_.bases[working_.basis_of(element)].basis;
        table = Matrix<double>(
            conversion(*bernstein_basis(basis.shape(), geometry), basis, ENSMAP_INNER_PRODUCT_L2).matrix());
      }
      table_ = &table;
      net_ = control_net(mesh_, element, corners_);
    }
    Known sum{};
    for (Index k = 0; k < length(net_); ++k) {
      const double weight = (*table_)(function, k);
      sum[0] += weight;
      for (int i = 0; i < 3; ++i) sum[i + 1] += weight * (net_[k][i] - box_.first[i]) * box_.second;
    }
    return sum;
  }

 private:
  const WorkingSpace &working_;
  const Mesh &mesh_;
  std::pair<Point, double> box_;
  std::map<std::pair<Id, Orders>, Matrix<double>> tables_;
  // Of the element in hand.
  Id element_ = no_id;
  const Matrix<double> *table_ = nullptr;
  std::array<Point, 8> corners_{};
  std::span<const Point> net_;
};

}  // namespace

Array<Known> known_fields(const WorkingSpace &working, const SparseMap &z, std::span<const Id> columns) {
  Array<Id> place(z.columns(), no_id);
  for (Id k = 0; k < length(columns); ++k) place[columns[k]] = k;
  Array<Known> known(columns.size(), Known{});
  KnownParameters parameters(working);
  for (Id element = 0; element < working.mesh().element_count(); ++element) {
    const Index first = working.first_row(element);
    for (Index row = first; row < working.first_row(element + 1); ++row) {
      if (z.row_length(row) != 1) continue;
      z.for_each_entry(row, [&](Id column, double weight) {
        if (place[column] == no_id) return;
        Known value = parameters.at(element, (row - first) / working.components);
        if (const Index c = (row - first) % working.components; working.components > 1) {
          value = {c == 0 ? value[0] : 0, c == 1 ? value[0] : 0, c == 2 ? value[0] : 0,
                   c < 3 ? value[c + 1] : 0};
        }
        for (double &each : value) each /= weight;
        known[std::exchange(place[column], no_id)] = value;
      });
    }
  }
  return known;
}

void restore_known_fields(Merged &merged) {
  constexpr double worth_restoring = 1e-10;  // Relative to the field; so are the others.
  constexpr double beyond_restoring = 0.1;
  const Reproduction &before = merged.reproduction;
  if (before.error <= worth_restoring + clear_gap * before.slack || before.error > beyond_restoring) return;
  // Reducing [Yᵀ | I] picks the columns, and leaves the inverse of their coordinates.
  const Index n = merged.map.columns();
  Matrix<Wide> both(4, n + 4);
  std::vector<int> tiers(n, 0);
  tiers.resize(n + 4, 1);
  for (int f = 0; f < 4; ++f) {
    for (Index j = 0; j < n; ++j) both(f, j) = merged.known[j][f];
    both(f, n + f) = 1;
  }
  const Echelon form = echelon(std::move(both), 1 / clear_gap, tiers);
  const Array<Known> held = apply_to_known(merged.map, merged.known);
  SparseMap restored;
  restored.combinations.columns = n;
  restored.source.resize(merged.map.rows());
  set_rows(restored, restored.rows(), 0, [&](Index row, RowSum &sum) {
    add_row(merged.map, row, 1, sum);
    for (Index k = 0; k < length(form.pivots) && form.pivots[k] < n; ++k) {
      double change = 0;
      for (int f = 0; f < 4; ++f) {
        const double missing = merged.known_values[row][f] - held[row][f];
        if (std::abs(missing) > dense_rounding) change += missing * static_cast<double>(form.rows(k, n + f));
      }
      if (change != 0) sum.add(static_cast<Id>(form.pivots[k]), change);
    }
    return row;
  });
  merged.map = std::move(restored);
  merged.reproduction = reproduction_of(merged.map, merged.known, merged.known_values, before.slack);
}

void require_known_fields(Report &report, const Reproduction &reproduction, double tolerance, Index element) {
  report.reproduction_error = std::max(report.reproduction_error, reproduction.error);
  if (!reproduction.is_lost(tolerance)) return;
  fail(ENSMAP_ERROR_GEOMETRY,
       "a constant or linear field satisfies every equation, but the map would miss it by ",
       reproduction.error, " of its size in element ", label(element),
       ". The equations there are too nearly dependent to solve. Use a higher degree or a lower continuity, "
       "or make "
       "the faces there match.");
}

}  // namespace ensmap

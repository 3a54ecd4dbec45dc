#include "field/audit/gauges.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "mesh/geometry/geometry.hpp"
#include "polynomial/partials.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// The multiple of each of `partials` in a probe's value, slope and curvature.
std::array<std::array<double, 10>, 3> multiples(const Probe &probe) noexcept {
  const double x = probe.gain * probe.direction[0];
  const double y = probe.gain * probe.direction[1];
  const double z = probe.gain * probe.direction[2];
  const Point &c = probe.correction;
  return {{{1}, {0, x, y, z}, {0, c[0], c[1], c[2], x * x, 2 * x * y, 2 * x * z, y * y, 2 * y * z, z * z}}};
}

/// The Euclidean length; infinite for a NaN, so that it is never taken for small.
double magnitude(std::span<const double> x) noexcept {
  double sum = std::abs(x[0]);
  for (const double part : x.subspan(1)) {
    if (part != 0) sum = std::hypot(sum, part);
  }
  return std::isnan(sum) ? std::numeric_limits<double>::infinity() : sum;
}

/// A multiple of one of an element's functions, in one of the numbers of a reading.
struct Contribution {
  int function;
  Index target;
  double weight;
};

/// The entries of an element's rows. Their targets are the columns, and one past the last for u_c, times the
/// components.
void gather(const Space &space, const SparseMap &map, Id element, std::vector<Contribution> &list) {
  list.clear();
  const Index components = space.components();
  for (int function = 0; function < space.basis(element).size(); ++function) {
    for (Index c = 0; c < components; ++c) {
      const Index row = space.row(element, function, c);
      map.for_each_entry(row, [&](Id column, double value) {
        list.push_back({function, column * components + c, value});
      });
      if (map.offset(row) != 0) list.push_back({function, map.columns() * components + c, map.offset(row)});
    }
  }
}

/// Numbers the columns that some lists use from 0, and returns them.
std::vector<Id> compress(std::span<std::vector<Contribution>> lists, Index components) {
  std::vector<Id> columns;
  for (const auto &list : lists) {
    for (const Contribution &part : list) columns.push_back(static_cast<Id>(part.target / components));
  }
  std::ranges::sort(columns);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  for (auto &list : lists) {
    for (Contribution &part : list) {
      const Index place = std::ranges::lower_bound(columns, part.target / components) - columns.begin();
      part.target = place * components + part.target % components;
    }
  }
  return columns;
}

/// Reads sums of the elements' functions.
class PolynomialGauge : public Gauge {
 public:
  explicit PolynomialGauge(const Space &space) : space_(space) {}

  void read(int side, Id element, const Probe &probe, int order, Readings &readings) override {
    const Matrix<double> &table = tabulated(space_.basis(element), probe.xi, order);
    const auto weights = multiples(probe);
    for (int k = 0; k <= order; ++k) {
      functions_.assign(table.columns(), 0);
      for (int d = 0; d < partial_count[k]; ++d) {
        if (weights[k][d] == 0) continue;
        for (Index f = 0; f < table.columns(); ++f) functions_[f] += weights[k][d] * table(d, f);
      }
      for (const Contribution &part : lists_[side])
        readings[k][part.target] += part.weight * functions_[part.function];
    }
  }

 protected:
  const Space &space_;
  std::array<std::vector<Contribution>, 2> lists_;

 private:
  /// Most interfaces are sampled at the same local points.
  const Matrix<double> &tabulated(const Basis &basis, const Point &xi, int order) {
    if (tables_.size() > 4096) tables_.clear();
    Matrix<double> &table = tables_[{&basis, xi}];
    if (table.rows() >= partial_count[order]) return table;
    table = Matrix<double>(partial_count[order], basis.size());
    for (int d = 0; d < partial_count[order]; ++d) basis.evaluate(xi, partials[d], table.row(d));
    return table;
  }

  std::map<std::pair<const Basis *, Point>, Matrix<double>> tables_;
  std::vector<double> functions_;
};

class MapGauge : public PolynomialGauge {
 public:
  MapGauge(const Space &space, const SparseMap &map, std::span<const double> sizes)
      : PolynomialGauge(space), map_(map), sizes_(sizes) {}

  Index visit(const std::array<Id, 2> &elements) override {
    for (int side = 0; side < 2; ++side) gather(space_, map_, elements[side], lists_[side]);
    columns_ = compress(lists_, space_.components());
    return length(columns_) * space_.components();
  }

  [[nodiscard]] Largest judge(std::span<const double> jumps, double unit) const override {
    Largest worst;
    for (Index k = 0; k < length(columns_); ++k) {
      const Id column = columns_[k];
      if (sizes_[column] == 0) continue;
      const double size = magnitude(jumps.subspan(k * space_.components(), space_.components())) * unit;
      if (!(size <= worst.size * sizes_[column]))
        worst = {size / sizes_[column], column == map_.columns() ? no_id : column};
    }
    return worst;
  }

 private:
  const SparseMap &map_;
  std::span<const double> sizes_;
  std::vector<Id> columns_;
};

class FieldGauge : public PolynomialGauge {
 public:
  FieldGauge(const Field &field, std::span<const double> parameters)
      : PolynomialGauge(field.space()), columns_(field.columns()), parameters_(parameters) {}

  Index visit(const std::array<Id, 2> &elements) override {
    const Index components = space_.components();
    for (int side = 0; side < 2; ++side) {
      lists_[side].clear();
      Index next = space_.row(elements[side]) * columns_;
      for (int function = 0; function < space_.basis(elements[side]).size(); ++function) {
        for (Index k = 0; k < components * columns_; ++k) {
          lists_[side].push_back({function, k % columns_ * components + k / columns_, parameters_[next++]});
        }
      }
    }
    return components * columns_;
  }

 private:
  Index columns_;
  std::span<const double> parameters_;
};

class PositionGauge : public Gauge {
 public:
  explicit PositionGauge(const Mesh &mesh) : mesh_(mesh) {}

  Index visit(const std::array<Id, 2> & /*elements*/) override { return 3; }

  void read(int /*side*/, Id element, const Probe &probe, int order, Readings &readings) override {
    const Frame frame = frame_at(mesh_, element, probe.xi, order);
    const auto &second = frame.second;
    const std::array<Point, 10> table = {frame.position, frame.first[0], frame.first[1], frame.first[2],
                                         second[0][0],   second[0][1],   second[0][2],   second[1][1],
                                         second[1][2],   second[2][2]};
    const auto weights = multiples(probe);
    for (int k = 0; k <= order; ++k) {
      for (int d = 0; d < partial_count[k]; ++d) {
        for (int i = 0; i < 3; ++i) readings[k][i] += weights[k][d] * table[d][i];
      }
    }
  }

 private:
  const Mesh &mesh_;
};

/// Row i holds every function at Lobatto node i.
Matrix<double> at_nodes(const Basis &basis) {
  const auto nodes = lobatto_nodes(basis.space());
  Matrix<Wide> table(length(nodes), basis.size());
  for (Index i = 0; i < table.rows(); ++i) basis.evaluate(nodes[i], {}, table.row(i));
  return Matrix<double>(table);
}

}  // namespace

Largest Gauge::judge(std::span<const double> jumps, double /*unit*/) const {
  return {magnitude(jumps), no_id};
}

std::vector<double> function_sizes(const Space &space, const SparseMap &map) {
  std::vector<Matrix<double>> tables;
  for (const BasisPointer &basis : space.data().bases) tables.push_back(at_nodes(*basis));
  std::vector<double> sizes(map.columns() + 1);
  std::vector<Contribution> list;
  std::vector<double> values;
  const Index count = space.mesh().element_count();
  for (Id element = 0; element < count; ++element) {
    if (element % 4096 == 0)
      report_progress("sizing functions", static_cast<double>(element) / static_cast<double>(count));
    gather(space, map, element, list);
    const std::vector<Id> columns = compress({&list, 1}, space.components());
    const Matrix<double> &table = tables[space.data().basis_of[element]];
    for (Index node = 0; node < table.rows(); ++node) {
      values.assign(columns.size() * space.components(), 0);
      for (const Contribution &part : list) values[part.target] += part.weight * table(node, part.function);
      for (Index k = 0; k < length(columns); ++k) {
        for (int c = 0; c < space.components(); ++c) {
          sizes[columns[k]] = std::max(sizes[columns[k]], std::abs(values[k * space.components() + c]));
        }
      }
    }
  }
  return sizes;
}

std::unique_ptr<Gauge> map_gauge(const Space &space, const SparseMap &map, std::span<const double> sizes) {
  return std::make_unique<MapGauge>(space, map, sizes);
}

std::unique_ptr<Gauge> field_gauge(const Field &field, std::span<const double> parameters) {
  return std::make_unique<FieldGauge>(field, parameters);
}

std::unique_ptr<Gauge> position_gauge(const Mesh &mesh) { return std::make_unique<PositionGauge>(mesh); }

}  // namespace ensmap

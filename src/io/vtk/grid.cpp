#include "io/vtk/grid.hpp"

#include <map>
#include <numeric>

#include "core/containers/hash_table.hpp"
#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "core/tolerances.hpp"
#include "field/evaluate.hpp"
#include "io/vtk/cells.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap {
namespace {

/// No polynomial follows an element in a curvilinear system exactly; this degree comes close.
constexpr int curvilinear_degree = 4;
constexpr Index batch_values = 1 << 14;

int cell_degree(const Field &field, Index element) {
  const int least = field.mesh().data().system == CoordinateSystem::cartesian ? 1 : curvilinear_degree;
  return std::max({least, field.space().basis(element).space().highest_degree(),
                   geometry_space(field.mesh(), element).highest_degree()});
}

/// The nodes of one kind of cell.
struct CellNodes {
  std::vector<double> local;
  std::vector<std::array<double, 8>> linear;  ///< For each node, the weight of each corner.
  /// The same as whole numbers. They are the same from every cell that shares it.
  std::vector<std::array<std::uint64_t, 8>> weights;

  CellNodes(Shape shape, int degree) {
    for (const Point &xi : vtk_nodes(shape, degree)) {
      local.insert(local.end(), xi.begin(), xi.begin() + reference(shape).dimension);
      std::ranges::transform(
          linear.emplace_back(corner_weights(shape, xi)), weights.emplace_back().begin(),
          [](double weight) { return static_cast<std::uint64_t>(std::llround(weight * 0x1p24)); });
    }
  }
};

/// Unlike hash_in() it is far from linear, so that weighted sums of these differ.
std::uint64_t scrambled(std::uint64_t key) noexcept {
  key = hash_in(0, key + 1);
  return hash_in(0, key ^ (key >> 29));
}

/// A row of numbers for each node of a batch.
class NodeRows {
 public:
  double *resize(Index nodes, Index width) {
    numbers_.resize(nodes * width);
    width_ = width;
    largest_.reset();
    return numbers_.data();
  }
  [[nodiscard]] const double *operator[](Index node) const noexcept { return &numbers_[node * width_]; }

  /// Whether other numbers are those of a node but for rounding, on the scale of the whole batch.
  [[nodiscard]] bool agrees(Index node, const double *other) noexcept {
    return std::equal(other, other + width_, (*this)[node], [&](double theirs, double own) {
      const double gap = std::abs(theirs - own);
      if (gap <= dense_rounding * std::abs(own)) return true;
      if (!largest_) largest_ = largest(numbers_);
      return gap <= dense_rounding * *largest_;
    });
  }

 private:
  Array<double> numbers_;
  Index width_ = 0;
  std::optional<double> largest_;
};

/// The nodes of some cells in a row.
struct NodeBatch {
  Index first = 0;  ///< The elements.
  Index end = 0;
  Array<std::uint64_t> keys;  ///< The same from each cell that has the node.
  NodeRows positions;
  NodeRows values;
};

/// The latest point that has a key.
struct KeyedPoint {
  std::uint64_t key;
  Id point;
};

class VtuGridBuilder {
 public:
  explicit VtuGridBuilder(const Field &field)
      : field_(field), mesh_(field.mesh()), components_(field.components()) {}

  /// With threads, one shares the points of a batch while another evaluates the next.
  VtuGrid build() {
    list_cells();
    std::array<NodeBatch, 2> batches;
    do {
      report_progress("writing VTU",
                      static_cast<double>(batches[0].first) / static_cast<double>(mesh_.element_count()));
      parallel_for(2, 1, [&](Index task, Index /*end*/) {
        task == 0 ? add_points(batches[0]) : evaluate_from(batches[0].end, batches[1]);
      });
      std::swap(batches[0], batches[1]);
    } while (batches[0].first < batches[0].end);
    return std::move(grid_);
  }

 private:
  void list_cells() {
    const Index count = mesh_.element_count();
    for (Array<std::uint8_t> *list : {&grid_.types, &grid_.degrees, &cell_degrees_}) list->resize(count);
    grid_.offsets.resize(count);
    Index nodes = 0;
    for (Index element = 0; element < count; ++element) {
      const bool as_before = element > 0 && mesh_.data().curving.empty() &&
                             &field_.space().basis(element) == &field_.space().basis(element - 1);
      const int degree = as_before ? cell_degrees_[element - 1] : cell_degree(field_, element);
      const Shape shape = mesh_.shape(element);
      cell_degrees_[element] = static_cast<std::uint8_t>(degree);
      grid_.types[element] = vtk_cell_type(shape, degree);
      grid_.degrees[element] =
          as_before ? grid_.degrees[element - 1]
                    : static_cast<std::uint8_t>(field_.space().basis(element).space().highest_degree());
      grid_.offsets[element] = nodes +=
          length(kinds_.try_emplace({shape, degree}, shape, degree).first->second.weights);
    }
    grid_.connectivity.reserve(nodes);
    const Index likely = std::min(nodes, field_.map()->columns() / field_.space().components());
    grid_.points.reserve(3 * likely);
    grid_.values.reserve(components_ * likely);
    latest_.reserve(likely);
    table_.reset(likely + batch_values);
  }

  [[nodiscard]] const CellNodes &nodes_of(Index element) const {
    return kinds_.at({mesh_.shape(element), cell_degrees_[element]});
  }

  void find_keys(NodeBatch &batch) const {
    std::uint64_t *key = batch.keys.data();
    for (Index element = batch.first; element < batch.end; ++element) {
      const std::span<const Id> corners = mesh_.corners(element);
      std::array<std::uint64_t, 8> vertices{};
      std::ranges::transform(corners, vertices.begin(), scrambled);
      for (const auto &weights : nodes_of(element).weights) {
        std::uint64_t sum = 0;
        for (Index k = 0; k < length(corners); ++k) sum += weights[k] * vertices[k];
        *key++ = scrambled(sum);
      }
    }
  }

  /// Positions in a mesh without curves, which need none of the work of evaluate_geometry().
  void blend_corners(const NodeBatch &batch, double *positions) const {
    const int dimension = mesh_.space_dimension();
    for (Index element = batch.first; element < batch.end; ++element) {
      const std::span<const Id> corners = mesh_.corners(element);
      std::array<Point, 8> at;
      for (Index k = 0; k < length(corners); ++k)
        at[k] = point_from(mesh_.data().coordinates.data(), corners[k], dimension);
      for (const auto &weights : nodes_of(element).linear) {
        Point sum{};
        for (Index k = 0; k < length(corners); ++k) sum += weights[k] * at[k];
        for (int i = 0; i < dimension; ++i) *positions++ = sum[i];
      }
    }
  }

  void evaluate_from(Index first, NodeBatch &batch) const {
    const Index before = first == 0 ? 0 : grid_.offsets[first - 1];
    const auto last = std::lower_bound(grid_.offsets.begin() + first, grid_.offsets.end(),
                                       before + batch_values / components_);
    batch.first = first;
    batch.end = std::min<Index>(last - grid_.offsets.begin() + 1, mesh_.element_count());
    const Index count = grid_.offsets[batch.end - 1] - before;
    batch.keys.resize(count);
    if (count == 0) return;
    find_keys(batch);

    std::vector<Index> elements(batch.end - first);
    std::iota(elements.begin(), elements.end(), first);
    LocalPoints points = {elements, nodes_of(first).local, true};
    std::vector<Index> owners;
    std::vector<double> local;
    const auto differs = [&](Index element) {
      return mesh_.shape(element) != mesh_.shape(first) || cell_degrees_[element] != cell_degrees_[first];
    };
    if (std::ranges::any_of(elements, differs)) {
      for (const Index element : elements) {
        const CellNodes &nodes = nodes_of(element);
        local.insert(local.end(), nodes.local.begin(), nodes.local.end());
        owners.insert(owners.end(), nodes.weights.size(), element);
      }
      points = {owners, local};
    }
    double *positions = batch.positions.resize(count, mesh_.space_dimension());
    if (mesh_.data().curving.empty() && mesh_.data().system == CoordinateSystem::cartesian) {
      blend_corners(batch, positions);
    } else {
      evaluate_geometry(mesh_, points, {.positions = positions});
    }
    evaluate(field_, points, false, {.values = batch.values.resize(count, components_)});
  }

  void add_points(NodeBatch &batch) {
    const Index count = length(batch.keys);
    const int dimension = mesh_.space_dimension();
    Index points = length(grid_.points) / 3;
    if (points + count > max_count)
      fail(ENSMAP_ERROR_LIMIT, "a VTU file may have at most ", max_count, " points.");
    table_.reserve(length(latest_), count, [&](Id entry) { return latest_[entry].key; });
    for (Index n = 0; n < count; ++n) {
      table_.prefetch(batch.keys[std::min(n + 16, count - 1)]);
      const std::uint64_t key = batch.keys[n];
      Id &entry = table_.slot(key, [&](Id other) { return latest_[other].key == key; });
      if (entry == no_id) {
        entry = static_cast<Id>(latest_.size());
        latest_.push_back({key, no_id});
      }
      Id &point = latest_[entry].point;
      if (point == no_id || !batch.positions.agrees(n, &grid_.points[Index{3} * point]) ||
          !batch.values.agrees(n, &grid_.values[point * components_])) {
        point = static_cast<Id>(points++);
        for (int i = 0; i < 3; ++i) grid_.points.push_back(i < dimension ? batch.positions[n][i] : 0);
        for (Index c = 0; c < components_; ++c) grid_.values.push_back(batch.values[n][c]);
      }
      grid_.connectivity.push_back(point);
    }
  }

  const Field &field_;
  const Mesh &mesh_;
  Index components_;
  std::map<std::pair<Shape, int>, CellNodes> kinds_;
  Array<std::uint8_t> cell_degrees_;
  Array<KeyedPoint> latest_;
  HashTable table_;  ///< Of latest_.
  VtuGrid grid_;
};

}  // namespace

VtuGrid vtu_grid(const Field &field) { return VtuGridBuilder(field).build(); }

}  // namespace ensmap

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "field/evaluate.hpp"
#include "mesh/search.hpp"
#include "solve/fit.hpp"
#include "solve/projection.hpp"

namespace ensmap::solver {
namespace {

/// The element parameters, in a space, of a starting shape: a field or the mesh, projected element by
/// element.
Array<double> starting_shape(const Space &space, const Field *start) {
  const Mesh &mesh = space.mesh();
  const RuleCache rules;
  std::vector<Matrix<double>> projections(space.data().bases.size());
  Array<double> u(space.rows());
  std::vector<double> positions;
  std::vector<double> local;
  for (Index element = 0; element < mesh.element_count(); ++element) {
    const Id kind = space.data().basis_of[element];
    const BasisPointer &basis = space.data().bases[kind];
    const ElementRule &rule = rules.get(basis, basis->space().highest_degree() + 2);
    if (projections[kind].rows() == 0) projections[kind] = projection(rule);
    positions.clear();
    local.clear();
    if (start == nullptr) {
      append_positions(mesh, element, rule, positions);
    } else {
      for (Index q = 0; q < rule.size(); ++q)
        local.insert(local.end(), rule.point(q).begin(), rule.point(q).begin() + mesh.dimension());
      positions.resize(rule.size() * space.components());
      evaluate(*start, {{&element, 1}, local}, false, {positions.data()});
    }
    apply(basis->size(), rule.size(), view_of(projections[kind]), positions.data(), space.components(),
          &u[space.row(element)]);
  }
  return u;
}

/// The mesh whose geometry is a field of a space, for searching; nothing is joined but by its vertices.
Mesh shape_mesh(const Space &space, const Array<double> &u) {
  const MeshData &from = space.mesh().data();
  MeshData data;
  data.space_dimension = space.components();
  data.vertex_count = from.vertex_count;
  data.coordinates.assign(from.vertex_count * space.components(), 0);
  data.shapes = from.shapes;
  data.corner_start = from.corner_start;
  data.corners = from.corners;
  data.curved_bases = space.data().bases;
  for (Index element = 0; element < space.mesh().element_count(); ++element)
    data.curving.push_back({space.data().basis_of[element], space.row(element)});
  data.curved_coefficients = u;
  data.known.emplace();
  Settings quiet = settings();
  quiet.log = nullptr;
  const SettingsScope scope(quiet);
  return Mesh(std::move(data));
}

/// The nearest point of a shape to each point of a cloud.
class Projection {
 public:
  Projection(const Space &space, const Cloud &cloud)
      : space_(&space), cloud_(&cloud), locations_(cloud.points.size() / space.components()) {}

  void update(const Array<double> &u) {
    find_nearest(shape_mesh(*space_, u), "", cloud_->points, locations_);
    elements_.clear();
    local_.clear();
    for (const Location &location : locations_) {
      elements_.push_back(location.element);
      local_.insert(local_.end(), location.xi.begin(), location.xi.begin() + space_->mesh().dimension());
    }
  }

  [[nodiscard]] FitData data() const {
    return {length(locations_), local_, elements_, 0, cloud_->points, cloud_->weights};
  }

  [[nodiscard]] double squares(Selection selection) const {
    const FitData all = data();
    double sum = 0;
    for (Index k = 0; k < all.count; ++k) {
      if (selection.has(k)) sum += all.weight(k) * locations_[k].distance * locations_[k].distance;
    }
    return sum;
  }

 private:
  const Space *space_;
  const Cloud *cloud_;
  std::vector<Location> locations_;
  std::vector<Index> elements_;
  std::vector<double> local_;
};

/// Fits and projects in turn; each step lowers the same sum. The field is null if a fit is not unique.
FitResult iterate(LeastSquares &squares, const Cloud &cloud, Selection selection, double factor,
                  Projection &nearest) {
  FitResult result;
  double last = HUGE_VAL;
  for (;; ++result.iterations) {
    result.field = squares.try_solve(squares.accumulate(nearest.data(), selection), factor);
    if (!result.field) return result;
    const Array<double> u = result.field->element_parameters();
    nearest.update(u);
    const double sum = nearest.squares(selection) + factor * squares.roughness(u);
    if (result.iterations >= cloud.max_iterations || last - sum <= cloud.tolerance * sum) return result;
    last = sum;
  }
}

void check_cloud(const Space &space, const Field *start) {
  const Mesh &mesh = space.mesh();
  const int c = space.components();
  if (c > 3 || c <= mesh.dimension()) {
    fail(ENSMAP_ERROR_VALUE, "a field of ", c, " components on elements of dimension ", mesh.dimension(),
         " is not a curve or surface: it needs a component for each of 2 or 3 coordinates, more than that "
         "dimension.");
  }
  if (start != nullptr && (&start->mesh() != &mesh || start->components() != c))
    fail(ENSMAP_ERROR_VALUE, "the starting shape must be a field of ", c,
         " components on the mesh of the fit.");
  if (start == nullptr && mesh.space_dimension() != c) {
    fail(ENSMAP_ERROR_VALUE, "the mesh has ", mesh.space_dimension(), " coordinates and the field ", c,
         " components, so the mesh cannot be the starting shape. Give one.");
  }
}

}  // namespace

FitResult fit_cloud(const MapPointer &map, const FitOptions &options, const Field *start, const Cloud &cloud,
                    std::span<double> residuals) {
  const Space &space = *map->space;
  check_cloud(space, start);
  const Array<double> rest = starting_shape(space, start);
  Projection nearest(space, cloud);
  nearest.update(rest);
  const double total_weight = nearest.data().total_weight();
  LeastSquares squares(map, options.smoothing, total_weight / static_cast<double>(nearest.data().count),
                       rest);

  // Each trial runs the whole iteration, so that the points left out have no say in where the others project.
  const auto trial = [&](int fold, std::span<const double> factors, std::span<double> sums) {
    for (Index k = 0; k < length(factors); ++k) {
      Projection own = nearest;
      const bool unique = std::isfinite(sums[k]) &&
                          iterate(squares, cloud, {options.folds, fold, false}, factors[k], own).field;
      sums[k] += unique ? own.squares({options.folds, fold, true}) : HUGE_VAL;
    }
  };
  const Choice choice = choose_smoothing(options, squares, squares.accumulate(nearest.data()), trial);
  FitResult result = iterate(squares, cloud, {}, choice.factor, nearest);
  const NormalEquations last = squares.accumulate(nearest.data());
  if (!result.field) result.field = squares.solve(last, choice.factor);  // Fails, and names the elements.
  result.choice = choice;
  result.total_weight = total_weight;
  result.misfit = misfit(*result.field, nearest.data(), {}, residuals);
  result.empty_elements = std::count(last.has_points.begin(), last.has_points.end(), false);
  return result;
}

}  // namespace ensmap::solver

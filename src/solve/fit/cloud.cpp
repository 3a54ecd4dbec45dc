#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "field/evaluate.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/search/element_piece.hpp"
#include "mesh/search/search.hpp"
#include "solve/fit/fit.hpp"
#include "solve/forms/projection.hpp"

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
      : space_(&space),
        cloud_(&cloud),
        locations_(cloud.points.size() / space.components()),
        elements_(locations_.size()),
        local_(locations_.size() * space.mesh().dimension()) {}

  /// Searches the whole shape, for every point or for those that have slid to the edge of their element.
  void search(const Array<double> &u, bool every_point) {
    constexpr double on_edge = 1e-12;  // In local coordinates: the rounding of a point that was clamped.
    const Mesh &mesh = space_->mesh();
    const Index c = space_->components();
    std::vector<Index> chosen;
    std::vector<double> positions;
    std::vector<Location> found;
    for (Index k = 0; k < length(locations_); ++k) {
      if (!every_point && depth_in(mesh.shape(locations_[k].element), locations_[k].xi) > on_edge) continue;
      chosen.push_back(k);
      found.push_back(locations_[k]);
      positions.insert(positions.end(), cloud_->points.begin() + k * c, cloud_->points.begin() + (k + 1) * c);
    }
    if (!chosen.empty()) find_nearest(shape_mesh(*space_, u), "", positions, found);
    for (Index k = 0; k < length(chosen); ++k) place(chosen[k], found[k]);
  }

  /// One Gauss-Newton step within each point's element, kept where it comes nearer. It costs far less than a
  /// search.
  void slide(const Field &shape) {
    const int d = shape.mesh().dimension();
    const int c = shape.components();
    std::vector<double> x(cloud_->points.size());
    std::vector<double> slopes(x.size() * d);
    std::vector<double> moved(local_.size());
    const auto gap = [&](Index k) {
      return point_from(cloud_->points.data(), k, c) - point_from(x.data(), k, c);
    };
    evaluate(shape, {elements_, local_}, false, {x.data(), slopes.data()});
    for (Index k = 0; k < length(locations_); ++k) {
      Triad tangents{};
      for (int i = 0; i < c * d; ++i) tangents[i % d][i / d] = slopes[k * c * d + i];
      const Point step = dots(dual_vectors(tangents, d), gap(k));
      const Point xi = std::isfinite(norm(step))
                           ? clamped_to(shape.mesh().shape(elements_[k]), locations_[k].xi + step)
                           : locations_[k].xi;
      std::copy_n(xi.begin(), d, &moved[k * d]);
      locations_[k].distance = norm(gap(k));
    }
    evaluate(shape, {elements_, moved}, false, {x.data()});
    for (Index k = 0; k < length(locations_); ++k) {
      if (norm(gap(k)) < locations_[k].distance)
        place(k, {locations_[k].element, false, point_from(moved.data(), k, d), norm(gap(k))});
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
  void place(Index k, const Location &location) {
    const int d = space_->mesh().dimension();
    locations_[k] = location;
    elements_[k] = location.element;
    std::copy_n(location.xi.begin(), d, &local_[k * d]);
  }

  const Space *space_;
  const Cloud *cloud_;
  std::vector<Location> locations_;
  std::vector<Index> elements_;
  std::vector<double> local_;
};

/// The shape that goes on past `now` by a fraction of the step from `before`.
FieldPointer beyond(const Field &before, const Field &now, double fraction) {
  std::vector<double> ensemble(now.ensemble().begin(), now.ensemble().end());
  for (Index j = 0; j < length(ensemble); ++j) ensemble[j] += fraction * (ensemble[j] - before.ensemble()[j]);
  return std::make_shared<const Field>(now.map(), std::move(ensemble));
}

/// Fits and projects in turn; each step lowers the same sum. A shape creeps along itself only slowly in that
/// way, so steps gather momentum (Nesterov) for as long as the sum falls. The field is null if a fit is not
/// unique.
FitResult iterate(LeastSquares &squares, const Cloud &cloud, Selection selection, double factor,
                  Projection &nearest) {
  FitResult result;
  FieldPointer before;
  double last = HUGE_VAL;
  double penalty = 0;
  const auto sum = [&] { return nearest.squares(selection) + penalty; };
  const auto gains = [&] { return last - sum() > cloud.tolerance * sum(); };
  const auto take = [&](FieldPointer shape) {
    result.field = std::move(shape);
    penalty = squares.roughness(result.field->element_parameters());
    nearest.slide(*result.field);
    if (result.iterations % 4 == 1 || !gains()) nearest.search(result.field->element_parameters(), false);
  };
  for (double run = 0;; ++result.iterations, ++run) {
    const FieldPointer fitted =
        squares.try_solve(squares.accumulate(nearest.data(), selection), factor, selection.folds > 0);
    if (!fitted) return {};
    const Projection plain = nearest;
    take(run == 0 ? fitted : beyond(*before, *fitted, run / (run + 3)));
    if (run > 0 && !gains()) {
      run = 0;
      nearest = plain;
      take(fitted);
    }
    const bool is_last = result.iterations >= cloud.max_iterations;
    if (is_last || !gains()) nearest.search(result.field->element_parameters(), true);
    if (is_last || !gains()) return result;
    last = sum();
    before = fitted;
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
  nearest.search(rest, true);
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

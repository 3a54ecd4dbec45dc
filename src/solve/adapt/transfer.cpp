#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/search/element_piece.hpp"
#include "solve/adapt/adaptation.hpp"
#include "solve/assembly/condense.hpp"
#include "solve/forms/projection.hpp"

namespace ensmap::solver {

void Adaptation::carry_term(Term &term) const {
  const auto [first, last] = children(term.element);
  const Id parent = std::exchange(term.element, first);
  if (term.function != no_id && (child_[first] != 0 || &fine_->basis(first) != &coarse_->basis(parent))) {
    fail(ENSMAP_ERROR_UNSUPPORTED, "an equation uses a parameter of element ", label(parent),
         ", which is refined. State it by a value or derivative at a point.");
  }
  if (child_[first] == 0) return;
  const Shape shape = coarse_->mesh().shape(parent);
  const Point at = term.at;
  double deepest = -unbounded;
  for (Id child = first; child < last; ++child) {
    const Point xi = coordinates_on({shape, child_maps(shape)[child_[child]]}, at);
    if (!(depth_in(shape, xi) > deepest)) continue;
    deepest = depth_in(shape, xi);
    term.element = child;
    term.at = xi;
  }
  for (double &coordinate : term.at) coordinate = std::clamp(coordinate, 0.0, 1.0);
  const LocalMap &map = child_maps(shape)[child_[term.element]];
  for (int i = 0; i < 3 && !term.global; ++i) {
    if (term.derivative[i] == 0) continue;
    if (norm(map.axes[i]) != std::abs(map.axes[i][i])) {
      fail(ENSMAP_ERROR_UNSUPPORTED, "an equation uses a local derivative in element ", label(parent),
           ", whose child there has other directions. State it in global coordinates.");
    }
    term.weight /= std::pow(map.axes[i][i], term.derivative[i]);
  }
}

Constraints Adaptation::transfer(const Constraints &coarse) const {
  Constraints fine = coarse;
  for (Term &term : fine.parameters.terms) carry_term(term);
  for (Term &term : fine.constraints.terms) carry_term(term);
  if (fine.solve.underdetermined == ENSMAP_UNDERDETERMINED_ERROR) {
    fine.solve.underdetermined = ENSMAP_UNDERDETERMINED_ADD_PARAMETERS;
    fine.solve.method = ENSMAP_METHOD_AUTO;
  }
  for (BoundaryCondition &condition : fine.boundary) {
    if (!condition.data) continue;
    if (condition.function == nullptr) {
      fail(ENSMAP_ERROR_UNSUPPORTED, "boundary condition ", label(&condition - fine.boundary.data()),
           " was given values at the points of the coarse space. Give it a function instead.");
    }
    condition.data = sample_boundary(*fine_, condition, condition.function, condition.function_data);
  }
  return fine;
}

std::pair<FieldPointer, double> Adaptation::transfer(const Field &coarse, const MapPointer &map) const {
  if (coarse.map()->space != coarse_)
    fail(ENSMAP_ERROR_VALUE, "the field is not on the space that was refined.");
  if (!map->space || &map->space->mesh() != &fine_->mesh() || map->space->components() != fine_->components())
    fail(ENSMAP_ERROR_VALUE,
         "the map is not of the refined space. Make it from ensmap_adaptation_get_space().");
  const Space &fine = *map->space;
  const Index width = coarse.components();
  const Array<double> from = coarse.element_parameters();
  Array<double> to(fine.function_start().back() * width);
  std::map<std::tuple<const Basis *, const Basis *, int>, std::optional<Matrix<double>>> changes;
  for (Index element = 0; element < length(parent_); ++element) {
    const Basis &before = coarse_->basis(parent_[element]);
    const Basis &after = fine.basis(element);
    const double *source = &from[coarse_->function_start()[parent_[element]] * width];
    double *target = &to[fine.function_start()[element] * width];
    if (&before == &after && child_[element] == 0) {
      std::copy_n(source, before.size() * width, target);
      continue;
    }
    auto &change = changes[{&before, &after, child_[element]}];
    if (!change) change = change_of_basis(before, after, child_maps(before.shape())[child_[element]]);
    if (!change) {
      fail(ENSMAP_ERROR_VALUE, "the basis ", after.name(), " of element ", label(element),
           " does not hold the polynomials of its parent's, ", before.name(), ".");
    }
    apply(after.size(), before.size(), view_of(*change), source, width, target);
  }

  const int columns = coarse.columns();
  std::vector<double> ensemble(map->columns() * columns);
  Array<double> u(fine.rows());
  double missed = 0;
  for (int column = 0; column < columns; ++column) {
    for (Index row = 0; row < fine.rows(); ++row) u[row] = to[row * columns + column];
    const std::vector<double> nearest = nearest_ensemble(map->sparse(), u, coarse.with_offset());
    missed = std::max(missed, mismatch(map->sparse(), nearest, u, coarse.with_offset()));
    for (Index j = 0; j < length(nearest); ++j) ensemble[j * columns + column] = nearest[j];
  }
  return {std::make_shared<const Field>(map, std::move(ensemble), columns, coarse.with_offset()), missed};
}

}  // namespace ensmap::solver

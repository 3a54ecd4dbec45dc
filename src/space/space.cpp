#include "space/space.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace ensmap {
namespace {

/// Absolute: the greatest tension, bias and inverse of a bias. Their cubes must stay far from overflow.
constexpr double most_bias = 1e12;

void check(const Continuity &continuity, const Mesh &mesh) {
  if (continuity.order < -1 || continuity.order > 2) {
    fail(ENSMAP_ERROR_VALUE, "the order of continuity is ", continuity.order, ", but must be -1, 0, 1 or 2.");
  }
  if (continuity.coordinates < ENSMAP_COORDINATES_GLOBAL ||
      continuity.coordinates > ENSMAP_COORDINATES_ARC_LENGTH) {
    fail(ENSMAP_ERROR_VALUE, "the coordinates are ", continuity.coordinates,
         ", which is none of the ENSMAP_COORDINATES constants.");
  }
  if (continuity.bias && !(*continuity.bias >= 1 / most_bias && *continuity.bias <= most_bias)) {
    fail(ENSMAP_ERROR_VALUE, "the bias is ", *continuity.bias, ", but must be positive, from 1e-12 to 1e12.");
  }
  if (!(std::abs(continuity.tension) <= most_bias)) {
    fail(ENSMAP_ERROR_VALUE, "the tension is ", continuity.tension, ", but must be from -1e12 to 1e12.");
  }
  if (continuity.coordinates == ENSMAP_COORDINATES_ELEMENT) return;
  if (continuity.bias || continuity.tension != 0) {
    fail(ENSMAP_ERROR_VALUE,
         "bias and tension apply in element coordinates alone. Choose those, or leave both out.");
  }
  if (continuity.order > 0 && mesh.space_dimension() == 0) {
    fail(ENSMAP_ERROR_GEOMETRY, "continuity of order ", continuity.order,
         " needs the coordinates of the vertices, and this mesh has none. Give them, or choose element "
         "coordinates.");
  }
}

Array<Index> count_functions(const SpaceData &data) {
  Array<Index> start(data.basis_of.size() + 1);
  start[0] = 0;
  for (Index e = 0; e < length(data.basis_of); ++e) {
    if (data.basis_of[e] == no_id) {
      fail(ENSMAP_ERROR_STATE, "element ", label(e), ", a ", reference(data.mesh->shape(e)).name,
           ", has no basis. Give it one that exists on that shape.");
    }
    start[e + 1] = start[e] + data.bases[data.basis_of[e]]->size();
  }
  if (start.back() > max_count / data.components) {
    fail(ENSMAP_ERROR_LIMIT, "the space has ", start.back() * data.components,
         " element parameters, but the limit is ", max_count, ".");
  }
  return start;
}

}  // namespace

SpaceData::SpaceData(MeshPointer on) : mesh(std::move(on)), basis_of(mesh->element_count(), no_id) {}

Id SpaceData::add_basis(const BasisPointer &basis) {
  const auto place = static_cast<Id>(std::ranges::find(bases, basis) - bases.begin());
  if (place == length(bases)) bases.push_back(basis);
  return place;
}

void SpaceData::require_shape(Index element, const Basis &basis) const {
  if (basis.shape() == mesh->shape(element)) return;
  fail(ENSMAP_ERROR_VALUE, "element ", label(element), " is a ", reference(mesh->shape(element)).name,
       ", but the basis \"", basis.name(), "\" is on a ", reference(basis.shape()).name, ".");
}

void SpaceData::assign(Index element, Id basis) {
  require_shape(element, *bases[basis]);
  basis_of[element] = basis;
}

void SpaceData::add_rule(ContinuityRule rule) {
  check(rule.continuity, *mesh);
  if (!rule.group.empty()) rule.group = mesh->group(rule.group).name;
  rules.push_back(std::move(rule));
}

Space::Space(SpaceData &&data) : function_start_(count_functions(data)), data_(std::move(data)) {}

Index Space::element_of_row(Index row) const noexcept {
  return std::ranges::upper_bound(function_start_, row / data_.components) - function_start_.begin() - 1;
}

}  // namespace ensmap

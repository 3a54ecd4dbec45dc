#include "field/field.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "field/piecewise.hpp"

namespace ensmap {
namespace {

const Space &space_of(const Map &map) {
  if (!map.space) fail(ENSMAP_ERROR_STATE, "the map was made without a mesh, so it has no fields.");
  return *map.space;
}

}  // namespace

Field::Field(MapPointer map, std::vector<double> ensemble, int columns, bool with_offset)
    : map_(std::move(map)), ensemble_(std::move(ensemble)), columns_(columns), with_offset_(with_offset) {
  const int most = max_components / space_of(*map_).components();
  if (columns < 1 || columns > most) {
    fail(ENSMAP_ERROR_SIZE, "the field has ", columns, " columns, but must have 1 to ", most, ".");
  }
  if (length(ensemble_) != map_->columns() * columns) {
    fail(ENSMAP_ERROR_SIZE, "ensemble has length ", length(ensemble_), ", but must have length ",
         map_->columns() * columns, ": ", columns, " for each of the map's ensemble parameters.");
  }
}

Array<double> Field::element_parameters() const {
  Array<double> all(map_->rows() * columns_);
  if (columns_ == 1) {
    map_->apply(ensemble_, all, with_offset_);
    return all;
  }
  Array<double> in(map_->columns());
  Array<double> out(map_->rows());
  for (Index column = 0; column < columns_; ++column) {
    for (Index i = 0; i < length(in); ++i) in[i] = ensemble_[i * columns_ + column];
    map_->apply(in, out, with_offset_);
    for (Index i = 0; i < length(out); ++i) all[i * columns_ + column] = out[i];
  }
  return all;
}

const Piecewise &Field::polynomials() const {
  return polynomials_.get([&] {
    const Array<double> all = element_parameters();
    const std::span<const Index> start = space().function_start();
    const Index n = components();
    return Piecewise(space().data().bases, space().data().basis_of, components(),
                     [&](Index e, std::vector<double> & /*storage*/) {
                       return std::span(all).subspan(start[e] * n, (start[e + 1] - start[e]) * n);
                     });
  });
}

FieldPointer basis_function(const MapPointer &map, Index parameter) {
  std::vector<double> unit(map->columns());
  unit[parameter] = 1;
  return std::make_shared<const Field>(map, std::move(unit), 1, false);
}

std::vector<Id> support(const MapPointer &map, Index parameter) {
  const Space &space = space_of(*map);
  const Array<double> column = basis_function(map, parameter)->element_parameters();
  std::vector<Id> elements;
  for (Id e = 0; e < space.mesh().element_count(); ++e) {
    const auto is_used = [](double entry) { return entry != 0; };
    if (std::any_of(column.begin() + space.row(e), column.begin() + space.row(e + 1), is_used)) {
      elements.push_back(e);
    }
  }
  return elements;
}

}  // namespace ensmap

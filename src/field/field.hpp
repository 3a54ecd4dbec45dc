#pragma once
#include "map/map.hpp"

namespace ensmap {

class Piecewise;

/// A map with a mesh, and values of its ensemble parameters. Immutable.
class Field {
 public:
  /// `ensemble` holds `columns` values for each parameter, column fastest, and each column gets u_c if
  /// `with_offset` is set. Fails if the map has no mesh or a size is wrong.
  Field(MapPointer map, std::vector<double> ensemble, int columns = 1, bool with_offset = true);

  [[nodiscard]] const MapPointer &map() const noexcept { return map_; }
  [[nodiscard]] const Space &space() const noexcept { return *map_->space; }
  [[nodiscard]] const Mesh &mesh() const noexcept { return space().mesh(); }
  [[nodiscard]] std::span<const double> ensemble() const noexcept { return ensemble_; }
  [[nodiscard]] int columns() const noexcept { return columns_; }
  [[nodiscard]] bool with_offset() const noexcept { return with_offset_; }
  /// Values at a point: the columns, for each component of the space.
  [[nodiscard]] int components() const noexcept { return space().components() * columns_; }

  /// u, element by element, function by function, with components() values each. Made on each call.
  [[nodiscard]] Array<double> element_parameters() const;
  /// Each element's polynomials, in the form that is evaluated. Made on first use.
  [[nodiscard]] const Piecewise &polynomials() const;

 private:
  MapPointer map_;
  std::vector<double> ensemble_;
  int columns_;
  bool with_offset_;
  Lazy<Piecewise> polynomials_;
};

using FieldPointer = std::shared_ptr<const Field>;

/// The field whose element parameters are one column of ν.
[[nodiscard]] FieldPointer basis_function(const MapPointer &map, Index parameter);

/// The elements in which that field is not zero, ascending.
[[nodiscard]] std::vector<Id> support(const MapPointer &map, Index parameter);

}  // namespace ensmap

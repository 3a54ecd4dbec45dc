#pragma once
#include <ensmap/types.h>

#include <optional>

#include "mesh/mesh.hpp"

namespace ensmap {

/// What must agree across an interface.
struct Continuity {
  int order = 0;  ///< -1 to 2.
  ensmap_coordinates coordinates = ENSMAP_COORDINATES_GLOBAL;
  std::optional<double> bias;
  double tension = 0;
};

/// A continuity and where it holds: between a pair, in a group, or with neither on every other interface.
struct ContinuityRule {
  Continuity continuity;
  std::optional<std::array<Id, 2>> between;
  std::string group;
};

/// A space as it is described.
struct SpaceData {
  MeshPointer mesh;
  int components = 1;
  std::vector<BasisPointer> bases;  ///< Each once.
  Array<Id> basis_of;               ///< For each element; no_id until it is given one.
  std::vector<ContinuityRule> rules;

  explicit SpaceData(MeshPointer on);
  /// The index of a basis in `bases`, to which it is added if need be.
  Id add_basis(const BasisPointer &basis);
  /// Fails unless the basis is on the element's shape.
  void require_shape(Index element, const Basis &basis) const;
  /// Gives an element a basis, which must be of its shape.
  void assign(Index element, Id basis);
  /// Checks a rule and adds it. A later rule for the same place replaces the earlier.
  void add_rule(ContinuityRule rule);
};

/// A basis for each element of a mesh, and the continuity between them. Immutable.
class Space {
 public:
  /// Fails, leaving `data` as it was, if an element has no basis.
  explicit Space(SpaceData &&data);

  [[nodiscard]] const SpaceData &data() const noexcept { return data_; }
  [[nodiscard]] const Mesh &mesh() const noexcept { return *data_.mesh; }
  [[nodiscard]] int components() const noexcept { return data_.components; }
  [[nodiscard]] const Basis &basis(Index element) const noexcept {
    return *data_.bases[data_.basis_of[element]];
  }

  /// For each element, and one past the last, how many functions the elements before it have.
  [[nodiscard]] std::span<const Index> function_start() const noexcept { return function_start_; }
  /// The row of the map for one component of one of an element's functions.
  [[nodiscard]] Index row(Index element, Index function = 0, Index component = 0) const noexcept {
    return (function_start_[element] + function) * data_.components + component;
  }
  /// The number of element parameters.
  [[nodiscard]] Index rows() const noexcept { return function_start_.back() * data_.components; }
  [[nodiscard]] Index element_of_row(Index row) const noexcept;

 private:
  Array<Index> function_start_;
  SpaceData data_;
};

using SpacePointer = std::shared_ptr<const Space>;

}  // namespace ensmap

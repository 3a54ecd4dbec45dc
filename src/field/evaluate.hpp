#pragma once
#include "field/field.hpp"

namespace ensmap {

/// Points by element and local coordinates, which must exist and lie in their elements.
struct LocalPoints {
  /// For each point its element, or one for all. With `in_each`, the elements that get all of `local`.
  std::span<const Index> elements;
  std::span<const double> local;  ///< Point after point, as many numbers as the elements have dimensions.
  bool in_each = false;
  Index base = 0;  ///< The number that `elements` gives the first element.

  [[nodiscard]] Index count(int dimension) const noexcept {
    return length(local) / dimension * (in_each ? length(elements) : 1);
  }
};

/// Fails at the first point that is not finite or not in its element, and if `regular` is set at the first
/// flat element. The elements must exist.
void check_points(const Mesh &mesh, const LocalPoints &points, bool regular);

/// Where results go, laid out as ensmap/field.h says; null for those that are not wanted.
struct Results {
  double *values = nullptr;
  double *gradients = nullptr;
  double *hessians = nullptr;

  [[nodiscard]] int order() const noexcept { return hessians != nullptr ? 2 : gradients != nullptr ? 1 : 0; }
};

/// Evaluates a field, with its derivatives in global or in local coordinates, on the context's threads.
void evaluate(const Field &field, const LocalPoints &points, bool global, const Results &results);

/// Evaluates at Cartesian positions, and returns how many are farther than `reach` from the mesh. Those get
/// NaN. `distances` may be null.
Index evaluate_at(const Field &field, std::span<const double> positions, double reach, const Results &results,
                  double *distances);

/// Where the geometry at some points goes, as ensmap_mesh_evaluate() lays it out; null for what is not
/// wanted.
struct GeometryResults {
  double *positions = nullptr;
  double *jacobians = nullptr;
  double *metrics = nullptr;
  double *densities = nullptr;

  [[nodiscard]] int order() const noexcept {
    return jacobians != nullptr || metrics != nullptr || densities != nullptr ? 1 : 0;
  }
};

void evaluate_geometry(const Mesh &mesh, const LocalPoints &points, const GeometryResults &results);

/// Every function of a basis at local points, laid out as ensmap_basis_tabulate() says.
void tabulate(const Basis &basis, std::span<const double> local, const Results &results);

}  // namespace ensmap

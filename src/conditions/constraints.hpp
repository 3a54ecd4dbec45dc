#pragma once
#include <ensmap/constraints.h>

#include <map>

#include "space/space.hpp"

namespace ensmap {

/// A weight times a value or derivative at a point of an element, or times one element parameter.
struct Term {
  Id equation = 0;
  Id element = no_id;
  Id function = no_id;  ///< The basis function whose coefficient is meant; no_id for a term at a point.
  int component = 0;
  double weight = 1;
  Point at{};           ///< Local coordinates.
  Orders derivative{};  ///< Along each of derivative_directions().
  bool global = true;   ///< Whether the derivative is in space, and not in local coordinates.
};

/// How many directions a derivative can take: the element's, or those of space, or along a curve just one.
[[nodiscard]] int derivative_directions(const Mesh &mesh, bool global) noexcept;

/// Sets the element and local coordinates of each term from Cartesian positions, one for each term. Fails,
/// naming the position, if one is outside the mesh.
void locate_terms(const Mesh &mesh, std::span<const double> positions, std::span<Term> terms);

/// The parameters, or the constraints: numbered sums of terms.
struct Sums {
  Index count = 0;
  Array<Term> terms;  ///< In any order.
  std::map<Id, std::string> names;
  std::map<Id, double> constants;  ///< What the constraints equal, where that is not 0.

  /// Adds a term whose indices are in range. Its equation exists from then on.
  void add(const Term &term) {
    terms.push_back(term);
    count = std::max<Index>(count, Index{term.equation} + 1);
  }
};

/// What is prescribed on a set of faces.
struct BoundaryCondition {
  enum class Kind : std::uint8_t { value, normal_derivative, combination, sliding };

  Kind kind = Kind::value;
  std::string name;
  std::string group;            ///< Empty or "all" for the whole boundary.
  std::vector<int> components;  ///< Of a value or normal derivative; empty for all.
  std::vector<double> weights;  ///< Of a combination: one for each component.
  int order = 0;                ///< Of a value: the normal derivatives up to this order vanish.
  double constant = 0;
  double corner_angle = 40;  ///< Of a sliding wall, in degrees.
  /// In place of the constant: width() numbers for each of boundary_points().
  std::optional<std::vector<double>> data;
  ensmap_function function = nullptr;  ///< What gave the data, if anything, for sampling a refined space.
  void *function_data = nullptr;

  /// How many quantities are prescribed at a point.
  [[nodiscard]] int width(const Space &space) const noexcept {
    if (kind == Kind::combination || kind == Kind::sliding) return 1;
    return components.empty() ? space.components() : static_cast<int>(components.size());
  }
};

/// Fails if the condition makes no sense on the space.
void check(const Space &space, const BoundaryCondition &condition);

/// Where a condition takes its data: Cartesian coordinates, point after point.
struct BoundaryPoints {
  std::vector<double> positions;
  std::vector<double> normals;  ///< On request.
};

[[nodiscard]] BoundaryPoints boundary_points(const Space &space, const BoundaryCondition &condition,
                                             bool with_normals = false);

/// A caller's function at boundary_points(), as data for the condition.
[[nodiscard]] std::vector<double> sample_boundary(const Space &space, const BoundaryCondition &condition,
                                                  ensmap_function function, void *data);

struct SolveOptions {
  ensmap_method method = ENSMAP_METHOD_AUTO;
  ensmap_underdetermined underdetermined = ENSMAP_UNDERDETERMINED_ERROR;
  ensmap_inconsistent inconsistent = ENSMAP_INCONSISTENT_ERROR;
  double tolerance = 0;  ///< 0 for the context's.
};

/// The user's equations on a space, as they are described. Everything counts from 0.
struct Constraints {
  Sums parameters;
  Sums constraints;
  std::vector<BoundaryCondition> boundary;
  SolveOptions solve;
};

}  // namespace ensmap

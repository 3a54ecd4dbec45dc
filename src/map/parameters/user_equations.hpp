#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"
#include "map/continuous_basis.hpp"

namespace ensmap {

/// The user's equations on the element parameters of a space.
struct UserEquations {
  const Space &space;
  const SolveOptions &options;
  Index parameters;    ///< How many of the leading rows equal an ensemble parameter.
  Equations rows;      ///< The parameters, then the constraints.
  Equations boundary;  ///< Those that the basis satisfies already.
};

/// ν = Z or Z S, as in a Map.
struct SolvedMap {
  SparseMap z;
  std::shared_ptr<const Factor> factor = {};
  bool compromised = false;  ///< Whether equations are meant to be missed.
};

/// Fails if the method needs parameters, and there are none.
void check_method(const Constraints &constraints);

/// Solves the rows within a basis. Without parameters the basis stays local.
[[nodiscard]] SolvedMap solve_user_equations(const UserEquations &user, LocalBasis basis, Report &report);

}  // namespace ensmap

#pragma once
#include "basis/association.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// The basis in which an element's continuity is worked out. Each of its functions lives on one vertex, edge,
/// face or the interior. It is the user's own, or a full polynomial basis that contains the user's.
struct WorkingBasis {
  BasisPointer basis;
  std::vector<Home> homes;
  bool converted = false;
  SparseMatrix to_user;     ///< If converted: the user's parameters from the working ones.
  SparseMatrix membership;  ///< Rows that vanish on just the fields that the user's basis can represent.
};

/// The user's basis if its functions have homes; else the Bernstein or the Gauss-Lobatto Lagrange basis,
/// whichever is the better conditioned beside it.
[[nodiscard]] WorkingBasis working_basis_for_values(const BasisPointer &user);

/// The Bernstein basis, in which derivatives up to order r on a face involve only r + 1 layers of functions.
[[nodiscard]] WorkingBasis working_basis_for_derivatives(const BasisPointer &user);

/// Whether the functions that give the derivative of this order across a face are independent there, as in a
/// Hermite basis. Continuity between aligned elements then only identifies parameters.
[[nodiscard]] bool is_layered(const Basis &basis, int face, int order);

}  // namespace ensmap

#pragma once
#include "continuity/placed_equations.hpp"
#include "continuity/stencils/derivative_stencils.hpp"
#include "continuity/working_space.hpp"
#include "linalg/sparse/equations.hpp"

namespace ensmap {

struct DerivativeEquations {
  PlacedEquations rows;
  std::vector<Index> order_ends = {};  ///< Where the placements of each order end.
  GeometryNotes notes = {};
  bool is_exact =
      false;  ///< Whether the rows are free of the noise in the notes, as those of a grid are made.
};

/// The equations on derivatives across these interfaces, order by order. With `nodes` they are for
/// substitution: a hanging face's parameters are to be defined by those of the face that holds it.
[[nodiscard]] DerivativeEquations derivative_equations(const WorkingSpace &working,
                                                       std::span<const Interface *const> smooth,
                                                       double least_noise, const SparseMap *nodes);

/// If each equation on first derivatives makes a node a weighted mean of two others, as on a grid, turns them
/// into definitions. `nodes` takes the nodes to the working parameters, with one entry in each row.
[[nodiscard]] bool define_means(DerivativeEquations &equations, const SparseMap &nodes);

/// Equations as the rows of a matrix.
struct WrittenEquations {
  Equations equations;
  std::vector<Index> stage_ends;  ///< Where the rows of each order end.
  Array<Id> numbers;              ///< For each row, that of the placed equation.
  Index given = 0;  ///< With those that said nothing, or the same as another, and were left out.
};

/// The equations of one order and the higher ones, on the parameters of z.
[[nodiscard]] WrittenEquations written_out(const DerivativeEquations &equations, int order,
                                           const SparseMap &z);

}  // namespace ensmap

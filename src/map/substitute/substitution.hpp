#pragma once
#include <optional>

#include "continuity/placed_equations.hpp"
#include "linalg/eliminate/elimination.hpp"

namespace ensmap {

struct Substitution {
  SparseMap map;  ///< From the free nodes to all of them.
  RankJudge ranks;
  Reproduction reproduction = {};  ///< Its row is a node.
};

/// Gives the fields that must be kept, at some nodes.
using KnownAt = std::function<Array<Known>(std::span<const Id> nodes)>;

/// Solves continuity equations for some nodes in terms of the rest. `nodes` takes the nodes to the working
/// parameters, with one entry in each row. The options' priorities are for the nodes. Definitions without
/// cycles hold every field that satisfies them, so only an elimination asks for the known ones.
[[nodiscard]] Substitution substitute(const PlacedEquations &equations, const SparseMap &nodes,
                                      const EliminationOptions &options, const KnownAt &known_at);

/// The same for the first so many placements, if they hold only definitions that need no pivoting, and rows
/// that follow from those to within the noise.
[[nodiscard]] std::optional<Substitution> substitute_definitions(const PlacedEquations &equations,
                                                                 Index placements, const SparseMap &nodes,
                                                                 const EliminationOptions &options);

}  // namespace ensmap

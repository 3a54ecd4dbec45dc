#pragma once
#include "map/merge/merging.hpp"

// Merging takes one row at a time, so a small pivot can magnify the rounding of earlier rows until a
// redundant one passes for an equation, and a dimension is lost. An orthogonal factorisation of all the rows
// at once magnifies nothing: a field is missing exactly if the rows have a singular value below the
// tolerance, among the fields that the basis does not give.
namespace ensmap {

/// All the equations that a merged basis satisfies, on unknowns that need no decision of rank.
struct MergedSystem {
  SparseMap unknowns;  ///< From the unknowns to the rows of the basis.
  SparseMatrix rows;   ///< On the unknowns, scaled.
  Array<Known> known;  ///< For each unknown.
};

/// Whether there is reason to decide the ranks again, and the system is small enough for that.
[[nodiscard]] bool needs_second_opinion(const Merged &merged, Index unknowns, int dimension) noexcept;

/// Adds to a merged basis the fields that it lacks, and replaces its margin and its proof.
void decide_again(MergedSystem system, Merged &merged);

}  // namespace ensmap

#pragma once
#include "linalg/sparse/equations.hpp"
#include "map/continuous_basis.hpp"

namespace ensmap {

/// Narrows the basis to the fields that satisfy equations on the element parameters, keeping it local. Rows
/// may have any scale. On request, `removed` gets one sparse row of element parameters for each freedom that
/// was removed; with the new basis these fields span the old one. The report gets the proof and the
/// condition.
[[nodiscard]] RankJudge impose(const Space &space, const Equations &equations, LocalBasis &basis,
                               Report &report, SparseMatrix *removed = nullptr);

}  // namespace ensmap

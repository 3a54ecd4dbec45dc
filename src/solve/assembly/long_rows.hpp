#pragma once
#include <optional>

#include "map/map.hpp"

// A constraint such as a zero mean makes some rows of ν long, and then νᵀ K ν is dense. Those rows are short
// ones plus multiples of a few sums λ = D U. With each sum as one more unknown, u = ν' (U, λ) + u_c, where ν'
// is sparse and so is ν'ᵀ K ν'. BorderedCholesky solves such a system subject to λ = D U.

namespace ensmap::solver {

struct LongRows {
  SparseMap rest;     ///< ν', whose last columns are the sums.
  SparseMatrix sums;  ///< D, with sorted rows.
};

/// Nothing if the map has no long rows, or so many independent ones that a dense matrix costs less.
[[nodiscard]] std::optional<LongRows> split_long_rows(const SparseMap &map);

/// Sets λ = D U in (U, λ).
void set_sums(const SparseMatrix &sums, std::span<double> unknowns) noexcept;

/// A map, and the one on which its systems are assembled. They are the same unless it has long rows.
struct SplitMap {
  explicit SplitMap(MapPointer map);

  MapPointer whole;
  MapPointer sparse;
  SparseMatrix sums;
};

}  // namespace ensmap::solver

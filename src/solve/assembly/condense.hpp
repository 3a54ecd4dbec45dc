#pragma once
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap::solver {

/// νᵀ K ν, with sorted rows. Its pattern depends on that of K alone, whose rows may have repeats.
[[nodiscard]] SparseMatrix condensed(const SparseMap &map, const SparseMatrix &k);

/// νᵀ (f - K u_c); an empty f is zero.
[[nodiscard]] std::vector<double> condensed_load(const SparseMap &map, const SparseMatrix &k,
                                                 std::span<const double> f);

/// The U for which ν U, plus u_c if asked, is nearest to u in the 2-norm.
[[nodiscard]] std::vector<double> nearest_ensemble(const SparseMap &map, std::span<const double> u,
                                                   bool with_offset);

/// The largest entry of u - ν U (- u_c), over the largest of u.
[[nodiscard]] double mismatch(const SparseMap &map, std::span<const double> ensemble,
                              std::span<const double> u, bool with_offset);

}  // namespace ensmap::solver

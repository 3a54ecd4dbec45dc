#pragma once
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// Beyond this condition of a basis, its mass matrix keeps fewer than six digits.
inline constexpr double most_condition = 1e5;

/// The ratio of the greatest singular value to the least, for columns scaled to length 1.
struct Condition {
  double value = 1;
  Index row = 0;  ///< In the support of a column that is nearest to depending on the others.
};

/// A lower bound on the condition of a basis, from a sparse QR factorisation of some of its columns: the
/// widest, a suspect, and those that overlap them most. Where those are poor it takes more, up to all.
[[nodiscard]] Condition estimate_condition(const SparseMap &z, Id suspect = 0);

/// The same for the result of an elimination, whose free unknowns keep it sound unless its entries are large.
[[nodiscard]] Condition condition_of_definitions(const SparseMap &z);

}  // namespace ensmap

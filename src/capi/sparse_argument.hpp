#pragma once
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// A checked copy of the caller's compressed rows. `thing` says what a column is, such as "unknown".
[[nodiscard]] SparseMatrix sparse_argument(Index rows, Index columns, const Index *starts, Index entries,
                                           const Index *indices, const double *values, const char *thing);

}  // namespace ensmap

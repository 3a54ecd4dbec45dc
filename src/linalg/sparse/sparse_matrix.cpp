#include "linalg/sparse/sparse_matrix.hpp"

#include "core/containers/buckets.hpp"

namespace ensmap {

SparseMatrix transposed(const SparseMatrix &a) {
  SparseMatrix result;
  result.columns = a.rows();
  const auto list = [&](const auto &put) {
    for (Id i = 0; i < a.rows(); ++i) {
      for (Index k = a.start[i]; k < a.start[i + 1]; ++k) put(a.index[k], i, a.value[k]);
    }
  };
  result.start = sort_by_key(
      a.columns, list,
      [&](Index entries) {
        result.index.resize(entries);
        result.value.resize(entries);
      },
      [&](Index place, Id row, double value) {
        result.index[place] = row;
        result.value[place] = value;
      });
  return result;
}

}  // namespace ensmap

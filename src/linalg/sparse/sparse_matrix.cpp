#include "linalg/sparse/sparse_matrix.hpp"

#include <numeric>

namespace ensmap {

SparseMatrix transposed(const SparseMatrix &a) {
  SparseMatrix result;
  result.columns = a.rows();
  result.start.assign(a.columns + 2, 0);
  for (const Id column : a.index) ++result.start[column + 2];
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  result.index.resize(a.entries());
  result.value.resize(a.entries());
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index k = a.start[i]; k < a.start[i + 1]; ++k) {
      const Index place = result.start[a.index[k] + 1]++;
      result.index[place] = static_cast<Id>(i);
      result.value[place] = a.value[k];
    }
  }
  result.start.pop_back();
  return result;
}

}  // namespace ensmap

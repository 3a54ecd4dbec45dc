#include "capi/sparse_argument.hpp"

#include <cmath>

#include "capi/arguments.hpp"
#include "core/settings.hpp"

namespace ensmap {

SparseMatrix sparse_argument(Index rows, Index columns, const Index *starts, Index entries,
                             const Index *indices, const double *values, const char *thing) {
  const Index base = settings().index_base;
  array_argument(entries, indices, "the array of indices");
  array_argument(entries, values, "the array of values");
  SparseMatrix matrix;
  matrix.columns = columns;
  if (rows == 0 && entries == 0) return matrix;
  required(starts, "starts");
  if (starts[0] != base || starts[rows] < base || starts[rows] - base != entries) {
    fail(ENSMAP_ERROR_SIZE, "starts runs from ", starts[0], " to ", starts[rows], ", but with ", entries,
         " entries and index base ", base, " it must begin at ", base, " and end that many later.");
  }
  for (Index row = 0; row < rows; ++row) {
    if (starts[row + 1] < starts[row])
      fail(ENSMAP_ERROR_SIZE, "row ", label(row), " ends before it starts: starts must not decrease.");
  }
  matrix.start.resize(rows + 1);
  matrix.index.resize(entries);
  matrix.value.assign(values, values + entries);
  for (Index row = 0; row < rows; ++row) {
    matrix.start[row + 1] = starts[row + 1] - base;
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      if (indices[k] < base || indices[k] - base >= columns) {
        fail(ENSMAP_ERROR_INDEX, "row ", label(row), " refers to ", thing, " ", indices[k],
             ", but the numbers run from ", base, " to ", columns - 1 + base, ".");
      }
      if (!std::isfinite(values[k])) {
        fail(ENSMAP_ERROR_VALUE, "in row ", label(row), " the coefficient of ", thing, " ", indices[k],
             " is ", std::isnan(values[k]) ? "NaN" : "infinite", ", but must be a finite number.");
      }
      matrix.index[k] = static_cast<Id>(indices[k] - base);
    }
  }
  return matrix;
}

}  // namespace ensmap

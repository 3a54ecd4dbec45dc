#include "capi/arguments.hpp"

#include <algorithm>
#include <cmath>

namespace ensmap {

Index count_argument(Index n, const char *name) {
  if (n < 0) fail(ENSMAP_ERROR_SIZE, name, " is negative: ", n, ".");
  if (n > max_count) fail(ENSMAP_ERROR_LIMIT, name, " is ", n, ", but the limit is ", max_count, ".");
  return n;
}

void require_finite(std::span<const double> values, const char *name) {
  const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
  if (bad == values.end()) return;
  fail(ENSMAP_ERROR_VALUE, "entry ", label(bad - values.begin()), " of ", name, " is ",
       std::isnan(*bad) ? "NaN" : "infinite", ", but must be a finite number.");
}

std::span<const double> finite_array(Index n, const double *values, const char *name,
                                     std::optional<Index> expected) {
  const auto array = array_argument(n, values, name, expected.value_or(n));
  require_finite(array, name);
  return array;
}

std::span<const double> points_argument(Index n, const double *points, const char *name, Index dimension) {
  if (n % dimension != 0) {
    fail(ENSMAP_ERROR_SIZE, name, " has length ", n, ", but must hold ", dimension,
         " coordinates for each point.");
  }
  return array_argument(n, points, name);
}

int32_t option_argument(int32_t value, int32_t last, const char *name, const char *prefix) {
  if (value >= 0 && value <= last) return value;
  fail(ENSMAP_ERROR_VALUE, name, " is ", value, ", which is none of the ", prefix, " constants.");
}

bool flag_argument(Index value, const char *name) {
  if (value != 0 && value != 1) fail(ENSMAP_ERROR_VALUE, name, " is ", value, ", but must be 0 or 1.");
  return value == 1;
}

bool global_argument(ensmap_coordinates coordinates) {
  if (coordinates != ENSMAP_COORDINATES_GLOBAL && coordinates != ENSMAP_COORDINATES_ELEMENT) {
    fail(ENSMAP_ERROR_VALUE, "coordinates is ", coordinates,
         ", but must be ENSMAP_COORDINATES_GLOBAL or ENSMAP_COORDINATES_ELEMENT.");
  }
  return coordinates == ENSMAP_COORDINATES_GLOBAL;
}

int audit_order_argument(Index order) {
  if (order < 0 || order > 2) {
    fail(ENSMAP_ERROR_VALUE, "the derivative is ", order,
         ", but must be 0 (value), 1 (slope) or 2 (curvature).");
  }
  return static_cast<int>(order);
}

Id index_argument(Index index, Index count, const char *thing) {
  const Index base = settings().index_base;
  if (index >= base && index - base < count) return static_cast<Id>(index - base);
  const char *cure = "";
  if (base == 1 && index == 0) cure = " If you count from 0, set the context's index base to 0.";
  if (base == 0 && index == count) cure = " If you count from 1, set the context's index base to 1.";
  if (count == 0) fail(ENSMAP_ERROR_INDEX, "there is no ", thing, " ", index, ", nor any other.");
  fail(ENSMAP_ERROR_INDEX, "there is no ", thing, " ", index, ": the numbers run from ", base, " to ",
       count - 1 + base, ".", cure);
}

std::vector<Id> index_arguments(std::span<const Index> indices, Index count, const char *thing) {
  std::vector<Id> result;
  result.reserve(indices.size());
  for (const Index index : indices) result.push_back(index_argument(index, count, thing));
  return result;
}

std::vector<Id> elements_argument(Index n, const Index *elements, Index count) {
  return index_arguments(array_argument(n, elements, "elements"), count, "element");
}

Index run_argument(Index first, Index count, Index total) {
  if (count_argument(count, "n_elements") == 0) return 0;
  const Index begin = index_argument(first, total, "element");
  if (count > total - begin) {
    fail(ENSMAP_ERROR_INDEX, count, " elements from element ", first, " on would pass the last, element ",
         label(total - 1), ".");
  }
  return begin;
}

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

Shape shape_argument(ensmap_shape shape) {
  if (shape < ENSMAP_SHAPE_LINE || shape > ENSMAP_SHAPE_PYRAMID) {
    fail(ENSMAP_ERROR_VALUE, "the shape is ", shape, ", which is none of the ENSMAP_SHAPE constants.");
  }
  return shape == ENSMAP_SHAPE_PYRAMID ? Shape::hexahedron : static_cast<Shape>(shape);
}

void text_output(std::string_view value, Index capacity, char *text, Index *text_length) {
  if (capacity != 0) {
    if (capacity <= length(value)) {
      fail(ENSMAP_ERROR_SIZE, "the text needs a capacity of ", length(value) + 1, ", but it is ", capacity,
           ".");
    }
    *std::ranges::copy(value, &required(text, "text")).out = '\0';
  }
  optional_output(text_length, length(value));
}

}  // namespace ensmap

#include "capi/arguments.hpp"

#include <algorithm>
#include <cmath>

#include "core/settings.hpp"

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

std::string_view text_argument(const char *text, const char *name) { return &required(text, name); }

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

#include "linalg/sparse/sparse_map.hpp"

#include <bit>
#include <numeric>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "linalg/sparse/row_sum.hpp"

namespace ensmap {
namespace {

constexpr Index chunk = 1 << 16;

/// Adds a combination to the table, and returns the source that names it.
Id add_combination(SparseMap &map, std::span<const Accumulator::Sum> entries, double constant) {
  const Index number = map.combinations.rows();
  for (const Accumulator::Sum &entry : entries) map.combinations.push(entry.index, entry.value);
  map.combinations.end_row();
  if (constant != 0 || !map.constants.empty()) {
    map.constants.resize(number, 0);
    map.constants.push_back(constant);
  }
  return ~static_cast<Id>(number);
}

void scale_row(SparseMap &map, Index row, double factor) {
  if (factor == 1) return;
  if (map.weight.empty()) map.weight.assign(map.rows(), 1);
  map.weight[row] *= factor;
}

/// Appends to `inner` a row for each combination of `outer`, whose parameters are the rows that it has now.
void append_combinations(const SparseMap &outer, SparseMap &inner) {
  const SparseMatrix &table = outer.combinations;
  const Index first = inner.rows();
  if (table.rows() == 0) return;
  inner.source.resize(first + table.rows());
  if (!inner.weight.empty()) inner.weight.resize(inner.rows(), 1);
  Index entries = inner.combinations.entries();  // Room that is never used costs only address space.
  for (Index k = 0; k < table.entries(); k += 61)
    entries += 61 * std::min<Index>(inner.row_length(table.index[k]), 16);
  inner.combinations.index.reserve(entries);
  inner.combinations.value.reserve(entries);
  set_rows(inner, table.rows(), cancellation, [&](Index row, RowSum &sum) {
    if (!outer.constants.empty()) sum.add_constant(outer.constants[row]);
    for (Index k = table.start[row]; k < table.start[row + 1]; ++k) {
      sum.add_row(inner, table.index[k], table.value[k]);
      if (!inner.constants.empty()) sum.add_constant(table.value[k] * inner.offset(table.index[k]));
    }
    return first + row;
  });
}

}  // namespace

SparseMap SparseMap::identity(Index n) {
  SparseMap map;
  map.combinations.columns = n;
  map.source.resize(n);
  std::iota(map.source.begin(), map.source.end(), 0);
  return map;
}

SparseMap SparseMap::from_rows(const SparseMatrix &rows, std::span<const double> offset) {
  SparseMap map;
  map.combinations.columns = rows.columns;
  map.source.reserve(rows.rows());
  Accumulator sum(rows.columns);
  for (Index row = 0; row < rows.rows(); ++row) {
    for (Index k = rows.start[row]; k < rows.start[row + 1]; ++k) sum.add(rows.index[k], rows.value[k]);
    map.append_row(sum.finish_sorted(0), offset.empty() ? 0 : offset[row]);
  }
  return map;
}

void set_row(SparseMap &map, Index row, std::span<const Accumulator::Sum> entries, double constant) {
  const bool single = entries.size() == 1 && constant == 0;
  map.source[row] = single ? entries[0].index : add_combination(map, entries, constant);
  if (single) scale_row(map, row, entries[0].value);
}

void SparseMap::append_row(std::span<const Accumulator::Sum> entries, double constant) {
  source.emplace_back();
  if (!weight.empty()) weight.push_back(1);
  set_row(*this, rows() - 1, entries, constant);
}

Index SparseMap::entries() const noexcept {
  if (combinations.rows() == 0) return rows();
  Index count = 0;
  for (Index row = 0; row < rows(); ++row) count += row_length(row);
  return count;
}

SparseMatrix SparseMap::expanded() const {
  SparseMatrix matrix;
  matrix.columns = columns();
  const Index count = entries();
  matrix.start.reserve(rows() + 1);
  matrix.index.reserve(count);
  matrix.value.reserve(count);
  for (Index row = 0; row < rows(); ++row) {
    for_each_entry(row, [&](Id column, double value) { matrix.push(column, value); });
    matrix.end_row();
  }
  return matrix;
}

void SparseMap::apply(std::span<const double> y, std::span<double> u, bool with_offset) const {
  Array<double> combined(combinations.rows());
  parallel_for(combinations.rows(), chunk, [&](Index begin, Index end) {
    for (Index row = begin; row < end; ++row) {
      double sum = with_offset && !constants.empty() ? constants[row] : 0;
      for (Index k = combinations.start[row]; k < combinations.start[row + 1]; ++k) {
        sum += combinations.value[k] * y[combinations.index[k]];
      }
      combined[row] = sum;
    }
  });
  parallel_for(rows(), chunk, [&](Index begin, Index end) {
    for (Index row = begin; row < end; ++row) {
      u[row] = row_weight(row) * (source[row] >= 0 ? y[source[row]] : combined[~source[row]]);
    }
  });
}

void SparseMap::apply_transpose(std::span<const double> u, std::span<double> y) const {
  Array<double> combined(combinations.rows(), 0);
  std::ranges::fill(y, 0);
  for (Index row = 0; row < rows(); ++row) {
    (source[row] >= 0 ? y[source[row]] : combined[~source[row]]) += row_weight(row) * u[row];
  }
  for (Index row = 0; row < combinations.rows(); ++row) {
    for (Index k = combinations.start[row]; k < combinations.start[row + 1]; ++k) {
      y[combinations.index[k]] += combinations.value[k] * combined[row];
    }
  }
}

SparseMap compose(SparseMap outer, SparseMap inner) {
  const Index first = inner.rows();
  append_combinations(outer, inner);
  const bool had_weights = !outer.weight.empty();
  if (!inner.weight.empty()) outer.weight.resize(outer.rows());
  parallel_for(outer.rows(), 4 * chunk, [&](Index begin, Index end) {
    Id *source = outer.source.data();
    const auto inner_row = [&](Index row) {
      return source[row] >= 0 ? Index{source[row]} : first + ~source[row];
    };
    for (Index row = begin; row < end && !inner.weight.empty(); ++row)
      outer.weight[row] = (had_weights ? outer.weight[row] : 1) * inner.weight[inner_row(row)];
    for (Index row = begin; row < end; ++row) source[row] = inner.source[inner_row(row)];
  });
  outer.combinations = std::move(inner.combinations);
  outer.constants = std::move(inner.constants);
  return outer;
}

SparseMap with_components(SparseMap scalar, int components) {
  if (components == 1) return scalar;
  if (std::max({scalar.rows(), scalar.columns(), scalar.combinations.rows()}) > max_count / components) {
    fail(ENSMAP_ERROR_LIMIT, "with ", components, " components the map has more than ", max_count, " rows.");
  }
  SparseMap map;
  map.source.reserve(scalar.rows() * components);
  for (const Id from : scalar.source) {
    for (int c = 0; c < components; ++c)
      map.source.push_back(from >= 0 ? from * components + c : ~(~from * components + c));
  }
  for (const double weight : scalar.weight) map.weight.insert(map.weight.end(), components, weight);
  for (const double constant : scalar.constants)
    map.constants.insert(map.constants.end(), components, constant);
  const SparseMatrix &table = scalar.combinations;
  map.combinations.columns = table.columns * components;
  for (Index row = 0; row < table.rows(); ++row) {
    for (int c = 0; c < components; ++c) {
      for (Index k = table.start[row]; k < table.start[row + 1]; ++k) {
        map.combinations.push(table.index[k] * components + c, table.value[k]);
      }
      map.combinations.end_row();
    }
  }
  return map;
}

void Block::extract(const SparseMap &map, Index first, Index count) {
  Index entries = 0;
  for (Index i = 0; i < count; ++i) entries += map.row_length(first + i);
  // An open-addressed table from a column to its place, at most half full.
  const std::size_t mask = std::bit_ceil(static_cast<std::size_t>(2 * entries + 1)) - 1;
  places.assign(mask + 1, no_id);
  const auto place_of = [&](Id column) -> Id & {
    std::size_t slot = (static_cast<std::size_t>(column) * 0x9E3779B97F4A7C15U >> 32) & mask;
    while (places[slot] != no_id && columns[places[slot]] != column) slot = (slot + 1) & mask;
    return places[slot];
  };
  columns.clear();
  for (Index i = 0; i < count; ++i) {
    map.for_each_entry(first + i, [&](Id column, double /*value*/) {
      if (Id &place = place_of(column); place == no_id) {
        place = static_cast<Id>(columns.size());
        columns.push_back(column);
      }
    });
  }
  matrix.assign(count * length(columns), 0);
  offset.resize(count);
  for (Index i = 0; i < count; ++i) {
    offset[i] = map.offset(first + i);
    map.for_each_entry(
        first + i, [&](Id column, double value) { matrix[i * length(columns) + place_of(column)] = value; });
  }
}

}  // namespace ensmap

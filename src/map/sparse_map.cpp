#include "map/sparse_map.hpp"

#include <bit>
#include <numeric>

#include "core/error.hpp"
#include "core/parallel.hpp"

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

/// The combinations of `outer`, over the parameters of `inner`: a map with one row for each.
SparseMap compose_combinations(const SparseMap &outer, const SparseMap &inner) {
  const SparseMatrix &table = outer.combinations;
  SparseMap result;
  result.combinations.columns = inner.columns();
  if (table.rows() == 0) return result;
  Accumulator sum(inner.columns());
  for (Index row = 0; row < table.rows(); ++row) {
    Accumulator::Sum constant{0, outer.constants.empty() ? 0 : outer.constants[row], 0};
    for (Index k = table.start[row]; k < table.start[row + 1]; ++k) {
      inner.for_each_entry(table.index[k],
                           [&](Id column, double value) { sum.add(column, table.value[k] * value); });
      const double term = table.value[k] * inner.offset(table.index[k]);
      constant.value += term;
      constant.terms += std::abs(term);
    }
    result.append_row(sum.finish_sorted(cancellation), constant.cancels(cancellation) ? 0 : constant.value);
  }
  return result;
}

/// Appends the table of `from` to that of `to`, and returns where it starts.
Id append_table(SparseMap &to, const SparseMap &from) {
  SparseMatrix &table = to.combinations;
  const Index first = table.rows();
  if (first + from.combinations.rows() > max_count) {
    fail(ENSMAP_ERROR_LIMIT, "the map has more than ", max_count, " distinct rows.");
  }
  const Index shift = table.entries();
  table.start.reserve(table.start.size() + from.combinations.rows());
  for (Index row = 1; row <= from.combinations.rows(); ++row)
    table.start.push_back(from.combinations.start[row] + shift);
  table.index.insert(table.index.end(), from.combinations.index.begin(), from.combinations.index.end());
  table.value.insert(table.value.end(), from.combinations.value.begin(), from.combinations.value.end());
  if (!to.constants.empty() || !from.constants.empty()) {
    to.constants.resize(first, 0);
    to.constants.insert(to.constants.end(), from.constants.begin(), from.constants.end());
    to.constants.resize(table.rows(), 0);
  }
  return static_cast<Id>(first);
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
  const SparseMap combined = compose_combinations(outer, inner);
  const Id shift = append_table(inner, combined);
  if (outer.weight.empty() && !(inner.weight.empty() && combined.weight.empty()))
    outer.weight.assign(outer.rows(), 1);
  parallel_for(outer.rows(), chunk, [&](Index begin, Index end) {
    for (Index row = begin; row < end; ++row) {
      const Id from = outer.source[row];
      if (!outer.weight.empty())
        outer.weight[row] *= from >= 0 ? inner.row_weight(from) : combined.row_weight(~from);
      if (from >= 0) {
        outer.source[row] = inner.source[from];
      } else {
        outer.source[row] = combined.source[~from] - (combined.source[~from] >= 0 ? 0 : shift);
      }
    }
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

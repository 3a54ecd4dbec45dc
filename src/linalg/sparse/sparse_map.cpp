#include "linalg/sparse/sparse_map.hpp"

#include <numeric>

#include "core/error.hpp"
#include "core/parallel/waves.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

constexpr Index chunk = 1 << 16;

/// Rows of a map on their way into it.
struct RowBatch {
  struct Single {
    Index row;
    Id column;
    double weight;
  };

  RowSum sum;
  std::vector<Single> singles;
  SparseMatrix combinations;
  std::vector<Index> rows;        ///< For each combination, its row in the map.
  std::vector<double> constants;  ///< Likewise.
  bool has_weights = false;
  bool has_constants = false;
  Index first = 0;  ///< Where the combinations go in the map's table.

  void clear() {
    singles.clear();
    combinations.truncate(0);
    rows.clear();
    constants.clear();
    has_weights = has_constants = false;
  }

  void end_row(Index row, double drop) {
    const Index k = combinations.rows();
    const double constant = sum.take_constant().value;
    sum.end_row(combinations, drop);
    if (constant == 0 && combinations.row_length(k) == 1) {
      singles.push_back({row, combinations.index.back(), combinations.value.back()});
      has_weights = has_weights || singles.back().weight != 1;
      return combinations.truncate(k);
    }
    rows.push_back(row);
    constants.push_back(constant);
    has_constants = has_constants || constant != 0;
  }

  void make_room_in(SparseMap &map) {
    SparseMatrix &all = map.combinations;
    first = all.rows();
    if (first + length(rows) > max_count)
      fail(ENSMAP_ERROR_LIMIT, "the map has more than ", max_count, " distinct rows.");
    all.start.resize(all.start.size() + rows.size());
    all.index.resize(all.index.size() + combinations.entries());
    all.value.resize(all.index.size());
    all.start.back() = all.entries();
    if (has_weights && map.weight.empty()) map.weight.assign(map.rows(), 1);
    if (has_constants || !map.constants.empty()) map.constants.resize(all.rows(), 0);
  }

  void copy_to(SparseMap &map) const noexcept {
    SparseMatrix &all = map.combinations;
    const Index shift = all.start[first];
    for (Index k = 1; k < length(rows); ++k) all.start[first + k] = shift + combinations.start[k];
    for (Index k = 0; k < length(rows); ++k) map.source[rows[k]] = ~static_cast<Id>(first + k);
    std::copy(combinations.index.begin(), combinations.index.end(), all.index.begin() + shift);
    std::copy(combinations.value.begin(), combinations.value.end(), all.value.begin() + shift);
    if (has_constants) std::copy(constants.begin(), constants.end(), map.constants.begin() + first);
    for (const Single &single : singles) {
      map.source[single.row] = single.column;
      if (has_weights) map.weight[single.row] = single.weight;
    }
  }
};

/// Appends to `inner` a row for each combination of `outer`, whose parameters are the rows that it has now.
void append_combinations(const SparseMap &outer, SparseMap &inner) {
  const SparseMatrix &table = outer.combinations;
  const Index first = inner.rows();
  if (table.rows() == 0) return;
  inner.source.resize(first + table.rows());
  if (!inner.weight.empty()) inner.weight.resize(inner.rows(), 1);
  Index entries = inner.combinations.entries();  // Room that is never used costs only address space.
  for (Index k = 0; k < table.entries(); k += sample_step)
    entries += sample_step * std::min<Index>(inner.row_length(table.index[k]), 16);
  inner.combinations.index.reserve(entries);
  inner.combinations.value.reserve(entries);
  set_rows(inner, table.rows(), cancellation, [&](Index row, RowSum &sum) {
    if (!outer.constants.empty()) sum.constant = Constant(outer.constants[row]);
    add_product(table, row, inner, sum);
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
  map.source.resize(rows.rows());
  set_rows(map, rows.rows(), 0, [&](Index row, RowSum &sum) {
    add_row(rows, row, 1, sum);
    if (!offset.empty()) sum.constant = Constant(offset[row]);
    return row;
  });
  return map;
}

void set_rows(SparseMap &map, Index count, double drop, RowMaker make, const void *data) {
  Waves<RowBatch>(Chunks(count, 2048))
      .run(
          "writing the map",
          [&](RowBatch &batch, Index begin, Index end) {
            batch.clear();
            for (Index k = begin; k < end; ++k) batch.end_row(make(data, k, batch.sum), drop);
          },
          [&](RowBatch &batch) { batch.make_room_in(map); },
          [&](const RowBatch &batch) { batch.copy_to(map); });
}

Array<double> offset_of(const SparseMap &z) {
  Array<double> offset(z.rows());
  for (Index row = 0; row < z.rows(); ++row) offset[row] = z.offset(row);
  return offset;
}

void set_offset(SparseMap &z, std::span<const double> offset) {
  z.constants.assign(z.combinations.rows(), 0);
  // Rows that were equal and get the same constant go on sharing one combination.
  struct Copy {
    Id source = 0;
    double constant = 0;
  };
  Array<Copy> copies(z.columns() + z.combinations.rows());
  for (Index row = 0; row < z.rows(); ++row) {
    if (offset[row] == 0) continue;
    const Id from = z.source[row];
    const double constant = offset[row] / z.row_weight(row);
    Copy &copy = copies[from >= 0 ? from : z.columns() + ~from];
    if (copy.constant != constant) {
      if (from >= 0) {
        z.combinations.push(from, 1);
      } else {
        push_row(z.combinations, z.combinations, ~from);
      }
      copy = {~static_cast<Id>(z.combinations.rows()), constant};
      z.combinations.end_row();
      z.constants.push_back(constant);
    }
    z.source[row] = copy.source;
  }
  if (largest(z.constants) == 0) z.constants = {};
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

SparseMap in_other_bases(const SparseMap &z, std::span<const Index> from, std::span<const Index> to,
                         int components, std::span<const Id> block_of,
                         std::span<const SparseMatrix *const> blocks, double drop) {
  SparseMap result;
  result.combinations.columns = z.columns();
  result.source.resize(to.back() * components);
  set_rows(result, result.rows(), drop, [&](Index row, RowSum &sum) {
    const Index function = row / components;
    Index run = function * length(block_of) / to.back();  // Right at once if the runs are equal.
    if (function < to[run] || function >= to[run + 1])
      run = std::upper_bound(to.begin(), to.end(), function) - to.begin() - 1;
    const RowRun old{from[run] * components + row % components, components};
    if (const SparseMatrix *block = blocks[block_of[run]]) {
      add_product(*block, function - to[run], z, sum, old);
    } else {
      add_row(z, old.first + (function - to[run]) * components, 1, sum);
    }
    return row;
  });
  return result;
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

void MapBlock::extract(const SparseMap &map, Index first, Index count) {
  Index entries = 0;
  for (Index i = 0; i < count; ++i) entries += map.row_length(first + i);
  places.reset(entries);
  const auto place_of = [&](Id column) -> Id & {
    return places.slot(hash_in(0, column), [&](Id place) { return columns[place] == column; });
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

#include <ensmap/assembly.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "solve/assembly/condense.hpp"

using namespace ensmap;
using namespace ensmap::solver;

SystemView ensmap::system_argument(const Assembler &assembler, Index n_entries, double *values,
                                   Index n_ensemble, double *load) {
  SystemView system;
  if (n_entries != 0)
    system.values = array_argument(n_entries, values, "values", assembler.pattern().entries());
  system.load = optional_array(n_ensemble, load, "load", assembler.map()->columns());
  return system;
}

namespace {

ensmap_assembler *new_assembler(const ensmap_map &map, ensmap_packing packing, ensmap_layout layout,
                                Partition partition) {
  option_argument(packing, ENSMAP_PACKING_COLUMNS, "the packing", "ENSMAP_PACKING");
  if (layout < ENSMAP_LAYOUT_CSR || layout > ENSMAP_LAYOUT_CSR_LOWER || layout == ENSMAP_LAYOUT_TRIPLETS)
    fail(ENSMAP_ERROR_VALUE, "the layout is ", layout,
         ", but must be ENSMAP_LAYOUT_CSR, _CSC, _CSR_UPPER or _CSR_LOWER.");
  return new ensmap_assembler{
      map.context, packing == ENSMAP_PACKING_COLUMNS, {map.map, std::move(partition), layout}};
}

std::vector<Index> widened(std::span<const Id> indices) { return {indices.begin(), indices.end()}; }
std::span<const Index> widened(std::span<const Index> indices) { return indices; }

template <class Integer>
void require_room_for(Index entries) {
  if (entries >= std::numeric_limits<Integer>::max())
    fail(ENSMAP_ERROR_LIMIT, "the matrix has ", entries,
         " entries, too many for 32-bit offsets. Use the 64-bit call.");
}

template <class From, class Integer>
void write_indices(const From &from, Integer *to) {
  const Index base = settings().index_base;
  std::ranges::transform(from, to, [&](Index index) { return static_cast<Integer>(index + base); });
}

template <class Integer>
void write_pattern(const Assembler &assembler, Index n_starts, Integer *starts, Index n_entries,
                   Integer *indices) {
  array_argument(n_starts, starts, "starts", assembler.map()->columns() + 1);
  const Pattern &pattern = assembler.pattern();
  require_room_for<Integer>(pattern.entries());
  array_argument(n_entries, indices, "indices", pattern.entries());
  write_indices(pattern.start(), starts);
  pattern.write_columns(indices, static_cast<Integer>(settings().index_base));
}

template <class Integer>
void condense_assembled(const Map &map, Index n_element, const Integer *element_starts,
                        Index n_element_entries, const Integer *element_columns, const double *element_values,
                        const double *element_load, Index n_ensemble, Integer *starts, Index capacity,
                        Integer *columns, double *values, double *load, Index *n_entries) {
  if (n_element != map.rows() || n_ensemble != map.columns()) {
    fail(ENSMAP_ERROR_SIZE, "n_element and n_ensemble are ", n_element, " and ", n_ensemble,
         ", but the map has ", map.rows(), " rows and ", map.columns(), " columns.");
  }
  array_argument(capacity, columns, "columns");
  array_argument(capacity, values, "values");
  const SparseMatrix k = sparse_argument(
      n_element, n_element, widened(array_argument(n_element + 1, element_starts, "element_starts")).data(),
      n_element_entries,
      widened(array_argument(n_element_entries, element_columns, "element_columns")).data(), element_values,
      "column");
  const auto f = finite_array(element_load == nullptr ? 0 : n_element, element_load, "element_load");

  const SparseMatrix a = condensed(map.sparse(), k);
  require_room_for<Integer>(a.entries());
  if (capacity != 0 && capacity < a.entries())
    fail(ENSMAP_ERROR_SIZE, "the capacity is ", capacity, ", but the condensed matrix has ", a.entries(),
         " entries.");
  if (load != nullptr) std::ranges::copy(condensed_load(map.sparse(), k, f), load);
  if (starts != nullptr) write_indices(a.start, starts);
  optional_output(n_entries, a.entries());
  if (capacity == 0) return;
  write_indices(a.index, columns);
  std::ranges::copy(a.value, values);
}

/// The rows, and the entries of the matrices, of a run of blocks.
std::pair<Index, Index> packed_sizes(const Partition &partition, Index begin, Index end) {
  std::pair<Index, Index> sizes;
  for (Index block = begin; block < end; ++block) {
    const Index order = partition[block].count;
    sizes.first += order;
    sizes.second += order * order;
  }
  return sizes;
}

/// Walks through the caller's packed matrices and loads.
struct PackedSource {
  const ensmap_assembler *handle;
  Index at;
  const double *matrix;
  const double *load;

  LocalSystem operator()(Index block) {
    const Partition &partition = handle->assembler.partition();
    const auto [rows, entries] = packed_sizes(partition, std::exchange(at, block), block);
    if (matrix != nullptr) matrix += entries;
    if (load != nullptr) load += rows;
    const Strided by_rows{matrix, partition[block].count, 1};
    return {handle->by_columns ? by_rows.transposed() : by_rows, load};
  }
};

}  // namespace

ensmap_status ensmap_assembler_create(const ensmap_map *map, ensmap_packing packing, ensmap_layout layout,
                                      ensmap_assembler **assembler) {
  return create(__func__, map, assembler, "assembler", [&] {
    if (!map->map->space) {
      fail(ENSMAP_ERROR_STATE,
           "the map has no mesh. List its elements with ensmap_assembler_create_from_unknowns().");
    }
    return new_assembler(*map, packing, layout, Partition(map->map->space, false));
  });
}

ensmap_status ensmap_assembler_create_from_unknowns(const ensmap_map *map, ensmap_packing packing,
                                                    ensmap_layout layout, int64_t n_starts,
                                                    const int64_t *starts, int64_t n_unknowns,
                                                    const int64_t *unknowns, ensmap_assembler **assembler) {
  return create(__func__, map, assembler, "assembler", [&] {
    if (count_argument(n_starts, "n_starts") == 0)
      fail(ENSMAP_ERROR_SIZE, "n_starts is 0, but must be the number of elements plus 1.");
    const std::vector<double> ones(array_argument(n_unknowns, unknowns, "unknowns").size(), 1);
    SparseMatrix rows =
        sparse_argument(n_starts - 1, map->map->rows(), starts, n_unknowns, unknowns, ones.data(), "unknown");
    rows.start.resize(n_starts, 0);
    return new_assembler(*map, packing, layout, Partition(std::move(rows.start), std::move(rows.index)));
  });
}

ensmap_status ensmap_assembler_destroy(ensmap_assembler *assembler) { return destroy(assembler); }

ensmap_status ensmap_assembler_get_sizes(const ensmap_assembler *assembler, int64_t *n_ensemble,
                                         int64_t *n_entries, int64_t *bandwidth, int64_t *max_rows) {
  return guarded(__func__, assembler, [&] {
    const Assembler &inner = assembler->assembler;
    const Index entries = n_entries != nullptr ? inner.pattern().entries() : 0;
    const Index order = max_rows != nullptr ? inner.max_order() : 0;
    if (bandwidth != nullptr) {
      const std::vector<Id> first = inner.skyline();
      *bandwidth = 0;
      for (Index row = 0; row < length(first); ++row) *bandwidth = std::max(*bandwidth, row - first[row]);
    }
    optional_output(n_ensemble, inner.map()->columns());
    optional_output(n_entries, entries);
    optional_output(max_rows, order);
  });
}

ensmap_status ensmap_assembler_get_skyline(const ensmap_assembler *assembler, int64_t n_ensemble,
                                           int64_t *first) {
  return guarded(__func__, assembler, [&] {
    array_argument(n_ensemble, first, "first", assembler->assembler.map()->columns());
    write_indices(assembler->assembler.skyline(), first);
  });
}

ensmap_status ensmap_assembler_condense(const ensmap_assembler *assembler, int64_t element, int64_t n_matrix,
                                        double *matrix, int64_t capacity, double *load, int64_t *indices,
                                        int64_t *n_rows) {
  return guarded(__func__, assembler, [&] {
    const Blocks &blocks = assembler->assembler.blocks();
    const Id block = index_argument(element, blocks.count(), "element");
    const Index before = assembler->assembler.partition()[block].count;
    const Index after = length(blocks.columns(block));
    if (count_argument(capacity, "capacity") < std::max(before, after)) {
      fail(ENSMAP_ERROR_SIZE, "element ", element, " has ", before, " element parameters and depends on ",
           after, " ensemble parameters, but the capacity is ", capacity, ". Declare the arrays with order ",
           assembler->assembler.max_order(), " or more.");
    }
    array_argument(n_matrix, matrix, "matrix", capacity * capacity);
    array_argument(capacity, indices, "indices");
    required(n_rows, "n_rows");
    const auto line = static_cast<std::size_t>(before);
    for (Index i = 0; i < before; ++i)
      require_finite({matrix + i * capacity, line}, "a row or column of the matrix");
    if (load != nullptr) require_finite({load, line}, "load");

    const auto oriented = [&](Strided stored) {
      return assembler->by_columns ? stored.transposed() : stored;
    };
    CondenseBuffers work;
    const LocalSystem result = blocks.condense(block, {oriented({matrix, capacity, 1}), load}, true, work);
    const Strided stored = oriented(result.matrix);
    for (Index i = 0; i < after; ++i) {
      for (Index j = 0; j < after; ++j) matrix[i * capacity + j] = stored(i, j);
      if (load != nullptr) load[i] = result.load[i];
    }
    write_indices(blocks.columns(block), indices);
    *n_rows = after;
  });
}

ensmap_status ensmap_assembler_get_pattern(const ensmap_assembler *assembler, int64_t n_starts,
                                           int64_t *starts, int64_t n_entries, int64_t *indices) {
  return guarded(__func__, assembler,
                 [&] { write_pattern(assembler->assembler, n_starts, starts, n_entries, indices); });
}

ensmap_status ensmap_assembler_get_pattern32(const ensmap_assembler *assembler, int64_t n_starts,
                                             int32_t *starts, int64_t n_entries, int32_t *indices) {
  return guarded(__func__, assembler,
                 [&] { write_pattern(assembler->assembler, n_starts, starts, n_entries, indices); });
}

ensmap_status ensmap_assembler_add_elements(const ensmap_assembler *assembler, int64_t first,
                                            int64_t n_elements, int64_t n_matrices, const double *matrices,
                                            int64_t n_loads, const double *loads, int64_t n_entries,
                                            double *values, int64_t n_ensemble, double *load) {
  return guarded(__func__, assembler, [&] {
    const Assembler &inner = assembler->assembler;
    const Index begin = run_argument(first, n_elements, inner.partition().count());
    const auto [rows, entries] = packed_sizes(inner.partition(), begin, begin + n_elements);
    if (n_matrices != 0) finite_array(n_matrices, matrices, "matrices", entries);
    if (n_loads != 0) finite_array(n_loads, loads, "loads", rows);
    const SystemView system = system_argument(inner, n_entries, values, n_ensemble, load);
    if (n_elements == inner.partition().count()) ready_for_adding(system.values);
    const PackedSource source{assembler, begin, n_matrices != 0 ? matrices : nullptr,
                              n_loads != 0 ? loads : nullptr};
    inner.add(
        begin, begin + n_elements, [&] { return source; }, system);
  });
}

ensmap_status ensmap_assembler_multiply(const ensmap_assembler *assembler, int64_t n_matrices,
                                        const double *matrices, int64_t n_ensemble, const double *x,
                                        double *product) {
  return guarded(__func__, assembler, [&] {
    const Assembler &inner = assembler->assembler;
    const Index entries = packed_sizes(inner.partition(), 0, inner.partition().count()).second;
    const auto all = finite_array(n_matrices, matrices, "matrices", entries);
    const auto vector = finite_array(n_ensemble, x, "x", inner.map()->columns());
    inner.multiply(all, assembler->by_columns, vector, array_argument(n_ensemble, product, "product"));
  });
}

ensmap_status ensmap_map_condense(const ensmap_map *map, int64_t n_element, const int64_t *element_starts,
                                  int64_t n_element_entries, const int64_t *element_columns,
                                  const double *element_values, const double *element_load,
                                  int64_t n_ensemble, int64_t *starts, int64_t capacity, int64_t *columns,
                                  double *values, double *load, int64_t *n_entries) {
  return guarded(__func__, map, [&] {
    condense_assembled(*map->map, n_element, element_starts, n_element_entries, element_columns,
                       element_values, element_load, n_ensemble, starts, capacity, columns, values, load,
                       n_entries);
  });
}

ensmap_status ensmap_map_condense32(const ensmap_map *map, int64_t n_element, const int32_t *element_starts,
                                    int64_t n_element_entries, const int32_t *element_columns,
                                    const double *element_values, const double *element_load,
                                    int64_t n_ensemble, int32_t *starts, int64_t capacity, int32_t *columns,
                                    double *values, double *load, int64_t *n_entries) {
  return guarded(__func__, map, [&] {
    condense_assembled(*map->map, n_element, element_starts, n_element_entries, element_columns,
                       element_values, element_load, n_ensemble, starts, capacity, columns, values, load,
                       n_entries);
  });
}

ensmap_status ensmap_map_create_banded(const ensmap_map *map, ensmap_map **banded) {
  return create(__func__, map, banded, "banded", [&] {
    return new ensmap_map{map->context, solver::banded(map->map)};
  });
}

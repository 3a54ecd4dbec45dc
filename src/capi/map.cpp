#include <ensmap/map.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "map/generate.hpp"

using namespace ensmap;

namespace {

void apply(const Map &map, Index n_ensemble, const double *ensemble, Index n_element, double *element,
           bool with_offset) {
  const std::span in = finite_array(n_ensemble, ensemble, "ensemble", map.columns());
  map.apply(in, array_argument(n_element, element, "element", map.rows()), with_offset);
}

template <class Integer>
void export_map(const SparseMap &nu, ensmap_layout layout, Index n_rows, Integer *rows, Index n_columns,
                Integer *columns, Index n_values, double *values) {
  if (layout < ENSMAP_LAYOUT_CSR || layout > ENSMAP_LAYOUT_TRIPLETS) {
    fail(ENSMAP_ERROR_VALUE, "the layout is ", layout, ", but must be ENSMAP_LAYOUT_CSR, _CSC or _TRIPLETS.");
  }
  const Index entries = nu.entries();
  if (layout != ENSMAP_LAYOUT_TRIPLETS && entries >= std::numeric_limits<Integer>::max()) {
    fail(ENSMAP_ERROR_LIMIT, "the map has ", entries,
         " entries, too many for 32-bit offsets. Use ensmap_map_export.");
  }
  array_argument(n_rows, rows, "rows", layout == ENSMAP_LAYOUT_CSR ? nu.rows() + 1 : entries);
  array_argument(n_columns, columns, "columns", layout == ENSMAP_LAYOUT_CSC ? nu.columns() + 1 : entries);
  array_argument(n_values, values, "values", entries);
  const auto numbered = [base = settings().index_base](Index index) {
    return static_cast<Integer>(index + base);
  };
  if (layout == ENSMAP_LAYOUT_CSC) {
    const SparseMatrix by_columns = transposed(nu.expanded());
    std::ranges::transform(by_columns.start, columns, numbered);
    std::ranges::transform(by_columns.index, rows, numbered);
    std::ranges::copy(by_columns.value, values);
    return;
  }
  Index k = 0;
  for (Index row = 0; row < nu.rows(); ++row) {
    if (layout == ENSMAP_LAYOUT_CSR) rows[row] = numbered(k);
    nu.for_each_entry(row, [&](Id column, double value) {
      if (layout == ENSMAP_LAYOUT_TRIPLETS) rows[k] = numbered(row);
      columns[k] = numbered(column);
      values[k++] = value;
    });
  }
  if (layout == ENSMAP_LAYOUT_CSR) rows[nu.rows()] = numbered(k);
}

/// Whether the caller wants an output, for which there must then be room.
bool wanted(Index capacity, const void *pointer, Index needed, const char *name) {
  if (capacity == 0) return false;
  if (capacity < needed) {
    fail(ENSMAP_ERROR_SIZE, name, " has room for ", capacity, " numbers, but this element needs ", needed,
         ". ensmap_map_get_max_block gives sizes that do for every element.");
  }
  if (pointer == nullptr) fail(ENSMAP_ERROR_NULL, name, " is NULL.");
  return true;
}

Warnings all_warnings(const Map &map) {
  Warnings warnings = map.space ? map.space->mesh().warnings() : Warnings{};
  warnings.insert(warnings.end(), map.report.warnings.begin(), map.report.warnings.end());
  return warnings;
}

double figure(const Map &map, std::string_view name) {
  const auto real = [](Index count) { return static_cast<double>(count); };
  std::vector<std::string> known;
  const auto is = [&](const char *candidate) { return known.emplace_back(candidate) == name; };
  if (is("elements")) return real(map.space ? map.space->mesh().element_count() : 0);
  if (is("element_parameters")) return real(map.rows());
  if (is("ensemble_parameters")) return real(map.columns());
  if (is("entries")) return real(map.sparse().entries());
  if (is("max_support")) return real(max_support(map));
  if (is("redundant_equations")) return real(map.report.redundant_equations);
  if (is("residual")) return map.report.residual;
  if (is("rank_margin")) return map.report.margin.ratio();
  if (is("reproduction_error")) return map.report.reproduction_error;
  if (is("condition")) return map.report.condition;
  if (is("factored")) return map.factor ? 1 : 0;
  if (is("warnings")) return real(length(all_warnings(map)));
  if (is("topology_seconds")) return map.space ? map.space->mesh().seconds() : 0;
  if (is("map_seconds")) return map.report.seconds;
  fail(ENSMAP_ERROR_NAME, "the report has no figure \"", name, "\". Did you mean \"",
       nearest_word(name, known), "\"?");
}

}  // namespace

ensmap_status ensmap_map_create(const ensmap_space *space, const ensmap_constraints *constraints,
                                ensmap_map **map) {
  return create(__func__, space, map, "map", [&] {
    note_use(constraints);
    const SpacePointer &finished = space->space.finished();
    if (constraints != nullptr && constraints->space != finished) {
      fail(ENSMAP_ERROR_VALUE, "the constraints were made for another space.");
    }
    MapPointer made =
        constraints == nullptr ? generate_map(finished) : generate_map(finished, constraints->constraints);
    return new ensmap_map{space->context, std::move(made)};
  });
}

ensmap_status ensmap_map_create_from_rows(const ensmap_context *context, int64_t n_unknowns,
                                          int64_t n_constraints, const int64_t *starts, int64_t n_entries,
                                          const int64_t *unknowns, const double *coefficients,
                                          const double *constants, ensmap_map **map) {
  return create(__func__, context, map, "map", [&] {
    Equations equations;
    equations.matrix = sparse_argument(count_argument(n_constraints, "n_constraints"),
                                       count_argument(n_unknowns, "n_unknowns"), starts, n_entries, unknowns,
                                       coefficients, "unknown");
    if (constants != nullptr) equations.constants.assign(constants, constants + n_constraints);
    require_finite(equations.constants, "constants");
    return new ensmap_map{context->context, map_from_rows(std::move(equations))};
  });
}

ensmap_status ensmap_map_create_from_matrix(const ensmap_space *space, int64_t n_ensemble, int64_t n_element,
                                            const int64_t *starts, int64_t n_entries, const int64_t *columns,
                                            const double *values, const double *offset, ensmap_map **map) {
  return create(__func__, space, map, "map", [&] {
    auto made = std::make_shared<Map>();
    made->space = space->space.finished();
    if (n_element != made->space->rows()) {
      fail(ENSMAP_ERROR_SIZE, "the matrix has ", n_element, " rows, but the space has ", made->space->rows(),
           " element parameters.");
    }
    const std::span constants = finite_array(offset == nullptr ? 0 : n_element, offset, "offset");
    made->z = SparseMap::from_rows(sparse_argument(n_element, count_argument(n_ensemble, "n_ensemble"),
                                                   starts, n_entries, columns, values, "column"),
                                   constants);
    return new ensmap_map{space->context, std::move(made)};
  });
}

ensmap_status ensmap_map_destroy(ensmap_map *map) { return destroy(map); }

ensmap_status ensmap_map_get_sizes(const ensmap_map *map, int64_t *n_element, int64_t *n_ensemble,
                                   int64_t *n_entries) {
  return guarded(__func__, map, [&] {
    if (n_entries != nullptr) *n_entries = map->map->sparse().entries();
    optional_output(n_element, map->map->rows());
    optional_output(n_ensemble, map->map->columns());
  });
}

ensmap_status ensmap_map_apply(const ensmap_map *map, int64_t n_ensemble, const double *ensemble,
                               int64_t n_element, double *element) {
  return guarded(__func__, map, [&] { apply(*map->map, n_ensemble, ensemble, n_element, element, true); });
}

ensmap_status ensmap_map_apply_linear(const ensmap_map *map, int64_t n_ensemble, const double *ensemble,
                                      int64_t n_element, double *element) {
  return guarded(__func__, map, [&] { apply(*map->map, n_ensemble, ensemble, n_element, element, false); });
}

ensmap_status ensmap_map_apply_transpose(const ensmap_map *map, int64_t n_element, const double *element,
                                         int64_t n_ensemble, double *ensemble) {
  return guarded(__func__, map, [&] {
    const std::span in = finite_array(n_element, element, "element", map->map->rows());
    map->map->apply_transpose(in, array_argument(n_ensemble, ensemble, "ensemble", map->map->columns()));
  });
}

ensmap_status ensmap_map_get_offset(const ensmap_map *map, int64_t n_element, double *offset) {
  return guarded(__func__, map, [&] {
    const std::span out = array_argument(n_element, offset, "offset", map->map->rows());
    for (Index row = 0; row < n_element; ++row) out[row] = map->map->z.offset(row);
  });
}

ensmap_status ensmap_map_export(const ensmap_map *map, ensmap_layout layout, int64_t n_rows, int64_t *rows,
                                int64_t n_columns, int64_t *columns, int64_t n_values, double *values) {
  return guarded(__func__, map, [&] {
    export_map(map->map->sparse(), layout, n_rows, rows, n_columns, columns, n_values, values);
  });
}

ensmap_status ensmap_map_export32(const ensmap_map *map, ensmap_layout layout, int64_t n_rows, int32_t *rows,
                                  int64_t n_columns, int32_t *columns, int64_t n_values, double *values) {
  return guarded(__func__, map, [&] {
    export_map(map->map->sparse(), layout, n_rows, rows, n_columns, columns, n_values, values);
  });
}

ensmap_status ensmap_map_get_max_block(const ensmap_map *map, int64_t *n_rows, int64_t *n_columns) {
  return guarded(__func__, map, [&] {
    const auto [rows, columns] = max_block(*solver::space_of(*map->map, "a block"), map->map->sparse());
    optional_output(n_rows, rows);
    optional_output(n_columns, columns);
  });
}

ensmap_status ensmap_map_get_block(const ensmap_map *map, int64_t element, int64_t columns_capacity,
                                   int64_t *columns, int64_t matrix_capacity, double *matrix,
                                   int64_t offset_capacity, double *offset, int64_t *n_rows,
                                   int64_t *n_columns) {
  return guarded(__func__, map, [&] {
    const Space &space = *solver::space_of(*map->map, "a block");
    const Id id = index_argument(element, space.mesh().element_count(), "element");
    MapBlock block;
    block.extract(map->map->sparse(), space.row(id), space.row(id + 1) - space.row(id));
    const bool with_columns = wanted(columns_capacity, columns, length(block.columns), "columns");
    const bool with_matrix = wanted(matrix_capacity, matrix, length(block.matrix), "matrix");
    if (wanted(offset_capacity, offset, length(block.offset), "offset"))
      std::ranges::copy(block.offset, offset);
    if (with_matrix) std::ranges::copy(block.matrix, matrix);
    if (with_columns) std::ranges::transform(block.columns, columns, label);
    optional_output(n_rows, block.offset.size());
    optional_output(n_columns, block.columns.size());
  });
}

ensmap_status ensmap_map_get_free_unknowns(const ensmap_map *map, int64_t n_ensemble, int64_t *unknowns) {
  return guarded(__func__, map, [&] {
    if (map->map->space)
      fail(ENSMAP_ERROR_STATE, "this map was made on a mesh, not from rows, so it has no free unknowns.");
    array_argument(n_ensemble, unknowns, "unknowns", length(map->map->free_unknowns));
    std::ranges::transform(map->map->free_unknowns, unknowns, label);
  });
}

ensmap_status ensmap_map_get_parameter_name(const ensmap_map *map, int64_t parameter, int64_t capacity,
                                            char *text, int64_t *length) {
  return guarded(__func__, map, [&] {
    const std::size_t id = index_argument(parameter, map->map->columns(), "ensemble parameter");
    const std::vector<std::string> &names = map->map->parameter_names;
    text_output(id < names.size() ? names[id] : "", capacity, text, length);
  });
}

ensmap_status ensmap_map_get_space(const ensmap_map *map, ensmap_space **space) {
  return create(__func__, map, space, "space", [&] {
    return new ensmap_space{map->context, ensmap_space::Stages(solver::space_of(*map->map, "a space"))};
  });
}

ensmap_status ensmap_map_get_figure(const ensmap_map *map, const char *name, double *value) {
  return guarded(__func__, map,
                 [&] { required(value, "value") = figure(*map->map, text_argument(name, "name")); });
}

ensmap_status ensmap_map_get_warnings(const ensmap_map *map, int64_t capacity, char *text, int64_t *length) {
  return guarded(__func__, map, [&] {
    std::string lines;
    for (const std::string &warning : all_warnings(*map->map)) lines += warning + '\n';
    text_output(lines, capacity, text, length);
  });
}

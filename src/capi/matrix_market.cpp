#include <ensmap/matrix_market.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "io/matrix_market/matrix_market.hpp"
#include "io/text/messages.hpp"
#include "map/generate.hpp"

using namespace ensmap;

ensmap_status ensmap_map_read_rows(const ensmap_context *context, const char *matrix_path,
                                   const char *constants_path, ensmap_map **map) {
  return create(__func__, context, map, "map", [&] {
    const CountFromOne numbering;
    Equations equations = {read_matrix_market(text_argument(matrix_path, "matrix_path")), {}};
    if (constants_path != nullptr && *constants_path != '\0') {
      equations.constants = read_matrix_market_vector(constants_path, equations.size(), "constraints");
    }
    return new ensmap_map{context->context, map_from_rows(std::move(equations))};
  });
}

ensmap_status ensmap_map_read_matrix(const ensmap_space *space, const char *matrix_path,
                                     const char *offset_path, ensmap_map **map) {
  return create(__func__, space, map, "map", [&] {
    const auto made = std::make_shared<Map>();
    const SparseMatrix matrix = read_matrix_market(text_argument(matrix_path, "matrix_path"));
    made->space = space->space.finished();
    if (matrix.rows() != made->space->rows()) {
      fail(ENSMAP_ERROR_SIZE, matrix_path, " has ", matrix.rows(), " rows, but the space has ",
           made->space->rows(), " element parameters.");
    }
    Array<double> offset;
    if (offset_path != nullptr && *offset_path != '\0') {
      offset = read_matrix_market_vector(offset_path, matrix.rows(), "element parameters");
    }
    made->z = SparseMap::from_rows(matrix, offset);
    return new ensmap_map{space->context, made};
  });
}

ensmap_status ensmap_map_write_matrix(const ensmap_map *map, const char *matrix_path,
                                      const char *offset_path) {
  return guarded(__func__, map, [&] {
    std::optional<OutputFile> matrix;
    std::optional<OutputFile> offset;
    if (matrix_path != nullptr && *matrix_path != '\0') {
      write_matrix_market(matrix.emplace(matrix_path), map->map->sparse());
      matrix->close();
    }
    if (offset_path != nullptr && *offset_path != '\0') {
      write_matrix_market_offset(offset.emplace(offset_path), map->map->z);
    }
    if (matrix && offset) return matrix->commit_with(*offset);
    if (matrix) matrix->commit();
    if (offset) offset->commit();
  });
}

ensmap_status ensmap_array_write(const ensmap_context *context, const char *path, int64_t n_columns,
                                 int64_t n_values, const double *values) {
  return guarded(__func__, context, [&] {
    const std::span numbers = array_argument(n_values, values, "values");
    if (n_columns < 1 || n_values % n_columns != 0) {
      fail(ENSMAP_ERROR_SIZE, n_values, " values do not make whole rows of ", n_columns, " columns.");
    }
    require_finite(numbers, "values");
    OutputFile file(text_argument(path, "path"));
    write_matrix_market(file, numbers, n_columns);
    file.commit();
  });
}

/** @file
 *  @brief The ensemble to element parameter map, u = ν U + u_c: making one and using it.
 *
 *  The rows of ν are the element parameters: element by element, function by function, component fastest.
 *  Its columns are the ensemble parameters. A map never changes, so many threads may use one at once.
 *
 *  Where the caller's own parameters would make ν dense, it is kept as a sparse basis and a factorisation.
 *  Applying it stays cheap; asking for its entries expands it, once, and can fail with
 *  ::ENSMAP_ERROR_LIMIT. */
#ifndef ENSMAP_MAP_H
#define ENSMAP_MAP_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief How a sparse matrix is laid out: one of ::ensmap_layout_code. */
typedef int32_t ensmap_layout;

/** @brief The values of ::ensmap_layout. */
enum ensmap_layout_code {
  ENSMAP_LAYOUT_CSR = 0,       /**< Compressed rows: where each row starts, and each entry's column. */
  ENSMAP_LAYOUT_CSC = 1,       /**< Compressed columns: where each column starts, and each entry's row. */
  ENSMAP_LAYOUT_TRIPLETS = 2,  /**< Each entry's row and column. */
  ENSMAP_LAYOUT_CSR_UPPER = 3, /**< CSR of the diagonal and above; if symmetric, also the lower CSC. */
  ENSMAP_LAYOUT_CSR_LOWER = 4  /**< CSR of the diagonal and below; if symmetric, also the upper CSC. */
};

/** @brief Generates the map of a space, and finishes that space.
 *  @param[in]  space       The space.
 *  @param[in]  constraints The caller's constraints and parameters on that space. With NULL there are none,
 *                          and the library chooses the parameters.
 *  @param[out] map         The new map; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK                    Done. Look at its warnings.
 *  @retval ENSMAP_ERROR_UNDERDETERMINED The parameters leave freedoms undetermined.
 *  @retval ENSMAP_ERROR_INCONSISTENT    The equations conflict.
 *  @retval ENSMAP_ERROR_METHOD          The chosen method cannot solve the system.
 *  @retval ENSMAP_ERROR_GEOMETRY        A global derivative is needed in a flat element. */
ENSMAP_API ensmap_status ensmap_map_create(const ensmap_space *space, const ensmap_constraints *constraints,
                                           ensmap_map **map);

/** @brief Generates a map without a mesh, from sparse constraint rows A u = c on the caller's own unknowns.
 *  The rows may repeat, form chains and cycles, have any scale and come in any order. Each ensemble parameter
 *  is one of the unknowns; ensmap_map_get_free_unknowns() says which.
 *  @param[in]  context       The context.
 *  @param[in]  n_unknowns    The length of u.
 *  @param[in]  n_constraints The number of rows.
 *  @param[in]  starts        Where each row starts, then where the last ends: @p n_constraints + 1 offsets.
 *  @param[in]  n_entries     Length of @p unknowns and @p coefficients.
 *  @param[in]  unknowns      The unknown of each entry. Repeats within a row are summed.
 *  @param[in]  coefficients  The coefficient of each entry.
 *  @param[in]  constants     c, one for each row; NULL when all are 0.
 *  @param[out] map           The new map; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK                 Done.
 *  @retval ENSMAP_ERROR_INCONSISTENT The rows conflict; the message names a smallest set that does. */
ENSMAP_API ensmap_status ensmap_map_create_from_rows(const ensmap_context *context, int64_t n_unknowns,
                                                     int64_t n_constraints, const int64_t *starts,
                                                     int64_t n_entries, const int64_t *unknowns,
                                                     const double *coefficients, const double *constants,
                                                     ensmap_map **map);

/** @brief Takes a map that was made elsewhere, as it is, so that it can be audited or used. Its fields need
 *  not have the continuity of the space.
 *  @param[in]  space      The space, which is finished.
 *  @param[in]  n_ensemble The number of columns.
 *  @param[in]  n_element  The number of rows; must equal the space's element parameters.
 *  @param[in]  starts     Where each row starts, then where the last ends: @p n_element + 1 offsets.
 *  @param[in]  n_entries  Length of @p columns and @p values.
 *  @param[in]  columns    The column of each entry. Repeats within a row are summed.
 *  @param[in]  values     The value of each entry.
 *  @param[in]  offset     u_c, one for each row; NULL when all are 0.
 *  @param[out] map        The new map; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length or offset is wrong.
 *  @retval ENSMAP_ERROR_INDEX A column is out of range. */
ENSMAP_API ensmap_status ensmap_map_create_from_matrix(const ensmap_space *space, int64_t n_ensemble,
                                                       int64_t n_element, const int64_t *starts,
                                                       int64_t n_entries, const int64_t *columns,
                                                       const double *values, const double *offset,
                                                       ensmap_map **map);

/** @brief Releases a map.
 *  @param[in] map May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_map_destroy(ensmap_map *map);

/** @brief The sizes of ν. Each output is optional.
 *  @param[in]  map        The map.
 *  @param[out] n_element  Its rows, the element parameters.
 *  @param[out] n_ensemble Its columns, the ensemble parameters.
 *  @param[out] n_entries  Its nonzero entries. Asking for them expands a factored map.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_map_get_sizes(const ensmap_map *map, int64_t *n_element, int64_t *n_ensemble,
                                              int64_t *n_entries);

/** @brief Computes every element parameter from the ensemble parameters: u = ν U + u_c.
 *  @param[in]  map        The map.
 *  @param[in]  n_ensemble Length of @p ensemble; must equal the number of columns.
 *  @param[in]  ensemble   U.
 *  @param[in]  n_element  Length of @p element; must equal the number of rows.
 *  @param[out] element    u. Must not overlap @p ensemble.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE An entry of U is not finite. */
ENSMAP_API ensmap_status ensmap_map_apply(const ensmap_map *map, int64_t n_ensemble, const double *ensemble,
                                          int64_t n_element, double *element);

/** @brief Computes u = ν U, without the constant term: the map of an increment.
 *  @param[in]  map        The map.
 *  @param[in]  n_ensemble Length of @p ensemble; must equal the number of columns.
 *  @param[in]  ensemble   U.
 *  @param[in]  n_element  Length of @p element; must equal the number of rows.
 *  @param[out] element    u. Must not overlap @p ensemble.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE An entry of U is not finite. */
ENSMAP_API ensmap_status ensmap_map_apply_linear(const ensmap_map *map, int64_t n_ensemble,
                                                 const double *ensemble, int64_t n_element, double *element);

/** @brief Gathers element loads into ensemble loads: F = νᵀ f.
 *  @param[in]  map        The map.
 *  @param[in]  n_element  Length of @p element; must equal the number of rows.
 *  @param[in]  element    f.
 *  @param[in]  n_ensemble Length of @p ensemble; must equal the number of columns.
 *  @param[out] ensemble   F. Must not overlap @p element.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE An entry of f is not finite. */
ENSMAP_API ensmap_status ensmap_map_apply_transpose(const ensmap_map *map, int64_t n_element,
                                                    const double *element, int64_t n_ensemble,
                                                    double *ensemble);

/** @brief Copies out the constant term u_c.
 *  @param[in]  map       The map.
 *  @param[in]  n_element Length of @p offset; must equal the number of rows.
 *  @param[out] offset    u_c.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_map_get_offset(const ensmap_map *map, int64_t n_element, double *offset);

/** @brief Copies out ν, sorted by row and then column (for CSC, by column and then row).
 *  @param[in]  map       The map.
 *  @param[in]  layout    CSR, CSC or triplets.
 *  @param[in]  n_rows    Length of @p rows: the rows plus 1 for CSR, else the entries.
 *  @param[out] rows      Row offsets or indices.
 *  @param[in]  n_columns Length of @p columns: the columns plus 1 for CSC, else the entries.
 *  @param[out] columns   Column offsets or indices.
 *  @param[in]  n_values  Length of @p values: the entries.
 *  @param[out] values    The entries.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A length is wrong. */
ENSMAP_API ensmap_status ensmap_map_export(const ensmap_map *map, ensmap_layout layout, int64_t n_rows,
                                           int64_t *rows, int64_t n_columns, int64_t *columns,
                                           int64_t n_values, double *values);

/** @brief As ensmap_map_export(), with 32-bit indices.
 *  @param[in]  map       The map.
 *  @param[in]  layout    CSR, CSC or triplets.
 *  @param[in]  n_rows    Length of @p rows.
 *  @param[out] rows      Row offsets or indices.
 *  @param[in]  n_columns Length of @p columns.
 *  @param[out] columns   Column offsets or indices.
 *  @param[in]  n_values  Length of @p values.
 *  @param[out] values    The entries.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_LIMIT An offset does not fit in 32 bits. */
ENSMAP_API ensmap_status ensmap_map_export32(const ensmap_map *map, ensmap_layout layout, int64_t n_rows,
                                             int32_t *rows, int64_t n_columns, int32_t *columns,
                                             int64_t n_values, double *values);

/** @brief The largest sizes that ensmap_map_get_block() gives for any element. Each output is optional.
 *  @param[in]  map       A map with a mesh.
 *  @param[out] n_rows    The most element parameters of one element.
 *  @param[out] n_columns The most ensemble parameters that one element depends on.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_map_get_max_block(const ensmap_map *map, int64_t *n_rows, int64_t *n_columns);

/** @brief One element's part of the map, for an assembly loop:
 *  u[i] = Σ_j matrix[i * n_columns + j] U[columns[j]] + offset[i].
 *  The columns come in order of first use, so a Boolean map gives the identity matrix.
 *  @param[in]  map              A map with a mesh.
 *  @param[in]  element          The element.
 *  @param[in]  columns_capacity Room in @p columns, or 0 to go without.
 *  @param[out] columns          Those ensemble parameters.
 *  @param[in]  matrix_capacity  Room in @p matrix, or 0 to go without.
 *  @param[out] matrix           The dense block, packed by rows.
 *  @param[in]  offset_capacity  Room in @p offset, or 0 to go without.
 *  @param[out] offset           The element's part of u_c.
 *  @param[out] n_rows           Its element parameters; optional.
 *  @param[out] n_columns        The ensemble parameters that it depends on; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A capacity is too small.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_map_get_block(const ensmap_map *map, int64_t element,
                                              int64_t columns_capacity, int64_t *columns,
                                              int64_t matrix_capacity, double *matrix,
                                              int64_t offset_capacity, double *offset, int64_t *n_rows,
                                              int64_t *n_columns);

/** @brief The support of an ensemble basis function: the elements in which it is not zero.
 *  @param[in]  map        A map with a mesh.
 *  @param[in]  parameter  The ensemble parameter.
 *  @param[in]  capacity   Room in @p elements, or 0 to ask for that number alone.
 *  @param[out] elements   The elements, ascending.
 *  @param[out] n_elements The number of those elements; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  The capacity is too small.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_map_get_support(const ensmap_map *map, int64_t parameter, int64_t capacity,
                                                int64_t *elements, int64_t *n_elements);

/** @brief For a map from ensmap_map_create_from_rows(), which unknown each ensemble parameter is.
 *  @param[in]  map        The map.
 *  @param[in]  n_ensemble Length of @p unknowns; must equal the number of columns.
 *  @param[out] unknowns   The unknowns that stayed free, ascending.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The map has a mesh. */
ENSMAP_API ensmap_status ensmap_map_get_free_unknowns(const ensmap_map *map, int64_t n_ensemble,
                                                      int64_t *unknowns);

/** @brief The name that the caller gave an ensemble parameter; empty if there is none.
 *  @param[in]  map       The map.
 *  @param[in]  parameter The ensemble parameter.
 *  @param[in]  capacity  Room in @p text, or 0 to ask for the length.
 *  @param[out] text      The name.
 *  @param[out] length    Its length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_map_get_parameter_name(const ensmap_map *map, int64_t parameter,
                                                       int64_t capacity, char *text, int64_t *length);

/** @brief The space of a map.
 *  @param[in]  map   A map with a mesh.
 *  @param[out] space A new handle to the finished space; release it with ensmap_space_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_map_get_space(const ensmap_map *map, ensmap_space **space);

/** @brief One figure of the map's report.
 *
 *  | name | meaning |
 *  |---|---|
 *  | `elements` | 0 without a mesh |
 *  | `element_parameters`, `ensemble_parameters`, `entries` | the sizes of ν |
 *  | `max_support` | the most elements in which one ensemble basis function is not zero |
 *  | `redundant_equations` | equations that followed from the others |
 *  | `residual` | the most by which an equation, scaled to a largest coefficient of 1, is missed |
 *  | `reproduction_error` | the most by which a linear field that the equations admit is missed |
 *  | `condition` | an estimate of that of ν, with columns of length 1; 0 unless it was generated |
 *  | `rank_margin` | the smallest quantity taken as nonzero over the largest taken as zero |
 *  | `factored` | 1 if ν is kept as a factorisation, which `entries` and `max_support` expand |
 *  | `warnings` | how many there are |
 *  | `topology_seconds`, `map_seconds` | the time to finish the mesh, and to generate the map |
 *
 *  @param[in]  map   The map.
 *  @param[in]  name  One of those names.
 *  @param[out] value The figure.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such figure. */
ENSMAP_API ensmap_status ensmap_map_get_figure(const ensmap_map *map, const char *name, double *value);

/** @brief The warnings of the map and its mesh, one on each line; empty if there is none.
 *  @param[in]  map      The map.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The warnings.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_map_get_warnings(const ensmap_map *map, int64_t capacity, char *text,
                                                 int64_t *length);

#ifdef __cplusplus
}
#endif
#endif

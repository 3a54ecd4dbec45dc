/** @file
 *  @brief Maps and vectors as Matrix Market files.
 *
 *  Files may be `coordinate` or `array`; `real`, `integer` or `pattern`; general, symmetric or
 * skew-symmetric. They number from 1, and so do the messages about them. A file that is written appears whole
 * or not at all, and its numbers read back exactly. To read an array of numbers, use ensmap_table_read(). */
#ifndef ENSMAP_MATRIX_MARKET_H
#define ENSMAP_MATRIX_MARKET_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief As ensmap_map_create_from_rows(), with the constraints A u = c taken from files.
 *  @param[in]  context        The context.
 *  @param[in]  matrix_path    A: a row for each constraint and a column for each unknown.
 *  @param[in]  constants_path c, as one column; optional.
 *  @param[out] map            The new map; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK                 Done.
 *  @retval ENSMAP_ERROR_FORMAT       A file is malformed; the message gives the line.
 *  @retval ENSMAP_ERROR_SIZE         c has the wrong length.
 *  @retval ENSMAP_ERROR_INCONSISTENT The rows conflict. */
ENSMAP_API ensmap_status ensmap_map_read_rows(const ensmap_context *context, const char *matrix_path,
                                              const char *constants_path, ensmap_map **map);

/** @brief As ensmap_map_create_from_matrix(), with ν and u_c taken from files.
 *  @param[in]  space       The space, which is finished.
 *  @param[in]  matrix_path ν.
 *  @param[in]  offset_path u_c, as one column; optional.
 *  @param[out] map         The new map; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_FORMAT A file is malformed; the message gives the line.
 *  @retval ENSMAP_ERROR_SIZE   The rows are not as many as the space's element parameters. */
ENSMAP_API ensmap_status ensmap_map_read_matrix(const ensmap_space *space, const char *matrix_path,
                                                const char *offset_path, ensmap_map **map);

/** @brief Writes ν as `coordinate real general`, and u_c as an `array`.
 *  @param[in] map         The map.
 *  @param[in] matrix_path The file for ν; optional.
 *  @param[in] offset_path The file for u_c; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_FILE A file cannot be written, or the disk is full. */
ENSMAP_API ensmap_status ensmap_map_write_matrix(const ensmap_map *map, const char *matrix_path,
                                                 const char *offset_path);

/** @brief Writes a vector or a dense matrix as an `array`.
 *  @param[in] context   The context.
 *  @param[in] path      The file.
 *  @param[in] n_columns The number of columns: 1 for a vector.
 *  @param[in] n_values  Length of @p values: the rows times the columns.
 *  @param[in] values    The numbers, row after row.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE A number is not finite.
 *  @retval ENSMAP_ERROR_FILE  The file cannot be written, or the disk is full. */
ENSMAP_API ensmap_status ensmap_array_write(const ensmap_context *context, const char *path,
                                            int64_t n_columns, int64_t n_values, const double *values);

#ifdef __cplusplus
}
#endif
#endif

/** @file
 *  @brief Tables of points and values, read as people save them.
 *
 *  Cells may be separated by commas, tabs, semicolons or blanks, and quoted. There may be a header, titles
 * above it, comment lines that start with `#`, empty rows, decimal commas and a byte-order mark. A Matrix
 * Market array is a table too. Where a file could mean two things, reading fails and names the option that
 * decides.
 *
 *  A *choice of columns* lists names from the header, numbers and ranges: "x,y,z", "1-3,weight". A last "*"
 * adds the other columns that hold numbers. Names ignore letter case and units. NULL or empty text chooses
 * the columns of numbers in the file's order, without a first one that the header does not name. Numbers
 * inside text, and in messages, count from 1 whatever the index base. A table never changes. */
#ifndef ENSMAP_TABLE_H
#define ENSMAP_TABLE_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ensmap_table ensmap_table; /**< Rows of cells from a file. */

/** @brief Reads a table.
 *  @param[in]  context   The context.
 *  @param[in]  path      The file.
 *  @param[in]  separator "comma", "tab", "semicolon", "bar" or "blank"; optional, to have it found.
 *  @param[in]  decimal   "point" or "comma"; optional, to have it found.
 *  @param[out] table     The new table; release it with ensmap_table_destroy().
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_FILE   The file cannot be read.
 *  @retval ENSMAP_ERROR_FORMAT It has no numbers, is ambiguous, or has rows of different lengths. */
ENSMAP_API ensmap_status ensmap_table_read(const ensmap_context *context, const char *path,
                                           const char *separator, const char *decimal, ensmap_table **table);

/** @brief Releases a table.
 *  @param[in] table May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_table_destroy(ensmap_table *table);

/** @brief Makes a table of some of the rows, in their order. It shares the cells, so this is cheap.
 *  @param[in]  table     The table.
 *  @param[in]  rows      Numbers and ranges of its rows, such as "1-100,250-"; optional.
 *  @param[in]  where     Of those, keeps the rows in which a column has one of some texts, or with `!=` none
 *                        of them: "contour type=SAX_LV_*,MITRAL_VALVE". `*` stands for anything, letter case
 *                        is ignored, and numbers are compared as numbers. Optional.
 *  @param[out] selection The new table, which may have no rows; release it with ensmap_table_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  There is no such column.
 *  @retval ENSMAP_ERROR_INDEX There is no such row. */
ENSMAP_API ensmap_status ensmap_table_select(const ensmap_table *table, const char *rows, const char *where,
                                             ensmap_table **selection);

/** @brief The sizes of a table.
 *  @param[in]  table     The table.
 *  @param[in]  columns   A choice of columns; optional.
 *  @param[out] n_rows    Its rows, without the header; optional.
 *  @param[out] n_columns How many columns are chosen; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such column. */
ENSMAP_API ensmap_status ensmap_table_get_sizes(const ensmap_table *table, const char *columns,
                                                int64_t *n_rows, int64_t *n_columns);

/** @brief Copies out the numbers of some columns.
 *  @param[in]  table    The table.
 *  @param[in]  columns  A choice of columns; optional.
 *  @param[in]  n_values Length of @p values: the rows times the chosen columns.
 *  @param[out] values   Row after row, with the columns in the order chosen.
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_FORMAT A cell is empty or not a finite number; the message gives its line and column.
 */
ENSMAP_API ensmap_status ensmap_table_get_values(const ensmap_table *table, const char *columns,
                                                 int64_t n_values, double *values);

/** @brief The names that the header gives some columns, one on each line; empty if there is no header.
 *  @param[in]  table    The table.
 *  @param[in]  columns  A choice of columns; optional.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The names.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_table_get_names(const ensmap_table *table, const char *columns,
                                                int64_t capacity, char *text, int64_t *length);

/** @brief The line of the file, counted from 1, that each row came from: for messages about a row. For
 *  a Matrix Market file, the number of the row.
 *  @param[in]  table  The table.
 *  @param[in]  n_rows Length of @p lines; must equal the number of rows.
 *  @param[out] lines  The lines.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_table_get_lines(const ensmap_table *table, int64_t n_rows, int64_t *lines);

#ifdef __cplusplus
}
#endif
#endif

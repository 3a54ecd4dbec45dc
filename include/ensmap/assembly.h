/** @file
 *  @brief Assembly through the map, for a solver that has its own element matrices.
 *
 *  With u = ν U + u_c, the element equations K u = f become A U = F, where A = νᵀ K ν and F = νᵀ (f - K u_c).
 *  K need not be symmetric. Its rows and columns are the element's parameters: function by function,
 *  component fastest.
 *
 *  | The solver keeps | It calls |
 *  |---|---|
 *  | a band, a skyline or any storage of its own | ensmap_assembler_condense() for each element |
 *  | compressed rows, in a pattern that we give | ensmap_assembler_add_elements() |
 *  | K, already assembled over its own unknowns | ensmap_map_condense() |
 *  | only the element matrices | ensmap_assembler_multiply() | */
#ifndef ENSMAP_ASSEMBLY_H
#define ENSMAP_ASSEMBLY_H

#include "map.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief A map, cut into elements, with the pattern of A. It never changes. */
typedef struct ensmap_assembler ensmap_assembler;

/** @brief How an element matrix lies in memory: one of ::ensmap_packing_code. */
typedef int32_t ensmap_packing;

/** @brief The values of ::ensmap_packing. */
enum ensmap_packing_code {
  ENSMAP_PACKING_ROWS = 0,   /**< Row after row, as in C. */
  ENSMAP_PACKING_COLUMNS = 1 /**< Column after column, as in Fortran. */
};

/** @brief Makes an assembler for the elements of a map's mesh. The pattern is found when first needed, once.
 *  @param[in]  map       A map with a mesh.
 *  @param[in]  packing   How the caller's element matrices lie in memory.
 *  @param[in]  layout    That of the pattern: any but triplets. ensmap_assembler_condense() ignores it.
 *  @param[out] assembler The new assembler; release it with ensmap_assembler_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_assembler_create(const ensmap_map *map, ensmap_packing packing,
                                                 ensmap_layout layout, ensmap_assembler **assembler);

/** @brief Makes an assembler for elements that the caller lists by their unknowns, which are rows of ν. This
 *  serves a map without a mesh, or an element routine whose functions come in another order than ours.
 *  @param[in]  map        The map.
 *  @param[in]  packing    How the caller's element matrices lie in memory.
 *  @param[in]  layout     That of the pattern: any but triplets.
 *  @param[in]  n_starts   Length of @p starts: the number of elements plus 1.
 *  @param[in]  starts     Where each element's unknowns start, then where the last end.
 *  @param[in]  n_unknowns Length of @p unknowns.
 *  @param[in]  unknowns   The unknowns of each element, in the order of its matrix.
 *  @param[out] assembler  The new assembler; release it with ensmap_assembler_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  An offset is wrong.
 *  @retval ENSMAP_ERROR_INDEX An unknown is out of range. */
ENSMAP_API ensmap_status ensmap_assembler_create_from_unknowns(const ensmap_map *map, ensmap_packing packing,
                                                               ensmap_layout layout, int64_t n_starts,
                                                               const int64_t *starts, int64_t n_unknowns,
                                                               const int64_t *unknowns,
                                                               ensmap_assembler **assembler);

/** @brief Releases an assembler.
 *  @param[in] assembler May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_assembler_destroy(ensmap_assembler *assembler);

/** @brief The sizes of A. Each output is optional.
 *  @param[in]  assembler  The assembler.
 *  @param[out] n_ensemble Its rows, and its columns.
 *  @param[out] n_entries  The entries of its pattern. Asking for them finds the pattern.
 *  @param[out] bandwidth  The farthest that an entry lies from the diagonal.
 *  @param[out] max_rows   The most rows of an element matrix, before or after ensmap_assembler_condense().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_assembler_get_sizes(const ensmap_assembler *assembler, int64_t *n_ensemble,
                                                    int64_t *n_entries, int64_t *bandwidth,
                                                    int64_t *max_rows);

/** @brief The skyline of A.
 *  @param[in]  assembler  The assembler.
 *  @param[in]  n_ensemble Length of @p first; must equal the rows of A.
 *  @param[out] first      The first column of each row, which is also the first row of each column.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_assembler_get_skyline(const ensmap_assembler *assembler, int64_t n_ensemble,
                                                      int64_t *first);

/** @brief Turns one element's K and f, in place, into its share of A and F, with the ensemble parameter of
 *  each row. The caller's old assembly loop takes these as it took the element's matrix, load and nodes.
 *  @param[in]     assembler The assembler.
 *  @param[in]     element   The element.
 *  @param[in]     n_matrix  Length of @p matrix: @p capacity squared.
 *  @param[in,out] matrix    A square array whose leading corner holds the matrix.
 *  @param[in]     capacity  The declared rows of @p matrix, and the length of @p load and @p indices. The
 *                           `max_rows` of ensmap_assembler_get_sizes() is always enough.
 *  @param[in,out] load      The load; optional.
 *  @param[out]    indices   The ensemble parameter of each row and column of the result, all different.
 *  @param[out]    n_rows    The rows of the result.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  The capacity is too small.
 *  @retval ENSMAP_ERROR_VALUE An entry is not finite. */
ENSMAP_API ensmap_status ensmap_assembler_condense(const ensmap_assembler *assembler, int64_t element,
                                                   int64_t n_matrix, double *matrix, int64_t capacity,
                                                   double *load, int64_t *indices, int64_t *n_rows);

/** @brief Copies out the pattern of A, with ascending indices in each row or column.
 *  @param[in]  assembler The assembler.
 *  @param[in]  n_starts  Length of @p starts: the rows of A plus 1.
 *  @param[out] starts    Where each row (for CSC, column) starts, then where the last ends.
 *  @param[in]  n_entries Length of @p indices; must equal the entries of the pattern.
 *  @param[out] indices   The column (for CSC, row) of each entry.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A length is wrong. */
ENSMAP_API ensmap_status ensmap_assembler_get_pattern(const ensmap_assembler *assembler, int64_t n_starts,
                                                      int64_t *starts, int64_t n_entries, int64_t *indices);

/** @brief As ensmap_assembler_get_pattern(), with 32-bit indices.
 *  @param[in]  assembler The assembler.
 *  @param[in]  n_starts  Length of @p starts: the rows of A plus 1.
 *  @param[out] starts    Where each row (for CSC, column) starts, then where the last ends.
 *  @param[in]  n_entries Length of @p indices; must equal the entries of the pattern.
 *  @param[out] indices   The column (for CSC, row) of each entry.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_LIMIT An offset does not fit in 32 bits. */
ENSMAP_API ensmap_status ensmap_assembler_get_pattern32(const ensmap_assembler *assembler, int64_t n_starts,
                                                        int32_t *starts, int64_t n_entries, int32_t *indices);

/** @brief Adds the matrices and loads of one element, or of a run of them, to A and F. Set those to zero
 *  before the first call, and again to reassemble. Calls that share A or F must not run at the same time.
 *  @param[in]     assembler  The assembler.
 *  @param[in]     first      The first element.
 *  @param[in]     n_elements How many elements.
 *  @param[in]     n_matrices Length of @p matrices, or 0 when K is zero.
 *  @param[in]     matrices   Their matrices, packed one after another.
 *  @param[in]     n_loads    Length of @p loads, or 0 when f is zero.
 *  @param[in]     loads      Their loads, one after another.
 *  @param[in]     n_entries  Length of @p values: the entries of the pattern, or 0 to go without A.
 *  @param[in,out] values     The entries of A, in the order of the pattern.
 *  @param[in]     n_ensemble Length of @p load: the rows of A, or 0 to go without F.
 *  @param[in,out] load       F.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE An entry of K or f is not finite. */
ENSMAP_API ensmap_status ensmap_assembler_add_elements(const ensmap_assembler *assembler, int64_t first,
                                                       int64_t n_elements, int64_t n_matrices,
                                                       const double *matrices, int64_t n_loads,
                                                       const double *loads, int64_t n_entries, double *values,
                                                       int64_t n_ensemble, double *load);

/** @brief Computes A x from the element matrices, without forming A. A factored map is not expanded.
 *  @param[in]  assembler  The assembler.
 *  @param[in]  n_matrices Length of @p matrices.
 *  @param[in]  matrices   The matrix of every element, packed one after another.
 *  @param[in]  n_ensemble Length of @p x and @p product; must equal the rows of A.
 *  @param[in]  x          The vector.
 *  @param[out] product    A x.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE An entry is not finite. */
ENSMAP_API ensmap_status ensmap_assembler_multiply(const ensmap_assembler *assembler, int64_t n_matrices,
                                                   const double *matrices, int64_t n_ensemble,
                                                   const double *x, double *product);

/** @brief Condenses a matrix K that is already assembled over the rows of ν into A and F. Both are whole
 *  matrices in compressed rows. Call it first with a capacity of 0, to learn the number of entries. The
 *  pattern of A, with ascending columns, depends only on that of K.
 *  @param[in]  map              The map.
 *  @param[in]  n_element        The rows of K, and the length of @p element_load; must equal the rows of ν.
 *  @param[in]  element_starts   Where each row of K starts, then where the last ends: @p n_element + 1
 * offsets.
 *  @param[in]  n_element_entries Length of @p element_columns and @p element_values.
 *  @param[in]  element_columns  The column of each entry of K. Repeats within a row are summed.
 *  @param[in]  element_values   The value of each entry of K.
 *  @param[in]  element_load     f; optional.
 *  @param[in]  n_ensemble       The rows of A, and the length of @p load; must equal the columns of ν.
 *  @param[out] starts           The @p n_ensemble + 1 offsets of A; optional.
 *  @param[in]  capacity         Room in @p columns and @p values, or 0 to go without.
 *  @param[out] columns          The column of each entry of A.
 *  @param[out] values           The value of each entry of A.
 *  @param[out] load             F; optional.
 *  @param[out] n_entries        The entries of A; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length or offset is wrong, or the capacity is too small.
 *  @retval ENSMAP_ERROR_INDEX A column is out of range. */
ENSMAP_API ensmap_status ensmap_map_condense(const ensmap_map *map, int64_t n_element,
                                             const int64_t *element_starts, int64_t n_element_entries,
                                             const int64_t *element_columns, const double *element_values,
                                             const double *element_load, int64_t n_ensemble, int64_t *starts,
                                             int64_t capacity, int64_t *columns, double *values, double *load,
                                             int64_t *n_entries);

/** @brief As ensmap_map_condense(), with 32-bit indices.
 *  @param[in]  map              The map.
 *  @param[in]  n_element        The rows of K, and the length of @p element_load; must equal the rows of ν.
 *  @param[in]  element_starts   Where each row of K starts, then where the last ends: @p n_element + 1
 * offsets.
 *  @param[in]  n_element_entries Length of @p element_columns and @p element_values.
 *  @param[in]  element_columns  The column of each entry of K. Repeats within a row are summed.
 *  @param[in]  element_values   The value of each entry of K.
 *  @param[in]  element_load     f; optional.
 *  @param[in]  n_ensemble       The rows of A, and the length of @p load; must equal the columns of ν.
 *  @param[out] starts           The @p n_ensemble + 1 offsets of A; optional.
 *  @param[in]  capacity         Room in @p columns and @p values, or 0 to go without.
 *  @param[out] columns          The column of each entry of A.
 *  @param[out] values           The value of each entry of A.
 *  @param[out] load             F; optional.
 *  @param[out] n_entries        The entries of A; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length or offset is wrong, or the capacity is too small.
 *  @retval ENSMAP_ERROR_LIMIT An offset does not fit in 32 bits. */
ENSMAP_API ensmap_status ensmap_map_condense32(const ensmap_map *map, int64_t n_element,
                                               const int32_t *element_starts, int64_t n_element_entries,
                                               const int32_t *element_columns, const double *element_values,
                                               const double *element_load, int64_t n_ensemble,
                                               int32_t *starts, int64_t capacity, int32_t *columns,
                                               double *values, double *load, int64_t *n_entries);

/** @brief Makes the same map with its ensemble parameters in reverse Cuthill-McKee order, which gives A a
 *  narrow band and a low skyline.
 *  @param[in]  map    A map with a mesh.
 *  @param[out] banded The new map; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_map_create_banded(const ensmap_map *map, ensmap_map **banded);

#ifdef __cplusplus
}
#endif
#endif

/** @file
 *  @brief Fitting a field to scattered values, and a curve or surface to a cloud of points.
 *
 *  Among the fields of a map, so that its continuity and constraints hold exactly, a fit minimises
 *
 *      Σ w_i |u(x_i) - y_i|² + smoothing ∫ (first |∇u|² + second |∇∇u|²).
 *
 *  Points are read in batches and are not copied. */
#ifndef ENSMAP_FIT_H
#define ENSMAP_FIT_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief A map, the options of a fit, and the figures of the last one. */
typedef struct ensmap_fit ensmap_fit;

/** @brief Prepares a plain least-squares fit.
 *  @param[in]  map A map with a mesh.
 *  @param[out] fit The new fit; release it with ensmap_fit_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_fit_create(const ensmap_map *map, ensmap_fit **fit);

/** @brief Releases a fit.
 *  @param[in] fit May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_fit_destroy(ensmap_fit *fit);

/** @brief Sets the weights of the Sobolev smoothing. Both start as 0.
 *  @param[in,out] fit         The fit.
 *  @param[in]     first       The weight of the first derivatives; not negative.
 *  @param[in]     second      The weight of the second derivatives; not negative.
 *  @param[in]     coordinates Global, or element: derivatives and integrals in local coordinates.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An option is out of range. */
ENSMAP_API ensmap_status ensmap_fit_set_smoothing(ensmap_fit *fit, double first, double second,
                                                  ensmap_coordinates coordinates);

/** @brief Has the factor `smoothing`, otherwise 1, chosen to predict best the points that are left out in
 *  turn. The weights of ensmap_fit_set_smoothing() then give only the proportion of the two derivatives.
 *  @param[in,out] fit   The fit.
 *  @param[in]     folds Into how many parts the points are dealt, 2 to 100; 0 for no cross-validation.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE Any other count. */
ENSMAP_API ensmap_status ensmap_fit_set_cross_validation(ensmap_fit *fit, int64_t folds);

/** @brief Lets ensmap_fit_solve_values() take a point near the mesh as the nearest point of the mesh.
 *  @param[in,out] fit   The fit.
 *  @param[in]     reach How far from the mesh a point may be; 0 at first, which still allows for rounding.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE It is negative. */
ENSMAP_API ensmap_status ensmap_fit_set_reach(ensmap_fit *fit, double reach);

/** @brief Fits a field to values at points in space.
 *  @param[in,out] fit         The fit.
 *  @param[in]     n_positions Length of @p positions.
 *  @param[in]     positions   Cartesian coordinates, point after point.
 *  @param[in]     n_values    Length of @p values: the points times the components.
 *  @param[in]     values      y, point after point.
 *  @param[in]     n_weights   Length of @p weights: the number of points, or 0 when all are 1.
 *  @param[in]     weights     w; none negative.
 *  @param[in]     n_residuals Length of @p residuals: @p n_values, or 0 to go without.
 *  @param[out]    residuals   u - y.
 *  @param[out]    field       The result; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK                    Done.
 *  @retval ENSMAP_ERROR_GEOMETRY        A point is outside the mesh.
 *  @retval ENSMAP_ERROR_LIMIT           The mesh is so fine that smoothing would leave too few digits.
 *  @retval ENSMAP_ERROR_UNDERDETERMINED Points and smoothing leave the field free; the message says where. */
ENSMAP_API ensmap_status ensmap_fit_solve_values(ensmap_fit *fit, int64_t n_positions,
                                                 const double *positions, int64_t n_values,
                                                 const double *values, int64_t n_weights,
                                                 const double *weights, int64_t n_residuals,
                                                 double *residuals, ensmap_field **field);

/** @brief Fits a field to values at points given by element and local coordinates.
 *  @param[in,out] fit         The fit.
 *  @param[in]     n_elements  Length of @p elements.
 *  @param[in]     elements    The element of each point.
 *  @param[in]     n_local     Length of @p local.
 *  @param[in]     local       Local coordinates, point after point.
 *  @param[in]     n_values    Length of @p values: the points times the components.
 *  @param[in]     values      y, point after point.
 *  @param[in]     n_weights   Length of @p weights: the number of points, or 0 when all are 1.
 *  @param[in]     weights     w; none negative.
 *  @param[in]     n_residuals Length of @p residuals: @p n_values, or 0 to go without.
 *  @param[out]    residuals   u - y.
 *  @param[out]    field       The result; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK                    Done.
 *  @retval ENSMAP_ERROR_GEOMETRY        A point is outside its element.
 *  @retval ENSMAP_ERROR_LIMIT           The mesh is so fine that smoothing would leave too few digits.
 *  @retval ENSMAP_ERROR_UNDERDETERMINED Points and smoothing leave the field free; the message says where. */
ENSMAP_API ensmap_status ensmap_fit_solve_local_values(ensmap_fit *fit, int64_t n_elements,
                                                       const int64_t *elements, int64_t n_local,
                                                       const double *local, int64_t n_values,
                                                       const double *values, int64_t n_weights,
                                                       const double *weights, int64_t n_residuals,
                                                       double *residuals, ensmap_field **field);

/** @brief Fits a curve or surface to a cloud of points. The field is its position, with a component for each
 *  coordinate. Each iteration projects the points onto the shape, and fits the shape to them there. The
 *  smoothing acts on the displacement from the starting shape, so it does not shrink the result.
 *  @param[in,out] fit            The fit.
 *  @param[in]     start          The starting shape, a field on the same mesh; with NULL, the mesh itself.
 *  @param[in]     n_positions    Length of @p positions.
 *  @param[in]     positions      Cartesian coordinates, point after point.
 *  @param[in]     n_weights      Length of @p weights: the number of points, or 0 when all are 1.
 *  @param[in]     weights        None negative. A point of weight 0 is only measured.
 *  @param[in]     max_iterations At least 1.
 *  @param[in]     tolerance      Stops when an iteration lowers the minimised sum by less than this fraction.
 *  @param[in]     n_residuals    Length of @p residuals: @p n_positions, or 0 to go without.
 *  @param[out]    residuals      From each point to the nearest point of the result.
 *  @param[out]    field          The result; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK                    Done.
 *  @retval ENSMAP_ERROR_VALUE           The field is not a curve or surface.
 *  @retval ENSMAP_ERROR_LIMIT           The mesh is so fine that smoothing would leave too few digits.
 *  @retval ENSMAP_ERROR_UNDERDETERMINED Points and smoothing leave the field free; the message says where. */
ENSMAP_API ensmap_status ensmap_fit_solve_cloud(ensmap_fit *fit, const ensmap_field *start,
                                                int64_t n_positions, const double *positions,
                                                int64_t n_weights, const double *weights,
                                                int64_t max_iterations, double tolerance, int64_t n_residuals,
                                                double *residuals, ensmap_field **field);

/** @brief One figure of the last fit that succeeded. A point of weight 0 counts in none.
 *
 *  | name | meaning |
 *  |---|---|
 *  | `points` | how many were fitted |
 *  | `rms_residual` | the root of Σ w_i r_i² / Σ w_i, r_i being the length of a residual |
 *  | `max_residual` | the longest residual |
 *  | `empty_elements` | elements without a point |
 *  | `smoothing` | the factor that cross-validation chose, else 1 |
 *  | `validation_rms` | as `rms_residual`, for points while they were left out; 0 without cross-validation |
 *  | `iterations` | of a cloud, else 1 |
 *
 *  @param[in]  fit   The fit.
 *  @param[in]  name  One of those names.
 *  @param[out] value The figure.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  There is no such figure.
 *  @retval ENSMAP_ERROR_STATE Nothing has been fitted. */
ENSMAP_API ensmap_status ensmap_fit_get_figure(const ensmap_fit *fit, const char *name, double *value);

#ifdef __cplusplus
}
#endif
#endif

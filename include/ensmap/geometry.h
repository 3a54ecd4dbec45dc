/** @file
 *  @brief The geometry of a mesh: positions, Jacobians and measures, and finding points.
 *
 *  These functions finish the mesh, which must have coordinates. The first search builds a spatial index,
 *  which the mesh keeps. They use the context's threads, and their results do not depend on how many. */
#ifndef ENSMAP_GEOMETRY_H
#define ENSMAP_GEOMETRY_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Evaluates the geometry of a mesh, with n local and d global coordinates, at points of elements.
 *  Each result is left out by giving it the length 0.
 *  @param[in]  mesh        The mesh, which is finished.
 *  @param[in]  n_elements  Length of @p elements: 1, or the number of points.
 *  @param[in]  elements    The element of all the points, or of each.
 *  @param[in]  n_local     Length of @p local: n for each point.
 *  @param[in]  local       Local coordinates.
 *  @param[in]  n_positions Length of @p positions: d for each point.
 *  @param[out] positions   x, which is Cartesian in every coordinate system.
 *  @param[in]  n_jacobians Length of @p jacobians: d n for each point.
 *  @param[out] jacobians   J = ∂x/∂ξ, ξ fastest.
 *  @param[in]  n_metrics   Length of @p metrics: n² for each point.
 *  @param[out] metrics     The metric tensor g = JᵀJ.
 *  @param[in]  n_densities Length of @p densities: the points.
 *  @param[out] densities   sqrt(det g): length, area or volume for each unit of the local coordinates.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_GEOMETRY A point is outside its element.
 *  @retval ENSMAP_ERROR_STATE    The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_evaluate(const ensmap_mesh *mesh, int64_t n_elements,
                                              const int64_t *elements, int64_t n_local, const double *local,
                                              int64_t n_positions, double *positions, int64_t n_jacobians,
                                              double *jacobians, int64_t n_metrics, double *metrics,
                                              int64_t n_densities, double *densities);

/** @brief The length, area or volume of a mesh or of a group.
 *  @param[in]  mesh    The mesh, which is finished.
 *  @param[in]  group   As in ensmap_field_integrate(); optional.
 *  @param[in]  gauss   As in ensmap_field_integrate().
 *  @param[out] measure The integral of sqrt(det g).
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  There is no such group.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_measure(const ensmap_mesh *mesh, const char *group, int64_t gauss,
                                             double *measure);

/** @brief Finds the element and local coordinates of points.
 *
 *  A point on a face, at a vertex or at a pole is found in one of the elements that hold it. A point further
 *  from the mesh than rounding, or 1e-9 of an element, is outside: its element is one less than the index
 *  base, its local coordinates are NaN, and its distance says how far it is.
 *  @param[in]  mesh        The mesh.
 *  @param[in]  n_positions Length of @p positions: points × the coordinates of a vertex.
 *  @param[in]  positions   Cartesian coordinates, point after point.
 *  @param[in]  n_elements  Length of @p elements.
 *  @param[out] elements    Each point's element.
 *  @param[in]  n_local     Length of @p local: points × the elements' dimension.
 *  @param[out] local       Local coordinates, point after point.
 *  @param[in]  n_distances Length of @p distances: the number of points, or 0 to go without.
 *  @param[out] distances   Each point's distance from the mesh; 0 for one that is found.
 *  @param[out] n_outside   How many are outside; optional.
 *  @retval ENSMAP_OK          Done, whether or not all were found.
 *  @retval ENSMAP_ERROR_VALUE A coordinate is not finite, or past 1e100.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_find_points(const ensmap_mesh *mesh, int64_t n_positions,
                                                 const double *positions, int64_t n_elements,
                                                 int64_t *elements, int64_t n_local, double *local,
                                                 int64_t n_distances, double *distances, int64_t *n_outside);

/** @brief Finds the point of a mesh, of its boundary or of a group that is nearest to each of some points.
 *  @param[in]     mesh        The mesh: a curve, a surface or a solid.
 *  @param[in]     group       A group of elements or of faces, or "all" for the whole boundary. NULL or empty
 *                             means every element; optional.
 *  @param[in]     guessed     1 if @p elements and @p local come in holding guesses, such as the answers on a
 *                             mesh that has since moved; otherwise 0. A good guess saves time, and a bad one
 *                             does no harm.
 *  @param[in]     n_positions Length of @p positions: points × the coordinates of a vertex.
 *  @param[in]     positions   Cartesian coordinates, point after point.
 *  @param[in]     n_elements  Length of @p elements.
 *  @param[in,out] elements    The element of each nearest point.
 *  @param[in]     n_local     Length of @p local: points × the elements' dimension.
 *  @param[in,out] local       Their local coordinates in those elements, point after point.
 *  @param[in]     n_distances Length of @p distances: the number of points, or 0 to go without.
 *  @param[out]    distances   How far each is.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_NAME     There is no such group.
 *  @retval ENSMAP_ERROR_GEOMETRY The group or boundary is empty.
 *  @retval ENSMAP_ERROR_STATE    The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_find_nearest(const ensmap_mesh *mesh, const char *group, int64_t guessed,
                                                  int64_t n_positions, const double *positions,
                                                  int64_t n_elements, int64_t *elements, int64_t n_local,
                                                  double *local, int64_t n_distances, double *distances);

#ifdef __cplusplus
}
#endif
#endif
